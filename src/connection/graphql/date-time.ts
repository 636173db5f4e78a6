import { GraphQLScalarType, Kind } from "graphql";
import { isCalendarDate } from "../calendar.js";
import { badInput } from "../errors.js";

const MOMENT =
  /^(\d{4})-(\d\d)-(\d\d)[T ]([01]\d|2[0-3]):([0-5]\d)(?::([0-5]\d)(?:\.(\d+))?)?(?:(Z)|([+-])([01]\d|2[0-3])(?::?([0-5]\d))?(?::([0-5]\d))?)?$/i;

/** Values stay text throughout, because a Date has only milliseconds. */
export const DateTime = new GraphQLScalarType<string, string>({
  name: "DateTime",
  description: "A moment in ISO 8601. Out: UTC, with six digits of microseconds. In: needs an offset or Z.",
  serialize(value) {
    // PostgreSQL's text in a UTC session: 2011-10-31 08:29:00.0619+00
    if (typeof value === "string" && value[10] === " " && value.endsWith("+00")) {
      return `${value.slice(0, 10)}T${value.slice(11, 19)}.${value.slice(20, -3).padEnd(6, "0")}Z`;
    }
    return toUtc(value instanceof Date ? value.toISOString() : value, { needsOffset: false });
  },
  parseValue: (value) => toUtc(value, { needsOffset: true }),
  parseLiteral: (node) => toUtc(node.kind === Kind.STRING ? node.value : undefined, { needsOffset: true }),
});

function toUtc(value: unknown, { needsOffset }: { needsOffset: boolean }): string {
  const match = typeof value === "string" ? MOMENT.exec(value) : null;
  if (!match) throw badInput('A DateTime must be written like "2026-03-01T09:30:00Z".');
  const [, year, month, day, hour, minute, second = "00", fraction = "", utc, sign, ...offset] = match;
  if (needsOffset && !utc && !sign) throw badInput(`The DateTime ${match[0]} needs an offset, or Z for UTC.`);
  if (!isCalendarDate(Number(year), Number(month), Number(day)))
    throw badInput(`There is no day ${year}-${month}-${day}.`);
  if (/[1-9]/.test(fraction.slice(6)))
    throw badInput("A DateTime cannot be more precise than a microsecond.");

  const offsetSeconds =
    offset.reduce((sum, part = "0") => sum * 60 + Number(part), 0) * (sign === "-" ? -1 : 1);
  const moment = new Date(
    Date.parse(`${year}-${month}-${day}T${hour}:${minute}:${second}Z`) - offsetSeconds * 1000,
  );
  if (moment.getUTCFullYear() < 1 || moment.getUTCFullYear() > 9999) {
    throw badInput("A DateTime must be in the years 1 to 9999.");
  }
  return `${moment.toISOString().slice(0, 19)}.${fraction.slice(0, 6).padEnd(6, "0")}Z`;
}
