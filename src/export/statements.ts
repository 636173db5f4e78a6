import { and, eq, sql, type SQL } from "drizzle-orm";
import { ONE_CONNECTION } from "../db/citus/sharded.js";
import { customers, orderLineDetails, orderLines, orders, products } from "../db/tables.js";

export type LineRow = [
  orderId: string,
  lineNumber: number,
  productId: string,
  description: string | null,
  quantity: string,
  unitPrice: string,
  amount: string,
  shippedAt: string | null,
  ownAmount: string | null,
];
export type DetailRow = [orderId: string, lineNumber: number, name: string, value: string];
export type JsonRow = [id: string, json: string];

/** The filter and sort of an export, as SQL on the table that `of` names. The sort ends with that table's key. */
export interface Listing {
  readonly of: "lines" | "orders";
  readonly where?: SQL;
  readonly orderBy?: SQL;
}

function utc(column: string): SQL {
  return sql.raw(`to_char(${column} at time zone 'UTC', 'YYYY-MM-DD"T"HH24:MI:SS.US"Z"')`);
}

/** Drizzle's `and` does not bracket its operands, so an `or` in one would escape the others. */
function allOf(...conditions: (SQL | undefined)[]): SQL {
  return and(...conditions.map((one) => one && sql`(${one})`)) ?? sql`true`;
}

export function findOrder(number: string, scope: SQL | undefined): SQL {
  return sql`select order_id from ${orders} where ${allOf(eq(orders.number, number), scope)}`;
}

export function linesOfOrder(orderId: string): SQL {
  return sql`${orderLines.orderId} = ${orderId}`;
}

export function linesOfOrders(condition: SQL | undefined): SQL | undefined {
  return condition && sql`${orderLines.orderId} in (select order_id from ${orders} where ${condition})`;
}

/**
 * Turns sorting off for an export with no filter or sort. PostgreSQL then follows the primary key's index and returns
 * the first row at once, where a sort would have to read all the rows first.
 */
export function setPlannerOptions({ where, orderBy }: Listing): SQL {
  const sorting = where || orderBy ? "on" : "off";
  return sql`
    select set_config('enable_sort', ${sorting}, true), set_config('enable_incremental_sort', ${sorting}, true),
           set_config('jit', 'off', true), ${sql.raw(ONE_CONNECTION)}`;
}

/**
 * The exported lines. `permittedLines` is a condition on the lines. In an export of orders, the
 * filter and sort apply to the orders, and each order's lines follow one another by number.
 */
export function selectLines({ of, where, orderBy }: Listing, permittedLines: SQL | undefined): SQL {
  const lines = sql`
    select order_id, line_number, product_id, description, trim_scale(quantity), trim_scale(unit_price), trim_scale(amount),
           ${utc("shipped_at")}, trim_scale(own_amount)
    from ${orderLines}`;
  return of === "lines"
    ? sql`${lines} where ${allOf(permittedLines, where)} order by ${orderBy ?? sql`order_id, line_number`}`
    : sql`
        select line.* from ${orders}, lateral (${lines} where ${allOf(permittedLines, eq(orderLines.orderId, orders.orderId))}) line
        where ${allOf(where)} order by ${orderBy ?? orders.orderId}, line.line_number`;
}

/**
 * The details of a batch of lines. Consecutive lines of one order are read as one range of the index, which takes few
 * seeks and reads no details of lines outside the batch.
 */
export function detailsOf(lines: readonly LineRow[]): SQL {
  const areConsecutive = ([orderId, lineNumber]: LineRow, other: LineRow | undefined): boolean =>
    orderId === other?.[0] && Math.abs(lineNumber - other[1]) === 1;
  const starts = lines.filter((line, at) => !areConsecutive(line, lines[at - 1]));
  const ends = lines.filter((line, at) => !areConsecutive(line, lines[at + 1]));
  return sql`
    select consecutive.order_id, line_number, name, value
    from unnest(${sql.param(starts.map(([orderId]) => orderId))}::bigint[],
                ${sql.param(starts.map(([, lineNumber]) => lineNumber))}::int[],
                ${sql.param(ends.map(([, lineNumber]) => lineNumber))}::int[]) consecutive (order_id, first, last),
    lateral (select line_number, name, value from ${orderLineDetails}
             where order_id = consecutive.order_id and line_number between least(first, last) and greatest(first, last)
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
        from ${customers} where customer_id = ${orders.customerId}),
      'discount', trim_scale(discount)::text, 'shipping', trim_scale(shipping)::text, 'tax', trim_scale(tax)::text,
      'taxIncluded', tax_included)::text
    from ${orders} where order_id = any (${sql.param(ids)}::bigint[])`;
}

export function productsById(ids: readonly string[]): SQL {
  return sql`
    select product_id, json_build_object('sku', sku, 'name', name, 'category', category, 'tags', tags)::text
    from ${products} where product_id = any (${sql.param(ids)}::bigint[])`;
}
