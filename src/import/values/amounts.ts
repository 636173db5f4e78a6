import Big from "big.js";
import { DECIMAL_PLACES } from "../../db/limits.js";
import { BadValue } from "../refusal.js";

// Everything here takes numbers as `plainDecimal` writes them.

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
