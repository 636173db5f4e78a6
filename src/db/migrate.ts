import { fileURLToPath } from "node:url";
import { readMigrationFiles } from "drizzle-orm/migrator";
import postgres from "postgres";
import type { Database } from "./connect.js";
import { databaseFailure } from "./failure.js";

const migrationsFolder = fileURLToPath(new URL("../../drizzle", import.meta.url));

/**
 * Applies the migrations that the database lacks, and returns how many there were.
 * Drizzle's own migrator takes no lock, so servers that start together would race. The ledger is
 * separate from Drizzle's, which an application sharing the database may be using.
 */
export async function migrate({ $client }: Database): Promise<number> {
  try {
    // Under a stricter default, the snapshot would date from before the wait for the lock.
    return await $client.begin("isolation level read committed", applyPending);
  } catch (cause) {
    if (!(cause instanceof postgres.PostgresError) || databaseFailure(cause)) throw cause;
    throw new Error(`Cannot migrate the database: ${cause.message}.`, { cause });
  }
}

async function applyPending(tx: postgres.TransactionSql): Promise<number> {
  await tx`select pg_advisory_xact_lock(hashtext('pagebound migrations'))`;
  const [ledger] = await tx<[{ name: string | null }]>`select to_regclass('pagebound_migrations') as name`;
  if (ledger.name === null) {
    await tx`create table pagebound_migrations (written_at bigint primary key, hash text not null)`;
  }
  const rows = await tx<{ written_at: string }[]>`select written_at from pagebound_migrations`;
  const applied = new Set(rows.map((row) => Number(row.written_at)));
  const pending = readMigrationFiles({ migrationsFolder }).filter((file) => !applied.has(file.folderMillis));
  for (const { sql, folderMillis, hash } of pending) {
    for (const statement of sql) await tx.unsafe(statement);
    await tx`insert into pagebound_migrations values (${folderMillis}, ${hash})`;
  }
  return pending.length;
}
