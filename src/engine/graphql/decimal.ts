import Big from "big.js";
import { GraphQLScalarType, Kind } from "graphql";
import { badInput } from "./errors.js";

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
