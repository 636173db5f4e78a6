import type { Position } from "../cursor.js";
import type { Key, List } from "../list.js";
import type { Tuple } from "../row-layout.js";
import { reversed } from "../sort.js";
import { BucketScan } from "./buckets.js";
import { scanEach, type Scan } from "./scan.js";
import { seek } from "./seek.js";

/** A LIMIT all the same, since one keeps the branches of a seek in order. */
export const UNLIMITED = Number.MAX_SAFE_INTEGER;

export interface RowRange {
  readonly after?: Position;
  readonly before?: Position;
  /** Start from the end, and give the rows in reverse. */
  readonly backward?: boolean;
  readonly offset?: number;
  readonly limit: number;
  /** Fetch only the columns of the ordering, which an index has. */
  readonly keysOnly?: boolean;
}

export function selectRows(
  scan: Scan,
  { after, before, backward, offset, limit, keysOnly }: RowRange,
): string {
  const { ordering, layout } = scan.list;
  const [start, end] = [after && scan.after(after), before && scan.before(before)];
  return seek(scan, {
    ordering: backward ? reversed(ordering) : ordering,
    columns: keysOnly ? ordering.map(({ column }) => column) : layout.columns,
    from: backward ? end : start,
    to: backward ? start : end,
    offset: offset ? scan.statement.value(offset, "bigint") : undefined,
    limit: scan.statement.value(limit, "bigint"),
  });
}

export function fetchRows(
  list: List,
  parents: readonly Key[],
  range: RowRange,
  signal?: AbortSignal,
): Promise<Tuple[][]> {
  return scanEach(list, parents, (scan) => selectRows(scan, range), { signal });
}

/** Whether any row is at a cursor or beyond it, on the side that the cursor cuts off. */
export async function fetchAnyBeyond(
  list: List,
  parents: readonly Key[],
  side: "after" | "before",
  position: Position,
): Promise<boolean[]> {
  const groups = await scanEach(list, parents, (scan) =>
    seek(scan, {
      ordering: side === "after" ? reversed(list.ordering) : list.ordering,
      columns: list.ordering.map(({ column }) => column),
      from: scan.bound(position, side === "before" || !position.justBefore),
      limit: scan.statement.value(1, "bigint"),
    }),
  );
  return groups.map((tuples) => tuples.length > 0);
}

/** Rows by their offset from one end. Each key is a parent, then its offset and its limit. */
export function fetchSlices(list: List, keys: readonly Key[], backward: boolean): Promise<Tuple[][]> {
  const ordering = backward ? reversed(list.ordering) : list.ordering;
  const select = (scan: Scan, offset: string, limit: string): string => {
    if (list.buckets?.ordered) return new BucketScan(scan, list.buckets).slice(ordering, offset, limit);

    // The skip stays inside the index; only the page's own rows are read from the table.
    const sorted = ordering.map(({ column }) => column);
    const identity = sorted.some((column) => column.identifies)
      ? sorted.filter((column) => column.identifies)
      : sorted.filter(({ name }) => list.model.key.some((part) => part.name === name));
    const same = identity.map((column) => `${scan.name(column)} = pagebound_page.${scan.name(column)}`);
    const page = seek(scan, { ordering, columns: identity, offset, limit });
    const row = `select ${scan.names(list.layout.columns)} ${scan.from(...same)} limit 1`;
    return `select whole.* from (${page}) pagebound_page, lateral (${row}) whole`;
  };
  return scanEach(list, keys, select, { numbers: 2 });
}
