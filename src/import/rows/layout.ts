// Which of a table's rows are data: not its headings, footers, totals, or a ledger's payouts.
import { has } from "../columns/fields.js";
import type { Columns } from "../columns/match.js";
import { NO_SALE, REFUND, SALE } from "../columns/vocabulary.js";
import type { Row, Table } from "../file/table.js";
import type { ImportOptions } from "../options.js";
import { BadValue, counted, shown } from "../refusal.js";
import type { Remarks } from "../report.js";
import { detached } from "../values/text.js";
import { Cells } from "./cells.js";

const MOST_SENTENCES = 20;
const MOST_TYPES_NAMED = 5;

/** Adds a column, after the file's own, for what a profile's headings give. */
export function withHeadings(columns: Columns): Columns {
  const fact = columns.profile?.headings?.find((one) => !columns.facts.has(one));
  if (!fact) return columns;
  const facts = new Map([...columns.facts, [fact, [columns.names.length]]]);
  return {
    ...columns,
    facts,
    names: [...columns.names, "headings"],
    references: [...columns.references, "headings"],
  };
}

/** A table's rows of data, each complete in itself. */
export async function* dataRows(
  table: Table,
  columns: Columns,
  options: ImportOptions,
  remarks?: Remarks,
  onProgress?: (done: number) => void,
): AsyncGenerator<Row[]> {
  const { names } = table.header.columns;
  const { footer, continues, headings } = columns.profile ?? {};
  const orderAt = columns.facts.get("order") ?? [];
  let [heading, order, hidden, noSales, hasEnded] = ["", "", 0, 0, false];
  const types = new Set<string>();
  /** Rows of one sentence each. They are a footer if no data follows. */
  const sentences: Row[] = [];

  function take(row: Row, data: Row[]): void {
    const { cells } = row;
    const first = cells.findIndex((cell) => cell.trim());
    if (first < 0 || names.every((name, at) => cells[at]?.trim() === name)) return;
    if ((hasEnded ||= footer?.test(cells.slice(0, 2).join()) ?? false)) return;
    const text = cells[first]?.trim() ?? "";
    const isAlone = cells.findLastIndex((cell) => cell.trim()) === first;
    if (isAlone && headings) return void (heading = text);
    if (columns.facts.has("rowType") && isNoSale(new Cells(columns, row))) return;
    if (isAlone && isSentence(text) && sentences.length < MOST_SENTENCES)
      return void sentences.push({
        line: row.line,
        cells: cells.map((cell) => detached(cell.trim().slice(0, 1000))),
      });
    if (sentences.length > 0) data.push(...sentences.splice(0));
    data.push(continues || headings ? completed(row) : row);
    if (row.isHidden) hidden++;
  }

  /** A ledger lists every movement of money, and has a column that gives each row's type. */
  function isNoSale(cells: Cells): boolean {
    const type = cells.text("rowType");
    // In a known export, a row with no type is a subtotal or a footer.
    if (type === null || SALE.test(type)) return type === null && columns.profile !== undefined;
    const isBare =
      cells.text("quantity") === null && (!cells.text("order") || !cells.text(cells.productFact()));
    const isOut = REFUND.test(type)
      ? options.refunds === "skip"
      : columns.profile || NO_SALE.test(type) || isBare;
    if (!isOut) return false;
    noSales++;
    if (types.size < MOST_TYPES_NAMED) types.add(shown(type));
    return true;
  }

  function completed(row: Row): Row {
    const cells = [...row.cells];
    const own = orderAt.map((position) => cells[position]?.trim()).find(Boolean);
    if (own) order = own;
    else if (continues && orderAt[0] !== undefined) cells[orderAt[0]] = order;
    if (columns.names.length > names.length) cells.splice(names.length, 0, heading);
    return { ...row, cells };
  }

  for await (const rows of table.rows(onProgress)) {
    const data: Row[] = [];
    for (const row of rows) take(row, data);
    yield data;
  }
  const notes = [
    noSales > 0 &&
      `Left out ${counted(noSales, "row")} of types that are not sales: ${[...types].join(", ")}.`,
    hidden > 0 && `Also read ${counted(hidden, "row")} that a filter or a person has hidden in the sheet.`,
    sentences[0] && `Left out the text below the table, from line ${sentences[0].line}.`,
  ];
  for (const note of notes) if (note) remarks?.notes.add(note);
}

/** A row that was saved with another delimiter is one cell too. */
function isSentence(text: string): boolean {
  return /\p{L}[:,]? |\p{L}:/u.test(text) && !/([,;\t|])(?:.*?\1\S){2}/.test(text.slice(0, 1000));
}

const TOTALS_LABEL =
  /^\s*(?:(?:grand|sub|sous|zwischen|gesamt)[ -]?)?(?:tota(?:l|ls|le|al|ux)|summe|sum|gesamt)(?: (?:for .*|\p{L}+))?\s*:?\s*$/iu;
/** A row of totals may sum the rows since any of so many before it. */
const LEVELS = 8;

/** Knows a spreadsheet's rows of totals, and holds them against the rows above. */
export class TotalRows {
  readonly #sums: number[] = [];
  readonly #earlier: (readonly number[])[] = [];
  #rows = 0;

  /** `read` gives the quantity at 0, and the columns of money after it. */
  constructor(private readonly read: (cells: Cells, at: number) => string | null) {}

  add(values: readonly (string | null)[]): void {
    this.#rows++;
    for (let at = 0; at < values.length; at++) this.#sums[at] = (this.#sums[at] ?? 0) + Number(values[at]);
  }

  /** Whether the row is one of totals. If it is, but they are not those of the rows above, it has a problem. */
  takes(cells: Cells): boolean {
    const [order, product] = [cells.text("order"), cells.text(cells.productFact())];
    if (this.#rows === 0 || (order !== null && product !== null) || cells.text("date")?.match(/\d/))
      return false;
    const isLabelled = cells.row.cells.some((cell) => TOTALS_LABEL.test(cell));
    if (!isLabelled && (order !== null || product !== null)) return false;

    const before = cells.problems.length;
    const stated = [undefined, ...cells.columns.money].flatMap((column, at) => {
      const [place, role] = [column?.position ?? ("quantity" as const), column?.usual[0]];
      // Prices and rates are not summed.
      const isSum = role !== "unitPrice" && !has(role, "outOf") && /\d/.test(cells.text(place) ?? "");
      return isSum ? [{ place, at, value: Number(this.read(cells, at)), sum: this.#sums[at] ?? 0 }] : [];
    });
    // Each row may have been rounded to cents for show.
    const slack = 0.005 * (this.#rows + 1);
    const wrong = stated.find(({ at, value, sum }) =>
      [[], ...this.#earlier].every((start) => Math.abs(sum - (start[at] ?? 0) - value) > slack),
    );
    if (!isLabelled && (wrong || stated.length === 0)) {
      cells.problems.length = before;
      return false;
    }
    if (wrong) {
      const advice = "If none is missing, delete this row of totals";
      cells.refuse(
        wrong.place,
        new BadValue(`is not ${Number(wrong.sum.toFixed(2))}, the sum of the rows above. ${advice}`),
      );
    }
    this.#earlier.splice(0, this.#earlier.push([...this.#sums]) - LEVELS);
    cells.remarks?.notes.add(
      `Left out a row of totals${stated.length > 0 ? ", which agrees with the rows above" : ""}.`,
    );
    return true;
  }
}
