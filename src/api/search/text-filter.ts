import type { SQL } from "drizzle-orm";
import type { PgColumn } from "drizzle-orm/pg-core";
import { allOf } from "../../engine/index.js";
import { columnFilter, type CustomFilter, type StringFilter } from "../../engine/type-graphql/index.js";

/**
 * A column's usual filter, with a way to its rows by search. Search folds all that `contains` does and
 * more, so `mayHold` keeps every row that matches.
 */
export function textFilter(
  column: PgColumn,
  mayHold: (part: string) => SQL,
): CustomFilter<StringFilter, unknown> {
  const exact = columnFilter(column);
  return {
    type: exact.type,
    where(filter, context) {
      const checked = exact.where(filter, context);
      const parts = [filter.contains, filter.startsWith].flatMap((part) => part || []);
      return parts.length > 0 ? allOf(...parts.map(mayHold), checked) : checked;
    },
  };
}
