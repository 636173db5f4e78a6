import "reflect-metadata";
import { Field, ObjectType, registerEnumType } from "type-graphql";
import { DateTime, Decimal, Optional } from "../connection/type-graphql/index.js";
import { globalId } from "../graph/global-id.js";
import { Node } from "../graph/node.js";

export const OrderStatus = {
  OPEN: "OPEN",
  PAID: "PAID",
  SHIPPED: "SHIPPED",
  CANCELLED: "CANCELLED",
} as const;
export type OrderStatus = keyof typeof OrderStatus;
registerEnumType(OrderStatus, { name: "OrderStatus", description: "How far an order has come." });

@ObjectType({ description: "An order, of any number of lines.", implements: Node, simpleResolvers: true })
export class Order implements Node {
  readonly orderId!: bigint;
  readonly customerId!: bigint | null;
  #id?: string;

  get id(): string {
    return (this.#id ??= globalId("Order", this.orderId));
  }

  @Field(() => String, { description: "Unique. What people call the order." })
  readonly number!: string;

  @Field(() => OrderStatus, { description: "How far it has come." })
  readonly status!: OrderStatus;

  @Field(() => DateTime, { description: "When it was placed." })
  readonly placedAt!: string;

  @Optional(() => String, "An ISO 4217 code. Null when the source gave none.")
  readonly currency!: string | null;

  @Field(() => Decimal, { description: "The sum of the lines' amounts." })
  readonly total!: string;
}
