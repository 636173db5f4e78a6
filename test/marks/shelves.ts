import { subscribe } from "node:diagnostics_channel";
import { afterEach, expect } from "@jest/globals";
import { isNull, sql } from "drizzle-orm";
import { boolean, integer, numeric, pgTable, primaryKey, text } from "drizzle-orm/pg-core";
import { defineConnection } from "../../src/engine/index.js";
import { TableConnection } from "../../src/engine/connection/table-connection.js";
import { layoutOf } from "../../src/engine/counts/marks/layout.js";
import { setupSql } from "../../src/engine/counts/marks/setup.js";
import type { Queryable, ScanReport } from "../../src/engine/definition/definition.js";
import { Reader } from "../../src/engine/drivers/reader.js";
import type { Database } from "../../src/db/connect.js";
import { aDatabase, type TestDatabase } from "../support/database.js";

/** The database's warnings, each with its hint. A fold that fails only warns, so no test may leave one unread. */
export const warnings: string[] = [];
subscribe("postgres:notice", (event) => {
  const { message, hint } = (event as { notice: { message: string; hint?: string } }).notice;
  if (/ marks\b/.test(message)) warnings.push([message, hint].join(" ").trim());
});
afterEach(() => {
  scans.length = 0;
  expect(warnings.splice(0)).toEqual([]);
});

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
  create index by_price on items (price, shelf, slot);
  ${[
    "shelf, price, slot",
    "shelf, colour, slot",
    "slot, shelf",
    "colour, shelf, slot",
    "colour, price, shelf, slot",
    "colour, shelf, price, slot",
    "shelf, price, colour, slot",
    "shelf, colour, hidden, slot",
    "shelf, upper(colour), slot",
  ]
    .map((columns) => `create index on items (${columns})`)
    .join(";")}`;

export const plainDefinition = {
  name: "Item",
  table: items,
  key: ["shelf", "slot"],
  parent: ["shelf"],
  sorts: {
    SLOT: "slot",
    PRICE: "price",
    COLOUR: "colour",
    PRICE_AND_COLOUR: ["price", "colour"],
    COLOUR_AND_HIDDEN: ["colour", "hidden"],
    CAPITALS: sql`upper(${items.colour})`,
  },
  filters: {
    shelf: "shelf",
    slot: "slot",
    price: "price",
    colour: "colour",
    shown: { where: () => isNull(items.hidden) },
  },
} as const;

export const MARKS = [
  { of: "parent" },
  { of: "table", sorts: [] },
  { of: "table", sorts: ["PRICE", "COLOUR"] },
  { of: "table", sorts: ["PRICE"], where: isNull(items.hidden) },
  { per: ["colour"], sorts: ["PRICE"] },
  { of: "parent", per: ["colour"], sorts: ["PRICE"] },
] as const;

/** What `marked` has told its hook. */
export const scans: ScanReport[] = [];

/** The same connection with no marks, whose answers come from a scan. */
export const scanned = defineConnection(plainDefinition);
export const marked = defineConnection({
  ...plainDefinition,
  marks: MARKS,
  onScan: (scan) => scans.push(scan),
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
export function closeSetupSql(db: Queryable, connection: object = marked) {
  return setupSql(layoutFor(db, connection), {}, 16);
}

export function layoutFor(db: Queryable, connection: object = marked) {
  return layoutOf(TableConnection.modelOf(connection), Reader.of(db).dialect);
}

/** What starts the names of the tables of the whole table's list. */
export function wholeList(db: Queryable) {
  return layoutFor(db).lists.find(({ per, where }) => per.length === 0 && !where)!.name;
}

/** Each state that some sort is in. */
export async function statesOf(db: Queryable, connection: Pick<typeof marked, "checkMarks"> = marked) {
  return [...new Set((await connection.checkMarks(db)).map(({ state }) => state))].sort();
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
  return { ...database, run };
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

/** For the rest of a transaction: a writer folds only when no other statement of its own is under way. */
export const NO_FOLDS = "set local pagebound.pagebound_item_v2 = '.'";

export const FOLD = "select pagebound_marks_recount('pagebound_item_v2', afresh => false)";

/** At one snapshot, marks give a scan's answers, and all their ranks agree with a recount. */
export function expectExact(db: Database, asked?: Question) {
  return db.transaction(
    async (tx) => {
      const [found, expected] = await bothAnswers(tx, asked);
      const faults = (await statesOf(tx)).filter((state) => state !== "active" && state !== "stale");

      expect({ found, faults }).toEqual({ found: expected, faults: [] });
    },
    { isolationLevel: "repeatable read", accessMode: "read only" },
  );
}
