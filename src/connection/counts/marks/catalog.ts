import { literal } from "../../sql/statement.js";
import { EVENTS, listed, type Layout } from "./layout.js";

/** Whether this definition's triggers are on, and the caller is not kept from some of the rows that they count. */
export function isKept(layout: Layout): string {
  const triggers = listed(EVENTS.map((event) => literal(layout.trigger(event))));
  return (
    `(select count(*) = ${EVENTS.length} and not row_security_active(${layout.regclass}) from pg_catalog.pg_trigger ` +
    `where tgrelid = ${layout.regclass} and tgname in (${triggers}) and tgenabled in ('O', 'A'))`
  );
}

/** The ids of the runs that an index leads to. In any other, each step from a fence would be a scan. */
export function indexedRuns(layout: Layout): string {
  const wanted = layout.runs.map(({ id, names }) => {
    const leading = [...layout.list.parent, ...names.slice(0, 1)].map((name) => literal(unquoted(name)));
    return `(${id}, array[${listed(leading)}])`;
  });
  return `select id from (values ${listed(wanted)}) run (id, names) where exists (
  select from pg_catalog.pg_index where indrelid = ${layout.regclass} and indisvalid
  and pg_index_column_has_property(indexrelid, 1, 'orderable')${layout.list.where ? "" : " and indpred is null"}
  and names = array(
    select attname::text from unnest(indkey[0:cardinality(names) - 1]) with ordinality part (attnum, place)
    join pg_catalog.pg_attribute using (attnum) where attrelid = indrelid order by place)
) order by id`;
}

/** The runs that the caller can read from marks. It is safe to run where there are none. */
export function usableRuns(layout: Layout): string {
  const tables = [layout.marks, layout.changes].map(
    (table) => `has_table_privilege(to_regclass(${literal(table)}), 'select')`,
  );
  return `select id from (${indexedRuns(layout)}) indexed where ${isKept(layout)} and ${tables.join(" and ")}
and not exists (select from pg_catalog.pg_inherits where ${layout.regclass} in (inhparent, inhrelid))`;
}

function unquoted(name: string): string {
  return name.slice(1, -1).replaceAll('""', '"');
}
