import Big from "big.js";
import { GraphQLError, GraphQLScalarType, Kind } from "graphql";
import { types } from "node:util";
import { toUtc } from "../request/comparison.js";
import { badInput } from "../request/errors.js";
import { lostText } from "../request/key.js";
import "./lend.js";

/** Values stay text throughout, because a Date has only milliseconds. */
export const DateTime = new GraphQLScalarType<string, string>({
  name: "DateTime",
  description: "A moment in ISO 8601. Out: UTC, with six digits of microseconds. In: needs an offset or Z.",
  serialize(value) {
    // PostgreSQL's text in a UTC session: 2011-10-31 08:29:00.0619+00
    if (typeof value === "string" && value[10] === " " && value.endsWith("+00")) {
      return `${value.slice(0, 10)}T${value.slice(11, 19)}.${value.slice(20, -3).padEnd(6, "0")}Z`;
    }
    return written(
      types.isDate(value) ? (lostText({ value }, "value") ?? value.toJSON() ?? "Invalid Date") : value,
    );
  },
  parseValue: (value) => toUtc(value, { needsOffset: true }),
  parseLiteral: (node) => toUtc(node.kind === Kind.STRING ? node.value : undefined, { needsOffset: true }),
});

function written(stored: unknown): string {
  try {
    return toUtc(stored, { needsOffset: false });
  } catch {
    throw new GraphQLError(
      `The stored value ${String(stored)} is not a moment in the years 1 to 9999, so it cannot be a DateTime.`,
      { extensions: { code: "INTERNAL_SERVER_ERROR" } },
    );
  }
}

const NOTATION = /^-?(\d{1,100}(\.\d{0,100})?|\.\d{1,100})(e[+-]?\d{1,2})?$/i;
/** The digits that survive the trip through a JSON number. */
const EXACT_DIGITS = 15;

export const Decimal = new GraphQLScalarType<string, string>({
  name: "Decimal",
  description:
    "An exact decimal. Out: a string with no exponent and no trailing zeros. In: a string, or a number of up to 15 digits.",
  serialize: (value) => (typeof value === "string" ? withoutTrailingZeros(value) : parse(String(value))),
  parseValue(value) {
    if (typeof value === "string") return parse(value);
    if (typeof value !== "number") throw badInput("A Decimal must be a string or a number.");
    if (Math.abs(value) < 10 ** EXACT_DIGITS && Number(value.toPrecision(EXACT_DIGITS)) === value)
      return parse(String(value));
    throw badInput(
      `A Decimal of more than ${EXACT_DIGITS} digits must be sent as a string, as a JSON number loses them.`,
    );
  },
  parseLiteral(node) {
    if (node.kind === Kind.STRING || node.kind === Kind.INT || node.kind === Kind.FLOAT)
      return parse(node.value);
    throw badInput("A Decimal must be a string or a number.");
  },
});

function parse(text: string): string {
  const plain = NOTATION.test(text) ? new Big(text).toFixed() : "";
  // Written out, an exponent may give too many digits.
  if (NOTATION.test(plain)) return plain;
  throw badInput(
    'A Decimal must be written like "12.5", with at most 100 digits on either side of the point.',
  );
}

function withoutTrailingZeros(text: string): string {
  if (!text.endsWith("0") || !text.includes(".")) return text;
  let end = text.length - 1;
  while (text[end - 1] === "0") end--;
  return text.slice(0, text[end - 1] === "." ? end - 1 : end);
}
