import { candidatesOf, has, isMoney, isRole, topicOf, type Candidates, type Kind } from "../money/roles.js";
import type { ImportOptions } from "../options.js";
import type { Profile } from "../profiles/profile.js";
import { recognise } from "../profiles/recognise.js";
import { entriesOf, listed, PRODUCT_FACTS, type Fact, type Field, type Vocabulary } from "./fields.js";
import { isTranslated, meaningOf, nameKey } from "./names.js";
import { HINTS, USUAL, USUAL_ABROAD, VAGUE_PRODUCT } from "./usual-names.js";

export interface Columns {
  readonly names: readonly string[];
  readonly profile: Profile | undefined;
  /** Of several columns for one fact, each row gives the first that it has filled. */
  readonly facts: ReadonlyMap<Fact, readonly number[]>;
  readonly money: readonly MoneyColumn[];
  /** The positions that `--map` named. */
  readonly chosen: ReadonlySet<number>;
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
  const keys = names.map(nameKey);
  const profile = recognise(keys);
  const facts = new Map<Fact, number[]>();
  const money: MoneyColumn[] = [];
  const ignored = new Set(ignore.map((name) => positionOf(names, name)));
  const taken = new Set(ignored);
  const settled = new Set<Field | null>();

  function take(field: Field | Kind, positions: number[]): void {
    for (const position of positions) taken.add(position);
    if (!isMoney(field)) return void (positions.length > 0 && facts.set(field, positions));
    money.push(...positions.map((position) => ({ position, ...candidatesOf(field) })));
  }

  function offer(field: Field | Kind, positions: number[]): void {
    const isSettled = isMoney(field)
      ? candidatesOf(field).likely.some((role) => settled.has(role))
      : settled.has(field) || facts.has(field);
    if (!isSettled) take(field, positions);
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
    if (isMoney(field) && positions.length > 0) topics.add(topicOf(candidatesOf(field)));
  }
  for (const position of found(keys, listed(profile?.unread ?? "").map(nameKey))) taken.add(position);
  if (profile?.isExact) return { names, profile, facts, money, chosen };

  const means = keys.map(meaningOf);
  const isAbroad = keys.filter(isTranslated).length > 1;
  for (const [field, wanted] of [...USUAL_MEANINGS, ...(isAbroad ? MEANINGS_ABROAD : [])]) {
    if (isMoney(field) && topics.has(topicOf(candidatesOf(field)))) continue;
    offer(field, found(free(means), wanted).slice(0, 1));
  }
  // An aside may be all that hides a fact, as in `Quantity (kg)`. On money it may be a unit, such as cents.
  const withoutAsides = names.map((name) => meaningOf(nameKey(name.replace(/\(.*\)$/, ""))));
  for (const [field, wanted] of USUAL_MEANINGS) {
    if (!isMoney(field)) offer(field, found(free(withoutAsides), wanted).slice(0, 1));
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
      perhapsTotal: !profile && !money.some(({ likely }) => likely.some((role) => has(role, "checked"))),
    };
    if (kind && isNeeded[kind]) offer(kind, [position]);
  }
  return { names, profile, facts, money, chosen };
}

export function positionsRead({ facts, money }: Columns): number[] {
  return [...[...facts.values()].flat(), ...money.map(({ position }) => position)];
}
