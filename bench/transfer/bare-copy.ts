import { createReadStream, createWriteStream } from "node:fs";
import { pipeline } from "node:stream/promises";
import type { Sql } from "postgres";
import { seconds } from "../support/measure.js";

const LINE_COLUMNS =
  "order_id, line_number, product_id, quantity, unit_price, own_amount, description, shipped_at";

/** The values that an export carries, in its order, but in PostgreSQL's own spelling. */
export const EXPORTED_ROWS = `(
  select number, o.status, placed_at, currency, line_number, description, quantity, unit_price, amount, shipped_at,
         details, sku, p.name, category, tags, handle, c.name, email, country, c.status, created_at, archived_at
  from order_lines l join orders o using (order_id) join products p using (product_id)
  left join customers c using (customer_id)
  left join (select order_id, line_number, json_agg(json_build_object('name', name, 'value', value) order by position) as details
             from order_line_details group by order_id, line_number) d using (order_id, line_number)
  order by order_id, line_number)`;

/** Seconds for `COPY … TO STDOUT` into a file. */
export function copyOut(sql: Sql, rows: string, file: string): Promise<number> {
  return seconds(async () =>
    pipeline(
      await sql.unsafe(`copy ${rows} to stdout (format csv)`).readable(),
      // A large buffer, so that the baseline is not slowed by a write for each row.
      createWriteStream(file, { highWaterMark: 2 ** 20 }),
    ),
  );
}

/** Seconds to COPY the lines of `from`, already numbered and keyed, into `to`, once it has their orders and products. */
export async function copyLinesAcross(from: Sql, to: Sql, file: string): Promise<number> {
  const copyIn = async (table: string): Promise<void> =>
    pipeline(createReadStream(file), await to.unsafe(`copy ${table} from stdin (format csv)`).writable());
  for (const table of [
    "customers",
    "products",
    "orders (order_id, number, status, placed_at, currency, customer_id)",
  ]) {
    await copyOut(from, table, file);
    await copyIn(table);
  }
  await copyOut(from, `(select ${LINE_COLUMNS} from order_lines order by order_id, line_number)`, file);
  await to`analyze customers, products, orders`;
  await to`checkpoint`;
  return seconds(() => copyIn(`order_lines (${LINE_COLUMNS})`));
}
