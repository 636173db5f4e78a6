import type { TransactionSql } from "postgres";
import { CUSTOMER_COLUMNS, firstOfEach } from "./gather.js";

export interface Created {
  readonly orders: number;
  readonly customers: number;
  readonly products: number;
  readonly skippedOrders: number;
}

// Each insert yields to a concurrent writer of the same key, and follows the file's order, which ids then keep.

const UNSTORED_ORDERS = `
  select * from file_orders where not exists (select from orders where number = file_orders.number collate "default")`;

const INSERT_PRODUCTS = `
  insert into products (sku, name, category, tags)
  select sku, coalesce(name, sku), category, array(select json_array_elements_text(tags))
  from (select sku, min(file_line) as file_line, ${firstOfEach("name", "category", "tags")}
        from staged_products group by sku) given
  where not exists (select from products where sku = given.sku collate "default")
    and sku in (select distinct sku from staged_lines join (${UNSTORED_ORDERS}) unstored using (number))
  order by file_line
  on conflict (sku) do nothing`;

const INSERT_CUSTOMERS = `
  insert into customers (handle, name, email, country, status, created_at, archived_at)
  select handle, coalesce(name, handle), email, country,
         coalesce(customer_status, 'REGISTERED'), coalesce(created_at, now()), archived_at
  from (select handle, min(file_line) as file_line, ${firstOfEach(...CUSTOMER_COLUMNS)}
        from (${UNSTORED_ORDERS}) unstored where handle is not null group by handle) given
  where not exists (select from customers where handle = given.handle collate "default")
  order by file_line
  on conflict (handle) do nothing`;

const INSERT_ORDERS = `
  with stored as (
    insert into orders (number, status, placed_at, currency, customer_id)
    select number, coalesce(given.status, 'OPEN'), coalesce(placed_at, now()), currency, customer_id
    from (${UNSTORED_ORDERS}) given left join customers on customers.handle = given.handle collate "default"
    order by file_line
    on conflict (number) do nothing
    returning order_id, number)
  insert into new_orders select * from stored`;

/** Stores the file's new orders, without their lines, and the products and customers that those need. */
export async function insertOrders(tx: TransactionSql): Promise<Created> {
  const products = await tx.unsafe(INSERT_PRODUCTS);
  const customers = await tx.unsafe(INSERT_CUSTOMERS);
  await replanForeignKeys(tx);
  const orders = await tx.unsafe(INSERT_ORDERS);
  await tx`analyze new_orders`;
  const [{ all }] = await tx<[{ all: number }]>`select count(*)::int as all from file_orders`;
  return {
    orders: orders.count,
    customers: customers.count,
    products: products.count,
    skippedOrders: all - orders.count,
  };
}

/** A foreign key's check that this session planned while a table was tiny would scan it whole for every row. */
export async function replanForeignKeys(tx: TransactionSql): Promise<void> {
  await tx`discard plans`;
}
