import { expect, it } from "@jest/globals";
import { anApi, WITH_AUTH } from "../support/api.js";
import { anOrder, range } from "../support/builders.js";
import { recipesNamed } from "./recipes.js";

const { createClient, ORDERS, SET_STATUS } = await recipesNamed(/^urql-/);
const api = await anApi();
const guarded = await anApi(WITH_AUTH, api.database);
const first = await anOrder(api, { number: "1" });
for (const number of range(2, 25)) await anOrder(api, { number: `${number}` });

it("pages by GET with the client as it comes", async () => {
  const client = createClient(api.url);
  const { endCursor } = (await client.query(ORDERS, {})).data.orders.pageInfo;

  expect((await client.query(ORDERS, { after: endCursor })).data.orders).toMatchObject({
    nodes: range(21, 25).map((number) => ({ number: `${number}` })),
    pageInfo: { hasNextPage: false },
  });
  expect(api.log.map((line) => JSON.parse(line).method)).not.toContain("POST");
});

it("reads a page afresh after a mutation of an order", async () => {
  const client = createClient(guarded.url, {
    authorization: `Bearer ${await guarded.tokenFor({ role: "staff" })}`,
  });
  await client.query(ORDERS, {});

  await client.mutation(SET_STATUS, { id: first.id, status: "CANCELLED" });

  expect((await client.query(ORDERS, {})).data.orders.nodes[0]).toMatchObject({ status: "CANCELLED" });
});

it("gets a GraphQL error with a code when it has no token", async () => {
  const { error } = await createClient(guarded.url).query(ORDERS, {});

  expect(error.graphQLErrors).toMatchObject([{ extensions: { code: "UNAUTHENTICATED" } }]);
});
