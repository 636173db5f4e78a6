import { BucketTally } from "./bucket-tally.js";
import type { ListClauses } from "./list-clauses.js";
import { ScanTally } from "./scan-tally.js";
import type { Tally } from "./tally.js";

/** Kept counts serve only a list whose rows are exactly those that they count. */
export function tallyOf(clauses: ListClauses): Tally {
  const { model, underOwnParent } = clauses.list;
  const scan = new ScanTally(clauses);
  return model.buckets && underOwnParent && !clauses.rowCondition
    ? new BucketTally(clauses, model.buckets, scan)
    : scan;
}
