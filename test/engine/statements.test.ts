import { expect, it } from "@jest/globals";
import { seed } from "../../src/db/demo/seed.js";
import { orderLineConnection as orderLines } from "../../src/api/index.js";
import { productConnection } from "../../src/api/connections.js";
import { aSubscriber } from "../live/subscriber.js";
import { anOrder, range } from "../support/builders.js";
import { aDatabase } from "../support/database.js";
import { aWatchedApi } from "../support/plans.js";

const database = await aDatabase();
await seed(database.db, { lines: 100, ordinaryOrders: 120 });
const api = await aWatchedApi({}, database);

const statementsOf = (query: string, variables?: object) =>
  api.statementsOf(() => api.query(query, variables));
const textsOf = async (query: string) => (await statementsOf(query)).map(({ text }) => text);
const nested = (orders: number, lines: number, more = "") =>
  `{ orders(first: ${orders}) { nodes { orderLines(first: ${lines}) { ${more} nodes { quantity product { name } } } } } }`;

it.each([
  [50, 10],
  [1, 1],
  [100, 100],
])("reads %i orders × %i lines × product in one statement, also with their counts", async (orders, lines) => {
  const uncounted = await textsOf(nested(orders, lines));

  expect(uncounted).toHaveLength(1);
  expect(uncounted.join()).not.toMatch(/count|bucket/);
  expect(await textsOf(nested(orders, lines, "totalCount"))).toHaveLength(1);
});

it("fetches no lines for a count alone", async () => {
  expect(await textsOf("{ orders(first: 50) { nodes { orderLines { totalCount } } } }")).toEqual([
    expect.not.stringContaining('"line_number"'),
  ]);
});

it("reads an order, its page after a cursor, the count and both flags in one statement", async () => {
  const page = (args: string) => `{ order(number: "BIG-1") { customer { name } orderLines(${args}) {
    totalCount nodes { product { name } } pageInfo { hasNextPage hasPreviousPage endCursor } } } }`;
  const { endCursor } = (await api.query(page("first: 5"))).order.orderLines.pageInfo;

  expect(await textsOf(page(`first: 5, after: "${endCursor}"`))).toHaveLength(1);
});

it.each(["", "orderBy: [{ field: UNIT_PRICE }]"])(
  "reads an order and a numbered page in one statement, with no count %s",
  async (sort) => {
    const query = `{ order(number: "BIG-1") { orderLines(first: 5, page: 3 ${sort}) {
    nodes { lineNumber } pageInfo { hasNextPage hasPreviousPage } } } }`;
    await api.query(query);

    // The order, the page, and the line after it.
    expect((await statementsOf(query)).map(({ rows }) => rows)).toEqual([7]);
  },
);

it("reads a subscription's order, numbered page and count in one statement", async () => {
  // On a database of its own, as the watcher goes on for a moment after the last subscription has ended.
  const live = await aWatchedApi({}, await aDatabase({ demo: { lines: 3000, ordinaryOrders: 20 } }));
  const subscribe = aSubscriber(live);
  const statements = await live.statementsOf(async () => {
    const page = subscribe(`subscription { ...Page } fragment Page on Subscription {
      order(number: "BIG-1") { orderLines(first: 5, page: 3) { totalCount nodes { lineNumber } } } }`);
    await page.next();
    page.stop();
  });

  // The others are the watcher's. It finds its place in the feed meanwhile, and may have the subscription run again.
  const texts = statements.map(({ text }) => text).filter((text) => /order_line/.test(text));
  expect(new Set(texts).size).toBe(1);
});

it("does not read ahead a count that a directive leaves out", async () => {
  const texts = await textsOf(nested(5, 5, "totalCount @skip(if: true)"));

  expect(texts.join()).not.toMatch(/count|bucket/);
});

it("shares one page among edges, nodes and pageInfo", async () => {
  expect(
    await textsOf("{ products { edges { cursor } nodes { sku } pageInfo { hasNextPage hasPreviousPage } } }"),
  ).toHaveLength(1);
});

it("batches page numbers, intervals and summaries, however many parents", async () => {
  const query = (
    orders: number,
  ) => `{ orders(first: ${orders}) { nodes { customer { name } orderLines(first: 2, page: 4) {
    pagination { pageCount } intervals(size: 5) { count } summary { amount } nodes { details { nodes { name } } } } } } }`;

  expect((await textsOf(query(50))).length).toBeLessThanOrEqual(9);
});

it("fetches only the columns that the fields read", async () => {
  const [text] = await textsOf("{ products { nodes { ...Label } } } fragment Label on Product { id name }");

  expect(text).toMatch(/select "product_id", "name" from "public"."products"/);
});

it("reads a page of an order of 100,000 lines and of one of 2 in one statement of 8 rows", async () => {
  const ids = [(await anOrder(api, { lines: 100_000 })).id, (await anOrder(api, { lines: 2 })).id];
  const query =
    "query ($ids: [ID!]!) { nodes(ids: $ids) { ... on Order { orderLines(first: 3) { nodes { lineNumber } } } } }";
  const { nodes } = await api.query(query, { ids });
  const statements = await statementsOf(query, { ids });

  expect(nodes.map((order: { orderLines: { nodes: [] } }) => order.orderLines.nodes.length)).toEqual([3, 2]);
  expect(statements.map(({ rows }) => rows)).toEqual([8]);
});

it.each([0, 1, 70_000])("loads a batch of %i keys", async (count) => {
  const context = { db: database.db, viewer: { role: "staff" } as const };
  const keys = range(1, count).map(BigInt);
  const products = await Promise.all(keys.map((productId) => productConnection.find(context, { productId })));
  const counts = await Promise.all(
    keys.map((orderId) => orderLines.resolve(context, {}, { parent: { orderId } }).totalCount()),
  );
  const [stored] = await api.sql`
    select (select count(*)::int from products where product_id <= ${count}) as products,
           (select count(*)::int from order_lines where order_id <= ${count}) as lines`;

  expect({
    products: products.filter(Boolean).length,
    lines: counts.reduce((sum, lines) => sum + lines, 0),
  }).toEqual(stored);
});

it("preloads the columns of a reference that each alias selects", async () => {
  const { number, product } = await anOrder(api, { lines: 1 });
  const { order } = await api.query(`{ order(number: "${number}") {
    a: orderLines { nodes { product { sku } again: product { id } } }
    b: orderLines { edges { node { product { name } } } } } }`);

  expect(order).toEqual({
    a: { nodes: [{ product: { sku: product.sku }, again: { id: product.id } }] },
    b: { edges: [{ node: { product: { name: "Mug" } } }] },
  });
});
