import { readFile } from "node:fs/promises";
import path from "node:path";
import { Readable } from "node:stream";
import { spool } from "../../src/import/file/source.js";
import { optionsOf, type Flags } from "../../src/import/options.js";
import type { Entry } from "../../src/import/rows/entry.js";
import { openReader } from "../../src/import/rows/table-reader.js";
import { groupTables, openTables } from "../../src/import/tables.js";

// Builds order files, and reads them as far as import can without a database.

export type Content = string | Buffer;

export const HEADER = "Order,SKU,Quantity,Price,Date";

export function csv(...rows: string[]) {
  return rows.map((row) => `${row}\n`).join("");
}

/** A file of one-line orders with these numbers. */
export function ordersNumbered(...numbers: string[]) {
  return csv(HEADER, ...numbers.map((number) => `${number},SKU-${number},1,2.50,2024-01-31`));
}

/** A file of one-line orders, with further columns. */
export function ordersWith(names: string, ...cells: string[]) {
  return csv(`${HEADER},${names}`, ...cells.map((rest, at) => `${at},MUG,1,1,2024-07-31 20:00:00,${rest}`));
}

/** A file of one order, BIG. */
export function anOrderOf(lines: number) {
  return csv(HEADER) + csv("BIG,MUG,1,2.50,2024-01-31").repeat(lines);
}

/** One of the invented exports in ./order-files. */
export function sample(name: string) {
  return readFile(path.join("test/import/order-files", name));
}

/** A file's rows as they would be staged, and what there is to say of them. */
export async function read(content: Content, flags: Flags = {}) {
  const options = optionsOf(flags);
  const handles = [await spool(Readable.from([content]))];
  try {
    const remarks = { notes: new Set<string>(), warnings: new Set<string>() };
    const rows: Record<string, unknown>[] = [];
    const tables = await openTables("file", handles[0]!, options, handles);
    for (const { table, columns } of groupTables(tables, options).flat()) {
      const reader = await openReader(table, columns, options, remarks);
      const money = reader.columns.money.map(({ position }) => columns.names[position]!);
      for await (const entries of reader.entries(new Set(reader.columns.facts.keys())))
        rows.push(...entries.map((entry) => rowOf(entry, money)));
    }
    return {
      notes: [...remarks.notes],
      warnings: [...remarks.warnings],
      /** These values of every row. A column of money goes by its name in the file. */
      rows: (names: string) => rows.map((row) => names.split(", ").map((name) => row[name])),
    };
  } finally {
    await Promise.all(handles.map((handle) => handle.close()));
  }
}

function rowOf({ fileLine, line, product, amounts: [quantity, ...amounts], order }: Entry, money: string[]) {
  const [number, date, , status, currency, sign, , handle, name, email, country] = order;
  const [sku, productName, category] = product;
  return {
    ...{ line: fileLine, number, date, status, currency, sign, handle, name, email, country },
    ...{ sku, productName, category, quantity, description: line[3], shippedAt: line[4] },
    ...Object.fromEntries(money.map((column, at) => [column, amounts[at]])),
  };
}

export async function rowsOf(content: Content, names: string, options?: Flags) {
  return (await read(content, options)).rows(names);
}

/** One value of every row. */
export async function columnOf(content: Content, name: string, options?: Flags) {
  return (await rowsOf(content, name, options)).flat();
}

/** The problems for which reading or importing is refused. */
export async function problemsOf(work: Promise<unknown>) {
  const error = await work.then(
    () => new Error("The file was accepted."),
    (error) => error,
  );
  if (!error.problems) throw error;
  return error.problems as string[];
}

export function refusal(content: Content, options?: Flags) {
  return problemsOf(read(content, options));
}
