import type { TransactionSql } from "postgres";
import { replanForeignKeys } from "./insert-orders.js";

export interface LineTotals {
  readonly lines: number;
  readonly amount: string;
  /** Lines whose total is not quantity × price. */
  readonly ownAmounts: number;
}

/** About 100,000 lines. The server holds a statement's pending foreign key checks in memory. */
const PAGES_PER_STEP = 1500;

/** Makes `numbered_lines`: the new orders' lines as they will be stored, each order's side by side. */
export async function numberLines(tx: TransactionSql): Promise<LineTotals> {
  await tx.unsafe(`
    create temporary table numbered_lines as
    select order_id, coalesce(line_number, row_number() over (partition by order_id order by file_line))::int as line_number,
           product_id, quantity, unit_price, nullif(amount, quantity * unit_price) as own_amount,
           description, shipped_at, details
    from staged_lines join new_orders using (number) join products on products.sku = staged_lines.sku collate "default"`);
  const [totals] = await tx<[LineTotals]>`
    select count(*)::float8 as lines, count(own_amount)::float8 as "ownAmounts",
           trim_scale(coalesce(sum(coalesce(own_amount, quantity * unit_price)), 0))::text as amount
    from numbered_lines`;
  return totals;
}

export async function insertLines(tx: TransactionSql, onProgress: (done: number) => void): Promise<void> {
  const [{ pages }] = await tx<[{ pages: number }]>`
    select (pg_relation_size('numbered_lines') / current_setting('block_size')::int)::int as pages`;
  for (let page = 0; page < pages; page += PAGES_PER_STEP) {
    onProgress(page / pages);
    const inStep = `ctid >= '(${page},0)' and ctid < '(${page + PAGES_PER_STEP},0)'`;
    await replanForeignKeys(tx);
    await tx.unsafe(`
      insert into order_lines (order_id, line_number, product_id, quantity, unit_price, own_amount, description, shipped_at)
      select order_id, line_number, product_id, quantity, unit_price, own_amount, description, shipped_at
      from numbered_lines where ${inStep}`);
    await tx.unsafe(`
      insert into order_line_details (order_id, line_number, position, name, value)
      select order_id, line_number, position, detail ->> 'name', detail ->> 'value'
      from numbered_lines, json_array_elements(details) with ordinality listed (detail, position)
      where details is not null and ${inStep}`);
  }
}
