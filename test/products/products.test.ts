import { describe, expect, it } from "@jest/globals";
import { CreateProductDocument, ProductsDocument } from "../generated/operations.js";
import { sessions } from "../server/locks.js";
import { anApi } from "../support/api.js";
import { anOrder, aProduct } from "../support/builders.js";

const api = await anApi();

const UPDATE = `mutation ($id: ID!, $input: UpdateProductInput!) {
  updateProduct(id: $id, input: $input) { product { sku name category tags } } }`;
const DELETE = "mutation ($ids: [ID!]!) { deleteProducts(ids: $ids) { deletedIds } }";

it("creates a product whose tags stay as they were written", async () => {
  const input = { sku: "MUG-1", name: "Mug", category: null, tags: ['say "hi"', "a,b", "{c}", "\\", "NULL"] };
  const { product, productEdge } = (await api.query(CreateProductDocument, { input })).createProduct;

  expect(product).toEqual({ ...input, id: expect.any(String) });
  expect(await api.query(`{ product(sku: "MUG-1") { tags } }`)).toEqual({ product: { tags: input.tags } });
  expect((await api.query(ProductsDocument, { last: 1 })).products.edges).toMatchObject([productEdge]);
});

it("refuses a SKU that is taken", async () => {
  const { sku } = await aProduct(api);

  expect(await api.errors(CreateProductDocument, { input: { sku, name: "Twin" } })).toEqual([
    `CONFLICT: input.sku "${sku}" is already taken.`,
  ]);
});

describe("spaces around a SKU", () => {
  const create = (sku: string) => api.errors(CreateProductDocument, { input: { sku, name: "Jar" } });
  const productOfLine = async (sku: string) => {
    const { createOrder } = await api.query(`mutation {
      createOrder(input: { lines: { sku: "${sku}", quantity: 1, unitPrice: 1 } }) {
        order { orderLines { nodes { product { sku } } } } } }`);
    return createOrder.order.orderLines.nodes[0].product.sku;
  };

  it("make no second product", async () => {
    await create("\tJAR-1");

    expect(await create("JAR-1 ")).toEqual(['CONFLICT: input.sku "JAR-1" is already taken.']);
    expect(await productOfLine("JAR-1 ")).toBe("JAR-1");
  });

  it("still name a product that is stored with them", async () => {
    await aProduct(api, { sku: "JAR-2" });
    const { id, sku } = await aProduct(api, { sku: "JAR-2 " });

    expect(await productOfLine(sku)).toBe(sku);
    expect(await api.query(`{ product(sku: "${sku}") { id } }`)).toEqual({ product: { id } });
    expect(await api.query(UPDATE, { id, input: { sku } })).toMatchObject({
      updateProduct: { product: { sku } },
    });
    expect(await create(sku)).toEqual(['CONFLICT: input.sku "JAR-2 " is already taken.']);
  });
});

it("updates what is named, and clears what is null", async () => {
  const { id, sku } = await aProduct(api, { category: "Kitchen", tags: "{gift}" });

  expect(await api.query(UPDATE, { id, input: { name: "Cup", tags: null } })).toEqual({
    updateProduct: { product: { sku, name: "Cup", category: "Kitchen", tags: [] } },
  });
});

it("stores a tag once, and refuses a name of spaces", async () => {
  const input = { sku: "TWICE", name: "Mug", tags: ["gift", "new", "gift"] };
  const { id, tags } = (await api.query(CreateProductDocument, { input })).createProduct.product;
  const { product } = (await api.query(UPDATE, { id, input: { tags: ["old", "old"] } })).updateProduct;

  expect([tags, product.tags]).toEqual([["gift", "new"], ["old"]]);
  expect(await api.errors(UPDATE, { id, input: { name: "  " } })).toEqual([
    "BAD_USER_INPUT: input.name must not be blank.",
  ]);
});

it("deletes no product while a line names one of them", async () => {
  const [unused, order] = [await aProduct(api), await anOrder(api, { lines: 1 })];
  const ids = [unused.id, order.product.id];

  expect(await api.errors(DELETE, { ids })).toEqual([
    "CONFLICT: ids[1] names a product that is on an order line.",
  ]);
  await order.deleteLine(1);
  expect(await api.query(DELETE, { ids })).toEqual({ deleteProducts: { deletedIds: ids } });
  expect(await api.errors(DELETE, { ids })).toEqual(["NOT_FOUND: ids[0] names no product."]);
});

it("sees a line that commits while the deletion waits", async () => {
  const { key, product } = await anOrder(api);
  const { deletion } = await api.sql.begin(async (tx) => {
    await tx`insert into order_lines (order_id, line_number, product_id, quantity, unit_price)
      values (${key}, 1, ${product.key}, 1, 1)`;
    const deletion = api.errors(DELETE, { ids: [product.id] });
    await sessions(api, 1);
    return { deletion };
  });

  expect(await deletion).toEqual(["CONFLICT: ids[0] names a product that is on an order line."]);
});
