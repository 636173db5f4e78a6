// How mutations send their statements: prepared, written once, and several in one round trip.
import { getTableColumns, is, sql, type Query, type SQL } from "drizzle-orm";
import { PgTable, type PgColumn } from "drizzle-orm/pg-core";
import { isSharded } from "../engine/index.js";
import type { PoolOrTransaction } from "./context.js";

/** A placeholder for each value. One that is undefined has none, so that Drizzle leaves its column out. */
export type Given<Values> = { [Name in keyof Values]: SQL };

/**
 * A prepared statement that runs on any pool or transaction, where Drizzle's own is tied to the one that built it.
 * `build` is called once for each set of values that are given, so its text must not vary with the values themselves.
 * `returned` has the columns that it may give: a table's, or those that it selects under other names.
 */
export function preparedStatement<Values extends object, Rows>(
  returned: PgTable | Record<string, PgColumn>,
  build: (db: PoolOrTransaction, given: Given<Values>) => { toSQL(): Query; execute(): Promise<Rows> },
): (db: PoolOrTransaction, values: Values) => Promise<Rows> {
  const columns = Object.entries<PgColumn>(is(returned, PgTable) ? getTableColumns(returned) : returned);
  const queries = new Map<string, Query>();

  function decode(row: Record<string, unknown>): object {
    const decoded: Record<string, unknown> = {};
    for (const [key, column] of columns) {
      const value = row[column.name];
      if (value !== undefined) decoded[key] = value === null ? null : column.mapFromDriverValue(value);
    }
    return decoded;
  }

  return async (db, values) => {
    const all = values as Record<string, unknown>;
    const names = Object.keys(all).filter((name) => all[name] !== undefined);
    const shape = `${isSharded(db)} ${names.join()}`;
    let query = queries.get(shape);
    if (!query) {
      const given = Object.fromEntries(names.map((name) => [name, sql`${sql.placeholder(name)}`]));
      queries.set(shape, (query = build(db, given as Given<Values>).toSQL()));
    }
    // Any name has it prepared. The driver makes up its own.
    const rows = await db._.session.prepareQuery(query, undefined, "", false).execute(all);
    return (rows as Record<string, unknown>[]).map(decode) as Rows;
  };
}

/**
 * Waits for steps that have each sent their statements already, and so share a round trip. PostgreSQL runs those in
 * order. A later step runs even if an earlier one finds a fault, but the fault is thrown, which undoes them all.
 */
export async function pipelined<Steps extends unknown[]>(
  ...steps: Steps
): Promise<{ [Step in keyof Steps]: Awaited<Steps[Step]> }> {
  const results = (await Promise.allSettled(steps)).map((outcome) => {
    if (outcome.status === "rejected") throw outcome.reason;
    return outcome.value;
  });
  return results as { [Step in keyof Steps]: Awaited<Steps[Step]> };
}

type Value = string | number | bigint;

/** Some values of a column. One has a statement of its own, which Citus can route and PostgreSQL plans only once. */
export interface OneOrMany {
  readonly one?: string;
  readonly many?: string[];
}

export function oneOrMany(values: readonly Value[]): OneOrMany {
  return values.length === 1 ? { one: String(values[0]) } : { many: values.map(String) };
}

export function isIn(column: PgColumn, { one, many }: Given<OneOrMany>): SQL {
  return one ? sql`${column} = ${one}` : sql`${column} = any(${arrayOf(column, many)})`;
}

/** As one parameter, so that the text is the same for any number of values. */
export function arrayOf(column: PgColumn, texts: SQL | undefined): SQL {
  return sql`${texts}::text[]::${sql.raw(column.getSQLType())}[]`;
}
