import { expect, it } from "@jest/globals";
import { customerConnection } from "../../src/api/connections.js";
import {
  CustomersDocument,
  OrdersDocument,
  type OrderLineSort,
  type OrdersQueryVariables,
} from "../generated/operations.js";
import { anApi } from "../support/api.js";
import { aCustomer, anOrder } from "../support/builders.js";
import { bothWays, walkBothWays } from "../support/walk.js";

const api = await anApi();

function walkOrders(prefix: string, orderBy?: OrdersQueryVariables["orderBy"]) {
  const filter = { number: { startsWith: prefix } };
  const fetchPage = async (bounds: object) =>
    (await api.query(OrdersDocument, { ...bounds, filter, orderBy })).orders;
  return walkBothWays(fetchPage, 1, ({ number }) => number);
}

it("tells apart moments within one millisecond", async () => {
  for (const [index, micros] of ["061900", "061100", "061500"].entries()) {
    await anOrder(api, { number: `micro-${index + 1}`, placed_at: `2026-01-01 10:00:00.${micros}Z` });
  }

  expect(await walkOrders("micro", [{ field: "PLACED_AT" }])).toEqual(
    bothWays(["micro-2", "micro-3", "micro-1"]),
  );
});

it("tells apart keys that a JavaScript number cannot", async () => {
  const keys = ["9007199254740992", "9007199254740993", "9007199254740994", "9007199254740995"];
  const orders = await Promise.all(
    keys.map((key) => anOrder(api, { order_id: key, number: `key-${key}`, lines: 1 })),
  );

  expect(await walkOrders("key")).toEqual(bothWays(keys.map((key) => `key-${key}`)));
  expect(
    await api.query("query ($id: ID!) { node(id: $id) { ... on OrderLine { order { number } } } }", {
      id: orders[1]!.lineId(1),
    }),
  ).toEqual({
    node: { order: { number: "key-9007199254740993" } },
  });
});

it("keeps prices exact that a JavaScript number cannot", async () => {
  const prices = ["9999999999999999.01", "9999999999999999.02"];
  const order = await anOrder(api, { lines: prices.toReversed().map((unit_price) => ({ unit_price })) });
  const byPrice = (bounds: object) => order.page({ ...bounds, orderBy: [{ field: "UNIT_PRICE" }] });

  expect(await walkBothWays(byPrice, 1, ({ unitPrice }) => unitPrice)).toEqual(bothWays(prices));
});

it.each([
  [{}, [3, 1, 5, 2, 4]],
  [{ nulls: "FIRST" }, [2, 4, 3, 1, 5]],
  [{ direction: "DESC" }, [4, 2, 5, 1, 3]],
  [{ direction: "DESC", nulls: "LAST" }, [5, 1, 3, 4, 2]],
] as const)("walks through nulls with %j", async (sort, expected) => {
  const days = ["2026-01-02", null, "2026-01-01", null, "2026-01-03"];
  const order = await anOrder(api, { lines: days.map((shipped_at) => ({ shipped_at })) });
  const sorted = (bounds: object) => order.page({ ...bounds, orderBy: [{ field: "SHIPPED_AT", ...sort }] });

  expect(await walkBothWays(sorted, 1, ({ lineNumber }) => lineNumber)).toEqual(bothWays([...expected]));
});

it("walks two fields in opposite directions, breaking ties as the last one goes", async () => {
  const pairs = [
    [2, 1],
    [1, 1],
    [1, 5],
    [2, 5],
    [1, 5],
    [2, 1],
  ];
  const order = await anOrder(api, {
    lines: pairs.map(([quantity, unit_price]) => ({ quantity, unit_price })),
  });
  const sorted = (bounds: object) =>
    order.page({ ...bounds, orderBy: [{ field: "QUANTITY" }, { field: "UNIT_PRICE", direction: "DESC" }] });

  expect(await walkBothWays(sorted, 1, ({ lineNumber }) => lineNumber)).toEqual(bothWays([5, 3, 2, 4, 6, 1]));
});

it.each([
  ["C", ["ACME", "a_z", "ab", "acme", "Émile"]],
  ["und-x-icu", ["a_z", "ab", "acme", "ACME", "Émile"]],
])("walks names in the order of the %s collation", async (collation, expected) => {
  const own = await anApi();
  await own.sql.unsafe(customerConnection.removalSql(own.database.db));
  await own.sql.unsafe(`alter table customers alter name type text collate "${collation}"`);
  for (const name of ["acme", "ACME", "a_z", "ab", "Émile"]) await aCustomer(own, { name });
  const byName = async (bounds: object) =>
    (await own.query(CustomersDocument, { ...bounds, orderBy: [{ field: "NAME" }] })).customers;

  expect(await walkBothWays(byName, 1, ({ name }) => name)).toEqual(bothWays(expected));
});

it("keeps paging after the cursor's line is deleted", async () => {
  const order = await anOrder(api, { lines: 4 });
  const { endCursor } = (await order.page({ first: 2 })).pageInfo;
  await order.deleteLine(2);

  expect(await order.lineNumbers({ first: 2, after: endCursor })).toEqual([3, 4]);
});

it("answers first: 0 with no edges, and says whether any row remains", async () => {
  const [some, none] = [await anOrder(api, { lines: 1 }), await anOrder(api)];
  const pageInfo = { hasNextPage: true, hasPreviousPage: false, startCursor: null, endCursor: null };

  expect(await some.page({ first: 0 })).toEqual({ edges: [], pageInfo });
  expect(await none.page({ first: 0 })).toEqual({ edges: [], pageInfo: { ...pageInfo, hasNextPage: false } });
});

it.each([null, ""])("takes after: %j as no cursor", async (after) => {
  const order = await anOrder(api, { lines: 2 });

  expect(await order.page({ first: 1, after })).toEqual(await order.page({ first: 1 }));
  expect((await order.page({ first: 1, after })).pageInfo.hasPreviousPage).toBe(false);
});

it("has no empty last page when the rows divide evenly", async () => {
  const order = await anOrder(api, { lines: 4 });
  const { endCursor } = (await order.page({ first: 2 })).pageInfo;

  expect((await order.page({ first: 2, after: endCursor })).pageInfo.hasNextPage).toBe(false);
});

it("gives two aliases of one connection each its own rows", async () => {
  const { id } = await anOrder(api, { lines: 4 });
  const query = `query ($id: ID) { order(id: $id) {
    head: orderLines(first: 1) { nodes { lineNumber } }
    tail: orderLines(last: 1) { nodes { lineNumber } }
    other: orderLines(first: 1) { nodes { quantity amount } } } }`;

  expect((await api.query(query, { id })).order).toEqual({
    head: { nodes: [{ lineNumber: 1 }] },
    tail: { nodes: [{ lineNumber: 4 }] },
    other: { nodes: [{ quantity: 1, amount: "1" }] },
  });
});

it("keeps the format of the cursors that clients have stored", async () => {
  const lines = [{ unit_price: "2.50" }, { shipped_at: "2026-01-01 10:00:00.0619Z" }];
  const order = await anOrder(api, { order_id: 70_000, lines });
  const cursors = async (orderBy?: OrderLineSort[]) =>
    (await order.page({ orderBy })).edges.map(({ cursor }) => cursor);

  expect(await cursors()).toEqual(["ApEDUQYxAGKm", "ApEDUQYyADFl"]);
  expect(await cursors([{ field: "SHIPPED_AT", direction: "DESC" }])).toEqual([
    "Atrf35r_ADEAtVg",
    "Atrf35oyMDI2LTAxLTAxIDEwOjAwOjAwLjA2MTkrMDAAMgBqyg",
  ]);
});
