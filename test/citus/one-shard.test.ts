import { expect, it } from "@jest/globals";
import { drizzle } from "drizzle-orm/postgres-js";
import { graphql } from "graphql";
import { noticeKind } from "../../src/db/citus/sharded.js";
import { schema } from "../../src/server/graphql/schema.js";
import { anApi } from "../support/api.js";
import { aCustomer, anOrder } from "../support/builders.js";
import { SHARDS } from "../support/citus.js";

const api = await anApi();
const customer = await aCustomer(api);
const order = await anOrder(api, { lines: 3000, customer_id: customer.key });

const VIEWERS = {
  staff: { role: "staff" },
  customer: { role: "customer", customerId: BigInt(customer.key) },
};

/** By EXPLAIN: the shards of `orders` and `order_lines` that the query's statements go to, and each plan's tasks. */
async function tasksOf(source: string, viewer: object) {
  const statements: [string, never[]][] = [];
  const logQuery = (text: string, parameters: unknown[]) =>
    void statements.push([text, parameters as never[]]);
  const db = drizzle(api.sql, { logger: { logQuery } });
  await noticeKind(db);
  statements.length = 0;
  expect((await graphql({ schema, source, contextValue: { db, viewer } })).errors).toBeUndefined();

  const counts = [];
  for (const [text, parameters] of statements) {
    const plan = (await api.sql.unsafe(`explain ${text}`, parameters).values()).join("\n");
    counts.push([...plan.matchAll(/Task Count: (\d+)/g)].map(([, count]) => Number(count)));
  }
  return counts;
}

it.each(
  (["staff", "customer"] as const).flatMap((role) =>
    [
      "(first: 50) { nodes { amount product { sku } details(first: 2) { nodes { value } } } }",
      "(last: 50, orderBy: {field: SHIPPED_AT}) { nodes { amount } }",
      "{ totalCount }",
      "(filter: {quantity: {gt: 0}}) { totalCount }",
      "(first: 50, page: 40) { nodes { amount } }",
      "(first: 50, page: 25, orderBy: {field: UNIT_PRICE}) { nodes { amount } }",
      '(filter: {search: "mug"}) { summary { amount } }',
    ].map((lines) => [role, lines] as const),
  ),
)("sends each statement to one shard, for %s's orderLines%s", async (role, lines) => {
  const tasks = await tasksOf(`{ order(id: "${order.id}") { orderLines${lines} } }`, VIEWERS[role]);

  expect(tasks.length).toBeGreaterThan(1);
  expect(tasks).toEqual(tasks.map(() => [1]));
});

it("sends a list of all orders to every shard", async () => {
  expect(await tasksOf("{ orders { totalCount } }", VIEWERS.staff)).toEqual([[SHARDS]]);
});
