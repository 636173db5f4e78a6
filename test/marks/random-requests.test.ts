import { expect, it } from "@jest/globals";
import fc from "fast-check";
import { forAll } from "../support/property.js";
import { question } from "./arbitraries.js";
import { answers, bothAnswers, NO_FOLDS, scanned, scans, someShelves } from "./shelves.js";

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
