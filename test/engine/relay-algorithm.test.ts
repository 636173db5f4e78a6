import { expect, it } from "@jest/globals";
import fc from "fast-check";
import { anApi } from "../support/api.js";
import { anOrder, range } from "../support/builders.js";
import { forAll, maybe } from "../support/property.js";

const api = await anApi();

type Arguments = { first?: number; last?: number; after?: number; before?: number };

/** The specification's algorithm on an array, with cursors as indexes and the optional flags made exact. */
function specified<Edge>(all: Edge[], { first, last, after, before }: Arguments) {
  if (first === undefined && last === undefined) {
    if (before !== undefined && after === undefined) last = 10;
    else first = 10;
  }
  const between = all.slice(after === undefined ? 0 : after + 1, before);
  let edges = between;
  if (first !== undefined) edges = edges.slice(0, first);
  if (last !== undefined) edges = edges.slice(Math.max(0, edges.length - last));
  return {
    edges,
    hasPreviousPage: last === undefined ? after !== undefined : between.length > last,
    hasNextPage: first === undefined ? before !== undefined : between.length > first,
  };
}

it.each([
  ["key order", undefined],
  ["a sort with ties and nulls", [{ field: "SHIPPED_AT", direction: "DESC", nulls: "LAST" } as const]],
])(
  "answers every mix of first, after, last and before as the specification does, in %s",
  async (_, orderBy) => {
    const lines = range(1, 14).map((n) => ({ shipped_at: n % 3 === 0 ? null : `2026-01-0${1 + (n % 4)}` }));
    const order = await anOrder(api, { lines });
    const { edges: all } = await order.page({ first: 100, orderBy });
    const [size, index] = [maybe(fc.nat(15)), maybe(fc.nat(13))];

    await forAll(fc.record({ first: size, last: size, after: index, before: index }), 400, async (args) => {
      const [after, before] = [args.after, args.before].map((at) => all[at ?? -1]?.cursor);
      const { edges, ...flags } = specified(all, args);
      const page = await order.page({ ...args, after, before, orderBy, numbered: true });

      expect(page).toMatchObject({
        edges,
        pageInfo: {
          ...flags,
          startCursor: edges[0]?.cursor ?? null,
          endCursor: edges.at(-1)?.cursor ?? null,
        },
        totalCount: 14,
        pagination: edges[0] ? { offset: all.indexOf(edges[0]) } : {},
      });
    });
  },
);

it("clears a flag when no matching row is left at or beyond the cursor", async () => {
  const order = await anOrder(api, { lines: [{ quantity: 5 }, { quantity: 1 }, { quantity: 5 }] });
  const [one, , three] = (await order.page()).edges.map(({ cursor }) => cursor);
  const filter = { quantity: { eq: 1 } };

  expect((await order.page({ first: 5, after: one, filter })).pageInfo.hasPreviousPage).toBe(false);
  expect((await order.page({ last: 5, before: three, filter })).pageInfo.hasNextPage).toBe(false);
  await order.deleteLine(1);
  expect((await order.page({ first: 5, after: one })).pageInfo.hasPreviousPage).toBe(false);
});
