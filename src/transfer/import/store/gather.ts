import type { TransactionSql } from "postgres";

/** In SQL: the value on the earliest row of a group that has one. */
function firstGiven(column: string): string {
  return `(array_agg(${column} order by file_line) filter (where ${column} is not null))[1]`;
}

export function firstOfEach(...columns: string[]): string {
  return columns.map((column) => `${firstGiven(column)} as ${column}`).join(", ");
}

export const CUSTOMER_COLUMNS = ["name", "email", "country", "customer_status", "created_at", "archived_at"];

/** Makes `file_orders`, with one row for each order of the staged file, and `new_orders`, for those that get stored. */
export async function gatherOrders(tx: TransactionSql): Promise<void> {
  await tx.unsafe(`
    create temporary table file_orders as
    select number, min(file_line) as file_line,
           ${firstOfEach("placed_at", "status", "currency", ...CUSTOMER_COLUMNS)},
           coalesce(${firstGiven("handle")}, ${firstGiven("email")}, ${firstGiven("name")}) as handle,
           coalesce(min(handle) <> max(handle), min(email) <> max(email), min(name) <> max(name)) as customers_differ,
           min(currency) <> max(currency) as currencies_differ,
           min(placed_at) <> max(placed_at) as dates_differ,
           min(status) <> max(status) as statuses_differ
    from staged_orders group by number;
    analyze file_orders (number, handle);
    create temporary table new_orders (order_id bigint, number text collate "C")`);
}

/** They are made inside the transaction and dropped before it ends, as a pooler requires. */
export async function dropTemporaryTables(tx: TransactionSql): Promise<void> {
  await tx`drop table staged_lines, staged_products, staged_orders, file_orders, new_orders, numbered_lines`;
}
