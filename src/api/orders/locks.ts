import { Arg, Int } from "type-graphql";
import { isSharded } from "../../engine/index.js";
import { orders } from "../../db/tables.js";
import type { PoolOrTransaction } from "../context.js";
import { badValue, inputError, notFound } from "../errors.js";
import { among, builtOnce, isAmong, together, type Among, type Given } from "../prepared.js";

/** Absent or null: any version will do. */
export type Version = number | null | undefined;

type LockedOrder = Pick<typeof orders.$inferSelect, "orderId" | "version" | "lastLineNumber">;

export function IfVersion(): ReturnType<typeof Arg> {
  return Arg("ifVersion", () => Int, {
    nullable: true,
    description: "The order's `version` as you read it. If it has another by now, the error is STALE.",
  });
}

const lock = builtOnce((db, given: Given<Among>) =>
  db
    .select({ orderId: orders.orderId, version: orders.version, lastLineNumber: orders.lastLineNumber })
    .from(orders)
    .where(isAmong(orders.orderId, given))
    .orderBy(orders.orderId)
    .for("no key update"),
);

/** Every write to a stored order starts here. Taking orders first, and in key order, keeps deadlocks away. */
export async function lockOrders(
  db: PoolOrTransaction,
  orderIds: bigint[],
  ifVersion: Version,
): Promise<LockedOrder[]> {
  const distinct = [...new Set(orderIds)];
  if (ifVersion != null && distinct.length > 1)
    throw inputError(badValue("ifVersion", `is for one order, and ids are of ${distinct.length}`));

  // Citus locks rows on one shard at a time.
  const steps = isSharded(db)
    ? distinct.sort((a, b) => Number(a - b)).map((orderId) => [orderId])
    : [distinct];
  const locked = (await together(...steps.map((keys) => lock(db, among(keys))))).flat();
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
