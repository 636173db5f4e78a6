import { sql } from "drizzle-orm";
import type { ConnectionContext, SortField } from "../definition/definition.js";
import { without, type Column, type KeyColumn, type Model, type SortColumn } from "../definition/model.js";
import { badInput, entriesOf, itemsOf, mustBe } from "./errors.js";

export interface Term {
  readonly column: SortColumn;
  readonly descending: boolean;
  readonly nullsFirst: boolean;
}

/** A total order: no two rows are equal in all its terms. */
export type Ordering = readonly Term[];

/** The order of a request's rows under one parent. */
export function orderingOf(
  model: Model,
  parent: readonly Column[],
  orderBy?: readonly SortField[] | null,
): Ordering {
  const isGiven = orderBy != null && itemsOf("orderBy", orderBy).length > 0;
  return resolveOrdering(model, without(model.key, parent), isGiven ? orderBy : model.defaultOrder);
}

/** With the expression that each sort of the request's own has for this request. */
export function forRequest(
  ordering: Ordering,
  context: ConnectionContext,
  filter: object | null | undefined,
): Ordering {
  if (!ordering.some(({ column }) => column.fromRequest)) return ordering;
  return ordering.map((term) => {
    const given = term.column.fromRequest?.(context, { ...filter });
    return given ? { ...term, column: { ...term.column, expression: sql`(${given})` } } : term;
  });
}

/** The requested fields, up to the first that leaves no ties, and else the key after them. */
export function resolveOrdering(
  model: Model,
  key: readonly KeyColumn[],
  fields: readonly SortField[],
): Ordering {
  itemsOf("orderBy", fields);
  const requested = fields.map((sort, index) => termsOf(model, sort, `orderBy[${index}]`));
  const again = fields.find((sort, index) => fields.findIndex(({ field }) => field === sort.field) < index);
  if (again) throw badInput(`orderBy names ${again.field} twice.`);

  const terms: Term[] = [];
  let tieBreakers = key;
  // Sorts of several columns may overlap. Where each is of one, a repeat stays, as released cursors hold it.
  const dropsRepeats = requested.some((parts) => parts.length > 1);
  for (const term of requested.flat()) {
    if (dropsRepeats && terms.some(({ column }) => column.name === term.column.name)) continue;
    terms.push(term);
    tieBreakers = term.column.identifies ? [] : without(tieBreakers, [term.column]);
    if (tieBreakers.length === 0) break;
  }
  const descending = terms.at(-1)?.descending ?? false;
  return [...terms, ...tieBreakers.map((column) => ({ column, descending, nullsFirst: descending }))];
}

export function columnsOf(ordering: Ordering): SortColumn[] {
  return ordering.map(({ column }) => column);
}

export function reversed(ordering: Ordering): Ordering {
  return ordering.map((term) => ({
    column: term.column,
    descending: !term.descending,
    nullsFirst: !term.nullsFirst,
  }));
}

function termsOf(model: Model, sort: SortField, path: string): Term[] {
  for (const [name] of entriesOf(path, sort, '{ field: "NAME" }')) {
    if (name !== "field" && name !== "direction" && name !== "nulls")
      throw badInput(`${path} has no ${name}. It takes: field, direction, nulls.`);
  }
  const { field, direction, nulls } = sort;
  if (typeof field !== "string") throw mustBe(`${path}.field`, "the name of a sort", field);
  if (direction != null && direction !== "ASC" && direction !== "DESC")
    throw mustBe(`${path}.direction`, '"ASC" or "DESC"', direction);
  if (nulls != null && nulls !== "FIRST" && nulls !== "LAST")
    throw mustBe(`${path}.nulls`, '"FIRST" or "LAST"', nulls);
  const columns = model.sorts.get(field);
  if (!columns)
    throw badInput(`orderBy cannot sort by ${field}. It takes: ${[...model.sorts.keys()].join(", ")}.`);
  return columns.map((column) => {
    const descending = (direction === "DESC") !== (column.descending ?? false);
    return { column, descending, nullsFirst: column.nullable && nulls ? nulls === "FIRST" : descending };
  });
}
