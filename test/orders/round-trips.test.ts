import { expect, it } from "@jest/globals";
import { anApi } from "../support/api.js";
import { anOrder } from "../support/builders.js";
import { aDatabase } from "../support/database.js";
import { aRelayTo } from "../support/relay.js";

const database = await aDatabase();
const relay = await aRelayTo(database);
const api = await anApi({ PAGEBOUND_POOL_SIZE: "1" }, { ...database, url: relay.url });
const order = await anOrder(api, { lines: 3 });
const lines = (count: number) => `{ sku: "${order.product.sku}", quantity: 1, unitPrice: 2 }`.repeat(count);

// BEGIN and COMMIT are two of them.
it.each<[string, number, (run: number) => string]>([
  ["addOrderLines", 6, (run) => `(orderId: "${order.id}", lines: [${lines(run)}]) { order { total } }`],
  [
    "updateOrderLine",
    4,
    (run) => `(id: "${order.lineId(3)}", input: { quantity: ${run} }) { orderLine { amount } }`,
  ],
  ["deleteOrderLines", 4, (run) => `(ids: ["${order.lineId(run)}"]) { deletedIds }`],
  ["setOrderStatus", 3, () => `(id: "${order.id}", status: PAID) { __typename }`],
  ["createOrder", 6, (run) => `(input: { lines: [${lines(run)}] }) { order { total } orderEdge { cursor } }`],
])("runs %s in %i round trips, once its statements are prepared", async (name, expected, call) => {
  await api.query(`mutation { ${name}${call(1)} }`);
  relay.roundTrips = 0;
  await api.query(`mutation { ${name}${call(2)} }`);

  expect(relay.roundTrips).toBe(expected);
});
