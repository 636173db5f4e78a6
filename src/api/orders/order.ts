import "reflect-metadata";
import { Field, Int, ObjectType, registerEnumType } from "type-graphql";
import { DateTime, Decimal, Optional } from "../../engine/type-graphql/index.js";
import type { Customer } from "../customers/customer.js";
import { globalId } from "../global-id.js";
import { Node } from "../node.js";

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
  /** Set when it is read with the order. */
  readonly customer?: Customer | null;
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

  @Field(() => Decimal, { description: "Taken off the order as a whole. 0 unless given." })
  readonly discount!: string;

  @Field(() => Decimal, { description: "The charge for delivery. 0 unless given." })
  readonly shipping!: string;

  @Field(() => Decimal, { description: "The tax on the order. 0 unless given." })
  readonly tax!: string;

  @Field(() => Boolean, { description: "Whether the lines' amounts already hold the tax." })
  readonly taxIncluded!: boolean;

  @Field(() => Decimal, { description: "total − discount + shipping, and + tax unless that is included." })
  readonly grandTotal!: string;

  @Field(() => DateTime, { description: "When it or its lines last changed." })
  readonly updatedAt!: string;

  @Field(() => Int, { description: "Rises with every change to it or its lines. Pass it as `ifVersion`." })
  readonly version!: number;
}
