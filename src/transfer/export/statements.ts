import { eq, sql, type SQL } from "drizzle-orm";
import { allOf } from "../../connection/index.js";
import { orders } from "../../db/tables.js";

export type LineRow = [
  orderId: string,
  lineNumber: number,
  productId: string,
  description: string | null,
  quantity: number,
  unitPrice: string,
  amount: string,
  shippedAt: string | null,
];
export type DetailRow = [orderId: string, lineNumber: number, name: string, value: string];
export type JsonRow = [id: string, json: string];

function utc(column: string): SQL {
  return sql.raw(`to_char(${column} at time zone 'UTC', 'YYYY-MM-DD"T"HH24:MI:SS.US"Z"')`);
}

export function findOrder(number: string, scope: SQL | undefined): SQL {
  return sql`select order_id from orders where ${allOf(eq(orders.number, number), scope)}`;
}

export function linesOfOrder(orderId: string): SQL {
  return sql`order_id = ${orderId}`;
}

export function linesInScope(scope: SQL | undefined): SQL {
  return scope ? sql`order_id in (select order_id from orders where ${scope})` : sql`true`;
}

/** A sort would keep the first row back until the last had been read. */
export const planToStream = sql`set local enable_sort = off; set local enable_incremental_sort = off; set local jit = off`;

export function declareLines(condition: SQL): SQL {
  return sql`
    declare exported_lines no scroll cursor for
    select order_id, line_number, product_id, description, quantity,
           trim_scale(unit_price), trim_scale(amount), ${utc("shipped_at")}
    from order_lines where ${condition} order by order_id, line_number`;
}

export function fetchLines(count: number): SQL {
  return sql.raw(`fetch ${count} from exported_lines`);
}

/** One index range for each order, so that a batch deep in a large order reads its own details alone. */
export function detailsOf(lines: readonly LineRow[]): SQL {
  const starts = lines.filter(([orderId], at) => orderId !== lines[at - 1]?.[0]);
  const ends = lines.filter(([orderId], at) => orderId !== lines[at + 1]?.[0]);
  return sql`
    select span.order_id, line_number, name, value
    from unnest(${sql.param(starts.map(([orderId]) => orderId))}::bigint[],
                ${sql.param(starts.map(([, lineNumber]) => lineNumber))}::int[],
                ${sql.param(ends.map(([, lineNumber]) => lineNumber))}::int[]) span (order_id, first, last),
    lateral (select line_number, name, value from order_line_details
             where order_id = span.order_id and line_number between first and last
             order by line_number, position) details`;
}

export function ordersById(ids: readonly string[]): SQL {
  return sql`
    select order_id, json_build_object(
      'number', number, 'status', status, 'placedAt', ${utc("placed_at")}, 'currency', currency,
      'customer', (
        select json_build_object(
          'handle', handle, 'name', name, 'email', email, 'country', country, 'status', status,
          'createdAt', ${utc("created_at")}, 'archivedAt', ${utc("archived_at")})
        from customers where customer_id = orders.customer_id))::text
    from orders where order_id = any (${sql.param(ids)}::bigint[])`;
}

export function productsById(ids: readonly string[]): SQL {
  return sql`
    select product_id, json_build_object('sku', sku, 'name', name, 'category', category, 'tags', tags)::text
    from products where product_id = any (${sql.param(ids)}::bigint[])`;
}
