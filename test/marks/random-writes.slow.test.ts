import { expect, it } from "@jest/globals";
import fc from "fast-check";
import postgres from "postgres";
import { eventually } from "../support/cli.js";
import { forAll } from "../support/property.js";
import { question, transaction } from "./arbitraries.js";
import { expectExact, FOLD, NAME, NO_FOLDS, PARTITIONED, someShelves, statesOf } from "./shelves.js";
import { runTransactions } from "./transactions.js";

it.each([
  [1, "a plain", ""],
  [4, "a plain", ""],
  [3, "a range-partitioned", PARTITIONED.range],
  [2, "a hash-partitioned", PARTITIONED.hash],
  [3, "a list-partitioned", PARTITIONED.list],
])("stays exact at every snapshot, with %i sessions writing %s table", async (count, _, partitions) => {
  const { db, sql } = await someShelves({ partitions });
  const scripts = fc.array(fc.array(transaction, { minLength: 2, maxLength: 5 }), {
    minLength: count,
    maxLength: count,
  });
  const states: string[] = [];

  await forAll(fc.tuple(scripts, question, question), 10, async ([sessions, during, afterwards]) => {
    await Promise.all([...sessions.map((script) => runTransactions(sql, script)), expectExact(db, during)]);
    await expectExact(db, afterwards);
    states.push(...(await statesOf(db)));
    await sql.unsafe(FOLD);
  });
  // The answers must not all have come from scans.
  expect(states).toContain("active");
});

it("stays exact when a fold is killed midway, and others write meanwhile", async () => {
  const { db, sql, url } = await someShelves();
  const script = fc.array(transaction, { minLength: 1, maxLength: 3 });

  await forAll(fc.tuple(script, question), 8, async ([writes, asked]) => {
    await sql.unsafe(`${NO_FOLDS}; update items set price = price + 1 where slot % 50 = 7`);
    const folder = postgres(url, { max: 1 });
    const [{ pid }] = await folder<[{ pid: number }]>`select pg_backend_pid() as pid`;

    await sql.begin(async (blocker) => {
      // It has taken entries from the log by the time that it comes to these.
      await blocker.unsafe(`select from ${NAME}_spans for update`);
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
