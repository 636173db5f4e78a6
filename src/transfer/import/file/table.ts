import type { Header } from "./header.js";

/** Bounds the time and memory that an unclosed quote or an endless field can take. */
export const MAX_ROW_MIB = 4;

export interface Row {
  /** The line of the file on which it starts, or its number in a sheet. */
  readonly line: number;
  readonly cells: readonly string[];
  /** Which cells a workbook holds as numbers. They have a decimal point, whatever its text has. */
  readonly isNumber?: readonly boolean[];
}

/** A CSV file, or one sheet of a workbook. */
export interface Table {
  readonly name: string;
  readonly sheet?: string;
  readonly format: string;
  readonly header: Header;
  /** Of a CSV file. */
  readonly delimiter?: string;
  readonly warning?: string;
  /** From the header down. Reads afresh on each call, reporting the share that is done. */
  rows(onProgress?: (done: number) => void): AsyncGenerator<Row[]>;
}
