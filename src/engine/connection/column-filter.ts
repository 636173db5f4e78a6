import type { PgColumn } from "drizzle-orm/pg-core";
import { columnType } from "../definition/column-type.js";
import type { CustomFilter } from "../definition/definition.js";
import { comparisonsBehind, parseColumnFilter } from "../request/filter.js";
import { filterCondition } from "../sql/conditions.js";
import type { ColumnFilterValue } from "./connection.js";

/** A column's built-in filter, for a filter of one's own to build on. If that gives its condition unchanged, marks serve it. */
export function columnFilter<Column extends PgColumn>(
  drizzle: Column,
): CustomFilter<ColumnFilterValue<Column>, unknown> & { readonly type: () => string } {
  const { name, notNull } = drizzle;
  const type = columnType(drizzle);
  if (!type) throw new Error(`PostgreSQL cannot compare ${name}, so it has no built-in filter.`);
  const filter = {
    column: { name, drizzle, type, nullable: !notNull, identifies: false },
    kind: type.filter,
  };
  return {
    type() {
      if (filter.kind === "Enum") throw new Error(`Give the filter on ${name} the type of your own enum.`);
      return filter.kind === "Boolean" ? filter.kind : `${filter.kind}Filter`;
    },
    where(value) {
      const comparisons = parseColumnFilter(filter, value, `filter.${name}`);
      const condition = filterCondition(comparisons);
      if (condition) comparisonsBehind.set(condition, comparisons);
      return condition;
    },
  };
}
