import { Kind, type GraphQLResolveInfo } from "graphql";
import "reflect-metadata";
import { Field, ID, ObjectType } from "type-graphql";
import { orders } from "../../db/tables.js";
import type { Edge } from "../../engine/type-graphql/index.js";
import { orderConnection, orderLineConnection } from "../connections.js";
import type { PoolOrTransaction } from "../context.js";
import { Order, OrderLine } from "../nodes.js";
import { isIn, oneOrMany, preparedStatement, type Given, type OneOrMany } from "../prepared.js";

const ORDER_FIELDS = ["order", "orders", "orderEdge"];

const selectOrders = preparedStatement(orders, (db, given: Given<OneOrMany>) =>
  db.select().from(orders).where(isIn(orders.orderId, given)),
);

/**
 * The orders for a mutation's payload, or none if it does not select them. They are read after the write, so they have
 * what the triggers made of it. Pipelined with the write, this costs no round trip.
 */
export async function selectedOrders(
  db: PoolOrTransaction,
  orderIds: bigint[],
  info: GraphQLResolveInfo,
): Promise<Order[]> {
  // A fragment is taken to select them.
  const selections = info.fieldNodes.flatMap(({ selectionSet }) => selectionSet?.selections ?? []);
  if (selections.every((node) => node.kind === Kind.FIELD && !ORDER_FIELDS.includes(node.name.value)))
    return [];
  const distinct = [...new Set(orderIds)];
  const rows = await selectOrders(db, oneOrMany(distinct));
  const byKey = new Map(rows.map((row) => [row.orderId, Object.assign(new Order(), row)]));
  return distinct.flatMap((orderId) => byKey.get(orderId) ?? []);
}

@ObjectType({ description: "An order after a change." })
export class OrderPayload {
  @Field(() => Order, { description: "As it now is." }) order!: Order | undefined;
}

@ObjectType({ description: "What createOrder made." })
export class CreateOrderPayload extends OrderPayload {
  @Field(() => orderConnection.Edge, { description: "Its edge in the root `orders`, in the default sort." })
  orderEdge!: Edge<Order> | undefined;
}

@ObjectType({ description: "What addOrderLines made." })
export class AddOrderLinesPayload extends OrderPayload {
  @Field(() => [orderLineConnection.Edge], { description: "The new lines' edges, in the default sort." })
  orderLineEdges!: Edge<OrderLine>[];
}

@ObjectType({ description: "A line after a change." })
export class OrderLinePayload {
  @Field(() => OrderLine, { description: "As it now is." }) orderLine!: OrderLine;
}

@ObjectType({ description: "What deleteOrderLines removed." })
export class DeleteOrderLinesPayload {
  @Field(() => [ID], { description: "Each id once, in the order given." }) deletedIds!: string[];

  @Field(() => [Order], {
    description: "The orders that the lines were in, each once, with their new totals.",
  })
  orders!: Order[];
}

@ObjectType({ description: "What a mutation deleted." })
export class DeletePayload {
  @Field(() => [ID], { description: "Each id once, in the order given." }) deletedIds!: string[];
}
