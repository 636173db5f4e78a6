// An import from end to end: open the tables, stage their rows, reconcile the money, check the orders, and write them.
import type { FileHandle } from "node:fs/promises";
import type { TransactionSql } from "postgres";
import { kindOf } from "../db/citus/adapt.js";
import { ONE_CONNECTION } from "../db/citus/sharded.js";
import type { Database } from "../db/connect.js";
import { errorCode } from "../db/failure.js";
import { openFile } from "./file/source.js";
import type { Table } from "./file/table.js";
import { slotsOf, type Reading, type Slot } from "./money/readings.js";
import { reconcile } from "./money/reconcile.js";
import type { ImportOptions, Progress } from "./options.js";
import { about, BadInput, shown } from "./refusal.js";
import type { ColumnReport, FileReport, Outcome } from "./report.js";
import { openReader, type TableReader } from "./rows/table-reader.js";
import { checkOrders, checkSigns, gatherOrders, leaveOutEmptyOrders } from "./store/gather.js";
import type { Job } from "./store/job.js";
import { createStage, dropStage, stage } from "./store/stage.js";
import { tokenOf } from "./store/token.js";
import { writeOrders } from "./store/write.js";
import { groupTables, openTables, type Group } from "./tables.js";

const CHECK_VIOLATION = "23514";

/** A path, where `-` is standard input, or an open file with the name to call it by. */
export type InputFile = string | { readonly name: string; readonly handle: FileHandle };

/** Imports all of the files or none, and closes them. Call `vacuumAfterLoad` afterwards. */
export async function importFiles(
  db: Database,
  files: readonly InputFile[],
  options: ImportOptions = {},
): Promise<Outcome> {
  const toClose = files.flatMap((file) => (typeof file === "string" ? [] : [file.handle]));
  try {
    const tables: Table[] = [];
    for (const file of files) {
      const name = typeof file !== "string" ? file.name : file === "-" ? "standard input" : file;
      await about(name, [], async () => {
        const handle = typeof file === "string" ? await openFile(file) : file.handle;
        toClose.push(handle);
        tables.push(...(await openTables(name, handle, options, toClose)));
      });
    }
    const groups = groupTables(tables, options);

    // Read committed, so that a product that another writer has just stored can be used.
    return await db.$client.begin("isolation level read committed", async (tx) => {
      await configure(tx, options.timezone ?? "UTC");
      const looseSigns = new Set<string>();
      const reports: FileReport[] = [];
      for (const group of groups)
        reports.push(await importGroup(await openJob(tx, group, options), looseSigns));
      const hasToken = options.update && (options.dryRun || options.token !== undefined);
      const token = hasToken ? await tokenOf(tx, options.token) : undefined;
      options.signal?.throwIfAborted();
      if (options.dryRun) await tx.rollback();
      return options.dryRun ? { reports, token } : { reports };
    });
  } finally {
    await Promise.all(toClose.map((handle) => handle.close()));
  }
}

async function configure(tx: TransactionSql, zone: string): Promise<void> {
  // Only listed names: PostgreSQL would take "UTC+2" too, and mean two hours west by it.
  const known =
    zone === "UTC" || (await tx`select from pg_timezone_names where lower(name) = lower(${zone})`).count > 0;
  if (!known) throw new BadInput(`--timezone ${shown(zone)} is unknown. Use a name such as Europe/London.`);
  await tx`select set_config('timezone', ${zone}, true), set_config('jit', 'off', true), set_config('work_mem', '32MB', true), ${tx.unsafe(ONE_CONNECTION)}`;
}

async function openJob(tx: TransactionSql, group: Group, options: ImportOptions): Promise<Job> {
  const remarks = { notes: new Set<string>(), warnings: new Set<string>() };
  const readers: TableReader[] = [];
  for (const { table, columns } of group) readers.push(await openReader(table, columns, options, remarks));
  // What a list of orders says comes before what their lines repeat.
  readers.sort((a, b) => Number(a.hasLines) - Number(b.hasLines));
  const facts = new Set(readers.flatMap(({ columns }) => [...columns.facts.keys()]));
  const profile = readers.map(({ columns }) => columns.profile).findLast(Boolean);
  return { tx, sharded: (await kindOf(tx)) === "sharded", options, remarks, readers, facts, profile };
}

async function importGroup(job: Job, looseSigns: Set<string>): Promise<FileReport> {
  const { tx, options, remarks, readers, facts, profile } = job;
  const progress = (file: string, step: Progress["step"]) => (done: number) => {
    options.signal?.throwIfAborted();
    options.onProgress?.({ file, step, done });
  };
  const slotsByTable = slotsOf(readers);
  const slots = [...new Set(slotsByTable.flat())];
  await createStage(tx, slots);

  let hasOrderRows = false;
  for (const [index, reader] of readers.entries()) {
    const { table, columns, hasLines } = reader;
    await about(table.name, columns.references, async () => {
      const entries = reader.entries(facts, progress(table.name, "Reading"));
      const { rows, lines } = await stage(tx, entries, slotsByTable[index] ?? [], index);
      // An empty store's export is a header alone.
      if (rows === 0 && !columns.profile?.isExact) throw new BadInput("It has a header but no rows.");
      if (rows > 0 && lines === 0 && hasLines) throw new BadInput("None of its rows is a line of an order.");
      hasOrderRows ||= rows > lines;
    });
  }
  if (!facts.has("date")) remarks.warnings.add("It has no dates, so its new orders are dated now.");

  const file = readers.map(({ table }) => table.name).join(" with ");
  const names = readers.flatMap(({ columns }) => columns.references);
  return about(file, names, async () => {
    const money = await reconcile(job, slots);
    await gatherOrders(job, money);
    if (hasOrderRows) await leaveOutEmptyOrders(job);
    await checkOrders(job);
    await checkSigns(job, looseSigns);
    const written = await writeOrders(job, progress(file, "Storing")).catch((error: unknown) => {
      if (errorCode(error) !== CHECK_VIOLATION || !/_fits"/.test(String(error))) throw error;
      throw new BadInput("A price or a sum that follows from its amounts is too large to store.");
    });
    await dropStage(tx);
    return {
      file,
      profile: profile?.name ?? null,
      format: [...new Set(readers.map(({ table }) => table.format))].join("; "),
      columns: readers.flatMap((reader, at) => columnsAsRead(reader, slotsByTable[at] ?? [], money.reading)),
      ...written,
      notes: [...remarks.notes],
      warnings: [...remarks.warnings],
    };
  });
}

function columnsAsRead({ columns }: TableReader, slots: readonly Slot[], reading: Reading): ColumnReport[] {
  return columns.references.flatMap((name, position) => {
    const slot = slots[columns.money.findIndex((column) => column.position === position)];
    const fact = [...columns.facts].findLast(([, positions]) => positions.includes(position))?.[0];
    const field = fact ?? (slot && (reading.has(slot) ? reading.get(slot) : slot.usual[0])) ?? null;
    return columns.names[position] || field ? [{ name, field }] : [];
  });
}
