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
  expectMarkedCount,
  items,
  marked,
  NAME,
  NO_FOLDS,
  plainDefinition,
  scanned,
  scans,
  someItems,
  someShelves,
  statesOf,
  usualShare,
  warnings,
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
  ["emptied", () => `${NO_FOLDS}; truncate ${NAME}_spans`, "stale"],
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
      Array(2).fill({ connection: "Item", sort: "PRICE", per: [], reason, advice: expect.any(String) }),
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

  expect((await setUp(reordered)).read).toBeLessThan(200);
  // About one pass, for the one new sort.
  expect((await setUp(next)).read).toBeLessThan(500);

  await run("delete from items where slot % 50 = 3");

  expect(await states(next)).toEqual({ key: "active", SLOT: "active", PRICE: "active" });
  expect(await states(old)).toEqual({ key: "active", PRICE: "active", COLOUR: "missing" });
});

it("takes a new sum, which it counts, and keeps its marks when one goes", async () => {
  const { db, run } = await someShelves({ withMarks: false });
  const withSums = (sums: object) =>
    defineConnection({ ...plainDefinition, sums: sums as never, marks: { of: "table", sorts: [] } });
  const [one, two] = [withSums({ price: "price" }), withSums({ price: "price", slot: "slot" })];
  await run(closeSetupSql(db, one));
  expect(await statesOf(db, two)).toEqual(["missing"]);
  expect(await db.transaction((tx) => two.resolve({ db: tx }).sums())).toEqual({
    price: "2502.5",
    slot: "56490",
  });

  await run(closeSetupSql(db, two));
  expect([await statesOf(db, one), await statesOf(db, two)]).toEqual([["active"], ["active"]]);
  expect(
    (await withRowsRead(db, "items", async (tx) => tx.execute(sql.raw(closeSetupSql(db, one))))).read,
  ).toBe(0);
});

it("gives no set-up after one that is the same, and a whole one after a removal", () => {
  const db = drizzle.mock();
  const [setUp, removal] = [marked.setupSql(db), marked.removalSql(db)];

  expect(marked.setupSql(db, { after: removal + setUp.replace("-- One row", "-- A row") })).toBe("");
  expect(marked.setupSql(db, { after: setUp + removal })).toBe(setUp);
});

it("warns of a sort that lacks its index, and gives the statement that makes it", async () => {
  const { db, run } = await someShelves({ withMarks: false });
  const connection = withSorts({ SMALL: [sql`lower(${items.colour})`, "price"] });
  await run(
    `create index on items (upper(colour), price); create index on items (lower(colour)); ${closeSetupSql(db, connection)}`,
  );
  const index = 'create index on "items" ((lower("colour")), "price", "shelf", "slot");';

  expect(warnings.splice(0)).toEqual([
    'A sort of items has no marks, as it lacks its index. create index on items ((lower("colour")), "price", "shelf", "slot");',
  ]);
  expect(await connection.checkMarks(db)).toEqual([
    { sort: null, per: [], state: "active" },
    { sort: "SMALL", per: [], state: "no index", index },
  ]);

  await run(index);
  expect(await statesOf(db, connection)).toEqual(["active", "stale"]);

  await run(`${usualShare(103)}; update items set price = price + 1 where slot < 50`);
  expect(await statesOf(db, connection)).toEqual(["active"]);
});

it.each<[string, (db: Database) => PromiseLike<unknown>]>([
  ["repairMarks", (db) => marked.repairMarks(db)],
  ["the same set-up again", (db) => db.execute(closeSetupSql(db))],
])("finds marks that differ from a recount, which %s mends", async (_, mend) => {
  const { db, run } = await someShelves();
  await run(
    `set local pagebound.recounting = on; update ${NAME}_spans set size = size + 1 where place = 2 and parent is not null`,
  );

  expect(await statesOf(db)).toContain("wrong");

  await mend(db);

  expect(await statesOf(db)).toEqual(["active"]);
});

it("notes the rows of a writer whose snapshot is older than a new set-up", async () => {
  const { db, sql, run } = await someShelves({ withMarks: false });
  await run(closeSetupSql(db, withSorts({})));
  await sql.begin("isolation level repeatable read", async (old) => {
    await old`select from shelves`;
    await run(closeSetupSql(db));
    await old.unsafe(`insert into items ${someItems(4, 1, 40)}`);
  });

  await expectMarkedCount({ db }, 495);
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
    "a table that has children",
    "create table more_items () inherits (items)",
    marked,
    /Marks need a table, plain or partitioned/,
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
