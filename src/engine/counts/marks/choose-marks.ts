// Decides, from the request alone, which marks count exactly its rows. Whether the database has them shows when they are read.
import { isDeepStrictEqual } from "node:util";
import { namesOf, type KeyColumn } from "../../definition/model.js";
import type { Comparison, Operator } from "../../request/comparison.js";
import type { Filter } from "../../request/filter.js";
import type { ListRequest } from "../../request/list-request.js";
import { parentCondition } from "../../sql/conditions.js";
import type { Dialect } from "../../sql/statement.js";
import { bucketsFor } from "../bucket-tally.js";
import { conjunctsOf, type Conjunct, type Value } from "./conjuncts.js";
import { layoutOf, type Layout, type MarkedList, type MarkedSort } from "./layout.js";

/** A count needs no order. The places of rows need the list's. */
export type Question = "count" | "places";

/** What a request says of one column of a group. */
export interface Fixed {
  /** Set if it is one of the parent's columns, to its place among them. */
  readonly parentPart?: number;
  /** It has one of the values in each of these lists. The shortest is first. */
  readonly allowed: readonly (readonly Value[])[];
}

/** The marks that answer a request. */
export interface ChosenMarks {
  readonly layout: Layout;
  readonly list: MarkedList;
  /** For each of the list's columns `per`. */
  readonly group: readonly Fixed[];
  /** Absent when the size of the group is all that is needed. */
  readonly sort?: MarkedSort;
  /** The rest of the filter, all of it on the sort's first column. */
  readonly ranges: readonly Filter[];
  /** Set when the request is not sorted by that column, but this leaves it one value. */
  readonly pinned?: Comparison;
}

/** Each value in a range takes a step from a fence or two. */
export const MOST_VALUES = 12;

const RANGE_OPERATORS: readonly Operator[] = ["eq", "in", "gt", "gte", "lt", "lte", "isNull"];

export function chooseMarks(
  request: ListRequest,
  dialect: Dialect,
  question: Question,
): ChosenMarks | undefined {
  const { model, context, scope, filters, underOwnParent } = request;
  if (model.marks.length === 0 || request.through || dialect.shardKeys) return undefined;
  // Buckets count a whole list with less work.
  if (question === "count" && bucketsFor(request)) return undefined;

  const layout = layoutOf(model, dialect);
  const conjuncts = [
    scope,
    underOwnParent ? undefined : parentCondition(model, context),
    ...filters.map((filter) => (filter.kind === "custom" ? filter.condition : undefined)),
  ].flatMap((condition) => (condition ? conjunctsOf(dialect, condition) : []));
  const candidates = layout.lists.flatMap((list) => {
    const grouped = groupIn(list, request, conjuncts);
    const sorted = grouped && sortFor(list, request, grouped.ranges, question);
    return sorted ? [{ layout, list, ...grouped, ...sorted }] : [];
  });
  // The rows of several groups can be counted, but they are in no one order.
  const ofOneGroup = candidates.find(({ group }) => !group.some(isSeveral));
  return ofOneGroup ?? (question === "count" ? candidates[0] : undefined);
}

export function isSeveral({ parentPart, allowed }: Fixed): boolean {
  return parentPart === undefined && allowed[0]?.length !== 1;
}

/** Undefined unless the parent and the user's own conditions say nothing but which of the list's groups is meant. */
function groupIn(
  { per, where }: MarkedList,
  { parent, filters }: ListRequest,
  conjuncts: readonly Conjunct[],
): Pick<ChosenMarks, "group" | "ranges"> | undefined {
  if (where?.conjuncts.some((text) => !conjuncts.some((given) => given.text === text))) return undefined;
  const used = new Set<object>(conjuncts.filter(({ text }) => where?.conjuncts.includes(text)));

  const group = per.map(({ column, sql }): Fixed => {
    const said = [
      ...conjuncts.map((one) => [one, one.fixes?.column === sql ? one.fixes.values : undefined] as const),
      ...filters.map((one) => [one, valuesIn(one, column)] as const),
    ];
    const allowed = said.flatMap(([condition, values]) => {
      if (!values?.every((value) => typeof value !== "string" || column.type.accepts(value))) return [];
      used.add(condition);
      return [values];
    });
    const part = namesOf(parent).indexOf(column.name);
    return { parentPart: part < 0 ? undefined : part, allowed: allowed.sort((a, b) => a.length - b.length) };
  });

  const isWhole =
    group.every(({ parentPart, allowed }) => parentPart !== undefined || allowed.length > 0) &&
    group.filter(({ parentPart }) => parentPart !== undefined).length === parent.length &&
    conjuncts.every((conjunct) => used.has(conjunct));
  const ranges = filters.filter((filter) => filter.kind !== "custom" && !used.has(filter));
  return isWhole ? { group, ranges } : undefined;
}

/** Undefined unless the filter says only that `column` has one of some values. */
function valuesIn(filter: Filter, column: KeyColumn): readonly Value[] | undefined {
  if (filter.kind !== "comparison" || filter.column.drizzle !== column.drizzle) return undefined;
  const { operator, values } = filter;
  if (operator === "isNull") return values[0] === "true" ? [null] : undefined;
  return operator === "eq" || operator === "in" ? values : undefined;
}

function sortFor(
  { per, sorts }: MarkedList,
  { ordering }: ListRequest,
  ranges: readonly Filter[],
  question: Question,
): Pick<ChosenMarks, "sort" | "pinned"> | undefined {
  const leaves = ranges.flatMap(leavesOf);
  const comparisons = leaves.filter(isRange);
  if (comparisons.length < leaves.length || comparisons.flatMap(({ values }) => values).length > MOST_VALUES)
    return undefined;
  if (question === "count" && ranges.length === 0) return {};
  const fitting = sorts.filter(({ columns: [first] }) =>
    comparisons.every(({ column }) => column.drizzle === first?.column.drizzle),
  );
  if (question === "count") return fitting[0] && { sort: fitting[0] };

  // Within a group, its own columns change nothing in the order.
  const terms = ordering.filter((term) => !per.some(({ column }) => column.name === term.column.name));
  const pinned = comparisons.find((one) => ranges.includes(one) && valuesIn(one, one.column)?.length === 1);
  for (const skipped of pinned ? [0, 1] : [0]) {
    // Marks can be read backward, and the nulls of their first column can be moved to the other end.
    const isReadable = terms.every(
      ({ descending, nullsFirst }, index) =>
        descending === terms[0]?.descending && (nullsFirst === descending || index + skipped === 0),
    );
    const wanted = terms.map(({ column }) => column.name);
    const sort = fitting.find(({ columns }) =>
      isDeepStrictEqual(columns.map(({ column }) => column.name).slice(skipped), wanted),
    );
    if (sort && isReadable) return { sort, pinned: skipped ? pinned : undefined };
  }
  return undefined;
}

function leavesOf(filter: Filter): Filter[] {
  if (filter.kind === "and" || filter.kind === "or") return filter.of.flatMap(leavesOf);
  return filter.kind === "not" ? leavesOf(filter.of) : [filter];
}

function isRange(filter: Filter): filter is Comparison {
  return filter.kind === "comparison" && RANGE_OPERATORS.includes(filter.operator);
}
