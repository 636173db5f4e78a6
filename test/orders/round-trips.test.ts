import { randomUUID } from "node:crypto";
import { describe, expect, it } from "@jest/globals";
import { anApi } from "../support/api.js";
import { aCustomer, anOrder, aProduct } from "../support/builders.js";
import { aClient } from "../support/client.js";
import { aDatabase } from "../support/database.js";
import { aRelayTo } from "../support/relay.js";

const database = await aDatabase();
// PostgreSQL then tells its client of each plan that it makes.
await database.sql.unsafe(`do $$ begin
  execute format('alter database %I set log_planner_stats = on', current_database());
  execute format('alter database %I set client_min_messages = log', current_database());
  execute format('alter database %I set log_min_messages = fatal', current_database()); end $$`);
const relay = await aRelayTo(database);
const api = await anApi({ PAGEBOUND_POOL_SIZE: "1" }, { ...database, url: relay.url });
const order = await anOrder(api, { lines: 100 });
const customer = await aCustomer(api);
const line = `{ sku: "${order.product.sku}", quantity: 1, unitPrice: 2 }`;

let serial = 0;
type Call = () => string | Promise<string>;

const LINE_CHANGES: Record<string, Call> = {
  addOrderLines: () =>
    `(orderId: "${order.id}", lines: [${line}]) { order { total } orderLineEdges { cursor } }`,
  updateOrderLine: () =>
    `(id: "${order.lineId(100)}", input: { quantity: ${++serial} }) { orderLine { amount } }`,
  deleteOrderLines: () => `(ids: ["${order.lineId(++serial)}"]) { deletedIds orders { total } }`,
};
const OTHERS: Record<string, Call> = {
  createOrder: () => `(input: { customerId: "${customer.id}" }) { order { total } orderEdge { cursor } }`,
  updateOrder: async () =>
    `(id: "${(await anOrder(api)).id}", input: { tax: 1 }, ifVersion: 1) { order { version } }`,
  setOrderStatus: () => `(id: "${order.id}", status: PAID) { order { status } }`,
  deleteOrders: async () => `(ids: ["${(await anOrder(api)).id}"]) { deletedIds }`,
  createCustomer: () => `(input: { handle: "${randomUUID()}", name: "Quay Books" }) { customer { id } }`,
  updateCustomer: () => `(id: "${customer.id}", input: { country: null }) { customer { id } }`,
  authorizeCustomers: () => `(ids: ["${customer.id}"]) { customers { status } }`,
  createProduct: () => `(input: { sku: "${randomUUID()}", name: "Jug", tags: ["new"] }) { product { id } }`,
  updateProduct: () => `(id: "${order.product.id}", input: { name: "Cup" }) { product { name } }`,
  deleteProducts: async () => `(ids: ["${(await aProduct(api)).id}"]) { deletedIds }`,
};

describe.each([
  ["with no key", () => api],
  ["with an Idempotency-Key", () => aClient(api.url, undefined, { "idempotency-key": randomUUID() })],
])("%s, once its statements are prepared", (_, client) => {
  async function costOf(name: string, call: Call) {
    const mutation = `mutation { ${name}${await call()} }`;
    relay.roundTrips = 0;
    let answers = "";
    relay.onAnswer = (data) => (answers += data);
    await client().query(mutation);
    return { roundTrips: relay.roundTrips, plans: answers.split("PLANNER STATISTICS").length - 1 };
  }

  async function costsOf(name: string, call: Call, times: number) {
    const costs = [];
    while (costs.length < times) costs.push(await costOf(name, call));
    return costs;
  }

  // The second is for COMMIT, which waits until the reply is known to be within the limits.
  it.each(Object.entries({ ...LINE_CHANGES, ...OTHERS }))("%s takes two round trips", async (name, call) => {
    expect((await costsOf(name, call, 2))[1]!.roundTrips).toBe(2);
  });

  it("createOrder with lines takes three, as they need its key", async () => {
    const call = () => `(input: { lines: [${line} ${line}] }) { order { total } }`;

    expect((await costsOf("createOrder", call, 2))[1]!.roundTrips).toBe(3);
  });

  // PostgreSQL keeps a plan from the sixth run after it has emptied its caches, which another database's DDL may make
  // it do. About one write in a hundred also looks after the marks.
  it.each(Object.entries(LINE_CHANGES))("%s and its triggers are not planned again", async (name, call) => {
    const costs = await costsOf(name, call, 20);

    expect(Math.min(...costs.slice(7).map(({ plans }) => plans))).toBe(0);
  });
});

it("hears of a plan that is made", async () => {
  let answers = "";
  relay.onAnswer = (data) => (answers += data);
  await api.query(`{ orders(filter: { total: { gt: 1 } }) { nodes { id } } }`);

  expect(answers).toContain("PLANNER STATISTICS");
});
