import { Ctx, Field, ID, ObjectType } from "type-graphql";
import type { Edge } from "../connection/type-graphql/index.js";
import { orders } from "../db/tables.js";
import type { Context, PoolOrTransaction } from "../graph/context.js";
import { isAmong, prepared } from "../graph/prepared.js";
import { orderConnection, orderLineConnection } from "./connections.js";
import { OrderLine } from "./order-line.js";
import { Order } from "./order.js";

// An order is read only if it is selected, and after the write, so it has what the triggers made of it.
async function readOrders(db: PoolOrTransaction, orderIds: bigint[]): Promise<(Order | undefined)[]> {
  const rows = await prepared(db.select().from(orders).where(isAmong(orders.orderId, orderIds)));
  const byKey = new Map(rows.map((row) => [row.orderId, Object.assign(new Order(), row)]));
  return orderIds.map((orderId) => byKey.get(orderId));
}

@ObjectType({ description: "An order after a change." })
export class OrderPayload {
  #order?: Promise<Order | undefined>;

  constructor(readonly orderId: bigint) {}

  @Field(() => Order, { description: "As it now is." })
  order(@Ctx() { db }: Context): Promise<Order | undefined> {
    return (this.#order ??= readOrders(db, [this.orderId]).then(([order]) => order));
  }
}

@ObjectType({ description: "What createOrder made." })
export class CreateOrderPayload extends OrderPayload {
  @Field(() => orderConnection.Edge, { description: "Its edge in the root `orders`, in the default sort." })
  async orderEdge(@Ctx() context: Context): Promise<Edge<Order> | undefined> {
    const order = await this.order(context);
    return order && orderConnection.edge(order);
  }
}

@ObjectType({ description: "What addOrderLines made." })
export class AddOrderLinesPayload extends OrderPayload {
  @Field(() => [orderLineConnection.Edge], { description: "The new lines' edges, in the default sort." })
  readonly orderLineEdges: Edge<OrderLine>[];

  constructor(orderId: bigint, lines: OrderLine[]) {
    super(orderId);
    this.orderLineEdges = lines.map((line) => orderLineConnection.edge(line, { parent: { orderId } }));
  }
}

@ObjectType({ description: "A line after a change." })
export class OrderLinePayload {
  @Field(() => OrderLine, { description: "As it now is." }) orderLine!: OrderLine;
}

@ObjectType({ description: "What deleteOrderLines removed." })
export class DeleteOrderLinesPayload {
  @Field(() => [ID], { description: "Each id once, in the order given." })
  readonly deletedIds: string[];

  constructor(
    ids: string[],
    readonly orderIds: bigint[],
  ) {
    this.deletedIds = [...new Set(ids)];
  }

  @Field(() => [Order], {
    description: "The orders that the lines were in, each once, with their new totals.",
  })
  orders(@Ctx() { db }: Context): Promise<(Order | undefined)[]> {
    return readOrders(db, [...new Set(this.orderIds)]);
  }
}
