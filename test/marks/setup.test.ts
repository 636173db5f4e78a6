import { expect, it } from "@jest/globals";
import { gt, sql } from "drizzle-orm";
import { drizzle } from "drizzle-orm/postgres-js";
import { defineConnection } from "../../src/connection/api/public.js";
import { eventually } from "../support/cli.js";
import {
  answers,
  bothAnswers,
  closeSetupSql,
  DEEP_JUMP,
  expectExact,
  items,
  marked,
  plainDefinition,
  scanned,
  someShelves,
} from "./shelves.js";

const OURS = `
  select relname from pg_class where relname like 'pagebound%' union all
  select proname from pg_proc where proname like 'pagebound%' union all
  select tgname from pg_trigger where tgname like 'pagebound%' order by 1`;

it("can be run again, and removed twice, leaving nothing", async () => {
  const { db, run } = await someShelves();
  const made = await run(OURS);
  await run(`delete from items where slot < 30; ${closeSetupSql(db)}`);

  expect(await run(OURS)).toEqual(made);
  await expectExact(db);

  await run(marked.removalSql(db) + marked.removalSql(db));

  expect(await run(OURS)).toHaveLength(0);
});

it.each([
  ["removed", (db: Parameters<typeof closeSetupSql>[0]) => marked.removalSql(db)],
  ["switched off", () => "alter table items disable trigger user"],
  ["emptied", () => "truncate pagebound_item_1_marks, pagebound_item_1_changes"],
  ["without their index", () => "drop index items_price_shelf_slot_idx"],
  [
    "replaced by another definition's",
    (db: Parameters<typeof closeSetupSql>[0]) =>
      defineConnection({ ...plainDefinition, sorts: { COLOUR: "colour" }, marks: true }).setupSql(db),
  ],
])("is still right under a running program when marks are %s", async (_, statement) => {
  const { db, run } = await someShelves();
  await bothAnswers(db);
  await run(statement(db));
  await run("delete from items where slot % 5 = 0");
  const expected = await answers(scanned, db, DEEP_JUMP);

  expect(await answers(marked, db, DEEP_JUMP)).toEqual(expected);
  expect(await db.transaction((tx) => answers(marked, tx, DEEP_JUMP))).toEqual(expected);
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
