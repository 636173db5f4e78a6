import { expect, it } from "@jest/globals";
import { anApi, WITH_AUTH } from "../support/api.js";
import { aCustomer, anOrder, range } from "../support/builders.js";
import { aDatabase } from "../support/database.js";
import { aRelayTo } from "../support/relay.js";

const database = await aDatabase();
const relay = await aRelayTo(database);
const api = await anApi(
  { ...WITH_AUTH, PAGEBOUND_POOL_SIZE: "1", PAGEBOUND_MAX_REPLY_BYTES: "50000" },
  { ...database, url: relay.url },
);

async function aCustomerWithOrder(lines: Record<string, unknown>[] = []) {
  const customer = await aCustomer(api);
  const { number } = await anOrder(api, { customer_id: customer.key, lines });
  return { ...customer, orders: { orders: { nodes: [{ number }] } } };
}

/** One who has made a request already, so that the server has a guess at who they are. */
async function aKnownCustomer(lines?: Record<string, unknown>[]) {
  const customer = await aCustomerWithOrder(lines);
  const client = await api.asCustomer(customer.handle);
  await client.query("{ viewer { __typename } }");
  return { ...customer, client };
}

it("shows the orders of whoever has the token's handle now, though another had it a request ago", async () => {
  const [before, now] = [await aCustomerWithOrder(), await aCustomerWithOrder()];
  const client = await api.asCustomer(before.handle);
  const orders = () => client.query("{ orders { nodes { number } } }");
  expect([await orders(), await orders()]).toEqual([before.orders, before.orders]);

  await api.sql`update customers set handle = 'former' where customer_id = ${before.key}`;
  await api.sql`update customers set handle = ${before.handle} where customer_id = ${now.key}`;

  expect(await orders()).toEqual(now.orders);
});

it("takes one round trip for a customer's page, as for staff's", async () => {
  const { client } = await aKnownCustomer([{}]);
  const page = () => client.query("{ orders { nodes { orderLines { nodes { quantity } } } } }");
  await page();
  relay.roundTrips = 0;

  expect(await page()).toEqual({ orders: { nodes: [{ orderLines: { nodes: [{ quantity: 1 }] } }] } });
  expect(relay.roundTrips).toBe(1);
});

it.each([
  ["reads their own rows", "{ orders { nodes { number } } }"],
  ["reads rows that any customer may see", "{ products { nodes { sku } } }"],
  ["reads nothing", "{ viewer { __typename } }"],
  ["fails before it reads", "{ orders(first: -1) { totalCount } }"],
])("turns a customer away as soon as they are archived, from a query that %s", async (_, query) => {
  const { client, key } = await aKnownCustomer();
  await api.sql`update customers set archived_at = now() where customer_id = ${key}`;

  const { status, data } = await client.send(query);

  expect({ status, data }).toEqual({ status: 403, data: undefined });
});

it("counts the rows that travel with the customer's lookup against the size of a reply", async () => {
  const { client } = await aKnownCustomer(range(1, 20).map(() => ({ description: "x".repeat(5000) })));

  expect(await client.errors("{ orderLines(first: 20) { nodes { description } } }")).toEqual([
    expect.stringMatching(/^QUERY_TOO_COSTLY: The rows for the reply have/),
  ]);
});
