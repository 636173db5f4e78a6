// Locks the rows that a mutation changes, and compares their version with the one that the client read.
import type { PgColumn } from "drizzle-orm/pg-core";
import { Arg, Int } from "type-graphql";
import { customers, orders, products } from "../../db/tables.js";
import { isSharded } from "../../engine/index.js";
import type { PoolOrTransaction } from "../context.js";
import { isIn, oneOrMany, pipelined, preparedStatement, type Given, type OneOrMany } from "../prepared.js";
import { badValue, inputError, notFound } from "./errors.js";

/** Absent or null: any version will do. */
export type Version = number | null | undefined;

type Noun = "order" | "customer" | "product";

/** Gives those of the keys that have a row. */
type Lock = (db: PoolOrTransaction, keys: bigint[], ifVersion: Version) => Promise<bigint[]>;

export function IfVersion(noun: Noun): ReturnType<typeof Arg> {
  return Arg("ifVersion", () => Int, {
    nullable: true,
    description: `The ${noun}'s \`version\` as you read it. If that has changed, the error is STALE.`,
  });
}

/** Every write to a stored order or its lines starts here. Taking orders first keeps deadlocks away. */
export const lockOrders = locking("order", orders.orderId, orders.version, "no key update");

export const lockCustomers = locking("customer", customers.customerId, customers.version, "no key update");

export const lockProducts = locking("product", products.productId, products.version, "no key update");

/** Also waits for the writers of new lines of these products, whose lines the next statement then sees. */
export const lockProductsToDelete = locking("product", products.productId, products.version, "update");

/** For the order that the argument `orderId` names. */
export async function lockOrder(db: PoolOrTransaction, orderId: bigint, ifVersion: Version): Promise<void> {
  if ((await lockOrders(db, [orderId], ifVersion)).length === 0)
    throw inputError(notFound("orderId", "order"));
}

/** Rows are locked in key order, so that two calls cannot deadlock. */
function locking(
  noun: Noun,
  key: PgColumn & { _: { data: bigint; notNull: true } },
  version: PgColumn & { _: { data: number; notNull: true } },
  strength: "update" | "no key update",
): Lock {
  const select = preparedStatement({ key, version }, (db, given: Given<OneOrMany>) =>
    db.select({ key, version }).from(key.table).where(isIn(key, given)).orderBy(key).for(strength),
  );
  return async (db, keys, ifVersion) => {
    const distinct = [...new Set(keys)];
    if (ifVersion != null && distinct.length > 1)
      throw inputError(badValue("ifVersion", `is for one ${noun}, and ids are of ${distinct.length}`));

    // Citus locks rows on one shard at a time.
    const steps =
      noun === "order" && isSharded(db)
        ? distinct.sort((a, b) => Number(a - b)).map((one) => [one])
        : [distinct];
    const locked = (await pipelined(...steps.map((some) => select(db, oneOrMany(some))))).flat();
    const stored = locked[0]?.version ?? ifVersion;
    if (ifVersion == null || stored === ifVersion) return locked.map((row) => row.key);
    throw inputError({
      code: "STALE",
      path: "ifVersion",
      message: `is ${ifVersion}, but the ${noun} is at version ${stored}`,
    });
  };
}
