import { expect, it } from "@jest/globals";
import { globalId } from "../../src/api/global-id.js";
import {
  AddOrderLinesDocument,
  DeleteOrderLinesDocument,
  UpdateOrderLineDocument,
  type UpdateOrderLineInput,
} from "../generated/operations.js";
import { anApi } from "../support/api.js";
import { anOrder, aProduct, lineNumbersOf, range } from "../support/builders.js";

const api = await anApi();
const { sku } = await aProduct(api);
const line = { sku, quantity: 2, unitPrice: "1.25" };

async function add(orderId: string, count: number) {
  const lines = Array(count).fill(line);
  return (await api.query(AddOrderLinesDocument, { orderId, lines })).addOrderLines;
}

async function update(id: string, input: UpdateOrderLineInput) {
  return (await api.query(UpdateOrderLineDocument, { id, input })).updateOrderLine.orderLine;
}

async function shippingDays({ page }: Awaited<ReturnType<typeof anOrder>>) {
  return (await page()).edges.map(({ node }) => node.shippedAt?.slice(0, 10));
}

it("appends lines, with the new total and the edges that the list has", async () => {
  const order = await anOrder(api, { lines: 2 });
  const added = await add(order.id, 2);

  expect(added.order).toEqual({ total: "7", orderLines: { totalCount: 4 } });
  expect((await order.page({ last: 2 })).edges).toMatchObject(added.orderLineEdges);
});

it("adds no lines when given none", async () => {
  const order = await anOrder(api, { lines: 1 });

  expect(await add(order.id, 0)).toEqual({
    order: { total: "1", orderLines: { totalCount: 1 } },
    orderLineEdges: [],
  });
});

it("never gives out a deleted line's number again", async () => {
  const order = await anOrder(api, { lines: 3 });
  await api.query(DeleteOrderLinesDocument, { ids: [order.lineId(3)] });
  await add(order.id, 1);

  expect(await order.lineNumbers()).toEqual([1, 2, 4]);
});

it("refuses to run out of line numbers", async () => {
  const order = await anOrder(api, { lines: [{ line_number: 2 ** 31 - 2 }] });

  expect(await api.errors(AddOrderLinesDocument, { orderId: order.id, lines: [line, line] })).toEqual([
    "BAD_USER_INPUT: lines would pass line number 2147483647.",
  ]);
});

it("gives 40 concurrent calls on one order consecutive numbers of their own", async () => {
  const order = await anOrder(api);
  const payloads = await Promise.all(range(1, 40).map(() => add(order.id, 3)));
  const runs = payloads.map(({ orderLineEdges: edges }) => lineNumbersOf({ edges }));

  expect(runs.sort((a, b) => a[0]! - b[0]!).flat()).toEqual(range(1, 120));
});

it("does not deadlock when calls touch two orders in opposite orders", async () => {
  const [a, b] = [await anOrder(api, { lines: 21 }), await anOrder(api, { lines: 21 })];
  await Promise.all(
    range(1, 20).flatMap((n) => {
      const ids = [a.lineId(n), b.lineId(n)];
      return [
        api.query(DeleteOrderLinesDocument, { ids: n % 2 ? ids : ids.toReversed() }),
        update(b.lineId(21), { quantity: n }),
        add(a.id, 1),
      ];
    }),
  );

  expect(await a.lineNumbers({ first: 100 })).toEqual(range(21, 41));
  expect(await b.lineNumbers()).toEqual([21]);
});

it("shows each mutation of a document the state that it made", async () => {
  const order = await anOrder(api, { lines: 1 });
  const change = (quantity: number) =>
    `updateOrderLine(id: "${order.lineId(1)}", input: { quantity: ${quantity} }) {
      orderLine { order { total orderLines { nodes { quantity } summary { quantity } } } } }`;
  const state = (quantity: number) => ({
    orderLine: {
      order: {
        total: `${quantity}`,
        orderLines: { nodes: [{ quantity }], summary: { quantity: `${quantity}` } },
      },
    },
  });

  expect(await api.query(`mutation { a: ${change(5)} b: ${change(7)} }`)).toEqual({
    a: state(5),
    b: state(7),
  });
});

it.each<[UpdateOrderLineInput, object]>([
  [{}, {}],
  [{ quantity: 3 }, { quantity: 3, amount: "6" }],
  [{ ownAmount: "3.50" }, { amount: "3.5" }],
  [
    { description: null, shippedAt: null },
    { description: null, shippedAt: null },
  ],
  [{ description: "" }, { description: "" }],
])("updates what %j names and leaves the rest", async (input, changes) => {
  const order = await anOrder(api, {
    lines: [{ quantity: 2, unit_price: 2, description: "Mug", shipped_at: "2026-01-01Z" }],
  });
  const before = { quantity: 2, unitPrice: "2", amount: "4", description: "Mug" };
  const expected = { ...before, shippedAt: "2026-01-01T00:00:00.000000Z", ...changes };

  expect(await update(order.lineId(1), input)).toEqual({ ...expected, order: { total: expected.amount } });
});

it.each(["quantity", "unitPrice"])("cannot clear %s", async (field) => {
  const id = (await anOrder(api, { lines: 1 })).lineId(1);

  expect(await api.errors(UpdateOrderLineDocument, { id, input: { [field]: null } })).toEqual([
    `BAD_USER_INPUT: input.${field} must not be null.`,
  ]);
});

it("deletes lines with their details, and names each once", async () => {
  const order = await anOrder(api, { lines: 3 });
  await api.sql`insert into order_line_details values (${order.key}, 3, 1, 'Batch', 'A')`;
  const { deleteOrderLines } = await api.query(DeleteOrderLinesDocument, {
    ids: [3, 1, 3].map(order.lineId),
  });

  expect(deleteOrderLines.deletedIds).toEqual([3, 1].map(order.lineId));
  expect(await order.lineNumbers()).toEqual([2]);
  expect(await api.query(DeleteOrderLinesDocument, { ids: [] })).toEqual({
    deleteOrderLines: { deletedIds: [] },
  });
});

it("changes nothing when an id names nothing", async () => {
  const order = await anOrder(api, { lines: 2 });
  const errors = [
    await api.errors(DeleteOrderLinesDocument, { ids: [1, 9].map(order.lineId) }),
    await api.errors(DeleteOrderLinesDocument, { ids: [order.lineId(1), order.id] }),
    await api.errors(UpdateOrderLineDocument, { id: order.lineId(9), input: { quantity: 1 } }),
    await api.errors(AddOrderLinesDocument, { orderId: globalId("Order", 0n), lines: [line] }),
  ];

  expect(errors.flat()).toEqual([
    "NOT_FOUND: ids[1] names no line.",
    "BAD_USER_INPUT: ids[1] is not a valid OrderLine id.",
    "NOT_FOUND: id names no line.",
    "NOT_FOUND: orderId names no order.",
  ]);
  expect(await order.lineNumbers()).toEqual([1, 2]);
});

it("gives the orders that lost lines, each once and with its new total", async () => {
  const [a, b] = [await anOrder(api, { lines: 3 }), await anOrder(api, { lines: 3 })];
  const ids = [b.lineId(1), a.lineId(1), b.lineId(2)];

  expect(
    await api.query("mutation ($ids: [ID!]!) { deleteOrderLines(ids: $ids) { orders { id total } } }", {
      ids,
    }),
  ).toEqual({
    deleteOrderLines: {
      orders: [
        { id: b.id, total: "1" },
        { id: a.id, total: "2" },
      ],
    },
  });
});

it("ships the lines that are not yet shipped, of that order alone", async () => {
  const lines = [{ shipped_at: "2026-01-01Z" }, {}];
  const [order, other] = [await anOrder(api, { lines }), await anOrder(api, { lines })];
  await api.query(
    `mutation { shipOrderLines(orderId: "${order.id}", shippedAt: "2026-02-01T00:00:00Z") { __typename } }`,
  );

  expect([await shippingDays(order), await shippingDays(other)]).toEqual([
    ["2026-01-01", "2026-02-01"],
    ["2026-01-01", undefined],
  ]);
});

it("ships only the lines that match a filter, now unless told when", async () => {
  const order = await anOrder(api, { lines: [{ description: "Teal mug" }, { quantity: 5 }, {}] });
  const filter = `{ or: [{ search: "teal" }, { quantity: { gt: 1 } }], product: { sku: { eq: "${order.product.sku}" } } }`;
  await api.query(`mutation { shipOrderLines(orderId: "${order.id}", filter: ${filter}) { __typename } }`);

  expect(await shippingDays(order)).toEqual([expect.any(String), expect.any(String), undefined]);
});

it("ships the lines that are ticked by number", async () => {
  const order = await anOrder(api, { lines: 3 });
  await api.query(
    `mutation { shipOrderLines(orderId: "${order.id}", filter: { lineNumber: { in: [1, 3] } }) { __typename } }`,
  );

  expect(await shippingDays(order)).toEqual([expect.any(String), undefined, expect.any(String)]);
});

it.each([
  ["$v: String", "{ product: { sku: { eq: $v } } }"],
  ["$v: String", "{ search: $v }"],
  ["$v: Int", "{ lineNumber: { gte: 1, lte: $v } }"],
  ["$v: [Int!]", "{ lineNumber: { in: $v }, shippedAt: { isNull: true } }"],
  ["$v: FloatFilter", "{ quantity: $v }"],
  ["$v: Float", "{ or: [{ quantity: { lt: $v } }] }"],
  ["$v: [OrderStatus!]", "{ order: { status: $v } }"],
  ["$v: OrderLineFilter = { description: { contains: null } }", "$v"],
])("ships nothing when %s has no value in the filter %s", async (variable, filter) => {
  const order = await anOrder(api, { lines: 1 });
  const ship = `mutation (${variable}) { shipOrderLines(orderId: "${order.id}", filter: ${filter}) { __typename } }`;
  const refusal = [expect.stringMatching(/^BAD_USER_INPUT: filter.* has no value/)];

  expect(await api.errors(ship)).toEqual(refusal);
  if (filter !== "$v") expect(await api.errors(ship, { v: null })).toEqual(refusal);
  expect(await shippingDays(order)).toEqual([undefined]);
});

it("ships in parts, the first lines that match and are waiting", async () => {
  const order = await anOrder(api, { lines: [{ shipped_at: "2026-01-01Z" }, { quantity: 5 }, {}, {}, {}] });
  const ship = (first: number, day: string) =>
    api.errors(`mutation { shipOrderLines(orderId: "${order.id}", filter: { quantity: { eq: 1 } },
      first: ${first}, shippedAt: "${day}T00:00:00Z") { __typename } }`);

  expect([await ship(2, "2026-02-01"), await ship(0, "2026-03-01"), await ship(2, "2026-04-01")]).toEqual([
    [],
    [],
    [],
  ]);
  expect(await shippingDays(order)).toEqual([
    "2026-01-01",
    undefined,
    "2026-02-01",
    "2026-02-01",
    "2026-04-01",
  ]);
  expect(await ship(-1, "2026-05-01")).toEqual(["BAD_USER_INPUT: first must not be negative."]);
});

it("says how to go in parts when shipping or deleting an order times out", async () => {
  const hasty = await anApi({ PAGEBOUND_STATEMENT_TIMEOUT_MS: "1000" }, api.database);
  const [shipped, deleted] = [await anOrder(api, { lines: 1 }), await anOrder(api, { lines: 1 })];
  const errors = await api.sql.begin(async (tx) => {
    for (const { key } of [shipped, deleted])
      await tx`select from order_lines where order_id = ${key} for update`;
    return Promise.all([
      hasty.errors(`mutation { shipOrderLines(orderId: "${shipped.id}") { __typename } }`),
      hasty.errors(`mutation { deleteOrders(ids: ["${deleted.id}"]) { __typename } }`),
    ]);
  });

  expect(errors).toEqual([
    [expect.stringMatching(/^TIMEOUT: .* Ship in parts: pass first: 10000/)],
    [expect.stringMatching(/^TIMEOUT: .* Delete in parts: .* deleteOrderLines/)],
  ]);
});
