import { finished } from "node:stream/promises";
import type { TransactionSql } from "postgres";
import type { Slot } from "../money/readings.js";
import type { Value } from "../rows/cells.js";
import type { Entry } from "../rows/entry.js";
import { detached } from "../values/text.js";
import { LINES_PER_TABLE } from "./job.js";
import { CUSTOMER_STATUS, ORDER_STATUS } from "./stored-rows.js";

const LINE_COLUMNS =
  "file_line, number, sku, line_number, description, shipped_at, details, is_cancelled, quantity";
const FLUSH_BYTES = 1_000_000;
const PRODUCTS_REMEMBERED = 50_000;
const ESCAPES: Record<string, string> = { "\\": "\\\\", "\t": "\\t", "\n": "\\n", "\r": "\\r" };

/**
 * The file waits in temporary tables, so that the database does the grouping and memory stays flat however many
 * orders and products there are. After `file_line`, the columns follow the parts of an Entry.
 */
export async function createStage(tx: TransactionSql, slots: readonly Slot[]): Promise<void> {
  await tx.unsafe(`
    create temporary table staged_lines (
      file_line bigint, number text collate "C", sku text collate "C", line_number integer, description text,
      shipped_at timestamptz, details json, is_cancelled boolean,
      quantity numeric ${slots.map(({ sql }) => `, ${sql} numeric`).join("")});
    create temporary table staged_products (
      file_line bigint, sku text collate "C", name text, category text, tags json);
    create temporary table staged_orders (
      file_line bigint, number text collate "C", placed_at timestamptz, shipped_at timestamptz, status ${ORDER_STATUS},
      currency text collate "C", sign text collate "C", tax_included boolean,
      handle text collate "C", name text collate "C", email text collate "C", country text,
      customer_status ${CUSTOMER_STATUS}, created_at timestamptz, archived_at timestamptz)`);
}

/** Copies the entries of a group's `index`th table into the staging tables, and counts them and the lines among them. */
export async function stage(
  tx: TransactionSql,
  batches: AsyncIterable<readonly Entry[]>,
  slots: readonly Slot[],
  index: number,
): Promise<{ rows: number; lines: number }> {
  const lines = new CopyBuffer(tx, `staged_lines (${[LINE_COLUMNS, ...slots.map(({ sql }) => sql)].join()})`);
  const products = new CopyBuffer(tx, "staged_products");
  const orders = new CopyBuffer(tx, "staged_orders");
  const addsToProduct = productFilter();
  let lastOrder: readonly Value[] = [];
  const count = { rows: 0, lines: 0 };

  const buffers = [lines, products, orders];
  let copying = Promise.resolve();

  try {
    for await (const entries of batches) {
      for (const { fileLine, line, amounts, product, order } of entries) {
        const place = index * LINES_PER_TABLE + fileLine;
        lines.add(place, line, amounts);
        if (addsToProduct(product)) products.add(place, product);
        if (order.some((value, at) => value !== lastOrder[at])) orders.add(place, order);
        lastOrder = order;
        if (amounts[0] !== null) count.lines++;
      }
      count.rows += entries.length;
      for (const buffer of buffers.filter((one) => one.size() >= FLUSH_BYTES)) {
        await copying;
        // The next rows are read while the database takes these. A failure is thrown by the next `await copying`.
        (copying = buffer.flush()).catch(() => {});
      }
    }
  } finally {
    await copying;
  }
  for (const buffer of buffers) if (buffer.size() > 0) await buffer.flush();
  await tx`analyze staged_lines (number, sku, quantity), staged_products (sku), staged_orders (number)`;
  return count;
}

/** They are made inside the transaction and dropped before it ends, as a pooler requires. */
export async function dropStage(tx: TransactionSql): Promise<void> {
  await tx`
    drop table if exists pg_temp.staged_lines, pg_temp.staged_products, pg_temp.staged_orders, pg_temp.sampled_lines,
      pg_temp.file_money, pg_temp.file_orders, pg_temp.matched_orders, pg_temp.changed_orders, pg_temp.written_orders,
      pg_temp.numbered_lines cascade`;
}

/** Only the first value of each of a product's fields counts, so most rows have nothing to add. */
function productFilter(): (product: Entry["product"]) => boolean {
  const filledBySku = new Map<Value, number>();
  return (product) => {
    const filled = product.reduce((bits, value) => 2 * bits + (value === null ? 0 : 1), 0);
    const before = filledBySku.get(product[0]) ?? 0;
    if ((filled | before) === before) return false;
    if (filledBySku.size === PRODUCTS_REMEMBERED) filledBySku.clear();
    filledBySku.set(product[0] && detached(product[0]), filled | before);
    return true;
  };
}

/** Rows for one table in COPY's text format. A connection runs one COPY at a time, so the tables take turns. */
class CopyBuffer {
  #text = "";
  #chunks: Buffer[] = [];
  #bytes = 0;

  constructor(
    private readonly tx: TransactionSql,
    private readonly table: string,
  ) {}

  add(fileLine: number, values: readonly Value[], numbers: readonly Value[] = []): void {
    let row = `${fileLine}`;
    for (const value of values) row += `\t${escape(value)}`;
    for (const number of numbers) row += `\t${number ?? "\\N"}`;
    this.#text += `${row}\n`;
  }

  /** In bytes. Call it after each batch: kept as text, every cell's string would stay alive until it is sent. */
  size(): number {
    const chunk = Buffer.from(this.#text);
    this.#text = "";
    if (chunk.length > 0) this.#chunks.push(chunk);
    return (this.#bytes += chunk.length);
  }

  async flush(): Promise<void> {
    const bytes = Buffer.concat(this.#chunks.splice(0));
    this.#bytes = 0;
    const copy = await this.tx.unsafe(`copy ${this.table} from stdin`).writable();
    await finished(copy.end(bytes));
  }
}

function escape(value: Value): string {
  if (value === null) return "\\N";
  return /[\\\t\n\r]/.test(value)
    ? value.replace(/[\\\t\n\r]/g, (special) => ESCAPES[special] ?? special)
    : value;
}
