import { subscribe } from "node:diagnostics_channel";
import { afterEach, expect } from "@jest/globals";
import { desc, isNull, sql } from "drizzle-orm";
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

/** Ways to partition the items. The last has partitions of partitions, one with its columns in another order. */
export const PARTITIONED = {
  range: `partition by range (slot);
    create table low partition of items for values from (minvalue) to (100);
    create table middle partition of items for values from (100) to (250);
    create table high partition of items for values from (250) to (100000)`,
  hash: `partition by hash (slot);
    create table even partition of items for values with (modulus 2, remainder 0);
    create table odd partition of items for values with (modulus 2, remainder 1)`,
  list: `partition by list (shelf);
    create table first partition of items for values in (1) partition by range (slot);
    create table low partition of first for values from (minvalue) to (100);
    create table high partition of first default;
    create schema elsewhere;
    create table elsewhere.others (hidden boolean, colour text collate "und-x-icu", price numeric not null, slot int not null, shelf int not null);
    alter table items attach partition elsewhere.others default`,
};

const tables = (partitions: string) => `
  create table shelves (shelf int primary key);
  insert into shelves select generate_series(1, 4);
  create table items (
    shelf int references shelves on delete cascade on update cascade, slot int,
    price numeric not null, colour text collate "und-x-icu", hidden boolean, primary key (shelf, slot)) ${partitions};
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
    "shelf, colour, price desc, slot desc",
    "shelf, price desc, colour, hidden desc, slot desc",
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
    COLOUR_THEN_DEAREST: ["colour", desc(items.price)],
    ZIGZAG: [desc(items.price), "colour", desc(items.hidden)],
  },
  sums: { price: "price", letters: sql`length(${items.colour}) * ${items.slot}` },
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

/** What `marked` has told its hook, but for the requests that no marks fit. */
export const scans: ScanReport[] = [];

/** The same connection with no marks, whose answers come from a scan. */
export const scanned = defineConnection(plainDefinition);
export const marked = defineConnection({
  ...plainDefinition,
  marks: MARKS,
  onScan: (scan) => ["group", "filter", "sort"].includes(scan.reason) || scans.push(scan),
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
  return setupSql({ ...layoutFor(db, connection), spacing: 16 });
}

export function layoutFor(db: Queryable, connection: object = marked) {
  return layoutOf(TableConnection.modelOf(connection), Reader.of(db).dialect);
}

/** What starts the names of the marks' tables. */
export const NAME = "pagebound_item_v3";

/** Each state that some sort is in. */
export async function statesOf(db: Queryable, connection: Pick<typeof marked, "checkMarks"> = marked) {
  return [...new Set((await connection.checkMarks(db)).map(({ state }) => state))].sort();
}

/** Shelves 1 and 2 are large enough for marks, 3 is not, and 4 is empty. */
export async function someShelves({
  withMarks = true,
  given = undefined as TestDatabase | undefined,
  partitions = "",
} = {}) {
  const database = given ?? (await aDatabase({ migrated: false }));
  const { db, sql } = database;
  const run = (statements: string) => sql.unsafe(statements);
  await run(tables(partitions));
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
        sums: await result.sums(),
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
export const NO_FOLDS = `select set_config('pagebound.pending_' || '${NAME}_row'::regproc::oid, '1', true)`;

/** For the next write: the share of a fold that its entries earn on average. The one that they draw may be far smaller. */
export const usualShare = (entries: number, name = NAME) => `set local ${name}.share = ${4 * entries}`;

export const FOLD = `select set_config('pagebound.recounting', 'on', true), ${NAME}_fold(null)`;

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

export type Shelves = Awaited<ReturnType<typeof someShelves>>;

/** Right, and not by a scan. */
export async function expectMarkedCount({ db }: Pick<Shelves, "db">, count: number) {
  const [fromMarks, fromScan] = await bothAnswers(db);

  expect([fromMarks, fromMarks[0]!.totalCount, await statesOf(db), scans]).toEqual([
    fromScan,
    count,
    ["active"],
    [],
  ]);
}

/** Right by a scan, for a reason that both the hook and the check give. */
export async function expectScan({ db }: Pick<Shelves, "db">, state: string, advice: string) {
  const [fromMarks, fromScan] = await bothAnswers(db);
  const said = { advice: expect.stringContaining(advice) };

  expect(fromMarks).toEqual(fromScan);
  expect(scans.splice(0)).toContainEqual(expect.objectContaining({ sort: "PRICE", reason: state, ...said }));
  expect(await marked.checkMarks(db)).toContainEqual(
    expect.objectContaining({ sort: "PRICE", state, ...said }),
  );
}

/** One session adds single rows and deletes them, until the marks are all in use. Gives how many it took. */
export async function writeUntilHealed({ db, sql }: Pick<Shelves, "db" | "sql">, afterEach = async () => {}) {
  const session = await sql.reserve();
  let writes = 0;
  do {
    for (const last = writes + 40; writes < last; writes++) {
      await session.unsafe(
        writes % 2 ? "delete from items where slot = 9999" : "insert into items values (3, 9999, 1)",
      );
      await afterEach();
    }
  } while (writes < 1000 && (await statesOf(db)).join() !== "active");
  session.release();
  return writes;
}
