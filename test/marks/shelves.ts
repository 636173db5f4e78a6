import { expect } from "@jest/globals";
import { isNull } from "drizzle-orm";
import { boolean, integer, numeric, pgTable, primaryKey, text } from "drizzle-orm/pg-core";
import { countWrongMarks } from "../../src/connection/api/marks.js";
import { defineConnection } from "../../src/connection/api/public.js";
import { TableConnection } from "../../src/connection/api/table-connection.js";
import type { Queryable } from "../../src/connection/definition/definition.js";
import { Reader } from "../../src/connection/driver/reader.js";
import { markSetOf } from "../../src/connection/counts/marks/mark-set.js";
import { setupSql } from "../../src/connection/counts/marks/setup.js";
import type { Database } from "../../src/db/connect.js";
import { aDatabase, type TestDatabase } from "../support/database.js";

export const items = pgTable(
  "items",
  {
    shelf: integer().notNull(),
    slot: integer().notNull(),
    price: numeric().notNull(),
    colour: text(),
    hidden: boolean(),
  },
  (t) => [primaryKey({ columns: [t.shelf, t.slot] })],
);

const TABLES = `
  create table shelves (shelf int primary key);
  insert into shelves select generate_series(1, 4);
  create table items (
    shelf int references shelves on delete cascade on update cascade, slot int,
    price numeric not null, colour text collate "und-x-icu", hidden boolean, primary key (shelf, slot));
  create index on items (shelf, price, slot);
  create index on items (shelf, colour, slot);
  create index on items (price, shelf, slot);
  create index on items (colour, shelf, slot)`;

export const plainDefinition = {
  name: "Item",
  table: items,
  key: ["shelf", "slot"],
  parent: ["shelf"],
  sorts: { SLOT: "slot", PRICE: "price", COLOUR: "colour" },
  filters: { slot: "slot", price: "price", colour: "colour", shown: { where: () => isNull(items.hidden) } },
} as const;

/** The same connection with no marks, whose answers come from a scan. */
export const scanned = defineConnection(plainDefinition);
export const marked = defineConnection({
  ...plainDefinition,
  marks: [{}, { of: "table", where: isNull(items.hidden) }],
});

export type Arguments = typeof marked.$inferArgs;
export interface Question {
  readonly args: Arguments;
  /** Asked for together. Absent: the whole table. */
  readonly shelves?: readonly number[];
}

/** In the collation's order, which is not that of their bytes. */
export const COLOURS = ["amber", "Blue", "cyan", "Écru", "fawn"];

/** A SELECT of the items in some slots of a shelf. */
export function someItems(shelf: number, from: number, to: number) {
  return `select ${shelf} as shelf, n as slot, n * 7 % 23 / 2.0 as price, ('{${COLOURS}}'::text[])[n % 7] as colour,
    nullif(n % 9 = 0, false) as hidden from generate_series(${from}, ${to}) n`;
}

/** With fences a few rows apart, so that a small table has many, and folds come often. */
export function closeSetupSql(db: Queryable) {
  return setupSql(markSetOf(TableConnection.modelOf(marked), Reader.of(db).dialect, 8));
}

/** Shelves 1 and 2 are large enough for marks, 3 is not, and 4 is empty. */
export async function someShelves({ withMarks = true, given = undefined as TestDatabase | undefined } = {}) {
  const database = given ?? (await aDatabase({ migrated: false }));
  const { db, sql } = database;
  const run = (statements: string) => sql.unsafe(statements);
  await run(TABLES);
  await run(
    `insert into items ${[someItems(1, 1, 300), someItems(2, 1, 150), someItems(3, 1, 5)].join(" union all ")}`,
  );
  if (withMarks) await run(closeSetupSql(db));
  return { ...database, run, wrongMarks: () => countWrongMarks(marked, db) };
}

/** All that takes counting. */
export function answers(connection: typeof marked, db: Queryable, { args, shelves }: Question) {
  const context = { db };
  return Promise.all(
    (shelves?.map((shelf) => ({ parent: { shelf } })) ?? [{}]).map(async (under) => {
      const result = connection.resolve(context, args, under);
      return {
        edges: await result.edges(),
        totalCount: await result.totalCount(),
        pagination: { ...(await result.pagination()) },
      };
    }),
  );
}

/** What marks say and what a scan says, to be compared. */
export async function bothAnswers(db: Queryable, question: Question = DEEP_JUMP) {
  return [await answers(marked, db, question), await answers(scanned, db, question)] as const;
}

export const DEEP_JUMP: Question = { args: { first: 5, page: 17, orderBy: [{ field: "PRICE" }] } };

/** For the rest of a transaction: a writer folds only as a deferred trigger runs at the top level. */
export const NO_FOLDS = "set constraints all immediate";

/** At one snapshot, marks give a scan's answers, and all their ranks agree with a recount. */
export function expectExact(db: Database, asked?: Question) {
  return db.transaction(
    async (tx) => {
      const [found, expected] = await bothAnswers(tx, asked);
      expect({ found, wrong: await countWrongMarks(marked, tx) }).toEqual({ found: expected, wrong: 0 });
    },
    { isolationLevel: "repeatable read", accessMode: "read only" },
  );
}
