import type { TransactionSql } from "postgres";
import { argument, BadInput, shown } from "../refusal.js";
import { GRAND_TOTAL, ordersQuery, type Terms } from "./arithmetic.js";
import { narrow, readings } from "./candidates.js";
import { canPrice, has, ROLES, type Role } from "./roles.js";
import type { Reading, Slot } from "./slots.js";
import type { ColumnStats } from "./survey.js";

interface Trial {
  readonly reading: Reading;
  /** For each column, the orders in which it goes against the others, added up. */
  readonly faults: number;
  readonly lines: number;
  readonly grandTotal: string;
}

type Try = (reading: Reading, source: string) => Promise<Trial>;

const MOST_TRIALS = 400;
const SAMPLED_ORDERS = 300;

/**
 * Works the money out under each reading that the names and values allow, and takes the one that the file's own totals
 * bear out. Where two are left that give different money, it refuses.
 */
export async function chooseReading(
  tx: TransactionSql,
  allStats: ReadonlyMap<Slot, ColumnStats>,
  terms: Omit<Terms, "reading">,
): Promise<Reading> {
  const used = [...allStats].filter(([slot, stats]) => (canPrice(slot) ? stats.filled : stats.nonzero) > 0);
  // The export of an empty store.
  if (used.length === 0) return new Map([...allStats.keys()].map((slot) => [slot, slot.likely[0] ?? null]));
  const isAlone = used.filter(([slot]) => canPrice(slot)).length === 1;
  const slots = used.map(([slot, stats]) => [slot, narrow(slot, stats, isAlone)] as const);
  const levels: Reading[][] = [];
  for (let unlikely = 0, count = 0; unlikely <= slots.length && count < MOST_TRIALS; unlikely++) {
    const level: Reading[] = [];
    for (const reading of readings(slots, unlikely)) if (level.push(reading) === MOST_TRIALS - count) break;
    if (level.length > 0) levels.push(level);
    count += level.length;
  }
  const [[only, ...others] = []] = levels;
  if (!only) throw new BadInput(unreadable(used.map(([slot]) => slot)));
  if (others.length === 0 && levels.length === 1) return only;

  await takeSample(tx, [...only.keys()]);
  const tryOn: Try = (reading, source) => trial(tx, { ...terms, reading }, source);
  let best: Trial[] = [];
  for (const level of levels) {
    const fittest = await fittestOf(level, "sampled_lines", tryOn);
    if (best.length === 0 || beats(leastFaults(fittest), leastFaults(best))) best = fittest;
    if (leastFaults(best) === 0) break;
  }
  await tx`drop table sampled_lines`;
  if (best.length > 1)
    best = await fittestOf(
      best.map(({ reading }) => reading),
      "staged_lines",
      tryOn,
    );
  return agreed(best) ?? only;
}

/** Totals that mostly fail under both readings say nothing of either. */
function beats(faults: number, others: number): boolean {
  return others > 0 && faults <= others / 2;
}

function leastFaults(trials: readonly Trial[]): number {
  return Math.min(...trials.map(({ faults }) => faults));
}

async function fittestOf(level: readonly Reading[], source: string, tryOn: Try): Promise<Trial[]> {
  const trials: Trial[] = [];
  for (const reading of level) trials.push(await tryOn(reading, source));
  return trials
    .filter(({ faults }) => !beats(leastFaults(trials), faults))
    .sort((a, b) => a.faults - b.faults);
}

/** The most informative orders: those with several lines, and with something in many of the columns. */
async function takeSample(tx: TransactionSql, slots: readonly Slot[]): Promise<void> {
  const filled = slots.map(({ sql }) => `coalesce(bool_or(${sql} <> 0), false)::int`).join(" + ");
  await tx.unsafe(`
    create temporary table sampled_lines as
    with sampled as (
      select number, sum(count(*)) over most_informative - count(*) as lines_before from staged_lines group by number
      window most_informative as (order by count(*) > 100, ${filled} desc, count(quantity) > 1 desc, hashtext(number), number)
      order by lines_before limit ${SAMPLED_ORDERS})
    select * from staged_lines
    where number in (select number from sampled where lines_before < ${10 * SAMPLED_ORDERS})`);
}

async function trial(tx: TransactionSql, terms: Terms, source: string): Promise<Trial> {
  const faults = [...terms.reading].map(([slot, role]) => {
    // Leaving a total unread explains nothing.
    const skipsTotal =
      role === null && [...slot.likely, ...slot.possible].some((other) => has(other, "checked"));
    return skipsTotal ? "1" : `least(faults_of_${slot.sql}, 1)`;
  });
  const [result] = await tx.unsafe<[Omit<Trial, "reading">]>(`
    select coalesce(sum(${faults.join(" + ")}), 0)::float8 as faults, sum(lines)::float8 as lines,
           trim_scale(round(sum(${GRAND_TOTAL}), 2))::text as "grandTotal"
    from (${ordersQuery(terms, source)}) given`);
  return { ...result, reading: terms.reading };
}

/** The first of `trials`, if all come to the same money. */
function agreed(trials: readonly Trial[]): Reading | undefined {
  const [first] = trials;
  if (!first) return undefined;
  const differ = (a: Trial, b: Trial): boolean =>
    Math.abs(Number(a.grandTotal) - Number(b.grandTotal)) > 0.005 * a.lines;
  const distinct = trials.filter((one, at) => trials.slice(0, at).every((other) => differ(one, other)));
  if (distinct.length === 1) return first.reading;
  throw new BadInput(
    ...[...first.reading.keys()].flatMap((slot) => {
      const roles = [...new Set(distinct.map(({ reading }) => reading.get(slot) ?? null))];
      const totalAs = (role: Role | null): string | undefined =>
        distinct.find(({ reading }) => reading.get(slot) === role)?.grandTotal;
      return roles.length > 1 ? [question(slot, roles, totalAs)] : [];
    }),
  );
}

function question(
  slot: Slot,
  roles: readonly (Role | null)[],
  totalAs: (role: Role | null) => string | undefined,
): string {
  const meanings = roles.map(
    (role) =>
      `${role ? ROLES[role].meaning : "no part of the sum"} (the file then comes to ${totalAs(role)})`,
  );
  const flags = roles.map((role) => flagFor(slot, role));
  return `Column ${shown(slot.name)} looks like ${meanings.join(" or ")}, and nothing in the file says which. Pass ${flags.join(" or ")}.`;
}

export function flagFor({ name }: Slot, role: Role | null): string {
  return role ? `--map ${role}=${argument(name)}` : `--ignore ${argument(name)}`;
}

function unreadable(slots: readonly Slot[]): string {
  const [total, ...others] = slots.filter(canPrice);
  if (total && others.length === 0 && total.likely.some((role) => has(role, "ofOrder"))) {
    const advice = `Name it with --map unitPrice=COLUMN, or pass ${flagFor(total, "amount")} if it is the line's.`;
    return `Column ${shown(total.name)} looks like each order's total, and no column gives a line's price. ${advice}`;
  }
  return `Columns ${slots.map(({ name }) => shown(name)).join(", ")} say one thing twice. Leave one out with --ignore COLUMN.`;
}
