import type { Paging } from "../request/paging.js";
import type { Tuple } from "../sql/statement.js";
import type { RowRange } from "../sql/statements.js";

export interface Page {
  readonly tuples: readonly Tuple[];
  /** Undefined where only a probe beyond the cursor can tell. */
  readonly hasNextPage?: boolean;
  readonly hasPreviousPage?: boolean;
  /** Rows between where the range starts (`after`, or the list's start) and the page. Unknown going backward. */
  readonly skipped?: number;
}

/** The rows that settle a page and its flags: one more than the larger of `first` and `last`. */
export function rangeOf({ first, last, after, before }: Paging): RowRange {
  return { after, before, backward: first === undefined, limit: Math.max(first ?? 0, last ?? 0) + 1 };
}

/** https://relay.dev/graphql/connections.htm#sec-Pagination-algorithm, on the rows that `rangeOf` asked for. */
export function pageOf({ first, last }: Paging, fetched: readonly Tuple[]): Page {
  const hasPreviousPage = last === undefined ? undefined : fetched.length > last;
  // toSpliced gives a plain array, where slice would slowly build another of the driver's subclass.
  if (first === undefined) return { tuples: fetched.toSpliced(last ?? 0).reverse(), hasPreviousPage };

  const end = Math.min(first, fetched.length);
  const skipped = Math.max(0, end - (last ?? end));
  return {
    tuples: fetched.toSpliced(end).slice(skipped),
    hasNextPage: fetched.length > first,
    hasPreviousPage,
    skipped,
  };
}
