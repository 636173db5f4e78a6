import type { TransactionSql } from "postgres";
import { claimNumbers } from "./claim-numbers.js";
import { CUSTOMER_COLUMNS, firstOfEach } from "./gather.js";
import type { StoredRows } from "./stored-rows.js";
import { CUSTOMERS, ORDERS, PRODUCTS } from "./names.js";

export interface Created {
  readonly orders: number;
  readonly customers: number;
  readonly products: number;
}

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
export async function insertOrders(tx: TransactionSql, known: StoredRows): Promise<Created> {
  const products = await countOf(tx, INSERT_PRODUCTS);
  const customers = await countOf(tx, INSERT_CUSTOMERS);
  await known.refresh("products", "customers");
  await replanForeignKeys(tx);
  await tx.unsafe(insertNew(known.sharded));
  if (known.sharded) await claimNumbers(tx);
  const orders = await tx.unsafe(NOTE_WRITTEN);
  await tx`drop table pg_temp.new_orders`;
  await tx`analyze written_orders`;
  return { orders: orders.count, customers, products };
}

/** Citus's own count of an insert includes the rows that gave way. */
async function countOf(tx: TransactionSql, insert: string): Promise<number> {
  const [{ count }] = await tx.unsafe<[{ count: number }]>(
    `with stored as (${insert} returning 1) select count(*)::int from stored`,
  );
  return count;
}

/** A foreign key's check that this session planned while a table was tiny would scan it whole for every row. */
export async function replanForeignKeys(tx: TransactionSql): Promise<void> {
  await tx`discard plans`;
}
