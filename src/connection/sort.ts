import { badInput } from "./errors.js";
import { without, type KeyColumn, type Model } from "./model.js";

export interface SortField<Name extends string = string> {
  readonly field: Name;
  readonly direction?: "ASC" | "DESC";
  readonly nulls?: "FIRST" | "LAST" | null;
}

export interface Term {
  readonly column: KeyColumn;
  readonly descending: boolean;
  readonly nullsFirst: boolean;
}

/** A total order: no two rows are equal in all its terms. */
export type Ordering = readonly Term[];

/** The requested fields, up to the first that leaves no ties, and else the key after them. */
export function resolveOrdering(
  model: Model,
  key: readonly KeyColumn[],
  fields: readonly SortField[],
): Ordering {
  const requested = fields.map((sort, index) => {
    if (fields.findIndex(({ field }) => field === sort.field) < index) {
      throw badInput(`orderBy names ${sort.field} twice.`);
    }
    return termOf(model, sort);
  });

  const terms: Term[] = [];
  let tieBreakers = key;
  for (const term of requested) {
    terms.push(term);
    tieBreakers = term.column.identifies ? [] : without(tieBreakers, [term.column]);
    if (tieBreakers.length === 0) break;
  }
  const descending = terms.at(-1)?.descending ?? false;
  return [...terms, ...tieBreakers.map((column) => ({ column, descending, nullsFirst: descending }))];
}

export function reversed(ordering: Ordering): Ordering {
  return ordering.map((term) => ({
    column: term.column,
    descending: !term.descending,
    nullsFirst: !term.nullsFirst,
  }));
}

function termOf(model: Model, { field, direction, nulls }: SortField): Term {
  const column = model.sorts.get(field);
  if (!column)
    throw badInput(`orderBy cannot sort by ${field}. It takes: ${[...model.sorts.keys()].join(", ")}.`);
  const descending = direction === "DESC";
  return { column, descending, nullsFirst: column.nullable && nulls ? nulls === "FIRST" : descending };
}
