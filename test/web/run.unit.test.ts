import { expect, it } from "@jest/globals";
import fc from "fast-check";
import { extended, pagingFor, reread, type Paging, type Range, type Run } from "../../src/web/list/run.js";
import { range } from "../support/builders.js";

/** Answers as the server would, for a sorted list of numbers that are their own cursors. */
function answer(rows: number[], { page, first = 0, after, last = 0, before }: Paging) {
  const offset = Math.min(page ?? 1, Math.ceil(rows.length / first) || 1) * first - first;
  const nodes = page
    ? rows.slice(offset, offset + first)
    : after
      ? rows.filter((row) => row > Number(after)).slice(0, first)
      : rows.filter((row) => row < Number(before)).slice(-last);
  return {
    edges: nodes.map((node) => ({ node, cursor: String(node) })),
    pageInfo: { hasNextPage: nodes.at(-1)! < rows.at(-1)!, hasPreviousPage: nodes[0]! > rows[0]! },
    totalCount: rows.length,
    pagination: { offset: page || !after ? offset : rows.filter((row) => row <= Number(after)).length },
  };
}

function load(rows: number[], wanted: Range, run?: Run<number>) {
  let requests = 0;
  for (let paging; (paging = pagingFor(run, wanted)) && requests < 10; requests++) {
    run = extended(run, paging, answer(rows, paging));
  }
  return { ...run!, requests };
}

const nodesIn = ({ edges, start }: Run<number>, { from, to }: Range) =>
  edges.slice(from - start, to - start).map(({ node }) => node);

it("has any screen of rows after at most three requests, and keeps at most 500", () => {
  const places = fc.array(fc.double({ min: 0, max: 1, noNaN: true }), { minLength: 1, maxLength: 30 });
  const property = fc.property(
    fc.nat(1200),
    fc.integer({ min: 1, max: 150 }),
    places,
    (total, size, shares) => {
      const rows = range(1, total);
      let run: ReturnType<typeof load> | undefined;
      for (const from of shares.map((share) => Math.floor(share * Math.max(total - 1, 0)))) {
        const wanted = { from, to: from + size };
        run = load(rows, wanted, run);
        expect(nodesIn(run, wanted)).toEqual(rows.slice(from, from + size));
        expect(run.requests).toBeLessThanOrEqual(3);
        expect(run.edges.length).toBeLessThanOrEqual(500);
      }
    },
  );
  fc.assert(property, { seed: 1, numRuns: 200 });
});

it.each([
  ["came", range(-4, 300)],
  ["went", range(8, 300)],
])("counts from the true first row, when rows %s before the run", (_change, rows) => {
  const landed = load(range(1, 300), { from: 110, to: 150 });

  const run = load(rows, { from: 0, to: 100 }, landed);

  expect([nodesIn(run, { from: 0, to: 100 }), run.total]).toEqual([rows.slice(0, 100), rows.length]);
});

it("finds the rows in sight again, whatever has come or gone above them", async () => {
  const rows = range(1, 900).map((row) => 10 * row);
  const changes = fc.uniqueArray(fc.integer({ min: 1, max: 9000 }), { maxLength: 300, size: "max" });
  const property = fc.asyncProperty(fc.nat(880), changes, async (from, toggled) => {
    const kept = rows.slice(from, from + 10).find((row) => !toggled.includes(row));
    const now = [
      ...rows.filter((row) => !toggled.includes(row)),
      ...toggled.filter((row) => row % 10 > 0),
    ].sort((a, b) => a - b);
    const old = {
      start: 0,
      total: rows.length,
      edges: rows.map((row) => ({ cursor: String(row), node: row })),
    };
    const read = async (paging: Paging) => answer(now, paging);

    const { run, shift } = await reread(old, { from, to: from + 10 }, 30, read);

    expect(run.edges[rows.indexOf(kept!) + shift - run.start]?.node).toBe(kept);
  });
  await fc.assert(property, { seed: 1, numRuns: 50 });
});
