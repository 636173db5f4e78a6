import { or, sql, type SQL } from "drizzle-orm";
import { types } from "node:util";
import {
  isCalendarDate,
  isStorableText,
  NUMERIC,
  operatorOf,
  type FilterKind,
} from "../definition/column-type.js";
import type { ColumnFilter, KeyColumn } from "../definition/model.js";
import { badInput, entriesOf, itemsOf, mustBe } from "./errors.js";
import { Computed, lostText, storedValue, type Value } from "./key.js";

const ORDERED = ["eq", "in", "gt", "gte", "lt", "lte", "isNull"] as const;
const TEXT = [...ORDERED, "contains", "startsWith"] as const;
const TAGS = ["includesAll", "excludes", "isNull"] as const;
const TAKE_LISTS: readonly string[] = ["in", "includesAll", "excludes"];

export const SIGNS = { eq: "=", gt: ">", gte: ">=", lt: "<", lte: "<=" };

export type Operator = (typeof TEXT)[number];
type TagsOperator = "includesAll" | "excludes";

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

/** A condition that is SQL already, with the field and value that it was made from. */
export interface OwnCondition {
  readonly kind: "custom";
  readonly field: string;
  readonly value: unknown;
  readonly condition: SQL;
}

/** The parameters that only PostgreSQL can check, each with its place in the filter. */
export const uncheckedValues = new WeakMap<object, string>();

const WANTED: Readonly<Record<FilterKind, string>> = {
  String: "a string",
  Tags: "a list of values that the column can hold",
  Int: "a number",
  Float: "a number",
  Decimal: "a number, or a string of one",
  DateTime: 'a Date, or a string like "2026-03-01T09:30:00Z"',
  Date: 'a day like "2026-03-01"',
  Uuid: "a UUID",
  Enum: "one of",
  Boolean: "true or false",
  Value: "a value that the column can hold",
};

const NUMBER = /^-?(\d{1,1000}(\.\d{0,1000})?|\.\d{1,1000})(e[+-]?\d{1,3})?$/i;

/** "2026-03-01T09:30:00.000000Z" */
const MOMENT_LENGTH = 27;

export function comparisonsOf(
  filter: ColumnFilter,
  given: unknown,
  path: string,
): (Comparison | OwnCondition)[] {
  if (filter.kind === "Boolean") return [comparison(filter, "eq", given, path)];
  const operators: readonly string[] =
    { String: TEXT, Value: TEXT, Tags: TAGS }[filter.kind as string] ?? ORDERED;
  return entriesOf(path, given, `{ ${operators[0]}: … }`).flatMap(([operator, value]) => {
    if (!operators.includes(operator))
      throw badInput(`${path} has no ${operator}. It takes: ${operators.join(", ")}.`);
    return value == null ? [] : [comparison(filter, operator as Operator, value, `${path}.${operator}`)];
  });
}

function comparison(
  filter: ColumnFilter,
  operator: Operator | TagsOperator,
  given: unknown,
  path: string,
): Comparison | OwnCondition {
  const { column, kind } = filter;
  const { type } = column;
  if (operator === "isNull") {
    if (typeof given !== "boolean") throw mustBe(path, WANTED.Boolean, given);
    return { kind: "comparison", column, operator, values: [String(given)], cast: "boolean" };
  }
  const items = TAKE_LISTS.includes(operator) ? itemsOf(path, given) : [given];
  if (items.some((item) => typeof item === "string" && !isStorableText(item)))
    throw badInput(
      `The filter's ${operator} holds a NUL or half a surrogate pair, which no stored text has.`,
    );
  if (operator === "contains" || operator === "startsWith") {
    if (typeof given !== "string") throw mustBe(path, WANTED.String, given);
    return { kind: "comparison", column, operator, values: [given], cast: "text" };
  }
  if (operator === "includesAll" || operator === "excludes") {
    if (storedValue(column, items) === undefined) throw mustBe(path, WANTED.Tags, given);
    return leftToDrizzle(column, operator, [items], path);
  }

  const values = items.map((item, index) => {
    const value = item == null ? undefined : operand(filter, item);
    if (value !== undefined) return value;
    const wanted = [WANTED[kind], type.values?.join(", ")].filter(Boolean).join(" ");
    throw mustBe(operator === "in" ? `${path}[${index}]` : path, wanted, item);
  });
  if (type.opaque || !values.every((value) => typeof value === "string"))
    return leftToDrizzle(column, operator, items, path);
  const cast = isNumber(kind) && !values.every((text) => type.accepts(text)) ? NUMERIC.sql : type.sql;
  const found: Comparison = { kind: "comparison", column, operator, values, cast };
  return kind === "DateTime" ? inMicroseconds(found) : found;
}

/** As Drizzle's own `eq` would write it. The values are not cast, as a domain's check must not refuse a bound. */
function leftToDrizzle(
  { name, drizzle, type }: KeyColumn,
  operator: keyof typeof SIGNS | "in" | TagsOperator,
  items: readonly unknown[],
  path: string,
): OwnCondition {
  const values = items.map((item) => sql.param(item, drizzle));
  for (const value of values) uncheckedValues.set(value, path);
  const compared = (sign: string): SQL[] =>
    values.map((value) => sql`${drizzle} ${sql.raw(operatorOf(type, sign))} ${value}`);
  let condition: SQL | undefined;
  if (operator === "includesAll") [condition] = compared("@>");
  else if (operator === "excludes") condition = sql`(${compared("&&")[0]}) is not true`;
  else if (operator !== "in") [condition] = compared(SIGNS[operator]);
  else if (type.schema || values.length === 0) condition = or(...compared("="));
  else condition = sql`${drizzle} in ${values}`;
  return { kind: "custom", field: name, value: items, condition: condition ?? sql`false` };
}

/** What the column would store for a filter's value. Undefined if that is not of the column's type. */
function operand({ column, kind }: ColumnFilter, given: unknown): Value | undefined {
  const { drizzle, type } = column;
  let value = given;
  if (drizzle.dataType === "custom" || type.opaque) {
    const stored = storedValue(column, given);
    if (stored instanceof Computed || type.opaque) return stored;
    // GraphQL gives a time as text, where the conversion may want an object of some library's.
    if (kind !== "DateTime" && kind !== "Date") value = stored;
    else value = stored !== undefined && momentIn(stored) ? stored : given;
  } else if (kind === "Boolean") {
    return typeof given === "boolean" ? String(given) : undefined;
  }
  if (kind === "DateTime") return momentIn(value);
  if (isNumber(kind)) return numberIn(value, kind);
  const text = kind === "Date" ? dayIn(value) : value;
  return typeof text === "string" && (type.values?.includes(text) ?? type.accepts(text)) ? text : undefined;
}

function numberIn(value: unknown, kind: FilterKind): string | undefined {
  const text = ["string", "number", "bigint"].includes(typeof value) ? String(value) : "";
  if (!NUMBER.test(text)) return undefined;
  // PostgreSQL would fail on a number that is too large or too small for a double.
  const isOutOfRange = !Number.isFinite(Number(text)) || (Number(text) === 0 && /^[^e]*[1-9]/i.test(text));
  return kind === "Float" && isOutOfRange ? undefined : text;
}

function dayIn(value: unknown): string | undefined {
  const text = types.isDate(value) ? value.toJSON() : value;
  return typeof text === "string" ? /^\d{4}-\d\d-\d\d(?=$|T[\d:.]+Z$)/.exec(text)?.[0] : undefined;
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
