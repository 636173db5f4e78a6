import { codeOfSign, currenciesOf, isCurrencyCode } from "../values/currency.js";
import type { DateOrder } from "../values/date.js";
import { looksLikeZone } from "../values/zone.js";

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
    /^(?:(?:euro ?)?cents?|cent[ae]vos|c[eé]ntim[eo]s|centesimi|centen|pence|pennies|paise|[øö]re|ct|¢|minor(?: units?)?|sub ?units?)$/i,
    "minor",
  ],
  [/^micros$/i, -6],
  [/^(?:thousands?|'?000'?s?|k|tsd\.?)$/i, 3],
  [/^millions?$/i, 6],
];

const DATE_PATTERN = /^(?:(dd?|tt|jj)|(mm?)|yy(?:yy)?)[-./](?:dd?|mm?)[-./][dyja]+\b/i;
/** In lower case these are words rather than currency codes. */
const ALSO_WORDS = /^(?:all|top|try|pen|cup|gel|mad|mop|bob|sos|cop|std)$/;
const NAMES_A_TIME = /dat|time|zeit|fecha|heure|hora|ora\b|tijd|[ _](?:at|on)\b|[a-z]At\b|created|placed/i;
const LONGEST = 200;

/** Takes the units off a column's name. They may stand in brackets, or be its first or last words. */
export function splitUnits(name: string): { bare: string; units: Units } {
  if (name.length > LONGEST) return { bare: name, units: {} };
  let units: Units = {};
  const isTime = NAMES_A_TIME.test(name.replaceAll("_", " "));

  function take(text: string, isInBrackets: boolean): boolean {
    const unit = (isTime ? timeUnit(text, isInBrackets) : undefined) ?? moneyUnit(text, isInBrackets);
    units = { ...units, ...unit };
    return unit !== undefined;
  }

  let bare = name.replace(/\s*[([]((?:[^()[\]]|\([^()]*\))*)[)\]]/g, (whole, inside: string) => {
    const text = inside.trim().replace(/^(?:in|en) /i, "");
    if (take(text, true)) return "";
    const before = units;
    if (text.split(/[\s,]+|(?<=\p{Sc})/u).every((word) => /^(?:in|of|)$/i.test(word) || take(word, true)))
      return "";
    units = before;
    return whole;
  });
  // Two words can follow, as in `price_usd_cents`.
  for (const pattern of [LAST_WORD, LAST_WORD, FIRST_WORD]) {
    bare = bare.replace(pattern, (whole, word: string) => (take(word.replace("_", " "), false) ? "" : whole));
  }
  return { bare, units };
}

/** With any "in" before it. It starts after a space or an underscore, or at a capital as in `priceInCents`. */
const LAST_WORD =
  /(?<![Pp]er|PER|[Pp]our)(?<=[^\s_,-])(?:[\s_,-]+(?:(?:in|In|IN|en)[\s_]+)?|(?<=[a-z])(?:In)?(?=[A-Z]))([Mm]inor[ _]?[Uu]nits?|[A-Za-z]+\/[\w/+-]+|(?:UTC|GMT) ?[+-][\d:]+|[A-Z]?\p{Ll}+|[A-Z]+\$?|\p{Sc})\s*$/u;
const FIRST_WORD = /^([A-Z]{3}|\p{Sc})[\s_]+(?=\p{L})/u;

function moneyUnit(text: string, isInBrackets: boolean): Units | undefined {
  // Outside brackets a short word, such as the "ct" of `item_ct`, is likelier to mean something else.
  const isClear = isInBrackets || text.length > 3;
  const scale = isClear ? SCALES.find(([pattern]) => pattern.test(text))?.[1] : undefined;
  if (scale !== undefined) return { scale };
  if (isInBrackets && text === "p") return { scale: "minor" };
  if (ALSO_WORDS.test(text.toLowerCase()) && text !== text.toUpperCase()) return undefined;
  if (isCurrencyCode(text.toUpperCase())) return { currency: text.toUpperCase() };
  const inThousands = /^[kT]([A-Z]{3}|\p{Sc})$/u.exec(text)?.[1];
  const sign = inThousands ?? text;
  const mayBeSign =
    inThousands ?? (/\p{Sc}/u.test(text) || (isInBrackets && !/^(?:[a-zA-Z]|ft|km)$|\s/.test(text)));
  if (!mayBeSign || currenciesOf(sign).length === 0) return undefined;
  return { currency: codeOfSign(sign), ...(inThousands && { scale: 3 }) };
}

function timeUnit(text: string, isInBrackets: boolean): Units | undefined {
  const pattern = DATE_PATTERN.exec(text);
  if (pattern) return { dateOrder: pattern[1] ? "dmy" : pattern[2] ? "mdy" : "ymd" };
  return looksLikeZone(text, isInBrackets) ? { zone: text } : undefined;
}
