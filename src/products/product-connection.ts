import type { SQL } from "drizzle-orm";
import { defineConnection } from "../connection/type-graphql/index.js";
import { products } from "../db/tables.js";
import { holds, holdsAll, productText, searchFilter } from "../finding/search.js";
import { textFilter } from "../finding/text-filter.js";
import { Product } from "./product.js";

const mayHold = (part: string): SQL => holds(productText, part);

export const productConnection = defineConnection({
  name: "Product",
  node: () => Product,
  table: products,
  key: ["productId"],
  sorts: { SKU: "sku", NAME: "name", CATEGORY: "category" },
  filters: {
    search: searchFilter("its name or SKU", (words) => holdsAll(productText, words)),
    sku: textFilter(products.sku, mayHold),
    name: textFilter(products.name, mayHold),
    category: "category",
    tags: "tags",
  },
  marks: true,
  columnsFor: { id: [], orderLines: [] },
});
