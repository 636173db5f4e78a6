import type postgres from "postgres";

/** Runs each statement that a query of one column writes, as psql's \gexec does. */
export async function runEach(
  tx: postgres.TransactionSql,
  query: postgres.PendingQuery<postgres.Row[]>,
): Promise<void> {
  for (const [statement] of await query.values()) await tx.unsafe(String(statement));
}
