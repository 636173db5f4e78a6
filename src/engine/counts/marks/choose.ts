// Decides, from the request alone, which marks count exactly its rows. Whether the database has them shows when they are read.
import { memoized, entryOf } from "../../definition/cache.js";
import { typeNamed } from "../../definition/column-type.js";
import type { ScanReport } from "../../definition/definition.js";
import { namesOf, type KeyColumn } from "../../definition/model.js";
import type { Comparison, Operator } from "../../request/comparison.js";
import type { Filter } from "../../request/filter.js";
import type { ListRequest } from "../../request/list-request.js";
import { parentCondition } from "../../sql/conditions.js";
import type { Dialect } from "../../sql/statement.js";
import { conjunctsOf, type Conjunct, type Value } from "./conjuncts.js";
import { layoutOf, type Layout, type MarkedList, type MarkedSort } from "./layout.js";

/** A count and sums need no order. A row's rank needs the list's, and the row at an offset also needs a single group. */
export type Question = "count" | "sums" | "rank" | "offset";

/** What a request says of one column of a group. */
export interface Fixed {
  /** Set if it is one of the parent's columns, to its place among them. */
  readonly parentPart?: number;
  /** It has one of the values in each of these lists. The shortest is first. */
  readonly allowed: readonly (readonly Value[])[];
  /** It has none of these. Only an enum can be fixed by that alone. */
  readonly excluded: readonly Value[];
}

/** The marks that answer a request. */
export interface ChosenMarks {
  readonly layout: Layout;
  readonly list: MarkedList;
  /** For each of the list's columns `per`. */
  readonly group: readonly Fixed[];
  /** Absent when the group's totals are all that is needed. */
  readonly sort?: MarkedSort;
  /** The rest of the filter, all of it on the sort's first column. */
  readonly ranges: readonly Filter[];
  /** Set when the request is not sorted by that column, but this leaves it one value. */
  readonly pinned?: Comparison;
  /** The list's sums, if they are asked for. */
  readonly sums: MarkedList["sums"];
}

/** Why no marks fit a request. */
export type Misfit = Omit<ScanReport, "connection" | "sort">;

/** Each value in a range takes a step from a fence or two. */
export const MOST_VALUES = 12;

const RANGE_OPERATORS: readonly Operator[] = ["eq", "in", "gt", "gte", "lt", "lte", "isNull"];
/** From the list that comes least near to fitting, to that which comes nearest. */
const NEARNESS: readonly Misfit["reason"][] = ["group", "filter", "sums", "sort"];

const choices = memoized<ListRequest, Map<Question, ChosenMarks | Misfit>>(() => new Map());

export function chooseMarks(
  request: ListRequest,
  dialect: Dialect,
  question: Question,
): ChosenMarks | undefined {
  const choice = request.model.marks.length > 0 && choiceFor(request, dialect, question);
  return choice && "layout" in choice ? choice : undefined;
}

export function choiceFor(request: ListRequest, dialect: Dialect, question: Question): ChosenMarks | Misfit {
  return entryOf(choices(request), question, () => choose(request, dialect, question));
}

export function isSeveral({ parentPart, allowed }: Fixed): boolean {
  return parentPart === undefined && allowed[0]?.length !== 1;
}

function choose(request: ListRequest, dialect: Dialect, question: Question): ChosenMarks | Misfit {
  const { model, context, scope, filters, parent, underOwnParent } = request;
  if (dialect.shardKeys) return { per: [], reason: "missing", advice: "A sharded database has no marks." };
  if (request.through) return { per: [], reason: "group", advice: "A many-to-many list can have no marks." };

  const layout = layoutOf(model, dialect);
  const conjuncts = [
    scope,
    underOwnParent ? undefined : parentCondition(model, context),
    ...filters.map((filter) => (filter.kind === "custom" ? filter.condition : undefined)),
  ].flatMap((condition) => (condition ? conjunctsOf(dialect, condition) : []));
  const outcomes = layout.lists.map((list): ChosenMarks | Misfit => {
    const per = namesOf(list.per.map(({ column }) => column));
    const grouped = groupIn(list, request, conjuncts);
    if ("advice" in grouped) return { per, ...grouped };
    const sorted = sortFor(list, request, grouped.ranges, question);
    if ("advice" in sorted) return { per, ...sorted };
    if (question === "sums" && list.sums.length === 0)
      return { per, reason: "sums", advice: "These marks have sums: false. Leave that out." };
    if (question === "offset" && grouped.group.some(isSeveral))
      return {
        per,
        reason: "sort",
        advice: "The rows of several groups are in no one order. Ask for one group, or page by cursor.",
      };
    return { layout, list, ...grouped, ...sorted, sums: question === "sums" ? list.sums : [] };
  });

  const fitting = outcomes.filter((outcome) => "layout" in outcome);
  const [nearest] = outcomes
    .filter((outcome) => "advice" in outcome)
    .sort((a, b) => NEARNESS.indexOf(b.reason) - NEARNESS.indexOf(a.reason));
  const per = namesOf(parent);
  const none: Misfit = {
    per,
    reason: "group",
    advice: `Add { per: ${JSON.stringify(per)} } to marks, with a sort.`,
  };
  return fitting.find(({ group }) => !group.some(isSeveral)) ?? fitting[0] ?? nearest ?? none;
}

type Outcome<Part extends keyof ChosenMarks> = Pick<ChosenMarks, Part> | Omit<Misfit, "per">;

/** The parent and the user's own conditions must say nothing but which of the list's groups is meant. */
function groupIn(
  { per, where }: MarkedList,
  { parent, filters }: ListRequest,
  conjuncts: readonly Conjunct[],
): Outcome<"group" | "ranges"> {
  const used = new Set<object>(conjuncts.filter(({ text }) => where?.conjuncts.includes(text)));
  const group = per.map(({ column, sql }): Fixed => {
    function take(condition: object, values: readonly Value[] | undefined): (readonly Value[])[] {
      if (!values?.every((value) => typeof value !== "string" || column.type.accepts(value))) return [];
      used.add(condition);
      return [values];
    }
    const allowed = [
      ...conjuncts.flatMap((one) => take(one, valuesFixed(one, column, sql))),
      ...filters.flatMap((one) => take(one, valuesIn(one, column))),
    ];
    const negated = column.type.values ? filters.filter((one) => one.kind === "not") : [];
    const part = namesOf(parent).indexOf(column.name);
    return {
      parentPart: part < 0 ? undefined : part,
      allowed: allowed.sort((a, b) => a.length - b.length),
      excluded: negated.flatMap((one) => take(one, valuesIn(one.of, column))).flat(),
    };
  });

  const names = namesOf(per.map(({ column }) => column));
  const misfit = (advice: string): Outcome<never> & { advice: string } => ({ reason: "group", advice });
  const lacking = namesOf(parent).find((name) => !names.includes(name));
  if (lacking) return misfit(`Add marks whose per has the parent's column ${lacking}.`) as never;
  const open = group.findIndex(
    ({ parentPart, allowed, excluded }) => parentPart === undefined && allowed.length + excluded.length === 0,
  );
  if (open >= 0)
    return misfit(
      `The request must fix ${names[open]} by eq, in or isNull. Or add marks without it in per.`,
    ) as never;
  if (where?.conjuncts.some((text) => !conjuncts.some((given) => given.text === text)))
    return misfit(`These marks are only for requests that have the condition ${where.sql}.`) as never;
  const other = conjuncts.find((conjunct) => !used.has(conjunct));
  if (other)
    return {
      reason: "filter",
      advice: `Marks cannot count the condition ${other.shown}. Put its column in per, make it the where of some marks, or count with upTo.`,
    };
  return { group, ranges: filters.filter((filter) => filter.kind !== "custom" && !used.has(filter)) };
}

/** A cast to the column's own type changes nothing. */
function valuesFixed({ fixes }: Conjunct, { type }: KeyColumn, name: string): readonly Value[] | undefined {
  const isOwn = (cast: string): boolean =>
    [cast, `"${cast}"`].some((one) => typeNamed(one)?.sql === type.sql);
  return fixes?.column === name && fixes.casts.every(isOwn) ? fixes.values : undefined;
}

/** Undefined unless the filter says only that `column` has one of some values. */
function valuesIn(filter: Filter, column: KeyColumn): readonly Value[] | undefined {
  if (filter.kind === "or" || (filter.kind === "and" && filter.of.length === 1)) {
    const parts = filter.of.map((part) => valuesIn(part, column));
    return parts.every((part) => part !== undefined) ? parts.flat() : undefined;
  }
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
): Outcome<"sort" | "pinned"> {
  const leaves = ranges.flatMap(leavesOf);
  const comparisons = leaves.filter(isRange);
  if (comparisons.length < leaves.length || comparisons.flatMap(({ values }) => values).length > MOST_VALUES)
    return {
      reason: "filter",
      advice: `Marks count only ${RANGE_OPERATORS.join(", ")}, with ${MOST_VALUES} values at most. For any other filter, count with upTo.`,
    };
  const needsOrder = question === "rank" || question === "offset";
  if (!needsOrder && ranges.length === 0) return {};
  const fitting = sorts.filter(({ columns: [first] }) =>
    comparisons.every(({ column }) => column.drizzle === first?.column.drizzle),
  );
  const filtered = [...new Set(namesOf(comparisons.map(({ column }) => column)))].join(" and ");
  if (fitting.length === 0)
    return {
      reason: "filter",
      advice: `The filter is on ${filtered}. Marks need each such column in per, but for one that starts a marked sort.`,
    };
  if (!needsOrder) return { sort: fitting[0] };

  // Within a group, its own columns change nothing in the order.
  const grouping = namesOf(per.map(({ column }) => column));
  const terms = ordering.filter((term) => !grouping.includes(term.column.name));
  const pinned = comparisons.find((one) => ranges.includes(one) && valuesIn(one, one.column)?.length === 1);
  for (const skipped of pinned ? [0, 1] : [0]) {
    const sort = fitting.find(({ columns }) => {
      const own = columns.slice(skipped);
      // Marks can be read backward, and the nulls of their first column can be moved to the other end.
      const isBackward = terms[0]?.descending !== own[0]?.descending;
      return (
        own.length === terms.length &&
        terms.every(
          ({ column, descending, nullsFirst }, index) =>
            column.name === own[index]?.column.name &&
            (descending !== own[index].descending) === isBackward &&
            (nullsFirst === descending || index + skipped === 0),
        )
      );
    });
    if (sort) return { sort, pinned: skipped ? pinned : undefined };
  }
  return {
    reason: "sort",
    advice: filtered
      ? `With a range on ${filtered}, a jump must be in a sort that starts with it. Or put the column in per.`
      : "No marked sort has this order. Define it as one sort of the table's own columns, and have it in marks.sorts.",
  };
}

function leavesOf(filter: Filter): Filter[] {
  if (filter.kind === "and" || filter.kind === "or") return filter.of.flatMap(leavesOf);
  return filter.kind === "not" ? leavesOf(filter.of) : [filter];
}

function isRange(filter: Filter): filter is Comparison {
  return filter.kind === "comparison" && RANGE_OPERATORS.includes(filter.operator);
}
