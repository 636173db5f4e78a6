import { isDeepStrictEqual } from "node:util";
import type { SQL } from "drizzle-orm";
import { namesOf, type Model } from "../../definition/model.js";
import type { Comparison, Operator } from "../../request/comparison.js";
import type { Filter } from "../../request/filter.js";
import type { ListRequest } from "../../request/list-request.js";
import { parentCondition } from "../../sql/conditions.js";
import type { Dialect } from "../../sql/statement.js";
import type { Layout, Run } from "./layout.js";
import { hasBuckets, markSetOf, type MarkSet } from "./mark-set.js";

/** A count needs no order. The places of rows need the list's. */
export type Question = "count" | "places";

/** The marks that answer for a list. */
export interface ChosenMarks {
  readonly layout: Layout;
  /** One ordering's: that of values, then that of nulls if it has one. */
  readonly runs: readonly Run[];
  /** The filter, all of it on the ordering's first column. */
  readonly ranges: readonly Filter[];
  /** Set when the list is not sorted by that column, but this leaves it one value. */
  readonly pinned?: Comparison;
}

/** Each value takes a step from a fence or two, and makes the statement longer. */
export const MOST_VALUES = 12;

const RANGE_OPERATORS: readonly Operator[] = ["eq", "in", "gt", "gte", "lt", "lte", "isNull"];

const sets = new WeakMap<Model, WeakMap<Dialect, MarkSet>>();

/** Undefined unless some marks count exactly the rows that the scope lets through, and the filter is ranges of them. */
export function chooseMarks(
  list: ListRequest,
  dialect: Dialect,
  question: Question,
): ChosenMarks | undefined {
  if (list.model.marks.length === 0 || list.through || dialect.shardKeys) return undefined;
  const layout = layoutFor(list, dialect);
  const ranges = list.filters.filter(({ kind }) => kind !== "custom");
  const leaves = ranges.flatMap(leavesOf);
  const comparisons = leaves.filter(isRange);
  const [filtered, another] = new Set(comparisons.map(({ column }) => dialect.column(column.drizzle)));
  const tooMany = comparisons.flatMap(({ values }) => values).length > MOST_VALUES;
  if (!layout || comparisons.length < leaves.length || another || tooMany) return undefined;

  // Buckets count a whole list with less work.
  if (question === "count" && ranges.length === 0 && hasBuckets(list.model, layout.list)) return undefined;

  const first =
    filtered ?? (question === "count" ? layout.runs[0]?.names[0] : sortedNames(list, dialect)?.[0]);
  const runs = layout.runs.filter(({ names }) => names[0] === first);
  const names = runs[0]?.names;
  if (!names) return undefined;
  const sorted = sortedNames(list, dialect);
  if (question === "count" || isDeepStrictEqual(sorted, names)) return { layout, runs, ranges };
  const pinned = ranges.find(isPin);
  return pinned && isDeepStrictEqual(sorted, names.slice(1)) ? { layout, runs, ranges, pinned } : undefined;
}

function layoutFor(list: ListRequest, dialect: Dialect): Layout | undefined {
  const { model, context, scope, filters, parent, underOwnParent } = list;
  const [condition, another] = [
    scope,
    underOwnParent ? undefined : parentCondition(model, context),
    ...filters.map((filter) => (filter.kind === "custom" ? filter.condition : undefined)),
  ].filter((one) => one !== undefined);
  if (another) return undefined;
  const isCondition = (where: SQL | undefined): boolean =>
    where && condition
      ? isDeepStrictEqual(dialect.render(where, 0), dialect.render(condition, 0))
      : where === condition;
  return remembered(model, dialect).lists.find(
    ({ declared }) =>
      isDeepStrictEqual(namesOf(declared.parent), namesOf(parent)) && isCondition(declared.where),
  )?.layout;
}

function remembered(model: Model, dialect: Dialect): MarkSet {
  const byDialect = sets.get(model) ?? new WeakMap<Dialect, MarkSet>();
  const set = byDialect.get(dialect) ?? markSetOf(model, dialect);
  sets.set(model, byDialect.set(dialect, set));
  return set;
}

/** Undefined for an order that is no run's, forward or backward. */
function sortedNames({ ordering }: ListRequest, dialect: Dialect): string[] | undefined {
  const isPlain = ordering.every(
    ({ column, descending }) => !column.joined && descending === ordering[0]?.descending,
  );
  return isPlain ? ordering.map(({ column }) => dialect.column(column.drizzle)) : undefined;
}

function leavesOf(filter: Filter): Filter[] {
  if (filter.kind === "and" || filter.kind === "or") return filter.of.flatMap(leavesOf);
  return filter.kind === "not" ? leavesOf(filter.of) : [filter];
}

function isRange(filter: Filter): filter is Comparison {
  return filter.kind === "comparison" && RANGE_OPERATORS.includes(filter.operator);
}

function isPin(filter: Filter): filter is Comparison {
  if (!isRange(filter)) return false;
  const { operator, values } = filter;
  return operator === "isNull"
    ? values[0] === "true"
    : ["eq", "in"].includes(operator) && values.length === 1;
}
