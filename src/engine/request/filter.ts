import { is, SQL } from "drizzle-orm";
import type { ConnectionContext } from "../definition/definition.js";
import type { ColumnFilter, Model } from "../definition/model.js";
import { comparisonsOf, uncheckedValues, type Comparison, type OwnCondition } from "./comparison.js";
import { badInput, entriesOf, itemsOf } from "./errors.js";

/** A checked filter. An empty `and` is true, and an empty `or` false. */
export type Filter =
  | Comparison
  | { readonly kind: "and" | "or"; readonly of: readonly Filter[] }
  | { readonly kind: "not"; readonly of: Filter }
  | OwnCondition;

/** Conditions that say no more than some comparisons. A custom filter that gives one is as good to marks as those. */
export const comparisonsBehind = new WeakMap<SQL, Filter[]>();

/** Objects within objects, through related connections too. */
const MAX_FILTER_DEPTH = 16;
/** Items in all the lists of `and` and `or`. */
const MAX_FILTER_BRANCHES = 200;

/** Set within `requiringValues`. It is no parameter, as it must reach through filters of the user's own. */
let valuesAreRequired = false;

/**
 * Runs `parse`, and refuses any part of a filter that has no value. A read leaves such a part out. For a write that
 * would be a disaster: one unset variable, and it would change every row.
 */
export function requiringValues<Result>(parse: () => Result): Result {
  const before = valuesAreRequired;
  valuesAreRequired = true;
  try {
    return parse();
  } finally {
    valuesAreRequired = before;
  }
}

/** The comparisons that `given` makes of one column. */
export function parseColumnFilter(filter: ColumnFilter, given: unknown, path: string): Filter[] {
  const comparisons = comparisonsOf(filter, given, path);
  if (valuesAreRequired && typeof given === "object") {
    const [unset] = Object.entries(given ?? {}).find(([, value]) => value == null) ?? [];
    if (unset || comparisons.length === 0) throw noValue(unset ? `${path}.${unset}` : path);
  }
  return comparisons;
}

function noValue(path: string): Error {
  return badInput(
    `${path} has no value. Give it one, or leave it out if the write is meant for all those rows.`,
  );
}

/** The conditions that must all hold. None if the filter sets none. */
export function parseFilter(model: Model, context: ConnectionContext, given: unknown): Filter[] {
  if (given == null) return [];
  checkSize(given);

  function all(value: unknown, path: string): Filter[] {
    return entriesOf(path, value, "{ field: { eq: … } }").flatMap(([field, inner]) =>
      ofField(field, inner, path),
    );
  }

  /** What stands under `and`, `or` or `not`. GraphQL leaves `{}` of one whose only variable is unset. */
  function branch(value: unknown, path: string): Filter[] {
    const filters = all(value, path);
    if (valuesAreRequired && Object.keys(value as object).length === 0) throw noValue(path);
    return filters;
  }

  function ofField(field: string, value: unknown, within: string): Filter[] {
    const definition = model.filters.get(field);
    if (!definition && field !== "and" && field !== "or" && field !== "not") {
      const known = new Set([...model.filters.keys(), "and", "or", "not"]);
      throw badInput(`${within} has no ${field}. It takes: ${[...known].join(", ")}.`);
    }
    const path = `${within}.${field}`;
    if (value == null && valuesAreRequired) throw noValue(path);
    if (value == null) return [];
    if (definition && !("where" in definition)) return parseColumnFilter(definition, value, path);
    if (definition) {
      const condition = definition.where(value, context);
      if (!condition) return [];
      return comparisonsBehind.get(condition) ?? [{ kind: "custom", field, value, condition }];
    }
    if (field === "not") return [{ kind: "not", of: one(branch(value, path)) }];
    const branches = itemsOf(path, value).map((item, index) => branch(item, `${path}[${index}]`));
    return field === "and" ? branches.flat() : [{ kind: "or", of: branches.map(one) }];
  }

  return all(given, "filter");
}

function one(filters: readonly Filter[]): Filter {
  return filters.length === 1 && filters[0] ? filters[0] : { kind: "and", of: filters };
}

/** On the filter as it came, so that the part for a related connection counts too. */
export function checkSize(filter: unknown): void {
  let branches = 0;
  function visit(value: unknown, depth: number): void {
    if (typeof value !== "object" || value === null || Symbol.toStringTag in value) return;
    if (depth > MAX_FILTER_DEPTH) throw badInput(`filter is nested more than ${MAX_FILTER_DEPTH} deep.`);
    for (const [field, inner] of Object.entries(value) as [string, unknown][]) {
      const items: unknown[] = Array.isArray(inner) ? inner : [inner];
      if ((field === "and" || field === "or") && (branches += items.length) > MAX_FILTER_BRANCHES)
        throw badInput(`filter has more than ${MAX_FILTER_BRANCHES} items in its lists of and and or.`);
      for (const item of items) visit(item, depth + 1);
    }
  }
  visit(filter, 1);
}

/** The places in these filters of the values that only PostgreSQL can check. */
export function uncheckedIn(filters: readonly Filter[]): string[] {
  function inChunk(chunk: unknown): string[] {
    if (is(chunk, SQL)) return chunk.queryChunks.flatMap(inChunk);
    return Array.isArray(chunk)
      ? chunk.flatMap(inChunk)
      : [uncheckedValues.get(chunk as object) ?? []].flat();
  }
  return filters.flatMap((filter) => {
    if (filter.kind === "comparison") return [];
    return filter.kind === "custom" ? inChunk(filter.condition) : uncheckedIn([filter.of].flat());
  });
}
