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

/** The first line that names every field that is needed, under any delimiter. What is above it is a title. */
export function findHeader(head: string, choices: ColumnChoices): Header {
  let best: Header | undefined;
  for (const candidate of candidates(head, choices)) {
    if (columnProblems(candidate.columns, choices).length === 0) return candidate;
    if (!best || isLikelier(candidate.columns, best.columns)) best = candidate;
  }
  if (!best) throw new Refusal("It is empty.");
  const names = best.columns.names.slice(0, NAMES_SHOWN).map(shown).join(", ");
  throw new Refusal(
    ...columnProblems(best.columns, choices),
    `Line ${best.line} was taken for the header: ${names}.`,
  );
}

function* candidates(head: string, choices: ColumnChoices): Generator<Header> {
  const declared = /^"?sep=(.)/i.exec(head)?.[1];
  const lines = [...head.matchAll(/[^\r\n]*(?:\r\n?|\n|$)/g)].slice(0, LINES_SEARCHED);
  for (const [above, { index: offset, 0: text }] of lines.entries()) {
    if (!text.trim()) continue;
    for (const delimiter of declared ? [declared] : Object.keys(DELIMITERS)) {
      const columns = matchColumns(firstRow(head.slice(offset), delimiter), choices);
      yield { columns, delimiter, line: above + 1, offset };
    }
  }
}

function isLikelier(a: Columns, b: Columns): boolean {
  return (a.positions.size - b.positions.size || a.names.length - b.names.length) > 0;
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
