import { literal } from "../../sql/statement.js";
import { cutFunction } from "./cut-function.js";
import { dueFunction, foldFunction, rebuildCall } from "./fold-function.js";
import { EVENTS, indented, listed, type Event, type Layout } from "./layout.js";
import type { MarkSet } from "./mark-set.js";
import { noteFunction } from "./note-function.js";

const TRANSITIONS: Readonly<Record<Event, string>> = {
  insert: "referencing new table as new_rows ",
  update: "referencing old table as old_rows new table as new_rows ",
  delete: "referencing old table as old_rows ",
  truncate: "",
};

/** One statement, so that every driver can send it and it takes effect whole. It replaces what an earlier one made. */
export function setupSql(set: MarkSet): string {
  const layouts = set.lists.map(({ layout }) => layout);
  return `do $marks$
declare
  path text := current_setting('search_path');
  messages text := current_setting('client_min_messages');
  leftover record;
begin
  perform set_config('client_min_messages', 'warning', true);
  if current_setting('transaction_isolation') <> 'read committed' then
    raise 'Marks must be set up at the isolation level read committed, to count the rows of writers that they wait for.';
  end if;
  -- The functions keep this path. Unless named last, a writer's temporary tables would come first on it.
  perform set_config('search_path', concat_ws(', ', (
    select string_agg(quote_ident(name), ', ') from unnest(current_schemas(false)) name where name !~ '^pg_temp_'), 'pg_temp'), true);
  ${indented(layouts.slice(0, 1).map(lockTable).join(""), 2)}
  ${indented(removal(set), 2)}

${layouts.map(creation).join("\n\n")}

  perform set_config('search_path', path, true), set_config('client_min_messages', messages, true);
end $marks$;
`;
}

/** Finds what to drop in the catalog, as it may have been made for another definition. */
export function removalSql(set: MarkSet): string {
  return `do $marks$
declare
  messages text := current_setting('client_min_messages');
  leftover record;
begin
  perform set_config('client_min_messages', 'warning', true);
  ${indented(removal(set), 2)}
  perform set_config('client_min_messages', messages, true);
end $marks$;
`;
}

function removal({ prefix, schema }: MarkSet): string {
  const namespace = schema
    ? `to_regnamespace(${literal(schema)})`
    : "to_regnamespace(quote_ident(current_schema()))";
  return `for leftover in
  select 1 as step, format('set constraints %s.%I immediate', connamespace::regnamespace, conname) as command
  from pg_constraint where connamespace = ${namespace} and conname ~ '^${prefix}_[0-9]+_due$'
  union all select 2, format('drop function %s cascade', oid::regprocedure)
  from pg_proc where pronamespace = ${namespace} and proname ~ '^${prefix}_[0-9]+_(note|cut|fold|due)$'
  union all select 3, format('drop table %s', oid::regclass)
  from pg_class where relnamespace = ${namespace} and relname ~ '^${prefix}_[0-9]+_(marks|changes)$'
  order by step
loop
  execute leftover.command;
end loop;`;
}

function lockTable({ list, regclass }: Layout): string {
  return `if exists (select from pg_class where oid = ${regclass} and relkind <> 'r')
  or exists (select from pg_inherits where ${regclass} in (inhparent, inhrelid)) then
  raise 'Marks need a plain table. The rows of % can change without its triggers, as those of a view, a partitioned table or a partition do.', ${regclass};
end if;
lock table ${list.table} in share row exclusive mode;`;
}

function creation(layout: Layout): string {
  const { changes, list } = layout;
  const triggers = EVENTS.map(
    (event) =>
      `create trigger ${layout.trigger(event)} after ${event} on ${list.table}\n` +
      `${TRANSITIONS[event]}for each statement execute function ${layout.qualified("note")}()`,
  );
  const statements = [
    ...tables(layout),
    ...[noteFunction, cutFunction, foldFunction, dueFunction].map((create) => create(layout)),
    `revoke all on function ${listed(["note", "cut", "fold", "due"].map((name) => layout.qualified(name)))} from public`,
    ...triggers,
    // By chance, as a counter would be a row to wait for, or a sequence that changes a writer's lastval().
    `create constraint trigger ${list.name}_due after insert on ${changes} initially deferred for each row\n` +
      `when (new.weight = 0 or random() * ${list.spacing} < 2) execute function ${layout.qualified("due")}()`,
    `perform ${rebuildCall(layout)}`,
  ];
  return statements.map((statement) => `${statement};`).join("\n");
}

function tables(layout: Layout): string[] {
  const { marks, changes, parent, columns, list } = layout;
  // This gives each column its source's type and collation, but no length or precision, which may yet grow.
  const like = (names: readonly string[], wrap = (value: string): string => value): string =>
    listed(names.map((name) => `${wrap(`coalesce(${name}, null)`)} as ${name}`));
  const empty = `from (${layout.rows()}) listed with no data`;
  const uncompressed = ["ranks", ...columns].map((column) => `alter ${column} set storage external`);
  return [
    ...(list.where ? [requireImmutable(layout, list.where)] : []),
    `create table ${marks} as\nselect ${like(parent)}, 0 as run, '{}'::bigint[] as ranks, ${like(columns, (value) => `array[${value}]`)}\n${empty}`,
    `create table ${changes} as\nselect ${like([...parent, ...columns])}, 0 as weight\n${empty}`,
    `alter table ${marks} ${listed(uncompressed)}`,
    `create unique index ${list.name}_turn on ${marks} (run) where run = 0`,
    ...[marks, changes].flatMap((table) => [
      `create index on ${table} (${listed(parent)})`,
      // Without an identity, a table that a publication takes in refuses deletes.
      `alter table ${table} replica identity full, enable row level security`,
      `grant select on ${table} to public`,
      policy(layout, table),
    ]),
  ];
}

/** Marks hold the table's values, so only those who may read all of it may read them. It is named as text, to stay droppable. */
function policy({ regclass }: Layout, table: string): string {
  const create =
    `create policy readers on ${table.replaceAll("%", "%%")} for select using ((` +
    `select has_table_privilege(counted, 'select') and not row_security_active(counted) from to_regclass(%L) counted))`;
  return `execute format(${literal(create)},\n  (pg_identify_object('pg_class'::regclass, ${regclass}, 0)).identity)`;
}

/** An index refuses a condition that can change without a write, such as one with now() or a subquery. */
function requireImmutable(layout: Layout, where: string): string {
  const trial = layout.qualified("trial");
  return `begin
  create table ${trial} (like ${layout.list.table});
  create index on ${trial} ((1)) where ${where};
  drop table ${trial};
exception when invalid_object_definition or feature_not_supported then
  raise 'The condition of marks must depend on nothing but the row: %.', sqlerrm;
end`;
}
