import type { TransactionSql } from "postgres";
import { nameKey } from "../columns/fields.js";
import type { Columns } from "../columns/match.js";
import type { ImportOptions } from "../options.js";
import { counted, MOST_PROBLEMS, Refusal, shown } from "../refusal.js";

interface Found {
  readonly line: string;
  readonly number: string;
}

const LIMIT = MOST_PROBLEMS + 1;

/** Refuses what is wrong between a staged file's rows, and returns warnings about what was settled for it. */
export async function checkOrders(
  tx: TransactionSql,
  columns: Columns,
  options: ImportOptions,
): Promise<string[]> {
  const problems = [
    ...(await disagreements(tx)),
    ...(columns.positions.has("date") ? await undated(tx) : []),
    ...(columns.isExport ? await repeatedLineNumbers(tx) : []),
    ...(options.map?.has("amount") ? [] : await orderTotalsAsAmounts(tx, columns)),
    ...(options.skipExisting ? [] : await alreadyStored(tx)),
  ];
  if (problems.length > 0) throw new Refusal(...problems);

  const [differing] = await tx<[Record<"date" | "status", number>]>`
    select count(*) filter (where dates_differ)::int as date, count(*) filter (where statuses_differ)::int as status
    from file_orders`;
  return Object.entries(differing)
    .filter(([, count]) => count > 0)
    .map(
      ([field, count]) =>
        `The rows of ${counted(count, "order")} differ in ${field}. The first row's was used.`,
    );
}

/** Looks at the orders of the file that this import has not itself stored. */
export async function alreadyStored(tx: TransactionSql): Promise<string[]> {
  const found = await tx<Found[]>`
    select file_line as line, file_orders.number
    from file_orders join orders on orders.number = file_orders.number collate "default"
    where order_id not in (select order_id from new_orders)
    order by file_line limit ${LIMIT}`;
  return found.map(
    (order) => `${about(order)} is already stored. To import the others, pass --skip-existing.`,
  );
}

async function disagreements(tx: TransactionSql): Promise<string[]> {
  const found = await tx<(Found & { field: string; first: string; other: string })[]>`
    select * from (
      select distinct on (number) number, later.file_line as line, field, first, other
      from file_orders o join staged_orders later using (number),
      lateral (values ('customer', customers_differ, o.handle, coalesce(later.handle, later.email, later.name)),
                      ('currency', currencies_differ, o.currency, later.currency)) pair (field, differ, first, other)
      where (customers_differ or currencies_differ) and differ and first <> other
      order by number, later.file_line) found
    order by line limit ${LIMIT}`;
  return found.map(
    (order) =>
      `${about(order)} has ${order.field} ${shown(order.other)} here and ${shown(order.first)} on an earlier line.`,
  );
}

async function undated(tx: TransactionSql): Promise<string[]> {
  const found = await tx<Found[]>`
    select file_line as line, number from file_orders where placed_at is null order by file_line limit ${LIMIT}`;
  return found.map((order) => `${about(order)} has no date on any of its rows.`);
}

async function repeatedLineNumbers(tx: TransactionSql): Promise<string[]> {
  const found = await tx<(Found & { repeated: number })[]>`
    select max(file_line) as line, number, line_number as repeated
    from staged_lines group by number, line_number having count(*) > 1 order by 1 limit ${LIMIT}`;
  return found.map((order) => `${about(order)} has line number ${order.repeated} more than once.`);
}

/** A column called just Total may be the line's or the order's. The order's never varies within an order. */
async function orderTotalsAsAmounts(tx: TransactionSql, { names, positions }: Columns): Promise<string[]> {
  const name = names[positions.get("amount") ?? -1] ?? "";
  if (nameKey(name) !== "total" || !positions.has("unitPrice")) return [];
  const [{ suspect }] = await tx<[{ suspect: boolean | null }]>`
    select bool_and(constant) and bool_or(unexplained) as suspect from (
      select min(amount) = max(amount) as constant, bool_and(amount <> quantity * unit_price) as unexplained
      from staged_lines group by number having count(*) > 1) several_lines`;
  const advice = `Pass --map amount= to leave it unread, or --map amount=${shown(name)} if it is the line's.`;
  return suspect ? [`Column ${shown(name)} looks like each order's total, not each line's. ${advice}`] : [];
}

function about({ line, number }: Found): string {
  return `Line ${line}: order ${shown(number)}`;
}
