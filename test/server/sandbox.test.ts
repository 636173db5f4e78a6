import { expect, it } from "@jest/globals";
import { buildClientSchema, getIntrospectionQuery, printSchema } from "graphql";
import { seed } from "../../src/db/demo/seed.js";
import { EXAMPLES, OPENING_QUERY } from "../../src/explorer/examples.js";
import { schema } from "../../src/server/graphql/schema.js";
import { aSubscriber } from "../live/subscriber.js";
import { anApi, WITH_AUTH, type Api } from "../support/api.js";
import { anOrder, range } from "../support/builders.js";

const api = await anApi();
await seed(api.database.db, { lines: 120, ordinaryOrders: 2 });

const open = ({ get }: Api) =>
  get("/graphql", { headers: { accept: "text/html,application/xhtml+xml,application/xml;q=0.9,*/*;q=0.8" } });

it("gives a browser Sandbox, with no content security policy in its way", async () => {
  const response = await open(api);
  const page = await response.text();

  expect([response.status, response.headers.get("content-type")]).toEqual([200, "text/html"]);
  expect(page).toContain("EmbeddedSandbox");
  expect(page).toContain("query LargestOrder");
  // The page carries Apollo's own policy, made to fit it. One in a header would apply as well.
  expect(response.headers.has("content-security-policy")).toBe(false);
});

it("opens with a query that pages through the largest order, whatever its number", async () => {
  const shop = await anApi();
  expect(await shop.query(OPENING_QUERY)).toEqual({ orders: { totalCount: 0, nodes: [] } });
  for (const lines of [1, 120, 2]) await anOrder(shop, { lines });
  const linesAfter = async (after?: string) =>
    (await shop.query(OPENING_QUERY, { after })).orders.nodes[0].orderLines;

  const { totalCount, nodes } = await linesAfter((await linesAfter()).pageInfo.endCursor);

  expect(totalCount).toBe(120);
  expect(nodes).toMatchObject(range(51, 100).map((lineNumber) => ({ lineNumber })));
});

it.each(EXAMPLES)("finds something in the demo data with GraphiQL's example %#", async (example) => {
  const data = await (/^subscription/m.test(example) ? aSubscriber(api)(example).next() : api.query(example));

  expect(JSON.stringify(data)).toMatch(/^[^[]*"(nodes|totals)":\[\{/);
});

it("describes the whole schema to a tool that has no token yet, where that is asked for", async () => {
  const { query } = await anApi({ ...WITH_AUTH, PAGEBOUND_INTROSPECTION: "true" }, api.database);
  expect(printSchema(buildClientSchema(await query(getIntrospectionQuery())))).toBe(printSchema(schema));
});

it.each([
  [WITH_AUTH, false],
  [{ ...WITH_AUTH, PAGEBOUND_INTROSPECTION: "true" }, true],
  [{ PAGEBOUND_INTROSPECTION: "false" }, false],
])("with %j, offers introspection, Sandbox and GraphiQL: %s", async (settings, offers) => {
  const other = await anApi(settings, api.database);
  const page = await (await open(other)).text();

  expect(page.includes("EmbeddedSandbox")).toBe(offers);
  expect((await (await other.get("/graphiql")).text()).includes("GraphiQL")).toBe(offers);
  for (const query of ["{ __schema { types { name } } }", '{ ... { __type(name: "Order") { name } } }'])
    expect(!!(await other.send(query)).data).toBe(offers);
  expect(await other.query("{ __typename }")).toEqual({ __typename: "Query" });
});
