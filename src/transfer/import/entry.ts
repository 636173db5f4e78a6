import { AMOUNT_DIGITS, MAX_LABEL_LENGTH, PRICE_DIGITS } from "../../db/limits.js";
import type { Cells } from "./cells.js";
import type { Field } from "./columns/fields.js";
import { asInteger, asLineNumber, asMoney, priceOf } from "./values/amounts.js";
import { readCurrency } from "./values/currency.js";
import { furthestStatus, readCustomerStatus, readOrderStatus } from "./values/status.js";
import {
  fits,
  readCode,
  readDetails,
  readLabel,
  readNumberedCode,
  readTags,
  readText,
} from "./values/text.js";

/** As text that PostgreSQL will take. */
export type Value = string | null;

/** What one row says of its line, its product and its order, each in the order of a staging table's columns. */
export interface Entry {
  readonly fileLine: number;
  readonly line: readonly Value[];
  readonly product: readonly [sku: Value, name: Value, category: Value, tags: Value];
  readonly order: readonly Value[];
}

export interface Readers {
  readonly number: (text: string) => string;
  readonly date: (text: string) => string;
}

export const NUMBER_FIELDS: readonly Field[] = ["quantity", "unitPrice", "amount"];
export const DATE_FIELDS: readonly Field[] = [
  "date",
  "shippedAt",
  "cancelledAt",
  "customerCreatedAt",
  "customerArchivedAt",
];

/** Meaningful only if it adds nothing to `cells.problems`. */
export function readEntry(cells: Cells, readers: Readers, isExport: boolean): Entry {
  const number = cells.required("order", isExport ? readLabel : readNumberedCode);
  // A line with no SKU, such as a tip or a custom item, is filed under its name.
  const skuField = cells.firstOf("sku", "productName", "description");
  const sku = cells.required(skuField, isExport ? readLabel : readCode);
  const productName = skuField === "productName" ? sku : cells.optional("productName", readLabel);
  const description = cells.optional("description", readText) ?? (isExport ? null : productName);
  const name =
    productName ?? (description !== null && fits(description, MAX_LABEL_LENGTH) ? description : null);
  const line = [
    number,
    sku,
    isExport ? cells.required("lineNumber", (text) => asLineNumber(readers.number(text))) : null,
    ...readAmounts(cells, readers),
    description,
    cells.optional("shippedAt", readers.date),
    cells.optional("details", readDetails),
  ];
  return {
    fileLine: cells.row.line,
    line,
    product: [sku, name, cells.optional("category", readLabel), cells.optional("tags", readTags)],
    order: [number, ...readOrder(cells, readers), ...readCustomer(cells, readers, isExport)],
  };
}

function readAmounts(cells: Cells, { number }: Readers): [quantity: Value, unitPrice: Value, amount: Value] {
  const quantity = cells.required("quantity", (text) => asInteger(number(text)));
  const readAmount = (text: string): string => asMoney(number(text), AMOUNT_DIGITS);
  if (cells.firstOf("unitPrice", "amount") === "unitPrice") {
    const unitPrice = cells.required("unitPrice", (text) => asMoney(number(text), PRICE_DIGITS));
    return [quantity, unitPrice, cells.optional("amount", readAmount)];
  }
  const amount = cells.required("amount", readAmount);
  return [quantity, amount && quantity && cells.optional("amount", () => priceOf(amount, quantity)), amount];
}

function readOrder(cells: Cells, { date }: Readers): Value[] {
  const cancelled = cells.optional("cancelledAt", date) !== null;
  return [
    cells.optional("date", date),
    furthestStatus(cells.optional("status", readOrderStatus), cells.text("fulfillment"), cancelled),
    cells.optional("currency", readCurrency),
  ];
}

function readCustomer(cells: Cells, { date }: Readers, isExport: boolean): Value[] {
  const readHandle = isExport ? readLabel : readNumberedCode;
  return [
    cells.optional("customer", readHandle),
    // A column called Customer may hold names or numbers.
    cells.optional("customerName", readHandle),
    cells.optional("email", readLabel),
    cells.optional("country", readLabel),
    cells.optional("customerStatus", readCustomerStatus),
    cells.optional("customerCreatedAt", date),
    cells.optional("customerArchivedAt", date),
  ];
}
