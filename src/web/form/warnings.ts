// Values that the API would store, but that are more often slips than meant. Floats are exact enough for that.
import { count, day } from "../ui/format.js";

const DAY_MS = 86_400_000;
const LONG_AGO = "1990";
const HUGE_AMOUNT = 1_000_000;
const HUGE_QUANTITY = 10_000;

export function oddDate(dateTime: string): string | undefined {
  if (dateTime < LONG_AGO) return `That is in the year ${Number(dateTime.slice(0, 4))}.`;
  // East of Greenwich, today may be tomorrow in UTC.
  return Date.parse(dateTime) > Date.now() + DAY_MS ? "That is in the future." : undefined;
}

export function oddShipping(placedAt: string): (dateTime: string) => string | undefined {
  return (dateTime) =>
    oddDate(dateTime) ??
    (dateTime.slice(0, 10) < placedAt.slice(0, 10)
      ? `That is before the order was placed, on ${day(placedAt)}.`
      : undefined);
}

export function oddQuantity(decimal: string): string | undefined {
  if (Number(decimal) === 0) return "With a quantity of 0, nothing is ordered.";
  if (Number(decimal) < 0) return "A negative quantity is a return.";
  return Number(decimal) >= HUGE_QUANTITY ? `That is ${count(decimal)} units.` : undefined;
}

export function oddAmount(decimal: string): string | undefined {
  if (Number(decimal) < 0) return "That is a negative amount.";
  return Number(decimal) >= HUGE_AMOUNT ? `That is as much as ${count(decimal)}.` : undefined;
}

/** For an order's discount, shipping or tax. */
export function oddBeside(total: string): (decimal: string) => string | undefined {
  return (decimal) =>
    Number(decimal) > Math.abs(Number(total))
      ? "That is more than the sum of the lines."
      : oddAmount(decimal);
}
