import type { SQL } from "drizzle-orm";
import type { PgColumn } from "drizzle-orm/pg-core";
import { columnType } from "../definition/column-type.js";
import type { CustomFilter } from "../definition/definition.js";
import { comparisonsBehind, parseColumnFilter } from "../request/filter.js";
import { filterCondition } from "../sql/conditions.js";
import type { ColumnFilterValue } from "./connection.js";

/** A column's built-in filter, for a filter of one's own to build on. */
export function columnFilter<Column extends PgColumn>(
  drizzle: Column,
): CustomFilter<ColumnFilterValue<Column>, unknown> & { readonly type: () => string } {
  const kind = columnType(drizzle)?.filter;
  if (!kind || kind === "Enum") throw new Error(`${drizzle.name} has no filter type that connections share.`);
  return {
    type: () => (kind === "Boolean" ? kind : `${kind}Filter`),
    where: (value) => columnCondition(drizzle, value),
  };
}

/** What the built-in filter of a column makes of `value`. */
export function columnCondition(drizzle: PgColumn, value: unknown): SQL | undefined {
  const type = columnType(drizzle);
  if (!type) throw new Error(`${drizzle.name} has no built-in filter.`);
  const column = { name: drizzle.name, drizzle, type, nullable: !drizzle.notNull, identifies: false };
  const comparisons = parseColumnFilter({ column, kind: type.filter }, value, `filter.${column.name}`);
  const condition = filterCondition(comparisons);
  if (condition) comparisonsBehind.set(condition, comparisons);
  return condition;
}
