import type { TransactionSql } from "postgres";
import { counted, BadInput, shown } from "../refusal.js";
import type { Remarks } from "../remarks.js";
import type { TableReader } from "../rows/table-reader.js";
import { LIMIT, orderAt, type Found } from "./check.js";
import { lineHash, storedLines, type LineFields } from "./line-hash.js";
import { ORDERS } from "./names.js";

/** What a file may change in an order itself. Where it gives null, the stored value stays. */
export const ORDER_VALUES = [
  "status",
  "placed_at",
  "currency",
  "discount",
  "shipping",
  "tax",
  "tax_included",
];

const MATCH = `
  create temporary table matched_orders as
  select order_id, given.number, file_line, stored.total, given.shipped_at,
         ${ORDER_VALUES.map((value) => `(given.${value} is not null and given.${value} is distinct from stored.${value})`).join(" or ")}
           or (given.handle is not null and given.handle is distinct from buyer.handle collate "C") as differs,
         -- A day's difference may be one of time zones.
         abs(extract(epoch from given.placed_at - stored.placed_at)) > 27 * 3600 as date,
         given.handle <> buyer.handle collate "C" as customer,
         given.currency <> stored.currency collate "C" as currency
  from file_orders given join known_orders stored on stored.number = given.number collate "default"
  left join known_customers buyer using (customer_id)`;

/** Makes `changed_orders`: the stored orders whose version in the file differs. Returns how many of its orders are stored. */
export async function compareOrders(
  tx: TransactionSql,
  pricedLines: string,
  fields: LineFields,
): Promise<number> {
  const { count } = await tx.unsafe(MATCH);
  await tx.unsafe(`
    analyze matched_orders (order_id, number);
    create temporary table changed_orders as
    select matched.*, given.hashes is distinct from stored.hashes as lines_differ, given.total <> matched.total as total_differs
    from matched_orders matched
    join (select order_id, sum(${lineHash(fields)}) as hashes, sum(amount) as total
          from (select order_id, sku, quantity, unit_price, own_amount, amount, description, line_number, details,
                       coalesce(line.shipped_at, matched_orders.shipped_at) as shipped_at
                from ${pricedLines} line join matched_orders using (number)) lines
          group by order_id) given using (order_id)
    left join (select order_id, sum(${lineHash(fields)}) as hashes
               from ${storedLines(fields, "select order_id from matched_orders")} group by order_id) stored using (order_id)
    where differs or given.hashes is distinct from stored.hashes;
    analyze changed_orders (order_id, number)`);
  return count;
}

/**
 * Finds orders that share only their number with a stored one, as when two shops both have a #1001. One difference is
 * taken for a correction. Two mean another order, and so does another date with another total, unless the customer is the same.
 */
const COLLISIONS = `
  with suspects as (select * from changed_orders where date or customer or currency),
  sharing as (
    select distinct order_id from suspects join known_lines using (order_id) join known_products product using (product_id)
    where (number, product.sku collate "C") in (select number, sku from staged_lines))
  select file_line as line, number, count(*) over ()::int as count, array_to_string(signs, ', ') as signs
  from (select file_line, number, array_remove(array[
          case when date then 'date' end, case when customer then 'customer' end, case when currency then 'currency' end,
          case when sharing.order_id is null then 'products' when date and customer is null and total_differs then 'total' end], null) as signs
        from suspects left join sharing using (order_id)) signed
  where cardinality(signs) > 1 order by file_line limit ${LIMIT}`;

type Collision = Found & { readonly count: number; readonly signs: string };

/** Leaves in `file_orders` the new orders and the changed ones, and locks the latter. Returns how many those are. */
export async function keepChanged(
  tx: TransactionSql,
  readers: readonly TableReader[],
  sharded: boolean,
): Promise<number> {
  const collisions = await tx.unsafe<Collision[]>(COLLISIONS);
  if (collisions.length > 0) {
    const advice = "Import it into another store, or give its orders numbers of their own.";
    throw new BadInput(
      ...collisions.map(
        (order) =>
          `${orderAt(readers, order)} is not the stored order of that number: they differ in ${order.signs}. ${advice}`,
      ),
    );
  }
  await tx`
    delete from file_orders given
    where number in (select number from matched_orders) and not exists (select from changed_orders where number = given.number)`;
  // In key order, as every other writer takes them. Across shards only an update can lock rows.
  const changed = "order_id in (select order_id from changed_orders)";
  await tx.unsafe(
    sharded
      ? `update ${ORDERS} set status = status where ${changed}`
      : `select count(*) from (select from ${ORDERS} where ${changed} order by order_id for no key update) locked`,
  );
  const { count } =
    await tx`insert into written_orders select order_id, number, shipped_at, false from changed_orders`;
  return count;
}

/** Leaves in `file_orders` the new orders alone, and says how those that it skips differ. */
export async function skipStored(tx: TransactionSql, remarks: Remarks): Promise<void> {
  const [collision] = await tx.unsafe<Collision[]>(COLLISIONS);
  if (collision) {
    remarks.warnings.add(
      `Skipped ${counted(collision.count, "order")} that only the number has in common with a stored one, such as ${shown(collision.number)}: they differ in ${collision.signs}.`,
    );
  }
  const [{ changed }] = await tx<[{ changed: number }]>`select count(*)::int as changed from changed_orders`;
  const others = changed - (collision?.count ?? 0);
  if (others > 0) {
    remarks.warnings.add(
      `The file and the store differ in ${counted(others, "skipped order")}. To store the changes, pass --update.`,
    );
  }
  await tx`delete from file_orders where number in (select number from matched_orders)`;
}

export async function dropComparison(tx: TransactionSql): Promise<void> {
  await tx`drop table pg_temp.matched_orders, pg_temp.changed_orders`;
}
