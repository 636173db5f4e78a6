// Brings stored orders up to date, and says what that changes and what it leaves.
import type { TransactionSql } from "postgres";
import { counted } from "../refusal.js";
import type { OrderUpdate, Preview, Unapplied } from "../report.js";
import { absentValues, lineHash, ORDER_VALUES, storedLines } from "./compare.js";
import { insertDetails, LINE_VALUES, linesToStore } from "./insert.js";
import { firstOfEach, type Job } from "./job.js";
import { DETAILS, ORDER_LINES, ORDERS } from "./stored-rows.js";

export type UpdatePreview = Pick<Preview, "updates" | "removedLines">;

const UPDATES_NAMED = 20;
const WITH_CHANGED_LINES = "select order_id from changed_orders where lines_differ";

const UPDATE_ORDERS = `
  update ${ORDERS} stored
  set ${ORDER_VALUES.map((value) => `${value} = coalesce(given.${value}, stored.${value})`).join(", ")},
      customer_id = coalesce(buyer.customer_id, stored.customer_id)
  from changed_orders changed join file_orders given using (number)
  left join known_customers buyer on buyer.handle = given.handle collate "default"
  where stored.order_id = changed.order_id and differs`;

/**
 * Pairs a `file_line` with a stored `line_number`, or with none. Lines that are alike pair first and drop out. The rest
 * pair by their number in an export, and otherwise by product, in order.
 */
function pairLines(job: Job): string {
  const key = job.facts.has("lineNumber") ? "line_number" : "product_id";
  const hashed = (place: string, lines: string): string => `
    select *, row_number() over (partition by order_id, hash order by ${place}) as nth
    from (select order_id, ${place}, ${key} as key, ${lineHash(job)} as hash from ${lines}) hashed`;
  const leftOver = (place: string): string => `
    select order_id, key, ${place}, row_number() over (partition by order_id, key order by ${place}) as nth
    from unlike where ${place} is not null`;
  return `
    with unlike as (
      select order_id, file_line, line_number, coalesce(given.key, stored.key) as key
      from (${hashed("file_line", "changed_lines")}) given
      full join (${hashed("line_number", storedLines(job, WITH_CHANGED_LINES))}) stored using (order_id, hash, nth)
      where file_line is null or line_number is null)
    select order_id, file_line, line_number
    from (${leftOver("file_line")}) given full join (${leftOver("line_number")}) stored using (order_id, key, nth)`;
}

/** Brings `changed_orders` up to date. Their new lines join `numbered_lines`, to be inserted with the others. */
export async function updateOrders(job: Job): Promise<UpdatePreview | undefined> {
  const { tx, options, remarks } = job;
  await tx.unsafe(`
    create temporary table changed_lines as ${linesToStore(`order_id in (${WITH_CHANGED_LINES})`)};
    analyze changed_lines (order_id, file_line);
    create temporary table line_pairs as ${pairLines(job)};
    analyze line_pairs`);
  const preview = options.dryRun ? await previewUpdates(tx) : undefined;
  await tx.unsafe(UPDATE_ORDERS);

  const removed = await tx.unsafe(`
    delete from ${ORDER_LINES} stored using line_pairs pair
    where (stored.order_id, stored.line_number) = (pair.order_id, pair.line_number) and file_line is null`);

  const values = LINE_VALUES.split(", ").filter((value) => !absentValues(job).includes(value));
  const changed = await tx.unsafe(`
    update ${ORDER_LINES} stored set ${values.map((value) => `${value} = given.${value}`).join(", ")}
    from line_pairs pair join changed_lines given using (order_id, file_line)
    where (stored.order_id, stored.line_number) = (pair.order_id, pair.line_number)`);
  if (job.facts.has("lineNumber")) {
    const paired = "line_pairs join changed_lines using (order_id, line_number)";
    await tx.unsafe(`
      delete from ${DETAILS} where (order_id, line_number) in (select order_id, line_number from line_pairs)`);
    await insertDetails(tx, `select order_id, line_number, details from ${paired}`);
  }

  const added = await tx.unsafe(`
    insert into numbered_lines
    select order_id, coalesce(given.line_number, last_line_number + row_number() over (partition by order_id order by file_line)),
           ${LINE_VALUES}, details
    from line_pairs pair join changed_lines given using (order_id, file_line) join known_orders using (order_id)
    where pair.line_number is null`);
  await tx`drop table pg_temp.changed_lines, pg_temp.line_pairs`;
  const counts = `${counted(added.count, "line")} added, ${changed.count} changed, ${removed.count} removed`;
  if (added.count + changed.count + removed.count > 0) remarks.notes.add(`In the updated orders: ${counts}.`);
  return preview;
}

export const inUtc = (moment: string): string =>
  `to_char(${moment} at time zone 'UTC', 'YYYY-MM-DD"T"HH24:MI:SS"Z"')`;

/** In SQL: a row of a value's name, the stored value, and the file's. `term` has @ for the table. */
function pair(name: string, term = `@.${name}`, stored = "stored"): string {
  return `('${name}', ${[stored, "given"].map((table) => `${term.replace("@", table)}::text collate "C"`).join(", ")})`;
}

/** Needs `line_pairs`, and the orders as they were before the update. */
async function previewUpdates(tx: TransactionSql): Promise<UpdatePreview> {
  const pairs = [
    ...[pair("status", "lower(@.status::text)"), pair("date", inUtc("@.placed_at"))],
    ...[pair("customer", "@.handle", "buyer"), pair("currency")],
    ...["discount", "shipping", "tax"].map((name) => pair(name, `trim_scale(@.${name})`)),
    pair("tax included", "@.tax_included"),
  ];
  const rows = await tx.unsafe<{ update: OrderUpdate; total: number }[]>(`
    with counted as (
      select order_id, number, count(*) filter (where pair.file_line is null and line_number is not null)::int as removed,
             count(pair.file_line) filter (where line_number is not null)::int as changed,
             count(pair.file_line) filter (where line_number is null)::int as added
      from changed_orders left join line_pairs pair using (order_id) group by order_id, number)
    select (select sum(removed)::int from counted) as total,
           json_build_object('number', named.number, 'removed', removed, 'changed', changed, 'added', added, 'values', (
             select coalesce(json_agg(value), '[]') from (values ${pairs.join(", ")}) value (name, "from", "to")
             where "to" is not null and "to" is distinct from "from")) as "update"
    from (select * from counted order by removed desc, order_id limit ${UPDATES_NAMED}) named
    join file_orders given using (number) join known_orders stored using (order_id)
    left join known_customers buyer using (customer_id)
    order by removed desc, order_id`);
  return { updates: rows.map(({ update }) => update), removedLines: rows[0]?.total ?? 0 };
}

/** What the file says of stored customers and products that they do not have. */
export async function unappliedChanges({ tx, facts }: Job): Promise<Unapplied> {
  const pairs = (...fields: string[]): string => fields.map((field) => pair(field)).join(", ");
  const [{ unapplied }] = await tx.unsafe<[{ unapplied: Unapplied }]>(`
    with changes as (
      select 'customer' as kind, given.handle as key, pair.*
      from (select handle, ${firstOfEach("name", "email", "country")} from file_orders group by handle) given
      join known_customers stored on stored.handle = given.handle collate "default",
      lateral (values ${pairs("name", "email", "country")}) pair (field, stored, given)
      where pair.given is not null and (field <> 'email' or lower(pair.given) is distinct from lower(pair.stored))
      union all
      select 'product', given.sku, pair.*
      from (select sku, name, category, case when tags is not null then array(select json_array_elements_text(tags)) end as tags
            from (select sku, ${firstOfEach("name", "category", "tags")} from staged_products group by sku) firsts) given
      join known_products stored on stored.sku = given.sku collate "default",
      lateral (values ${pairs("category", "tags", ...(facts.has("productName") ? ["name"] : []))}) pair (field, stored, given)),
    unlike as (select * from changes where given is not null and given is distinct from stored)
    select json_build_object('count', (select count(*) from unlike), 'first', coalesce(json_agg(named), '[]')) as unapplied
    from (select * from unlike order by kind, key, field limit ${UPDATES_NAMED}) named`);
  return unapplied;
}
