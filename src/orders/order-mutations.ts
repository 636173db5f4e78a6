import { eq } from "drizzle-orm";
import { Arg, Ctx, Field, ID, Mutation, ObjectType, Resolver } from "type-graphql";
import type { Edge } from "../connection/type-graphql/index.js";
import { orders } from "../db/tables.js";
import type { Context } from "../graph/context.js";
import { notFound } from "../graph/errors.js";
import { requireKey } from "../graph/global-id.js";
import { checked } from "../graph/input.js";
import { CreateOrderInput, newOrder } from "./inputs.js";
import { orderConnection } from "./order-connection.js";
import { Order, OrderStatus } from "./order.js";
import { appendLines, insertOrder, readOrder } from "./writes.js";

@ObjectType({ description: "What createOrder made." })
class CreateOrderPayload {
  @Field(() => Order, { description: "The new order." }) order!: Order;
  @Field(() => orderConnection.Edge, { description: "Its edge in the root `orders`, in the default sort." })
  orderEdge!: Edge<Order>;
}

@ObjectType({ description: "An order after a change." })
class OrderPayload {
  @Field(() => Order, { description: "As it now is." }) order!: Order;
}

@Resolver()
export class OrderMutations {
  @Mutation(() => CreateOrderPayload, { description: "Stores an OPEN order with its lines." })
  async createOrder(
    @Arg("input", () => CreateOrderInput, { description: "The order." }) input: CreateOrderInput,
    @Ctx() { db }: Context,
  ): Promise<CreateOrderPayload> {
    const values = checked("input", newOrder, input);
    const order = await db.transaction(async (tx) => {
      const row = await insertOrder(tx, values);
      await appendLines(tx, row, values.lines ?? [], "input.lines");
      return readOrder(tx, row.orderId);
    });
    return { order, orderEdge: orderConnection.edge(order) };
  }

  @Mutation(() => OrderPayload, { description: "Moves an order to any status." })
  async setOrderStatus(
    @Arg("id", () => ID, { description: "The order." }) id: string,
    @Arg("status", () => OrderStatus, { description: "Its new status." }) status: OrderStatus,
    @Ctx() { db }: Context,
  ): Promise<OrderPayload> {
    const { orderId } = requireKey("Order", id, "id");
    const [row] = await db.update(orders).set({ status }).where(eq(orders.orderId, orderId)).returning();
    if (!row) throw notFound("id", "order");
    return { order: Object.assign(new Order(), row) };
  }
}
