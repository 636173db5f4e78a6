import "reflect-metadata";
import { eq } from "drizzle-orm";
import { Field, Int, ObjectType } from "type-graphql";
import { defineConnection } from "../connection/define-connection.js";
import { DateTime } from "../connection/graphql/date-time.js";
import { Decimal } from "../connection/graphql/decimal.js";
import { Optional } from "../connection/graphql/optional.js";
import { BUCKET_WIDTH, orderLineBuckets, orderLines, products } from "../db/tables.js";
import { globalId } from "../graph/global-id.js";
import { Node } from "../graph/node.js";
import { inOwnOrder } from "../graph/scopes.js";
import { productConnection, type Product } from "../products/product.js";

@ObjectType({
  description: "A quantity of one product in an order.",
  implements: Node,
  simpleResolvers: true,
})
export class OrderLine implements Node {
  readonly orderId!: bigint;
  readonly productId!: bigint;
  /** Set on the lines of a page. */
  readonly product?: Product;
  #id?: string;

  get id(): string {
    return (this.#id ??= globalId("OrderLine", this.orderId, this.lineNumber));
  }

  @Field(() => Int, { description: "From 1 within its order. Never reused." })
  readonly lineNumber!: number;

  @Optional(() => String, "The line's own wording.")
  readonly description!: string | null;

  @Field(() => Int, { description: "Negative for a return." })
  readonly quantity!: number;

  @Field(() => Decimal, { description: "The price of one." })
  readonly unitPrice!: string;

  @Field(() => Decimal, { description: "quantity × unitPrice, unless the line was given its own total." })
  readonly amount!: string;

  @Optional(() => DateTime, "Null until it is shipped.")
  readonly shippedAt!: string | null;
}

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
    SHIPPED_AT: "shippedAt",
  },
  filters: {
    description: "description",
    quantity: "quantity",
    unitPrice: "unitPrice",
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
  columnsFor: { id: [], order: [], details: [] },
});
