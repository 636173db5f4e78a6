import { isCalendarDate } from "../definition/calendar.js";
import { badInput } from "./errors.js";

const MOMENT =
  /^(\d{4})-(\d\d)-(\d\d)[T ]([01]\d|2[0-3]):([0-5]\d)(?::([0-5]\d)(?:\.(\d{1,30}))?)?(?:(Z)|([+-])([01]\d|2[0-3])(?::?([0-5]\d))?(?::([0-5]\d))?)?$/i;

/** In UTC, with six digits of fraction, and more only where it was given more. */
export function toUtc(value: unknown, { needsOffset }: { needsOffset: boolean }): string {
  const match = typeof value === "string" ? MOMENT.exec(value) : null;
  if (!match) throw badInput('A DateTime must be written like "2026-03-01T09:30:00Z".');
  const [, year, month, day, hour, minute, second = "00", fraction = "", utc, sign, ...offset] = match;
  if (needsOffset && !utc && !sign) throw badInput(`The DateTime ${match[0]} needs an offset, or Z for UTC.`);
  if (!isCalendarDate(Number(year), Number(month), Number(day)))
    throw badInput(`There is no day ${year}-${month}-${day}.`);

  const offsetSeconds =
    offset.reduce((sum, part = "0") => sum * 60 + Number(part), 0) * (sign === "-" ? -1 : 1);
  const moment = new Date(
    Date.parse(`${year}-${month}-${day}T${hour}:${minute}:${second}Z`) - offsetSeconds * 1000,
  );
  if (moment.getUTCFullYear() < 1 || moment.getUTCFullYear() > 9999) {
    throw badInput("A DateTime must be in the years 1 to 9999.");
  }
  return `${moment.toISOString().slice(0, 19)}.${fraction.replace(/0+$/, "").padEnd(6, "0")}Z`;
}
