// Compares the file's orders with the stored ones of the same numbers.
import { counted, shown } from "../refusal.js";
import { countRows, refuseAny, type Job } from "./job.js";
import { ORDERS } from "./stored-rows.js";

/** The values of a line that the file has no column for. They stay as they are stored. */
export function absentValues({ facts }: Job): string[] {
  const isDescribed = facts.has("description") || facts.has("productName");
  return [...(isDescribed ? [] : ["description"]), ...(facts.has("shippedAt") ? [] : ["shipped_at"])];
}

/** In SQL: 64 bits that are the same for a given line and a stored one if the file would change nothing in it. */
export function lineHash(job: Job): string {
  const values = [
    "sku, trim_scale(quantity), trim_scale(unit_price), trim_scale(nullif(own_amount, quantity * unit_price))",
    ...["description", "shipped_at"].filter((value) => !absentValues(job).includes(value)),
    // An export has line numbers, and details.
    ...(job.facts.has("lineNumber") ? ["line_number, details::jsonb"] : []),
  ];
  return `hashtextextended(row(${values.join(", ")})::text collate "C", 0)`;
}

/** The stored lines of the orders that the query `orders` lists, with all that their hashes need. */
export function storedLines({ facts }: Job, orders: string): string {
  const details = `
    left join (select order_id, line_number, json_agg(json_build_object('name', name, 'value', value) order by position) as details
               from known_details where order_id in (${orders}) group by order_id, line_number) listed using (order_id, line_number)`;
  return `known_lines join known_products using (product_id) ${facts.has("lineNumber") ? details : ""} where order_id in (${orders})`;
}

/** What a file may change in an order itself, besides its customer. Where it gives null, the stored value stays. */
export const ORDER_VALUES = "status placed_at currency discount shipping tax tax_included".split(" ");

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
export async function compareOrders(job: Job): Promise<number> {
  const { count } = await job.tx.unsafe(MATCH);
  await job.tx.unsafe(`
    analyze matched_orders (order_id, number);
    create temporary table changed_orders as
    select matched.*, given.hashes is distinct from stored.hashes as lines_differ, given.total <> matched.total as total_differs
    from matched_orders matched
    join (select order_id, sum(${lineHash(job)}) as hashes, sum(amount) as total
          from (select order_id, sku, quantity, unit_price, own_amount, amount, description, line_number, details,
                       coalesce(line.shipped_at, matched_orders.shipped_at) as shipped_at
                from priced_lines line join matched_orders using (number)) lines
          group by order_id) given using (order_id)
    left join (select order_id, sum(${lineHash(job)}) as hashes
               from ${storedLines(job, "select order_id from matched_orders")} group by order_id) stored using (order_id)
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
  select file_line, number, count(*) over ()::int as count, array_to_string(signs, ', ') as signs
  from (select file_line, number, array_remove(array[
          case when date then 'date' end, case when customer then 'customer' end, case when currency then 'currency' end,
          case when sharing.order_id is null then 'products' when date and customer is null and total_differs then 'total' end], null) as signs
        from suspects left join sharing using (order_id)) signed
  where cardinality(signs) > 1`;

/** Locks the orders to update, and returns how many they are. */
export async function lockChanged(job: Job): Promise<number> {
  const advice = "Import it into another store, or give its orders numbers of their own.";
  const collision = (order: string, { signs }: { signs: string }): string =>
    `${order} is not the stored order of that number: they differ in ${signs}. ${advice}`;
  await refuseAny<"signs">(job, COLLISIONS, collision);
  // In key order, as every other writer takes them. Across shards only an update can lock rows.
  const changed = "order_id in (select order_id from changed_orders)";
  await job.tx.unsafe(
    job.sharded
      ? `update ${ORDERS} set status = status where ${changed}`
      : `select count(*) from (select from ${ORDERS} where ${changed} order by order_id for no key update) locked`,
  );
  return (
    await job.tx`insert into written_orders select order_id, number, shipped_at, false from changed_orders`
  ).count;
}

/** Says how the orders to skip differ from the stored ones. */
export async function warnOfSkipped({ tx, remarks: { warnings } }: Job): Promise<void> {
  const [first] = await tx.unsafe<{ count: number; number: string; signs: string }[]>(
    `${COLLISIONS} order by file_line limit 1`,
  );
  const others = (await countRows(tx, "table changed_orders")) - (first?.count ?? 0);
  const example = first && `such as ${shown(first.number)}: they differ in ${first.signs}`;
  if (first)
    warnings.add(
      `Skipped ${counted(first.count, "order")} that only the number has in common with a stored one, ${example}.`,
    );
  if (others > 0)
    warnings.add(
      `The file and the store differ in ${counted(others, "skipped order")}. To store the changes, pass --update.`,
    );
}
