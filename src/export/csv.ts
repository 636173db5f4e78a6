import { guard, guardJson } from "./csv-format.js";
import type { Customer, Format } from "./format.js";

/** Programs read these columns by position, so a new column goes at the end. */
const HEADER = [
  "order_number,order_status,placed_at,currency",
  "line_number,description,quantity,unit_price,amount,shipped_at,details",
  "sku,product_name,category,tags",
  "customer_handle,customer_name,customer_email,customer_country",
  "customer_status,customer_created_at,customer_archived_at",
  "own_amount",
  "order_discount,order_shipping,order_tax,order_tax_included",
];

export const csv: Format = {
  header: `${HEADER.join()}\n`,

  product: ({ sku, name, category, tags }) => [text(sku), text(name), text(category), list(tags)].join(),

  order({ number, status, placedAt, currency, customer, discount, shipping, tax, taxIncluded }) {
    const orderCells = [text(number), status, placedAt, currency].join();
    const customerCells = cellsOfCustomer(customer).join();
    const moneyCells = [discount, shipping, tax, taxIncluded].join();
    return (line, product) =>
      `${orderCells},${line.lineNumber},${text(line.description)},${line.quantity},${line.unitPrice},${line.amount},` +
      `${line.shippedAt ?? ""},${list(line.details)},${product},${customerCells},` +
      `${line.ownAmount ?? ""},${moneyCells}\n`;
  },
};

function cellsOfCustomer(customer: Customer | null): (string | null)[] {
  const { handle, name, email, country, status = null, createdAt = null, archivedAt = null } = customer ?? {};
  return [text(handle), text(name), text(email), text(country), status, createdAt, archivedAt];
}

function text(value: string | null = null): string {
  return value === null ? "" : quoted(guard(value));
}

function list(items: readonly unknown[]): string {
  return items.length === 0 ? "" : quoted(guardJson(JSON.stringify(items)));
}

/** Semicolons and tabs are quoted too, because some spreadsheets split on them. */
function quoted(cell: string): string {
  return /[",;\t\r\n]/.test(cell) ? `"${cell.replaceAll('"', '""')}"` : cell;
}
