import { sql, type SQL } from "drizzle-orm";
import type { PgColumn } from "drizzle-orm/pg-core";

interface Preparable<Result> {
  prepare(name: string): { execute(): Promise<Result> };
}

/**
 * Runs a query as a prepared statement, which saves a round trip and the parsing. Its text should not vary
 * with its values. The driver makes up the name, and prepares nothing behind a pooler.
 */
export function prepared<Result>(query: Preparable<Result>): Promise<Result> {
  return query.prepare("").execute();
}

/** As one parameter, so that the text is the same for any number of values. */
export function arrayOf(column: PgColumn, values: readonly Value[]): SQL {
  const texts = values.map((value) => (value == null ? null : String(value)));
  return sql`${sql.param(texts)}::text[]::${sql.raw(column.getSQLType())}[]`;
}

/** `inArray`, with one text for a single value and one for any other number. */
export function isAmong(column: PgColumn, values: readonly Value[]): SQL {
  return values.length === 1
    ? sql`${column} = ${String(values[0])}`
    : sql`${column} = any(${arrayOf(column, values)})`;
}

export type Value = string | number | bigint | null | undefined;
