import { defineConnection } from "../connection/type-graphql/index.js";
import { products } from "../db/tables.js";
import { holdsAll, productText, searchFilter } from "../finding/search.js";
import { Product } from "./product.js";

export const productConnection = defineConnection({
  name: "Product",
  node: () => Product,
  table: products,
  key: ["productId"],
  sorts: { SKU: "sku", NAME: "name", CATEGORY: "category" },
  filters: {
search: searchFilter("its name or SKU", (words) => holdsAll(productText, words)), sku: "sku", name: "name", category: "category", tags: "tags" },
  columnsFor: { id: [] },
});
