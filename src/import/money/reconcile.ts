// Holds the readings of a file's money against its own totals. What that leaves open or contradicted is a question.
import type { TransactionSql } from "postgres";
import { canPrice, has, isRole, ROLES, topicOf, type Role, type Topic } from "../columns/fields.js";
import { answers, BadInput, counted, shown, type Answer, type Question } from "../refusal.js";
import type { Job } from "../store/job.js";
import { CENT, GRAND_TOTAL, ordersQuery, pricedLines, type Terms } from "./arithmetic.js";
import { narrowed, readingsOf, rolesOf, survey, taxByName, type Reading, type Slot } from "./readings.js";

/** As SQL over a row of `file_money` and an order's `currency`. Null for what the file has no column for. */
export type Money = Record<"discount" | "shipping" | "tax" | "taxIncluded", string> & { reading: Reading };

interface Trial {
  readonly reading: Reading;
  /** Counts of orders. A difference is no contradiction, but counts against a reading. */
  readonly contradictions: number;
  readonly differences: number;
  readonly orders: number;
  readonly lines: number;
  readonly grandTotal: string;
}

const SAMPLED_ORDERS = 300;

/** Decides what each column means. Makes `priced_lines`, and `file_money`, with a row for each order that needs one. */
export async function reconcile(job: Job, slots: readonly Slot[]): Promise<Money> {
  const { tx, options, profile } = job;
  // Most large files have a price and nothing else, and need no further pass.
  const isPlain = slots.length === 1 && slots[0]?.usual[0] === "unitPrice";
  if (!isPlain) await survey(tx, slots);
  const used = slots.filter((slot) => (canPrice(slot) ? slot.stats.filled : slot.stats.largest) > 0);
  // Names settle the tax at once, unless a total may: one "with tax" can stand beside prices without.
  const isNamed = !used.some(({ usual }) => usual.includes("orderTotal"));
  const named =
    isNamed && (used.filter(canPrice).length === 1 || !taxByName(used)) ? taxByName(used) : undefined;
  const given = { taxIncluded: options.tax ? options.tax === "included" : named, profile };
  const plainest = new Map(slots.map((slot) => [slot, slot.usual[0] ?? null]));
  const levels = used.length > 0 ? readingsOf(used, given.taxIncluded !== undefined) : [[plainest]];
  const source = isPlain ? "(table staged_lines limit 0) none" : "staged_lines";
  const [reading = plainest, ...alike] = await choose(job, levels, given, source);
  const questions = used.flatMap((slot) => doubtAbout(job, slot, reading, alike) ?? []);
  if (questions.length > 0) throw new BadInput(...questions);
  await tx.unsafe(`create temporary view priced_lines as ${pricedLines({ ...given, reading })}`);

  // A column of zeros is left out of the reading, yet it says that there is none of its kind.
  const idle = slots.flatMap((slot) => (reading.has(slot) ? [] : slot.usual));
  const gives = (pattern: RegExp): boolean =>
    [...rolesOf(reading), ...idle].some((role) => pattern.test(role ?? ""));
  const isDiscounted = (await tx`select from file_money where discount <> 0 limit 1`).count > 0;
  const isTaxed = gives(/^tax|Tax$(?<!WithTax)/);
  return {
    reading,
    discount: isDiscounted || gives(/orderDiscount/) ? "file_money.discount" : "null",
    shipping: gives(/shipping|lineFee|orderFee/i) ? "file_money.shipping" : "null",
    tax: isTaxed ? "file_money.tax" : "null",
    taxIncluded: isTaxed ? await taxIncluded(job, reading) : "null",
  };
}

/** The most usual readings that fit the file best. It refuses a contradiction, and readings that differ in their money. */
async function choose(
  job: Job,
  levels: Reading[][],
  given: Omit<Terms, "reading">,
  source: string,
): Promise<Reading[]> {
  const { tx } = job;

  async function fittest(among: readonly Reading[][], rows: string): Promise<Trial[]> {
    let best: Trial[] = [];
    for (const level of among) {
      const earlier = best[0];
      for (const reading of level) {
        const next = await trial(tx, reading, `(${ordersQuery({ ...given, reading }, rows)}) orders`);
        const { contradictions = Infinity, differences = 0 } = best[0] ?? {};
        const gain = contradictions - next.contradictions || differences - next.differences;
        if (gain > 0) best = [next];
        else if (gain === 0 && best[0] !== earlier) best.push(next);
      }
      if (best[0]?.contradictions === 0 && best[0].differences === 0) break;
    }
    return best;
  }

  const [only = new Map<Slot, Role>(), another] = levels.flat();
  if (another) await takeSample(tx, [...only.keys()]);
  for (;;) {
    let best = another ? await fittest(levels, "sampled_lines") : [];
    const fitsSample = best[0]?.contradictions === 0;
    if (fitsSample && best.length > 1) best = await fittest([best.map(({ reading }) => reading)], source);
    const reading = best[0]?.reading ?? only;
    await tx.unsafe(`
      drop table if exists pg_temp.file_money;
      create temporary table file_money as ${ordersQuery({ ...given, reading }, source)};
      analyze file_money (number)`);
    const question = await compareTotals(job, await trial(tx, reading, "file_money"));
    if (!question) return best.length > 1 ? agreed(best) : [reading];
    if (!fitsSample) throw new BadInput(question);
    // The order that refutes the sample's choice joins the sample.
    await tx`insert into sampled_lines select * from staged_lines where number = ${question.example}`;
  }
}

/** A sample spares most readings a pass over the file. It has the orders with several lines, and with the most columns filled. */
async function takeSample(tx: TransactionSql, slots: readonly Slot[]): Promise<void> {
  const filled = slots.map(({ sql }) => `coalesce(bool_or(${sql} <> 0), false)::int`).join(" + ");
  await tx.unsafe(`
    create temporary table sampled_lines as
    with sampled as (
      select number, sum(count(*)) over most_informative - count(*) as lines_before from staged_lines group by number
      window most_informative as (order by count(*) > 100, ${filled} desc, count(quantity) > 1 desc, hashtext(number), number)
      order by lines_before limit ${SAMPLED_ORDERS})
    select * from staged_lines where number in (select number from sampled where lines_before < ${10 * SAMPLED_ORDERS})`);
}

async function trial(tx: TransactionSql, reading: Reading, orders: string): Promise<Trial> {
  const [result] = await tx.unsafe<[Omit<Trial, "reading">]>(`
    select count(*) filter (where finding[1] = 1)::int as contradictions, count(*) filter (where finding[1] = 0)::int as differences,
           count(*)::int as orders, sum(lines)::float8 as lines, trim_scale(round(sum(${GRAND_TOTAL}), 2))::text as "grandTotal"
    from ${orders}`);
  return { ...result, reading };
}

/** Notes how the file's totals compare with `file_money`, unless they contradict it. */
async function compareTotals({ tx, remarks: { notes } }: Job, trial: Trial): Promise<Question | undefined> {
  const { reading, contradictions, differences, orders } = trial;
  const [found] = await tx<{ number: string; at: number; theirs: string; ours: string }[]>`
    select number, finding[2]::int as at, trim_scale(finding[3]) as theirs, trim_scale(round(finding[4], 2)) as ours
    from file_money where finding is not null order by finding[1] desc, file_line limit 1`;
  const comparesLines = !found && rolesOf(reading).filter((role) => has(role, "prices")).length > 1;
  for (const [slot, role] of contradictions === 0 ? reading : []) {
    const isCompared = topicOf(slot) === "total" && (comparesLines || !has(role, "prices"));
    if (isCompared) notes.add(`${shown(slot.name)} agrees with ours in ${counted(orders, "order")}.`);
  }
  const [slot, role] = [...reading][found?.at ?? -1] ?? [];
  if (!found || !slot || !role) return undefined;

  const [order, isTotal] = [`order ${shown(found.number)}`, ROLES[role].topic === "total"];
  const where = `${contradictions || differences} of ${counted(orders, "order")}: ${order} has ${found.theirs}`;
  const cause = isTotal
    ? `Column ${shown(slot.name)} differs from ours in ${where}${has(role, "prices") ? " on a line" : ""}, and we make it ${found.ours}.`
    : `Column ${shown(slot.name)} takes ${found.theirs} off goods that cost ${found.ours} in ${order}.`;
  if (contradictions === 0) return void notes.add(`${cause} The file's was kept.`);
  const kept = isRole(slot.kind) ? undefined : isTotal ? slot.usual.find((one) => has(one, "prices")) : role;
  const hint = isTotal ? " If another column holds the difference, name it with --map." : "";
  const answers = [...(kept ? [answer(slot, kept)] : []), answer(slot, null)];
  return { cause: cause + hint, example: found.number, answers };
}

function agreed(trials: readonly Trial[]): Reading[] {
  // Readings that a total has confirmed can differ only in how they round.
  const differ = (a: Trial, b: Trial): boolean =>
    Math.abs(Number(a.grandTotal) - Number(b.grandTotal)) > CENT * (hasGrandTotal(a.reading) ? a.lines : 1);
  const distinct = trials.filter((one, at) => trials.slice(0, at).every((other) => differ(one, other)));
  if (distinct.length === 1) return trials.map(({ reading }) => reading);
  const questions = [...(trials[0]?.reading.keys() ?? [])].flatMap((slot) => {
    const roleIn = ({ reading }: Trial): Role | null => reading.get(slot) ?? null;
    const ways = distinct.filter((one) => one === distinct.find((other) => roleIn(other) === roleIn(one)));
    const answers = ways.map((way) => answer(slot, roleIn(way), `, so the file comes to ${way.grandTotal}`));
    const cause = `has ${slot.stats.largest}, which can be read in several ways, and nothing in the file says which.`;
    return answers.length > 1 ? ask(slot, cause, ...answers) : [];
  });
  throw new BadInput(...questions);
}

function ask({ name, stats }: Slot, cause: string, ...answers: Answer[]): Question {
  return { cause: `Column ${shown(name)} ${cause}`, example: `${stats.largest}`, answers };
}

function answer({ name }: Slot, role: Role | null, more = ""): Answer {
  if (role) return { option: "map", value: `${role}=${name}`, meaning: ROLES[role].meaning + more };
  return { option: "ignore", value: name, meaning: `leave it out${more}` };
}

/** Whether the file says what the buyer paid in all, and the reading is held against that. */
function hasGrandTotal(reading: Reading): boolean {
  const roles = rolesOf(reading);
  const isCompared = roles.filter((role) => has(role, "prices")).length > 1;
  const isTotal = (role: Role): boolean => /^(?:orderTotal|lineGrandTotal|amountWithTax)$/.test(role);
  return roles.some(isTotal) || (isCompared && [...reading.keys()].some(({ kind }) => kind === "total"));
}

/** What no total settles about a column. `alike` are the other readings that come to the same money. */
function doubtAbout({ profile }: Job, slot: Slot, reading: Reading, alike: Reading[]): Question | undefined {
  const { name, kind, stats } = slot;
  const [role, topic, roles] = [reading.get(slot), topicOf(slot), rolesOf(reading)];
  const isRead = (wanted: Topic): boolean => roles.some((one) => ROLES[one].topic === wanted);
  const ofLine = role?.replace("order", "line") ?? "";
  if (stats.firstVaried && ofLine !== role && isRole(ofLine) && !profile?.lineNeeds) {
    const cause = `has two values in order ${shown(stats.firstVaried)}.`;
    return ask(slot, cause, answer(slot, ofLine), answer(slot, null));
  }
  if (hasGrandTotal(reading)) return undefined;

  if (role === "amount" && slot.usual.includes("orderTotal") && !isRead("price")) {
    if (stats.repeated >= Math.max(kind === "total" ? 1 : 3, 10 * stats.varied))
      return ask(
        slot,
        "looks like each order's total, and no column gives a line's price.",
        answer(slot, role),
      );
    const shipping = [...reading.keys()].find((other) => topicOf(other) === "shipping");
    const cause = "may hold the shipping, and no price shows whether it does.";
    if (shipping && kind === "total") return ask(slot, cause, answer(slot, role), answer(shipping, null));
  }
  const isHarmless =
    [reading, ...alike].some((other) => other.get(slot)) ||
    (profile && kind !== "maybeOff" && !slot.usual[0]) ||
    (kind === "taxShare" && isRead("tax")) ||
    // A line's total holds its discount.
    (topic === "discount" && roles.includes("amount") && (isRead("discount") || !isRead("price"))) ||
    // A fee that comes off is the seller's, and a column of ones under Gift wrap says yes.
    (topic === "fee" && (stats.isNegative || (stats.largest === 1 && !/fee|charge|amount|cost/i.test(name))));
  if (isHarmless) return undefined;
  const { usual, rare } = narrowed(slot);
  const offered = [...[...usual, ...rare].filter((one) => one && one !== "sellerFee"), null];
  const cause = `has ${stats.largest}, which may be part of what the buyer paid, and no total shows whether it is.`;
  return ask(slot, cause, ...offered.map((one) => answer(slot, one)));
}

/** An order's own total decides. Failing that the other orders' do, if they agree, and then what is known of the file. */
async function taxIncluded({ tx, profile }: Job, reading: Reading): Promise<string> {
  const [{ shared, open }] = await tx<[{ shared: boolean | null; open: string | null }]>`
    select case when bool_and(tax_included) = bool_or(tax_included) then bool_or(tax_included) end as shared,
           min(number) filter (where tax <> 0 and tax_included is null and said.number is null) as open
    from file_money left join (select distinct number from staged_orders where tax_included is not null) said using (number)`;
  const addsTax = profile?.addsTax;
  const known =
    addsTax && (addsTax === true ? "false" : `coalesce(currency not in ('${addsTax.join("', '")}'), false)`);
  const otherwise = shared ?? known ?? taxByName([...reading.keys()]);
  if (otherwise !== undefined || open === null || profile?.isExact)
    return `file_money.tax <> 0 and coalesce(file_money.tax_included, ${otherwise ?? false})`;
  const cause = `Order ${shown(open)} has tax, and no total shows whether its prices hold it.`;
  throw new BadInput({ cause, example: open, answers: answers("tax", "included", "added") });
}
