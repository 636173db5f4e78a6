import { expect, it } from "@jest/globals";
import { drizzle } from "drizzle-orm/postgres-js";
import { functionsInFiles } from "../../scripts/embed-marks-sql.js";
import { marksMigration } from "../../scripts/marks-migration.js";
import { FUNCTIONS } from "../../src/engine/counts/marks/generated/functions.js";
import { migrations } from "../../src/db/migrate.js";
import { defineConnection } from "../../src/index.js";
import { defineTickets } from "../release/tickets.js";

const MIGRATED = migrations()
  .flatMap(({ sql }) => sql)
  .join("");
const functionsIn = (sql: string) => sql.match(/(?<=^create or replace function )\w+/gm) ?? [];

it("has the functions of the .sql files in the engine; if not, run npm run generate", () => {
  expect(FUNCTIONS).toEqual(functionsInFiles());
});

it("has the marks that the connections ask for; if not, put the output of scripts/marks-migration.ts in a new migration", () => {
  expect(marksMigration(MIGRATED)).toBe("");
});

it("needs no migration for a changed comment", () => {
  expect(marksMigration(MIGRATED.replaceAll("-- Spans widen", "-- Spans grow"))).toBe("");
});

it("puts only the connection that has changed in a migration", () => {
  const migration = marksMigration(MIGRATED.replaceAll('"c_sku_', '"c_code_'));

  expect([migration.match(/^-- Marking \w+/gm), functionsIn(migration)]).toEqual([
    ["-- Marking products"],
    [],
  ]);
});

it("leaves out of a set-up the shared functions that earlier migrations have", () => {
  const tickets = defineTickets(defineConnection);
  const first = tickets.setupSql(drizzle.mock());
  const older = first.replace("limit 2 + 2 * changes", "limit 1 + changes");

  expect(functionsIn(first)).toEqual(Object.keys(FUNCTIONS));
  expect(functionsIn(tickets.setupSql(drizzle.mock(), { after: older }))).toEqual(["pagebound_marks_cut"]);
  // Release 0.2.0 took 591 lines for this table with two sorts.
  expect(tickets.setupSql(drizzle.mock(), { after: first }).split("\n").length).toBeLessThan(591 / 3);
});
