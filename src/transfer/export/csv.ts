import { EXPORT_COLUMNS, guard } from "../csv-format.js";
import type { Customer, Format } from "./format.js";

export const csv: Format = {
  header: `${Object.values(EXPORT_COLUMNS).join()}\n`,

  order({ number, status, placedAt, currency, customer }) {
    const start = [text(number), status, placedAt, currency].join();
    const end = customerCells(customer).join();
    return (middle) => `${start},${middle},${end}\n`;
  },

  product: ({ sku, name, category, tags }) => [text(sku), text(name), text(category), list(tags)].join(),

  line: ({ lineNumber, description, quantity, unitPrice, amount, shippedAt, details }, product) =>
    `${lineNumber},${text(description)},${quantity},${unitPrice},${amount},${shippedAt ?? ""},${list(details)},${product}`,
};

function customerCells(customer: Customer | null): (string | null)[] {
  const { handle, name, email, country, status = null, createdAt = null, archivedAt = null } = customer ?? {};
  return [text(handle), text(name), text(email), text(country), status, createdAt, archivedAt];
}

function text(value: string | null = null): string {
  return value === null ? "" : quoted(guard(value));
}

function list(items: readonly unknown[]): string {
  return items.length === 0 ? "" : quoted(JSON.stringify(items));
}

/** Semicolons and tabs are quoted too, because some spreadsheets split on them. */
function quoted(cell: string): string {
  return /[",;\t\r\n]/.test(cell) ? `"${cell.replaceAll('"', '""')}"` : cell;
}
