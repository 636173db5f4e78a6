import type { Queryable } from "../definition.js";
import { clientOf } from "../sql/statement.js";

export interface Snapshot {
  readonly db: Queryable;
  close(): Promise<void>;
}

/** A read-only transaction that outlives a callback, as a generator needs. Inside a transaction, that one. */
export async function openSnapshot(db: Queryable): Promise<Snapshot> {
  const pool = clientOf(db);
  if ("savepoint" in pool) return { db, close: () => Promise.resolve() };

  const client = await pool.reserve();
  const close = async (): Promise<void> => {
    // If the connection is gone, so is the transaction, and the reader already has the error.
    await client`rollback`.catch(() => {});
    client.release();
  };
  try {
    await client`begin isolation level repeatable read read only`;
  } catch (error) {
    await close();
    throw error;
  }
  return { db: { execute: db.execute.bind(db), _: { session: { client } } }, close };
}
