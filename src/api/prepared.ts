// How mutations send their statements: prepared, written once, and several in one round trip.
import { sql, type SQL } from "drizzle-orm";
import { PgDialect, type PgColumn } from "drizzle-orm/pg-core";
import { PostgresJsDatabase, PostgresJsSession } from "drizzle-orm/postgres-js";
import type postgres from "postgres";
import { isSharded } from "../engine/index.js";
import type { PoolOrTransaction } from "./context.js";

interface Preparable<Result> {
  prepare(name: string): { execute(): Promise<Result> };
}

/** A placeholder for each value. One that is undefined has none, so that Drizzle leaves its column out. */
export type Given<Values> = { [Name in keyof Values]: SQL };

/** A query as Drizzle hands it to a session: its text, its parameters, and how to map its rows. */
type Built = Parameters<PostgresJsSession<postgres.Sql, never, never>["prepareQuery"]>;

/**
 * Runs a query as a prepared statement, which saves a round trip and the parsing. Its text should not vary
 * with its values. The driver makes up the name, and prepares nothing behind a pooler that cannot.
 */
export function prepared<Result>(query: Preparable<Result>): Promise<Result> {
  return query.prepare("").execute();
}

/** The same, but `build` is called only once for each set of values that are given. */
export function builtOnce<Values extends object, Result>(
  build: (db: PoolOrTransaction, given: Given<Values>) => Preparable<Result>,
): (db: PoolOrTransaction, values: Values) => Promise<Result> {
  const known = new Map<string, Built>();
  return (db, values) => {
    const all = values as Record<string, unknown>;
    const names = Object.keys(all).filter((name) => all[name] !== undefined);
    const key = `${isSharded(db)} ${names.join()}`;
    let built = known.get(key);
    if (!built) {
      const given = Object.fromEntries(names.map((name) => [name, sql`${sql.placeholder(name)}`]));
      known.set(key, (built = recorded((recorder) => build(recorder, given as Given<Values>))));
    }
    return db._.session.prepareQuery(...built).execute(all) as Promise<Result>;
  };
}

/** Drizzle's own prepared query is tied to one connection, and each transaction has another. */
function recorded(build: (db: PoolOrTransaction) => Preparable<unknown>): Built {
  const dialect = new PgDialect();
  const session = new PostgresJsSession<postgres.Sql, never, never>({} as postgres.Sql, dialect, undefined);
  const prepareQuery = session.prepareQuery.bind(session);
  const calls: Built[] = [];
  session.prepareQuery = (...built) => (calls.push(built), prepareQuery(...built));
  build(new PostgresJsDatabase(dialect, session, undefined)).prepare("");
  return calls[0] as Built;
}

/**
 * Waits for steps that have each sent their statements already, and so share a round trip. PostgreSQL runs those in
 * order. A later step runs even if an earlier one finds a fault, but the fault is thrown, which undoes them all.
 */
export async function together<Steps extends unknown[]>(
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
export interface Among {
  readonly one?: string;
  readonly many?: string[];
}

export function among(values: readonly Value[]): Among {
  return values.length === 1 ? { one: String(values[0]) } : { many: values.map(String) };
}

export function isAmong(column: PgColumn, { one, many }: Given<Among>): SQL {
  return one ? sql`${column} = ${one}` : sql`${column} = any(${arrayOf(column, many)})`;
}

/** As one parameter, so that the text is the same for any number of values. */
export function arrayOf(column: PgColumn, texts: SQL | undefined): SQL {
  return sql`${texts}::text[]::${sql.raw(column.getSQLType())}[]`;
}
