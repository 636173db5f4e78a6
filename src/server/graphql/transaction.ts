import { sql } from "drizzle-orm";
import type { ExecutionResult } from "graphql";
import { databaseFailure } from "../../db/failure.js";
import type { PoolOrTransaction } from "../../api/context.js";
import { together } from "../../api/prepared.js";
import { Refusal } from "../refusal.js";
import { claimKey, firstReply, keepReply, KeyTaken, type Repeatable } from "./idempotency.js";

/** An operation's mutations. */
export interface Writes {
  readonly repeatable: Repeatable | undefined;
  /** Whether `run` does nothing but send statements. It may then start before its key is known to be free. */
  readonly onlyInDatabase: boolean;
  run(tx: PoolOrTransaction): Promise<ExecutionResult>;
}

/** Operations that take the same orders in opposite order deadlock, and the loser can simply go again. */
const ATTEMPTS = 3;

/** Runs all of an operation's mutations in one transaction, which commits only if the result has `data`. */
export async function inTransaction(db: PoolOrTransaction, writes: Writes): Promise<ExecutionResult> {
  for (let attempts = 1; ; attempts++) {
    const isLast = attempts >= ATTEMPTS;
    try {
      const result = await attempt(db, writes);
      const aborted = !result.data && result.errors?.some(({ extensions }) => extensions.code === "ABORTED");
      if (isLast || !aborted) return result;
    } catch (error) {
      if (error instanceof KeyTaken && writes.repeatable) {
        const reply = await firstReply(db, writes.repeatable);
        if (reply) return reply;
      } else if (isLast || databaseFailure(error)?.code !== "ABORTED") throw error;
    }
  }
}

async function attempt(db: PoolOrTransaction, writes: Writes): Promise<ExecutionResult> {
  const { repeatable } = writes;
  const reached: { errors?: ExecutionResult["errors"]; commit?: true } = {};
  try {
    return await db.transaction(async (tx) => {
      const claim = repeatable && claimKey(tx, repeatable);
      if (!writes.onlyInDatabase) await claim;
      const [, result] = await together(claim, writes.run(tx));
      reached.errors = result.errors;
      if (!result.data) tx.rollback();
      // A statement that failed under a nullable field has left `data`, but ended the transaction.
      if (result.errors) await tx.execute(sql`select`);
      reached.errors = undefined;

      // Not awaited, so that it travels with the COMMIT. If it fails, so does that, with the same error.
      if (repeatable) keepReply(tx, { key: repeatable.key, reply: JSON.stringify(result) }).catch(() => {});
      reached.commit = true;
      return result;
    });
  } catch (error) {
    if (reached.errors?.length) return { data: null, errors: reached.errors };
    const code = databaseFailure(error)?.code;
    if (!reached.commit || (code !== "UNAVAILABLE" && code !== "TIMEOUT")) throw error;
    throw new Refusal(
      "UNAVAILABLE",
      "The database did not answer the commit, so the changes may have been stored. Only a request with an Idempotency-Key is safe to repeat.",
      { mayBeStored: true },
    );
  }
}
