import { types } from "node:util";
import { isCalendarDate, isStorableText, NUMERIC, type FilterKind } from "../definition/column-type.js";
import type { ColumnFilter, KeyColumn } from "../definition/model.js";
import { badInput, entriesOf, itemsOf, mustBe } from "./errors.js";
import { lostText, textOf } from "./key.js";

const ORDERED = ["eq", "in", "gt", "gte", "lt", "lte", "isNull"] as const;
const TEXT = [...ORDERED, "contains", "startsWith"] as const;
const TAGS = ["includesAll", "excludes", "isNull"] as const;
const TAKE_LISTS: readonly Operator[] = ["in", "includesAll", "excludes"];

export type Operator = (typeof TEXT | typeof TAGS)[number];

/** One checked condition on a column. */
export interface Comparison {
  readonly kind: "comparison";
  readonly column: KeyColumn;
  readonly operator: Operator;
  /** As PostgreSQL reads them. One, unless the operator takes a list; for `isNull`, "true" or "false". */
  readonly values: readonly string[];
  /** The type that the values are compared as: the column's own, if they fit it. */
  readonly cast: string;
}

const WANTED: Readonly<Record<FilterKind, string>> = {
  String: "a string",
  Tags: "a string",
  Int: "a number",
  Float: "a number",
  Decimal: "a number, or a string of one",
  DateTime: 'a Date, or a string like "2026-03-01T09:30:00Z"',
  Date: 'a day like "2026-03-01"',
  Uuid: "a UUID",
  Enum: "one of",
  Boolean: "true or false",
};

const NUMBER = /^-?(\d{1,1000}\.?\d{0,1000}|\.\d{1,1000})(e[+-]?\d{1,3})?$/i;

/** "2026-03-01T09:30:00.000000Z" */
const MOMENT_LENGTH = 27;

export function comparisonsOf(filter: ColumnFilter, given: unknown, path: string): Comparison[] {
  if (filter.kind === "Boolean") return [comparison(filter, "eq", given, path)];
  const operators: readonly string[] = { String: TEXT, Tags: TAGS }[filter.kind as string] ?? ORDERED;
  return entriesOf(path, given, `{ ${operators[0]}: … }`).flatMap(([operator, value]) => {
    if (!operators.includes(operator))
      throw badInput(`${path} has no ${operator}. It takes: ${operators.join(", ")}.`);
    return value == null ? [] : [comparison(filter, operator as Operator, value, `${path}.${operator}`)];
  });
}

function comparison(filter: ColumnFilter, operator: Operator, given: unknown, path: string): Comparison {
  const { column, kind } = filter;
  if (operator === "isNull") {
    if (typeof given !== "boolean") throw mustBe(path, WANTED.Boolean, given);
    return { kind: "comparison", column, operator, values: [String(given)], cast: "boolean" };
  }
  const isList = TAKE_LISTS.includes(operator);
  const values = (isList ? itemsOf(path, given) : [given]).map((value, index) => {
    if (typeof value === "string" && !isStorableText(value))
      throw badInput(
        `The filter's ${operator} holds a NUL or half a surrogate pair, which no stored text has.`,
      );
    const text = operand(filter, operator, value);
    if (text !== undefined) return text;
    const wanted = [WANTED[kind], column.type.values?.join(", ")].filter(Boolean).join(" ");
    throw mustBe(isList ? `${path}[${index}]` : path, wanted, value);
  });
  const cast =
    isNumber(kind) && !values.every((text) => column.type.accepts(text)) ? NUMERIC.sql : column.type.sql;
  const found: Comparison = { kind: "comparison", column, operator, values, cast };
  return kind === "DateTime" ? inMicroseconds(found) : found;
}

function operand({ column, kind }: ColumnFilter, operator: Operator, value: unknown): string | undefined {
  if (kind === "DateTime") return momentIn(value);
  if (isNumber(kind)) return numberIn(value, kind);
  let text: string | undefined;
  if (kind === "Boolean") text = typeof value === "boolean" ? String(value) : undefined;
  else if (kind === "Date") text = dayIn(value);
  // A whole value is given as a row has it, which a customType may have changed.
  else if (typeof value === "string")
    text = operator === "eq" || operator === "in" ? textOf(column, value) : value;
  return text !== undefined && column.type.accepts(text) ? text : undefined;
}

function numberIn(value: unknown, kind: FilterKind): string | undefined {
  const text = ["string", "number", "bigint"].includes(typeof value) ? String(value) : "";
  if (!NUMBER.test(text)) return undefined;
  // PostgreSQL would fail on a number that is too large or too small for a double.
  const isOutOfRange = !Number.isFinite(Number(text)) || (Number(text) === 0 && /^[^e]*[1-9]/i.test(text));
  return kind === "Float" && isOutOfRange ? undefined : text;
}

function dayIn(value: unknown): string | undefined {
  const text = types.isDate(value) ? String(value.toJSON()).slice(0, 10) : value;
  return typeof text === "string" && /^\d{4}-\d\d-\d\d$/.test(text) ? text : undefined;
}

/** A column with no zone holds UTC, as it does for Drizzle. */
function momentIn(value: unknown): string | undefined {
  const text = types.isDate(value) ? (lostText({ value }, "value") ?? value.toJSON()) : value;
  if (typeof text !== "string") return undefined;
  if (text === "infinity" || text === "-infinity") return text;
  try {
    return toUtc(text.length === 10 ? `${text}T00:00Z` : text, { needsOffset: false });
  } catch {
    return undefined;
  }
}

/** PostgreSQL would round a finer bound, and so move 23:59:59.9999999 into the next day. */
function inMicroseconds(found: Comparison): Comparison {
  const { operator, values } = found;
  const [finer] = values.filter((text) => text.length > MOMENT_LENGTH);
  if (!finer) return found;
  if (operator === "eq" || operator === "in")
    return { ...found, operator: "in", values: values.filter((text) => text.length <= MOMENT_LENGTH) };
  const floor = `${finer.slice(0, MOMENT_LENGTH - 1)}Z`;
  return { ...found, operator: operator.startsWith("lt") ? "lte" : "gt", values: [floor] };
}

function isNumber(kind: FilterKind): boolean {
  return kind === "Int" || kind === "Decimal" || kind === "Float";
}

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
