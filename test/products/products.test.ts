import { expect, it } from "@jest/globals";
import { CreateProductDocument, ProductsDocument } from "../generated/operations.js";
import { anApi } from "../support/api.js";
import { aProduct } from "../support/builders.js";

const api = await anApi();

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
