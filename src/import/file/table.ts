import { matchColumns, positionsRead, type Columns } from "../columns/match.js";
import { lacks } from "../columns/problems.js";
import type { ImportOptions } from "../options.js";
import type { Problem } from "../refusal.js";

/** Bounds the time and memory that an unclosed quote or an endless field can take. */
export const MAX_ROW_MIB = 4;
export const LINES_SEARCHED = 100;
export const LONGEST_HEADER = 2 ** 16;

export interface Row {
  /** The line of the file on which it starts, or its number in a sheet. */
  readonly line: number;
  readonly cells: readonly string[];
  /** For a workbook's numeric cells: the exact number, with a decimal point, whatever the cell's format shows. */
  readonly numbers?: readonly (string | undefined)[];
  /** The positions of the cells that are merged with the row above, and so repeat its value. */
  readonly merged?: readonly number[];
  /** A filter or a person has hidden it in the sheet. */
  readonly isHidden?: boolean;
}

/** A CSV file, or one sheet of a workbook. */
export interface Table {
  readonly name: string;
  readonly sheet?: string;
  readonly format: string;
  readonly header: Header;
  /** Of a CSV file. */
  readonly delimiter?: string;
  /** Below the header, in batches of bounded size. Reads afresh on each call, reporting the share that is done. */
  rows(onProgress?: (done: number) => void): AsyncGenerator<Row[]>;
}

export interface Header {
  readonly columns: Columns;
  readonly line: number;
  /** What keeps it from being the header of a table of lines. */
  readonly lacks: readonly Problem[];
}

/** The first row that names all that a line needs, or else the one that names most. What is above it is a title. */
export function findHeader<Candidate extends Row>(
  candidates: Iterable<Candidate>,
  options: ImportOptions,
): (Candidate & Header) | undefined {
  let best: (Candidate & Header) | undefined;
  for (const candidate of candidates) {
    if (!candidate.cells.some((cell) => cell.trim()) || sizeOf(candidate) > LONGEST_HEADER) continue;
    const columns = matchColumns(candidate.cells, options);
    const header = { ...candidate, columns, lacks: lacks(columns, options) };
    if (header.lacks.length === 0) return header;
    if (!best || isLikelier(columns, best.columns)) best = header;
  }
  return best;
}

/** Rows of data can have a name or two, such as Invoice or Discount, by chance. */
function isLikelier(a: Columns, b: Columns): boolean {
  const [ofA, ofB] = [positionsRead(a).length, positionsRead(b).length];
  return ofA > Math.max(ofB, 1) || (ofB <= 1 && a.names.length > b.names.length);
}

/** Adds the first `count` rows to `first`, or as many as make a megabyte. They are there even if the next fails. */
export async function takeRows(batches: AsyncIterable<Row[]>, count: number, first: Row[]): Promise<Row[]> {
  let size = 0;
  for await (const rows of batches) {
    for (const row of rows) if (first.push(row) === count || (size += sizeOf(row)) > 2 ** 20) return first;
  }
  return first;
}

function sizeOf({ cells }: Row): number {
  return cells.reduce((size, cell) => size + cell.length + 1, 0);
}
