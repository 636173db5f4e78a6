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
import { parseFilter, type Filter } from "./filter.js";
import type { Key } from "./key.js";
import { columnsOf, orderingOf, type Ordering } from "./ordering.js";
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
  { orderBy, filter }: ListArguments,
  parent: readonly ParentColumn[],
  { columns: wanted, references }: Pick<Projection, "columns" | "references"> = {
    columns: model.columns,
    references: [],
  },
): ListRequest {
  const ordering = orderingOf(model, parent, orderBy);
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
    filters: parseFilter(model, context, filter),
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
  return new CursorCodec(model.name, [...otherColumns, ...key], ordering);
}
