// Makes one order of the staged rows that share a number, and refuses what those rows disagree on.
import type { Money } from "../money/reconcile.js";
import { answers, BadInput, counted, flag, shown } from "../refusal.js";
import { currenciesOf } from "../values/currency.js";
import { firstGiven, firstOfEach, LINES_PER_TABLE, refuseAny, type Job } from "./job.js";

export const CUSTOMER_COLUMNS = ["name", "email", "country", "customer_status", "created_at", "archived_at"];

// A ledger dates each movement of money, and some exports give each step of an order on another row.
const isLedger = ({ facts, profile }: Job): boolean => facts.has("rowType") || !!profile?.datesRefunds;
const isStepwise = ({ facts, profile }: Job): boolean => !!profile?.status && !facts.has("status");

/** Makes `file_orders`, with one row for each order of the staged file, and `written_orders`, for those that get stored. */
export async function gatherOrders(job: Job, money: Money): Promise<void> {
  const { tx, options, facts } = job;
  const { prefer, currency } = options;
  const direction = prefer === "last" ? "desc" : "";
  // Where the amounts' signs name one currency, an order that has no sign is in that too.
  const sole =
    "(select min(sign) from staged_orders having min(sign) = max(sign) and min(sign) = min(currency))";
  const otherwise = currency?.has("") ? `'${currency.get("")}'` : facts.has("currency") ? "null" : sole;
  await tx.unsafe(`
    create temporary table file_orders as
    select gathered.*, (${money.discount})::numeric as discount, (${money.shipping})::numeric as shipping,
           (${money.tax})::numeric as tax, coalesce(says_included, (${money.taxIncluded})::boolean) as tax_included
    from (select number, min(file_line) as file_line, ${firstOfEach("shipped_at", ...CUSTOMER_COLUMNS)},
                 ${isLedger(job) ? "min(placed_at)" : firstGiven("placed_at", direction)} as placed_at,
                 ${isStepwise(job) ? "max(status)" : firstGiven("status", direction)} as status,
                 coalesce(${firstGiven("currency")}, ${otherwise}) as currency, bool_or(tax_included) as says_included,
                 coalesce(${firstGiven("handle")}, ${firstGiven("email")}, ${firstGiven("name")}) as handle,
                 case when count(handle) > 0 then 'id' when count(email) > 0 then 'email' else 'name' end as known_by,
                 count(*) > 1 as is_restated
          from staged_orders group by number) gathered
    left join file_money using (number);
    analyze file_orders (number, handle, known_by);
    create temporary table written_orders (order_id bigint, number text collate "C", shipped_at timestamptz, is_new boolean)`);
}

/** Such an order would be stored with a total of 0, which is not what it came to. */
export async function leaveOutEmptyOrders({ tx, remarks: { warnings } }: Job): Promise<void> {
  const [{ count, first }] = await tx<[{ count: number; first: string }]>`
    with empty as (
      delete from file_orders o
      where not exists (select from staged_lines where number = o.number and quantity is not null) returning number)
    select count(*)::int as count, min(number) as first from empty`;
  if (count > 0) warnings.add(`Left out ${counted(count, "order")} with no lines, such as ${shown(first)}.`);
}

/** For each order, the first row that says otherwise. Lines are often entered minutes apart, which is no disagreement. */
const disagreements = (job: Job): string => `
  select distinct on (number) number, later.file_line, field, first, other
  from file_orders o join staged_orders later using (number),
  lateral (values
    ('customer', known_by <> 'email' or lower(o.handle) <> lower(later.email), o.handle,
     case known_by when 'id' then later.handle when 'email' then later.email else later.name end),
    ('currency', true, o.currency, later.currency),
    ('date', ${!job.options.prefer && !isLedger(job)} and abs(extract(epoch from o.placed_at - later.placed_at)) >= 86400,
     o.placed_at::date::text, later.placed_at::date::text),
    ('status', ${!job.options.prefer && !isStepwise(job)}, lower(o.status::text), lower(later.status::text))) pair (field, matters, first, other)
  where is_restated and matters and first <> other
  order by number, later.file_line`;

const REPEATS = `
  select number, line_number, max(file_line) as file_line from staged_lines group by number, line_number having count(*) > 1`;

export async function checkOrders(job: Job): Promise<void> {
  type Disagreement = "field" | "first" | "other";
  await refuseAny<Disagreement>(job, disagreements(job), (order, { number, field, first, other }) => {
    const cause = `${order} has ${field} ${shown(other)} here and ${shown(first)} on an earlier line.`;
    const ways = answers("prefer", "first", "last");
    return field === "date" || field === "status" ? { cause, example: number, answers: ways } : cause;
  });
  const lists = job.readers.filter(({ hasLines }) => !hasLines).map(({ table }) => table.name);
  const refuse = (query: string, fault: string): Promise<void> =>
    refuseAny(job, query, (order) => `${order} ${fault}.`);
  if (lists.length > 0) {
    const fault = `is not in ${lists.join(" or ")}, which has no lines of its own and was taken for the list of orders`;
    await refuse(`select * from file_orders where file_line >= ${lists.length * LINES_PER_TABLE}`, fault);
  }
  if (job.facts.has("date"))
    await refuse("select * from file_orders where placed_at is null", "has no date on any of its rows");
  const unpriced =
    "select number, unpriced_line as file_line from file_money where unpriced_line is not null";
  await refuse(unpriced, "has a line with no price");
  if (!job.facts.has("lineNumber")) return;
  await refuseAny<"line_number">(
    job,
    REPEATS,
    (order, row) => `${order} has line number ${row.line_number} more than once.`,
  );
}

/**
 * A sign such as $ or kr names no currency. That is no doubt as long as it fits its order's, or else is the only
 * sign of all the files, which `loose` gathers. Otherwise dollars would be added to kroner.
 */
export async function checkSigns({ tx, remarks }: Job, loose: Set<string>): Promise<void> {
  const pairs = await tx<{ sign: string | null; currency: string | null; number: string }[]>`
    select sign, o.currency, min(number) as number from staged_orders join file_orders o using (number)
    where exists (select from staged_orders where sign is not null) group by sign, o.currency order by sign`;
  for (const { sign, currency } of pairs) if (sign && !currency) loose.add(sign);
  const questions = pairs.flatMap(({ sign, currency, number }) => {
    if (sign === null) return [];
    if (!currency)
      remarks.notes.add(
        `${shown(sign)} names no one currency. Its orders are summed with all that have none, unless you pass --currency.`,
      );
    const codes = currenciesOf(sign).toSorted((a, b) => Number(b === "USD") - Number(a === "USD"));
    const beside = currency ? [currency] : [...pairs.map((pair) => pair.currency), ...loose];
    const other = beside.find((one) => one && one !== sign && !codes.includes(one));
    if (!other) return [];
    const ways = answers("currency", ...(currency ? [currency] : codes).map((code) => `${sign}=${code}`));
    const cause = `Order ${shown(number)} has amounts in ${shown(sign)}, but ${currency ? "it is" : "others are"} in ${shown(other)}.`;
    const advice = `Say which currency the sign stands for, as with ${ways.slice(0, 1).map(flag).join()}.`;
    return { cause, example: sign, answers: ways, advice };
  });
  if (questions.length > 0) throw new BadInput(...questions);
}
