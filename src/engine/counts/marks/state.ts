// SQL that asks the catalog whether marks can be used.
import type { Reader } from "../../drivers/reader.js";
import { literal } from "../../sql/statement.js";
import {
  columnsRead,
  qualified,
  sourcesOf,
  type Layout,
  type MarkedList,
  type MarkedSort,
} from "./layout.js";

export async function ask(reader: Reader, expression: string): Promise<unknown> {
  const [row] = await reader.run({ text: `select ${expression}`, parameters: [], reusable: false });
  return row?.[0];
}

/** Whether the caller may read a list's or a sort's view, and call what it calls. It is safe to ask where there are no marks. */
export function existsSql(layout: Layout, { name }: MarkedList | MarkedSort): string {
  const functions = [`${layout.name}_definition`, "pagebound_marks_state", "pagebound_marks_sees"];
  return [
    `has_table_privilege(to_regclass(${literal(qualified(layout, name))}), 'select')`,
    ...functions.map(
      (one) => `has_function_privilege(to_regproc(${literal(qualified(layout, one))}), 'execute')`,
    ),
  ].join(" and ");
}

/** 'active', 'no index' or 'missing'. `kept` is the list's or the sort's entry in the stored definition. */
export function stateSql(
  layout: Layout,
  list: MarkedList,
  sort: MarkedSort | undefined,
  kept = `${definitionSql(layout)}->'${(sort ?? list).name}'`,
): string {
  const names = literal(JSON.stringify(columnsRead(sourcesOf(list, sort))));
  return `(select * from ${qualified(layout, "pagebound_marks_state")}(${literal(layout.table)}::regclass, ${kept}, ${names}))`;
}

/** Whether row-level security keeps the caller from a list's marks. */
export function isHiddenSql(layout: Layout, { name }: MarkedList): string {
  return `row_security_active(${literal(layout.table)}::regclass) and (${definitionSql(layout)}->'${name}'->'visibleByGroup') <> 'true'`;
}

/** The most rows that a group may have before it is expected to have marks. It gets them at about half of that. */
export function mostUnmarkedSql(layout: Layout): string {
  return `4 * (${definitionSql(layout)}->'given'->>'spacing')::bigint`;
}

function definitionSql(layout: Layout): string {
  return `${qualified(layout, `${layout.name}_definition`)}()`;
}
