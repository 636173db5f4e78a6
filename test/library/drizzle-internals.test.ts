import { expect, it } from "@jest/globals";
import { sql } from "drizzle-orm";
import { drizzle as onNodePostgres } from "drizzle-orm/node-postgres";
import { alias, integer, PgDialect, pgSchema } from "drizzle-orm/pg-core";
import { drizzle as onPglite } from "drizzle-orm/pglite";
import { drizzle } from "drizzle-orm/postgres-js";
import { aliasedSource, decoderOf, readingSessionOf } from "../../src/engine/definition/drizzle-internals.js";
import { aLoggedDatabase } from "./drivers.js";

const { db, client } = await aLoggedDatabase();

it("finds a session's client, logger and dialect", () => {
  const logger = { logQuery() {} };
  const session = readingSessionOf(drizzle({ client, logger }));

  expect([
    session.client === client,
    session.logger === logger,
    session.dialect instanceof PgDialect,
  ]).toEqual([true, true, true]);
});

it("tells the drivers apart, and a transaction from a pool", async () => {
  const kinds = [db, onNodePostgres.mock(), onPglite.mock()].map((one) => readingSessionOf(one).kind);

  expect(kinds).toEqual(["PostgresJsSession", "NodePgSession", "PgliteSession"]);
  expect(readingSessionOf(db).inTransaction).toBe(false);
  expect(await db.transaction(async (tx) => readingSessionOf(tx).inTransaction)).toBe(true);
});

it("finds a computed field's decoder", () => {
  expect(decoderOf(new PgDialect(), sql`1`.mapWith(BigInt).as("one"))("1")).toBe(1n);
});

it("finds the table or view behind an alias", () => {
  const table = pgSchema("shop").table("things", { id: integer() });
  const view = pgSchema("shop").view("seen", { id: integer() }).existing();
  const sources = [table, alias(table, "other"), view, alias(view, "other")].map((relation) =>
    aliasedSource(relation as never),
  );

  expect(sources.map((source) => source && new PgDialect().sqlToQuery(source).sql)).toEqual([
    undefined,
    '"shop"."things"',
    undefined,
    '"shop"."seen"',
  ]);
});
