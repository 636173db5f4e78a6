import { and, eq, isNull, sql, type SQL } from "drizzle-orm";
import { Arg, Ctx, Extensions, ID, Int, Mutation, Resolver } from "type-graphql";
import type { z } from "zod";
import { DateTime } from "../connection/type-graphql/index.js";
import { DECIMAL_PLACES } from "../db/limits.js";
import { exactQuantity, orderLines } from "../db/tables.js";
import type { Context } from "../graph/context.js";
import { inputError, notFound, rowsOfIds, withTimeoutAdvice } from "../graph/errors.js";
import { globalId, type NodeKey } from "../graph/global-id.js";
import { checked } from "../graph/input.js";
import { arrayOf, prepared } from "../graph/prepared.js";
import * as check from "./checks.js";
import { OrderLineInput, UpdateOrderLineInput } from "./inputs.js";
import { IfVersion, lockOrder, lockOrders, type Version } from "./locks.js";
import { appendLines, productsOf } from "./new-lines.js";
import { orderLineConnection } from "./connections.js";
import { OrderLine } from "./order-line.js";
import { AddOrderLinesPayload, DeleteOrderLinesPayload, OrderLinePayload, OrderPayload } from "./payloads.js";

@Resolver()
export class OrderLineMutations {
  @Mutation(() => AddOrderLinesPayload, { description: "Appends lines to an order." })
  async addOrderLines(
    @Arg("orderId", () => ID, { description: "The order." }) orderId: string,
    @Arg("lines", () => [OrderLineInput], { description: "Numbered in this order." }) lines: OrderLineInput[],
    @IfVersion() ifVersion: Version,
    @Ctx() { db }: Context,
  ): Promise<AddOrderLinesPayload> {
    const products = await productsOf(db, "lines", lines);
    const values = checked(
      { orderId: check.orderId, lines: check.newLines },
      { orderId, lines },
      products.faults,
    );
    const order = await lockOrder(db, "orderId", values.orderId.orderId, ifVersion);
    return new AddOrderLinesPayload(order.orderId, await appendLines(db, order, values.lines, products));
  }

  @Mutation(() => OrderLinePayload, { description: "Changes a line." })
  async updateOrderLine(
    @Arg("id", () => ID, { description: "The line." }) id: string,
    @Arg("input", () => UpdateOrderLineInput, { description: "The changes." }) input: UpdateOrderLineInput,
    @IfVersion() ifVersion: Version,
    @Ctx() { db }: Context,
  ): Promise<OrderLinePayload> {
    const { id: key, input: changes } = checked(
      { id: check.lineId, input: check.lineChanges },
      { id, input },
    );
    await lockOrders(db, [key.orderId], ifVersion);
    const [row] = await prepared(
      db
        .update(orderLines)
        .set({
          ...changes,
          ownAmount: changes.ownAmount === undefined ? ownAmountAfter(changes) : changes.ownAmount,
        })
        .where(among([key]))
        .returning(),
    );
    if (!row) throw inputError(notFound("id", "line"));
    return { orderLine: Object.assign(new OrderLine(), row) };
  }

  @Mutation(() => OrderPayload, {
    description: "Ships an order's unshipped lines. Its status stays as it is.",
  })
  @Extensions({ cost: 400 })
  async shipOrderLines(
    @Arg("orderId", () => ID, { description: "The order." }) orderId: string,
    @Arg("filter", () => orderLineConnection.Filter, {
      nullable: true,
      description: "Which lines. Without it, all.",
    })
    filter: (typeof orderLineConnection.$inferArgs)["filter"],
    @Arg("shippedAt", () => DateTime, { nullable: true, description: "Without it, now." })
    shippedAt: string | null | undefined,
    @Arg("first", () => Int, {
      nullable: true,
      description:
        "How many to ship at most, by line number. Repeat the call to ship a very large order in parts.",
    })
    first: number | null | undefined,
    @IfVersion() ifVersion: Version,
    @Ctx() context: Context,
  ): Promise<OrderPayload> {
    const key = checked(
      { orderId: check.orderId, shippedAt: check.shippedAt, first: check.lineCount },
      { orderId, shippedAt, first },
    ).orderId;
    const matches = orderLineConnection.where(context, filter);
    await lockOrder(context.db, "orderId", key.orderId, ifVersion);
    const ofOrder = eq(orderLines.orderId, key.orderId);
    const waiting = and(ofOrder, isNull(orderLines.shippedAt), matches);
    const { lineNumber } = orderLines;
    const part = sql`select ${lineNumber} from ${orderLines} where ${waiting} order by ${lineNumber} limit ${first}`;
    await withTimeoutAdvice(
      context.db
        .update(orderLines)
        .set({ shippedAt: shippedAt ?? sql`now()` })
        .where(first == null ? waiting : and(ofOrder, sql`${lineNumber} = any(array(${part}))`)),
      "Nothing was shipped. Ship in parts: pass first: 10000 and repeat until no line is waiting, or filter by ranges of lineNumber.",
    );
    return new OrderPayload(key.orderId);
  }

  @Mutation(() => DeleteOrderLinesPayload, { description: "Deletes lines, with their details." })
  async deleteOrderLines(
    @Arg("ids", () => [ID], { description: "The lines. If one is unknown, none is deleted." }) ids: string[],
    @IfVersion() ifVersion: Version,
    @Ctx() { db }: Context,
  ): Promise<DeleteOrderLinesPayload> {
    const keys = checked({ ids: check.lineIds }, { ids }).ids;
    const orderIds = keys.map(({ orderId }) => orderId);
    await lockOrders(db, orderIds, ifVersion);
    const rows = await prepared(
      db
        .delete(orderLines)
        .where(among(keys))
        .returning({ orderId: orderLines.orderId, lineNumber: orderLines.lineNumber }),
    );
    rowsOfIds("line", ids, rows, ({ orderId, lineNumber }) => globalId("OrderLine", orderId, lineNumber));
    return new DeleteOrderLinesPayload(ids, orderIds);
  }
}

/**
 * A line's own amount stays, unless it only makes up for a price that had to be rounded, as in 3 for a total of 10.
 * Such an amount follows the quantity, and gives way to a new price.
 */
function ownAmountAfter({
  quantity,
  fractionalQuantity,
  unitPrice,
}: z.output<typeof check.lineChanges>): SQL {
  const places = sql.raw(`${DECIMAL_PLACES}`);
  const { ownAmount, unitPrice: oldPrice } = orderLines;
  const newQuantity = sql`coalesce(${fractionalQuantity ?? quantity ?? null}::numeric, ${exactQuantity})`;
  const newPrice = sql`coalesce(${unitPrice ?? null}::numeric, ${oldPrice})`;
  // Division keeps only as many places as its operands have, or some sixteen digits.
  const perUnit = sql`round(${ownAmount}, 40) / nullif(${exactQuantity}, 0)`;
  const scaled = sql`nullif(trim_scale(round(${perUnit} * ${newQuantity}, ${places})), ${newQuantity} * ${oldPrice})`;
  return sql`
    case when ${ownAmount} <> ${exactQuantity} * ${oldPrice} and round(${perUnit}, ${places}) = ${oldPrice}
      then case when ${newPrice} = ${oldPrice} then ${scaled} end
      else ${ownAmount} end`;
}

function among(keys: NodeKey<"OrderLine">[]): SQL {
  const { orderId, lineNumber } = orderLines;
  const [only, second] = keys;
  if (only && !second) return sql`${eq(orderId, only.orderId)} and ${eq(lineNumber, only.lineNumber)}`;
  const orderIds = arrayOf(
    orderId,
    keys.map((key) => key.orderId),
  );
  const lineNumbers = arrayOf(
    lineNumber,
    keys.map((key) => key.lineNumber),
  );
  return sql`(${orderId}, ${lineNumber}) in (select * from unnest(${orderIds}, ${lineNumbers}))`;
}
