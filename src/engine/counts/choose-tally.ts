import type { ListRequest } from "../request/list-request.js";
import { bucketsFor, BucketTally, isInKeyOrder } from "./bucket-tally.js";
import type { ListClauses } from "../sql/list-clauses.js";
import type { ChosenMarks } from "./marks/choose-marks.js";
import { MarkTally } from "./marks/mark-tally.js";
import { ScanTally } from "./scan-tally.js";
import type { Tally } from "./tally.js";

export function tallyOf(clauses: ListClauses, marks: ChosenMarks | undefined): Tally {
  if (marks) return new MarkTally(clauses, marks);
  const scan = new ScanTally(clauses);
  const buckets = bucketsFor(clauses.list);
  return buckets ? new BucketTally(clauses, buckets, scan) : scan;
}

/** Whether buckets find a row by its offset without reading the rows before it. */
export function bucketsKeepPlaces(list: ListRequest): boolean {
  return !!bucketsFor(list) && isInKeyOrder(list);
}

/** The definition's own `count` takes the place of a scan. */
export function countOf(clauses: ListClauses, marks: ChosenMarks | undefined, upTo: number): string {
  const tally = tallyOf(clauses, marks);
  const own =
    tally instanceof ScanTally && !clauses.list.through && clauses.list.model.count?.(clauses.condition());
  return own ? clauses.writer.embed(own) : tally.count(upTo);
}
