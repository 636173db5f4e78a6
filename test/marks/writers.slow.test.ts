import { Readable } from "node:stream";
import { pipeline } from "node:stream/promises";
import { expect, it } from "@jest/globals";
import { range } from "../support/builders.js";
import { withRowsRead } from "./rows-read.js";
import {
  DEEP_JUMP,
  bothAnswers,
  expectExact,
  expectMarkedCount,
  expectScan,
  FOLD,
  marked,
  NAME,
  NO_FOLDS,
  someItems,
  someShelves,
  usualShare,
  writeUntilHealed,
  type Shelves,
} from "./shelves.js";

const logLength = async ({ run }: Shelves) => (await run(`select from ${NAME}_log`)).length;

it.each([3, 40, 3000])("follows a COPY of %i rows", async (rows) => {
  const shelves = await someShelves();
  const lines = range(1, rows).map((slot) => `4\t${slot}\t${slot % 11}\n`);
  await pipeline(
    Readable.from(lines),
    await shelves.sql`copy items (shelf, slot, price) from stdin`.writable(),
  );

  await expectMarkedCount(shelves, 455 + rows);
});

it("calls a group that a fold has left uncounted stale only if a request for it would scan", async () => {
  const shelves = await someShelves();
  const leaveUncounted = (size: number) =>
    shelves.run(`select set_config('pagebound.recounting', 'on', true);
      update ${NAME}_spans set size = null where id = head and id in (
        select head from ${NAME}_spans where parent is null group by head having sum(size) = ${size}) returning id`);
  await shelves.run(`insert into items ${someItems(4, 1, 41)}; select ${NAME}_recount()`);

  expect((await leaveUncounted(41)).at(-1)).not.toHaveLength(0);
  await expectMarkedCount(shelves, 496);

  await leaveUncounted(496);
  await expectScan(shelves, "stale", "has yet to be counted");
});

it("follows a TRUNCATE, one that is rolled back, and one that cascades", async () => {
  const shelves = await someShelves();
  await shelves.run("truncate items; rollback");
  await expectMarkedCount(shelves, 455);

  await shelves.run(
    `delete from items where slot = 9; truncate items; ${usualShare(99)}; insert into items ${someItems(2, 1, 99)}`,
  );
  await shelves.run(`${usualShare(100)}; insert into items ${someItems(3, 1, 100)}`);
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
  await expectExact(shelves.db);
  await writeUntilHealed(shelves);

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
  await shelves.run(
    `insert into shelves values (1); ${usualShare(200)}; insert into items ${someItems(1, 1, 200)}`,
  );

  await expectMarkedCount(shelves, 200);
});

it("notes one entry for a row in any number of lists, and none for a change that moves nothing", async () => {
  const shelves = await someShelves();
  await shelves.run(`alter table items add note text; ${NO_FOLDS}; insert into items values (1, -1, 1)`);
  await shelves.run(`${NO_FOLDS}; update items set note = 'Fragile', price = price`);

  expect(await logLength(shelves)).toBe(1);
});

it("has each writer do a bounded share of a backlog, until it is gone", async () => {
  const shelves = await someShelves();
  await shelves.sql.begin(async (open) => {
    await open.unsafe(`insert into items ${someItems(1, 301, 303)}; ${FOLD}`);
    // Waiting would last until this transaction ends, and so fail.
    for (let turn = 0; turn < 6; turn++)
      await shelves.run(
        "set local lock_timeout = '2s'; update items set price = price + 1 where shelf = 2 and slot <= 100",
      );
  });
  await expectScan(shelves, "stale", "Many changes are waiting");

  const lengths = [await logLength(shelves)];
  await writeUntilHealed(shelves, async () => void lengths.push(await logLength(shelves)));

  expect(lengths[0]).toBe(1200);
  expect(Math.max(...lengths.slice(1).map((length, index) => lengths[index]! - length))).toBeLessThan(100);
  await expectMarkedCount(shelves, 458);
});

it.each([
  ["while another holds the turn", FOLD, "update items set price = price + 1", "select"],
  [
    "at an old snapshot",
    "select",
    `insert into items ${someItems(2, 151, 250)}`,
    `insert into items ${someItems(4, 1, 300)}`,
  ],
])("recounts by small steps after a large write that could not, %s", async (_, first, meanwhile, last) => {
  const shelves = await someShelves();
  await shelves.sql.begin("isolation level repeatable read", async (open) => {
    await open.unsafe(first);
    await shelves.run(`set local lock_timeout = '2s'; ${meanwhile}`);
    await open.unsafe(last);
  });
  await expectScan(shelves, "stale", "has yet to be counted");

  const counted = [0];
  await writeUntilHealed(shelves, async () => {
    const [{ rows }] = await shelves.run(
      `select sum(size)::int as rows from ${NAME}_spans where parent is not null`,
    );
    counted.push(rows ?? 0);
  });

  // All the sorts together have some 7,000 rows.
  expect(Math.max(...counted.slice(2).map((rows, index) => rows - counted[index + 1]!))).toBeLessThan(1500);
  await expectMarkedCount(shelves, (await shelves.run("select from items")).length);
});

it("leaves the fold to others once half of a writer's statement_timeout has gone", async () => {
  const shelves = await someShelves();
  await shelves.run(
    "set local statement_timeout = '2s'; select pg_sleep(1); update items set price = price + 1",
  );

  await expectScan(shelves, "stale", "has yet to be counted");
});

it("reads no more for a count after a queue's rows have passed, even beside an old snapshot", async () => {
  const { db, sql, run } = await someShelves();
  await run(`alter table ${NAME}_log set (autovacuum_enabled = off); ${FOLD}`);
  await sql`vacuum analyze`;
  const entriesRead = async () =>
    (await withRowsRead(db, `${NAME}_log`, (tx) => marked.resolve({ db: tx }).totalCount())).read;
  for (let turn = 0; turn < 8; turn++) await entriesRead();

  await sql.begin("isolation level repeatable read", async (old) => {
    await old`select from items`;
    for (const first of range(0, 39).map((turn) => 1 + turn * 60))
      await run(
        `insert into items ${someItems(4, first, first + 59)}; delete from items where shelf = 4 and slot < ${first} and slot % 20 > 0`,
      );
    await run(FOLD);

    expect(await entriesRead()).toBeLessThan(10);
  });
  const [{ spans, rows }] = await run(
    `select count(*)::int as spans, sum(size)::int as rows from ${NAME}_spans where parent is not null`,
  );

  // The spans that the queue has left nearly empty have been joined.
  expect(rows / spans).toBeGreaterThan(6);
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

it("ends a fold in which a small section joins one that it makes too large", async () => {
  const shelves = await someShelves();
  const insert = (slots: string) =>
    `${NO_FOLDS}; insert into items select 4, slot, 1 from generate_series(${slots}) slot`;
  await shelves.run(insert("100, 16000, 100"));
  await shelves.run(`select ${NAME}_recount()`);
  // The first section's spans grow to 31 rows each, and the second section keeps 6 rows in all.
  await shelves.run(
    `${insert("101, 115")}; ${insert("1701, 1715")}; delete from items where slot between 3900 and 6400`,
  );

  const [{ left }] = await shelves.run(`${FOLD.replace("(null)", "(3000)")} as left`);

  expect(left).toBe(false);
  await expectMarkedCount(shelves, 619);
});
