import { eq } from "drizzle-orm";
import { defineConnection, type CustomFilter } from "../connection/type-graphql/index.js";
import { BUCKET_WIDTH, orderLineBuckets, orderLines, orders } from "../db/tables.js";
import { lineSearch, mayBeWorded } from "../finding/line-text.js";
import { matchingLater } from "../finding/related.js";
import { countFromSums } from "../finding/summed-lines.js";
import { textFilter } from "../finding/text-filter.js";
import type { Context } from "../graph/context.js";
import { inOwnOrder } from "../graph/scopes.js";
import { productConnection } from "../products/product-connection.js";
import { lineProduct } from "./line-product-filter.js";
import { orderConnection } from "./order-connection.js";
import { OrderLine } from "./order-line.js";

// Typed by hand, as the two filters' types cannot be inferred from each other.
const inOrder: CustomFilter<object, Context> = matchingLater<object>(
  () => orderConnection,
  eq(orders.orderId, orderLines.orderId),
  "Its order matches.",
);

export const orderLineConnection = defineConnection({
  name: "OrderLine",
  node: () => OrderLine,
  table: orderLines,
  key: ["orderId", "lineNumber"],
  parent: ["orderId"],
  sorts: {
    LINE_NUMBER: "lineNumber",
    QUANTITY: "quantity",
    UNIT_PRICE: "unitPrice",
    AMOUNT: "amount",
    SHIPPED_AT: "shippedAt",
    PRODUCT_NAME: { to: productConnection, by: ["productId"], column: "name" },
  },
  filters: {
    search: lineSearch,
    description: textFilter(orderLines.description, mayBeWorded),
    quantity: "quantity",
    unitPrice: "unitPrice",
    amount: "amount",
    shippedAt: "shippedAt",
    product: lineProduct,
    order: inOrder,
  },
  parentScope: inOwnOrder,
  buckets: {
    parent: [orderLineBuckets.orderId],
    bucket: orderLineBuckets.bucket,
    count: orderLineBuckets.count,
    width: BUCKET_WIDTH,
  },
  marks: { of: "parent" },
  count: countFromSums,
  references: { product: { to: productConnection, by: ["productId"] } },
  columnsFor: { id: [], order: [], details: [], exactQuantity: ["quantity", "fractionalQuantity"] },
});
