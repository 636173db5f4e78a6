import type postgres from "postgres";
import { collationMismatches, reorderKeptText, runEach } from "../collation.js";
import type { Patience } from "../file-lock.js";
import { withSession } from "./postmaster.js";

/**
 * Brings the store's databases to the text order of the ICU that now serves them. Until then, lookups miss rows
 * and unique keys admit duplicates. Each takes one transaction, so a kill leaves it whole in the old order.
 */
export async function adoptCollation(url: string, { signal, onProgress }: Patience): Promise<void> {
  const stale = await withSession(url, collationMismatches);
  if (stale.length > 0)
    onProgress?.("Rebuilding the store's text indexes, since this build sorts text differently");
  for (const { name } of stale) {
    await withSession(
      Object.assign(new URL(url), { pathname: encodeURIComponent(name) }).href,
      async (sql) => {
        const giveUp = (): void => void sql.end({ timeout: 0 });
        signal?.throwIfAborted();
        signal?.addEventListener("abort", giveUp);
        try {
          await sql.begin(rebuild);
        } catch (cause) {
          signal?.throwIfAborted();
          const { message, detail = "" } = cause as postgres.PostgresError;
          throw new Error(
            `Cannot rebuild the text indexes, which stay as they were: ${message}. ${detail}`.trim(),
            { cause },
          );
        } finally {
          signal?.removeEventListener("abort", giveUp);
        }
      },
    );
  }
}

async function rebuild(tx: postgres.TransactionSql): Promise<void> {
  // An expression or a predicate may fold or compare text, whatever its own type.
  await runEach(
    tx,
    tx`
    select format('reindex index %s', indexrelid::regclass)
    from pg_index join pg_class on oid = indexrelid
    where relkind = 'i' and relpersistence <> 't' and relnamespace <> 'pg_catalog'::regnamespace
      and (0 <> any (indcollation) or indexprs is not null or indpred is not null)
    order by indexrelid`,
  );
  await runEach(
    tx,
    tx`
    select format('alter collation %s refresh version', oid::regcollation) from pg_collation
    where collprovider = 'i' and collversion <> pg_collation_actual_version(oid)
    union all select format('alter database %I refresh collation version', current_database())`,
  );
  // Marks note the versions that they were counted under, so this comes last.
  await reorderKeptText(tx);
}
