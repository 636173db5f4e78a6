import { confirmColumns } from "../columns/confirm.js";
import type { Columns } from "../columns/match.js";
import { UnreadColumns } from "../columns/unread.js";
import type { Row, Table } from "../file/table.js";
import type { ImportOptions } from "../options.js";
import { MOST_PROBLEMS, BadInput } from "../refusal.js";
import type { Remarks } from "../remarks.js";
import { SurveyNeeded } from "../values/convention.js";
import { Cells } from "./cells.js";
import { readEntry, type Entry } from "./entry.js";
import { dataRows, withHeadings } from "./layout.js";
import { MoneyCells, type Spelling } from "./money-cells.js";
import { ValueReaders } from "./value-readers.js";
import { TotalRows } from "./total-rows.js";

/** A table whose columns are settled. */
export interface TableReader {
  readonly table: Table;
  readonly columns: Columns;
  /** False for a list of orders. */
  readonly hasLines: boolean;
  /** For each column of money. Complete once the entries have been read. */
  readonly spellings: readonly ReadonlySet<Spelling>[];
  /** Checked, in batches. After a bad row it reads on only to list the next problems. */
  entries(onProgress: (done: number) => void): AsyncGenerator<Entry[]>;
}

const ROWS_TO_CONFIRM = 200;

export async function openReader(
  table: Table,
  named: Columns,
  options: ImportOptions,
  remarks: Remarks,
): Promise<TableReader> {
  if (table.warning) remarks.warnings.add(table.warning);
  const headed = withHeadings(named);
  const columns = confirmColumns(headed, await firstRows(table, headed), remarks);
  const hasLines = table.header.lacks.length === 0;
  const readers = new ValueReaders(table, columns, options, remarks);
  const money = new MoneyCells(columns, readers, remarks);
  const totals = new TotalRows(
    columns,
    (cells, at) => (at === 0 ? cells.optional("quantity", readers.quantity) : money.amount(cells, at - 1)),
    remarks,
  );
  const unread = new UnreadColumns(columns);
  const context = { readers, money, hasLines };
  const problems: string[] = [];

  function read(row: Row, entries: Entry[]): void {
    const cells = new Cells(columns, row, remarks);
    if (!totals.takes(cells) && cells.checkWidth() && !cells.holdsNoData()) {
      const entry = readEntry(cells, context);
      totals.add(entry.amounts);
      unread.observe(row);
      entries.push(entry);
    }
    problems.push(...cells.problems);
  }

  async function* entries(onProgress: (done: number) => void): AsyncGenerator<Entry[]> {
    try {
      for await (const rows of dataRows(table, columns, remarks, onProgress)) {
        const batch: Entry[] = [];
        for (const row of rows) {
          try {
            read(row, batch);
          } catch (error) {
            if (!(error instanceof SurveyNeeded)) throw error;
            await readers.survey(dataRows(table, columns));
            read(row, batch);
          }
        }
        if (problems.length > MOST_PROBLEMS) break;
        if (problems.length === 0) yield batch;
      }
    } catch (error) {
      if (!(error instanceof BadInput)) throw error;
      problems.push(...error.problems);
    }
    if (problems.length > 0) throw new BadInput(...problems.slice(0, MOST_PROBLEMS + 1));
    unread.warn(remarks);
  }
  return { table, columns, hasLines, spellings: money.spellings, entries };
}

async function firstRows(table: Table, columns: Columns): Promise<Row[]> {
  const first: Row[] = [];
  // No row is left out for its type yet, since the column of types has still to be confirmed.
  const facts = new Map([...columns.facts].filter(([fact]) => fact !== "rowType"));
  try {
    for await (const rows of dataRows(table, { ...columns, facts })) {
      if (first.push(...rows.slice(0, ROWS_TO_CONFIRM)) >= ROWS_TO_CONFIRM) break;
    }
  } catch (error) {
    // The reading proper reports it, after the problems above it.
    if (!(error instanceof BadInput)) throw error;
  }
  return first;
}
