import type { TransactionSql } from "postgres";
import { changedFunctions, currentFunctions } from "../functions/index.js";
import { ONE_CONNECTION, SELECT_KIND, type Kind } from "./sharded.js";

export async function kindOf(tx: TransactionSql): Promise<Kind> {
  const [{ kind }] = await tx.unsafe<[{ kind: Kind }]>(SELECT_KIND);
  return kind;
}

/** Lets the transaction change distributed tables, their triggers included. */
export async function allowChanges(tx: TransactionSql): Promise<void> {
  await tx.unsafe(`select ${ONE_CONNECTION}, set_config('citus.enable_unsafe_triggers', 'on', true)`);
}

/** Puts the functions that shards can run in place of the migrations' own. They are plain PostgreSQL. */
export async function adaptFunctions(tx: TransactionSql): Promise<void> {
  for (const statement of changedFunctions(currentFunctions("plain"), currentFunctions("sharded")))
    await tx.unsafe(statement);
}
