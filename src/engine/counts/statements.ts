// The statements that take counting: how many rows there are, and which row is at an offset.
import type { Position } from "../request/cursor.js";
import { columnsOf, reversed } from "../request/ordering.js";
import type { BatchStatement } from "../sql/batching.js";
import { UNLIMITED } from "../sql/statement.js";
import { forEachList, type Lists, type Shape } from "../sql/statements.js";
import { countOf, tallyOf } from "./choose-tally.js";
import type { ChosenMarks } from "./marks/choose-marks.js";
import { SPACING } from "./marks/layout.js";

export interface CountedLists extends Lists {
  /** The marks to count from. Absent if there are none for this list. */
  readonly marks?: ChosenMarks;
}

export function countStatement(lists: CountedLists, upTo: number): BatchStatement {
  return forEachCounted(lists, {}, (clauses) => countOf(clauses, lists.marks, upTo));
}

/** One row, with each of the definition's sums as text. */
export function sumsStatement(lists: CountedLists): BatchStatement {
  return forEachList(lists, {}, (clauses) => {
    const sums = [...lists.list.model.sums.values()].map(
      (sum) => `trim_scale(coalesce(sum(${clauses.writer.embed(sum)}), 0))::text`,
    );
    return `select ${sums.join(", ")} ${clauses.from()}`;
  });
}

export function rankStatement(lists: CountedLists, position: Position, inclusive: boolean): BatchStatement {
  return forEachCounted(lists, {}, (clauses) => tallyOf(clauses, lists.marks).rank(position, inclusive));
}

/** Rows by their offset from one end. Each parent's key is followed by its offset and its limit. */
export function sliceStatement(lists: CountedLists, backward: boolean): BatchStatement {
  const { ordering, columns } = lists.list;
  return forEachCounted(lists, { columns, whole: true, numbers: 2 }, (clauses, offset, limit) =>
    tallyOf(clauses, lists.marks).slice(backward ? reversed(ordering) : ordering, offset, limit),
  );
}

/** A numbered page of each parent's rows, and the row after it. */
export function pageStatement(lists: CountedLists, page: number, size: number): BatchStatement {
  const { ordering, columns } = lists.list;
  return forEachCounted(lists, { columns, whole: true }, (clauses) => {
    const { writer } = clauses;
    return tallyOf(clauses, lists.marks).slice(
      ordering,
      writer.value(Math.min((page - 1) * size, UNLIMITED), "bigint"),
      writer.value(size + 1, "bigint"),
    );
  });
}

export function boundariesStatement(lists: CountedLists, size: number, most: number): BatchStatement {
  const columns = columnsOf(lists.list.ordering);
  // For slices no larger than a step from a fence, one pass over the keys is less work.
  const marks = size < 2 * SPACING ? undefined : lists.marks;
  return forEachCounted({ ...lists, marks }, { columns }, (clauses) =>
    tallyOf(clauses, marks).boundaries(size, most),
  );
}

/** A statement that reads marks has one good plan, whatever its values. */
function forEachCounted(
  lists: CountedLists,
  shape: Shape,
  select: Parameters<typeof forEachList>[2],
): BatchStatement {
  return forEachList(lists, lists.marks ? { ...shape, planning: "blind" } : shape, select);
}
