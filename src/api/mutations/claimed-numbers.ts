import { eq, inArray, sql } from "drizzle-orm";
import { orderNumbers } from "../../db/citus/sharded.js";
import { ours } from "../../db/schema.js";
import { orders } from "../../db/tables.js";
import type { PoolOrTransaction } from "../context.js";
import { alreadyTaken, inputError } from "./errors.js";

// On a distributed database, what keeps order numbers unique in place of an index.

/** The id and number for a new order. */
export async function claimNew(
  db: PoolOrTransaction,
  given: string | undefined,
): Promise<{ orderId: bigint; number: string }> {
  for (;;) {
    const [next] = await db.execute<{ id: string }>(sql`select ${ours("next_order_id")}()::text as id`);
    const orderId = BigInt(next?.id ?? "");
    const number = given ?? `ORD-${orderId}`;
    if (await claim(db, number, orderId)) return { orderId, number };
    if (given !== undefined) throw inputError(alreadyTaken("input.number", given));
  }
}

/** Before an order is given `number`. */
export async function moveClaim(db: PoolOrTransaction, orderId: bigint, number: string): Promise<void> {
  const [old] = await db
    .select({ number: orders.number })
    .from(orders)
    .where(eq(orders.orderId, orderId))
    .for("no key update");
  if (!old || old.number === number) return;
  if (!(await claim(db, number, orderId))) throw inputError(alreadyTaken("input.number", number));
  await release(db, [old.number]);
}

export async function release(db: PoolOrTransaction, numbers: string[]): Promise<void> {
  await db.delete(orderNumbers).where(inArray(orderNumbers.number, numbers));
}

/** Waits for a transaction that is claiming or releasing the same number. */
async function claim(db: PoolOrTransaction, number: string, orderId: bigint): Promise<boolean> {
  return (
    (await db.insert(orderNumbers).values({ number, orderId }).onConflictDoNothing().returning()).length > 0
  );
}
