// Stores new orders, with their products, customers and lines.
import type { TransactionSql } from "postgres";
import type { FileReport } from "../report.js";
import { CUSTOMER_COLUMNS } from "./gather.js";
import { countRows, firstOfEach, type Job } from "./job.js";
import {
  CUSTOMERS,
  DETAILS,
  ORDER_LINES,
  ORDER_NUMBERS,
  ORDERS,
  PRODUCTS,
  refreshKnown,
} from "./stored-rows.js";

type Created = Pick<FileReport, "orders" | "customers" | "products">;

// Each insert yields to a concurrent writer of the same key, and follows the file's order, which ids then keep.

const INSERT_PRODUCTS = `
  insert into ${PRODUCTS} (sku, name, category, tags)
  select sku, coalesce(name, sku), category, array(select json_array_elements_text(tags))
  from (select sku, min(file_line) as file_line, ${firstOfEach("name", "category", "tags")}
        from staged_products group by sku) given
  where not exists (select from known_products where sku = given.sku collate "default")
    and sku in (select distinct sku from staged_lines join file_orders using (number))
  order by file_line
  on conflict (sku) do nothing`;

const INSERT_CUSTOMERS = `
  insert into ${CUSTOMERS} (handle, name, email, country, status, created_at, archived_at)
  select handle, coalesce(name, handle), email, country,
         coalesce(customer_status, 'REGISTERED'), coalesce(created_at, now()), archived_at
  from (select handle, min(file_line) as file_line, ${firstOfEach(...CUSTOMER_COLUMNS)}
        from file_orders where handle is not null group by handle) given
  where not exists (select from known_customers where handle = given.handle collate "default")
  order by file_line
  on conflict (handle) do nothing`;

const insertNew = (sharded: boolean): string => `
  create temporary table new_orders as
  with stored as (
    insert into ${ORDERS} (number, status, placed_at, currency, customer_id, discount, shipping, tax, tax_included)
    select number, coalesce(given.status, 'OPEN'), coalesce(placed_at, now()), currency, customer_id,
           coalesce(discount, 0), coalesce(shipping, 0), coalesce(tax, 0), coalesce(tax_included, false)
    from file_orders given left join known_customers buyer on buyer.handle = given.handle collate "default"
    where not exists (select from written_orders where number = given.number)
    order by file_line
    ${sharded ? "" : "on conflict (number) do nothing"}
    returning order_id, number)
  select * from stored`;

const NOTE_WRITTEN = `
  insert into written_orders
  select order_id, given.number, shipped_at, true from new_orders stored join file_orders given on given.number = stored.number collate "C"`;

/** Stores the new ones of `file_orders`, without their lines, and the products and customers that any of them needs. */
export async function insertOrders(job: Job): Promise<Created> {
  const { tx, sharded } = job;
  // Citus's own count of an insert includes the rows that gave way.
  const products = await countRows(tx, `${INSERT_PRODUCTS} returning 1`);
  const customers = await countRows(tx, `${INSERT_CUSTOMERS} returning 1`);
  await refreshKnown(job, "products", "customers");
  await replanForeignKeys(tx);
  await tx.unsafe(insertNew(sharded));
  if (sharded) await claimNumbers(tx);
  const orders = await tx.unsafe(NOTE_WRITTEN);
  await tx`drop table pg_temp.new_orders`;
  await tx`analyze written_orders`;
  return { orders: orders.count, customers, products };
}

/** A foreign key's check that this session planned while a table was tiny would scan it whole for every row. */
async function replanForeignKeys(tx: TransactionSql): Promise<void> {
  await tx`discard plans`;
}

/** On shards: claims the numbers of `new_orders`, and takes back each order whose number another writer has. */
async function claimNumbers(tx: TransactionSql): Promise<void> {
  await tx.unsafe(`
    create temporary table claimed_orders as
    with claimed as (
      insert into ${ORDER_NUMBERS} select number, order_id from new_orders on conflict do nothing returning order_id)
    select * from claimed`);
  const lost = await tx<{ id: string }[]>`
    delete from new_orders given
    where not exists (select from claimed_orders where order_id = given.order_id) returning order_id as id`;
  for (const { id } of lost) await tx.unsafe(`delete from ${ORDERS} where order_id = $1`, [id]);
  await tx`drop table pg_temp.claimed_orders`;
}

/** About 100,000 lines. The server holds a statement's pending foreign key checks in memory. */
const PAGES_PER_STEP = 1500;

/** Of `order_lines`, besides the key. */
export const LINE_VALUES = "product_id, quantity, unit_price, own_amount, description, shipped_at";

/** The priced lines of the written orders that meet `condition`, as they will be stored, but for their numbers. */
export function linesToStore(condition: string): string {
  return `
    select order_id, file_line, line_number, product_id, given.sku, quantity,
           unit_price, own_amount, description, coalesce(given.shipped_at, written.shipped_at) as shipped_at, details
    from priced_lines given join written_orders written using (number)
    join known_products product on product.sku = given.sku collate "default"
    where ${condition}`;
}

/** Makes `numbered_lines`: the new orders' lines, each order's side by side. */
export async function numberLines(tx: TransactionSql): Promise<void> {
  await tx.unsafe(`
    create temporary table numbered_lines as
    select order_id, coalesce(line_number, row_number() over (partition by order_id order by file_line))::int as line_number,
           ${LINE_VALUES}, details
    from (${linesToStore("is_new")}) given`);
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
