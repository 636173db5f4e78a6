import { eventually } from "../support/cli.js";
import type { TestDatabase } from "../support/database.js";

type HasSql = Pick<TestDatabase, "sql">;

/** Every statement that reads `table` waits until `work` is done. */
export async function whileLocked<Result>({ sql }: HasSql, table: string, work: () => Promise<Result>) {
  const holder = await sql.reserve();
  try {
    await holder.unsafe(`begin; lock table ${table}`);
    return await work();
  } finally {
    await holder`rollback`;
    holder.release();
  }
}

/** The process ids of this database's sessions that meet `condition`, once there are `count` of them. */
export function sessions({ sql }: HasSql, count: number, condition = "wait_event_type = 'Lock'") {
  return eventually(async () => {
    const rows = await sql.unsafe(`select pid from pg_stat_activity
      where datname = current_database() and backend_type = 'client backend' and pid <> pg_backend_pid() and ${condition}`);
    return rows.length === count && rows.map(({ pid }) => pid as number);
  });
}
