// Rows can change in ways that fire no trigger. Marks must then stay right, or go out of use and say why.
import { describe, expect, it } from "@jest/globals";
import { sql } from "drizzle-orm";
import { customType, integer, pgTable, text } from "drizzle-orm/pg-core";
import { defineConnection } from "../../src/engine/index.js";
import { aDatabase } from "../support/database.js";
import {
  closeSetupSql,
  expectExact,
  expectMarkedCount,
  expectScan,
  FOLD,
  marked,
  NAME,
  NO_FOLDS,
  PARTITIONED,
  someItems,
  someShelves,
  statesOf,
  usualShare,
  writeUntilHealed,
} from "./shelves.js";

const { sql: server } = await aDatabase({ migrated: false });
const version = Number((await server`show server_version_num`)[0]!.server_version_num) / 10_000;

it("follows what is written as a replica", async () => {
  const shelves = await someShelves();
  await shelves.run(`
    set local session_replication_role = replica;
    update items set price = 0 where slot = 100; delete from items where slot = 7; insert into items ${someItems(4, 1, 900)}`);

  await expectMarkedCount(shelves, 1353);
});

it.each([
  [
    "its triggers have been off",
    "alter table items disable trigger user; %; alter table items enable trigger user",
    "triggers are off",
  ],
  ["it has become unlogged", "alter table items set unlogged; %", "unlogged"],
])("scans once %s, until a repair", async (_, around, advice) => {
  const shelves = await someShelves();
  await shelves.run(around.replace("%", "delete from items where slot < 5"));
  await expectScan(shelves, "missing", advice);

  await marked.repairMarks(shelves.db);

  await expectMarkedCount(shelves, 443);
});

it("notices triggers that were off, even if they are put back just as they were", async () => {
  const shelves = await someShelves();
  await shelves.run(`
    alter table items disable trigger ${NAME}_write; delete from items where slot < 5;
    alter table items enable always trigger ${NAME}_write`);

  await expectScan(shelves, "stale", "has yet to be counted");
});

it("scans after a change of collation and the usual mending, until writes have counted afresh", async () => {
  const shelves = await someShelves({ withMarks: false });
  await shelves.run(`
    create collation own (provider = icu, locale = 'und');
    alter table items alter colour type text collate own;
    ${closeSetupSql(shelves.db)}`);
  await shelves.run(
    `update pg_collation set ${version < 17 ? "colliculocale" : "colllocale"} = 'und-u-kf-upper', collversion = '1' where collname = 'own'`,
  );
  await shelves.run("reindex table items; alter collation own refresh version");
  await expectScan(shelves, "stale", "A collation has changed");

  await writeUntilHealed(shelves);

  await expectMarkedCount(shelves, 455);
});

it("scans at a snapshot from before the table was truncated", async () => {
  const { db, run } = await someShelves();
  await db.transaction(
    async (old) => {
      await old.execute("select");
      await run("truncate items");

      expect(await marked.resolve({ db: old }).totalCount()).toBe(0);
    },
    { isolationLevel: "repeatable read" },
  );
});

it("adds up by a scan while a sum has met a NaN", async () => {
  const shelves = await someShelves();
  await shelves.run(`update items set price = 'NaN' where slot = 200; ${FOLD}`);
  expect((await marked.resolve({ db: shelves.db }).sums()).price).toBe("NaN");

  await shelves.run(`update items set price = 1 where slot = 200; ${FOLD}`);

  await expectExact(shelves.db);
  expect(await statesOf(shelves.db)).toContain("stale");
});

describe("on a table with computed values", () => {
  const table = pgTable("boxes", { id: integer().primaryKey(), side: integer().notNull(), area: integer() });
  const boxes = defineConnection({
    name: "Box",
    table,
    key: ["id"],
    sorts: { AREA: "area" },
    sums: { area: "area", weight: sql`weight_of(${table.side})` },
    marks: true,
  });
  const weighing = (factor: number) =>
    `create or replace function weight_of(side int) returns int language sql immutable as 'select side * ${factor}'`;

  it.each([
    ["a function", weighing(3)],
    [
      "a generated column",
      version < 17
        ? "alter table boxes alter area drop expression"
        : "alter table boxes alter area set expression as (-side)",
    ],
  ])("scans once %s has changed", async (_, change) => {
    const { db, sql } = await aDatabase({ migrated: false });
    await sql.unsafe(`
      create table boxes (id int primary key, side int not null, area int generated always as (side * side) stored);
      create index on boxes (area, id); insert into boxes select n, n % 9 from generate_series(1, 500) n;
      ${weighing(2)}; ${closeSetupSql(db, boxes)}`);
    await sql`alter table boxes rename side to length`;
    await sql`alter table boxes rename length to side`;
    expect(await statesOf(db, boxes)).toEqual(["active"]);

    await sql.unsafe(change);

    expect([await boxes.resolve({ db }).sums()]).toEqual([
      ...(await sql`select sum(area)::text as area, sum(weight_of(side))::text as weight from boxes`),
    ]);
    expect((await boxes.checkMarks(db))[0]).toMatchObject({
      state: "stale",
      advice: expect.stringContaining("A generated column or a function"),
    });
  });
});

it.each([
  [
    "a collation",
    text(),
    "create collation blind (provider = icu, locale = 'und-u-ks-level2', deterministic = false)",
    "text collate blind",
  ],
  [
    "a type off the search path",
    customType<{ data: string }>({ dataType: () => "away.citext" })(),
    "create schema away; create extension citext schema away",
    "away.citext",
  ],
])(
  "counts a group once, however it is spelled, under %s that ignores case",
  async (_, region, made, type) => {
    const { db, sql } = await aDatabase({ migrated: false });
    const table = pgTable("shops", { id: integer().primaryKey(), region: region.notNull() });
    const shops = defineConnection({
      name: "Shop",
      table,
      key: ["id"],
      sorts: { REGION: "region" },
      filters: { region: "region" },
      marks: [{ per: ["region"], sorts: [] }, { sorts: ["REGION"] }],
    });
    await sql.unsafe(`
    ${made}; create table shops (id int primary key, region ${type} not null); create index on shops (region, id);
    ${closeSetupSql(db, shops)}`);
    for (const first of [1, 101, 201, 301, 401, 501])
      await sql.unsafe(`${usualShare(100, "pagebound_shop_v3")};
        insert into shops select n, ('{north,NORTH,South}'::text[])[1 + n % 3] from generate_series(${first}, ${first + 99}) n`);
    const count = (filter: object) => shops.resolve({ db }, { filter }).totalCount();
    const [last] = await shops
      .resolve({ db }, { first: 1, page: 400, orderBy: [{ field: "REGION" }] })
      .nodes();

    expect(await count({ region: { in: ["north", "NORTH"] } })).toBe(400);
    expect(await count({ and: [{ region: { eq: "North" } }, { region: { in: ["NORTH", "south"] } }] })).toBe(
      400,
    );
    expect([last?.id, await statesOf(db, shops)]).toEqual([600, ["active"]]);
  },
);

describe("on a partitioned table", () => {
  const NEXT = "for values from (100000) to (200000)";
  const newPartition = `create table next partition of items ${NEXT}`;
  const someRows = someItems(1, 100_001, 100_020);
  const attachment = `create table next (like items); insert into next ${someRows}; alter table items attach partition next ${NEXT}`;

  it("keeps its marks in use as a new partition is made and filled, also by writes straight to it", async () => {
    const shelves = await someShelves({ partitions: PARTITIONED.range });
    await shelves.run(newPartition);
    await expectMarkedCount(shelves, 455);

    await shelves.run(
      `${NO_FOLDS}; insert into next ${someRows}; update items set slot = 100100 where slot = 300`,
    );
    await expectMarkedCount(shelves, 475);

    await shelves.run(`insert into next ${someItems(2, 100_001, 100_100)}; delete from low where slot = 1`);
    await expectMarkedCount(shelves, 572);
  });

  it("folds for a writer that moves rows which others refer to", async () => {
    const shelves = await someShelves({ partitions: PARTITIONED.range });
    await shelves.run(
      "create table tags (shelf int, slot int, foreign key (shelf, slot) references items on update cascade)",
    );
    await shelves.run(
      `${usualShare(118)}; update items set slot = slot + 1000 where shelf = 1 and slot < 60`,
    );

    expect((await shelves.run(`select from ${NAME}_log`)).length).toBeLessThan(100);
    await expectMarkedCount(shelves, 455);
  });

  it.each([
    ["attached with rows", attachment, 475],
    ["detached", "alter table items detach partition middle", 254],
    ["truncated", "truncate middle", 254],
    ["dropped", "drop table middle", 254],
    [
      "truncated and filled again",
      `truncate middle; ${NO_FOLDS}; insert into middle ${someItems(1, 100, 109)}`,
      264,
    ],
    [
      "changed while it was detached",
      "alter table items detach partition middle; update middle set price = 0; alter table items attach partition middle for values from (100) to (250)",
      455,
    ],
    [
      "made, filled and dropped between two folds",
      `${newPartition}; ${NO_FOLDS}; insert into items ${someRows}; drop table next`,
      455,
    ],
    [
      "made, filled and changed while it was detached",
      `${newPartition}; ${NO_FOLDS}; insert into items ${someRows}; alter table items detach partition next;
       update next set price = 0; alter table items attach partition next ${NEXT}`,
      475,
    ],
  ])("scans once a partition has been %s, until writes have counted afresh", async (_, change, count) => {
    const shelves = await someShelves({ partitions: PARTITIONED.range });
    await shelves.run(change);
    await expectScan(shelves, "stale", "A partition has been");

    await writeUntilHealed(shelves);

    await expectMarkedCount(shelves, count);
  });
});
