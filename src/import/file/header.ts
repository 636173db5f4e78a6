import { matchColumns, positionsRead, type Columns } from "../columns/match.js";
import { lacks } from "../columns/problems.js";
import type { ImportOptions } from "../options.js";
import type { Row } from "./table.js";

export interface Header {
  readonly columns: Columns;
  readonly line: number;
  /** What keeps it from being the header of a table of lines. */
  readonly lacks: readonly string[];
}

export const LINES_SEARCHED = 100;

/** The first row that names all that a line needs, or else the one that names most. What is above it is a title. */
export function findHeader<Candidate extends Row>(
  candidates: Iterable<Candidate>,
  options: ImportOptions,
): (Candidate & Header) | undefined {
  let best: (Candidate & Header) | undefined;
  for (const candidate of candidates) {
    if (!candidate.cells.some((cell) => cell.trim())) continue;
    const columns = matchColumns(candidate.cells, options);
    const header = { ...candidate, columns, lacks: lacks(columns, options) };
    if (header.lacks.length === 0) return header;
    if (!best || isLikelier(columns, best.columns)) best = header;
  }
  return best;
}

/** Rows of data can have a name or two, such as Invoice or Discount, by chance. */
function isLikelier(a: Columns, b: Columns): boolean {
  const [ofA, ofB] = [positionsRead(a).length, positionsRead(b).length];
  return ofA > Math.max(ofB, 1) || (ofB <= 1 && a.names.length > b.names.length);
}
