import { eq, sql } from "drizzle-orm";
import { allOf } from "../connection/index.js";
import { orderLines, products } from "../db/tables.js";
import { productConnection } from "../products/product-connection.js";

const matching = productConnection.matching(
  eq(products.productId, orderLines.productId),
  "Its product matches.",
);

/** A line's `product` filter. Told that a SKU is one product, the planner reads its lines in order, and stops at a page. */
export const lineProduct: typeof matching = {
  ...matching,
  where(filter, context) {
    const matches = matching.where(filter, context);
    const sku = filter.sku?.eq;
    if (sku == null) return matches;
    const key = sql`select ${products.productId} from ${products} where ${products.sku} = ${sku}`;
    return allOf(sql`${orderLines.productId} = (${key})`, matches);
  },
};
