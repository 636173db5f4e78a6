import { BadInput } from "../../refusal.js";
import { UNCALCULATED } from "../../values/text.js";
import { MAX_ROW_MIB, type Row } from "../table.js";
import { isTrue, type Archive } from "./archive.js";
import { TextGatherer } from "./shared-strings.js";
import type { NumberFormat } from "./text-format.js";

/** What the sheets of a workbook share. */
export interface Book {
  readonly archive: Archive;
  readonly formats: readonly (NumberFormat | undefined)[];
  /** It asks to be calculated when it is opened, as do those from programs that write formulas but cannot work them out. */
  readonly needsCalculation: boolean;
  stringAt(index: number): string | undefined;
}

interface SheetRow extends Row {
  readonly cells: string[];
  readonly numbers: (string | undefined)[];
  merged?: number[];
}

const MOST_COLUMNS = 16_384;
/** A spreadsheet keeps 15 digits of a number. */
const FIRST_ROUNDED = 1e15;

/**
 * A sheet's rows as a spreadsheet shows them. With a `width`, each has that many cells: a sheet's cells cannot slip
 * sideways as a CSV file's can, so whatever stands beside the table is no fault.
 */
export async function* readSheet(
  book: Book,
  part: string,
  scan: SheetScan,
  width?: number,
  onProgress?: (done: number) => void,
): AsyncGenerator<Row[]> {
  const gatherer = new TextGatherer();
  const fillMerged = mergeFiller(scan, width ?? MOST_COLUMNS);
  const rows: Row[] = [];
  let row: SheetRow = { line: 0, cells: [], numbers: [] };
  let cell: Readonly<Record<string, string>> = {};
  let [position, characters] = [-1, 0];
  let [hasFormula, hasValue] = [false, false];

  function open(name: string, attributes: Readonly<Record<string, string>>): void {
    if (name === "c") {
      cell = attributes;
      hasFormula = hasValue = false;
    } else if (name === "v" || name === "is") hasValue = true;
    else if (name === "f") hasFormula = true;
    else if (name === "row") {
      row = {
        line: Number(attributes.r) || row.line + 1,
        cells: [],
        numbers: [],
        isHidden: isTrue(attributes.hidden),
      };
      [position, characters] = [-1, 0];
    }
    gatherer.open(name);
  }

  function close(name: string): void {
    gatherer.close(name);
    if (name === "c") addCell(gatherer.take());
    else if (name === "row" && row.cells.length > 0) {
      fillMerged(row);
      while (row.cells.length < (width ?? 0)) row.cells.push("");
      rows.push(row);
    }
  }

  function addCell(stored: string): void {
    position = cell.r ? columnOf(cell.r) : position + 1;
    if (position < 0 || position >= MOST_COLUMNS)
      throw new Error(`row ${row.line} has a cell outside the sheet`);
    if (position >= (width ?? MOST_COLUMNS)) return;
    if (hasFormula && isUncalculated(stored)) return setCell(row, position, UNCALCULATED);
    if (!stored) return;

    const { t: type = "n", s: style = "0" } = cell;
    const format = book.formats[Number(style)];
    const value = type === "n" ? Number(stored) : NaN;
    if (Number.isFinite(value)) addNumber(value, stored, format);
    else {
      const literal = type === "b" ? `${isTrue(stored)}`.toUpperCase() : stored;
      const text = type === "s" ? book.stringAt(Number(stored)) : literal;
      if (text === undefined) throw new Error(`row ${row.line} names a text that it does not have`);
      setCell(row, position, (text && type !== "e" && format?.showText?.(text)) || text);
    }
    if ((characters += row.cells[position]?.length ?? 0) > MAX_ROW_MIB * 2 ** 20) {
      throw new BadInput(`Line ${row.line}: the row is over the limit of ${MAX_ROW_MIB} MiB.`);
    }
  }

  /** A program that cannot calculate leaves out a formula's result, or writes 0 for every one. */
  function isUncalculated(stored: string): boolean {
    if (stored === "" && !(hasValue && cell.t === "str")) return true;
    return stored === "0" && book.needsCalculation && !scan.calculated.has(position);
  }

  function addNumber(value: number, stored: string, format: NumberFormat | undefined): void {
    if (format?.replacesNumber) {
      const text = format.show(value);
      return setCell(row, position, text, text.endsWith("%") ? text : undefined);
    }
    const number = /^\d+$/.test(stored) ? stored : `${value}`;
    if (Math.abs(value) >= FIRST_ROUNDED) {
      // In this form it is refused as an order number or other code, as it is in a CSV file.
      const digits = hasAllDigits(stored) ? stored : value.toExponential().toUpperCase();
      return setCell(row, position, digits, number);
    }
    const text = format?.show(value) ?? number;
    // Accounting formats show 0 as a dash.
    setCell(row, position, format && !/[\p{L}\d]/u.test(text) ? number : text, number);
  }

  for await (const done of book.archive.stream(part, { open, close, text: (text) => gatherer.text(text) })) {
    yield rows.splice(0);
    onProgress?.(done);
  }
}

function setCell(row: SheetRow, position: number, text: string, number?: string): void {
  while (row.cells.length < position) row.cells.push("");
  row.cells[position] = text;
  if (number !== undefined || position < row.numbers.length) row.numbers[position] = number;
}

/** Whether a long number was written digit for digit. Rounding leaves zeros at its end, or else a float's own digits. */
function hasAllDigits(stored: string): boolean {
  if (!/^\d+[1-9]$/.test(stored)) return false;
  const value = Number(stored);
  return Number.isSafeInteger(value) || (stored !== `${value}` && BigInt(stored) !== BigInt(value));
}

/** Returns a function, to be called with each row in turn, that copies a merged range's value down its first column. */
function mergeFiller({ merges }: SheetScan, width: number): (row: SheetRow) => void {
  const columns = [...merges]
    .filter(([position]) => position < width)
    .map(([position, ranges]) => ({ position, ranges, at: 0, top: undefined as Row | undefined }));
  return (row) => {
    for (const column of columns) {
      const { position, ranges } = column;
      while (rowsOf(ranges[column.at] ?? NaN)[1] < row.line) column.at++;
      const [first] = rowsOf(ranges[column.at] ?? NaN);
      if (first === row.line) column.top = row;
      if (!(first < row.line)) continue;
      const top = column.top?.line === first ? column.top : undefined;
      setCell(row, position, top?.cells[position] ?? "", top?.numbers?.[position]);
      (row.merged ??= []).push(position);
    }
  };
}

/** What has to be known about a whole sheet before its first row can be read. */
interface SheetScan {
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

function rowsOf(range: number): [first: number, last: number] {
  return [Math.floor(range / ROW_LIMIT), range % ROW_LIMIT];
}

/** From 0, for the A of A1. */
function columnOf(reference: string): number {
  let column = 0;
  for (let at = 0; reference.charCodeAt(at) > 64; at++) column = 26 * column + reference.charCodeAt(at) - 64;
  return column - 1;
}
