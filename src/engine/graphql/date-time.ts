import { types } from "node:util";
import { GraphQLError, GraphQLScalarType, Kind } from "graphql";
import { lostText } from "../request/key.js";
import { toUtc } from "../request/moment.js";
import "./errors.js";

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
