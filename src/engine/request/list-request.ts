import type { SQL } from "drizzle-orm";
import type { ConnectionContext } from "../definition/definition.js";
import {
  namesOf,
  without,
  type Column,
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

/** Which rows are wanted and in what order, for any parent. Statements are written from this alone. */
export interface ListRequest {
  readonly model: Model;
  /** What the definition's own functions are called with. */
  readonly context: ConnectionContext;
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
  readonly scope: SQL | undefined;
  /** All must hold. */
  readonly filters: readonly Filter[];
}

export function listRequestOf(
  model: Model,
  context: ConnectionContext,
  { orderBy, filter, where }: ListArguments & { readonly where?: SQL },
  parent: readonly ParentColumn[],
  { columns: wanted, references }: Pick<Projection, "columns" | "references"> = {
    columns: model.columns,
    references: [],
  },
): ListRequest {
  const filters = parseFilter(model, context, filter);
  if (where) filters.push({ kind: "custom", field: "where", value: where, condition: where });
  const ordering = forRequest(orderingOf(model, parent, orderBy), context, filter);
  if (ordering.length === 0) throw new Error(`Connection ${model.name}: the parent is the whole key.`);
  const sorted = columnsOf(ordering);
  return {
    model,
    context,
    parent,
    through: parent[0]?.through,
    underOwnParent: isOwnParent(model, parent),
    ordering,
    columns: [...sorted, ...without(wanted, [...parent, ...sorted])],
    references,
    scope: model.scope?.(context),
    filters,
  };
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
