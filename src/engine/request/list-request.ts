import type { SQL } from "drizzle-orm";
import { BoundedCache, entryOf, memoized } from "../definition/cache.js";
import type { ConnectionContext } from "../definition/definition.js";
import {
  namesOf,
  without,
  type Column,
  type KeyColumn,
  type Model,
  type ParentColumn,
  type Through,
} from "../definition/model.js";
import type { ListArguments } from "./arguments.js";
import { CursorCodec } from "./cursor.js";
import { badInput, isUnreadableValue, requestError } from "./errors.js";
import { parseFilter, uncheckedIn, type Filter } from "./filter.js";
import type { Key } from "./key.js";
import { columnsOf, forRequest, orderingOf, type Ordering } from "./ordering.js";
import type { Projection, SelectedReference } from "./projection.js";

/** All of a request that holds no value of the caller's. It is worked out once, and shared by the requests that have it. */
export interface ListPlan {
  /** No other plan has it. */
  readonly id: number;
  readonly model: Model;
  /** The columns that a parent fixes. None for the whole table. */
  readonly parent: readonly ParentColumn[];
  /** Set for a many-to-many list. The parent's columns are then the join table's. */
  readonly through?: Through;
  /** Whether they are the definition's `parent`, so that its `parentScope` holds for all rows or none. */
  readonly underOwnParent: boolean;
  readonly ordering: Ordering;
  /** The columns of a fetched row: the ordering's first, then the others that are wanted. */
  readonly columns: readonly Column[];
  readonly references: readonly SelectedReference[];
}

/** Which rows are wanted and in what order, for any parent. Statements are written from this alone. */
export interface ListRequest extends ListPlan {
  /** What the definition's own functions are called with. */
  readonly context: ConnectionContext;
  readonly scope: SQL | undefined;
  /** All must hold. */
  readonly filters: readonly Filter[];
}

const plans = memoized<Model, BoundedCache<ListPlan>>(() => new BoundedCache(500));
let plansMade = 0;

export function listRequestOf(
  model: Model,
  context: ConnectionContext,
  { orderBy, filter, where }: ListArguments & { readonly where?: SQL },
  parent: readonly ParentColumn[],
  projection: Projection,
): ListRequest {
  const filters = parseFilter(model, context, filter);
  if (where) filters.push({ kind: "custom", field: "where", value: where, condition: where });
  const {
    id,
    through,
    underOwnParent,
    ordering: planned,
    columns,
    references,
  } = planOf(model, parent, projection, orderBy);
  const ordering = forRequest(planned, context, filter);
  const scope = model.scope?.(context);
  return {
    id,
    model,
    parent,
    through,
    underOwnParent,
    ordering,
    columns,
    references,
    context,
    scope,
    filters,
  };
}

/** The rows in scope that have some values in unique columns. Those take the place of a parent's. */
export function lookupRequestOf(
  model: Model,
  context: ConnectionContext,
  by: readonly KeyColumn[],
  { id: selected, columns, references }: Projection,
): ListRequest {
  const plan = entryOf(plans(model), `find ${selected} ${namesOf(by).join()}`, () => {
    const parent = by.map((column) => ({ ...column, refersTo: column.name }));
    return {
      id: plansMade++,
      model,
      parent,
      underOwnParent: false,
      ordering: [],
      columns: [...columns],
      references,
    };
  });
  const { id, parent, through, underOwnParent, ordering } = plan;
  const scope = model.scope?.(context);
  return {
    id,
    model,
    parent,
    through,
    underOwnParent,
    ordering,
    columns: plan.columns,
    references: plan.references,
    context,
    scope,
    filters: [],
  };
}

function planOf(
  model: Model,
  parent: readonly ParentColumn[],
  { id: selected, columns: wanted, references }: Projection,
  orderBy: ListArguments["orderBy"],
): ListPlan {
  // It is checked before it goes into a key.
  const requested = orderBy == null ? undefined : orderingOf(model, parent, orderBy);
  let key = `list ${selected}`;
  for (const { name, refersTo } of parent) key += ` ${name}=${refersTo}`;
  for (const { field, direction, nulls } of orderBy ?? []) key += ` ${field} ${direction} ${nulls}`;

  return entryOf(plans(model), key, () => {
    const ordering = requested ?? orderingOf(model, parent);
    if (ordering.length === 0) throw new Error(`Connection ${model.name}: the parent is the whole key.`);
    const sorted = columnsOf(ordering);
    return {
      id: plansMade++,
      model,
      parent,
      through: parent[0]?.through,
      underOwnParent: isOwnParent(model, parent),
      ordering,
      columns: [...sorted, ...without(wanted, [...parent, ...sorted])],
      references,
    };
  });
}

function isOwnParent(model: Model, parent: readonly ParentColumn[]): boolean {
  return (
    parent.length > 0 && (parent === model.parent || namesOf(parent).join() === namesOf(model.parent).join())
  );
}

export function cursorsOf(
  { model, parent, ordering }: Pick<ListRequest, "model" | "parent" | "ordering">,
  key: Key,
): CursorCodec {
  // Product 7's lines are not order 7's.
  const otherColumns = isOwnParent(model, parent) ? [] : namesOf(parent);
  return new CursorCodec(model.name, [...otherColumns, ...key.map(String)], ordering);
}

/** If PostgreSQL has refused a value that only it can check, the request is at fault. Any other error stays as it is. */
export function blamed(error: unknown, { ordering, filters }: ListRequest, hasCursor: boolean): unknown {
  if (!isUnreadableValue(error)) return error;
  const places = [...new Set(uncheckedIn(filters))];
  if (places.length > 0) return badInput(`${places.join(" or ")} has a value that its column cannot hold.`);
  if (!hasCursor || !ordering.some(({ column }) => column.type.unchecked)) return error;
  return requestError(
    "INVALID_CURSOR",
    "The cursor has a value that its column cannot hold. Pass one back exactly as it came.",
  );
}
