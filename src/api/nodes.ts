// The objects that have an id, with their stored fields. queries.ts resolves the fields that lead to other objects.
import "reflect-metadata";
import { Field, Float, ID, Int, InterfaceType, ObjectType, registerEnumType } from "type-graphql";
import { DateTime, Decimal } from "../engine/type-graphql/index.js";
import { Optional } from "./arguments.js";
import { globalId } from "./global-id.js";

/** Each type has a plain `id` getter, which costs no resolver call. It remembers, as compiled code reads it thrice. */
@InterfaceType({ description: "An object that `node` can fetch again by its id." })
export abstract class Node {
  @Field(() => ID, { description: "Opaque, and unique across types." })
  abstract readonly id: string;
}

export const CustomerStatus = { REGISTERED: "REGISTERED", ACTIVE: "ACTIVE" } as const;
registerEnumType(CustomerStatus, {
  name: "CustomerStatus",
  description: "REGISTERED awaits authorization. ACTIVE may read their own orders.",
});

@ObjectType({ description: "Someone who places orders.", implements: Node, simpleResolvers: true })
export class Customer implements Node {
  readonly customerId!: bigint;
  #id?: string;

  get id(): string {
    return (this.#id ??= globalId("Customer", this.customerId));
  }

  @Field(() => String, { description: "Unique. The subject of the customer's token." })
  readonly handle!: string;

  @Field(() => String, { description: "The name to show." })
  readonly name!: string;

  @Optional(() => String, "Where to write to them.")
  readonly email!: string | null;

  @Optional(() => String, "As it was given.")
  readonly country!: string | null;

  @Field(() => CustomerStatus, { description: "Whether they have been authorized." })
  readonly status!: keyof typeof CustomerStatus;

  @Field(() => DateTime, { description: "When they registered." })
  readonly createdAt!: string;

  @Optional(() => DateTime, "When they were archived, if they were.")
  readonly archivedAt!: string | null;

  @Field(() => Int, { description: "Rises with every change to them. Pass it as `ifVersion`." })
  readonly version!: number;
}

@ObjectType({ description: "Something that can be ordered.", implements: Node, simpleResolvers: true })
export class Product implements Node {
  readonly productId!: bigint;
  #id?: string;

  get id(): string {
    return (this.#id ??= globalId("Product", this.productId));
  }

  @Field(() => String, { description: "The stock code. Unique." })
  readonly sku!: string;

  @Field(() => String, { description: "Its name in the catalogue." })
  readonly name!: string;

  @Optional(() => String, "The group that summaries count it under.")
  readonly category!: string | null;

  @Field(() => [String], { description: "Free labels." })
  readonly tags!: string[];

  @Field(() => Int, { description: "Rises with every change to it. Pass it as `ifVersion`." })
  readonly version!: number;
}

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

@ObjectType({
  description: "A named fact about a line, such as its batch.",
  implements: Node,
  simpleResolvers: true,
})
export class OrderLineDetail implements Node {
  readonly orderId!: bigint;
  readonly lineNumber!: number;
  readonly position!: number;
  #id?: string;

  get id(): string {
    return (this.#id ??= globalId("OrderLineDetail", this.orderId, this.lineNumber, this.position));
  }

  @Field(() => String, { description: "What the fact is." })
  readonly name!: string;

  @Field(() => String, { description: "What it says." })
  readonly value!: string;
}
