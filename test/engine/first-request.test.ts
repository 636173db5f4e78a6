import { describe, expect, it } from "@jest/globals";
import { WITH_AUTH } from "../support/api.js";
import { range } from "../support/builders.js";
import { aDatabase } from "../support/database.js";
import { graphqlExamplesOf } from "../support/docs.js";
import { aWatchedApi } from "../support/plans.js";

const database = await aDatabase({ demo: { lines: 3000, ordinaryOrders: 300 } });
const [{ handle }] = await database.sql`
  select handle from customers join orders using (customer_id) where customers.status = 'ACTIVE' and archived_at is null limit 1`;
// The README's page is one of a million lines. A page past the end would be looked for, and then the last one read.
const README = (await graphqlExamplesOf("README.md"))[0]!.code.replace("19980", "58");

/** What each of ten requests sends, on a server that has seen none before. */
async function sentBy(query: string, role: "staff" | "customer" = "staff") {
  const api = await aWatchedApi(WITH_AUTH, database);
  const client = await (role === "staff" ? api.asStaff() : api.asCustomer(handle));
  const sent = [];
  for (let time = 0; time < 10; time++)
    sent.push((await api.statementsOf(() => client.query(query))).map(({ text }) => text));
  return sent;
}

it("answers the README's query with one statement, from the first request on", async () => {
  const sent = await sentBy(README);

  expect(sent).toEqual(range(1, 10).map(() => [sent[0]![0]]));
});

describe.each(["staff", "customer"] as const)("for %s", (role) => {
  it.each([
    "{ orders(first: 5) { totalCount nodes { orderLines(first: 2) { totalCount nodes { details { nodes { name } } } } } } }",
    '{ order(number: "BIG-1") { orderLines(first: 5, page: 300, orderBy: { field: UNIT_PRICE }) { totalCount nodes { id } } } }',
    "{ orders(first: 2, page: 2, orderBy: { field: TOTAL }) { nodes { id } } }",
  ])("sends the same statements the first time as the tenth: %s", async (query) => {
    const sent = await sentBy(query, role);

    expect(sent[0]).not.toEqual([]);
    expect(sent).toEqual(range(1, 10).map(() => sent[0]));
  });
});
