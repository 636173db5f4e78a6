import type { TransactionSql } from "postgres";
import { counted, MOST_PROBLEMS, BadInput, shown } from "../refusal.js";
import type { Remarks } from "../remarks.js";
import type { TableReader } from "../rows/table-reader.js";
import { CURRENCY_OF_SIGN } from "./gather.js";
import { LINES_PER_TABLE } from "./stage.js";

export interface Found {
  readonly line: string;
  readonly number: string;
}

export const LIMIT = MOST_PROBLEMS + 1;

/** The start of a sentence about an order. */
export function orderAt(readers: readonly TableReader[], { line, number }: Found): string {
  const file =
    readers.length > 1 ? ` of ${readers[Math.floor(Number(line) / LINES_PER_TABLE)]?.table.name}` : "";
  return `Line ${Number(line) % LINES_PER_TABLE}${file}: order ${shown(number)}`;
}

/** Refuses what is wrong between the staged rows, and warns of what was settled for them. */
export async function checkOrders(
  tx: TransactionSql,
  readers: readonly TableReader[],
  remarks: Remarks,
): Promise<void> {
  const find = async <Row>(query: string, problem: (row: Row) => string): Promise<string[]> => {
    const found = await tx.unsafe<(Found & Row)[]>(`${query} order by line limit ${LIMIT}`);
    return found.map((row) => `${orderAt(readers, row)} ${problem(row)}.`);
  };
  const lists = readers.filter(({ hasLines }) => !hasLines).map(({ table }) => table.name);
  const isDated = readers.some(({ columns }) => columns.facts.has("date"));
  const isNumbered = readers.some(({ columns }) => columns.facts.has("lineNumber"));
  const firstOfLines = lists.length * LINES_PER_TABLE;
  const ORDERS_WHERE = "select file_line as line, number from file_orders where";

  const problems = [
    ...(await find<Disagreement>(
      DISAGREEMENTS,
      ({ field, first, other, is_same_row }) =>
        `has ${field} ${shown(other)} here and ${shown(first)} ${is_same_row ? "in another column" : "on an earlier line"}`,
    )),
    ...(await find(
      `${ORDERS_WHERE} file_line >= ${firstOfLines} and ${lists.length > 0}`,
      () =>
        `is not in ${lists.join(" or ")}, which has no lines of its own and was taken for the list of orders`,
    )),
    ...(await find(
      `${ORDERS_WHERE} placed_at is null and ${isDated} and (file_line < ${firstOfLines} or ${lists.length === 0})`,
      () => "has no date on any of its rows",
    )),
    ...(await find(
      "select unpriced_line as line, number from file_money where unpriced_line is not null",
      () => "has a line with no price",
    )),
    ...(isNumbered
      ? await find<{ repeated: number }>(
          REPEATS,
          ({ repeated }) => `has line number ${repeated} more than once`,
        )
      : []),
  ];
  if (problems.length > 0) throw new BadInput(...problems);

  const [{ signs, ...differing }] = await tx.unsafe<
    [Record<"date" | "status", number> & { signs: string | null }]
  >(`
    select count(*) filter (where dates_differ)::int as date, count(*) filter (where statuses_differ)::int as status,
           (select string_agg(distinct sign, ' and ') from staged_orders
            where currency is null and ${CURRENCY_OF_SIGN} is null having min(sign) <> max(sign)) as signs
    from file_orders`);
  for (const [field, count] of Object.entries(differing).filter(([, count]) => count > 0)) {
    remarks.warnings.add(
      `The rows of ${counted(count, "order")} differ in ${field}. The first row's was used.`,
    );
  }
  if (signs)
    remarks.warnings.add(`Amounts in ${signs} are added together, since those signs name no one currency.`);
  if (!isDated) {
    remarks.warnings.add(
      "No date column was read, so its orders are dated now. To name one, pass --map date=COLUMN.",
    );
  }
}

/** Such an order would be stored with a total of 0, which is not what it came to. */
export async function leaveOutEmptyOrders(tx: TransactionSql, remarks: Remarks): Promise<void> {
  const [{ count, first }] = await tx<[{ count: number; first: string | null }]>`
    with empty as (
      delete from file_orders o
      where not exists (select from staged_lines where number = o.number and quantity is not null) returning number)
    select count(*)::int as count, min(number) as first from empty`;
  if (first !== null)
    remarks.warnings.add(`Left out ${counted(count, "order")} with no lines, such as ${shown(first)}.`);
}

export function refuseStored(tx: TransactionSql, readers: readonly TableReader[]): Promise<void> {
  return refuseTaken(
    tx,
    readers,
    'exists (select from known_orders where number = given.number collate "default")',
  );
}

/** For orders whose number another writer has taken since `refuseStored`. */
export function refuseUnwritten(tx: TransactionSql, readers: readonly TableReader[]): Promise<void> {
  return refuseTaken(tx, readers, "not exists (select from written_orders where number = given.number)");
}

async function refuseTaken(
  tx: TransactionSql,
  readers: readonly TableReader[],
  isTaken: string,
): Promise<void> {
  const found = await tx.unsafe<Found[]>(`
    select file_line as line, number from file_orders given where ${isTaken} order by file_line limit ${LIMIT}`);
  const advice = "To import the others, pass --skip-existing. To bring it up to date, pass --update.";
  if (found.length > 0)
    throw new BadInput(...found.map((order) => `${orderAt(readers, order)} is already stored. ${advice}`));
}

interface Disagreement {
  readonly field: string;
  readonly first: string;
  readonly other: string;
  readonly is_same_row: boolean;
}

const DISAGREEMENTS = `
  select * from (
    select distinct on (number) number, later.file_line as line, field, first, other, later.file_line = o.file_line as is_same_row
    from file_orders o join staged_orders later using (number),
    lateral (values
      ('customer', customers_differ, o.handle, coalesce(later.handle, later.email, later.name)),
      ('currency', currencies_differ, o.currency, later.currency),
      ('currency', currencies_differ, o.currency, ${CURRENCY_OF_SIGN}),
      ('currency', currencies_differ, o.first_sign, later.sign)) pair (field, differ, first, other)
    where (customers_differ or currencies_differ) and differ and first <> other
    order by number, later.file_line) found`;

const REPEATS = `
  select max(file_line) as line, number, line_number as repeated
  from staged_lines group by number, line_number having count(*) > 1`;
