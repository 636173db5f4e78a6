import type { Columns } from "../columns/match.js";
import type { Row, Table } from "../file/table.js";
import { counted } from "../refusal.js";
import type { Remarks } from "../remarks.js";
import { Ledger } from "./ledger.js";

/** Adds a column, after the file's own, for what a profile's headings give. */
export function withHeadings(columns: Columns): Columns {
  const fact = columns.profile?.headings?.find((one) => !columns.facts.has(one));
  if (!fact) return columns;
  const facts = new Map([...columns.facts, [fact, [columns.names.length]]]);
  return { ...columns, facts, names: [...columns.names, "headings"] };
}

/** A table's rows of data, each complete in itself. */
export async function* dataRows(
  table: Table,
  columns: Columns,
  remarks?: Remarks,
  onProgress?: (done: number) => void,
): AsyncGenerator<Row[]> {
  const { names } = table.header.columns;
  const { footer, continues, headings } = columns.profile ?? {};
  const ledger = new Ledger(columns);
  const orderAt = columns.facts.get("order") ?? [];
  let [heading, order, hidden, hasEnded] = ["", "", 0, false];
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
    if (ledger.leavesOut(row)) return;
    if (isAlone && isSentence(text) && sentences.length < MOST_SENTENCES) return void sentences.push(row);
    if (sentences.length > 0) data.push(...sentences.splice(0));
    data.push(continues || headings ? completed(row) : row);
    if (row.isHidden) hidden++;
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
  if (!remarks) return;
  ledger.report(remarks);
  if (hidden > 0)
    remarks.notes.add(
      `Also read ${counted(hidden, "row")} that a filter or a person has hidden in the sheet.`,
    );
  const [footnote] = sentences;
  if (footnote) remarks.notes.add(`Left out the text below the table, from line ${footnote.line}.`);
}

const MOST_SENTENCES = 20;

/** A row that was saved with another delimiter is one cell too. */
function isSentence(text: string): boolean {
  return /\p{L}[:,]? |\p{L}:/u.test(text) && !/([,;\t|])(?:.*?\1\S){2}/.test(text.slice(0, 1000));
}
