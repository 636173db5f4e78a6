import { and, sql, type SQL } from "drizzle-orm";
import type { PgColumn } from "drizzle-orm/pg-core";
import { columnType, isStorableText } from "../column-type.js";
import type { CustomFilter } from "../definition.js";
import { badInput } from "../errors.js";
import { DateTimeFilter, DecimalFilter, IntFilter, StringFilter, TagsFilter } from "./filter-inputs.js";

/** The value of the filter that a column gets by its type. */
export type ColumnFilter<Column extends PgColumn> = Column["columnType"] extends
  "PgText" | "PgVarchar" | "PgChar"
  ? StringFilter
  : Column["columnType"] extends "PgInteger" | "PgSmallInt" | "PgSerial" | "PgSmallSerial"
    ? IntFilter
    : Column["columnType"] extends `PgTimestamp${string}`
      ? DateTimeFilter
      : Column["columnType"] extends "PgArray"
        ? TagsFilter
        : Column["columnType"] extends "PgBoolean"
          ? boolean
          : DecimalFilter;

/** The input for each column type, and the type that its values are compared as. */
const INPUTS: Readonly<Record<string, readonly [input: object, cast: string]>> = {
  text: [StringFilter, "text"],
  bpchar: [StringFilter, "bpchar"],
  smallint: [IntFilter, "integer"],
  integer: [IntFilter, "integer"],
  bigint: [DecimalFilter, "numeric"],
  numeric: [DecimalFilter, "numeric"],
  timestamp: [DateTimeFilter, "timestamp"],
  timestamptz: [DateTimeFilter, "timestamptz"],
  "text[]": [TagsFilter, "text"],
};

const COMPARISONS: Readonly<Record<string, string>> = { eq: "=", gt: ">", gte: ">=", lt: "<", lte: "<=" };

/** Undefined for a type that has no built-in filter. */
export function columnFilter(column: PgColumn): CustomFilter<unknown, unknown> | undefined {
  const type = columnType(column)?.sql ?? column.getSQLType();
  if (type === "boolean") return { type: () => Boolean, where: (value) => sql`${column} = ${value}` };
  const [input, cast] = INPUTS[type] ?? [];
  if (!input || !cast) return undefined;
  return {
    type: () => input,
    where(filter) {
      const given = Object.entries(filter as object).filter(([, value]) => value != null);
      return and(...given.map(([operator, value]) => condition(column, sql.raw(cast), operator, value)));
    },
  };
}

function condition(column: PgColumn, cast: SQL, operator: string, value: unknown): SQL {
  if ([value].flat().some((item) => typeof item === "string" && !isStorableText(item))) {
    throw badInput(
      `The filter's ${operator} holds a NUL or half a surrogate pair, which no stored text has.`,
    );
  }
  const list = sql`${sql.param(value)}::${cast}[]`;
  switch (operator) {
    case "in":
      return sql`${column} = any(${list})`;
    case "contains":
      return sql`${column} ilike ${`%${literalPattern(value)}%`}`;
    case "startsWith":
      return sql`${column} ilike ${`${literalPattern(value)}%`}`;
    case "isNull":
      return value ? sql`${column} is null` : sql`${column} is not null`;
    case "includesAll":
      return sql`${column} @> ${list}`;
    case "excludes":
      return sql`(${column} && ${list}) is not true`;
  }
  const comparison = COMPARISONS[operator];
  if (!comparison) throw badInput(`A filter has no operator ${operator}.`);
  return sql`${column} ${sql.raw(comparison)} ${value}::${cast}`;
}

function literalPattern(text: unknown): string {
  return String(text).replace(/[\\%_]/g, "\\$&");
}
