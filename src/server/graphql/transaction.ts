import { sql } from "drizzle-orm";
import type { ExecutionResult } from "graphql";
import { databaseFailure } from "../../db/failure.js";
import type { PoolOrTransaction } from "../../graph/context.js";
import { Refusal } from "../refusal.js";
import { claimKey, keepReply, type Repeatable } from "./idempotency.js";

type Run = (tx: PoolOrTransaction) => Promise<ExecutionResult>;

/** Operations that take the same orders in opposite order deadlock, and the loser can simply go again. */
const ATTEMPTS = 3;

/** Runs all of an operation's mutations in one transaction, which commits only if the result has `data`. */
export async function inTransaction(
  db: PoolOrTransaction,
  repeatable: Repeatable | undefined,
  run: Run,
): Promise<ExecutionResult> {
  for (let attempts = 1; ; attempts++) {
    const isLast = attempts === ATTEMPTS;
    try {
      const result = await attempt(db, repeatable, run);
      const aborted = !result.data && result.errors?.some(({ extensions }) => extensions.code === "ABORTED");
      if (isLast || !aborted) return result;
    } catch (error) {
      if (isLast || databaseFailure(error)?.code !== "ABORTED") throw error;
    }
  }
}

async function attempt(
  db: PoolOrTransaction,
  repeatable: Repeatable | undefined,
  run: Run,
): Promise<ExecutionResult> {
  const reached: { errors?: ExecutionResult["errors"]; commit?: true } = {};
  try {
    return await db.transaction(async (tx) => {
      const firstReply = repeatable && (await claimKey(tx, repeatable));
      if (firstReply) return firstReply;

      const result = await run(tx);
      reached.errors = result.errors;
      if (!result.data) tx.rollback();
      // A statement that failed under a nullable field has left `data`, but ended the transaction.
      if (result.errors) await tx.execute(sql`select`);
      reached.errors = undefined;

      if (repeatable) await keepReply(tx, repeatable, result);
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
