import { describe, expect, it } from "@jest/globals";
import {
  UpdateOrderLineDocument,
  type OrderLineFilter,
  type UpdateOrderLineInput,
} from "../generated/operations.js";
import { anApi } from "../support/api.js";
import { anOrder, aProduct } from "../support/builders.js";

const api = await anApi();
const { sku } = await aProduct(api);

const LINE = "quantity amount ownAmount";
const CREATE = `mutation ($input: CreateOrderInput!) { createOrder(input: $input) {
  order { total discount shipping tax taxIncluded grandTotal orderLines { nodes { ${LINE} } } } } }`;

const create = async (input: object) => (await api.query(CREATE, { input })).createOrder.order;

async function aLine(columns: Record<string, unknown>) {
  const order = await anOrder(api, { lines: [columns] });
  const id = order.lineId(1);
  return {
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

describe("a quantity", () => {
  it.each([
    [0.354, "4.59846"],
    [-2.000001, "-25.98001299"],
    [0.000001, "0.00001299"],
    [3, "38.97"],
    [0, "0"],
    [-2147483647.999999, "-27895812587.51998701"],
  ])("of %d is kept, and multiplied as it is", async (quantity, amount) => {
    const order = await create({ lines: [{ sku, quantity, unitPrice: "12.99" }] });

    expect(order).toMatchObject({
      total: amount,
      orderLines: { nodes: [{ quantity, amount, ownAmount: null }] },
    });
  });

  it.each([
    [0.0000001, "must have at most 6 decimal places"],
    [0.1 + 0.2, "must have at most 6 decimal places"],
    [2147483647.000001, "must be from -2147483648 to 2147483647"],
    [-1e21, "must be from -2147483648 to 2147483647"],
  ])("is refused as %d", async (quantity, message) => {
    expect(await api.errors(CREATE, { input: { lines: [{ sku, unitPrice: "1", quantity }] } })).toEqual([
      `BAD_USER_INPUT: input.lines[0].quantity ${message}.`,
    ]);
  });

  it.each(["0.0000001", "2147483648", "NaN"])("is refused to plain SQL as %s", async (quantity) => {
    await expect(aLine({ quantity })).rejects.toMatchObject({ constraint_name: "order_lines_quantity_fits" });
  });

  it.each<[OrderLineFilter, number[]]>([
    [{}, [2, 3, 1, 4]],
    [{ quantity: { lt: 1 } }, [2, 3, 1]],
    [{ quantity: { eq: 1 } }, [4]],
    [{ quantity: { in: [0.2, 0.9] } }, [2, 1]],
    [{ quantity: { gt: 1e-7, lte: 0.5 } }, [2, 3]],
  ])("is sorted with its fraction, and filtered by %j", async (filter, expected) => {
    const order = await anOrder(api, { lines: ["0.9", "0.2", "0.5", "1"].map((quantity) => ({ quantity })) });

    expect(await order.lineNumbers({ filter, orderBy: [{ field: "QUANTITY" }] })).toEqual(expected);
  });
});

describe("a line's own amount", () => {
  const discounted = { quantity: 24, unit_price: "24.5", own_amount: "529.2" };
  const threeForTen = { quantity: 3, unit_price: "3.333333", own_amount: 10 };

  it.each<[object, UpdateOrderLineInput, string, string | null]>([
    [{ quantity: "0.354", unit_price: "12.99" }, { quantity: 0.354, description: "Brie" }, "4.59846", null],
    [{ quantity: 10, unit_price: "2.5" }, { quantity: 20, ownAmount: null }, "50", null],
    [discounted, { quantity: 2 }, "44.1", "44.1"],
    [discounted, { quantity: -0.5 }, "-11.025", "-11.025"],
    [discounted, { quantity: 0 }, "0", null],
    [discounted, { quantity: 2, ownAmount: "40" }, "40", "40"],
    [discounted, { quantity: 2, ownAmount: null }, "49", null],
    [discounted, { unitPrice: "30" }, "529.2", "529.2"],
    [{ quantity: 2, unit_price: 5, own_amount: 10 }, { quantity: 2 }, "10", "10"],
    [{ quantity: 2, unit_price: 5, own_amount: 0 }, { quantity: 3 }, "0", "0"],
    [{ quantity: 0, unit_price: 5, own_amount: 7 }, { quantity: 3 }, "7", "7"],
    [{ quantity: 0, unit_price: 5, own_amount: 0 }, { quantity: 3 }, "15", null],
    [threeForTen, { quantity: 6 }, "20", "20"],
    [threeForTen, { quantity: 1 }, "3.333333", null],
    [threeForTen, { unitPrice: "4" }, "12", null],
    [threeForTen, { unitPrice: "3.333333", description: "Jar" }, "10", "10"],
  ])("takes %j through %j to %s", async (columns, input, amount, ownAmount) => {
    const line = await aLine({ ...columns });
    await line.update(input);

    expect(await line.read()).toMatchObject({ amount, ownAmount, order: { total: amount } });
  });

  it("cannot follow the quantity past its limit", async () => {
    const line = await aLine({ own_amount: "1e27" });

    await expect(line.update({ quantity: 10 })).rejects.toThrow(
      "input.quantity would take the line's own amount past 28 digits.",
    );
  });
});
