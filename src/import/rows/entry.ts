// What one row says of its line, its product, its order and its customer.
import { MAX_LABEL_LENGTH } from "../../db/limits.js";
import { customerStatus } from "../../db/tables.js";
import { has, PRODUCT_FACTS, STATUS_FACTS, type Fact, type Role } from "../columns/fields.js";
import type { Columns } from "../columns/match.js";
import { REFUND } from "../columns/vocabulary.js";
import { answers, BadValue } from "../refusal.js";
import { codeOfSign, currenciesOf } from "../values/currency.js";
import { furthest } from "../values/status.js";
import * as texts from "../values/text.js";
import type { Cells, Value } from "./cells.js";
import type { MoneyCells } from "./money-cells.js";
import type { ValueReaders } from "./value-readers.js";

/** Each part is in the order of a staging table's columns. */
export interface Entry {
  readonly fileLine: number;
  /** Of a row about its order alone, only the number is set. */
  readonly line: readonly Value[];
  /** The quantity, then the columns of money. */
  readonly amounts: readonly Value[];
  readonly product: readonly [sku: Value, name: Value, category: Value, tags: Value];
  readonly order: readonly Value[];
  readonly status: Value;
}

const ANY_SIGN_OF_A_LINE: readonly Fact[] = ["quantity", ...PRODUCT_FACTS];
const STATUS_DATES = ["paidAt", "cancelledAt"] as const;
const NO_PRODUCT = [[null, null, null, null], null] as const;

export class EntryReader {
  readonly #isExact: boolean;
  readonly #hasStatus: boolean;
  /** A row with none of these is about its order alone. */
  readonly #lineNeeds: readonly Fact[] | undefined;

  constructor(
    { facts, profile }: Columns,
    private readonly readers: ValueReaders,
    private readonly money: MoneyCells,
    private readonly hasLines: boolean,
  ) {
    this.#isExact = profile?.isExact ?? false;
    this.#hasStatus = !!profile || [...STATUS_FACTS, ...STATUS_DATES].some((fact) => facts.has(fact));
    // A ledger gives an order of several items a row of its own, above theirs.
    this.#lineNeeds =
      profile?.lineNeeds ?? (facts.has("rowType") && !profile ? ANY_SIGN_OF_A_LINE : undefined);
  }

  /** Meaningful only if it adds nothing to `cells.problems`. */
  read(cells: Cells): Entry {
    const { readers, hasLines } = this;
    const isRefund = hasLines && REFUND.test(cells.text("rowType") ?? "");
    const isPart = /[1-9]/.test(cells.text("parentLine") ?? "");
    const isComplete = this.#lineNeeds?.some((fact) => cells.text(fact) !== null) ?? true;
    const isLine = isRefund || (hasLines && isComplete && !isPart);
    const number = cells.required("order", this.#isExact ? texts.readLabel : texts.readNumberedCode);
    const [product, description] = isLine ? this.#product(cells, isRefund) : NO_PRODUCT;
    const quantity = isLine ? this.#quantity(cells, isRefund) : null;
    const shippedAt = readers.date(cells, "shippedAt");
    const status = this.#hasStatus ? this.#status(cells, shippedAt) : null;

    const before = cells.problems.length;
    const { amounts, sign } = this.money.read(cells, quantity);
    if (isLine && cells.problems.length === before) {
      if (isRefund) this.#checkRefund(cells, amounts);
      else this.#checkPrice(cells, amounts, quantity === "0" || status === "CANCELLED");
    }
    if (this.#isExact && cells.problems.length === 0) checkRepeats(cells, readers, amounts);
    const lineNumber = this.#isExact ? cells.required("lineNumber", readers.lineNumber) : null;
    const details = cells.optional("details", texts.readDetails);
    const isCancelled = status === "CANCELLED" ? "t" : null;
    const line = [number, product[0], lineNumber, description, shippedAt, details, isCancelled];
    const [currency, looseSign] = this.#currency(cells, sign);
    const date = readers.date(cells, "date");
    const taxIncluded = cells.optional("taxIncluded", texts.readFlag);
    const ofOrder = [number, date, hasLines ? null : shippedAt, status, currency, looseSign, taxIncluded];
    const order = ofOrder.concat(this.#customer(cells));
    return { fileLine: cells.row.line, line, amounts, product, order, status };
  }

  #product(cells: Cells, isRefund: boolean): readonly [Entry["product"], description: Value] {
    // A line with no SKU, such as a tip or a custom item, is filed under its name.
    const named = cells.productFact();
    const fact = isRefund && cells.text(named) === null ? "rowType" : named;
    const sku = cells.required(
      fact,
      this.#isExact ? texts.readLabel : fact === "sku" ? texts.readCode : codeOfName,
    );
    if (sku === null) return NO_PRODUCT;
    const productName = cells.optional("productName", texts.readText);
    const description = cells.optional("description", texts.readText) ?? (this.#isExact ? null : productName);
    const isName = description !== null && (fact !== "sku" || texts.fits(description, MAX_LABEL_LENGTH));
    const name =
      productName === null ? (isName ? texts.shortened(description) : null) : cells.label("productName");
    return [[sku, name, cells.label("category"), cells.optional("tags", texts.readTags)], description];
  }

  #quantity(cells: Cells, isRefund: boolean): Value {
    const { facts, profile } = cells.columns;
    const mayLack = isRefund || profile?.countsOne || !facts.has("quantity");
    return mayLack && cells.text("quantity") === null
      ? "1"
      : cells.required("quantity", this.readers.quantity);
  }

  #checkPrice(cells: Cells, amounts: Value[], mayLack: boolean): void {
    const { money, profile } = cells.columns;
    const [first] = this.money.pricing;
    if (first === undefined || this.money.pricing.some((at) => amounts[at + 1] !== null)) return;
    amounts[first + 1] = "0";
    if (mayLack || profile?.omitsPrices)
      cells.remarks?.notes.add("Some lines have no price, and are stored at 0.");
    else cells.missing(money[first]?.position ?? -1);
  }

  /** A refund is a line that takes money off. */
  #checkRefund(cells: Cells, amounts: Value[]): void {
    const roleAt = (at: number): Role | null | undefined => cells.columns.money[at]?.usual[0];
    const sums = this.money.pricing
      .filter((at) => amounts[at + 1] !== null)
      .map((at) => Number(amounts[at + 1]) * (has(roleAt(at), "perUnit") ? Number(amounts[0]) : 1));
    const refuse = (fault: string, ...ways: string[]): void =>
      cells.refuse(
        "rowType",
        new BadValue(`is a refund that ${fault}`, { answers: answers("refunds", ...ways) }),
      );
    if (sums.length === 0) return refuse("has no price", "skip");
    if (Math.min(...sums) < 0 || Math.max(...sums) === 0) return;
    if (this.readers.options.refunds !== "subtract") return refuse("adds to its order", "subtract", "skip");
    for (const [at, amount] of amounts.entries())
      amounts[at] = amount?.replace(/^-?/, at === 0 || has(roleAt(at - 1), "outOf") ? "" : "-") ?? null;
  }

  /** Some shops keep payment, fulfillment and cancellation in columns of their own. The furthest step wins. */
  #status(cells: Cells, shippedAt: Value): Value {
    const { facts, profile } = cells.columns;
    const [status, payment, fulfillment] = STATUS_FACTS.map((fact) => this.readers.status(cells, fact));
    const isPaid = this.readers.date(cells, "paidAt") !== null;
    const cancelled = cells.text("cancelledAt");
    if (cancelled && (texts.flagOf(cancelled) ?? this.readers.date(cells, "cancelledAt"))) return "CANCELLED";
    // A row that lacks its order's dates or payment does not say that the order is open.
    const byDates = shippedAt !== null && profile?.status ? "SHIPPED" : isPaid ? "PAID" : undefined;
    const otherwise = byDates ?? (profile?.status === "OPEN" ? null : profile?.status);
    const isSecondary = fulfillment === "OPEN" && (facts.has("status") || facts.has("payment"));
    return furthest([status ?? payment ?? otherwise, payment, isSecondary ? null : fulfillment]) ?? null;
  }

  /** The row's code, and the sign that has still to be held against its order's. */
  #currency(cells: Cells, ofAmounts: Value): [code: Value, sign: Value] {
    const stated = cells.optional("currency", readCurrency);
    const sign = isCode(stated) ? ofAmounts : (stated ?? ofAmounts);
    const given = sign === null ? undefined : this.readers.options.currency?.get(sign);
    return [isCode(stated) ? stated : (given ?? (isCode(sign) ? sign : null)), given ? null : sign];
  }

  #customer(cells: Cells): Value[] {
    const read = this.#isExact ? texts.readAnyText : texts.readCustomerText;
    const readKey = (text: string): string => texts.readLabel(read(text));
    const isNamed = !this.#isExact && (cells.text("customerName") ?? cells.text("lastName")) !== null;
    const id = cells.optional("customer", readKey);
    // Shops give all their guests one number, and all who have no email one remark in its place.
    const isGuest = !this.#isExact && /^(?:0|-1|guest|anonymous)$/i.test(id ?? "");
    const handle = isGuest && (isNamed || cells.columns.facts.has("email")) ? null : id;
    const address = handle === null ? cells.optional("email", readKey) : cells.label("email", { read });
    const email = handle === null && isNamed && !address?.includes("@") ? null : address;
    // With neither of those the name is the key, and two long ones must stay apart.
    const ofName = { read, unique: handle === null && email === null };
    const [first, last] = [cells.label("firstName", ofName), cells.label("lastName", ofName)];
    const joined = first && last ? texts.shortened(`${first} ${last}`, ofName) : (first ?? last);
    return [
      handle,
      cells.label("customerName", ofName) ?? joined,
      email,
      cells.label("country"),
      cells.optional("customerStatus", readCustomerStatus),
      this.readers.date(cells, "customerCreatedAt"),
      this.readers.date(cells, "customerArchivedAt"),
    ];
  }
}

function codeOfName(text: string): string {
  return texts.readCode(texts.shortened(texts.readText(text), { unique: true }));
}

function isCode(text: Value): boolean {
  return text !== null && /^[A-Z]{3}$/.test(text);
}

/** A code, or a sign that several currencies share. */
function readCurrency(text: string): string {
  const code = codeOfSign(text).toUpperCase();
  if (isCode(code) || currenciesOf(text).length > 0) return isCode(code) ? code : text;
  throw new BadValue("is not a three-letter currency code such as USD");
}

function readCustomerStatus(text: string): string {
  if (customerStatus.enumValues.some((status) => status === text)) return text;
  throw new BadValue(`is not ${customerStatus.enumValues.join(" or ")}`);
}

/** An export may say a line's quantity and amount twice. Someone who edits one of a pair must not be passed over. */
function checkRepeats(cells: Cells, readers: ValueReaders, [units, price, own]: readonly Value[]): void {
  const quantity = Number(units);
  const expected = [
    ["wholeQuantity", Math.sign(quantity) * Math.ceil(Math.abs(quantity)), quantity, "exact_quantity"],
    ["fullAmount", Number(own ?? quantity * Number(price)), NaN, "own_amount, or else quantity × price"],
  ] as const;
  for (const [fact, value, alike, source] of expected) {
    cells.optional(fact, (text, stored) => {
      const given = Number(readers.amount(text, stored));
      if (given === alike || Math.abs(given - value) <= 0.005 + 1e-9 * Math.abs(value)) return text;
      throw new BadValue(`does not follow from ${source}. Change both, or clear this cell`);
    });
  }
}
