import { DECIMAL_PLACES, PRICE_DIGITS } from "../../../db/limits.js";
import { BadValue } from "../refusal.js";
import { plainDecimal } from "./number.js";

// Everything here takes numbers as `plainDecimal` writes them.

const INTEGER_LIMIT = 2 ** 31;

export function asInteger(number: string): string {
  if (number.includes(".")) throw new BadValue("is not a whole number");
  const value = Number(number);
  if (value < -INTEGER_LIMIT || value >= INTEGER_LIMIT) throw new BadValue("is too large to store");
  return number;
}

export function asLineNumber(number: string): string {
  if (Number(asInteger(number)) < 1) throw new BadValue("is below 1");
  return number;
}

export function asMoney(number: string, digits: number): string {
  const point = number.includes(".") ? number.indexOf(".") : number.length;
  if (point - (number.startsWith("-") ? 1 : 0) > digits) {
    throw new BadValue(`has more than ${digits} digits before the decimal point`);
  }
  if (number.length - point - 1 > DECIMAL_PLACES)
    throw new BadValue(`has more than ${DECIMAL_PLACES} decimal places`);
  return number;
}

/** `amount` divided by `quantity`, rounded half away from zero. With a quantity of 0, it is 0. */
export function priceOf(amount: string, quantity: string): string {
  if (quantity === "0") return "0";
  const [whole = "", fraction = ""] = amount.replace("-", "").split(".");
  const units = BigInt(whole + fraction.padEnd(DECIMAL_PLACES, "0"));
  const divisor = BigInt(quantity.replace("-", ""));
  const rounded = `${(2n * units + divisor) / (2n * divisor)}`;
  if (rounded.length > PRICE_DIGITS + DECIMAL_PLACES)
    throw new BadValue("gives a unit price too large to store");
  return plainDecimal(amount.startsWith("-") !== quantity.startsWith("-"), rounded, DECIMAL_PLACES);
}
