import type { Position } from "../cursor.js";
import type { Key, List } from "../list.js";
import type { Tuple } from "../row-layout.js";
import { reversed } from "../sort.js";
import { BucketScan } from "./buckets.js";
import { conditionFrom } from "./ranges.js";
import { selectRows } from "./rows.js";
import { scanEach, type Scan } from "./scan.js";

export async function fetchCounts(
  list: List,
  parents: readonly Key[],
  upTo = Infinity,
  signal?: AbortSignal,
): Promise<number[]> {
  const select = (scan: Scan): string => {
    if (list.buckets) return new BucketScan(scan, list.buckets).count();
    if (upTo === Infinity) return `select count(*) ${scan.from()}`;
    return `select count(*) from (select ${scan.from()} limit ${scan.statement.value(upTo, "bigint")}) counted`;
  };
  const groups = await scanEach(list, parents, select, { signal });
  return groups.map((tuples) => Math.min(numberIn(tuples), upTo));
}

/** How many rows precede a position, with the one at it if `inclusive`. */
export async function fetchRanks(
  list: List,
  parents: readonly Key[],
  position: Position,
  inclusive: boolean,
): Promise<number[]> {
  const groups = await scanEach(list, parents, (scan) => {
    if (list.buckets?.ordered) return new BucketScan(scan, list.buckets).rank(position, inclusive);
    const earlier = conditionFrom(reversed(list.ordering), scan.bound(position, inclusive), (column) =>
      scan.name(column),
    );
    return `select count(*) ${scan.from(earlier)}`;
  });
  return groups.map(numberIn);
}

/** The sort values of the row that follows each `size` rows, for `most` slices at most. */
export function fetchBoundaries(
  list: List,
  parents: readonly Key[],
  size: number,
  most: number,
): Promise<Tuple[][]> {
  return scanEach(list, parents, (scan) => {
    const step = scan.statement.value(size, "bigint");
    // For slices smaller than a bucket, one pass over the keys is less work than a skip for each.
    if (list.buckets?.ordered && size >= list.buckets.width)
      return new BucketScan(scan, list.buckets).boundaries(step);
    const keys = selectRows(scan, { limit: size * most, keysOnly: true });
    const numbered = `select *, row_number() over () - 1 as pagebound_offset from (${keys}) keys`;
    return `select * from (${numbered}) numbered where pagebound_offset > 0 and pagebound_offset % ${step} = 0`;
  });
}

function numberIn(tuples: readonly Tuple[]): number {
  return Number(tuples[0]?.[0]);
}
