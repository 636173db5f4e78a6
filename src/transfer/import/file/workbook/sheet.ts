import { BadInput } from "../../refusal.js";
import { MAX_ROW_MIB, type Row } from "../table.js";
import type { Archive } from "./archive.js";
import type { NumberFormat } from "./number-formats.js";
import { TextGatherer } from "./shared-strings.js";

/** What the sheets of a workbook share. */
export interface Book {
  readonly archive: Archive;
  readonly formats: readonly (NumberFormat | undefined)[];
  stringAt(index: number): string | undefined;
}

const MOST_COLUMNS = 16_384;

/** A sheet's rows, each filled up to `width` cells. A formula gives the value that it had when it was saved. */
export async function* readSheet(
  book: Book,
  part: string,
  width = 0,
  onProgress?: (done: number) => void,
): AsyncGenerator<Row[]> {
  const gatherer = new TextGatherer();
  const rows: Row[] = [];
  let row = { line: 0, cells: [] as string[], isNumber: [] as boolean[] };
  let cell: Readonly<Record<string, string>> = {};
  let hasFormula = false;
  let characters = 0;

  function open(name: string, attributes: Readonly<Record<string, string>>): void {
    if (name === "c") [cell, hasFormula] = [attributes, false];
    else if (name === "f") hasFormula = true;
    else if (name === "row") {
      row = { line: Number(attributes.r) || row.line + 1, cells: [], isNumber: [] };
      characters = 0;
    }
    gatherer.open(name);
  }

  function close(name: string): void {
    gatherer.close(name);
    if (name === "c") addCell(gatherer.take());
    else if (name === "row" && row.cells.length > 0) {
      while (row.cells.length < width) row.cells.push("");
      rows.push(row);
    }
  }

  function addCell(stored: string): void {
    const { t: type = "n", s: style = "0", r: reference } = cell;
    const position = reference ? columnOf(reference) : row.cells.length;
    // Read as blank, a formula that no spreadsheet has worked out would pass for no discount or no tax.
    const text = stored ? textOf(stored, type, style) : hasFormula && type === "n" ? "#UNCALCULATED" : "";
    if (!text && reference) return;
    if (position < 0 || position >= MOST_COLUMNS)
      throw new Error(`row ${row.line} has a cell outside the sheet`);
    if ((characters += text.length) > MAX_ROW_MIB * 2 ** 20) {
      throw new BadInput(`Line ${row.line}: the row is over the limit of ${MAX_ROW_MIB} MiB.`);
    }
    while (row.cells.length < position) row.cells.push("");
    row.cells[position] = text;
    row.isNumber[position] = type === "n";
  }

  function textOf(stored: string, type: string, style: string): string {
    if (type === "b") return stored === "1" ? "TRUE" : "FALSE";
    if (type === "s") {
      const text = book.stringAt(Number(stored));
      if (text === undefined) throw new Error(`row ${row.line} names a text that it does not have`);
      return text;
    }
    const value = Number(stored);
    if (type !== "n" || !Number.isFinite(value)) return stored;
    // A long whole number may have more digits than a float keeps.
    return book.formats[Number(style)]?.(value) ?? (/^\d+$/.test(stored) ? stored : `${value}`);
  }

  for await (const done of book.archive.stream(part, { open, close, text: (text) => gatherer.text(text) })) {
    yield rows.splice(0);
    onProgress?.(done);
  }
}

/** From 0, for the A of A1. */
function columnOf(reference: string): number {
  let column = 0;
  for (let at = 0; reference.charCodeAt(at) > 64; at++) column = 26 * column + reference.charCodeAt(at) - 64;
  return column - 1;
}
