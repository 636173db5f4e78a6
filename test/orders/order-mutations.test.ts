import { describe, expect, it } from "@jest/globals";
import { globalId } from "../../src/api/global-id.js";
import {
  CreateOrderDocument,
  OrdersDocument,
  SetOrderStatusDocument,
  UpdateOrderDocument,
  type CreateOrderInput,
  type UpdateOrderInput,
} from "../generated/operations.js";
import { anApi } from "../support/api.js";
import { aCustomer, anOrder, aProduct, range } from "../support/builders.js";

const api = await anApi();
const { sku } = await aProduct(api);
const line = { sku, quantity: 1, unitPrice: "1" };

const create = async (input: CreateOrderInput) =>
  (await api.query(CreateOrderDocument, { input })).createOrder;
const stored = () => api.sql`select (select count(*) from orders), (select count(*) from order_lines)`;

it("creates an order with its lines and their details", async () => {
  const customer = await aCustomer(api);
  const details = [
    { name: "Colour", value: "Sea green" },
    { name: "Batch", value: "'); --" },
  ];
  const { order } = await create({
    number: "A-1",
    customerId: customer.id,
    currency: "EUR",
    placedAt: "2026-03-01T09:30:00.0619+02:00",
    lines: [
      { sku, quantity: 3, unitPrice: 0.1, details },
      { sku, quantity: -2, unitPrice: "5", ownAmount: "-9.50" },
    ],
  });

  expect(order).toEqual({
    id: expect.any(String),
    number: "A-1",
    status: "OPEN",
    placedAt: "2026-03-01T07:30:00.061900Z",
    currency: "EUR",
    total: "-9.2",
    customer: { handle: customer.handle },
    orderLines: {
      nodes: [
        { lineNumber: 1, amount: "0.3", details: { nodes: details } },
        { lineNumber: 2, amount: "-9.5", details: { nodes: [] } },
      ],
    },
  });
});

it("gives the edge that the root list has", async () => {
  const { orderEdge } = await create({});
  const { orders } = await api.query(OrdersDocument, { last: 1 });

  expect(orders.edges).toMatchObject([orderEdge]);
});

it("makes up a number that no order has", async () => {
  const { key } = await anOrder(api);
  for (const ahead of [1, 2, 4]) {
    await api.sql`insert into orders (order_id, number) values (${-ahead}, ${`ORD-${Number(key) + ahead}`})`;
  }
  const numbers = [];
  for (let count = 0; count < 3; count++) numbers.push((await create({})).order.number);

  expect(numbers).toEqual(Array(3).fill(expect.stringMatching(/^ORD-\d+$/)));
});

it("makes up numbers that step by 1", async () => {
  const numbers = [];
  while (numbers.length < 12) numbers.push((await create({})).order.number);
  const first = Number(numbers[0]!.slice("ORD-".length));

  expect(numbers).toEqual(range(first, first + 11).map((count) => `ORD-${count}`));
});

it("lets one of ten concurrent calls have a number, and tells the others so without SQL", async () => {
  const input = { number: "RACE", lines: [line] };
  const errors = await Promise.all(
    Array.from({ length: 10 }, () => api.errors(CreateOrderDocument, { input })),
  );

  expect(errors.flat()).toEqual(Array(9).fill('CONFLICT: input.number "RACE" is already taken.'));
});

it.each<[CreateOrderInput, string]>([
  [{ number: " " }, "BAD_USER_INPUT: input.number must not be blank."],
  [{ number: "x".repeat(256) }, "BAD_USER_INPUT: input.number must be at most 255 characters long."],
  [
    { placedAt: "2026-01-01T00:00:00.0000001Z" },
    expect.stringMatching(/^BAD_USER_INPUT: .*more precise than a microsecond/) as never,
  ],
  [{ currency: "ABC" }, "BAD_USER_INPUT: input.currency must be an ISO 4217 code, such as EUR."],
  [{ currency: "euro" }, "BAD_USER_INPUT: input.currency must be an ISO 4217 code, such as EUR."],
  [{ customerId: globalId("Order", 1n) }, "BAD_USER_INPUT: input.customerId is not a valid Customer id."],
  [{ customerId: globalId("Customer", 999n) }, "NOT_FOUND: input.customerId names no customer."],
  [{ lines: [line, { ...line, sku: "none" }] }, 'NOT_FOUND: input.lines[1].sku "none" names no product.'],
  [
    { lines: [{ ...line, unitPrice: "0.0000001" }] },
    "BAD_USER_INPUT: input.lines[0].unitPrice must have at most 6 decimal places.",
  ],
  [
    { lines: [{ ...line, unitPrice: "1e18" }] },
    "BAD_USER_INPUT: input.lines[0].unitPrice must have at most 18 digits before the decimal point.",
  ],
  [
    { lines: [{ ...line, ownAmount: "-1e28" }] },
    "BAD_USER_INPUT: input.lines[0].ownAmount must have at most 28 digits before the decimal point.",
  ],
  [
    { lines: [{ ...line, details: [{ name: "Note", value: "a\0b" }] }] },
    "BAD_USER_INPUT: input.lines[0].details[0].value must not hold a NUL or half a surrogate pair.",
  ],
])("refuses bad input, names the field and stores nothing (%#)", async (input, error) => {
  const before = await stored();

  expect(await api.errors(CreateOrderDocument, { input })).toEqual([error]);
  expect(await stored()).toEqual(before);
});

it("takes a currency that is no longer in use", async () => {
  expect(await api.errors(CreateOrderDocument, { input: { currency: "DEM" } })).toEqual([]);
});

it("stores the largest price times the largest quantity exactly", async () => {
  const { order } = await create({
    lines: [{ sku, quantity: 2_147_483_647, unitPrice: "999999999999999999.999999" }],
  });

  expect(order.total).toBe("2147483646999999999999997852.516353");
});

it("sets the status", async () => {
  const { id } = await anOrder(api);

  expect(await api.query(SetOrderStatusDocument, { id, status: "PAID" })).toEqual({
    setOrderStatus: { order: { status: "PAID" } },
  });
  expect(await api.errors(SetOrderStatusDocument, { id: globalId("Order", 0n), status: "PAID" })).toEqual([
    "NOT_FOUND: id names no order.",
  ]);
});

describe("updateOrder", () => {
  const money = { discount: "1", shipping: "2", tax: "4", taxIncluded: true };
  const anOrderToChange = async () => {
    const customer = await aCustomer(api);
    const columns = { customer_id: customer.key, currency: "EUR", placed_at: "2026-01-01Z", lines: 10 };
    const order = await anOrder(api, { ...columns, discount: 1, shipping: 2, tax: 4, tax_included: true });
    const placedAt = "2026-01-01T00:00:00.000000Z";
    const before = { number: order.number, placedAt, currency: "EUR", customer: { handle: customer.handle } };
    return { id: order.id, before: { ...before, ...money, total: "10", grandTotal: "11" } };
  };

  it.each<[UpdateOrderInput, object]>([
    [{}, {}],
    [{ number: " B-2 " }, { number: "B-2" }],
    [{ placedAt: "2026-02-01T01:00:00+01:00" }, { placedAt: "2026-02-01T00:00:00.000000Z" }],
    [
      { customerId: null, currency: null },
      { customer: null, currency: null },
    ],
    [{ taxIncluded: null }, { taxIncluded: false, grandTotal: "15" }],
    [
      { discount: null, shipping: "0.10" },
      { discount: "0", shipping: "0.1", grandTotal: "10.1" },
    ],
  ])("changes what %j names and leaves the rest", async (input, changes) => {
    const { id, before } = await anOrderToChange();

    expect((await api.query(UpdateOrderDocument, { id, input })).updateOrder.order).toEqual({
      ...before,
      ...changes,
    });
  });

  it("refuses what cannot be cleared, is taken or is unknown", async () => {
    const [{ id }, other] = [await anOrder(api), await anOrder(api)];
    const inputs = [
      { number: null },
      { placedAt: null },
      { number: other.number },
      { customerId: globalId("Customer", 0n) },
    ];

    expect(await Promise.all(inputs.map((input) => api.errors(UpdateOrderDocument, { id, input })))).toEqual([
      ["BAD_USER_INPUT: input.number must not be null."],
      ["BAD_USER_INPUT: input.placedAt must not be null."],
      [`CONFLICT: input.number "${other.number}" is already taken.`],
      ["NOT_FOUND: input.customerId names no customer."],
    ]);
  });
});

it("deletes orders with their lines, all or none", async () => {
  const before = await stored();
  const [a, b] = [await anOrder(api, { lines: 2 }), await anOrder(api)];
  const deleteOrders = "mutation ($ids: [ID!]!) { deleteOrders(ids: $ids) { deletedIds } }";

  expect(await api.errors(deleteOrders, { ids: [a.id, globalId("Order", 0n)] })).toEqual([
    "NOT_FOUND: ids[1] names no order.",
  ]);
  expect(await api.query(deleteOrders, { ids: [b.id, a.id, b.id] })).toEqual({
    deleteOrders: { deletedIds: [b.id, a.id] },
  });
  expect(await stored()).toEqual(before);
});

it("lists every bad value of an order, stored or not, with its path", async () => {
  const lines = [
    { ...line, sku: "none", unitPrice: "1e18" },
    line,
    { sku: " ", quantity: 1e-7, unitPrice: "1", description: "\0" },
  ];
  const { errors } = await api.send(CreateOrderDocument, {
    input: { currency: "euro", customerId: globalId("Customer", 0n), tax: "1e-7", lines },
  });

  expect(errors?.map(({ extensions }) => extensions)).toEqual([
    {
      code: "BAD_USER_INPUT",
      fields: [
        { path: "input.currency", message: "must be an ISO 4217 code, such as EUR" },
        { path: "input.tax", message: "must have at most 6 decimal places" },
        { path: "input.lines[0].unitPrice", message: "must have at most 18 digits before the decimal point" },
        { path: "input.lines[2].sku", message: "must not be blank" },
        { path: "input.lines[2].quantity", message: "must have at most 6 decimal places" },
        { path: "input.lines[2].description", message: "must not hold a NUL or half a surrogate pair" },
        { path: "input.customerId", message: "names no customer" },
        { path: "input.lines[0].sku", message: '"none" names no product' },
      ],
    },
  ]);
});
