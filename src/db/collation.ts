import type postgres from "postgres";
import { runEach } from "./run-each.js";

/** A database whose text was put in order by another version of ICU, or of the C library, than now serves it. */
export interface Mismatch {
  readonly name: string;
  readonly current: boolean;
  readonly stored: string;
  readonly actual: string;
}

export function collationMismatches(sql: postgres.Sql): Promise<Mismatch[]> {
  return sql<Mismatch[]>`
    select datname as name, datname = current_database() as current, datcollversion as stored, actual
    from pg_database, pg_database_collation_actual_version(oid) actual
    where datallowconn and datcollversion <> actual`;
}

/** For a server that is not ours to mend. */
export async function collationWarning(sql: postgres.Sql): Promise<string | undefined> {
  // Only a warning, so it must not fail for the sake of another database's locale.
  const found = (await collationMismatches(sql).catch(() => [])).find(({ current }) => current);
  if (!found) return undefined;
  const name = `"${found.name.replaceAll('"', '""')}"`;
  return (
    `Warning: the database was indexed under collation version ${found.stored}, and its server now has ${found.actual}. ` +
    `Lookups may miss rows. As its owner, run REINDEX DATABASE ${name}, then ALTER DATABASE ${name} REFRESH COLLATION VERSION, ` +
    'then "pagebound check --repair".'
  );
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
