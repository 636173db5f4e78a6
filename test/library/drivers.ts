import { PGlite } from "@electric-sql/pglite";
import { citext } from "@electric-sql/pglite/contrib/citext";
import { ltree } from "@electric-sql/pglite/contrib/ltree";
import { afterAll, beforeAll, describe } from "@jest/globals";
import { sql, type DrizzleConfig } from "drizzle-orm";
import { drizzle as onNodePostgres } from "drizzle-orm/node-postgres";
import * as core from "drizzle-orm/pg-core";
import { drizzle as onPglite } from "drizzle-orm/pglite";
import { drizzle as onPostgresJs } from "drizzle-orm/postgres-js";
import pg from "pg";
import postgres from "postgres";
import postgres3 from "postgres3";
import { aDatabase, atEnd } from "../support/database.js";

export type AnyDatabase = core.PgDatabase<core.PgQueryResultHKT>;

// Columns are named in snake case. Drizzle 0.45 is told so with the database, and 1.0 with each table.
const { snakeCase } = core as { snakeCase?: Record<"table" | "view" | "schema", never> };
export const ON_DRIZZLE_1 = !!snakeCase;
export const pgTable = snakeCase?.table ?? core.pgTable;
export const pgView = snakeCase?.view ?? core.pgView;
export const pgSchema = snakeCase?.schema ?? core.pgSchema;

/** A new database on postgres.js that holds what `script` makes, and the statements that Drizzle's logger sees. */
export async function aLoggedDatabase(script = "select") {
  const { url, sql: setup } = await aDatabase({ migrated: false });
  await setup.unsafe(script);
  const client = postgres(url, { max: 2, onnotice: () => {} });
  atEnd(() => client.end({ timeout: 0 }));
  const logged: string[] = [];
  return {
    url,
    client,
    logged,
    db: onPostgresJs({ client, logger: { logQuery: (text) => void logged.push(text) } }),
  };
}

/** Settings that change how PostgreSQL writes values. */
const ODD_SETTINGS = [
  "set TimeZone = 'Asia/Kolkata'",
  "set DateStyle = 'SQL, DMY'",
  "set extra_float_digits = 0",
];

/** Their schema is not on the search path. */
const EXTENSIONS = "create schema ext; create extension citext schema ext; create extension ltree schema ext";

async function aUrl() {
  const { url, sql } = await aDatabase({ migrated: false });
  await sql.unsafe(EXTENSIONS);
  for (const setting of ODD_SETTINGS)
    await sql.unsafe(`alter database ${new URL(url).pathname.slice(1)} ${setting}`);
  return url;
}

/**
 * Each is a client as an application might have it, which parses big numbers roughly. A pool has one
 * connection, so anything that is held on to blocks the next statement.
 */
const CLIENTS = {
  "postgres.js 4": () => postgresJs(postgres),
  "postgres.js 3": () => postgresJs(postgres3 as never),
  async "node-postgres"() {
    for (const oid of [20, 1700]) pg.types.setTypeParser(oid, Number);
    const pool = new pg.Pool({ connectionString: await aUrl(), max: 1, idleTimeoutMillis: 0 });
    atEnd(() => pool.end());
    return (config: DrizzleConfig) => onNodePostgres({ client: pool, ...config });
  },
  async PGlite() {
    const client = await PGlite.create({
      extensions: { citext, ltree },
      parsers: { 20: Number, 1700: Number },
    });
    atEnd(() => client.close());
    await client.exec(EXTENSIONS);
    return (config: DrizzleConfig) => onPglite({ client, ...config });
  },
};

async function postgresJs(connect: typeof postgres) {
  const types = { rough: { to: 20, from: [20, 1700], parse: Number, serialize: String } };
  const client = connect(await aUrl(), { max: 1, types, onnotice: () => {} });
  atEnd(() => client.end({ timeout: 0 }));
  return (config: DrizzleConfig) => onPostgresJs({ client, ...config });
}

/** Its members are set once the tests run. */
export interface Target {
  db: AnyDatabase;
  inTransaction: boolean;
  /** The statements that Drizzle's logger has seen. */
  logged: string[];
  run(...statements: string[]): Promise<void>;
  /** The first column of a SELECT. */
  column<Value = number>(select: string): Promise<Value[]>;
}

/** PGlite takes seconds to start, so it runs in `test:slow`, and so does the older postgres.js. */
function isInThisSuite(driver: string) {
  return ["PGlite", "postgres.js 3"].includes(driver) === "SLOW" in globalThis;
}

/** Declares the same tests for each driver, by itself and inside a transaction. Each starts with an empty schema. */
export function onEachDriver(declare: (target: Target) => void) {
  describe.each(Object.entries(CLIENTS).filter(([name]) => isInThisSuite(name)))("on %s", (_name, open) => {
    let plain: AnyDatabase;
    const logged: string[] = [];
    beforeAll(async () => {
      const logger = { logQuery: (text: string) => void logged.push(text) };
      plain = (await open())({ casing: "snake_case", logger }) as unknown as AnyDatabase;
      for (const setting of ODD_SETTINGS) await plain.execute(setting);
    });

    describe.each(["by itself", "in a transaction"])("%s", (where) => {
      const target: Target = {
        db: undefined as never,
        inTransaction: where === "in a transaction",
        logged,
        async run(...statements) {
          for (const statement of statements) await target.db.execute(statement);
        },
        async column(select) {
          const rows = await target.db
            .select({ value: sql<never>`value` })
            .from(sql.raw(`(${select}) found (value)`));
          return rows.map(({ value }) => value);
        },
      };
      let commit = async () => {};
      beforeAll(async () => {
        target.db = plain;
        await target.run("drop schema public cascade", "create schema public");
        if (target.inTransaction) ({ db: target.db, commit } = await anOpenTransaction(plain));
      });
      afterAll(() => commit());
      declare(target);
    });
  });
}

function anOpenTransaction(pool: AnyDatabase) {
  return new Promise<{ db: AnyDatabase; commit(): Promise<void> }>((opened, failed) => {
    const ended = pool
      .transaction((db) => new Promise<void>((end) => opened({ db, commit: () => (end(), ended) })))
      .catch(failed);
  });
}
