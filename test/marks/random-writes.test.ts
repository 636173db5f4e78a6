import { expect, it } from "@jest/globals";
import fc from "fast-check";
import postgres from "postgres";
import { eventually } from "../support/cli.js";
import { forAll } from "../support/property.js";
import { question, transaction } from "./arbitraries.js";
import {
  answers,
  bothAnswers,
  expectExact,
  FOLD,
  NO_FOLDS,
  scanned,
  scans,
  someShelves,
  wholeList,
} from "./shelves.js";
import { runTransactions } from "./transactions.js";

async function shelvesWithChanges() {
  const shelves = await someShelves();
  await shelves.run(`
    ${NO_FOLDS};
    update items set price = 0, colour = null where slot between 40 and 43;
    update items set slot = -slot, colour = 'amber' where slot between 90 and 93;
    delete from items where slot in (1, 2, 140, 300)`);
  return shelves;
}

const { db } = await shelvesWithChanges();

it("counts and jumps as a scan does, in any sort and range", async () => {
  await forAll(question, 200, async (asked) => {
    const [fromMarks, fromScan] = await bothAnswers(db, asked);

    expect(fromMarks).toEqual(fromScan);
  });
  expect(scans).toEqual([]);
});

it("places a cursor and cuts intervals as a scan does", async () => {
  await forAll(
    fc.tuple(question, question, fc.boolean()),
    80,
    async ([{ args, shelves }, other, sameFilter]) => {
      const shelf = shelves?.slice(0, 1);
      const [page] = await answers(scanned, db, { args, shelves: shelf });
      const cursor = page!.edges.at(-1)?.cursor;
      // A cursor stays good under another filter, so it may be of another group.
      const { orderBy } = args;
      const filter = sameFilter ? args.filter : other.args.filter;
      const after = await bothAnswers(db, {
        shelves: shelf,
        args: { orderBy, filter, first: 1, after: cursor },
      });
      const before = await bothAnswers(db, {
        shelves: shelf,
        args: { orderBy, filter, last: 1, before: cursor },
      });

      expect([after[0], before[0]]).toEqual([after[1], before[1]]);
    },
  );
});

it.each([1, 4])("stays exact at every snapshot, with %i sessions writing and folding", async (count) => {
  const { db, sql } = await someShelves();
  const scripts = fc.array(fc.array(transaction, { minLength: 2, maxLength: 5 }), {
    minLength: count,
    maxLength: count,
  });
  const seen = new Set<string>();

  await forAll(fc.tuple(scripts, question, question), 20, async ([sessions, during, afterwards]) => {
    await Promise.all([...sessions.map((script) => runTransactions(sql, script)), expectExact(db, during)]);
    await expectExact(db, afterwards);
    const [marks] = await sql`select size from ${sql(`${wholeList(db)}_sizes`)}`;
    seen.add(marks?.size);
  });
  expect(seen.size).toBeGreaterThan(10);
});

it("stays exact when a fold is killed midway, and others write meanwhile", async () => {
  const { db, sql, url } = await someShelves();
  const script = fc.array(transaction, { minLength: 1, maxLength: 3 });

  await forAll(fc.tuple(script, question), 8, async ([writes, asked]) => {
    await sql.unsafe(`${NO_FOLDS}; update items set price = 12 - price where slot % 50 = 7`);
    const folder = postgres(url, { max: 1 });
    const [{ pid }] = await folder<[{ pid: number }]>`select pg_backend_pid() as pid`;

    await sql.begin(async (blocker) => {
      // Other lists have been folded by the time that it comes to delete these.
      await blocker`select from ${sql(`${wholeList(db)}_sizes`)} for update`;
      const fold = folder.unsafe(FOLD).catch(({ code }) => code);
      await eventually(
        async () => (await sql`select from pg_locks where pid = ${pid} and not granted`).length,
      );
      await runTransactions(
        sql,
        writes.map((one) => ({ ...one, statements: [NO_FOLDS, ...one.statements] })),
      );
      await expectExact(db, asked);
      await sql`select pg_terminate_backend(${pid})`;

      expect(await fold).toMatch(/57P01|CONNECTION_CLOSED/);
    });
    await folder.end({ timeout: 0 });
    await expectExact(db, asked);
    await sql.unsafe(FOLD);
    await expectExact(db, asked);
  });
});
