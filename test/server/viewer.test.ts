import { expect, it } from "@jest/globals";
import { anApi, WITH_AUTH } from "../support/api.js";
import { aCustomer, anOrder } from "../support/builders.js";

const api = await anApi(WITH_AUTH);

async function aCustomerWithOrder() {
  const customer = await aCustomer(api);
  const { number } = await anOrder(api, { customer_id: customer.key });
  return { ...customer, orders: { orders: { nodes: [{ number }] } } };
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
