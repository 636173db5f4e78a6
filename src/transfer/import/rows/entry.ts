import { MAX_LABEL_LENGTH } from "../../../db/limits.js";
import { BadValue } from "../refusal.js";
import { asLineNumber, asQuantity } from "../values/amounts.js";
import { readCurrency } from "../values/currency.js";
import { furthestStatus, readCustomerStatus, readOrderStatus } from "../values/status.js";
import {
  fits,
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

/** Meaningful only if it adds nothing to `cells.problems`. */
export function readEntry(cells: Cells, { readers, money, hasLines }: Context): Entry {
  const { isExact = false, lineNeeds, countsOne } = cells.columns.profile ?? {};
  const isLine = hasLines && (lineNeeds?.some((fact) => cells.text(fact) !== null) ?? true);
  const number = cells.required("order", isExact ? readLabel : readNumberedCode);
  const { product, description } = isLine ? readProduct(cells, isExact) : NO_PRODUCT;
  const isOne = !cells.columns.facts.has("quantity") || (countsOne && cells.text("quantity") === null);
  const quantity = !isLine
    ? null
    : isOne
      ? "1"
      : cells.required("quantity", (text, isNumber) => asQuantity(readers.number(text, isNumber)));
  const shippedAt = cells.optional("shippedAt", readers.date);
  const status = readStatus(cells, readers, shippedAt);
  const { amounts, sign } = money.read(cells, isLine, quantity === "0" || status === "CANCELLED");
  if (isExact && cells.problems.length === 0) checkRepeats(cells, readers, Number(quantity), amounts);
  return {
    fileLine: cells.row.line,
    line: [
      number,
      product[0],
      isExact
        ? cells.required("lineNumber", (text, isNumber) => asLineNumber(readers.number(text, isNumber)))
        : null,
      description,
      shippedAt,
      cells.optional("details", readDetails),
    ],
    amounts: [quantity, ...amounts],
    product,
    order: [
      number,
      readers.placedAt(cells),
      hasLines ? null : shippedAt,
      status,
      cells.optional("currency", readCurrency),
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
  const name = productName ?? (wording ? description : null);
  return {
    product: [
      sku,
      name && shortened(name),
      cells.optional("category", readLabel),
      cells.optional("tags", readTags),
    ],
    description,
  };
}

function readStatus(cells: Cells, { date }: ValueReaders, shippedAt: Value): Value {
  const { status: atLeast, statuses } = cells.columns.profile ?? {};
  const own = (text: string): string | undefined =>
    statuses && Object.hasOwn(statuses, text.toLowerCase()) ? statuses[text.toLowerCase()] : undefined;
  const stated = cells.optional("status", (text) => own(text) ?? readOrderStatus(text));
  const isPaid = cells.optional("paidAt", date) !== null;
  // A row that lacks its order's dates does not say that the order is open.
  const byDates = shippedAt !== null && atLeast ? "SHIPPED" : isPaid ? "PAID" : null;
  const status = stated ?? byDates ?? (atLeast === "OPEN" ? null : (atLeast ?? null));
  return furthestStatus(status, cells.text("fulfillment"), cells.optional("cancelledAt", date) !== null);
}

function readCustomer(cells: Cells, { date }: ValueReaders, isExact: boolean): Value[] {
  const readHandle = isExact ? readLabel : readNumberedCode;
  const handle = cells.optional("customer", readHandle);
  const [first, last] = [cells.optional("firstName", readLabel), cells.optional("lastName", readLabel)];
  // A column called Customer may hold names or numbers.
  const name =
    cells.optional("customerName", readHandle) ??
    (first && last ? shortened(`${first} ${last}`) : (first ?? last));
  // Shops give all their guests the number 0.
  const isGuest = handle === "0" && !isExact && (name !== null || cells.columns.facts.has("email"));
  return [
    isGuest ? null : handle,
    name,
    cells.optional("email", readLabel),
    cells.optional("country", readLabel),
    cells.optional("customerStatus", readCustomerStatus),
    cells.optional("customerCreatedAt", date),
    cells.optional("customerArchivedAt", date),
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
    cells.optional(fact, (text, isNumber) => {
      const given = Number(readers.number(text, isNumber));
      if (given === alike || Math.abs(given - value) <= 0.005 + 1e-9 * Math.abs(value)) return text;
      throw new BadValue(`does not follow from ${source}. Change both, or clear this cell`);
    });
  }
}
