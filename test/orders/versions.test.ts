import { describe, expect, it } from "@jest/globals";
import { anApi } from "../support/api.js";
import { aCustomer, anOrder, aProduct, range } from "../support/builders.js";

const api = await anApi();

type Order = Awaited<ReturnType<typeof anOrder>>;

async function stampOf({ id }: Order): Promise<{ version: number; updatedAt: string }> {
  return (await api.query(`{ order(id: "${id}") { version updatedAt } }`)).order;
}

async function expectToRise(order: Order, change: () => Promise<unknown>) {
  const before = await stampOf(order);
  await change();
  const after = await stampOf(order);

  expect([after.version > before.version, after.updatedAt > before.updatedAt]).toEqual([true, true]);
}

it.each([
  "update orders set status = 'PAID' where order_id = $1",
  "update orders set tax = 1, version = 0, updated_at = '2000-01-01' where order_id = $1",
  "update order_lines set description = 'Blue' where order_id = $1",
  "delete from order_lines where order_id = $1 and line_number = 2",
  "insert into order_line_details values ($1, 2, 1, 'Batch', 'B')",
  "update order_line_details set value = 'B' where order_id = $1",
  "delete from order_line_details where order_id = $1",
  "truncate order_line_details",
  "truncate order_lines cascade",
])("raises the version with %s", async (statement) => {
  const order = await anOrder(api, { lines: [{ unit_price: 0 }, { unit_price: 0 }] });
  await api.sql`insert into order_line_details values (${order.key}, 1, 1, 'Batch', 'A')`;

  await expectToRise(order, () => api.sql.unsafe(statement, statement.includes("$1") ? [order.key] : []));
});

it("leaves the version when the order is set to what it is, or another changes", async () => {
  const order = await anOrder(api, { lines: 1 });
  const before = await stampOf(order);
  await api.query(`mutation { setOrderStatus(id: "${order.id}", status: OPEN) { __typename } }`);
  await anOrder(api, { lines: 1 });

  expect(await stampOf(order)).toEqual(before);
});

describe("ifVersion", () => {
  const calls: Record<string, (order: Order) => string> = {
    updateOrder: ({ id }) => `id: "${id}", input: { tax: 1 }`,
    setOrderStatus: ({ id }) => `id: "${id}", status: PAID`,
    addOrderLines: ({ id, product }) =>
      `orderId: "${id}", lines: { sku: "${product.sku}", quantity: 1, unitPrice: 1 }`,
    updateOrderLine: ({ lineId }) => `id: "${lineId(1)}", input: { description: "Blue" }`,
    shipOrderLines: ({ id }) => `orderId: "${id}"`,
    deleteOrderLines: ({ lineId }) => `ids: ["${lineId(1)}", "${lineId(2)}"]`,
    deleteOrders: ({ id }) => `ids: ["${id}"]`,
  };
  const call = (name: string, order: Order, version: number) =>
    api.errors(`mutation { ${name}(${calls[name]!(order)}, ifVersion: ${version}) { __typename } }`);

  it.each(Object.keys(calls))("lets %s change only the version that it names", async (name) => {
    const order = await anOrder(api, { lines: 2 });
    const before = await stampOf(order);

    expect(await call(name, order, before.version - 1)).toEqual([
      `STALE: ifVersion is ${before.version - 1}, but the order is at version ${before.version}.`,
    ]);
    expect(await stampOf(order)).toEqual(before);
    expect(await call(name, order, before.version)).toEqual([]);
    expect(await stampOf(order)).not.toEqual(before);
  });

  it("lets one of eight concurrent writers through", async () => {
    const order = await anOrder(api, { lines: 1 });
    const { version } = await stampOf(order);
    const errors = await Promise.all(range(1, 8).map(() => call("addOrderLines", order, version)));

    expect(errors.flat()).toEqual(Array(7).fill(expect.stringMatching(/^STALE/)));
  });

  it("is refused for the lines of two orders", async () => {
    const ids = [(await anOrder(api, { lines: 1 })).lineId(1), (await anOrder(api, { lines: 1 })).lineId(1)];

    expect(
      await api.errors(
        "mutation ($ids: [ID!]!) { deleteOrderLines(ids: $ids, ifVersion: 2) { deletedIds } }",
        { ids },
      ),
    ).toEqual(["BAD_USER_INPUT: ifVersion is for one order, and ids are of 2."]);
  });
});

describe("the version of a customer or a product", () => {
  const versionOf = async (id: string) =>
    (await api.query(`{ node(id: "${id}") { ... on Customer { version } ... on Product { version } } }`)).node
      ?.version;

  it.each([
    ["updateCustomer", "customer", 'id: $id, input: { country: "Peru" }', {}],
    ["authorizeCustomers", "customer", "ids: [$id]", { status: "REGISTERED" }],
    ["archiveCustomers", "customer", "ids: [$id]", {}],
    ["restoreCustomers", "customer", "ids: [$id]", { archived_at: "2020-01-01Z" }],
    ["updateProduct", "product", 'id: $id, input: { tags: ["gift"] }', {}],
    ["deleteProducts", "product", "ids: [$id]", {}],
  ])("lets %s change only the version that it names", async (name, noun, args, columns) => {
    const { id, key } = await (noun === "customer" ? aCustomer : aProduct)(api, columns);
    const call = (version: number) =>
      api.errors(`mutation ($id: ID!) { ${name}(${args}, ifVersion: ${version}) { __typename } }`, { id });
    await api.sql.unsafe(`update ${noun}s set name = 'Renamed' where ${noun}_id = ${key}`);

    expect(await call(1)).toEqual([`STALE: ifVersion is 1, but the ${noun} is at version 2.`]);
    expect(await versionOf(id)).toBe(2);
    expect(await call(2)).toEqual([]);
    expect(await versionOf(id)).toBe(name === "deleteProducts" ? undefined : 3);
  });

  it("stays when a product is saved as it is", async () => {
    const { id } = await aProduct(api, { name: "Mug", tags: "{gift}" });
    await api.query(
      `mutation { updateProduct(id: "${id}", input: { name: "Mug", tags: ["gift"] }) { __typename } }`,
    );

    expect(await versionOf(id)).toBe(1);
  });

  it("lets one of eight people save a product's tags", async () => {
    const { id } = await aProduct(api);
    const save = (n: number) =>
      api.errors(
        `mutation { updateProduct(id: "${id}", input: { tags: ["${n}"] }, ifVersion: 1) { __typename } }`,
      );

    expect((await Promise.all(range(1, 8).map(save))).flat()).toEqual(
      Array(7).fill(expect.stringMatching(/^STALE/)),
    );
  });
});
