// The ways in which a file's columns of money can be read, going by their names and by what their values look like.
import type { TransactionSql } from "postgres";
import { canPrice, has, ROLES, topicOf, type Meanings, type Role } from "../columns/fields.js";
import type { MoneyColumn } from "../columns/match.js";
import { nameKey } from "../columns/names.js";
import { HOLDS_TAX, LACKS_TAX } from "../columns/vocabulary.js";
import { BadInput, shown } from "../refusal.js";
import type { Spelling } from "../rows/money-cells.js";
import type { TableReader } from "../rows/table-reader.js";

/** A column of money as it is staged. Joined tables of one sort share a slot for columns of one name. */
export interface Slot extends MoneyColumn {
  /** In `staged_lines`. */
  readonly sql: string;
  readonly name: string;
  /** It is in a list of orders. */
  readonly isListed: boolean;
  readonly spellings: ReadonlySet<Spelling>[];
  /** Set by `survey`. */
  stats: Stats;
}

interface Stats {
  readonly filled: number;
  /** Of the values that are not 0, without their signs. */
  readonly least: number;
  readonly largest: number;
  readonly isNegative: boolean;
  /** Orders that have one value on unlike lines. */
  readonly repeated: number;
  /** Orders that have two values, and the first of them. */
  readonly varied: number;
  readonly firstVaried?: string | null;
  /** Every value is a well-known rate of VAT. */
  readonly isTaxRates?: boolean;
  /** Whether any order of the file has more than one line. */
  readonly hasLongOrders?: boolean;
}

/** A role for each slot that has anything in it. Null leaves it unread. */
export type Reading = ReadonlyMap<Slot, Role | null>;

export function rolesOf(reading: Reading): Role[] {
  return [...reading.values()].filter((role) => role !== null);
}

export function slotAs(reading: Reading, role: Role): Slot | undefined {
  return [...reading.keys()].find((slot) => reading.get(slot) === role);
}

const MOST_READINGS = 400;
const UNSURVEYED: Stats = { filled: 0, least: 0, largest: 0, isNegative: false, repeated: 0, varied: 0 };
const TAX_PERCENTAGES = "{2.1,2.5,4,5,5.5,6,7,7.7,8,8.1,9,10,12,13,15,16,18,19,20,21,22,23,24,25,27,28}";
/** So many orders that repeat one value on unlike lines are no coincidence. */
const CONVINCING_REPEATS = 3;

/** For each reader, a slot for each of its columns of money. */
export function slotsOf(readers: readonly TableReader[]): Slot[][] {
  const slots = new Map<string, Slot>();
  return readers.map(({ columns: { references, money }, hasLines, spellings }) =>
    money.map((column, at) => {
      const name = references[column.position] ?? "";
      const key = `${hasLines} ${column.kind} ${nameKey(name)}`;
      const sql = `money_${slots.size}`;
      const isListed = !hasLines;
      const slot = slots.get(key) ?? { ...column, sql, name, isListed, spellings: [], stats: UNSURVEYED };
      slot.spellings.push(...spellings.slice(at, at + 1));
      slots.set(key, slot);
      return slot;
    }),
  );
}

export async function survey(tx: TransactionSql, slots: readonly Slot[]): Promise<void> {
  const ofOrders = slots.map(
    ({ sql }) => `
      count(${sql}) as filled_${sql}, count(nullif(${sql}, 0)) as nonzero_${sql}, max(${sql}) as top_${sql},
      min(abs(nullif(${sql}, 0))) as low_${sql}, max(abs(nullif(${sql}, 0))) as high_${sql}`,
  );
  const ofFile = slots.map(({ sql }) => {
    const [low, high] = [`low_${sql}`, `high_${sql}`];
    const isRate = (value: string): string =>
      `array[${value}, 100 * ${value}] && '${TAX_PERCENTAGES}'::numeric[]`;
    return `json_build_object(
      'filled', sum(filled_${sql}), 'least', min(${low}), 'largest', max(${high}), 'isNegative', max(top_${sql}) <= 0,
      'repeated', count(*) filter (where nonzero_${sql} > 1 and ${low} = ${high} and unlike),
      'varied', count(*) filter (where ${low} <> ${high}), 'firstVaried', min(number) filter (where ${low} <> ${high}),
      'isTaxRates', bool_and(${low} is null or (${isRate(low)} and ${isRate(high)})), 'hasLongOrders', bool_or(lines > 1))`;
  });
  const [{ stats }] = await tx.unsafe<[{ stats: Stats[] }]>(`
    select json_build_array(${ofFile.join(", ")}) as stats
    from (select number, count(quantity) as lines, min(sku) <> max(sku) or min(quantity) <> max(quantity) as unlike,
                 ${ofOrders.join(", ")}
          from staged_lines group by number) grouped`);
  for (const [at, slot] of slots.entries()) slot.stats = stats[at] ?? UNSURVEYED;
}

/** The roles that a slot's values allow, of those that its name does. */
export function narrowed(slot: Slot): Meanings {
  const { stats, kind } = slot;
  let { usual, rare } = slot;
  const isSpelled = (spelling: Spelling): boolean => slot.spellings.some((set) => set.has(spelling));
  if (isSpelled("percent")) {
    if (topicOf(slot) === "fee") return { usual: [null], rare: [] };
    const role = topicOf(slot) === "tax" ? "taxPercent" : "discountPercent";
    return usual[0] ? { usual: [role], rare: rare.filter((one) => !one) } : { usual: [null], rare: [role] };
  }
  if (usual.length + rare.length === 1) return slot;

  type Test = (role: Role | null) => boolean;
  function drop(test: Test): void {
    [usual, rare] = [usual.filter((role) => !test(role)), rare.filter((role) => !test(role))];
  }
  function demote(test: Test): void {
    if (!usual.every(test))
      [usual, rare] = [usual.filter((role) => !test(role)), [...usual.filter(test), ...rare]];
  }
  const isShare: Test = (role) => has(role, "outOf");
  const ofOrder: Test = (role) => has(role, "ofOrder");
  const ofLine: Test = (role) => role !== null && !ofOrder(role) && !isShare(role);

  drop((role) => role !== null && stats.largest > (ROLES[role].outOf ?? Infinity));
  if (isSpelled("currency")) drop(isShare);
  if (isSpelled("merged") && usual.some(ofOrder)) drop(ofLine);
  if (topicOf(slot) === "tax" && !stats.isTaxRates) demote(isShare);
  // A column of ones may be a flag.
  const fraction = usual.find((role) => role === (kind === "taxShare" ? "taxRate" : "discountRate"));
  if (fraction && stats.least < 1) demote((role) => role !== fraction);

  if (stats.varied > 0 && stats.repeated <= 10 * stats.varied) drop(ofOrder);
  else if (stats.repeated >= CONVINCING_REPEATS && usual.some(ofOrder)) demote(ofLine);
  else if (!stats.hasLongOrders && usual.some(ofLine)) demote(ofOrder);
  return usual.length > 0 ? { usual, rare } : { usual: rare.slice(0, 1), rare: rare.slice(1) };
}

/** Whether the prices hold the tax, if the columns' names say so in just one way. */
export function taxByName(slots: readonly Slot[]): boolean | undefined {
  const keys = slots
    .filter((slot) => canPrice(slot) || topicOf(slot) === "tax")
    .map(({ name }) => nameKey(name));
  const [holds, lacks] = [HOLDS_TAX, LACKS_TAX].map((part) => keys.some((key) => part.test(key)));
  return holds === lacks ? undefined : holds;
}

/** The readings that the slots allow, in groups from the most usual to the rarest. */
export function readingsOf(slots: readonly Slot[], isTaxGiven: boolean): Reading[][] {
  // A rate of tax is read where it is known how to apply it, and otherwise only if a total bears it out.
  const appliesRate = isTaxGiven && slots.filter((slot) => topicOf(slot) === "tax").length === 1;
  const meanings = slots.map((slot) => {
    const named = appliesRate && slot.kind === "taxShare" ? { ...slot, usual: slot.rare, rare: [] } : slot;
    return [slot, narrowed(named)] as const;
  });
  const levels: Reading[][] = [];
  for (let rarities = 0, room = MOST_READINGS; rarities <= slots.length && room > 0; rarities++) {
    const level: Reading[] = [];
    for (const reading of readings(meanings, rarities)) if (level.push(reading) === room) break;
    if (level.length > 0) levels.push(level);
    room -= level.length;
  }
  // With no total, nothing could bear a rarer reading out.
  if (levels.length > 0) return slots.some((slot) => topicOf(slot) === "total") ? levels : levels.slice(0, 1);
  const names = slots.map(({ name }) => shown(name)).join(", ");
  throw new BadInput(`Some of ${names} say one thing twice. Leave one out with --ignore COLUMN.`);
}

/** Every reading that prices the lines and gives exactly `rarities` slots a rare role. */
function* readings(
  [head, ...rest]: readonly (readonly [Slot, Meanings])[],
  rarities: number,
  before: Reading = new Map(),
): Generator<Reading> {
  if (!head && rarities === 0 && [...before.values()].some((role) => has(role, "prices"))) yield before;
  if (!head || rarities > rest.length + 1) return;
  const [slot, { usual, rare }] = head;
  for (const role of rarities > 0 ? [...usual, ...rare] : usual) {
    if ([...before].some(([other, its]) => role && its && clash(slot, role, other, its))) continue;
    yield* readings(rest, rarities - (usual.includes(role) ? 0 : 1), new Map([...before, [slot, role]]));
  }
}

/** Two columns of shipping, of tax or of a line's discount may well say one thing twice. */
function clash(slot: Slot, role: Role, other: Slot, its: Role): boolean {
  const { topic } = ROLES[role];
  if (!/discount|shipping|tax/.test(topic)) return role === its && !has(role, "adds");
  if (topic !== ROLES[its].topic) return false;
  if (topic === "discount" && (role === "orderDiscount") !== (its === "orderDiscount")) return false;
  // Parts add up if a profile or `--map` gives them, or the totals bear out a further one.
  const areParts = slot.rare.length + other.rare.length === 0 || !slot.usual[0] || !other.usual[0];
  return !(areParts && [role, its].every((one) => has(one, "adds") || one === "shippingDiscount"));
}
