import { describe, expect, it } from "@jest/globals";
import { UpdateOrderLineDocument, type UpdateOrderLineInput } from "../generated/operations.js";
import { anApi } from "../support/api.js";
import { anOrder, aProduct } from "../support/builders.js";

const api = await anApi();
const { sku } = await aProduct(api);

const LINE = "quantity exactQuantity amount ownAmount";
const CREATE = `mutation ($input: CreateOrderInput!) { createOrder(input: $input) {
  order { total discount shipping tax taxIncluded grandTotal orderLines { nodes { ${LINE} } } } } }`;

const create = async (input: object) => (await api.query(CREATE, { input })).createOrder.order;

async function aLine(columns: Record<string, unknown>) {
  const order = await anOrder(api, { lines: [columns] });
  const id = order.lineId(1);
  return {
    key: order.key,
    update: (input: UpdateOrderLineInput) => api.query(UpdateOrderLineDocument, { id, input }),
    read: async () =>
      (await api.query(`{ node(id: "${id}") { ... on OrderLine { ${LINE} order { total } } } }`)).node,
  };
}

it.each([
  [{}, { discount: "0", shipping: "0", tax: "0", taxIncluded: false, grandTotal: "100" }],
  [{ discount: "10", shipping: "4.95", tax: "18.99" }, { grandTotal: "113.94" }],
  [{ discount: "10", shipping: "4.95", tax: "18.99", taxIncluded: true }, { grandTotal: "94.95" }],
  [{ shipping: "-4.95" }, { grandTotal: "95.05" }],
])("works out the grand total of 100 with %j", async (money, expected) => {
  const order = await create({ ...money, lines: [{ sku, quantity: 4, unitPrice: "25" }] });

  expect(order).toMatchObject({ total: "100", ...money, ...expected });
});

describe("an exact quantity", () => {
  it.each([
    ["0.354", 1, "4.59846"],
    ["-2.000001", -3, "-25.98001299"],
    ["3", 3, "38.97"],
    ["0", 0, "0"],
    ["-2147483647.5", -2147483648, "-27895812581.025"],
  ])("of %s rounds to %d, and is multiplied as it is", async (exactQuantity, quantity, amount) => {
    const order = await create({ lines: [{ sku, exactQuantity, unitPrice: "12.99" }] });

    expect(order).toMatchObject({
      total: amount,
      orderLines: { nodes: [{ quantity, exactQuantity, amount, ownAmount: null }] },
    });
  });

  it.each([
    [{ quantity: 1, exactQuantity: "0.5" }, "quantity must not be given beside exactQuantity"],
    [{ quantity: null }, "quantity must be given, or else exactQuantity"],
    [{ exactQuantity: "0.0000001" }, "exactQuantity must have at most 6 decimal places"],
    [{ exactQuantity: "2147483647.000001" }, "exactQuantity must be from -2147483648 to 2147483647"],
  ])("is refused as %j", async (given, message) => {
    expect(await api.errors(CREATE, { input: { lines: [{ sku, unitPrice: "1", ...given }] } })).toEqual([
      `BAD_USER_INPUT: input.lines[0].${message}.`,
    ]);
  });

  it.each<[UpdateOrderLineInput, string, string]>([
    [{ unitPrice: "4" }, "0.5", "2"],
    [{ quantity: 1 }, "1", "2"],
    [{ exactQuantity: "2.25" }, "2.25", "4.5"],
  ])("of 0.5 follows the update %j", async (input, exactQuantity, amount) => {
    const line = await aLine({ fractional_quantity: "0.5", unit_price: 2 });
    await line.update(input);

    expect(await line.read()).toMatchObject({ exactQuantity, amount, order: { total: amount } });
  });

  it("gives way for good to a quantity that plain SQL sets", async () => {
    const line = await aLine({ fractional_quantity: "0.5", unit_price: 2 });
    for (const quantity of [3, 1]) {
      await api.sql`update order_lines set quantity = ${quantity} where order_id = ${line.key}`;

      expect(await line.read()).toMatchObject({
        exactQuantity: `${quantity}`,
        order: { total: `${2 * quantity}` },
      });
    }
  });

  it("cannot be stored beside a quantity that it does not round to", async () => {
    await expect(aLine({ fractional_quantity: "1.5", quantity: 1 })).rejects.toMatchObject({
      constraint_name: "order_lines_fraction_rounds_to_quantity",
    });
  });
});

it.each<[UpdateOrderLineInput, string, string | null]>([
  [{ quantity: 6 }, "20", "20"],
  [{ quantity: 1 }, "3.333333", null],
  [{ quantity: 0 }, "0", null],
  [{ exactQuantity: "1.5" }, "5", "5"],
  [{ unitPrice: "4" }, "12", null],
  [{ unitPrice: "3.333333", description: "Jar" }, "10", "10"],
  [{ quantity: 6, amount: "10" }, "10", "10"],
])("takes 3 for a total of 10 through %j to %s", async (input, amount, ownAmount) => {
  const line = await aLine({ quantity: 3, unit_price: "3.333333", own_amount: 10 });
  await line.update(input);

  expect(await line.read()).toMatchObject({ amount, ownAmount });
});
