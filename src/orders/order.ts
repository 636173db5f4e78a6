import "reflect-metadata";
import { eq } from "drizzle-orm";
import { Field, ObjectType, registerEnumType } from "type-graphql";
import { defineConnection } from "../connection/define-connection.js";
import { DateTime } from "../connection/graphql/date-time.js";
import { Decimal } from "../connection/graphql/decimal.js";
import { Optional } from "../connection/graphql/optional.js";
import { customerConnection } from "../customers/customer.js";
import { customers, orderLines, orders } from "../db/tables.js";
import { oneOf } from "../graph/enum-filter.js";
import { globalId } from "../graph/global-id.js";
import { Node } from "../graph/node.js";
import { ofOwnCustomer } from "../graph/scopes.js";
import { orderLineConnection } from "./order-line.js";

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

export const orderConnection = defineConnection({
  name: "Order",
  node: () => Order,
  table: orders,
  key: ["orderId"],
  parent: ["customerId"],
  sorts: { NUMBER: "number", PLACED_AT: "placedAt", STATUS: "status", TOTAL: "total" },
  filters: {
    number: "number",
    status: oneOf(orders.status, OrderStatus),
    placedAt: "placedAt",
    total: "total",
    customer: customerConnection.matching(
      eq(customers.customerId, orders.customerId),
      "It has a customer who matches.",
    ),
    hasLine: orderLineConnection.matching(
      eq(orderLines.orderId, orders.orderId),
      "At least one of its lines matches.",
    ),
  },
  scope: ofOwnCustomer(orders.customerId),
  columnsFor: { id: [], orderLines: [], customer: ["customerId"] },
});
