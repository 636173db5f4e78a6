import type { Model } from "../definition/model.js";
import type { ListRequest } from "../request/list-request.js";
import { BucketTally, isInKeyOrder } from "./bucket-tally.js";
import type { ListClauses } from "../sql/list-clauses.js";
import type { ChosenMarks } from "./marks/choose-marks.js";
import { MarkTally } from "./marks/mark-tally.js";
import { ScanTally } from "./scan-tally.js";
import type { Tally } from "./tally.js";

/** Kept counts serve only a list whose rows are exactly those that they count. */
function bucketsFor({ model, underOwnParent, scope, filters }: ListRequest): Model["buckets"] {
  return underOwnParent && !scope && filters.length === 0 ? model.buckets : undefined;
}

export function tallyOf(clauses: ListClauses, marks: ChosenMarks | undefined): Tally {
  const scan = new ScanTally(clauses);
  if (marks) return new MarkTally(clauses, marks, scan);
  const buckets = bucketsFor(clauses.list);
  return buckets ? new BucketTally(clauses, buckets, scan) : scan;
}

/** Whether a row is found by its offset without reading the rows before it. */
export function keepsPlaces(list: ListRequest, marks: ChosenMarks | undefined): boolean {
  return !!marks || (!!bucketsFor(list) && isInKeyOrder(list));
}

/** The definition's own `count` takes the place of a scan. */
export function countOf(clauses: ListClauses, marks: ChosenMarks | undefined, upTo: number): string {
  const tally = tallyOf(clauses, marks);
  const own =
    tally instanceof ScanTally && !clauses.list.through && clauses.list.model.count?.(clauses.condition());
  return own ? clauses.writer.embed(own) : tally.count(upTo);
}
