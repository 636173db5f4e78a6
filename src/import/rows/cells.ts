import { decodeHTMLStrict } from "entities/decode";
import { MAX_LABEL_LENGTH } from "../../db/limits.js";
import { unguard } from "../../export/csv-format.js";
import { PRODUCT_FACTS, STATUS_FACTS, type Fact } from "../columns/fields.js";
import { positionsRead, type Columns } from "../columns/match.js";
import type { Row } from "../file/table.js";
import { BadValue, counted, shown, type Problem } from "../refusal.js";
import type { Remarks } from "../report.js";
import * as texts from "../values/text.js";

/** Names and countries are not among them: NA is Namibia. Only "--" and #N/A mean no value in every column. */
const MAY_SAY_NO_VALUE = new Set<Fact>([
  ...(["customer", "email", "currency", "time", "timeZone", "shippedAt", "paidAt", "cancelledAt"] as const),
  ...STATUS_FACTS,
]);
const WORDING = new Set<Place>(["productName", "description", "category", "customerName"]);

/** As text that PostgreSQL will take. */
export type Value = string | null;
/** A cell: by the fact that it gives, or by its position. */
export type Place = Fact | number;
/** `stored` is the exact number behind the text, if a workbook holds the cell as one. */
export type Reader = (text: string, stored?: string) => string;

/** One row's cells. A bad value becomes a problem that names its line and column, and reads as null. */
export class Cells {
  readonly problems: Problem[] = [];
  readonly #isExact: boolean;

  constructor(
    readonly columns: Columns,
    readonly row: Row,
    readonly remarks?: Remarks,
  ) {
    this.#isExact = columns.profile?.isExact ?? false;
  }

  /** Null when the cell is blank or the file has no such column. */
  text(place: Place): string | null {
    const position = this.positionOf(place);
    return position === undefined ? null : this.#textAt(position, place);
  }

  #textAt(position: number, place: Place): string | null {
    const cell = this.row.cells[position];
    if (!cell) return null;
    if (this.#isExact) return unguard(cell, this.columns.profile ?? {});
    const text = withoutGuard(cell.trim());
    if (!text || text === "--") return null;
    if (text[0] === "#" && texts.isNotAvailable(text)) {
      this.#warn(place, `has ${text} in some rows, which was read as no value`);
      return null;
    }
    if (text.includes("&") && WORDING.has(place)) return this.#unescaped(place, text);
    return (typeof place === "number" || MAY_SAY_NO_VALUE.has(place)) && texts.isNoValue(text) ? null : text;
  }

  #unescaped(place: Place, text: string): string {
    const decoded = decodeHTMLStrict(text);
    if (this.columns.profile?.escapesHtml) return decoded;
    if (decoded !== text)
      this.remarks?.notes.add(`${this.#nameOf(place)} has HTML such as &amp;, which was kept as typed.`);
    return text;
  }

  optional(place: Place, read: Reader): string | null {
    const position = this.positionOf(place);
    if (position === undefined) return null;
    const text = this.#textAt(position, place);
    if (text === null) return null;
    try {
      if (text[0] === "#" && !this.#isExact) texts.refuseErrorValue(text);
      const value = read(text, this.row.numbers?.[position]);
      // It may have held nothing but invisible characters.
      return value || this.#isExact ? value : null;
    } catch (error) {
      if (!(error instanceof BadValue)) throw error;
      this.refuse(place, error);
      return null;
    }
  }

  refuse(place: Place, { message, settledBy }: BadValue): void {
    const text = this.text(place) ?? "";
    const cause = `${this.#place(place)}: ${shown(text)} ${message}.`;
    this.problems.push(
      settledBy ? { cause, example: texts.detached(text.slice(0, 100)), ...settledBy } : cause,
    );
  }

  required(place: Place, read: Reader): string | null {
    const value = this.optional(place, read);
    if (value === null && this.text(place) === null) this.missing(place);
    return value;
  }

  /** A label that is no key, cut to fit if it has to be. With `unique`, two long texts stay apart. */
  label(place: Place, { unique = false, read = texts.readAnyText } = {}): string | null {
    const text = this.optional(place, read);
    if (text === null || texts.fits(text, MAX_LABEL_LENGTH)) return text;
    this.#warn(place, `has text that was cut to ${MAX_LABEL_LENGTH} characters`);
    return texts.shortened(text, { unique });
  }

  /** `remark` follows the column's name. */
  #warn(place: Place, remark: string): void {
    this.remarks?.warnings.add(`Column ${this.#nameOf(place)} ${remark}.`);
  }

  missing(place: Place): void {
    this.problems.push(`${this.#place(place)}: there is no value.`);
  }

  stored(place: Place): string | undefined {
    return this.row.numbers?.[this.positionOf(place) ?? -1];
  }

  /** A row of nothing but zeros, errors, dashes and signs, as formulas leave where they are filled down too far. */
  holdsNoData(): boolean {
    const order = this.row.cells[this.positionOf("order") ?? -1] ?? "";
    if (/[\p{L}\p{N}]/u.test(order) && !texts.isNotAvailable(order)) return false;
    return positionsRead(this.columns).every((at) =>
      /^#|^[^1-9\p{L}¢]*$/u.test(this.stored(at) ?? this.row.cells[at] ?? ""),
    );
  }

  /** The first that names the row's product; failing that, the first that the file has. */
  productFact(): Fact {
    const filled = PRODUCT_FACTS.find((fact) => this.text(fact) !== null);
    return filled ?? PRODUCT_FACTS.find((fact) => this.columns.facts.has(fact)) ?? "sku";
  }

  /** A row may leave out unread columns at its end, or add blank cells there. Any other has slipped or been cut. */
  checkWidth(): boolean {
    const { names } = this.columns;
    const { line, cells } = this.row;
    if (cells.length === names.length) return true;
    // An export that fails stops before the last cell of a row.
    const needed = this.#isExact ? names.length : Math.max(...positionsRead(this.columns)) + 1;
    const isShort = cells.length < needed;
    if (!isShort && cells.slice(names.length).every((cell) => !cell.trim())) return true;
    const cause = isShort
      ? "The row or the file may be cut short"
      : "A value with a delimiter in it needs quotes";
    this.problems.push(
      `Line ${line}: ${counted(cells.length, "cell")} where the header has ${names.length}. ${cause}.`,
    );
    return false;
  }

  positionOf(place: Place): number | undefined {
    if (typeof place === "number") return place;
    const positions = this.columns.facts.get(place);
    if (positions === undefined || positions.length === 1) return positions?.[0];
    return positions.find((position) => this.row.cells[position]?.trim()) ?? positions[0];
  }

  #place(place: Place): string {
    return `Line ${this.row.line}, column ${this.#nameOf(place)}`;
  }

  #nameOf(place: Place): string {
    return shown(this.columns.names[this.positionOf(place) ?? -1] ?? `${place}`);
  }
}

/** Other programs keep a spreadsheet from running `'=1+1`, or from taking `="0042"` for a number. */
function withoutGuard(text: string): string {
  if (text[0] === "'") return /^'(-[\d.,]+(?='$)|[=+\-@].*)/s.exec(text)?.[1] ?? text;
  return text[0] === "="
    ? (/^="((?:[^"]|"")*)"$/.exec(text)?.[1]?.replaceAll('""', '"').trim() ?? text)
    : text;
}
