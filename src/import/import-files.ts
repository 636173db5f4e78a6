import type { FileHandle } from "node:fs/promises";
import type { TransactionSql } from "postgres";
import { ONE_CONNECTION } from "../db/citus/sharded.js";
import type { Database } from "../db/connect.js";
import { openTables } from "./file/open-tables.js";
import { openFile } from "./file/source.js";
import type { Table } from "./file/table.js";
import { groupTables } from "./group-tables.js";
import { importGroup } from "./import-group.js";
import type { ImportOptions } from "./options.js";
import { about, BadInput, shown } from "./refusal.js";
import type { FileReport } from "./report.js";

/** A path, where `-` is standard input, or an open file with the name to call it by. */
export type InputFile = string | { readonly name: string; readonly handle: FileHandle };

/** Imports all of the files or none, and closes them. Call `settle` afterwards. */
export async function importFiles(
  db: Database,
  files: readonly InputFile[],
  options: ImportOptions = {},
): Promise<FileReport[]> {
  const toClose = files.flatMap((file) => (typeof file === "string" ? [] : [file.handle]));
  try {
    const tables: Table[] = [];
    for (const file of files) {
      const name = typeof file !== "string" ? file.name : file === "-" ? "standard input" : file;
      await about(name, async () => {
        const handle = typeof file === "string" ? await openFile(file) : file.handle;
        toClose.push(handle);
        tables.push(...(await openTables(name, handle, options, toClose)));
      });
    }
    await about(undefined, () => Promise.resolve(checkOptions(tables, options)));
    const groups = groupTables(tables, options);

    // Read committed, so that a product that another writer has just stored can be used.
    return await db.$client.begin("isolation level read committed", async (tx) => {
      await about(undefined, () => configure(tx, options.timezone ?? "UTC"));
      const reports: FileReport[] = [];
      for (const group of groups) reports.push(await importGroup(tx, group, options));
      options.signal?.throwIfAborted();
      if (options.dryRun) await tx.rollback();
      return reports;
    });
  } finally {
    await Promise.all(toClose.map((handle) => handle.close()));
  }
}

function checkOptions(tables: readonly Table[], { update, skipExisting, sheet }: ImportOptions): void {
  if (update && skipExisting) throw new BadInput("Pass --update or --skip-existing, not both.");
  if (sheet?.length && !tables.some((table) => table.sheet !== undefined)) {
    throw new BadInput("--sheet is for workbooks, and none of the files is one.");
  }
}

async function configure(tx: TransactionSql, zone: string): Promise<void> {
  // Only listed names: PostgreSQL would take "UTC+2" too, and mean two hours west by it.
  const known =
    zone === "UTC" || (await tx`select from pg_timezone_names where lower(name) = lower(${zone})`).count > 0;
  if (!known) throw new BadInput(`--timezone ${shown(zone)} is unknown. Use a name such as Europe/London.`);
  await tx`select set_config('timezone', ${zone}, true), set_config('jit', 'off', true), set_config('work_mem', '32MB', true), ${tx.unsafe(ONE_CONNECTION)}`;
}
