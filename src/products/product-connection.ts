import { defineConnection } from "../connection/type-graphql/index.js";
import { products } from "../db/tables.js";
import { Product } from "./product.js";

export const productConnection = defineConnection({
  name: "Product",
  node: () => Product,
  table: products,
  key: ["productId"],
  sorts: { SKU: "sku", NAME: "name", CATEGORY: "category" },
  filters: { sku: "sku", name: "name", category: "category", tags: "tags" },
  columnsFor: { id: [] },
});
