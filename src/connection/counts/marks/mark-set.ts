import { createHash } from "node:crypto";
import { sql, type SQL } from "drizzle-orm";
import { without, type SortColumn, type MarkedList as Declared, type Model } from "../../definition/model.js";
import { columnsOf, resolveOrdering } from "../../request/ordering.js";
import type { Dialect } from "../../sql/statement.js";
import { Layout } from "./layout.js";

/** A connection's marks on one database. Each list's name is `prefix`, an underscore and a number. */
export interface MarkSet {
  readonly prefix: string;
  readonly schema?: string;
  readonly lists: readonly { readonly declared: Declared; readonly layout: Layout }[];
}

/** The fewest rows from one fence to the next. */
export const SPACING = 1024;

/** With what is added to it, a name must stay within PostgreSQL's 63 bytes. */
const LONGEST_NAME = 28;
const SCHEMA = /^("(?:[^"]|"")+")\./;

export function markSetOf(model: Model, dialect: Dialect, spacing = SPACING): MarkSet {
  const table = dialect.table(model.table);
  const schema = SCHEMA.exec(table)?.[1];
  const prefix = `pagebound_${shortened(model.name.replace(/(?<=[a-z])(?=[A-Z])/g, "_").toLowerCase())}`;
  // A trigger's rows come under another name than the table's.
  const bare = (condition: SQL): string =>
    dialect.render(sql`${condition}`.inlineParams(), 0).text.replaceAll(`${table}.`, "");

  const lists = model.marks.map((declared, index) => {
    const layout = new Layout({
      name: `${prefix}_${index + 1}`,
      schema,
      table,
      parent: declared.parent.map(({ drizzle }) => dialect.column(drizzle)),
      where: declared.where && bare(declared.where),
      orderings: orderingsOf(model, declared).map((columns) =>
        columns.map(({ drizzle, nullable }) => ({ name: dialect.column(drizzle), nullable })),
      ),
      spacing,
    });
    return { declared, layout };
  });
  return { prefix, schema, lists: lists.filter(({ layout }) => layout.runs.length > 0) };
}

/** The default order, unless buckets have it, and that of each sort by one of the table's own columns. */
function orderingsOf(model: Model, { parent, where }: Declared): SortColumn[][] {
  const key = without(model.key, parent);
  const sorts = [...model.sorts]
    .filter(([, [column, another]]) => !another && !column?.joined && !column?.expression)
    .map(([field]) => [{ field }]);
  const all = [[], ...sorts].map((fields) => columnsOf(resolveOrdering(model, key, fields)));
  const distinct = all.filter(
    (columns, index) => all.findIndex(([first]) => first?.name === columns[0]?.name) === index,
  );
  return hasBuckets(model, { parent, where }) ? distinct.slice(1) : distinct;
}

export function hasBuckets(model: Model, list: { parent: readonly unknown[]; where?: unknown }): boolean {
  return model.buckets !== undefined && list.parent.length > 0 && list.where === undefined;
}

function shortened(name: string): string {
  if (name.length <= LONGEST_NAME) return name;
  return name.slice(0, LONGEST_NAME - 8) + createHash("sha256").update(name).digest("hex").slice(0, 8);
}
