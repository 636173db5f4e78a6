import type { Header } from "./header.js";

/** Bounds the time and memory that an unclosed quote or an endless field can take. */
export const MAX_ROW_MIB = 4;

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
  readonly warning?: string;
  /** From the header down. Reads afresh on each call, reporting the share that is done. */
  rows(onProgress?: (done: number) => void): AsyncGenerator<Row[]>;
}
