import { expect, it } from "@jest/globals";
import { allMigrations, marksMigration } from "../../scripts/marks-migration.js";

it("has the marks that the connections ask for; if not, put the output of scripts/marks-migration.ts in a new migration", () => {
  expect(marksMigration()).toBe("");
});

it("puts only the connection that has changed in a migration", () => {
  const migration = marksMigration(allMigrations().replaceAll('"sku" as sku_', '"code" as sku_'));

  expect(migration.match(/^-- Marking \w+/gm)).toEqual(["-- Marking products"]);
});
