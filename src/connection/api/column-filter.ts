import type { PgColumn } from "drizzle-orm/pg-core";
import { columnType } from "../definition/column-type.js";
import type { CustomFilter } from "../definition/definition.js";
import { comparisonsOf } from "../request/comparison.js";
import { filterCondition } from "../sql/conditions.js";
import type { ColumnFilterValue } from "./column-filter-values.js";

/** A column's built-in filter, for a filter of one's own to build on. */
export function columnFilter<Column extends PgColumn>(
  drizzle: Column,
): CustomFilter<ColumnFilterValue<Column>, unknown> & { readonly type: () => string } {
  const type = columnType(drizzle);
  const kind = type?.filter;
  if (!kind || kind === "Enum") throw new Error(`${drizzle.name} has no filter type that connections share.`);
  const column = { name: drizzle.name, drizzle, type, nullable: !drizzle.notNull, identifies: false };
  return {
    type: () => (kind === "Boolean" ? kind : `${kind}Filter`),
    where: (value) => filterCondition(comparisonsOf({ column, kind }, value, `filter.${column.name}`)),
  };
}
