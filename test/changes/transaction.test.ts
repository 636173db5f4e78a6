import { expect, it } from "@jest/globals";
import { sessions, whileLocked } from "../server/locks.js";
import { anApi } from "../support/api.js";
import { aCustomer, anOrder } from "../support/builders.js";

const api = await anApi();

const create = (number: string, below = "number") =>
  `createOrder(input: { number: "${number}" }) { order { ${below} } }`;
const isStored = async (number: string) =>
  (await api.sql`select from orders where number = ${number}`).length > 0;

it("stores nothing when a later mutation of the operation fails", async () => {
  const taken = await anOrder(api);

  expect(await api.send(`mutation { a: ${create("FIRST")} b: ${create(taken.number)} }`)).toMatchObject({
    data: null,
    errors: [{ path: ["b"], extensions: { code: "CONFLICT" } }],
  });
  expect(await isStored("FIRST")).toBe(false);
});

it("lets a mutation and its payload see what the operation wrote before", async () => {
  const { b } = await api.query(`mutation {
    a: createProduct(input: { sku: "NEW", name: "Vase" }) { __typename }
    b: createOrder(input: { lines: { sku: "NEW", quantity: 2, unitPrice: 3 } }) {
      order { total orderLines { totalCount summary { amount } nodes { product { name } } } } } }`);

  expect(b.order).toEqual({
    total: "6",
    orderLines: { totalCount: 1, summary: { amount: "6" }, nodes: [{ product: { name: "Vase" } }] },
  });
});

it("gives no data when a statement fails under a nullable field", async () => {
  const { reply } = await whileLocked(api, "products", async () => {
    const reply = api.send(
      `mutation { ${create("CUT", "orderLines { summary { byCategory { category } } }")} }`,
    );
    const [pid] = await sessions(api, 1);
    await api.sql`select pg_cancel_backend(${pid!}::int)`;
    return { reply: await reply };
  });

  expect(reply).toMatchObject({ data: null, errors: [{ extensions: { code: "TIMEOUT" } }] });
  expect(await isStored("CUT")).toBe(false);
});

it("stores what it gives data for, beside the error of a nullable field's argument", async () => {
  const customer = await aCustomer(api);
  const reply =
    await api.send(`mutation { createOrder(input: { number: "KEPT", customerId: "${customer.id}" }) {
    order { customer { orders(first: -1) { totalCount } } } } }`);

  expect(reply).toMatchObject({
    data: { createOrder: { order: { customer: null } } },
    errors: [{ extensions: { code: "BAD_USER_INPUT" } }],
  });
  expect(await isStored("KEPT")).toBe(true);
});

it("runs again the operation that loses a deadlock", async () => {
  const [a, b] = [await anOrder(api), await anOrder(api)];
  const touch = (...ids: string[]) =>
    api.errors(
      `mutation { ${ids.map((id, n) => `m${n}: setOrderStatus(id: "${id}", status: PAID) { __typename }`)} }`,
    );
  // Each operation stops at one of these, between its own order and the other's.
  const [ofA, ofB] = [await anOrder(api), await anOrder(api)];
  const { both } = await api.sql.begin(async (tx) => {
    await tx`select from orders where order_id in (${ofA.key}, ${ofB.key}) for update`;
    const both = Promise.all([touch(a.id, ofA.id, b.id), touch(b.id, ofB.id, a.id)]);
    await sessions(api, 2);
    return { both };
  });

  expect(await both).toEqual([[], []]);
});
