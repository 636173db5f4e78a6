import { eq, sql } from "drizzle-orm";
import { Arg, Ctx, Extensions, ID, Mutation, Resolver } from "type-graphql";
import { isSharded } from "../connection/index.js";
import { ours } from "../db/schema.js";
import { customers, orders } from "../db/tables.js";
import { storingCode } from "../graph/codes.js";
import type { Context, PoolOrTransaction } from "../graph/context.js";
import { inputError, notFound, rowsOfIds, withTimeoutAdvice, type Fault } from "../graph/errors.js";
import { keyInId } from "../graph/global-id.js";
import { checked } from "../graph/input.js";
import { DeletePayload } from "../graph/payloads.js";
import { isAmong, prepared } from "../graph/prepared.js";
import * as check from "./checks.js";
import { claimNew, moveClaim, release } from "./claimed-numbers.js";
import { CreateOrderInput, UpdateOrderInput } from "./inputs.js";
import { IfVersion, lockOrders, type LockedOrder, type Version } from "./locks.js";
import { appendLines, productsOf } from "./new-lines.js";
import { OrderStatus } from "./order.js";
import { CreateOrderPayload, OrderPayload } from "./payloads.js";

type Columns = Partial<typeof orders.$inferInsert>;

@Resolver()
export class OrderMutations {
  @Mutation(() => CreateOrderPayload, { description: "Stores an OPEN order with its lines." })
  async createOrder(
    @Arg("input", () => CreateOrderInput, { description: "The order." }) input: CreateOrderInput,
    @Ctx() { db }: Context,
  ): Promise<CreateOrderPayload> {
    const products = await productsOf(db, "input.lines", input.lines ?? []);
    const faults = [...(await unknownCustomer(db, input)), ...products.faults];
    const { lines, ...values } = checked({ input: check.newOrder }, { input }, faults).input;
    const order = await storingCode(db, orders.number, values.number, (number) =>
      insertOrder(db, { ...values, number }),
    );
    await appendLines(db, order, lines ?? [], products);
    return new CreateOrderPayload(order.orderId);
  }

  @Mutation(() => OrderPayload, {
    description: "Changes an order's number, customer, date, currency or money.",
  })
  async updateOrder(
    @Arg("id", () => ID, { description: "The order." }) id: string,
    @Arg("input", () => UpdateOrderInput, { description: "The changes." }) input: UpdateOrderInput,
    @IfVersion() ifVersion: Version,
    @Ctx() { db }: Context,
  ): Promise<OrderPayload> {
    const { id: key, input: changes } = checked(
      { id: check.orderId, input: check.orderChanges },
      { id, input },
      await unknownCustomer(db, input),
    );
    return storingCode(db, orders.number, changes.number, (number) =>
      changeOrder(db, key.orderId, { ...changes, number }, ifVersion),
    );
  }

  @Mutation(() => OrderPayload, { description: "Moves an order to any status." })
  setOrderStatus(
    @Arg("id", () => ID, { description: "The order." }) id: string,
    @Arg("status", () => OrderStatus, { description: "Its new status." }) status: OrderStatus,
    @IfVersion() ifVersion: Version,
    @Ctx() { db }: Context,
  ): Promise<OrderPayload> {
    return changeOrder(db, checked({ id: check.orderId }, { id }).id.orderId, { status }, ifVersion);
  }

  @Mutation(() => DeletePayload, { description: "Deletes orders for good, with their lines." })
  @Extensions({ cost: 400 })
  async deleteOrders(
    @Arg("ids", () => [ID], { description: "The orders. If one is unknown, none is deleted." }) ids: string[],
    @IfVersion() ifVersion: Version,
    @Ctx() { db }: Context,
  ): Promise<DeletePayload> {
    const keys = checked({ ids: check.orderIds }, { ids }).ids.map(({ orderId }) => orderId);
    rowsOfIds("order", keys, await lockOrders(db, keys, ifVersion), ({ orderId }) => orderId);
    const deleted = await withTimeoutAdvice(
      prepared(db.delete(orders).where(isAmong(orders.orderId, keys)).returning({ number: orders.number })),
      "Nothing was deleted. Delete in parts: fewer orders at a time, and a very large one's lines first, with deleteOrderLines.",
    );
    if (isSharded(db))
      await release(
        db,
        deleted.map(({ number }) => number),
      );
    return { deletedIds: [...new Set(ids)] };
  }
}

async function unknownCustomer(db: PoolOrTransaction, { customerId }: UpdateOrderInput): Promise<Fault[]> {
  const key = customerId == null ? undefined : keyInId("Customer", customerId);
  if (!key) return [];
  const known = await prepared(
    db.select({ key: customers.customerId }).from(customers).where(eq(customers.customerId, key.customerId)),
  );
  return known.length > 0 ? [] : [notFound("input.customerId", "customer")];
}

async function insertOrder(db: PoolOrTransaction, { number, ...values }: Columns): Promise<LockedOrder> {
  const claimed = isSharded(db) && (await claimNew(db, number));
  const given = claimed || (number !== undefined && { number });
  const next = db.$with("next", {}).as(sql`select ${ours("next_order_id")}() as id`);
  const locked = { orderId: orders.orderId, version: orders.version, lastLineNumber: orders.lastLineNumber };
  // A number of our making may have come in with an import, so try the next.
  for (;;) {
    const [row] = await prepared(
      !given
        ? db
            .with(next)
            .insert(orders)
            .values({
              ...values,
              orderId: sql`(select id from next)`,
              number: sql`(select 'ORD-' || id from next)`,
            })
            .onConflictDoNothing({ target: orders.number })
            .returning(locked)
        : db
            .insert(orders)
            .values({ ...values, ...given })
            .returning(locked),
    );
    if (row) return row;
  }
}

async function changeOrder(
  db: PoolOrTransaction,
  orderId: bigint,
  changes: Columns,
  ifVersion: Version,
): Promise<OrderPayload> {
  // The update takes the lock itself, so only a version to compare needs it sooner.
  if (ifVersion != null) await lockOrders(db, [orderId], ifVersion);
  if (changes.number !== undefined && isSharded(db)) await moveClaim(db, orderId, changes.number);
  // Drizzle leaves out what is undefined, so the status is always there to keep the SET from being empty.
  const [row] = await prepared(
    db
      .update(orders)
      .set({ status: orders.status, ...changes })
      .where(eq(orders.orderId, orderId))
      .returning({ orderId: orders.orderId }),
  );
  if (!row) throw inputError(notFound("id", "order"));
  return new OrderPayload(orderId);
}
