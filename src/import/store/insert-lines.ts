import type { TransactionSql } from "postgres";
import { replanForeignKeys } from "./insert-orders.js";
import { DETAILS, ORDER_LINES } from "./names.js";

/** About 100,000 lines. The server holds a statement's pending foreign key checks in memory. */
const PAGES_PER_STEP = 1500;

/** Of `order_lines`, besides the key. */
export const LINE_VALUES = "product_id, quantity, unit_price, own_amount, description, shipped_at";

/** The priced lines of the written orders that meet `condition`, as they will be stored, but for their numbers. */
export function linesToStore(pricedLines: string, condition: string): string {
  return `
    select order_id, file_line, line_number, product_id, given.sku, quantity,
           unit_price, own_amount, description, coalesce(given.shipped_at, written.shipped_at) as shipped_at, details
    from ${pricedLines} given join written_orders written using (number)
    join known_products product on product.sku = given.sku collate "default"
    where ${condition}`;
}

/** Makes `numbered_lines`: the new orders' lines, each order's side by side. */
export async function numberLines(tx: TransactionSql, pricedLines: string): Promise<void> {
  await tx.unsafe(`
    create temporary table numbered_lines as
    select order_id, coalesce(line_number, row_number() over (partition by order_id order by file_line))::int as line_number,
           ${LINE_VALUES}, details
    from (${linesToStore(pricedLines, "is_new")}) given`);
}

export async function insertLines(tx: TransactionSql, onProgress: (done: number) => void): Promise<void> {
  const [{ pages }] = await tx<[{ pages: number }]>`
    select (pg_relation_size('pg_temp.numbered_lines') / current_setting('block_size')::int)::int as pages`;
  for (let page = 0; page < pages; page += PAGES_PER_STEP) {
    onProgress(page / pages);
    const inStep = `ctid >= '(${page},0)' and ctid < '(${page + PAGES_PER_STEP},0)'`;
    await replanForeignKeys(tx);
    await tx.unsafe(`
      insert into ${ORDER_LINES} (order_id, line_number, ${LINE_VALUES})
      select order_id, line_number, ${LINE_VALUES} from numbered_lines where ${inStep}`);
    await insertDetails(tx, `select order_id, line_number, details from numbered_lines where ${inStep}`);
  }
}

export async function insertDetails(tx: TransactionSql, lines: string): Promise<void> {
  await tx.unsafe(`
    insert into ${DETAILS} (order_id, line_number, position, name, value)
    select order_id, line_number, position, detail ->> 'name', detail ->> 'value'
    from (${lines}) given, json_array_elements(details) with ordinality listed (detail, position)
    where details is not null`);
}
