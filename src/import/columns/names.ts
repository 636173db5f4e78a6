// What a column's name means, whatever its spelling and language, and what it says about the column's values.
import { codeOfSign, currenciesOf, isCurrencyCode } from "../values/currency.js";
import type { DateOrder } from "../values/date.js";
import { phraseOf } from "../values/status.js";
import { looksLikeZone } from "../values/zone.js";
import { entriesOf, FIELDS, isMoney, meaningsOf, type Field } from "./fields.js";
import { LINKS, SPELLINGS, TRANSLATIONS, USUAL } from "./vocabulary.js";

const LONGEST_KEY = 60;

const ENGLISH = new Map([
  ...(Object.values(USUAL).join().match(/\w+/g) ?? []).map((word) => [word, word] as const),
  ...wordsOf(SPELLINGS),
]);
const ANY_LANGUAGE = new Map([...ENGLISH, ...wordsOf(TRANSLATIONS), ...wordsOf({ "": LINKS })]);

function wordsOf(dictionary: Record<string, string>): (readonly [word: string, english: string])[] {
  return Object.entries(dictionary).flatMap(([english, words]) =>
    words.split(" ").map((word) => [word, english] as const),
  );
}

/** A name without its case, accents, spacing and punctuation, or the units that `splitUnits` finds. */
export function nameKey(name: string): string {
  return splitUnits(name)
    .bare.replace(/[\s(]*\d+(?:[.,]\d+)?\s*%\)?$/, " amount")
    .replace(/(?:\bin\s*)?%/, " percent ")
    .normalize("NFKD")
    .toLowerCase()
    .replace(/[^\p{L}\p{N}]/gu, "");
}

/** In lower case, without accents or units, and with a space between each two words. */
export function wordsOfName(name: string): string {
  return phraseOf(splitUnits(name).bare.replace("%", " percent ").replace("#", " number "));
}

/** The same for `Order No`, `Bestellnummer` and `N° de commande`: the English words, sorted. */
export function meaningOf(key: string): string {
  const words = split(key, ENGLISH) ?? split(key, ANY_LANGUAGE);
  return words?.join(" ").split(" ").filter(Boolean).sort().join(" ") ?? key;
}

/** A field goes by its own name, or by any usual column name that leaves no doubt. */
export function fieldNamed(name: string): Field | undefined {
  const own = FIELDS.find((field) => nameKey(field) === nameKey(name));
  const matches = (usual: string): boolean => meaningOf(nameKey(usual)) === meaningOf(nameKey(name));
  const [field] = own ? [own] : (entriesOf(USUAL).find(([, names]) => names.some(matches)) ?? []);
  if (field === undefined || !isMoney(field)) return field;
  const { usual } = meaningsOf(field);
  return usual.includes("amount") ? "amount" : usual.length === 1 ? (usual[0] ?? undefined) : undefined;
}

export function isTranslated(key: string): boolean {
  return !split(key, ENGLISH) && split(key, ANY_LANGUAGE) !== undefined;
}

/** Into as few words as can be, so that it does not matter whether the name had spaces. */
function split(key: string, dictionary: ReadonlyMap<string, string>): string[] | undefined {
  if (key.length > LONGEST_KEY) return undefined;
  const upTo: (string[] | undefined)[] = [[]];
  for (let start = 0; start < key.length; start++) {
    const before = upTo[start];
    for (let end = start + 1; before && end <= key.length; end++) {
      const word = dictionary.get(key.slice(start, end));
      if (word === undefined || (word === "" && (start === 0 || end === key.length))) continue;
      if (before.length + 1 < (upTo[end]?.length ?? Infinity)) upTo[end] = [...before, word];
    }
  }
  return upTo[key.length];
}

/** What a column's name says about how to read its values, as in `Price (EUR)`, `price_cents` or `Date (UTC)`. */
export interface Units {
  /** A code, or a sign that several currencies share. */
  readonly currency?: string;
  /** Amounts are to be multiplied by this power of ten, or are in their currency's smallest unit. */
  readonly scale?: number | "minor";
  readonly zone?: string;
  readonly dateOrder?: DateOrder;
}

const SCALES: readonly (readonly [RegExp, number | "minor"])[] = [
  [
    /^(?:(?:euro ?)?cents?|cent[ae]vos|c[eé]ntim[eo]s|centesimi|centen|pence|pennies|paise|[øö]re|ct|p|¢|minor(?: units?)?|sub ?units?)$/i,
    "minor",
  ],
  [/^micros$/i, -6],
  [/^(?:thousands?|'?000'?s?|k|tsd\.?)$/i, 3],
  [/^millions?$/i, 6],
];

const DATE_PATTERN = /^(?:(dd?|tt|jj)|(mm?)|yy(?:yy)?)[-./](?:dd?|mm?)[-./][dyja]+\b/i;
/** These are currency codes only where their capitals set them apart. */
export const ALSO_WORDS = /^(?:all|top|try|pen|cup|gel|mad|mop|bob|sos|cop|std)$/i;
const NAMES_A_TIME = /dat|time|zeit|fecha|heure|hora|ora\b|tijd|[ _](?:at|on)(?![a-z])|created|placed/i;
const LONGEST_NAME = 200;

const IN_BRACKETS = /\s*[([]((?:[^()[\]]|\([^()]*\))*)[)\]]/g;
/** A word that may be a unit, with any "in" before it. Words also part at a capital, as in `priceInCents`. */
const WORD = new RegExp(
  String.raw`(?:(?<!\p{L})(?:in|In|IN|en|of)[\s_]+|(?<=\p{Ll})In(?=\p{Lu}))?(${[
    "(?:[Pp]er|PER|[Pp]our)[ _]?(?:[Cc]ent|CENT)",
    "[Mm]inor[ _]?[Uu]nits?",
    String.raw`[A-Z][a-z]+/[\w/+-]+`,
    String.raw`(?:UTC|GMT) ?[+-][\d:]+`,
    String.raw`[A-Za-z]{0,3}\p{Sc}`,
    String.raw`(?<!\p{L})k[A-Z]{3}`,
    String.raw`\p{Lu}?\p{Ll}+|\p{Lu}+(?!\p{Ll})|(?<!\d)'?000(?!\d)'?s?`,
  ].join("|")})`,
  "gu",
);

/** Takes the units off a column's name. Short ones, such as `p` for pence or `ET`, count only in brackets. */
export function splitUnits(name: string): { bare: string; units: Units } {
  if (name.length > LONGEST_NAME) return { bare: name, units: {} };
  const [isTime, isInCapitals] = [NAMES_A_TIME.test(name), name === name.toUpperCase()];
  let units: Units = {};

  function without(unit: string, whole: string, isInBrackets: boolean): string {
    if (ALSO_WORDS.test(unit) && (unit !== unit.toUpperCase() || (isInCapitals && !isInBrackets)))
      return whole;
    const found = (isTime ? timeUnit(unit, isInBrackets) : undefined) ?? moneyUnit(unit, isInBrackets);
    units = { ...units, ...found };
    return found ? "" : whole;
  }

  const bare = name
    .normalize("NFKC")
    .replace(IN_BRACKETS, (whole, inside: string) =>
      without(inside.trim().replace(/^(?:in|en) /i, ""), whole, true),
    )
    .replace(WORD, (whole, word: string) => without(word.replace(/^(minor)_/i, "$1 "), whole, false));
  return { bare: /\p{L}/u.test(bare) ? bare : name, units };
}

function moneyUnit(text: string, isInBrackets: boolean): Units | undefined {
  const scale =
    isInBrackets || text.length > 2 || text === "¢"
      ? SCALES.find(([pattern]) => pattern.test(text))?.[1]
      : undefined;
  if (scale !== undefined) return { scale };
  if (isCurrencyCode(text.toUpperCase())) return { currency: text.toUpperCase() };
  const inThousands = /^[kT]([A-Z]{3}|€)$/.exec(text)?.[1];
  const currency = inThousands?.replace("€", "EUR") ?? "";
  if (isCurrencyCode(currency)) return { currency, scale: 3 };
  // Feet and kilometres are spelled like the signs of the forint and of Bosnia's mark.
  const mayBeSign =
    /\p{Sc}/u.test(text) || (isInBrackets && /^(?![a-zA-Z]$|ft$|km$)\p{L}{1,4}\.?$/u.test(text));
  return mayBeSign && currenciesOf(text).length > 0 ? { currency: codeOfSign(text) } : undefined;
}

function timeUnit(text: string, isInBrackets: boolean): Units | undefined {
  const pattern = DATE_PATTERN.exec(text);
  if (pattern) return { dateOrder: pattern[1] ? "dmy" : pattern[2] ? "mdy" : "ymd" };
  return looksLikeZone(text, isInBrackets) ? { zone: text } : undefined;
}
