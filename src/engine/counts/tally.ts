import type { Position } from "../request/cursor.js";
import type { Ordering } from "../request/ordering.js";

/** Answers what takes counting, for one parent's rows of a list. Each method writes a SELECT. */
export interface Tally {
  /** One number. It may stop at `upTo`, or go past it. */
  count(upTo: number): string;
  /** One number: how many rows precede a position, with the one at it if `inclusive`. */
  rank(position: Position, inclusive: boolean): string;
  /** The list's columns of `limit` rows from an offset, in the list's ordering or its reverse. */
  slice(ordering: Ordering, offset: string, limit: string): string;
  /** The ordering's columns of the row that follows each `size` rows, for `most` slices at most. */
  boundaries(size: number, most: number): string;
}
