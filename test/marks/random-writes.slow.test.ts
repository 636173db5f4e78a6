import { expect, it } from "@jest/globals";
import fc from "fast-check";
import postgres from "postgres";
import { eventually } from "../support/cli.js";
import { forAll } from "../support/property.js";
import { question, transaction } from "./arbitraries.js";
import { expectExact, FOLD, NO_FOLDS, someShelves, wholeList } from "./shelves.js";
import { runTransactions } from "./transactions.js";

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
