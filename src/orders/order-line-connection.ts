import { eq } from "drizzle-orm";
import { defineConnection } from "../connection/type-graphql/index.js";
import { BUCKET_WIDTH, orderLineBuckets, orderLines, products } from "../db/tables.js";
import { lineSearch } from "../finding/line-text.js";
import { inOwnOrder } from "../graph/scopes.js";
import { productConnection } from "../products/product-connection.js";
import { OrderLine } from "./order-line.js";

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
  },
  filters: {
    search: lineSearch,
    description: "description",
    quantity: "quantity",
    unitPrice: "unitPrice",
    amount: "amount",
    shippedAt: "shippedAt",
    product: productConnection.matching(eq(products.productId, orderLines.productId), "Its product matches."),
  },
  parentScope: inOwnOrder,
  buckets: {
    parent: [orderLineBuckets.orderId],
    bucket: orderLineBuckets.bucket,
    count: orderLineBuckets.count,
    width: BUCKET_WIDTH,
  },
  references: { product: { to: productConnection, by: ["productId"] } },
  columnsFor: { id: [], order: [], details: [], exactQuantity: ["quantity", "fractionalQuantity"] },
});
