import { expect, it, jest } from "@jest/globals";
import { gt, sql } from "drizzle-orm";
import { drizzle } from "drizzle-orm/postgres-js";
import { defineConnection } from "../../src/engine/index.js";
import type { Queryable } from "../../src/engine/definition/definition.js";
import type { Database } from "../../src/db/connect.js";
import { eventually } from "../support/cli.js";
import { withRowsRead } from "./rows-read.js";
import {
  answers,
  bothAnswers,
  closeSetupSql,
  DEEP_JUMP,
  expectExact,
  items,
  marked,
  NO_FOLDS,
  plainDefinition,
  scanned,
  scans,
  someShelves,
  statesOf,
  warnings,
  wholeList,
} from "./shelves.js";

const OURS = `
  select relname from pg_class where relname like 'pagebound%' union all
  select proname from pg_proc where proname like 'pagebound%' union all
  select typname from pg_type where typname like 'pagebound%' union all
  select tgname from pg_trigger where tgname like 'pagebound%' order by 1`;

const withSorts = (sorts: object) =>
  defineConnection({ ...plainDefinition, sorts: sorts as never, marks: { of: "table" } });

it("can be run again, and removed twice, leaving nothing", async () => {
  const { db, run } = await someShelves();
  const made = await run(OURS);
  await run(`delete from items where slot < 30; ${closeSetupSql(db)}`);

  expect(await run(OURS)).toEqual(made);
  await expectExact(db);

  await run(marked.removalSql(db) + marked.removalSql(db));

  expect(await run(OURS)).toHaveLength(0);
});

it.each<[string, (db: Queryable) => string, string]>([
  ["removed", (db) => marked.removalSql(db), "missing"],
  ["switched off", () => "alter table items disable trigger user", "missing"],
  ["emptied", (db) => `truncate ${wholeList(db)}_sizes; ${NO_FOLDS}`, "stale"],
  ["without their index", () => "drop index by_price", "no index"],
  ["replaced by another definition's", (db) => closeSetupSql(db, withSorts({ COLOUR: "colour" })), "missing"],
])(
  "is still right under a running program when marks are %s, and says why it scans",
  async (_, statement, reason) => {
    const { db, run } = await someShelves();
    await bothAnswers(db);
    await run(`${statement(db)}; delete from items where slot % 5 = 0`);
    const expected = await answers(scanned, db, DEEP_JUMP);

    expect(await answers(marked, db, DEEP_JUMP)).toEqual(expected);
    expect(await db.transaction((tx) => answers(marked, tx, DEEP_JUMP))).toEqual(expected);
    expect(scans.filter(({ sort }) => sort)).toEqual(
      Array(2).fill({ connection: "Item", sort: "PRICE", per: [], reason }),
    );
    expect(await marked.checkMarks(db)).toContainEqual(
      expect.objectContaining({ sort: "PRICE", per: [], state: reason }),
    );
  },
);

it("keeps each sort's marks when sorts are reordered, added and removed", async () => {
  const { db, run } = await someShelves({ withMarks: false });
  const old = withSorts({ PRICE: "price", COLOUR: "colour" });
  const reordered = withSorts({ COLOUR: "colour", PRICE: "price" });
  const next = withSorts({ SLOT: "slot", PRICE: "price" });
  const states = async (connection: typeof old) =>
    Object.fromEntries((await connection.checkMarks(db)).map(({ sort, state }) => [sort ?? "key", state]));
  await run(`${closeSetupSql(db, old)}; ${NO_FOLDS}; update items set price = 0 where slot = 9`);

  expect(await states(reordered)).toEqual({ key: "active", COLOUR: "active", PRICE: "active" });
  expect(await states(next)).toEqual({ key: "active", SLOT: "missing", PRICE: "active" });

  const setUp = (connection: object) =>
    withRowsRead(db, "items", async (tx) => tx.execute(sql.raw(closeSetupSql(db, connection))));

  expect((await setUp(reordered)).read).toBe(0);
  // About one pass, for the one new sort.
  expect((await setUp(next)).read).toBeLessThan(500);

  await run("delete from items where slot % 50 = 3");

  expect(await states(next)).toEqual({ key: "active", SLOT: "active", PRICE: "active" });
  expect(await states(old)).toEqual({ key: "active", PRICE: "active", COLOUR: "missing" });
});

it("takes new text for its functions with no recount", async () => {
  const { db, run } = await someShelves({ withMarks: false });
  const current = closeSetupSql(db, withSorts({ PRICE: "price" }));
  const [, version] = /"version": "(\w+)"/.exec(current)!;
  await run(current.replaceAll(version!, "older").replace("were not folded", "stayed as they were"));

  expect((await withRowsRead(db, "items", async (tx) => tx.execute(sql.raw(current)))).read).toBe(0);
  expect(await run("select from pg_proc where prosrc ~ 'stayed as they were'")).toHaveLength(0);
});

it("warns of a sort that lacks its index, and gives the statement that makes it", async () => {
  const { db, run } = await someShelves({ withMarks: false });
  const connection = withSorts({ SMALL: [sql`lower(${items.colour})`, "price"] });
  await run(
    `create index on items (upper(colour), price); create index on items (lower(colour)); ${closeSetupSql(db, connection)}`,
  );
  const index = 'create index on "items" ((lower("colour")), "price", "shelf", "slot");';

  expect(warnings.splice(0)).toEqual([
    'A sort of items has no marks, as it lacks its index. create index on items ((lower("colour")), price, shelf, slot);',
  ]);
  expect(await connection.checkMarks(db)).toEqual([
    { sort: null, per: [], state: "active" },
    { sort: "SMALL", per: [], state: "no index", index },
  ]);

  await run(index);
  expect(await statesOf(db, connection)).toEqual(["active", "stale"]);

  await run("update items set price = price + 1 where slot < 10");
  expect(await statesOf(db, connection)).toEqual(["active"]);
});

it.each<[string, (db: Database) => PromiseLike<unknown>]>([
  ["repairMarks", (db) => marked.repairMarks(db)],
  ["the same set-up again", (db) => db.execute(closeSetupSql(db))],
])("finds what was written as a replica, which %s mends", async (_, mend) => {
  const { db, run } = await someShelves();
  await run(
    "set local session_replication_role = replica; update items set price = 0 where shelf = 1 and slot = 100",
  );
  const wrong = (await marked.checkMarks(db)).filter(({ state }) => state === "wrong");

  expect(new Set(wrong.map(({ sort }) => sort))).toEqual(new Set(["PRICE", "PRICE_AND_COLOUR"]));

  await mend(db);

  expect(await statesOf(db)).toEqual(["active"]);
});

it("sets up missing marks in a repair", async () => {
  const { db } = await someShelves({ withMarks: false });
  expect(await statesOf(db)).toEqual(["missing"]);

  await marked.repairMarks(db);

  expect(await statesOf(db)).toEqual(["active"]);
});

it("answers a request whose hook fails", async () => {
  const { db } = await someShelves({ withMarks: false });
  const connection = defineConnection({
    ...plainDefinition,
    marks: true,
    onScan: () => Promise.reject(new Error("full")),
  });
  const warn = jest.spyOn(process, "emitWarning").mockImplementation(() => {});

  expect(await connection.resolve({ db }).totalCount()).toBe(455);
  expect(warn.mock.calls).toEqual([["The onScan of connection Item failed: Error: full"]]);
  warn.mockRestore();
});

it("counts the rows of a writer that it had to wait for", async () => {
  const { db, sql, run } = await someShelves({ withMarks: false });
  const { setUp } = await sql.begin(async (tx) => {
    await tx`delete from items where slot < 50`;
    const setUp = run(closeSetupSql(db)).execute();
    await eventually(
      async () => (await sql`select from pg_locks where relation = 'items'::regclass and not granted`).length,
    );
    return { setUp };
  });
  await setUp;

  await expectExact(db);
});

it.each([
  [
    "a partitioned table",
    "drop table items; create table items (shelf int, slot int) partition by hash (shelf)",
    marked,
    /Marks need a plain table/,
  ],
  ["a stricter isolation level", "set transaction isolation level repeatable read", marked, /read committed/],
  [
    "a condition that time changes",
    "select",
    defineConnection({ ...plainDefinition, marks: { where: gt(items.price, sql`extract(day from now())`) } }),
    /must depend on nothing but the row/,
  ],
])("refuses %s", async (_, before, connection, message) => {
  const { db, run } = await someShelves({ withMarks: false });

  await expect(run(`${before}; ${connection.setupSql(db)}`)).rejects.toThrow(message);
});

it("says what a call lacks", () => {
  expect(() => scanned.setupSql(drizzle.mock())).toThrow("Connection Item: setupSql needs marks: true.");
  expect(() => marked.setupSql(undefined as never)).toThrow("Pass a Drizzle database");
});
