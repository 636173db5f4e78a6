import { and, eq, isNull, sql, type SQL } from "drizzle-orm";
import { Kind, visit, type GraphQLResolveInfo } from "graphql";
import { Arg, Ctx, Extensions, ID, Info, Int, Mutation, Resolver } from "type-graphql";
import type { z } from "zod";
import { driverError } from "../../db/failure.js";
import { AMOUNT_DIGITS, DECIMAL_PLACES } from "../../db/limits.js";
import { orderLines } from "../../db/tables.js";
import { DateTime } from "../../engine/type-graphql/index.js";
import { orderLineConnection } from "../connections.js";
import type { Context } from "../context.js";
import { globalId, type NodeKey } from "../global-id.js";
import { OrderLine } from "../nodes.js";
import { arrayOf, oneOrMany, pipelined, preparedStatement, type Given, type OneOrMany } from "../prepared.js";
import { badValue, inputError, notFound, refuseUnknown, withTimeoutAdvice } from "./errors.js";
import { checked, checkedWith, withoutRepeats } from "./input.js";
import { IfVersion, lockOrder, lockOrders, type Version } from "./locks.js";
import { appendLines, unknownSkus } from "./new-lines.js";
import * as check from "./order-inputs.js";
import { OrderLineInput, UpdateOrderLineInput } from "./order-inputs.js";
import {
  AddOrderLinesPayload,
  DeleteOrderLinesPayload,
  OrderLinePayload,
  OrderPayload,
  selectedOrders,
} from "./payloads.js";

@Resolver()
export class OrderLineMutations {
  @Mutation(() => AddOrderLinesPayload, { description: "Appends lines to an order." })
  async addOrderLines(
    @Arg("orderId", () => ID, { description: "The order." }) orderId: string,
    @Arg("lines", () => [OrderLineInput], { description: "Numbered in this order." }) lines: OrderLineInput[],
    @IfVersion("order") ifVersion: Version,
    @Ctx() { db }: Context,
    @Info() info: GraphQLResolveInfo,
  ): Promise<AddOrderLinesPayload> {
    const values = await checkedWith(
      { orderId: check.orderId, lines: check.newLines },
      { orderId, lines },
      () => unknownSkus(db, "lines", lines),
    );
    const parent = values.orderId;
    const added = { orderId: parent.orderId, ifVersion, lines: values.lines, path: "lines" };
    const [stored, [order]] = await appendLines(db, added, () => selectedOrders(db, [parent.orderId], info));
    return { order, orderLineEdges: stored.map((line) => orderLineConnection.edge(line, { parent })) };
  }

  @Mutation(() => OrderLinePayload, { description: "Changes a line." })
  async updateOrderLine(
    @Arg("id", () => ID, { description: "The line." }) id: string,
    @Arg("input", () => UpdateOrderLineInput, { description: "The changes." }) input: UpdateOrderLineInput,
    @IfVersion("order") ifVersion: Version,
    @Ctx() context: Context,
  ): Promise<OrderLinePayload> {
    const { db } = context;
    const given = await withoutRepeats(input, check.lineChanges, ["OrderLine", id], (key) =>
      orderLineConnection.find(context, key),
    );
    const { id: key, input: changes } = checked(
      { id: check.lineId, input: check.lineChanges },
      { id, input: given },
    );
    const [, [row]] = await pipelined(
      lockOrders(db, [key.orderId], ifVersion),
      changeLine(db, { ...key, ...changes }).catch(explainOverflow),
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
      description: "Which lines. Without it, all. A condition that has no value is refused.",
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
    @IfVersion("order") ifVersion: Version,
    @Ctx() context: Context,
    @Info() info: GraphQLResolveInfo,
  ): Promise<OrderPayload> {
    const key = checked(
      { orderId: check.orderId, shippedAt: check.shippedAt, first: check.lineCount },
      { orderId, shippedAt, first },
    ).orderId;
    const matches = orderLineConnection.where(context, filter);
    refuseUnsetVariables(info, "filter");
    await lockOrder(context.db, key.orderId, ifVersion);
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
    const [order] = await selectedOrders(context.db, [key.orderId], info);
    return { order };
  }

  @Mutation(() => DeleteOrderLinesPayload, { description: "Deletes lines, with their details." })
  async deleteOrderLines(
    @Arg("ids", () => [ID], { description: "The lines. If one is unknown, none is deleted." }) ids: string[],
    @IfVersion("order") ifVersion: Version,
    @Ctx() { db }: Context,
    @Info() info: GraphQLResolveInfo,
  ): Promise<DeleteOrderLinesPayload> {
    const keys = checked({ ids: check.lineIds }, { ids }).ids;
    const orderIds = keys.map(({ orderId }) => orderId);
    const lineNumbers = keys.map(({ lineNumber }) => String(lineNumber));
    const [, rows, orders] = await pipelined(
      lockOrders(db, orderIds, ifVersion),
      deleteLines(db, { ...oneOrMany(orderIds), lineNumbers }),
      selectedOrders(db, orderIds, info),
    );
    refuseUnknown(
      "line",
      ids,
      rows.map(({ orderId, lineNumber }) => globalId("OrderLine", orderId, lineNumber)),
    );
    return { deletedIds: [...new Set(ids)], orders };
  }
}

/**
 * GraphQL drops a condition whose variable is unset before any resolver sees it, and the write would then reach more
 * rows than were meant. An argument that is unset as a whole is just absent.
 */
function refuseUnsetVariables({ fieldNodes, variableValues }: GraphQLResolveInfo, argument: string): void {
  const given = fieldNodes[0]?.arguments?.find(({ name }) => name.value === argument)?.value;
  if (given?.kind !== Kind.OBJECT) return;
  visit(given, {
    Variable({ name }) {
      if (variableValues[name.value] === undefined)
        throw inputError(
          badValue(argument, `has no value for $${name.value}. Give it one, or leave its condition out`),
        );
    },
  });
}

type LineChanges = z.output<typeof check.lineChanges>;

const changeLine = preparedStatement(
  orderLines,
  (db, { orderId, lineNumber, ...changes }: Given<NodeKey<"OrderLine"> & LineChanges>) =>
    db
      .update(orderLines)
      .set({ ...changes, ownAmount: changes.ownAmount ?? ownAmountAfter(changes) })
      .where(and(eq(orderLines.orderId, orderId), eq(orderLines.lineNumber, lineNumber)))
      .returning(),
);

/** There is an order for each line number. */
const deleteLines = preparedStatement(
  orderLines,
  (db, { one, many, lineNumbers }: Given<OneOrMany & { lineNumbers: string[] }>) => {
    const { orderId, lineNumber } = orderLines;
    const numbers = arrayOf(lineNumber, lineNumbers);
    const named = one
      ? sql`${orderId} = ${one} and ${lineNumber} = (${numbers})[1]`
      : sql`(${orderId}, ${lineNumber}) in (select * from unnest(${arrayOf(orderId, many)}, ${numbers}))`;
    return db.delete(orderLines).where(named).returning({ orderId, lineNumber });
  },
);

/**
 * A line's own amount follows its quantity in proportion. It stays at a new price, unless it only made up for a price
 * that had to be rounded, as in 3 for a total of 10.
 */
function ownAmountAfter(changes: Given<LineChanges>): SQL {
  const places = sql.raw(`${DECIMAL_PLACES}`);
  const { ownAmount, quantity, unitPrice } = orderLines;
  const newQuantity = sql`${changes.quantity ?? quantity}::numeric`;
  const newPrice = sql`${changes.unitPrice ?? unitPrice}::numeric`;
  // Division keeps only as many places as its operands have, or some sixteen digits.
  const times = (units: SQL): SQL =>
    sql`round(round(${ownAmount} * ${units}, 40) / nullif(${quantity}, 0), ${places})`;
  const mendsRounding = sql`${ownAmount} <> ${quantity} * ${unitPrice} and ${times(sql`1`)} = ${unitPrice}`;
  // An amount for no units, such as a fee, has no proportion to keep.
  return sql`
    case when ${newPrice} <> ${unitPrice} and ${mendsRounding} then null
         when ${newQuantity} = ${quantity} then ${ownAmount}
         when ${quantity} = 0 then nullif(${ownAmount}, 0)
         else nullif(trim_scale(${times(newQuantity)}), ${newQuantity} * ${newPrice}) end`;
}

/** A given amount has been checked, so only one that followed its quantity can be too large. */
function explainOverflow(error: unknown): never {
  if (!String(driverError(error)).includes("order_lines_own_amount_fits")) throw error;
  throw inputError(
    badValue("input.quantity", `would take the line's own amount past ${AMOUNT_DIGITS} digits`),
  );
}
