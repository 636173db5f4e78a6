import { CsvError, parse } from "csv-parse/sync";
import { columnProblems, matchColumns, type ColumnChoices, type Columns } from "../columns/match.js";
import { Refusal, shown } from "../refusal.js";

export interface Header {
  readonly columns: Columns;
  readonly delimiter: string;
  /** Where it starts: its line, and the characters before it. */
  readonly line: number;
  readonly offset: number;
}

export const DELIMITERS: Record<string, string> = {
  ",": "commas",
  ";": "semicolons",
  "\t": "tabs",
  "|": "bars",
};
export const LINE_ENDS = ["\r\n", "\n", "\r"];

const LINES_SEARCHED = 100;
const NAMES_SHOWN = 40;

/** Of the first lines, under each delimiter, the one that names the most fields. What is above it is a title. */
export function findHeader(head: string, choices: ColumnChoices): Header {
  const declared = /^"?sep=(.)/i.exec(head)?.[1];
  const delimiters = declared ? [declared] : Object.keys(DELIMITERS);
  const candidates = [...head.matchAll(/[^\r\n]*(?:\r\n?|\n|$)/g)]
    .slice(0, LINES_SEARCHED)
    .flatMap(({ index: offset, 0: text }, above) =>
      (text.trim() ? delimiters : []).map((delimiter) => {
        const columns = matchColumns(firstRow(head.slice(offset), delimiter), choices);
        return { columns, delimiter, line: above + 1, offset };
      }),
    );
  // A complete header ends the search: a later one belongs to a file that was joined on.
  const complete = candidates.find(({ columns }) => columnProblems(columns, choices).length === 0);
  const [best] = candidates
    .filter(({ line }) => !complete || line === complete.line)
    .sort(
      ({ columns: a }, { columns: b }) =>
        b.positions.size - a.positions.size || b.names.length - a.names.length,
    );
  if (!best) throw new Refusal("It is empty.");

  const problems = columnProblems(best.columns, choices);
  if (problems.length === 0) return best;
  const names = best.columns.names.slice(0, NAMES_SHOWN).map(shown).join(", ");
  throw new Refusal(...problems, `Line ${best.line} was taken for the header: ${names}.`);
}

function firstRow(text: string, delimiter: string): string[] {
  try {
    return (
      parse(text, { delimiter, record_delimiter: LINE_ENDS, relax_quotes: true, trim: true, to: 1 })[0] ?? []
    );
  } catch (error) {
    if (error instanceof CsvError) return [];
    throw error;
  }
}
