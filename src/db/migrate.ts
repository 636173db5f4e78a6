import { readMigrationFiles, type MigrationMeta } from "drizzle-orm/migrator";
import { fileURLToPath } from "node:url";
import postgres from "postgres";
import { adaptFunctions, allowChanges, kindOf } from "./citus/adapt.js";
import type { Database } from "./connect.js";
import { databaseFailure } from "./failure.js";
import { schema } from "./schema.js";
import { vacuumAfterLoad } from "./vacuum.js";

export type OnProgress = (step: string) => void;

/** Separate from Drizzle's own, which an application sharing the database may be using. */
export const LEDGER = "pagebound_migrations";

const migrationsFolder = fileURLToPath(new URL("../../drizzle", import.meta.url));
const SLOW_MS = 1000;
const NAME_TAKEN = new Set(["42P07", "42710", "42723"]);
const NOT_ALLOWED = "42501";

/** Applies the migrations that the database lacks, in one transaction, and returns how many there were. */
export async function migrate(db: Database, onProgress?: OnProgress): Promise<number> {
  try {
    const wanted = migrations();
    // Looked at first, so that starting does not wait for a backup.
    const applied = await appliedMigrations(db.$client);
    if (wanted.every(({ folderMillis }) => applied.includes(folderMillis))) return 0;
    const count = await whileMigrating(db, onProgress, (tx) => applyMissing(tx, wanted, onProgress));
    // A table that is rewritten loses its visibility map, and autovacuum would not come for that alone.
    if (count > 0 && applied.length > 0)
      await vacuumAfterLoad(db).catch(() => onProgress?.("Warning: the statistics were not updated."));
    return count;
  } catch (cause) {
    if (!(cause instanceof postgres.PostgresError) || databaseFailure(cause)) throw cause;
    throw new Error(`Cannot migrate the database: ${cause.message}.${remedy(cause.code)}`, { cause });
  }
}

/** Every migration, with bare names where drizzle-kit wrote its default schema. */
export function migrations(): MigrationMeta[] {
  return readMigrationFiles({ migrationsFolder }).map((file) => ({
    ...file,
    sql: file.sql.map((statement) => statement.replaceAll('"public".', "")),
  }));
}

/** False where a later release has been at work. */
export function areKnown(applied: readonly number[]): boolean {
  const known = migrations().map(({ folderMillis }) => folderMillis);
  return applied.every((millis) => known.includes(millis));
}

/**
 * Runs `work` in a transaction in which bare names are those of our schema, and no other process migrates.
 * Drizzle's own migrator takes no lock, so servers that start together would race.
 */
export function whileMigrating<T>(
  db: Database,
  onProgress: OnProgress | undefined,
  work: (tx: postgres.TransactionSql) => Promise<T>,
): Promise<T> {
  return db.begin(async (tx) => {
    const turn = tx`select pg_advisory_xact_lock(hashtext('pagebound migrations'))`;
    await reportIfSlow(
      turn,
      "Waiting for another command to finish its migration, backup or restore",
      onProgress,
    );
    // Functions keep this path. Unless it is named last, a caller's temporary table would hide one of ours.
    await tx`select set_config('search_path', quote_ident(${schema.schemaName}) || ', pg_temp', true)`;
    return work(tx);
  });
}

/** The `folderMillis` of each migration that the database has. */
export async function appliedMigrations(tx: postgres.Sql | postgres.TransactionSql): Promise<number[]> {
  const ledger =
    await tx`select from pg_tables where schemaname = ${schema.schemaName} and tablename = ${LEDGER}`;
  if (ledger.length === 0) return [];
  const rows = await tx<{ written_at: string }[]>`
    select written_at from ${tx.identifier(schema.schemaName, LEDGER)}`;
  return rows.map((row) => Number(row.written_at));
}

/** Applies those of `wanted` that the database lacks, within `whileMigrating`. */
export async function applyMissing(
  tx: postgres.TransactionSql,
  wanted: readonly MigrationMeta[],
  onProgress?: OnProgress,
): Promise<number> {
  const applied = await appliedMigrations(tx);
  const pending = wanted.filter((file) => !applied.includes(file.folderMillis));
  if (pending.length > 0) await requireIcu(tx);
  if (applied.length === 0) await createLedger(tx);
  // Making a new database's tables is quick, and no news.
  const report = applied.length === 0 ? undefined : onProgress;
  const isSharded = (await kindOf(tx)) === "sharded";
  if (isSharded) await allowChanges(tx);
  for (const [index, { sql, folderMillis, hash }] of pending.entries()) {
    report?.(`Upgrading the database: migration ${index + 1} of ${pending.length}`);
    for (const statement of sql) await reportIfSlow(tx.unsafe(statement), `  ${titleOf(statement)}`, report);
    await tx`insert into ${tx(LEDGER)} values (${folderMillis}, ${hash})`;
  }
  if (isSharded) await adaptFunctions(tx);
  return pending.length;
}

async function requireIcu(tx: postgres.TransactionSql): Promise<void> {
  if ((await tx`select from pg_collation where collname = 'und-x-icu'`).length > 0) return;
  throw new Error(
    'Pagebound needs a PostgreSQL that was built with ICU, for search. This one lacks the collation "und-x-icu". ' +
      "If it does have ICU, run \"select pg_import_system_collations('pg_catalog')\" in the database as a superuser.",
  );
}

async function createLedger(tx: postgres.TransactionSql): Promise<void> {
  // IF NOT EXISTS would ask for the right to create schemas even where ours is there.
  const found = await tx`select from pg_namespace where nspname = ${schema.schemaName}`;
  if (found.length === 0) await tx`create schema ${tx.identifier(schema.schemaName)}`;
  await tx`
    create table if not exists ${tx.identifier(schema.schemaName, LEDGER)}
    (written_at bigint primary key, hash text not null)`;
}

async function reportIfSlow(work: PromiseLike<unknown>, step: string, report?: OnProgress): Promise<void> {
  const timer = setTimeout(() => report?.(step), SLOW_MS);
  try {
    await work;
  } finally {
    clearTimeout(timer);
  }
}

/** A statement's first line, which is its leading comment if it has one. */
function titleOf(statement: string): string {
  return /[^\s-].{0,99}/.exec(statement)?.[0] ?? "";
}

function remedy(code: string): string {
  if (NAME_TAKEN.has(code)) return " Set PAGEBOUND_SCHEMA to give Pagebound a schema of its own.";
  if (code !== NOT_ALLOWED) return "";
  return ' Run "pagebound migrate" as the owner of the schema, or name one that this role owns in PAGEBOUND_SCHEMA.';
}
