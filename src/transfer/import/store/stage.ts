import { finished } from "node:stream/promises";
import type { TransactionSql } from "postgres";
import type { Entry, Value } from "../entry.js";

// The file waits in temporary tables, so that the database does the grouping and memory stays flat however many
// orders and products there are. After `file_line`, the columns follow the parts of an Entry.
const CREATE_TABLES = `
  create temporary table staged_lines (
    file_line bigint, number text collate "C", sku text collate "C", line_number integer, quantity integer,
    unit_price numeric, amount numeric, description text, shipped_at timestamptz, details json);
  create temporary table staged_products (
    file_line bigint, sku text collate "C", name text, category text, tags json);
  create temporary table staged_orders (
    file_line bigint, number text collate "C", placed_at timestamptz, status order_status, currency text collate "C",
    handle text collate "C", name text collate "C", email text collate "C", country text,
    customer_status customer_status, created_at timestamptz, archived_at timestamptz)`;

const FLUSH_CHARACTERS = 1_000_000;
const PRODUCTS_REMEMBERED = 50_000;
const ESCAPES: Record<string, string> = { "\\": "\\\\", "\t": "\\t", "\n": "\\n", "\r": "\\r" };

/** Copies entries into the staging tables, and returns how many there were. */
export async function stage(tx: TransactionSql, batches: AsyncIterable<readonly Entry[]>): Promise<number> {
  await tx.unsafe(CREATE_TABLES);
  const lines = new CopyBuffer(tx, "staged_lines");
  const products = new CopyBuffer(tx, "staged_products");
  const orders = new CopyBuffer(tx, "staged_orders");
  const addsToProduct = productFilter();
  let lastOrder: readonly Value[] = [];
  let count = 0;

  for await (const entries of batches) {
    for (const { fileLine, line, product, order } of entries) {
      lines.add(fileLine, line);
      if (addsToProduct(product)) products.add(fileLine, product);
      if (order.some((value, at) => value !== lastOrder[at])) orders.add(fileLine, order);
      lastOrder = order;
    }
    count += entries.length;
    for (const buffer of [lines, products, orders]) await buffer.flush(FLUSH_CHARACTERS);
  }
  for (const buffer of [lines, products, orders]) await buffer.flush();
  await tx`analyze staged_lines (number, sku), staged_products (sku), staged_orders (number)`;
  return count;
}

/** Only the first value of each of a product's fields counts, so most rows have nothing to add. */
function productFilter(): (product: Entry["product"]) => boolean {
  const filledBySku = new Map<Value, number>();
  return (product) => {
    const filled = product.reduce((bits, value) => 2 * bits + (value === null ? 0 : 1), 0);
    const before = filledBySku.get(product[0]) ?? 0;
    if ((filled | before) === before) return false;
    if (filledBySku.size === PRODUCTS_REMEMBERED) filledBySku.clear();
    filledBySku.set(product[0], filled | before);
    return true;
  };
}

/** Rows for one table in COPY's text format. A connection runs one COPY at a time, so the tables take turns. */
class CopyBuffer {
  #text = "";

  constructor(
    private readonly tx: TransactionSql,
    private readonly table: string,
  ) {}

  add(fileLine: number, values: readonly Value[]): void {
    this.#text += `${fileLine}\t${values.map(escape).join("\t")}\n`;
  }

  async flush(atLeast = 1): Promise<void> {
    if (this.#text.length < atLeast) return;
    const copy = await this.tx.unsafe(`copy ${this.table} from stdin`).writable();
    await finished(copy.end(this.#text));
    this.#text = "";
  }
}

function escape(value: Value): string {
  if (value === null) return "\\N";
  return /[\\\t\n\r]/.test(value)
    ? value.replace(/[\\\t\n\r]/g, (special) => ESCAPES[special] ?? special)
    : value;
}
