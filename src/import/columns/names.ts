import { splitUnits } from "./units.js";
import { USUAL } from "./usual-names.js";
import { LINKS, SPELLINGS, TRANSLATIONS } from "./words.js";

const LONGEST = 60;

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
  return splitUnits(name)
    .bare.replace(/(?<=[a-z])(?=[A-Z])/g, " ")
    .replace("%", " percent ")
    .replace("#", " number ")
    .normalize("NFKD")
    .toLowerCase()
    .replace(/\p{M}/gu, "")
    .replace(/[^\p{L}\p{N}]+/gu, " ")
    .trim();
}

/** The same for `Order No`, `Bestellnummer` and `N° de commande`: the English words, sorted. */
export function meaningOf(key: string): string {
  const words = split(key, ENGLISH) ?? split(key, ANY_LANGUAGE);
  return words?.join(" ").split(" ").filter(Boolean).sort().join(" ") ?? key;
}

export function isTranslated(key: string): boolean {
  return !split(key, ENGLISH) && split(key, ANY_LANGUAGE) !== undefined;
}

/** Into as few words as can be, so that it does not matter whether the name had spaces. */
function split(key: string, dictionary: ReadonlyMap<string, string>): string[] | undefined {
  if (key.length > LONGEST) return undefined;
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
