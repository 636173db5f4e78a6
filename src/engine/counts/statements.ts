// The statements that take counting: how many rows there are, and which row is at an offset.
import type { SQL } from "drizzle-orm";
import type { Buckets } from "../definition/definition.js";
import type { Position } from "../request/cursor.js";
import type { ListRequest } from "../request/list-request.js";
import { columnsOf, reversed } from "../request/ordering.js";
import type { BatchStatement } from "../sql/batching.js";
import { ListClauses } from "../sql/list-clauses.js";
import { StatementWriter, UNLIMITED, type Dialect } from "../sql/statement.js";
import { cached, forEachList, limitOf, offsetOf, type Lists, type Shape } from "../sql/statements.js";
import { BucketTally } from "./bucket-tally.js";
import type { ChosenMarks } from "./marks/choose.js";
import { SPACING } from "./marks/layout.js";
import { MarkTally } from "./marks/mark-tally.js";
import { ScanTally, type Tally } from "./scan-tally.js";

/** What can answer in place of a scan. */
export type Kept = ChosenMarks | Buckets;

export interface CountedLists extends Lists {
  /** Absent for a scan. */
  readonly kept?: Kept;
}

export function areMarks(kept: Kept | undefined): kept is ChosenMarks {
  return kept !== undefined && "layout" in kept;
}

export function countStatement(lists: CountedLists, upTo: number): BatchStatement {
  return forEachCounted(lists, { name: "count" }, (clauses) => {
    const own = !lists.kept && ownCount(clauses);
    return own ? clauses.writer.embed(own) : tallyOf(clauses, lists.kept).count(upTo);
  });
}

export function hasOwnCount(dialect: Dialect, list: ListRequest): boolean {
  const writer = new StatementWriter(dialect, "blind", { list, keys: [] });
  return !!ownCount(
    new ListClauses(
      writer,
      list,
      list.parent.map(() => "null"),
    ),
  );
}

/** The definition's own `count` takes the place of a scan. */
function ownCount(clauses: ListClauses): SQL | undefined {
  return clauses.list.through ? undefined : clauses.list.model.count?.(clauses.condition());
}

export function sumsStatement(lists: CountedLists): BatchStatement {
  const statement = forEachCounted(lists, { name: "sums" }, (clauses) =>
    (areMarks(lists.kept) ? new MarkTally(clauses, lists.kept) : new ScanTally(clauses)).sums(),
  );
  // Sums are always text.
  return { ...statement, hasFixedTypes: true };
}

export function rankStatement(lists: CountedLists, position: Position, inclusive: boolean): BatchStatement {
  return forEachCounted(lists, {}, (clauses) => tallyOf(clauses, lists.kept).rank(position, inclusive));
}

/** Rows by their offset from one end. Each parent's key is followed by its offset and its limit. */
export function sliceStatement(lists: CountedLists, backward: boolean): BatchStatement {
  const { ordering, columns } = lists.list;
  return forEachCounted(lists, { columns, whole: true, numbers: 2 }, (clauses, offset, limit) =>
    tallyOf(clauses, lists.kept).slice(backward ? reversed(ordering) : ordering, offset, limit),
  );
}

/** A numbered page of each parent's rows, and the row after it. */
export function pageStatement(lists: CountedLists, page: number, size: number): BatchStatement {
  const { ordering, columns } = lists.list;
  const range = { offset: Math.min((page - 1) * size, UNLIMITED), limit: size + 1 };
  return forEachCounted(lists, { name: "page", columns, whole: true, range }, (clauses) => {
    const { writer } = clauses;
    return tallyOf(clauses, lists.kept).slice(
      ordering,
      writer.value(offsetOf, "bigint"),
      writer.value(limitOf, "bigint"),
    );
  });
}

export function boundariesStatement(lists: CountedLists, size: number, most: number): BatchStatement {
  const columns = columnsOf(lists.list.ordering);
  // For slices no larger than a step from a fence or a bucket, one pass over the keys is less work.
  const kept =
    size < (areMarks(lists.kept) ? 2 * SPACING : (lists.kept?.width ?? 0)) ? undefined : lists.kept;
  return forEachCounted({ ...lists, kept }, { columns }, (clauses) =>
    tallyOf(clauses, kept).boundaries(size, most),
  );
}

/** A statement that is given a `name` is written once for each plan, if nothing but the plan has chosen what it reads. */
function forEachCounted(
  lists: CountedLists,
  { name, ...shape }: Shape & { readonly name?: string },
  select: Parameters<typeof forEachList>[2],
): BatchStatement {
  const { kept, list } = lists;
  // One that reads marks has one good plan, whatever its values.
  const write = (): BatchStatement =>
    forEachList(lists, areMarks(kept) ? { ...shape, planning: "blind" } : shape, select);
  const isWhole =
    !list.scope && list.filters.length === 0 && (list.underOwnParent || !list.model.parentScope);
  const source = areMarks(kept) ? `marks ${(kept.sort ?? kept.list).name}` : "buckets";
  return name && kept && isWhole ? cached(lists, shape.range, `${name} from ${source}`, write) : write();
}

function tallyOf(clauses: ListClauses, kept: Kept | undefined): Omit<Tally, "sums"> {
  if (!kept) return new ScanTally(clauses);
  return areMarks(kept) ? new MarkTally(clauses, kept) : new BucketTally(clauses, kept);
}
