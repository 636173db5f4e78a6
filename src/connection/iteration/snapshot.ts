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

  // Not `reserve`: only inside `begin` does the driver let other statements run between a cursor's batches.
  return new Promise((opened, failed) => {
    const hold = (client: unknown): Promise<void> =>
      new Promise((release) => {
        const close = (): Promise<void> => (release(), ended);
        opened({ db: { execute: db.execute.bind(db), _: { session: { client } } }, close });
      });
    // Once it is open, a failure reaches the reader through its own statement.
    const ended = pool.begin("isolation level repeatable read read only", hold).catch(failed);
  });
}
