import type { Book } from "./sheet.js";

/** What has to be known about a whole sheet before its first row can be read. */
export interface SheetScan {
  /** For each column, the merged ranges that start in it and span several rows, from the top down. See `rowsOf`. */
  readonly merges: ReadonlyMap<number, Float64Array>;
  /** The columns in which some formula has a result other than 0. Filled only if the workbook needs calculation. */
  readonly calculated: ReadonlySet<number>;
}

/** A range's first and last row are packed into one number, since a sheet can have a range for each order. */
const ROW_LIMIT = 2 ** 24;
/** An element can be cut in two by the end of a piece of text, so this much is searched again with the next piece. */
const OVERLAP = 1000;

const MERGE = /<(?:\w+:)?mergeCell\s+ref\s*=\s*["']\$?([A-Z]{1,3})\$?(\d{1,7}):\$?[A-Z]+\$?(\d{1,7})["']/g;
const NONZERO_RESULT =
  /\sr=["']([A-Z]{1,3})\d+["'][^<>]*>\s*<(?:\w+:)?f\b[^<]*(?:<\/(?:\w+:)?f>\s*)?<(?:\w+:)?v>(?:[^0<]|0[^<])/g;

/**
 * The merged ranges are listed after the last row. This searches the text for them, since parsing the XML a second time
 * would take nearly as long as the rest of the import.
 */
export async function scanSheet({ archive, needsCalculation }: Book, part: string): Promise<SheetScan> {
  const ranges = new Map<number, number[]>();
  const calculated = new Set<number>();
  let [before, isPastRows] = ["", false];
  for await (const [piece] of archive.text(part)) {
    const text = before + piece;
    isPastRows ||= text.includes("mergeCells");
    for (const { 0: match, 1: letters = "", 2: first, 3: last, index } of isPastRows
      ? text.matchAll(MERGE)
      : []) {
      if (index + match.length <= before.length || Number(last) <= Number(first)) continue;
      const column = columnOf(letters);
      if (!ranges.has(column)) ranges.set(column, []);
      ranges.get(column)?.push(Number(first) * ROW_LIMIT + Number(last));
    }
    for (const [, letters = ""] of needsCalculation ? text.matchAll(NONZERO_RESULT) : [])
      calculated.add(columnOf(letters));
    before = text.slice(-OVERLAP);
  }
  const merges = new Map([...ranges].map(([column, list]) => [column, Float64Array.from(list).sort()]));
  return { merges, calculated };
}

export function rowsOf(range: number): [first: number, last: number] {
  return [Math.floor(range / ROW_LIMIT), range % ROW_LIMIT];
}

/** From 0, for the A of A1. */
export function columnOf(reference: string): number {
  let column = 0;
  for (let at = 0; reference.charCodeAt(at) > 64; at++) column = 26 * column + reference.charCodeAt(at) - 64;
  return column - 1;
}
