import { unguard } from "../csv-format.js";
import type { Field } from "./columns/fields.js";
import type { Columns } from "./columns/match.js";
import type { Row } from "./file/rows.js";
import { BadValue, counted, Refusal, shown } from "./refusal.js";
import { Ambiguous } from "./values/convention.js";

/** How databases, R and pandas write "no value". Names and countries are exempt: NA is Namibia. */
const NO_VALUE = /^(?:null|none|nan|nat|na|#?n\/a|\\N|-)$/i;
const MAY_SAY_NO_VALUE = new Set<Field>(["customer", "email", "shippedAt", "cancelledAt"]);
const TOTALS = /^\s*(grand |sub)?totals?:?\s*$/i;

/** One row's cells by field. A bad value becomes a problem that names its line and column, and reads as null. */
export class Cells {
  readonly problems: string[] = [];

  constructor(
    private readonly columns: Columns,
    readonly row: Row,
  ) {}

  /** Null when the cell is blank or the file has no such column. */
  text(field: Field): string | null {
    const position = this.columns.positions.get(field);
    const cell = position === undefined ? undefined : this.row.cells[position];
    if (!cell) return null;
    if (this.columns.isExport) return unguard(cell);
    const text = cell.trim();
    if (!text || (text.length <= 4 && MAY_SAY_NO_VALUE.has(field) && NO_VALUE.test(text))) return null;
    // Other programs guard against formulas too, but leave their other apostrophes alone.
    return text.startsWith("'") && /^'[=+\-@]/.test(text) ? text.slice(1) : text;
  }

  optional(field: Field, read: (text: string) => string): string | null {
    const text = this.text(field);
    if (text === null) return null;
    try {
      return read(text);
    } catch (error) {
      if (!(error instanceof BadValue)) throw error;
      const problem = `${this.#place(field)}: ${shown(text)} ${error.message}.`;
      if (error instanceof Ambiguous) throw new Refusal(problem);
      this.problems.push(problem);
      return null;
    }
  }

  required(field: Field, read: (text: string) => string): string | null {
    if (this.text(field) === null) {
      const hint = this.row.cells.some((cell) => TOTALS.test(cell))
        ? " If this is a row of totals, delete it."
        : "";
      this.problems.push(`${this.#place(field)}: there is no value.${hint}`);
    }
    return this.optional(field, read);
  }

  /** The first of `fields` that has a value; failing that, the first that the file has. */
  firstOf(...fields: [Field, ...Field[]]): Field {
    const filled = fields.find((field) => this.text(field) !== null);
    return filled ?? fields.find((field) => this.columns.positions.has(field)) ?? fields[0];
  }

  /** A row may leave out unread columns at its end, or add blank cells there. Any other has slipped or been cut. */
  checkWidth(): boolean {
    const { names, positions } = this.columns;
    const { line, cells } = this.row;
    if (cells.length === names.length) return true;
    const isShort = Math.max(...positions.values()) >= cells.length;
    if (!isShort && cells.slice(names.length).every((cell) => !cell.trim())) return true;
    const cause = isShort
      ? "The row or the file may be cut short"
      : "A value with a delimiter in it needs quotes";
    this.problems.push(
      `Line ${line}: ${counted(cells.length, "cell")} where the header has ${names.length}. ${cause}.`,
    );
    return false;
  }

  #place(field: Field): string {
    const { names, positions } = this.columns;
    return `Line ${this.row.line}, column ${shown(names[positions.get(field) ?? -1] ?? field)}`;
  }
}
