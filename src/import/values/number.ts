import Big from "big.js";
import { DECIMAL_PLACES } from "../../db/limits.js";
import { BadValue } from "../refusal.js";
import type { Notation } from "./convention.js";
import { currenciesOf } from "./currency.js";

export type DecimalMark = "point" | "comma";

export const NUMBERS: Notation<DecimalMark> = {
  option: "decimal",
  choices: ["point", "comma"],
  complaint: "is not a number",
  parse: parseNumber,
};

/** Thousands come in threes, or in India in twos before the last three, and never after a lone zero or with an exponent. */
function digitsPattern(mark: string, separator: string): RegExp {
  const gap = `[${separator}'’\\s]`;
  const grouped = `[1-9]\\d{0,2}(?:${gap}\\d{3})+|[1-9]\\d?(?:${gap}\\d{2})+${gap}\\d{3}`;
  return new RegExp(`^(\\d*|(?!.*e)(?:${grouped}))(?:[${mark}](\\d*))?(?:e([+-]?\\d{1,2}))?$`, "i");
}

const DIGITS = { point: digitsPattern(".", ","), comma: digitsPattern(",", ".") };
/** What stands before or after the digits, other than a minus, a plus or brackets. */
const AFFIX = /(?<=^[\s(+\-−–]*)[\p{L}\p{Sc}][^\d(+\-−–]*|[\p{L}\p{Sc}][^\d)-]*(?=[\s)-]*$)/u;
/** Most amounts are so, and a float holds them exactly. */
const SIMPLE = /^\d{1,12}(?:[.,]\d\d?)?$/;
const SIGNED = /^(?:\+?([\d.,].*?)|[-−–]\s*(.+)|\((.+)\))$/;
const FULL_WIDTH = /[！-～]/g;
const DIRECTION_MARKS = /[\u061C\u200E\u200F]/g;
const LONGEST = 100;

/** Plain digits with a point: no exponent, and no zeros to spare. */
function parseNumber(text: string, mark: DecimalMark): string | undefined {
  if (text.length > LONGEST) return undefined;
  if (SIMPLE.test(text))
    return text.includes(mark === "point" ? "," : ".") ? undefined : `${Number(text.replace(",", "."))}`;
  const narrow = text.replace(FULL_WIDTH, (wide) => wide.normalize("NFKC")).replace(DIRECTION_MARKS, "");
  const signed = SIGNED.exec(withoutCurrency(narrow).replace(/^([\d.,].*)-$/, "-$1"));
  const [, positive, afterMinus, inBrackets] = signed ?? [];
  const digits = DIGITS[mark].exec((positive ?? afterMinus ?? inBrackets ?? "").trim());
  const [, grouped = "", fraction = "", exponent = "0"] = digits ?? [];
  const whole = grouped.replace(/\D/g, "");
  if (!whole && !fraction) return undefined;
  return scaled(`${positive === undefined ? "-" : ""}${whole}.${fraction}`, Number(exponent));
}

/** Without a percent sign, and with free as 0. */
export function bareAmount(text: string): string {
  if (text.endsWith("%")) return text.slice(0, -1).trim();
  return /^(?:free|gratis|gratuit|kostenlos)/i.test(text) ? "0" : text;
}

/** Whether it can be read as an amount or a percentage, with either decimal mark. */
export function isAmount(text: string): boolean {
  return NUMBERS.choices.some((mark) => parseNumber(bareAmount(text), mark) !== undefined);
}

/** The sign or code that a number is written with. */
export function currencySign(text: string): string | undefined {
  const affix = /[^\d.,-]/.test(text) && text.length <= LONGEST && /\d/.test(text) ? AFFIX.exec(text) : null;
  if (!affix) return undefined;
  // The point of `$.50` belongs to the number, and that of `Rs.50` to the sign.
  const sign = affix[0].replace(/(?<=[\s\p{Sc}])[.,]$/u, "").trim();
  // After the digits, a single letter is likelier a unit or a factor, as in 5K.
  if (/^[a-z]$/i.test(sign) && (affix.index > text.search(/\d/) || sign === sign.toLowerCase()))
    return undefined;
  return currenciesOf(sign).length > 0 ? sign : undefined;
}

function withoutCurrency(text: string): string {
  const sign = currencySign(text);
  return (sign ? text.replace(sign, " ") : text).trim();
}

/** A number times a power of ten, in plain digits. */
export function scaled(number: string, power: number): string {
  return new Big(`${number}e${power}`).toFixed();
}

// What follows takes numbers in plain digits.

const INTEGER_LIMIT = 2 ** 31;
/** No one writes so many digits by hand. */
const DOUBLE_DIGITS = 15;
const SINGLE_PLACES = 4;

export function asQuantity(number: string): string {
  const value = Number(number);
  if (value < -INTEGER_LIMIT || value > INTEGER_LIMIT - 1) throw new BadValue("is too large to store");
  return withinPlaces(number);
}

export function asLineNumber(number: string): string {
  if (number.includes(".")) throw new BadValue("is not a whole number");
  if (Number(asQuantity(number)) < 1) throw new BadValue("is below 1");
  return number;
}

export function asMoney(number: string, digits: number): string {
  const point = number.includes(".") ? number.indexOf(".") : number.length;
  if (point - (number.startsWith("-") ? 1 : 0) > digits) {
    throw new BadValue(`has more than ${digits} digits before the decimal point`);
  }
  return withinPlaces(number);
}

/** More places than can be stored are refused, unless they are the noise of a binary float. */
function withinPlaces(number: string): string {
  const point = number.indexOf(".");
  const places = point < 0 ? 0 : number.length - point - 1;
  if (places <= DECIMAL_PLACES) return number;
  const exact = new Big(number);
  if (exact.c.length >= DOUBLE_DIGITS || exact.abs().lt(1e-9)) return exact.round(DECIMAL_PLACES).toFixed();
  // A 32-bit float prints 9.8 as 9.80000019.
  for (let kept = 0; kept <= SINGLE_PLACES; kept++) {
    const meant = exact.round(kept);
    if (exact.eq(Math.fround(meant.toNumber()).toFixed(places))) return meant.toFixed();
  }
  throw new BadValue(`has more than ${DECIMAL_PLACES} decimal places`);
}
