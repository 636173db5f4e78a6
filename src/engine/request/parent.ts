import type { Model, ParentChoice, ParentColumn } from "../definition/model.js";
import { keyOf, type Key, type Row } from "./key.js";

export interface ParentOptions extends ParentChoice {
  readonly parent?: Row;
}

/** Whose rows are wanted. With no columns, the whole table's. */
export interface Parent {
  readonly columns: readonly ParentColumn[];
  readonly key: Key;
  readonly row: Row;
}

const NO_PARENT: Parent = { columns: [], key: [], row: {} };

/** A parent that is named but missing is an error: taken as none, it would list every parent's rows. */
export function parentOf(model: Model, options: ParentOptions): Parent {
  const { parent: row, by, through } = options;
  if (!("parent" in options) && !by && through === undefined) return NO_PARENT;
  const columns = model.parentColumns(options);
  if (columns.length === 0) throw new Error(`Connection ${model.name} has no parent in its definition.`);
  const key = row && keyOf(columns, row);
  if (key) return { columns, key, row };
  const needed = columns.map(({ refersTo }) => refersTo).join(" and ");
  throw new Error(`Connection ${model.name}: the parent needs a valid ${needed}.`);
}
