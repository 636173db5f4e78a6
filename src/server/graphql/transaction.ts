import { sql } from "drizzle-orm";
import { GraphQLError, type ExecutionResult } from "graphql";
import type { PoolOrTransaction } from "../../api/context.js";
import { pipelined } from "../../api/prepared.js";
import { databaseFailure, isReadOnly } from "../../db/failure.js";
import { Refusal } from "../refusal.js";
import { claimKey, firstReply, keepReply, KeyTaken, type Repeatable } from "./idempotency.js";

/** An operation's mutations. */
export interface Writes {
  readonly repeatable: Repeatable | undefined;
  /** Whether `run` does nothing but send statements. It may then start before its key is known to be free. */
  readonly onlyInDatabase: boolean;
  run(tx: PoolOrTransaction): Promise<ExecutionResult>;
}

const ATTEMPTS = 3;

/** Runs all of an operation's mutations in one transaction, which commits only if the result has `data`. */
export async function inTransaction(db: PoolOrTransaction, writes: Writes): Promise<ExecutionResult> {
  for (let attempts = 1; ; attempts++) {
    const isLast = attempts >= ATTEMPTS;
    try {
      const result = await attempt(db, writes);
      const causes = result.data ? [] : (result.errors ?? []).map(({ originalError }) => originalError);
      if (isLast || !causes.some(mayPassAtOnce)) return result;
    } catch (error) {
      if (error instanceof KeyTaken && writes.repeatable) {
        const reply = await firstReply(db, writes.repeatable);
        if (reply) return reply;
      } else if (isLast || !mayPassAtOnce(error)) throw error;
    }
  }
}

/** The loser of a deadlock can simply go again. So can one that met a read-only session, since that has now been closed. */
function mayPassAtOnce(error: unknown): boolean {
  const code = error instanceof GraphQLError ? error.extensions.code : databaseFailure(error)?.code;
  return code === "ABORTED" || isReadOnly(error);
}

async function attempt(db: PoolOrTransaction, writes: Writes): Promise<ExecutionResult> {
  const { repeatable } = writes;
  const reached: { errors?: ExecutionResult["errors"]; commit?: true } = {};
  try {
    return await db.transaction(async (tx) => {
      const claim = repeatable && claimKey(tx, repeatable);
      if (!writes.onlyInDatabase) await claim;
      const [, result] = await pipelined(claim, writes.run(tx));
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
    if (!reached.commit || isReadOnly(error) || (code !== "UNAVAILABLE" && code !== "TIMEOUT")) throw error;
    throw new Refusal(
      "UNAVAILABLE",
      "The database did not answer the commit, so the changes may have been stored. Only a request with an Idempotency-Key is safe to repeat.",
      { mayBeStored: true },
    );
  }
}
