import type { ApolloServerPlugin } from "@apollo/server";
import { expect, it } from "@jest/globals";
import { once } from "node:events";
import WebSocket from "ws";
import { anApi } from "../support/api.js";
import { aCustomer, anOrder, aProduct, range } from "../support/builders.js";
import { SHARDING } from "../support/citus.js";
import { eventually } from "../support/cli.js";
import { aSubscriber, QUICK, socketUrl } from "./subscriber.js";

/** The order number of each run, as an application's plugin sees it. */
const runs: unknown[] = [];
let beforeSending: (number: unknown) => Promise<void> = async () => {};
const plugin: ApolloServerPlugin = {
  async requestDidStart({ request: { variables } }) {
    runs.push(variables?.number);
    return { willSendResponse: () => beforeSending(variables?.number) };
  },
};
const api = await anApi(QUICK, undefined, { plugins: [plugin] });
const subscribe = aSubscriber(api);
const runsFor = (number: string) => runs.filter((one) => one === number).length;

const TOTAL = "subscription ($number: String) { order(number: $number) { total } }";
const setPrice = ({ key }: { key: string }, price: number) =>
  api.sql`update order_lines set unit_price = ${price} where order_id = ${key}`;

/** An order of one line, with a subscription to its total whose results so far have been taken. */
async function aWatchedOrder() {
  const order = await anOrder(api);
  const total = subscribe(TOTAL, { number: order.number });
  await total.next();
  await api.sql`insert into order_lines (order_id, line_number, product_id, quantity, unit_price) values (${order.key}, 1, ${order.product.key}, 1, 1)`;
  await total.next();
  return { ...order, total };
}

/** Repeats `work` until it runs the order's subscriptions just so often, as the report of an older change may add a run. */
function expectRuns({ number }: { number: string }, count: number, work: (round: number) => Promise<void>) {
  let round = 0;
  return eventually(async () => {
    const before = runsFor(number);
    await work(++round);
    return runsFor(number) === before + count;
  });
}

/** Makes a change, and keeps the run that follows from ending. Gives the way to let it end. */
async function holdRun(order: { number: string }, change: () => Promise<unknown>) {
  let release: (() => void) | undefined;
  beforeSending = async (number) => {
    if (number === order.number && !release) await new Promise<void>((resolve) => (release = resolve));
  };
  await change();
  return eventually(() => release);
}

it("sends what the query gives, at once and after a mutation", async () => {
  const { id, number } = await anOrder(api, { lines: 5 });
  const fields = `order(number: "${number}") { status orderLines(first: 2, page: 2) { totalCount nodes { id product { sku } } } }`;
  const order = subscribe(`subscription { ${fields} }`);
  expect(await order.next()).toEqual(await api.query(`{ ${fields} }`));

  await api.query(`mutation { setOrderStatus(id: "${id}", status: PAID) { order { id } } }`);

  expect(await order.next()).toEqual(await api.query(`{ ${fields} }`));
  expect(order.results[1]!.data.order.status).toBe("PAID");
});

it("follows an order from before it is made until after it is deleted", async () => {
  const order = subscribe(TOTAL, { number: "LATER" });
  expect(await order.next()).toEqual({ order: null });

  const { key } = await anOrder(api, { number: "LATER" });
  expect(await order.next()).toEqual({ order: { total: "0" } });

  await api.sql`delete from orders where order_id = ${key}`;
  expect(await order.next()).toEqual({ order: null });
});

it("follows a list as orders enter and leave it", async () => {
  const list = subscribe(
    `subscription { orders(filter: { currency: { eq: "CHF" } }) { totalCount nodes { number } } }`,
  );
  await list.next();

  const { key, number } = await anOrder(api, { currency: "CHF" });
  expect(await list.next()).toEqual({ orders: { totalCount: 1, nodes: [{ number }] } });

  await api.sql`update orders set currency = 'EUR' where order_id = ${key}`;
  expect(await list.next()).toEqual({ orders: { totalCount: 0, nodes: [] } });
});

it("follows other orders that the selection of one order leads to", async () => {
  const { key } = await aCustomer(api);
  const { number } = await anOrder(api, { customer_id: key });
  const order = subscribe(`
    subscription { order(number: "${number}") { ...Siblings } }
    fragment Siblings on Order { customer { orders { totalCount } } }`);
  await order.next();

  await anOrder(api, { customer_id: key });

  expect((await order.next()).order.customer.orders.totalCount).toBe(2);
});

it("sends nothing when a change leaves the result as it was", async () => {
  const order = await aWatchedOrder();
  const before = runsFor(order.number);

  await api.sql`update orders set status = 'PAID' where order_id = ${order.key}`;
  await eventually(() => runsFor(order.number) > before);
  await setPrice(order, 7);

  expect(await order.total.next()).toEqual({ order: { total: "7" } });
});

it("does not run a subscription again while only other orders change", async () => {
  const [idle, busy] = [await aWatchedOrder(), await aWatchedOrder()];

  await expectRuns(idle, 0, async () => {
    for (const price of [3, 4]) {
      await setPrice(busy, price);
      await busy.total.next();
    }
  });
});

it.each([
  ["customer", "handle", aCustomer],
  ["product", "sku", aProduct],
] as const)("follows a %s as it comes, changes and goes, alone and in a list", async (kind, key, create) => {
  const [order, table] = [await aWatchedOrder(), api.sql(`${kind}s`)];
  const one = subscribe(`subscription { one: ${kind}(${key}: "live") { name } }`);
  const all = subscribe(
    `subscription { all: ${kind}s(filter: { ${key}: { eq: "live" } }) { nodes { name } } }`,
  );
  const both = async () => [(await one.next()).one, (await all.next()).all.nodes];
  expect(await both()).toEqual([null, []]);

  await expectRuns(order, 0, async () => {
    await create(api, { [key]: "live", name: "New" });
    expect(await both()).toEqual([{ name: "New" }, [{ name: "New" }]]);
    await api.sql`delete from ${table} where name = 'New'`;
    expect(await both()).toEqual([null, []]);
  });

  await create(api, { [key]: "live", name: "Again" });
  await both();
  await api.sql`update ${table} set name = 'Renamed' where name = 'Again'`;
  expect(await both()).toEqual([{ name: "Renamed" }, [{ name: "Renamed" }]]);
});

it.each([
  ["customer", "handle", aCustomer, "products"],
  ["product", "sku", aProduct, "customers"],
] as const)("drops a %s that came and went between two polls", async (kind, key, create, other) => {
  const count = subscribe(`subscription { ${kind}s { totalCount } }`);
  await count.next();
  await create(api);
  await count.next();

  const one = await api.sql.begin(async (sql) => {
    // A poll reads both tables, so none ends while this is held.
    await sql`lock table ${sql(other)}`;
    await create(api, { [key]: "brief", name: "Brief" });
    const one = subscribe(`subscription { one: ${kind}(${key}: "brief") { name } }`);
    expect(await one.next()).toEqual({ one: { name: "Brief" } });
    await api.sql`delete from ${api.sql(`${kind}s`)} where name = 'Brief'`;
    return { next: one.next };
  });

  expect(await one.next()).toEqual({ one: null });
});

it("runs identical subscriptions once for all", async () => {
  const order = await aWatchedOrder();
  const others = range(1, 3).map(() => aSubscriber(api)(TOTAL, { number: order.number }));
  await Promise.all(others.map((one) => one.next()));

  await expectRuns(order, 1, async (round) => {
    await setPrice(order, 1 + round);
    for (const one of [order.total, ...others])
      expect(await one.next()).toEqual({ order: { total: `${1 + round}` } });
  });
});

it("merges the changes that come during a run, and ends on the last", async () => {
  const order = await aWatchedOrder();
  const release = await holdRun(order, () => setPrice(order, 2));
  for (const price of range(3, 20)) await setPrice(order, price);
  release();

  await eventually(() => order.total.results.at(-1)!.data.order.total === "20");
  expect(order.total.results.length).toBeLessThanOrEqual(4);
});

it("finds the order that took its order's number during a run", async () => {
  const [order, witness] = [await aWatchedOrder(), await aWatchedOrder()];

  const release = await holdRun(order, () => api.sql`delete from orders where order_id = ${order.key}`);
  if (SHARDING) await api.sql`delete from order_numbers where number = ${order.number}`;
  await anOrder(api, { number: order.number, lines: 2 });
  await setPrice(witness, 2);
  await witness.total.next();
  release();

  await eventually(() => order.total.results.at(-1)!.data.order?.total === "2");
});

it("follows more changes at once than it reads from the feed", async () => {
  const order = await aWatchedOrder();

  await api.sql.begin(async (sql) => {
    await sql`insert into orders (order_id, number) overriding system value select -n, 'MANY-' || n from generate_series(1, 1100) n`;
    await sql`update order_lines set unit_price = 9 where order_id = ${order.key}`;
  });

  expect(await order.total.next()).toEqual({ order: { total: "9" } });
});

it.each([
  ["{ __typename }", "GRAPHQL_VALIDATION_FAILED: Send a query over HTTP"],
  [
    "mutation { deleteOrders(ids: []) { __typename } }",
    "GRAPHQL_VALIDATION_FAILED: Send a mutation over HTTP",
  ],
  ["subscription { orders { nope } }", 'GRAPHQL_VALIDATION_FAILED: Cannot query field "nope"'],
  ["subscription {", "GRAPHQL_PARSE_FAILED"],
  ["subscription ($n: Int!) { orders(first: $n) { totalCount } }", "BAD_USER_INPUT"],
  ["subscription { orders(first: -1) { totalCount } }", "BAD_USER_INPUT"],
  [
    "subscription { orders(first: 1000) { nodes { orderLines(first: 1000) { nodes { id } } } } }",
    "QUERY_TOO_COSTLY",
  ],
])("refuses %s", async (document, error) => {
  expect(await subscribe(document).ended()).toContain(error);
});

it("refuses a variable that is nested too deeply", async () => {
  const filter = range(1, 200).reduce((not) => ({ not }), {});
  const document = "subscription ($filter: OrderFilter) { orders(filter: $filter) { totalCount } }";

  expect(await subscribe(document, { filter }).ended()).toMatch(/^QUERY_TOO_COSTLY/);
});

it("refuses a subscription over HTTP", async () => {
  expect(await api.errors(TOTAL)).toEqual([expect.stringContaining("A subscription needs a WebSocket")]);
});

it("follows the customers and products that it shows or filters by", async () => {
  const customer = await aCustomer(api);
  const { number, product } = await anOrder(api, { customer_id: customer.key, lines: 1 });
  const count = subscribe(
    'subscription { orders(filter: { customer: { country: { eq: "Peru" } } }) { totalCount } }',
  );
  const names = subscribe(
    `subscription { order(number: "${number}") { customer { name } orderLines { nodes { product { name } } } } }`,
  );
  await Promise.all([count.next(), names.next()]);

  await api.query(
    `mutation { updateCustomer(id: "${customer.id}", input: { country: "Peru", name: "Quay" }) { __typename } }`,
  );
  expect([await count.next(), (await names.next()).order.customer]).toEqual([
    { orders: { totalCount: 1 } },
    { name: "Quay" },
  ]);
  await api.sql`update products set name = 'Jug' where product_id = ${product.key}`;
  expect((await names.next()).order.orderLines.nodes).toEqual([{ product: { name: "Jug" } }]);
});

it("lets a client use an id again straight after its complete, and stop that subscription too", async () => {
  const own = await anApi(QUICK, api.database);
  const socket = new WebSocket(socketUrl(own.url), "graphql-transport-ws");
  const types: string[] = [];
  socket.on("message", (message) => types.push(JSON.parse(String(message)).type));
  const send = (type: string) =>
    socket.send(
      JSON.stringify({
        type,
        id: "1",
        ...(type === "subscribe" && { payload: { query: "subscription { orders { totalCount } }" } }),
      }),
    );
  await once(socket, "open");
  socket.send('{ "type": "connection_init" }');
  await eventually(() => types.length === 1);
  send("subscribe");
  await eventually(() => types.length === 2);

  ["complete", "subscribe"].forEach(send);
  await eventually(() => types.length >= 3);
  send("complete");
  await eventually(async () => (await own.gauge("subscriptions")) === 0);

  expect(types).toEqual(["connection_ack", "next", "next"]);
  socket.terminate();
});
