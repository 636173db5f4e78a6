import type { TransactionSql } from "postgres";
import type { Fact } from "../columns/fields.js";
import type { ImportOptions } from "../options.js";
import type { Profile } from "../profiles.js";
import { BadInput, MOST_PROBLEMS, shown, type Problem } from "../refusal.js";
import type { Remarks } from "../report.js";
import type { TableReader } from "../rows/table-reader.js";

/** The import of one group of tables, once they are open. Its steps pass their results on in temporary tables. */
export interface Job {
  readonly tx: TransactionSql;
  readonly sharded: boolean;
  readonly options: ImportOptions;
  readonly remarks: Remarks;
  /** Lists of orders come first. */
  readonly readers: readonly TableReader[];
  /** Those that any of the tables has. */
  readonly facts: ReadonlySet<Fact>;
  readonly profile: Profile | undefined;
}

/** A row's `file_line` is its line, plus this much for each table of its group before its own. */
export const LINES_PER_TABLE = 2 ** 36;

/** Refuses the file if `query` finds any order, by its `number` and `file_line`. `problem` gets the start of a sentence about it. */
export async function refuseAny<Column extends string = never>(
  { tx, readers }: Job,
  query: string,
  problem: (order: string, row: Record<Column | "number", string>) => Problem,
): Promise<void> {
  type Found = Record<Column | "number" | "file_line", string>;
  const found = await tx.unsafe<Found[]>(
    `select * from (${query}) found order by file_line limit ${MOST_PROBLEMS + 1}`,
  );
  const problems = found.map((row) => {
    const [table, line] = [Number(row.file_line) / LINES_PER_TABLE, Number(row.file_line) % LINES_PER_TABLE];
    const file = readers.length > 1 ? ` of ${readers[Math.floor(table)]?.table.name}` : "";
    return problem(`Line ${line}${file}: order ${shown(row.number)}`, row);
  });
  if (problems.length > 0) throw new BadInput(...problems);
}

export async function countRows(tx: TransactionSql, query: string): Promise<number> {
  const [{ count }] = await tx.unsafe<[{ count: number }]>(
    `with found as (${query}) select count(*)::int from found`,
  );
  return count;
}

/** In SQL: the value on the earliest row of a group that has one. */
export function firstGiven(column: string, direction = ""): string {
  return `(array_agg(${column} order by file_line ${direction}) filter (where ${column} is not null))[1]`;
}

export function firstOfEach(...columns: string[]): string {
  return columns.map((column) => `${firstGiven(column)} as ${column}`).join(", ");
}
