import type { ImportOptions } from "../options.js";
import { recognise, type Profile } from "../profiles.js";
import {
  canPrice,
  entriesOf,
  has,
  isMoney,
  isRole,
  listed,
  meaningsOf,
  PRODUCT_FACTS,
  topicOf,
} from "./fields.js";
import type { Fact, Field, Kind, Meanings, Role, Topic, Vocabulary } from "./fields.js";
import { isTranslated, meaningOf, nameKey, splitUnits, wordsOfName, type Units } from "./names.js";
import * as vocabulary from "./vocabulary.js";

export interface Columns {
  readonly names: readonly string[];
  /** For each column, what `--map` takes for it and for no other. */
  readonly references: readonly string[];
  /** For each column, what its name says about its values. */
  readonly units: readonly Units[];
  readonly profile: Profile | undefined;
  /** Of several columns for one fact, each row gives the first that it has filled. */
  readonly facts: ReadonlyMap<Fact, readonly number[]>;
  readonly money: readonly MoneyColumn[];
  /** The positions that `--map` named. */
  readonly chosen: ReadonlySet<number>;
  /** The positions that are left unread on purpose. */
  readonly dismissed: ReadonlySet<number>;
  /** The positions that were named by their place among columns of one name. */
  readonly numbered: ReadonlySet<number>;
}

export interface MoneyColumn extends Meanings {
  readonly position: number;
  /** A role, if `--map` or a profile has said what it is. */
  readonly kind: Role | Kind;
}

const NUMBERED = /^(.*)#(\d+)$/s;
const [USUAL, ABROAD] = [meanings(vocabulary.USUAL), meanings(vocabulary.USUAL_ABROAD)];
const VAGUE_PRODUCT = listed(vocabulary.VAGUE_PRODUCT).map(nameKey).map(meaningOf);

function meanings(names: Vocabulary): [Field | Kind, string[]][] {
  return entriesOf(names).map(([field, list]) => [field, list.map(nameKey).map(meaningOf)]);
}

/** Where `name` is in a header: as it is spelled, or else in any spelling. `Status#2` is the second of that name. */
export function positionOf(names: readonly string[], name: string): number {
  if (names.includes(name)) return names.indexOf(name);
  const [, plain, nth] = NUMBERED.exec(name) ?? [];
  const numbered = names.flatMap((other, at) => (other.toLowerCase() === plain?.toLowerCase() ? [at] : []))[
    Number(nth) - 1
  ];
  return numbered ?? names.map(nameKey).indexOf(nameKey(name) || " ");
}

function referencesOf(names: readonly string[]): string[] {
  const counts = new Map<string, number>();
  const repeated = new Set(names.toSorted().filter((name, at, sorted) => name === sorted[at + 1]));
  return names.map((name) => {
    const nth = (counts.get(name.toLowerCase()) ?? 0) + 1;
    counts.set(name.toLowerCase(), nth);
    return name && !repeated.has(name) ? name : `${name}#${nth}`;
  });
}

export function positionsRead({ facts, money }: Pick<Columns, "facts" | "money">): number[] {
  return [...[...facts.values()].flat(), ...money.map(({ position }) => position)];
}

/** `--map` has the first pick of the columns, then the profile, then the usual names, and then the hints. */
export function matchColumns(header: readonly string[], { map = [], ignore = [] }: ImportOptions): Columns {
  const names = header.map((name) => name.trim());
  const units = names.map((name) => splitUnits(name).units);
  const keys = preferPlain(names.map(nameKey), units);
  const profile = recognise(keys);
  const facts = new Map<Fact, number[]>();
  const money: MoneyColumn[] = [];
  const dismissed = new Set(ignore.map((name) => positionOf(names, name)));
  const numbered = new Set<number>();
  const taken = new Set(dismissed);
  const settled = new Set<Field | null>();
  const unwanted = new Set<Field | null>(map.flatMap(([field, name]) => (name ? [] : [field])));
  if (unwanted.has("status")) unwanted.add("payment");

  function take(field: Field | Kind, positions: number[]): void {
    for (const position of positions) taken.add(position);
    if (isMoney(field))
      money.push(...positions.map((position) => ({ position, kind: field, ...meaningsOf(field) })));
    else if (positions.length > 0) facts.set(field, positions);
  }

  function dismiss(positions: number[]): void {
    for (const position of positions) for (const set of [taken, dismissed]) set.add(position);
  }

  function offer(field: Field | Kind, positions: number[]): void {
    const fields = isMoney(field) ? meaningsOf(field).usual : [field];
    if (fields.some((one) => unwanted.has(one))) for (const position of positions) dismissed.add(position);
    else if (!fields.some((one) => settled.has(one)) && (isMoney(field) || !facts.has(field)))
      take(field, positions);
  }

  function locate(name: string): number {
    const position = positionOf(names, name);
    if (NUMBERED.test(name)) numbered.add(position);
    return position;
  }

  for (const [field, name] of map.toReversed()) {
    if (!name || locate(name) < 0 || (settled.has(field) && !(isRole(field) && has(field, "adds")))) continue;
    take(field, [locate(name)]);
    settled.add(field);
  }
  const chosen = new Set(positionsRead({ facts, money }));
  const columns = {
    names,
    references: referencesOf(names),
    units,
    profile,
    facts,
    money,
    chosen,
    dismissed,
    numbered,
  };

  const free = (all: readonly string[]): string[] => all.map((key, at) => (taken.has(at) ? "" : key));
  const found = (among: string[], wanted: string[]): number[] =>
    wanted.map((key) => among.indexOf(key)).filter((position) => position >= 0);

  // Columns of one topic may repeat each other, so a profile that names one has the last word on it.
  const topics = new Set<Topic>();
  const forProfile = free(keys);
  for (const [field, wanted] of entriesOf(profile?.columns ?? {})) {
    const positions = wanted
      .map((name) => (NUMBERED.test(name) ? locate(name) : forProfile.indexOf(nameKey(name))))
      .filter((position) => forProfile[position]);
    const takesAll = !isMoney(field) || (isRole(field) && has(field, "adds"));
    offer(field, takesAll ? positions : positions.slice(0, 1));
    if (isMoney(field) && positions.length > 0) topics.add(topicOf(meaningsOf(field)));
  }
  dismiss(found(keys, listed(profile?.unread ?? "").map(nameKey)));
  if (profile?.isExact) return columns;

  const where = (test: (position: number) => boolean): number[] =>
    keys.flatMap((key, at) => (key && !taken.has(at) && !dismissed.has(at) && test(at) ? [at] : []));
  const fees = profile ? [] : where((at) => vocabulary.MAYBE_SELLER_FEE.test(wordsOfName(names[at] ?? "")));
  const payouts = fees.length > 0 ? where((at) => vocabulary.PAYOUT.test(keys[at] ?? "")) : [];
  if (payouts.length > 0) dismiss([...fees, ...payouts]);

  const means = keys.map(meaningOf);
  const isAbroad = keys.filter(isTranslated).length > 1;
  for (const [field, wanted] of [...USUAL, ...(isAbroad ? ABROAD : [])]) {
    if (isMoney(field) ? topics.has(topicOf(meaningsOf(field))) : field === "rowType" && profile) continue;
    const positions = found(free(means), wanted).slice(0, 1);
    // "Estado" is a status or a province, so its values decide between it and a "Situação".
    offer(field, field === "status" ? where((at) => means[at] === means[positions[0] ?? -1]) : positions);
  }
  // A payment's gross amount is all that the buyer paid, so it may hold the shipping.
  const gross = money.some((column) => topicOf(column) === "shipping") ? "total" : "grossTotal";
  if (fees.length > 0 && !money.some(canPrice)) offer(gross, found(free(means), ["gross"]));
  // An aside may be all that hides a fact, as in `Quantity (kg)`. On money it may change the meaning.
  const withoutAsides = names.map((name) => meaningOf(nameKey(name.replace(/\(.*\)$/, ""))));
  for (const [field, wanted] of USUAL) {
    if (!isMoney(field) && field !== "rowType") offer(field, found(free(withoutAsides), wanted).slice(0, 1));
  }
  if (!PRODUCT_FACTS.some((fact) => facts.has(fact))) {
    const unmapped = means.map((meaning, at) => (chosen.has(at) || dismissed.has(at) ? "" : meaning));
    offer("productName", found(unmapped, VAGUE_PRODUCT).slice(0, 1));
  }

  // A known export's other columns are known to do no harm, but a fee among them may explain its total.
  const hasTotal = money.some((column) => topicOf(column) === "total");
  const hasOrderTotal = money.some(({ usual }) => usual.includes("orderTotal"));
  for (const position of where(() => true)) {
    const key = keys[position] ?? "";
    const isVagueTotal = !hasTotal && vocabulary.VAGUE_TOTAL.test(key);
    const [kind] = vocabulary.HINTS.find(([, part]) => part.test(key)) ?? [
      isVagueTotal ? "grandTotal" : null,
    ];
    const explainsTotal = kind === "sellerFee" || (profile && kind === "maybeFee");
    const isWanted = kind === "maybeOff" ? !topics.has("discount") : explainsTotal ? hasOrderTotal : !profile;
    if (kind && isWanted && !money.some((column) => column.kind === kind && topicOf(column) === "total"))
      offer(kind, [position]);
  }
  return columns;
}

/** Blanks the key of `price_usd` or `price_cents` where there is a plain `price` too. */
function preferPlain(keys: readonly string[], units: readonly Units[]): string[] {
  const isPlain = (at: number): boolean => !units[at]?.currency && !units[at]?.scale;
  const plain = new Set(keys.filter((_, at) => isPlain(at)));
  return keys.map((key, at) => (!isPlain(at) && plain.has(key) ? "" : key));
}
