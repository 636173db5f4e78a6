import { sql, type SQL } from "drizzle-orm";
import { Arg, Ctx, Field, ID, Mutation, ObjectType, Resolver } from "type-graphql";
import type { Edge } from "../connection/type-graphql/index.js";
import { orderLines } from "../db/tables.js";
import type { Context } from "../graph/context.js";
import { notFound } from "../graph/errors.js";
import { globalId, requireKey, type NodeKey } from "../graph/global-id.js";
import { checked } from "../graph/input.js";
import { lineChanges, newLines, OrderLineInput, UpdateOrderLineInput } from "./inputs.js";
import { orderLineConnection } from "./order-line-connection.js";
import { OrderLine } from "./order-line.js";
import { Order } from "./order.js";
import { appendLines, lockOrders, readOrder } from "./writes.js";

@ObjectType({ description: "What addOrderLines made." })
class AddOrderLinesPayload {
  @Field(() => Order, { description: "The order, with its new total." }) order!: Order;
  @Field(() => [orderLineConnection.Edge], { description: "The new lines' edges, in the default sort." })
  orderLineEdges!: Edge<OrderLine>[];
}

@ObjectType({ description: "A line after a change." })
class OrderLinePayload {
  @Field(() => OrderLine, { description: "As it now is." }) orderLine!: OrderLine;
}

@ObjectType({ description: "What deleteOrderLines removed." })
class DeleteOrderLinesPayload {
  @Field(() => [ID], { description: "Each id once, in the order given." }) deletedIds!: string[];
}

@Resolver()
export class OrderLineMutations {
  @Mutation(() => AddOrderLinesPayload, { description: "Appends lines to an order." })
  async addOrderLines(
    @Arg("orderId", () => ID, { description: "The order." }) id: string,
    @Arg("lines", () => [OrderLineInput], { description: "Numbered in this order." }) input: OrderLineInput[],
    @Ctx() { db }: Context,
  ): Promise<AddOrderLinesPayload> {
    const { orderId } = requireKey("Order", id, "orderId");
    const values = checked("lines", newLines, input);
    return db.transaction(async (tx) => {
      const [locked] = await lockOrders(tx, [orderId]);
      if (!locked) throw notFound("orderId", "order");
      const lines = await appendLines(tx, locked, values, "lines");
      const order = await readOrder(tx, orderId);
      return {
        order,
        orderLineEdges: lines.map((line) => orderLineConnection.edge(line, { parent: order })),
      };
    });
  }

  @Mutation(() => OrderLinePayload, { description: "Changes a line." })
  async updateOrderLine(
    @Arg("id", () => ID, { description: "The line." }) id: string,
    @Arg("input", () => UpdateOrderLineInput, { description: "The changes." }) input: UpdateOrderLineInput,
    @Ctx() { db }: Context,
  ): Promise<OrderLinePayload> {
    const key = requireKey("OrderLine", id, "id");
    const {
      amount,
      quantity = sql`${orderLines.quantity}`,
      ...others
    } = checked("input", lineChanges, input);
    return db.transaction(async (tx) => {
      await lockOrders(tx, [key.orderId]);
      // Drizzle leaves out what is undefined, and quantity is always there to keep the SET from being empty.
      const [row] = await tx
        .update(orderLines)
        .set({ ...others, quantity, ownAmount: amount })
        .where(among([key]))
        .returning();
      if (!row) throw notFound("id", "line");
      return { orderLine: Object.assign(new OrderLine(), row) };
    });
  }

  @Mutation(() => DeleteOrderLinesPayload, { description: "Deletes lines, with their details." })
  async deleteOrderLines(
    @Arg("ids", () => [ID], { description: "The lines. If one is unknown, none is deleted." }) ids: string[],
    @Ctx() { db }: Context,
  ): Promise<DeleteOrderLinesPayload> {
    const keys = ids.map((id, index) => requireKey("OrderLine", id, `ids[${index}]`));
    return db.transaction(async (tx) => {
      await lockOrders(
        tx,
        keys.map(({ orderId }) => orderId),
      );
      const rows = await tx.delete(orderLines).where(among(keys)).returning();
      const deleted = new Set(
        rows.map(({ orderId, lineNumber }) => globalId("OrderLine", orderId, lineNumber)),
      );
      const missing = ids.findIndex((id) => !deleted.has(id));
      if (missing >= 0) throw notFound(`ids[${missing}]`, "line");
      return { deletedIds: [...new Set(ids)] };
    });
  }
}

function among(keys: NodeKey<"OrderLine">[]): SQL {
  const orderIds = sql.param(keys.map(({ orderId }) => String(orderId)));
  const lineNumbers = sql.param(keys.map(({ lineNumber }) => lineNumber));
  return sql`(${orderLines.orderId}, ${orderLines.lineNumber}) in (select * from unnest(${orderIds}::bigint[], ${lineNumbers}::int[]))`;
}
