import { Cells } from "./cells.js";
import type { Field } from "./columns/fields.js";
import { DATE_FIELDS, NUMBER_FIELDS, readEntry, type Entry } from "./entry.js";
import type { Row } from "./file/rows.js";
import type { Table } from "./file/table.js";
import type { ImportOptions } from "./options.js";
import { MOST_PROBLEMS, Refusal } from "./refusal.js";
import { Convention, SurveyNeeded } from "./values/convention.js";
import { DATES } from "./values/date.js";
import { NUMBERS } from "./values/number.js";

/** A table's rows as checked entries, in batches. After a bad row it reads on only to list the next problems. */
export async function* readEntries(
  table: Table,
  options: ImportOptions,
  onProgress: (done: number) => void,
): AsyncGenerator<Entry[]> {
  const { columns, delimiter } = table.header;
  // An export has decimal points, unless a spreadsheet has saved it again in its own style.
  const decimal = options.decimal ?? (columns.isExport && delimiter === "," ? "point" : undefined);
  const numbers = new Convention(NUMBERS, decimal);
  const dates = new Convention(DATES, options.dateOrder);
  const readers = { number: (text: string) => numbers.read(text), date: (text: string) => dates.read(text) };
  const problems: string[] = [];

  function read(row: Row, entries: Entry[]): void {
    const cells = new Cells(columns, row);
    if (cells.checkWidth()) entries.push(readEntry(cells, readers, columns.isExport));
    problems.push(...cells.problems);
  }

  try {
    for await (const rows of table.rows(onProgress)) {
      const entries: Entry[] = [];
      for (const row of rows) {
        try {
          read(row, entries);
        } catch (error) {
          if (!(error instanceof SurveyNeeded)) throw error;
          await survey(table, [numbers, NUMBER_FIELDS], [dates, DATE_FIELDS]);
          read(row, entries);
        }
      }
      if (problems.length > MOST_PROBLEMS) break;
      if (problems.length === 0) yield entries;
    }
  } catch (error) {
    if (!(error instanceof Refusal)) throw error;
    problems.push(...error.problems);
  }
  if (problems.length > 0) throw new Refusal(...problems.slice(0, MOST_PROBLEMS + 1));
}

type Question = readonly [Pick<Convention<string>, "startSurvey" | "observe">, readonly Field[]];

/** Shows every number and date of the file to its convention. */
async function survey(table: Table, ...questions: Question[]): Promise<void> {
  for (const [convention] of questions) convention.startSurvey();
  for await (const rows of table.rows()) {
    for (const row of rows) {
      const cells = new Cells(table.header.columns, row);
      if (!cells.checkWidth()) continue;
      for (const [convention, fields] of questions) {
        for (const text of fields.map((field) => cells.text(field))) {
          if (text !== null) convention.observe(text, row.line);
        }
      }
    }
  }
}
