import { operatorOf } from "../definition/column-type.js";
import type { Position } from "../request/cursor.js";
import { columnsOf, reversed, type Ordering } from "../request/ordering.js";
import { reachOf } from "../sql/batching.js";
import type { ListClauses } from "../sql/list-clauses.js";
import { conditionFrom, seek } from "../sql/seek.js";

/** Answers what takes counting, for one parent's rows of a list. Each method writes a SELECT. */
export interface Tally {
  /** One number. It may stop at `upTo`, or go past it. */
  count(upTo: number): string;
  /** One row, with each of the definition's sums as text. */
  sums(): string;
  /** One number: how many rows precede a position, with the one at it if `inclusive`. */
  rank(position: Position, inclusive: boolean): string;
  /** The list's columns of `limit` rows from an offset, in the list's ordering or its reverse. */
  slice(ordering: Ordering, offset: string, limit: string): string;
  /** The ordering's columns of the row that follows each `size` rows, for `most` slices at most. */
  boundaries(size: number, most: number): string;
}

/** Counts the rows themselves, so it is right for any list. */
export class ScanTally implements Tally {
  constructor(private readonly clauses: ListClauses) {}

  count(upTo: number): string {
    const { clauses } = this;
    const { writer } = clauses;
    if (upTo === Infinity) return `select count(*) ${clauses.from()}`;
    return `select count(*) from (select 1 ${clauses.from()} limit ${writer.value(upTo, "bigint")}) counted`;
  }

  sums(): string {
    const { writer, list } = this.clauses;
    const sums = [...list.model.sums.values()].map(
      (sum) => `trim_scale(coalesce(sum(${writer.embed(sum)}), 0))::text`,
    );
    return `select ${sums.join(", ")} ${this.clauses.from()}`;
  }

  rank(position: Position, inclusive: boolean): string {
    const { clauses } = this;
    const earlier = conditionFrom(
      reversed(clauses.list.ordering),
      clauses.bound(position, inclusive),
      clauses.name,
    );
    return `select count(*) ${clauses.fromSorted(earlier)}`;
  }

  /** The skip stays inside the index; only the page's own rows are read from the table. */
  slice(ordering: Ordering, offset: string, limit: string): string {
    const { clauses } = this;
    const { writer, list } = clauses;
    // Citus cannot go back to another shard for each row.
    if (reachOf(writer.dialect, list.model, list.parent) === "all shards")
      return seek(clauses, { ordering, columns: list.columns, offset, limit });
    const sorted = columnsOf(ordering);
    const identity = sorted.some((column) => column.identifies)
      ? sorted.filter((column) => column.identifies)
      : sorted.filter(({ name }) => list.model.key.some((part) => part.name === name));
    const same = identity.map(
      (column) =>
        `${clauses.name(column)} ${operatorOf(column.type, "=")} pagebound_page.${clauses.name(column)}`,
    );
    const page = seek(clauses, { ordering, columns: identity, offset, limit });
    const row = `select ${writer.names(list.columns)} ${clauses.fromSorted(...same)} limit 1`;
    return `select whole.* from (${page}) pagebound_page, lateral (${row}) whole`;
  }

  boundaries(size: number, most: number): string {
    const { writer, list } = this.clauses;
    const { ordering } = list;
    const columns = columnsOf(ordering);
    const keys = seek(this.clauses, { ordering, columns, limit: writer.value(size * most, "bigint") });
    const numbered = `select *, row_number() over () - 1 as pagebound_offset from (${keys}) keys`;
    const isBoundary = `pagebound_offset > 0 and pagebound_offset % ${writer.value(size, "bigint")} = 0`;
    return `select ${writer.names(columns)} from (${numbered}) numbered where ${isBoundary}`;
  }
}
