import { Readable } from "node:stream";
import { pipeline } from "node:stream/promises";
import { expect, it } from "@jest/globals";
import { range } from "../support/builders.js";
import { withRowsRead } from "./rows-read.js";
import {
  DEEP_JUMP,
  bothAnswers,
  expectExact,
  FOLD,
  layoutFor,
  marked,
  NO_FOLDS,
  scans,
  someItems,
  someShelves,
  statesOf,
  wholeList,
} from "./shelves.js";

type Shelves = Awaited<ReturnType<typeof someShelves>>;

/** Right, and not by a scan. */
async function expectMarkedCount({ db }: Shelves, count: number) {
  await expectExact(db);
  expect(await withRowsRead(db, "items", (tx) => marked.resolve({ db: tx }, {}).totalCount())).toEqual({
    result: count,
    read: 0,
  });
}

/** The list is stale, which both the hook and the check say, until a few more rows are written. */
async function expectHealing(shelves: Shelves, count: number) {
  expect(await marked.resolve({ db: shelves.db }).totalCount()).toBe(count);
  expect(scans).toEqual([{ connection: "Item", sort: null, per: [], reason: "stale" }]);
  expect(await statesOf(shelves.db)).toContain("stale");

  for (const slot of range(1, 30)) await shelves.run(`insert into items values (3, -${slot}, 1, 'cyan')`);

  expect(await statesOf(shelves.db)).toEqual(["active"]);
  await expectMarkedCount(shelves, count + 30);
}

it.each([3, 40, 3000])("follows a COPY of %i rows", async (rows) => {
  const shelves = await someShelves();
  const lines = range(1, rows).map((slot) => `4\t${slot}\t${slot % 11}\n`);
  await pipeline(
    Readable.from(lines),
    await shelves.sql`copy items (shelf, slot, price) from stdin`.writable(),
  );

  await expectMarkedCount(shelves, 455 + rows);
});

it("follows a TRUNCATE, one that is rolled back, and one that cascades", async () => {
  const shelves = await someShelves();
  await shelves.run("truncate items; rollback");
  await expectMarkedCount(shelves, 455);

  await shelves.run(
    `${NO_FOLDS}; delete from items where slot = 9; truncate items; insert into items ${someItems(2, 1, 99)}`,
  );
  await shelves.run(`insert into items ${someItems(3, 1, 100)}`);
  await expectMarkedCount(shelves, 199);

  await shelves.run("truncate shelves cascade");
  await expectMarkedCount(shelves, 0);
});

it("is right inside the transaction of a large upsert, and after it", async () => {
  const shelves = await someShelves();
  await shelves.db.transaction(async (tx) => {
    await tx.execute(
      `insert into items ${someItems(1, 200, 900)} on conflict (shelf, slot) do update set price = 2`,
    );
    const [fromMarks, fromScan] = await bothAnswers(tx);

    expect(fromMarks).toEqual(fromScan);
  });

  await expectMarkedCount(shelves, 1055);
});

it("follows a TRUNCATE at a snapshot that lacks another writer's rows", async () => {
  const shelves = await someShelves();
  await shelves.sql.begin("isolation level repeatable read", async (old) => {
    await old`select`;
    await shelves.run(`insert into items ${someItems(4, 1, 50)}`);
    await shelves.run(`${NO_FOLDS}; insert into items ${someItems(4, 51, 51)}`);
    await old.unsafe(`truncate items; insert into items ${someItems(1, 1, 100)}`);
  });

  await expectMarkedCount(shelves, 100);
});

it.each([
  ["in one statement", "'truncate ' || string_agg(tablename, ', ')"],
  ["one by one", "string_agg(format('truncate %s cascade', tablename), '; ' order by tablename desc)"],
  ["by DELETE", "string_agg('delete from ' || tablename, '; ' order by tablename)"],
])("lets a test suite seed and then empty every table %s, in one transaction", async (_, statement) => {
  const shelves = await someShelves();
  const [{ empty }] = await shelves.run(
    `select ${statement} as empty from pg_tables where schemaname = 'public'`,
  );
  await shelves.run(
    `insert into items ${someItems(4, 1, 2000)}; insert into items ${someItems(3, 9, 9)}; ${empty}`,
  );
  await shelves.run(`insert into shelves values (1); insert into items ${someItems(1, 1, 200)}`);

  await expectMarkedCount(shelves, 200);
});

it("folds with no help but that of writers, and at the same writes each time", async () => {
  async function changesAfterEach() {
    const shelves = await someShelves();
    const changes = shelves.sql(`${wholeList(shelves.db)}_changes`);
    await shelves.sql`alter table ${changes} set (autovacuum_enabled = off)`;
    const counts = [];
    for (const slot of range(1, 40)) {
      await shelves.run(`insert into items ${someItems(4, slot, slot)}`);
      counts.push((await shelves.sql`select from ${changes}`).length);
    }
    await expectMarkedCount(shelves, 495);
    return counts;
  }
  const counts = await changesAfterEach();

  expect(Math.max(...counts)).toBeLessThan(12);
  expect(await changesAfterEach()).toEqual(counts);
});

it("folds at most two groups in a small write, however many have changed, and sweeps the small ones' changes", async () => {
  const { db, sql, run } = await someShelves();
  const list = layoutFor(db).lists.find(
    ({ per }) => per.map(({ column }) => column.name).join() === "shelf",
  )!.name;
  const rowsOn = (shelves: string, slots: string) =>
    `insert into items select shelf, slot, slot from generate_series(${shelves}) shelf, generate_series(${slots}) slot`;
  const sizes = async () => (await run(`select from ${list}_sizes where size > 60`)).length;
  await run(`insert into shelves select generate_series(11, 80); ${rowsOn("11, 30", "1, 60")}`);
  await run(`${NO_FOLDS}; ${rowsOn("11, 30", "61, 66")}; ${rowsOn("31, 80", "1, 1")}`);

  const folded = [await sizes()];
  for (const slot of range(1, 60)) {
    await run(`insert into items values (1, -${slot}, 1)`);
    folded.push(await sizes());
  }

  expect(Math.max(...folded.slice(1).map((count, index) => count - folded[index]!))).toBe(1);
  expect([folded[0], folded.at(-1)]).toEqual([2, 22]);
  expect(
    await sql`select from ${sql(`${list}_changes`)} where per > row(30)::${sql(`${list}_per`)}`,
  ).toHaveLength(0);
});

it("makes no large write wait for another, and heals the list that this leaves stale", async () => {
  const shelves = await someShelves();
  await shelves.sql.begin(async (open) => {
    await open.unsafe("update items set price = 1 where shelf = 1; set constraints all immediate");
    // Waiting would last until this transaction ends, and so fail.
    await shelves.run("set local lock_timeout = '2s'; update items set price = 2 where shelf = 2");
  });
  await expectHealing(shelves, 455);
});

it("heals a list that a writer at an old snapshot has left stale", async () => {
  const shelves = await someShelves();
  await shelves.sql.begin("isolation level repeatable read", async (old) => {
    await old`select`;
    await shelves.run("update items set price = 2 where shelf = 2");
    await old.unsafe(`insert into items ${someItems(4, 1, 300)}`);
  });
  await expectHealing(shelves, 755);
});

it("stays exact when a writer's old snapshot shows a deleted row beside the one that it has put in its place", async () => {
  const { db, sql, run } = await someShelves();

  await sql.begin("isolation level repeatable read", async (tx) => {
    await tx`select from items`;
    await run(`${NO_FOLDS}; delete from items where shelf = 1 and slot between 10 and 40`);
    await tx.unsafe(`insert into items ${someItems(1, 10, 40)} union all ${someItems(1, 301, 400)}`);
  });

  await expectExact(db, DEEP_JUMP);
  await run(FOLD);
  await expectExact(db, DEEP_JUMP);
});

it("leaves a recount to others if it might outlast a writer's statement_timeout", async () => {
  const shelves = await someShelves();
  const changes = `${wholeList(shelves.db)}_changes`;
  await shelves.run(`${NO_FOLDS}; update items set price = 2`);
  // As if ten million rows had been written.
  await shelves.run(`update ${changes} set weight = 1e7 where stale`);
  await shelves.run(`set local statement_timeout = '30s'; insert into items ${someItems(4, 1, 10)}`);

  expect(await shelves.run(`select from ${changes} where stale`)).toHaveLength(1);
  await expectHealing(shelves, 465);
});

it("takes a group whose value is too long for an index of its own", async () => {
  const { db, run } = await someShelves();
  const [{ drop }] = await run(
    "select 'drop index ' || string_agg(indexname, ', ') as drop from pg_indexes where tablename = 'items' and indexdef ~ 'colour'",
  );
  await run(
    `${drop}; insert into items select 4, 1, 1, string_agg(md5(n::text), '') from generate_series(1, 500) n`,
  );

  expect(await marked.resolve({ db }).totalCount()).toBe(456);
});

it("lets writers commit while another's writes and its fold are uncommitted", async () => {
  const shelves = await someShelves();
  await shelves.sql.begin(async (slow) => {
    await slow.unsafe(`insert into items ${someItems(1, 301, 303)}; ${FOLD}`);
    // Waiting would last until this transaction ends, and so fail.
    for (const slot of range(304, 333))
      await shelves.run(`set local lock_timeout = '2s'; insert into items ${someItems(1, slot, slot)}`);
    await expectMarkedCount(shelves, 485);
  });

  await expectMarkedCount(shelves, 488);
});

it("leaves a writer's lastval() and row count alone", async () => {
  const { sql } = await someShelves();
  await sql`create sequence slots start 1000`;
  await sql.begin(async (tx) => {
    const { count } = await tx`insert into items select 4, nextval('slots'), 1 from generate_series(1, 20)`;

    expect([count, ...(await tx`select lastval()::int`)]).toEqual([20, { lastval: 1019 }]);
  });
});
