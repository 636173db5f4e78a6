import { Readable } from "node:stream";
import { pipeline } from "node:stream/promises";
import { expect, it } from "@jest/globals";
import { range } from "../support/builders.js";
import { withRowsRead } from "./rows-read.js";
import { bothAnswers, expectExact, marked, NO_FOLDS, someItems, someShelves } from "./shelves.js";

type Shelves = Awaited<ReturnType<typeof someShelves>>;

/** Right, and not by a scan. */
async function expectMarkedCount({ db }: Shelves, count: number) {
  await expectExact(db);
  expect(await withRowsRead(db, "items", (tx) => marked.resolve({ db: tx }, {}).totalCount())).toEqual({
    result: count,
    read: 0,
  });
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

it("is right inside the transaction of a large statement, and marked again at its commit", async () => {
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

it("folds with no help but that of writers", async () => {
  const shelves = await someShelves();
  for (const slot of range(1, 150)) await shelves.run(`insert into items ${someItems(4, slot, slot)}`);

  expect((await shelves.sql`select from pagebound_item_1_changes`).length).toBeLessThan(75);
  await expectMarkedCount(shelves, 605);
});

it("lets writers commit while another's writes and its fold are uncommitted", async () => {
  const shelves = await someShelves();
  await shelves.sql.begin(async (slow) => {
    await slow.unsafe(`insert into items ${someItems(1, 301, 303)}; select pagebound_item_1_fold(false)`);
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
