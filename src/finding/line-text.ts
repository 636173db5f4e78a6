import { and, sql } from "drizzle-orm";
import { orderLines, products } from "../db/tables.js";
import { folded, holds, productText, searchFilter } from "./search.js";

export const lineSearch = searchFilter("its description, or its product's name or SKU", (words) =>
  and(
    ...words.map(
      (word) => sql`(exists (select from ${products} where ${products.productId} = ${orderLines.productId} and ${holds(productText, word)}) or ${holds(folded(orderLines.description), word)})`,
    ),
  ),
);
