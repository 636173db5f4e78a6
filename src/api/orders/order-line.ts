import "reflect-metadata";
import { Field, Float, Int, ObjectType } from "type-graphql";
import { DateTime, Decimal, Optional } from "../../engine/type-graphql/index.js";
import { globalId } from "../global-id.js";
import { Node } from "../node.js";
import type { Product } from "../products/product.js";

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

  @Field(() => Float, { description: "Exact, to six decimal places. Negative for a return." })
  readonly quantity!: number;

  @Field(() => Decimal, { description: "The price of one." })
  readonly unitPrice!: string;

  @Field(() => Decimal, {
    description: "quantity × unitPrice, unless the line was given its own total.",
  })
  readonly amount!: string;

  @Optional(() => Decimal, "The total that the line was given. Null when amount is quantity × unitPrice.")
  readonly ownAmount!: string | null;

  @Optional(() => DateTime, "Null until it is shipped.")
  readonly shippedAt!: string | null;
}
