import { rebuildCall, ROWS_PER_CHANGE } from "./fold-function.js";
import { indented, listed, type Event, type Layout } from "./layout.js";

/**
 * The statement triggers' function. It only inserts, so writers never wait for each other, and what it
 * notes does not depend on the fences, so no fold can make it wrong.
 */
export function noteFunction(layout: Layout): string {
  const added = `select *, 1 as weight from (${layout.rows("new_rows")}) added`;
  const removed = `select *, -1 as weight from (${layout.rows("old_rows")}) removed`;
  const all = listed([...layout.parent, ...layout.columns]);
  const moved = `select ${all}, sum(weight) as weight from (
  ${added} union all
  ${removed}
) moved group by ${all} having sum(weight) <> 0`;
  const branch = (event: Event, table: string, changes: string): string =>
    `when '${event.toUpperCase()}' then\n    ${indented(note(layout, table, changes), 4)}`;

  return `create function ${layout.qualified("note")}() returns trigger language plpgsql security definer
set search_path from current set jit = off as $note$
#variable_conflict use_column
begin
  case tg_op
  ${branch("insert", "new_rows", added)}
  ${branch("update", "new_rows", moved)}
  ${branch("delete", "old_rows", removed)}
  else
    perform ${rebuildCall(layout)};
  end case;
  return null;
end $note$`;
}

/**
 * A large statement marks a parent as stale where counting it afresh is cheaper than folding, and calls for
 * a fold with a weight of 0.
 */
function note(layout: Layout, table: string, changes: string): string {
  const parent = listed(layout.parent);
  const nulls = (columns: readonly string[]): string => columns.map(() => "null").join(", ");
  const size = `select max(ranks[cardinality(ranks)]) from ${layout.marks} where (${parent}) = (${listed(layout.parent, "noted")})`;
  return `if not exists (select from ${table} offset ${layout.list.spacing}) then
  insert into ${layout.changes} ${indented(changes, 2)};
else
  with noted as not materialized (${indented(changes, 4)}),
  parents as materialized (
    select ${parent}, count(*) * ${ROWS_PER_CHANGE} > coalesce((${size}), 0) as stale
    from noted group by ${parent})
  insert into ${layout.changes}
  select noted.* from noted join parents using (${parent}) where not stale and exists (select from parents where not stale)
  union all select ${parent}, ${nulls(layout.columns)}, null from parents where stale
  union all select ${nulls([...layout.parent, ...layout.columns])}, 0;
end if;`;
}
