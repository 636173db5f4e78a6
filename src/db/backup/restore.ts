import { pipeline } from "node:stream/promises";
import postgres from "postgres";
import { kindOf } from "../citus/adapt.js";
import { reorderKeptText } from "../collation.js";
import type { Database } from "../connect.js";
import { databaseFailure, errorCode } from "../failure.js";
import {
  appliedMigrations,
  applyMissing,
  areKnown,
  migrations,
  whileMigrating,
  type OnProgress,
} from "../migrate.js";
import { schema } from "../schema.js";
import type { Archive } from "./archive.js";
import { ToolFailure } from "./run-tool.js";
import { tablesOfStore, type Table } from "./stored-tables.js";

type Transaction = postgres.TransactionSql;

export interface RestoreOptions {
  /** Asked if the store holds anything. It throws to keep that. */
  readonly beforeReplacing: () => Promise<void>;
  /** Leaves out the rows of an application's own tables that the database lacks, where it would refuse. */
  readonly skipMissing?: boolean;
  readonly onProgress?: OnProgress;
}

const DEADLOCK = "40P01";

/**
 * Puts the archive's rows in place of the store's, in one transaction, and gives the number of orders. Our own
 * migrations make the tables, so a backup fits any schema and any version of PostgreSQL.
 */
export async function restore(db: Database, archive: Archive, options: RestoreOptions): Promise<number> {
  if (!areKnown(archive.migrations))
    throw new Error(`${archive.file} was made by a later release. Restore it with that one.`);
  const { tables, orders } = await whileMigrating(db, options.onProgress, async (tx) => {
    if ((await kindOf(tx)) === "sharded")
      throw new Error(
        'The database is distributed. Restore into an empty one, and then run "pagebound distribute".',
      );
    const tables = await tablesFor(tx, archive, options.skipMissing);
    await empty(tx, tables, options.beforeReplacing);
    await withoutTriggers(tx, tables, () => load(tx, tables, archive, options.onProgress));
    await reorderKeptText(tx, schema.schemaName);
    await advanceSequences(tx, tables, archive);
    const [{ orders }] = await tx<[{ orders: string }]>`select count(*) as orders from orders`;
    return { tables, orders };
  }).catch((cause: unknown) => {
    if (databaseFailure(cause) || !(cause instanceof postgres.PostgresError || cause instanceof ToolFailure))
      throw cause;
    throw new Error(`Cannot restore ${archive.file}: ${cause.message}. The store is as it was.`, { cause });
  });
  // Counts and skips want the visibility map. The rows are committed, so this must not fail the restore.
  for (const { quoted } of tables) await db.$client.unsafe(`vacuum ${quoted}`).catch(() => {});
  return Number(orders);
}

/** Makes the tables as the archive's release had them. The next command takes them on from there. */
async function tablesFor(tx: Transaction, archive: Archive, skipMissing = false): Promise<Table[]> {
  const { file, migrations: wanted } = archive;
  if (!(await appliedMigrations(tx)).every((applied) => wanted.includes(applied))) {
    throw new Error(
      `${file} was made by an earlier release than this store's. Restore it into a new one: ` +
        "name another folder in PAGEBOUND_DATA_DIR, or an empty database in DATABASE_URL.",
    );
  }
  await applyMissing(
    tx,
    migrations().filter(({ folderMillis }) => wanted.includes(folderMillis)),
  );
  const { ours, added } = await tablesOfStore(tx);
  const absent = ours.find((table) => !archive.holds(table));
  if (absent) throw new Error(`${file} is not a whole backup: it lacks the table ${absent.name}.`);
  for (const table of added) {
    if (table.isPartitioned || archive.holds(table)) continue;
    if ((await tx.unsafe(`select from ${table.quoted} limit 1`)).length > 0)
      throw new Error(
        `Your table ${table.quoted} refers to the store and is not in ${file}, so its rows would be lost. Empty it first.`,
      );
  }
  const [homeless] = skipMissing ? [] : archive.othersThan([...ours, ...added]);
  if (homeless)
    throw new Error(
      `${file} holds the rows of your table ${homeless.replace(/ \S+$/, "").replace(" ", ".")}, which this database lacks. ` +
        'Run "pagebound migrate", create the table, and restore again. To do without it, add --skip-missing-tables.',
    );
  return [...ours, ...added];
}

async function empty(tx: Transaction, tables: Table[], beforeReplacing: () => Promise<void>): Promise<void> {
  const holdsAny = async (): Promise<boolean> =>
    (await tx`select where exists (table orders) or exists (table customers) or exists (table products)`)
      .length > 0;
  // Asked before the lock, so that the server does not wait for the answer.
  const asked = await holdsAny();
  if (asked) await beforeReplacing();
  await lock(tx, tables);
  if (!asked && (await holdsAny())) await beforeReplacing();
  await tx.unsafe(`truncate ${listOf(tables)}`);
}

/** Requests take these tables in any order. */
async function lock(tx: Transaction, tables: Table[]): Promise<void> {
  try {
    await tx.savepoint((inner) => inner.unsafe(`lock ${listOf(tables)}`));
  } catch (error) {
    if (errorCode(error) !== DEADLOCK) throw error;
    await lock(tx, tables);
  }
}

/** The rows come with their totals and counts, which triggers would add again. Foreign keys are still checked. */
async function withoutTriggers(tx: Transaction, tables: Table[], work: () => Promise<void>): Promise<void> {
  const switches = await tx<{ off: string; back: string }[]>`
    select format('alter table %s disable trigger %I', tgrelid::regclass, tgname) as off,
           format('alter table %s enable %s trigger %I', tgrelid::regclass, case tgenabled when 'A' then 'always' end, tgname) as back
    from pg_trigger
    where tgrelid = any (${idsOf(tx, tables)}) and not tgisinternal and tgenabled in ('O', 'A')`;
  for (const { off } of switches) await tx.unsafe(off);
  await work();
  for (const { back } of switches) await tx.unsafe(back);
}

async function load(
  tx: Transaction,
  tables: Table[],
  archive: Archive,
  onProgress?: OnProgress,
): Promise<void> {
  for (const table of tables.filter((each) => archive.holds(each))) {
    onProgress?.(`Restoring ${table.name}`);
    const name = tx.identifier(table.schema, table.name);
    await archive.readTable(table, async (columns, rows) => {
      const list = tx`,`.join(columns.map((column) => tx.identifier(column)));
      return pipeline(rows, await tx`copy ${name} (${list}) from stdin`.writable());
    });
    // The next table's foreign keys are checked by plans that need this.
    await tx`analyze ${name}`;
  }
}

/** Never back, so that an id given out since the backup is not given to another row. */
async function advanceSequences(tx: Transaction, tables: Table[], archive: Archive): Promise<void> {
  const sequences = await tx<{ schema: string; name: string }[]>`
    select nspname as schema, relname as name
    from pg_class join pg_depend on objid = oid and classid = 'pg_class'::regclass
    join pg_namespace on pg_namespace.oid = relnamespace
    where relkind = 'S' and refobjid = any (${idsOf(tx, tables)})`;
  for (const sequence of sequences) {
    const last = String(await archive.lastValue(sequence));
    await tx`
      select setval(tableoid::regclass, ${last}) from ${tx.identifier(sequence.schema, sequence.name)}
      where ${last}::bigint >= last_value`;
  }
}

function listOf(tables: Table[]): string {
  return tables.map(({ quoted }) => quoted).join();
}

function idsOf(tx: Transaction, tables: Table[]): postgres.Fragment {
  const names = JSON.stringify(tables.map(({ quoted }) => quoted));
  return tx`select json_array_elements_text(${names}::text::json)::regclass`;
}
