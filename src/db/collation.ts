import type postgres from "postgres";
import { COLLATION_CHANGED } from "./failure.js";

/** A database whose text was put in order by another version of ICU, or of the C library, than now serves it. */
export interface Mismatch {
  readonly name: string;
}

export function collationMismatches(sql: postgres.Sql): Promise<Mismatch[]> {
  return sql<Mismatch[]>`
    select datname as name from pg_database
    where datallowconn and datcollversion <> pg_database_collation_actual_version(oid)`;
}

/** For a server that is not ours to mend. Until its owner has, lookups miss rows and unique keys admit duplicates. */
export async function requireSameCollation(sql: postgres.Sql): Promise<void> {
  const [found] = await sql<{ name: string; stored: string; actual: string }[]>`
    select quote_ident(datname) as name, datcollversion as stored, pg_database_collation_actual_version(oid) as actual
    from pg_database where datname = current_database()`;
  if (!found?.stored || !found.actual || found.stored === found.actual) return;
  const { name, stored, actual } = found;
  const message =
    `The database was indexed under collation version ${stored}, and its server now has ${actual}, so lookups would miss rows. ` +
    `As its owner, run REINDEX DATABASE ${name}, then ALTER DATABASE ${name} REFRESH COLLATION VERSION, ` +
    'then "pagebound check --repair".';
  throw Object.assign(new Error(message), { code: COLLATION_CHANGED });
}

/** Rebuilds what our own tables keep in text order, in one schema or in every one that has them. */
export async function reorderKeptText(
  tx: postgres.TransactionSql,
  schema: string | null = null,
): Promise<void> {
  await runEach(
    tx,
    tx`
    select format('select %s.%I()', pronamespace::regnamespace, proname)
    from pg_proc where proname = 'pagebound_text_order_changed' and pronargs = 0
      and pronamespace = coalesce(quote_ident(${schema})::regnamespace, pronamespace)`,
  );
}

/** Runs each statement that a query of one column writes, as psql's \gexec does. */
export async function runEach(
  tx: postgres.TransactionSql,
  query: postgres.PendingQuery<postgres.Row[]>,
): Promise<void> {
  for (const [statement] of await query.values()) await tx.unsafe(String(statement));
}
