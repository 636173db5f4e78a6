import { expect, it } from "@jest/globals";
import { aSubscriber, bearer } from "../live/subscriber.js";
import { anApi, WITH_AUTH } from "../support/api.js";
import { aCustomer, anOrder } from "../support/builders.js";
import { aDatabase } from "../support/database.js";

const database = await aDatabase();
const api = await anApi(WITH_AUTH, database);

const LIVE = "subscription { orders { nodes { number } } }";

async function aCustomerWithOrder() {
  const customer = await aCustomer(api);
  const { number } = await anOrder(api, { customer_id: customer.key });
  return { ...customer, orders: { orders: { nodes: [{ number }] } } };
}

/** One who has made a request already, of which the server must remember nothing. */
async function aKnownCustomer() {
  const customer = await aCustomerWithOrder();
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

it("shows a subscriber the orders of whoever has the handle now, and tells an open subscription", async () => {
  const [before, now] = [await aKnownCustomer(), await aCustomerWithOrder()];
  const subscribe = aSubscriber(api, bearer(await api.tokenFor({ role: "customer", handle: before.handle })));
  const open = subscribe(LIVE);
  expect(await open.next()).toEqual(before.orders);

  await api.sql.begin((tx) => [
    tx`update customers set handle = 'gone' where customer_id = ${before.key}`,
    tx`update customers set handle = ${before.handle} where customer_id = ${now.key}`,
  ]);

  expect([await subscribe(LIVE).next(), await open.next()]).toEqual([now.orders, now.orders]);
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
