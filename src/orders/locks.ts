import { eq, type SQL } from "drizzle-orm";
import { Arg, Int } from "type-graphql";
import { isSharded } from "../connection/index.js";
import { orders } from "../db/tables.js";
import type { PoolOrTransaction } from "../graph/context.js";
import { badValue, inputError, notFound } from "../graph/errors.js";
import { isAmong, prepared } from "../graph/prepared.js";

/** Absent or null: any version will do. */
export type Version = number | null | undefined;

export type LockedOrder = Pick<typeof orders.$inferSelect, "orderId" | "version" | "lastLineNumber">;

export function IfVersion(): ReturnType<typeof Arg> {
  return Arg("ifVersion", () => Int, {
    nullable: true,
    description: "The order's `version` as you read it. If it has another by now, the error is STALE.",
  });
}

/** Every write to a stored order starts here. Taking orders first, and in key order, keeps deadlocks away. */
export async function lockOrders(
  db: PoolOrTransaction,
  orderIds: bigint[],
  ifVersion: Version,
): Promise<LockedOrder[]> {
  const distinct = [...new Set(orderIds)];
  if (ifVersion != null && distinct.length > 1)
    throw inputError(badValue("ifVersion", `is for one order, and ids are of ${distinct.length}`));

  const lock = (which: SQL): Promise<LockedOrder[]> =>
    prepared(
      db
        .select({ orderId: orders.orderId, version: orders.version, lastLineNumber: orders.lastLineNumber })
        .from(orders)
        .where(which)
        .orderBy(orders.orderId)
        .for("no key update"),
    );
  // Citus locks rows on one shard at a time.
  const steps = isSharded(db)
    ? distinct.sort((a, b) => Number(a - b)).map((orderId) => eq(orders.orderId, orderId))
    : [isAmong(orders.orderId, distinct)];
  const locked: LockedOrder[] = [];
  for (const step of steps) locked.push(...(await lock(step)));
  const version = locked[0]?.version ?? ifVersion;
  if (ifVersion == null || version === ifVersion) return locked;
  throw inputError({
    code: "STALE",
    path: "ifVersion",
    message: `is ${ifVersion}, but the order is at version ${version}`,
  });
}

/** For the order that the argument at `path` names. */
export async function lockOrder(
  db: PoolOrTransaction,
  path: string,
  orderId: bigint,
  ifVersion: Version,
): Promise<LockedOrder> {
  const [locked] = await lockOrders(db, [orderId], ifVersion);
  if (!locked) throw inputError(notFound(path, "order"));
  return locked;
}
