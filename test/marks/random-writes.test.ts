import { expect, it } from "@jest/globals";
import fc from "fast-check";
import { countWrongMarks } from "../../src/connection/api/marks.js";
import { forAll } from "../support/property.js";
import { question, transaction } from "./arbitraries.js";
import { answers, bothAnswers, marked, scanned, someShelves } from "./shelves.js";
import { runTransactions } from "./transactions.js";

/** Changes that stay unfolded: a writer folds only as a deferred trigger runs at the top level. */
async function shelvesWithChanges() {
  const shelves = await someShelves();
  await shelves.run(`
    begin; set constraints all immediate;
    update items set price = 0, colour = null where slot between 40 and 43;
    update items set slot = -slot, colour = 'amber' where slot between 90 and 93;
    delete from items where slot in (1, 2, 140, 300);
    commit`);
  return shelves;
}

const { db } = await shelvesWithChanges();

it("counts and jumps as a scan does, in any sort and range", async () => {
  await forAll(question, 200, async (asked) => {
    const [fromMarks, fromScan] = await bothAnswers(db, asked);

    expect(fromMarks).toEqual(fromScan);
  });
});

it("places a cursor and cuts intervals as a scan does", async () => {
  await forAll(question, 80, async ({ args, shelves }) => {
    const shelf = shelves?.slice(0, 1);
    const [page] = await answers(scanned, db, { args, shelves: shelf });
    const cursor = page!.edges.at(-1)?.cursor;
    const { orderBy, filter } = args;
    const after = await bothAnswers(db, {
      shelves: shelf,
      args: { orderBy, filter, first: 1, after: cursor },
    });
    const before = await bothAnswers(db, {
      shelves: shelf,
      args: { orderBy, filter, last: 1, before: cursor },
    });

    expect([after[0], before[0]]).toEqual([after[1], before[1]]);
  });
});

it.each([1, 4])("stays exact at every snapshot, with %i sessions writing and folding", async (count) => {
  const { db, sql } = await someShelves();
  const scripts = fc.array(fc.array(transaction, { minLength: 2, maxLength: 5 }), {
    minLength: count,
    maxLength: count,
  });
  const seen = new Set<string>();

  async function compare(asked: Parameters<typeof answers>[2]) {
    await db.transaction(
      async (tx) => {
        const [fromMarks, fromScan] = await bothAnswers(tx, asked);
        expect({ found: fromMarks, wrong: await countWrongMarks(marked, tx) }).toEqual({
          found: fromScan,
          wrong: 0,
        });
      },
      { isolationLevel: "repeatable read", accessMode: "read only" },
    );
  }

  await forAll(fc.tuple(scripts, question, question), 20, async ([sessions, during, afterwards]) => {
    await Promise.all([...sessions.map((script) => runTransactions(sql, script)), compare(during)]);
    await compare(afterwards);
    const [marks] = await sql`select ranks::text from pagebound_item_1_marks where run = 3`;
    seen.add(marks?.ranks);
  });
  expect(seen.size).toBeGreaterThan(10);
});
