import { expect, it } from "@jest/globals";
import {
  commitMutation,
  fetchQuery,
  getPaginationMetadata,
  getPaginationVariables,
  getSelector,
  type GraphQLTaggedNode,
} from "relay-runtime";
import { anApi } from "../support/api.js";
import { anOrder, lineNumbersOf, range } from "../support/builders.js";
import { relayRecipes } from "./recipes.js";

const { createEnvironment, orderQuery, linesFragment, addLines, deleteLines } = await relayRecipes();
const api = await anApi();

const sevenLines = () => anOrder(api, { lines: range(1, 7).map((quantity) => ({ quantity })) });

/** What usePaginationFragment and useMutation do, without React. */
async function aList(variables: Record<string, unknown>, environment = createEnvironment(api.url)) {
  const { order } = (await fetchQuery(environment, orderQuery, variables).toPromise()) as { order: object };
  const selector = getSelector(linesFragment, order) as { dataID: string; variables: object };
  const read = () => environment.lookup(selector).data;
  const { paginationRequest, paginationMetadata } = getPaginationMetadata(linesFragment, "test");
  return {
    read,
    lineNumbers: () => lineNumbersOf(read().orderLines),
    async load(direction: "forward" | "backward", count: number) {
      const { startCursor, endCursor } = read().orderLines.pageInfo;
      const cursor = direction === "forward" ? endCursor : startCursor;
      const base = { ...selector.variables, id: selector.dataID };
      const next = getPaginationVariables(direction, count, cursor, base, {}, paginationMetadata);
      await fetchQuery(environment, paginationRequest, next).toPromise();
    },
    mutate: (mutation: GraphQLTaggedNode, given: object) =>
      new Promise((onCompleted, onError) => {
        const variables = { ...given, connections: [read().orderLines.__id] };
        commitMutation(environment, { mutation, variables, onCompleted, onError });
      }),
  };
}

it.each([
  ["forward", { first: 3 }, "hasNextPage", range(1, 6)],
  ["backward", { last: 3 }, "hasPreviousPage", range(2, 7)],
] as const)("pages %s to the end, refetching through node", async (direction, start, flag, twoPages) => {
  const list = await aList({ number: (await sevenLines()).number, ...start });
  const state = () => [list.lineNumbers(), list.read().orderLines.pageInfo[flag]];

  await list.load(direction, 3);
  expect(state()).toEqual([twoPages, true]);
  await list.load(direction, 3);
  expect(state()).toEqual([range(1, 7), false]);
});

it("keeps a separate list for each filter", async () => {
  const { number } = await sevenLines();
  const environment = createEnvironment(api.url);
  const few = await aList({ number, first: 2, filter: { quantity: { lte: 3 } } }, environment);
  const many = await aList({ number, first: 2, filter: { quantity: { gt: 3 } } }, environment);

  await Promise.all([few.load("forward", 5), many.load("forward", 5)]);

  expect([few.lineNumbers(), many.lineNumbers()]).toEqual([range(1, 3), range(4, 7)]);
});

it("appends new lines with @appendEdge, and takes the order's new total", async () => {
  const order = await sevenLines();
  const list = await aList({ number: order.number, last: 2 });
  const line = { sku: order.product.sku, quantity: 1, unitPrice: "0.25" };

  await list.mutate(addLines, { orderId: order.id, lines: [line, line] });

  expect([list.lineNumbers(), list.read().total]).toEqual([range(6, 9), "28.5"]);
});

it("drops lines with @deleteEdge, and pages on from a deleted line's cursor", async () => {
  const order = await sevenLines();
  const list = await aList({ number: order.number, first: 3 });

  await list.mutate(deleteLines, { ids: [order.lineId(1), order.lineId(3)] });
  await list.load("forward", 2);

  expect(list.lineNumbers()).toEqual([2, 4, 5]);
});
