import { confirmColumns, UnreadColumns } from "../columns/contents.js";
import type { Fact } from "../columns/fields.js";
import type { Columns } from "../columns/match.js";
import { takeRows, type Row, type Table } from "../file/table.js";
import type { ImportOptions } from "../options.js";
import { BadInput, MOST_PROBLEMS, shown, type Problem } from "../refusal.js";
import type { Remarks } from "../report.js";
import { SurveyNeeded } from "../values/convention.js";
import { Cells } from "./cells.js";
import { EntryReader, type Entry } from "./entry.js";
import { dataRows, TotalRows, withHeadings } from "./layout.js";
import { MoneyCells, type Spelling } from "./money-cells.js";
import { ValueReaders } from "./value-readers.js";

/** A table whose columns are settled. */
export interface TableReader {
  readonly table: Table;
  readonly columns: Columns;
  /** False for a list of orders. */
  readonly hasLines: boolean;
  /** For each column of money. Complete once the entries have been read. */
  readonly spellings: readonly ReadonlySet<Spelling>[];
  /** Checked, in batches. After a bad row it reads on only to list the next problems. `facts` are of all joined tables. */
  entries(facts: ReadonlySet<Fact>, onProgress?: (done: number) => void): AsyncGenerator<Entry[]>;
}

const ROWS_TO_CONFIRM = 200;
/** One question may come up in every row. */
const MOST_BAD_ROWS = 2000;

export async function openReader(
  table: Table,
  named: Columns,
  options: ImportOptions,
  remarks: Remarks,
): Promise<TableReader> {
  const headed = withHeadings(named);
  const firstRows: Row[] = [];
  // No row is left out for its type yet, since the column of types has still to be confirmed.
  const untyped = { ...headed, facts: new Map([...headed.facts].filter(([fact]) => fact !== "rowType")) };
  await takeRows(dataRows(table, untyped, options), ROWS_TO_CONFIRM, firstRows).catch((error: unknown) => {
    // The reading proper reports it, after the problems above it.
    if (!(error instanceof BadInput)) throw error;
  });
  const columns = confirmColumns(headed, firstRows);
  const hasLines = table.header.lacks.length === 0;
  const readers = new ValueReaders(table, columns, options, remarks);
  const money = new MoneyCells(columns, readers);
  const totals = new TotalRows((cells, at) =>
    at === 0 ? cells.optional("quantity", readers.quantity) : money.amount(cells, at - 1),
  );
  const unread = new UnreadColumns(columns, firstRows);
  const entryReader = new EntryReader(columns, readers, money, hasLines);
  /** A question goes by its answers, so that it is asked once. */
  const problems = new Map<string, Problem>();
  let badRows = 0;

  function read(row: Row, entries: Entry[]): void {
    const cells = new Cells(columns, row, remarks);
    if (!totals.takes(cells) && cells.checkWidth() && !cells.holdsNoData()) {
      const entry = entryReader.read(cells);
      totals.add(entry.amounts);
      unread.observe(row, entry.status);
      entries.push(entry);
    }
    if (cells.problems.length > 0) badRows++;
    for (const problem of cells.problems) {
      const key = typeof problem === "string" ? problem : JSON.stringify(problem.answers).toLowerCase();
      if (!problems.has(key)) problems.set(key, problem);
    }
  }

  async function* entries(
    facts: ReadonlySet<Fact>,
    onProgress?: (done: number) => void,
  ): AsyncGenerator<Entry[]> {
    try {
      for await (const rows of dataRows(table, columns, options, remarks, onProgress)) {
        const batch: Entry[] = [];
        for (const row of rows) {
          try {
            read(row, batch);
          } catch (error) {
            if (!(error instanceof SurveyNeeded)) throw error;
            await readers.survey(dataRows(table, columns, options));
            read(row, batch);
          }
        }
        if (problems.size > MOST_PROBLEMS || badRows > MOST_BAD_ROWS) break;
        if (problems.size === 0) yield batch;
      }
    } catch (error) {
      throw error instanceof BadInput ? new BadInput(...problems.values(), ...error.given) : error;
    }
    const isLacking = (fact: Fact): boolean =>
      !facts.has(fact) && !options.map?.some(([field]) => field === fact);
    const all = [...problems.values(), ...unread.questions(isLacking)];
    if (all.length > 0) throw new BadInput(...all.slice(0, MOST_PROBLEMS + 1));
    for (const name of unread.refunds())
      remarks.notes.add(`${shown(name)} is not taken off the orders' totals.`);
  }
  return { table, columns, hasLines, spellings: money.spellings, entries };
}
