import type { TransactionSql } from "postgres";
import type { Database } from "../../db/connect.js";
import type { Header } from "./file/header.js";
import { openSource } from "./file/source.js";
import { openTable, type Table } from "./file/table.js";
import type { ImportOptions } from "./options.js";
import { readEntries } from "./read-entries.js";
import { Refusal, shown } from "./refusal.js";
import { alreadyStored, checkOrders } from "./store/check.js";
import { dropTemporaryTables, gatherOrders } from "./store/gather.js";
import { insertLines, numberLines, type LineTotals } from "./store/insert-lines.js";
import { insertOrders, type Created } from "./store/insert-orders.js";
import { stage } from "./store/stage.js";

export interface FileReport extends Created, LineTotals {
  readonly file: string;
  readonly encoding: string;
  readonly header: Header;
  readonly warnings: readonly string[];
}

/** Imports all of the files or none. `-` is standard input. Call `settle` afterwards. */
export function importFiles(
  db: Database,
  files: readonly string[],
  options: ImportOptions = {},
): Promise<FileReport[]> {
  // Read committed, so that a product that another writer has just stored can be used.
  return db.$client.begin("isolation level read committed", async (tx) => {
    await useTimeZone(tx, options.timezone ?? "UTC");
    const reports: FileReport[] = [];
    for (const file of files) reports.push(await importFile(tx, file, options));
    if (options.dryRun) await tx.rollback();
    return reports;
  });
}

async function useTimeZone(tx: TransactionSql, zone: string): Promise<void> {
  // Only listed names: PostgreSQL would take "UTC+2" too, and mean two hours west by it.
  const known =
    zone === "UTC" || (await tx`select from pg_timezone_names where lower(name) = lower(${zone})`).count > 0;
  if (!known) throw new Error(`--timezone ${shown(zone)} is unknown. Use a name such as Europe/London.`);
  await tx`select set_config('timezone', ${zone}, true), set_config('jit', 'off', true)`;
}

async function importFile(tx: TransactionSql, path: string, options: ImportOptions): Promise<FileReport> {
  const file = path === "-" ? "standard input" : path;
  try {
    const source = await openSource(path);
    try {
      return await importTable(tx, file, await openTable(source, options), options);
    } finally {
      await source.close();
    }
  } catch (error) {
    if (!(error instanceof Refusal)) throw error;
    const lines = [
      `Cannot import ${file}:`,
      ...error.problems.map((problem) => `  ${problem}`),
      "Nothing was stored.",
    ];
    throw new Error(lines.join("\n"), { cause: error });
  }
}

async function importTable(
  tx: TransactionSql,
  file: string,
  table: Table,
  options: ImportOptions,
): Promise<FileReport> {
  const { encoding, header } = table;
  const { onProgress } = options;
  const rows = await stage(
    tx,
    readEntries(table, options, (done) => onProgress?.({ file, step: "Reading", done })),
  );
  // An empty store's export is a header alone.
  if (rows === 0 && !header.columns.isExport) throw new Refusal("It has a header but no rows.");
  await gatherOrders(tx);

  // Imports take turns from here on: two that stored the same keys in different orders would deadlock.
  await tx`select pg_advisory_xact_lock(hashtext('pagebound import'))`;
  const warnings = [...assumptions(table), ...(await checkOrders(tx, header.columns, options))];
  const created = await insertOrders(tx);
  // Another writer may have taken a number since the check.
  if (created.skippedOrders > 0 && !options.skipExisting) throw new Refusal(...(await alreadyStored(tx)));
  const totals = await numberLines(tx);
  if (!options.dryRun) await insertLines(tx, (done) => onProgress?.({ file, step: "Storing", done }));
  await dropTemporaryTables(tx);
  return { file, encoding, header, warnings, ...created, ...totals };
}

function assumptions({ encoding, encodingIsAssumed, header }: Table): string[] {
  const warnings: string[] = [];
  if (encodingIsAssumed) {
    warnings.push(`It is not UTF-8, so it was read as ${encoding}. For another encoding, pass --encoding.`);
  }
  if (!header.columns.positions.has("date")) {
    warnings.push(
      "No date column was read, so its orders are dated now. To name one, pass --map date=COLUMN.",
    );
  }
  return warnings;
}
