import {
  candidatesOf,
  canPrice,
  has,
  isMoney,
  isRole,
  topicOf,
  type Candidates,
  type Kind,
} from "../money/roles.js";
import type { ImportOptions } from "../options.js";
import type { Profile } from "../profiles/profile.js";
import { recognise } from "../profiles/recognise.js";
import { entriesOf, listed, PRODUCT_FACTS, type Fact, type Field, type Vocabulary } from "./fields.js";
import { isTranslated, meaningOf, nameKey, wordsOfName } from "./names.js";
import { splitUnits, type Units } from "./units.js";
import { HINTS, PAYOUT, SELLER_FEE, USUAL, USUAL_ABROAD, VAGUE_PRODUCT } from "./usual-names.js";

export interface Columns {
  readonly names: readonly string[];
  /** For each column, what its name says about its values. */
  readonly units: readonly Units[];
  readonly profile: Profile | undefined;
  /** Of several columns for one fact, each row gives the first that it has filled. */
  readonly facts: ReadonlyMap<Fact, readonly number[]>;
  readonly money: readonly MoneyColumn[];
  /** The positions that `--map` named. */
  readonly chosen: ReadonlySet<number>;
  /** The positions that a flag or the profile leaves unread on purpose. */
  readonly dismissed: ReadonlySet<number>;
}

export interface MoneyColumn extends Candidates {
  readonly position: number;
}

const [USUAL_MEANINGS, MEANINGS_ABROAD] = [meanings(USUAL), meanings(USUAL_ABROAD)];
const VAGUE_MEANINGS = listed(VAGUE_PRODUCT).map(nameKey).map(meaningOf);

function meanings(vocabulary: Vocabulary): [Field | Kind, string[]][] {
  return entriesOf(vocabulary).map(([field, names]) => [field, names.map(nameKey).map(meaningOf)]);
}

/** Where `name` is in a header: as it is spelled, or else in any spelling. */
export function positionOf(names: readonly string[], name: string): number {
  return names.includes(name) ? names.indexOf(name) : names.map(nameKey).indexOf(nameKey(name) || " ");
}

/** `--map` has the first pick of the columns, then the profile, then the usual names. */
export function matchColumns(header: readonly string[], { map = [], ignore = [] }: ImportOptions): Columns {
  const names = header.map((name) => name.trim());
  const units = names.map((name) => splitUnits(name).units);
  const keys = preferPlain(names.map(nameKey), units);
  const profile = recognise(keys);
  const facts = new Map<Fact, number[]>();
  const money: MoneyColumn[] = [];
  const ignored = new Set(ignore.map((name) => positionOf(names, name)));
  const taken = new Set(ignored);
  const dismissed = new Set(ignored);
  const settled = new Set<Field | null>();
  const unwanted = new Set<Field | null>([...map].flatMap(([field, name]) => (name ? [] : [field])));

  function take(field: Field | Kind, positions: number[]): void {
    for (const position of positions) taken.add(position);
    if (!isMoney(field)) return void (positions.length > 0 && facts.set(field, positions));
    money.push(...positions.map((position) => ({ position, ...candidatesOf(field) })));
  }

  function offer(field: Field | Kind, positions: number[]): void {
    const fields = isMoney(field) ? candidatesOf(field).likely : [field];
    if (fields.some((one) => unwanted.has(one))) for (const position of positions) dismissed.add(position);
    if (!fields.some((one) => settled.has(one)) && (isMoney(field) || !facts.has(field)))
      take(field, positions);
  }

  for (const [field, name] of [...map].reverse()) {
    const position = name ? positionOf(names, name) : undefined;
    if (position === -1 || (settled.has(field) && !(isRole(field) && has(field, "adds")))) continue;
    take(field, position === undefined ? [] : [position]);
    settled.add(field);
  }
  const chosen = new Set([...[...facts.values()].flat(), ...money.map(({ position }) => position)]);

  const free = (all: readonly string[]): string[] => all.map((key, at) => (taken.has(at) ? "" : key));
  const found = (among: string[], wanted: string[]): number[] =>
    wanted.map((key) => among.indexOf(key)).filter((position) => position >= 0);

  const forProfile = free(keys);
  const topics = new Set<string>();
  for (const [field, wanted] of entriesOf(profile?.columns ?? {})) {
    const positions = found(forProfile, wanted.map(nameKey));
    const takesAll = !isMoney(field) || (isRole(field) && has(field, "adds"));
    offer(field, takesAll ? positions : positions.slice(0, 1));
    for (const position of positions) if (isMoney(field) && !taken.has(position)) dismissed.add(position);
    if (isMoney(field) && positions.length > 0) topics.add(topicOf(candidatesOf(field)));
  }
  for (const position of found(keys, listed(profile?.unread ?? "").map(nameKey))) {
    taken.add(position);
    dismissed.add(position);
  }
  if (profile?.isExact) return { names, units, profile, facts, money, chosen, dismissed };

  const hasFees = !profile && names.some((name, at) => !taken.has(at) && SELLER_FEE.test(wordsOfName(name)));
  if (hasFees) keys.forEach((key, at) => PAYOUT.test(key) && taken.add(at));

  const means = keys.map(meaningOf);
  const isAbroad = keys.filter(isTranslated).length > 1;
  for (const [field, wanted] of [...USUAL_MEANINGS, ...(isAbroad ? MEANINGS_ABROAD : [])]) {
    if (isMoney(field) ? topics.has(topicOf(candidatesOf(field))) : field === "rowType" && profile) continue;
    // Beside fees, a vague total counts only if it agrees with the prices. USUAL lists those before it.
    const mayBePayout = hasFees && (field === "total" || field === "lineTotal") && money.some(canPrice);
    offer(mayBePayout ? "perhapsPayout" : field, found(free(means), wanted).slice(0, 1));
  }
  if (hasFees && !money.some(canPrice)) offer("grossTotal", found(free(means), ["gross"]));
  // An aside may be all that hides a fact, as in `Quantity (kg)`. On money it may change the meaning.
  const withoutAsides = names.map((name) => meaningOf(nameKey(name.replace(/\(.*\)$/, ""))));
  for (const [field, wanted] of USUAL_MEANINGS) {
    if (!isMoney(field) && field !== "rowType") offer(field, found(free(withoutAsides), wanted).slice(0, 1));
  }
  if (!PRODUCT_FACTS.some((fact) => facts.has(fact))) {
    const unmapped = means.map((meaning, at) => (chosen.has(at) || ignored.has(at) ? "" : meaning));
    offer("productName", found(unmapped, VAGUE_MEANINGS).slice(0, 1));
  }

  for (const [position, key] of free(keys).entries()) {
    const [kind] = HINTS.find(([, part]) => part.test(key)) ?? [];
    const isNeeded = {
      perhapsOff: !topics.has("discount"),
      perhapsCharge: !profile,
      perhapsTax: !profile,
      perhapsTotal: !profile && !money.some(({ likely }) => likely.some((role) => has(role, "checked"))),
    };
    if (kind && isNeeded[kind]) offer(kind, [position]);
  }
  return { names, units, profile, facts, money, chosen, dismissed };
}

/** Blanks the key of `price_usd` or `price_cents` where there is a plain `price` too. */
function preferPlain(keys: readonly string[], units: readonly Units[]): string[] {
  const isPlain = (at: number): boolean => !units[at]?.currency && !units[at]?.scale;
  const plain = new Set(keys.filter((_, at) => isPlain(at)));
  return keys.map((key, at) => (!isPlain(at) && plain.has(key) ? "" : key));
}

export function positionsRead({ facts, money }: Columns): number[] {
  return [...[...facts.values()].flat(), ...money.map(({ position }) => position)];
}
