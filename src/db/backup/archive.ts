import { open, stat } from "node:fs/promises";
import { devNull } from "node:os";
import path from "node:path";
import { text } from "node:stream/consumers";
import { findBuild } from "../builds/find-build.js";
import { executable } from "../builds/installed.js";
import { OLDEST_VERSION } from "../connect.js";
import type { Patience } from "../file-lock.js";
import { LEDGER } from "../migrate.js";
import { schema } from "../schema.js";
import type { Table } from "./stored-tables.js";
import { runTool, ToolFailure } from "./run-tool.js";

/** A file in pg_dump's custom format that holds a store. Only its rows are read: none of its SQL is ever run. */
export interface Archive {
  readonly file: string;
  /** The `folderMillis` of each migration that its store had. */
  readonly migrations: readonly number[];
  /** Whether it has the rows of a table. */
  holds(table: Name): boolean;
  /** The tables that `backup` put in it, beside those given, each as "schema name owner". A dump of a whole database has none. */
  othersThan(tables: readonly Name[]): string[];
  /** Hands `load` a table's columns, and its rows in COPY's text format. */
  readTable<T>(table: Name, load: Load<T>): Promise<T>;
  /** The last number that a sequence had given out, or 0. */
  lastValue(sequence: Name): Promise<bigint>;
}

/** As in the database that is restored into. The archive may have our schema under another name. */
type Name = Pick<Table, "schema" | "name">;
type Load<T> = (columns: string[], rows: AsyncIterable<Buffer>) => Promise<T>;
type Read = (...args: string[]) => AsyncGenerator<Buffer>;

const MAGIC = "PGDMP";
const COPY_START = /^COPY .* \((.*)\) FROM stdin;\n/m;
/** No row can look like this, since COPY doubles a backslash. */
const COPY_END = "\n\\.\n";

/** The minor version of the format, or undefined for a file of any other kind. */
export async function formatOf(file: string): Promise<number | undefined> {
  const handle = await open(file);
  const { buffer } = await handle.read(Buffer.alloc(7), 0, 7, 0).finally(() => handle.close());
  return buffer.toString("latin1").startsWith(MAGIC) ? buffer[6] : undefined;
}

/** Reads the file to its end, so that one which is cut or damaged is refused before any store is opened. */
export async function openArchive(file: string, patience: Patience): Promise<Archive> {
  if (!(await stat(file).catch(() => undefined))?.isFile()) throw new Error(`There is no file ${file}.`);
  const format = await formatOf(file);
  if (format === undefined) throw new Error(`${file} is not a backup of Pagebound.`);
  // Format 1.15 came with PostgreSQL 16, and 1.16 with 17.
  const major = Math.min(Math.max(format + 1, OLDEST_VERSION), 17);
  const { bin } = await findBuild({ ...patience, program: "pg_restore", major, orLater: true });
  const read: Read = (...args) =>
    runTool(executable(bin, "pg_restore"), [...args, path.resolve(file)], patience);
  try {
    return await inspect(file, read);
  } catch (cause) {
    if (!(cause instanceof ToolFailure)) throw cause;
    throw new Error(`${file} is cut short or damaged: ${cause.message}.`, { cause });
  }
}

async function inspect(file: string, read: Read): Promise<Archive> {
  const list = await text(read("--list"));
  const entries = list.match(/(?<=^\d+; \d+ \d+ TABLE DATA ).*/gm) ?? [];
  const hasDefinitions = /^\d+; \d+ \d+ TABLE (?!DATA )/m.test(list);
  const home = schemaOfStore(file, entries);
  await text(read("--file", devNull));
  const schemaOf = (table: Name): string => (table.schema === schema.schemaName ? home : table.schema);
  const isOf = (entry: string, table: Name): boolean => entry.startsWith(`${schemaOf(table)} ${table.name} `);
  const script = (table: Name): AsyncGenerator<Buffer> =>
    read("--data-only", `--schema=${schemaOf(table)}`, `--table=${table.name}`, "--file=-");
  const ledger = { schema: schema.schemaName, name: LEDGER };
  const applied = await readCopy(script(ledger), (_, rows) => text(rows));
  return {
    file,
    migrations: (applied.match(/^\d+/gm) ?? []).map(Number),
    holds: (table) => entries.some((entry) => isOf(entry, table)),
    othersThan: (tables) =>
      hasDefinitions
        ? []
        : entries.filter((entry) => ![ledger, ...tables].some((table) => isOf(entry, table))),
    readTable: (table, load) => readCopy(script(table), load),
    lastValue: async (sequence) => BigInt(/, (\d+), true\);$/m.exec(await text(script(sequence)))?.[1] ?? 0),
  };
}

/** A dump of a whole database may hold several stores. */
function schemaOfStore(file: string, entries: string[]): string {
  const homes = entries.flatMap((entry) => new RegExp(`^(.+) ${LEDGER} `).exec(entry)?.[1] ?? []);
  const home = homes.length > 1 ? homes.find((name) => name === schema.schemaName) : homes[0];
  if (home !== undefined) return home;
  if (homes.length === 0) throw new Error(`${file} is not a backup of Pagebound.`);
  throw new Error(`${file} holds several stores. Name one in PAGEBOUND_SCHEMA: ${homes.join(", ")}.`);
}

async function readCopy<T>(script: AsyncGenerator<Buffer>, load: Load<T>): Promise<T> {
  // As latin1, so that a character split between chunks comes through whole.
  let pending = "";
  async function readMore(): Promise<void> {
    const next = await script.next();
    if (next.done) throw new ToolFailure("a table's rows are missing, or were dumped with --inserts");
    pending += next.value.toString("latin1");
  }
  async function* rows(): AsyncGenerator<Buffer> {
    // `pending` starts with the line break before its first row.
    for (; ; await readMore()) {
      const end = pending.indexOf(COPY_END);
      const cut = end < 0 ? pending.lastIndexOf("\n") : end;
      if (cut > 0) yield Buffer.from(pending.slice(1, cut + 1), "latin1");
      if (end >= 0) return;
      pending = pending.slice(cut);
    }
  }
  try {
    let start: RegExpExecArray | null;
    while (!(start = COPY_START.exec(pending))) await readMore();
    pending = pending.slice(start.index + start[0].length - 1);
    const names =
      Buffer.from(start[1] ?? "", "latin1")
        .toString()
        .match(/"([^"]|"")+"|[^", ]+/g) ?? [];
    return await load(
      names.map((name) => name.replace(/^"|"$/g, "").replaceAll('""', '"')),
      rows(),
    );
  } finally {
    await script.return(undefined);
  }
}
