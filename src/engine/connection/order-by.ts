import { eq, sql, type SQL } from "drizzle-orm";
import type { ConnectionContext, SortField } from "../definition/definition.js";
import type { SortColumn } from "../definition/model.js";
import { sourceOf } from "../definition/relation.js";
import { orderingOf } from "../request/ordering.js";
import { allOf, scopeCondition } from "../sql/conditions.js";
import { TableConnection } from "./table-connection.js";

/** The terms of an ORDER BY that gives a connection's rows in a list's order, for a statement that reads them all. */
export function orderByOf(
  connection: { readonly $inferRow: object },
  context: ConnectionContext,
  sorts?: readonly SortField[] | null,
): SQL {
  function valueOf({ drizzle, joined, expression }: SortColumn): SQL {
    if (!joined) return expression ?? sql`${drizzle}`;
    const link = joined.to.key.map((key, part) => eq(key.drizzle, joined.by[part]?.drizzle));
    return sql`(select ${drizzle} from ${sourceOf(joined.to.table)} where ${allOf(...link, scopeCondition(joined.to, context))})`;
  }

  const model = TableConnection.modelOf(connection);
  const terms = orderingOf(model, [], sorts).map(({ column, descending, nullsFirst }) => {
    const direction = `${descending ? "desc" : "asc"} nulls ${nullsFirst ? "first" : "last"}`;
    return sql`${valueOf(column)} ${sql.raw(direction)}`;
  });
  return sql.join(terms, sql`, `);
}
