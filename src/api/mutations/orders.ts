import { eq, sql } from "drizzle-orm";
import type { GraphQLResolveInfo } from "graphql";
import { Arg, Ctx, Extensions, ID, Info, Mutation, Resolver } from "type-graphql";
import { ours } from "../../db/schema.js";
import { customers, orders } from "../../db/tables.js";
import { isSharded } from "../../engine/index.js";
import { orderConnection } from "../connections.js";
import type { Context, PoolOrTransaction } from "../context.js";
import { keyInId } from "../global-id.js";
import { Order, OrderStatus } from "../nodes.js";
import { isIn, oneOrMany, pipelined, preparedStatement, type Given, type OneOrMany } from "../prepared.js";
import { claimNew, moveClaim, release } from "./claimed-numbers.js";
import { inputError, notFound, refuseAny, refuseUnknown, withTimeoutAdvice, type Fault } from "./errors.js";
import { checked, checkedWith, storingCode, withoutRepeats } from "./input.js";
import { IfVersion, lockOrders, type Version } from "./locks.js";
import { appendLines, unknownSkus } from "./new-lines.js";
import * as check from "./order-inputs.js";
import { CreateOrderInput, UpdateOrderInput } from "./order-inputs.js";
import { CreateOrderPayload, DeletePayload, OrderPayload, selectedOrders } from "./payloads.js";

type Columns = Partial<typeof orders.$inferInsert>;

@Resolver()
export class OrderMutations {
  @Mutation(() => CreateOrderPayload, { description: "Stores an OPEN order with its lines." })
  async createOrder(
    @Arg("input", () => CreateOrderInput, { description: "The order." }) input: CreateOrderInput,
    @Ctx() { db }: Context,
    @Info() info: GraphQLResolveInfo,
  ): Promise<CreateOrderPayload> {
    const path = "input.lines";
    const look = async (): Promise<Fault[]> =>
      (await pipelined(unknownCustomer(db, input), unknownSkus(db, path, input.lines ?? []))).flat();
    const { lines, ...values } = (await checkedWith({ input: check.newOrder }, { input }, look)).input;
    const [, empty] = await pipelined(
      look().then(refuseAny),
      storingCode(db, orders.number, values.number, (number) => insertOrder(db, { ...values, number })),
    );
    const { orderId } = empty;
    const [, [order]] = lines?.length
      ? await appendLines(db, { orderId, lines, path }, () => selectedOrders(db, [orderId], info))
      : [[], [empty]];
    return { order, orderEdge: order && orderConnection.edge(order) };
  }

  @Mutation(() => OrderPayload, {
    description: "Changes an order's number, customer, date, currency or money.",
  })
  async updateOrder(
    @Arg("id", () => ID, { description: "The order." }) id: string,
    @Arg("input", () => UpdateOrderInput, { description: "The changes." }) input: UpdateOrderInput,
    @IfVersion("order") ifVersion: Version,
    @Ctx() context: Context,
  ): Promise<OrderPayload> {
    const { db } = context;
    const given = await withoutRepeats(input, check.orderChanges, ["Order", id], (key) =>
      orderConnection.find(context, key),
    );
    const { id: key, input: changes } = await checkedWith(
      { id: check.orderId, input: check.orderChanges },
      { id, input: given },
      () => unknownCustomer(db, input),
    );
    const [, payload] = await pipelined(
      unknownCustomer(db, input).then(refuseAny),
      storingCode(db, orders.number, changes.number, (number) =>
        changeOrder(db, key.orderId, { ...changes, number }, ifVersion),
      ),
    );
    return payload;
  }

  @Mutation(() => OrderPayload, { description: "Moves an order to any status." })
  setOrderStatus(
    @Arg("id", () => ID, { description: "The order." }) id: string,
    @Arg("status", () => OrderStatus, { description: "Its new status." }) status: OrderStatus,
    @IfVersion("order") ifVersion: Version,
    @Ctx() { db }: Context,
  ): Promise<OrderPayload> {
    return changeOrder(db, checked({ id: check.orderId }, { id }).id.orderId, { status }, ifVersion);
  }

  @Mutation(() => DeletePayload, { description: "Deletes orders for good, with their lines." })
  @Extensions({ cost: 400 })
  async deleteOrders(
    @Arg("ids", () => [ID], { description: "The orders. If one is unknown, none is deleted." }) ids: string[],
    @IfVersion("order") ifVersion: Version,
    @Ctx() { db }: Context,
  ): Promise<DeletePayload> {
    const keys = checked({ ids: check.orderIds }, { ids }).ids.map(({ orderId }) => orderId);
    const [, deleted] = await pipelined(
      lockOrders(db, keys, ifVersion).then((locked) => refuseUnknown("order", keys, locked)),
      withTimeoutAdvice(
        deleteRows(db, oneOrMany(keys)),
        "Nothing was deleted. Delete in parts: fewer orders at a time, and a very large one's lines first, with deleteOrderLines.",
      ),
    );
    if (isSharded(db))
      await release(
        db,
        deleted.map(({ number }) => number),
      );
    return { deletedIds: [...new Set(ids)] };
  }
}

const deleteRows = preparedStatement(orders, (db, given: Given<OneOrMany>) =>
  db.delete(orders).where(isIn(orders.orderId, given)).returning({ number: orders.number }),
);

const selectCustomer = preparedStatement(customers, (db, { customerId }: Given<{ customerId: bigint }>) =>
  db.select({ customerId: customers.customerId }).from(customers).where(eq(customers.customerId, customerId)),
);

async function unknownCustomer(db: PoolOrTransaction, { customerId }: UpdateOrderInput): Promise<Fault[]> {
  const key = customerId == null ? undefined : keyInId("Customer", customerId);
  if (!key || (await selectCustomer(db, key)).length > 0) return [];
  return [notFound("input.customerId", "customer")];
}

const insertRow = preparedStatement(orders, (db, { number, ...values }: Given<Columns>) => {
  if (number)
    return db
      .insert(orders)
      .values({ ...values, number })
      .returning();
  const next = db.$with("next", {}).as(sql`select ${ours("next_order_id")}() as id`);
  return db
    .with(next)
    .insert(orders)
    .values({ ...values, orderId: sql`(select id from next)`, number: sql`(select 'ORD-' || id from next)` })
    .onConflictDoNothing({ target: orders.number })
    .returning();
});

async function insertOrder(db: PoolOrTransaction, values: Columns): Promise<Order> {
  const claimed = isSharded(db) && (await claimNew(db, values.number));
  // A number of our making may have come in with an import, so try the next.
  for (;;) {
    const [row] = await insertRow(db, { ...values, ...claimed });
    if (row) return Object.assign(new Order(), row);
  }
}

// The status is always there, to keep the SET from being empty.
const updateRow = preparedStatement(
  orders,
  (db, { orderId, ...changes }: Given<Columns & { orderId: bigint }>) =>
    db
      .update(orders)
      .set({ status: orders.status, ...changes })
      .where(eq(orders.orderId, orderId))
      .returning(),
);

async function changeOrder(
  db: PoolOrTransaction,
  orderId: bigint,
  changes: Columns,
  ifVersion: Version,
): Promise<OrderPayload> {
  const update = async (): Promise<OrderPayload> => {
    if (changes.number !== undefined && isSharded(db)) await moveClaim(db, orderId, changes.number);
    const [row] = await updateRow(db, { ...changes, orderId });
    if (!row) throw inputError(notFound("id", "order"));
    return { order: Object.assign(new Order(), row) };
  };
  // The update takes the lock itself, so only a version to compare needs it sooner.
  const [, payload] = await pipelined(ifVersion != null && lockOrders(db, [orderId], ifVersion), update());
  return payload;
}
