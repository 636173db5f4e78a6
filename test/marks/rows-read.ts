import { sql } from "drizzle-orm";
import type { Queryable } from "../../src/engine/definition/definition.js";
import type { Database } from "../../src/db/connect.js";

/** What `work` gives, and how many of a table's rows and index entries PostgreSQL read for it. */
export function withRowsRead<T>(db: Database, table: string, work: (tx: Queryable) => Promise<T>) {
  return db.transaction(async (tx) => {
    // A worker's reads would not be counted here.
    await tx.execute("set local max_parallel_workers_per_gather = 0");
    const soFar = async () => {
      const [row] = await tx.execute(sql`
        select pg_stat_get_xact_tuples_returned(${table}::regclass) + sum(pg_stat_get_xact_tuples_returned(indexrelid)) as read
        from pg_index where indrelid = ${table}::regclass`);
      return Number(row!.read);
    };
    const before = await soFar();
    const result = await work(tx);
    return { result, read: (await soFar()) - before };
  });
}
