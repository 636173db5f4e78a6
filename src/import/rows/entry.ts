import { MAX_LABEL_LENGTH } from "../../db/limits.js";
import { PRODUCT_FACTS, type Fact } from "../columns/fields.js";
import { BadValue } from "../refusal.js";
import { asLineNumber, asQuantity } from "../values/amounts.js";
import { readCurrency } from "../values/currency.js";
import { furthestStatus, readCustomerStatus, readOrderStatus, statusOf } from "../values/status.js";
import {
  fits,
  flagOf,
  readAnyText,
  readCustomerText,
  readCode,
  readDetails,
  readFlag,
  readLabel,
  readNumberedCode,
  readTags,
  readText,
  shortened,
} from "../values/text.js";
import type { Cells } from "./cells.js";
import type { MoneyCells } from "./money-cells.js";
import type { ValueReaders } from "./value-readers.js";

/** As text that PostgreSQL will take. */
export type Value = string | null;

/** What one row says of its line, its product and its order, each in the order of a staging table's columns. */
export interface Entry {
  readonly fileLine: number;
  /** Of a row about its order alone, only the number is set. */
  readonly line: readonly Value[];
  /** The quantity, then the columns of money. */
  readonly amounts: readonly Value[];
  readonly product: readonly [sku: Value, name: Value, category: Value, tags: Value];
  readonly order: readonly Value[];
}

export interface Context {
  readonly readers: ValueReaders;
  readonly money: MoneyCells;
  /** False in a list of orders. */
  readonly hasLines: boolean;
}

const ANY_SIGN_OF_A_LINE: readonly Fact[] = ["quantity", ...PRODUCT_FACTS];

/** Meaningful only if it adds nothing to `cells.problems`. */
export function readEntry(cells: Cells, { readers, money, hasLines }: Context): Entry {
  const { isExact = false, lineNeeds, countsOne } = cells.columns.profile ?? {};
  // A ledger gives an order of several items a row of its own, above theirs.
  const needs =
    lineNeeds ??
    (cells.columns.facts.has("rowType") && !cells.columns.profile ? ANY_SIGN_OF_A_LINE : undefined);
  const isLine = hasLines && (needs?.some((fact) => cells.text(fact) !== null) ?? true);
  const number = cells.required("order", isExact ? readLabel : readNumberedCode);
  const { product, description } = isLine ? readProduct(cells, isExact) : NO_PRODUCT;
  const isOne = !cells.columns.facts.has("quantity") || (countsOne && cells.text("quantity") === null);
  const quantity = !isLine
    ? null
    : isOne
      ? "1"
      : cells.required("quantity", (text, stored) => asQuantity(readers.quantity(text, stored)));
  const shippedAt = readers.date(cells, "shippedAt");
  const status = readStatus(cells, readers, shippedAt);
  const { amounts, sign } = money.read(cells, isLine, quantity === "0" || status === "CANCELLED");
  if (isExact && cells.problems.length === 0) checkRepeats(cells, readers, Number(quantity), amounts);
  return {
    fileLine: cells.row.line,
    line: [
      number,
      product[0],
      isExact
        ? cells.required("lineNumber", (text, stored) => asLineNumber(readers.quantity(text, stored)))
        : null,
      description,
      shippedAt,
      cells.optional("details", readDetails),
    ],
    amounts: [quantity, ...amounts],
    product,
    order: [
      number,
      readers.date(cells, "date"),
      hasLines ? null : shippedAt,
      status,
      cells.optional("currency", readCurrency) ?? money.currency,
      sign,
      cells.optional("taxIncluded", readFlag),
      ...readCustomer(cells, readers, isExact),
    ],
  };
}

const NO_PRODUCT = { product: [null, null, null, null], description: null } as const;

function readProduct(cells: Cells, isExact: boolean): { product: Entry["product"]; description: Value } {
  // A line with no SKU, such as a tip or a custom item, is filed under its name.
  const skuFact = cells.firstOf("sku", "productName", "description");
  const underName = (text: string): string => readCode(shortened(readText(text), { unique: true }));
  const sku = cells.required(skuFact, isExact ? readLabel : skuFact === "sku" ? readCode : underName);
  const productName = sku === null ? null : cells.optional("productName", readText);
  const ownDescription = sku === null ? null : cells.optional("description", readText);
  const description = ownDescription ?? (isExact ? null : productName);
  const wording = description !== null && (skuFact !== "sku" || fits(description, MAX_LABEL_LENGTH));
  const name = productName === null ? (wording ? description : null) : cells.label("productName");
  return {
    product: [sku, name && shortened(name), cells.label("category"), cells.optional("tags", readTags)],
    description,
  };
}

function readStatus(cells: Cells, readers: ValueReaders, shippedAt: Value): Value {
  const { status: atLeast, statuses } = cells.columns.profile ?? {};
  const own = (text: string): string | undefined =>
    statuses && Object.hasOwn(statuses, text.toLowerCase()) ? statuses[text.toLowerCase()] : undefined;
  // A column of yes and no, such as Cancelled, has the status in its name.
  const named = (text: string): string | undefined => {
    const flag = flagOf(text);
    const status =
      flag === undefined ? undefined : statusOf(cells.columns.names[cells.positionOf("status") ?? -1] ?? "");
    return status && (flag ? status : "OPEN");
  };
  const stated = cells.optional("status", (text) => own(text) ?? named(text) ?? readOrderStatus(text));
  const isPaid = readers.date(cells, "paidAt") !== null;
  // A row that lacks its order's dates does not say that the order is open.
  const byDates = shippedAt !== null && atLeast ? "SHIPPED" : isPaid ? "PAID" : null;
  const status = stated ?? byDates ?? (atLeast === "OPEN" ? null : (atLeast ?? null));
  const fulfillment = cells.optional("fulfillment", readAnyText);
  if (fulfillment !== null && !statusOf(fulfillment)) {
    cells.warn(
      "fulfillment",
      "has words that are no known status, which were passed over. To leave it unread, pass --map fulfillment=",
    );
  }
  return furthestStatus(status, fulfillment, readers.date(cells, "cancelledAt") !== null);
}

function readCustomer(cells: Cells, readers: ValueReaders, isExact: boolean): Value[] {
  const read = isExact ? readAnyText : readCustomerText;
  const readKey = (text: string): string => readLabel(read(text));
  const handle = cells.optional("customer", readKey);
  const email = handle === null ? cells.optional("email", readKey) : cells.label("email", { read });
  // With neither of those the name is the key, and two long ones must stay apart.
  const ofName = { read, unique: handle === null && email === null };
  const [first, last] = [cells.label("firstName", ofName), cells.label("lastName", ofName)];
  // A column called Customer may hold names or numbers.
  const name =
    cells.label("customerName", ofName) ??
    (first && last ? shortened(`${first} ${last}`, ofName) : (first ?? last));
  // Shops give all their guests the number 0.
  const isGuest = handle === "0" && !isExact && (name !== null || cells.columns.facts.has("email"));
  return [
    isGuest ? null : handle,
    name,
    email,
    cells.label("country"),
    cells.optional("customerStatus", readCustomerStatus),
    readers.date(cells, "customerCreatedAt"),
    readers.date(cells, "customerArchivedAt"),
  ];
}

/** An export says a line's quantity and amount twice. Someone who edits one of a pair must not be passed over. */
function checkRepeats(
  cells: Cells,
  readers: ValueReaders,
  quantity: number,
  [price, own]: readonly Value[],
): void {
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
