import { aliasedTableColumn, Column, getTableUniqueName, is, sql, SQL, type SQLChunk } from "drizzle-orm";
import type { ConnectionContext } from "../definition/definition.js";
import type { Model } from "../definition/model.js";
import { sourceOf } from "../definition/relation.js";
import { isSharded } from "../definition/shards.js";
import type { Filter } from "../request/filter.js";
import { allOf, exists, filterCondition, scopeCondition } from "./conditions.js";
import { withBareTexts } from "./text-match.js";

const RELATED = "pagebound_related";

/** Some row of `model`, tied to the outer row by `link`, matches. EXISTS, where a join would repeat the outer row. */
export function matchingCondition(
  model: Model,
  context: ConnectionContext,
  link: SQL,
  filters: readonly Filter[],
): SQL {
  const source = sourceOf(model.table);
  const filter = filterCondition(filters);
  const rows = allOf(
    scopeCondition(model, context),
    filter && isSharded(context.db) ? withBareTexts(filter) : filter,
  );
  if (isWithinTable(model, link)) {
    // The subquery takes the related row's conditions, and leaves the table's name to the outer row.
    const related = sql`(select * from ${source} where ${rows ?? sql`true`}) ${sql.identifier(RELATED)}`;
    return exists(related, withLeftRelated(link));
  }
  return exists(source, allOf(link, rows));
}

/** Whether the link compares the table with itself, and names nothing else. */
function isWithinTable({ columns }: Model, link: SQL): boolean {
  const tables = columnsIn(link).map(({ table }) => getTableUniqueName(table));
  const [own] = columns.flatMap(({ drizzle }) =>
    is(drizzle, Column) ? [getTableUniqueName(drizzle.table)] : [],
  );
  return tables.length > 1 && tables.every((table) => table === own);
}

function columnsIn({ queryChunks }: SQL): Column[] {
  return queryChunks.flatMap((chunk) =>
    is(chunk, SQL) ? columnsIn(chunk) : is(chunk, Column) ? [chunk] : [],
  );
}

/** In each comparison, the first column is the related row's and any other the outer row's. */
function withLeftRelated({ queryChunks }: SQL): SQL {
  const left = queryChunks.findIndex((chunk) => is(chunk, Column));
  return sql.join(
    queryChunks.map((chunk, at): SQLChunk => {
      if (is(chunk, SQL)) return withLeftRelated(chunk);
      return at === left && is(chunk, Column) ? aliasedTableColumn(chunk, RELATED) : chunk;
    }),
  );
}
