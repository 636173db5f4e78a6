// The statements that make, recount and remove a connection's marks.
import { literal } from "../../sql/statement.js";
import {
  columnsRead,
  commaBefore,
  groupLabels,
  labelled,
  labelsOf,
  placeLabels,
  sortNames,
  sortsOf,
  sourcesOf,
  sumLabels,
  type Layout,
  type MarkedList,
  type MarkedSort,
  type Source,
} from "./layout.js";
import { fenceIndex, foldFunction, groupKey, recountFunction, tidyFunction, walkFunction } from "./fold.js";
import { columnsFunction, noteFunction, queueFunction, triggers } from "./log.js";
import { seesFunction, statusFunction, unreadFunction } from "./status.js";

export interface SetupOptions {
  /** The SQL of earlier migrations. If they leave just these marks, there is nothing to set up. */
  readonly after?: string;
}

const FUNCTIONS = [
  columnsFunction,
  queueFunction,
  noteFunction,
  unreadFunction,
  statusFunction,
  walkFunction,
  tidyFunction,
  foldFunction,
  recountFunction,
];

/** One statement, so that every driver can send it and it takes effect whole. */
export function setupSql(layout: Layout, { after = "" }: SetupOptions = {}): string {
  const { name } = layout;
  const statement = onTable(
    layout,
    `
  definition jsonb := ${literal(JSON.stringify(definitionOf(layout)))};
  earlier jsonb;
  kept text[] := '{}';
  used text[];
  label text;
  expression text;`,
    `
if (select relkind <> 'p' and (relkind <> 'r' or exists (select from pg_inherits where inhparent = oid)) from pg_class where oid = counted) then
  raise 'Marks need a table, plain or partitioned. The rows of % can change without its triggers.', counted;
end if;
-- Dropping a trigger blocks readers. They must not be halfway through their locks by then.
execute format('lock table %s in %s mode', ${literal(layout.table)}::regclass, case
  when exists (select from pg_trigger where tgrelid = counted and tgname ~ '${ownNames(layout)}')
  then 'access exclusive' else 'share row exclusive' end);

-- The sorts that are already there keep their spans. Only a recount can be the reason to run the very same set-up again.
if to_regproc(format('%I.${name}_row', current_schema())) is not null then
  earlier := ${name}_definition() - '{columns, attnums, expressions}'::text[];
  kept := array(
    select sort from jsonb_each(definition->'sorts') sorts (sort, given)
    where earlier <> definition and earlier->'spacing' = definition->'spacing' and (${name}_status(counted, sort, given || jsonb_build_object(
      'columns', (select jsonb_object_agg(key, value) from jsonb_each(definition->'names') where earlier->'names' ? key)))).fault is null);
  if kept <> '{}' then
    perform ${name}_recount('{}');
    create table ${name}_kept as select * from ${name}_spans where sort = any (kept);
  end if;
end if;
${dropAll(layout)}
${rows(layout)}
${tables(layout)}
${bindings(layout)}
${FUNCTIONS.map((write) => write(layout)).join(";\n")};
${views(layout)}
${triggers(layout)}
${grants(layout)}

perform set_config('pagebound.recounting', 'on', true);
if kept <> '{}' then
  execute format('insert into ${name}_spans (%1$s) select %1$s from ${name}_kept', (
    select string_agg(attname, ', ') from pg_attribute new join pg_attribute old using (attname)
    where new.attrelid = '${name}_spans'::regclass and old.attrelid = '${name}_kept'::regclass and new.attnum > 0));
  drop table ${name}_kept;
end if;
insert into ${name}_state (seal) select seal from ${name}_status(counted);
perform ${name}_recount(array(select jsonb_object_keys((definition->'sorts') - kept)));
foreach label in array (${name}_status(counted)).unindexed loop
  raise warning 'A sort of % has no marks, as it lacks its index.', counted
  using hint = format('create index on %s (%s);', counted, definition->'sorts'->label->>'keys');
end loop;`,
  );
  return lastStatementIn(after, name) === withoutRemarks(statement) ? "" : statement;
}

export function recountSql(layout: Layout): string {
  return onTable(layout, "", `\nperform ${layout.name}_recount();`);
}

export function removalSql(layout: Layout): string {
  return onTable(layout, "", dropAll(layout));
}

/** The statement that makes a sort's index on the user's table. */
export function indexSql({ table }: Layout, list: MarkedList, sort: MarkedSort): string {
  return `create index on ${table} (${indexKeys(list, sort)});`;
}

function indexKeys({ per }: MarkedList, { columns }: MarkedSort): string {
  const sorted = columns.map(({ sql, descending }) => sql + (descending ? " desc" : ""));
  return [...per.map(({ sql }) => sql), ...sorted].join(", ");
}

function allSources({ lists }: Layout): Source[] {
  return lists.flatMap((list) => sourcesOf(list, list.sorts));
}

/** What the functions, and the next set-up, need to know. `bindings` adds what only the catalog can tell. */
function definitionOf(layout: Layout): object {
  const sorts = sortsOf(layout).map(([list, sort]) => {
    const facts = {
      grouped: list.per.length,
      parts: labelsOf([...list.per, ...sort.columns.slice(0, sort.indexed)]),
      descending: labelsOf(sort.columns.filter(({ descending }) => descending)),
      where: list.where?.label,
      sums: labelsOf(list.sums),
      visibleByGroup: list.visibleByGroup,
      keys: indexKeys(list, sort),
    };
    return [sort.name, facts] as const;
  });
  return {
    spacing: layout.spacing,
    names: columnsRead(allSources(layout)),
    sorts: Object.fromEntries(sorts),
    order: sorts.map(([name]) => name),
  };
}

function rows(layout: Layout): string {
  const { name, table } = layout;
  return `
-- The rows under their labels. PostgreSQL binds a view to the columns themselves, and refuses to drop one or change its type.
create view ${name}_rows with (security_invoker) as select ${labelled(allSources(layout))} from ${table};
create function ${name}_table() returns regclass language sql stable return ${literal(table)}::regclass;
for label in
  select atttypid::regtype from pg_attribute join pg_type own on own.oid = atttypid join pg_type base on base.oid = own.typbasetype
  where attrelid = '${name}_rows'::regclass and base.typtype = 'b' and not pg_type_is_visible(base.oid)
loop raise 'Marks on the domain % need the schema of its base type on the search path, for its operators.', label; end loop;`;
}

function tables(layout: Layout): string {
  const { name } = layout;
  // COALESCE keeps a type and its collation, but drops a length, a precision or a domain's constraints.
  const typed = (labels: readonly string[]): string =>
    labels.map((label) => `coalesce(${label}, null) as ${label}`).join(", ");
  return `
-- An entry for each row that has come (weight 1) or gone (-1) since the last fold. Weight 0 calls for a recount.
create table ${name}_log as select 0::numeric as entry, 0::oid as file, 0 as weight,
  ${typed(labelsOf(allSources(layout)))} from ${name}_rows with no data;
alter table ${name}_log add primary key (entry, weight);
-- Each sort of each large group is cut into spans, and the spans are gathered into sections, which have no parent. The
-- first section is the group's head. Each but the first starts at a fence, and has a null size until it has been counted.
create table ${name}_spans with (fillfactor = 50) as select null::uuid as id, null::uuid as head, null::uuid as parent,
  0::float as place, ''::text collate "C" as sort, true as fenced, now() as due, 0::bigint as size,
  ${typed([...sumLabels(layout), ...placeLabels(layout)])} from ${name}_rows with no data;
alter table ${name}_spans add primary key (id);
create index ${name}_parts on ${name}_spans (head, parent);
create index ${name}_due on ${name}_spans (due) where due is not null;
create unique index ${name}_heads on ${name}_spans (sort${commaBefore(groupLabels(layout))}) nulls not distinct where id = head;
${sortsOf(layout)
  .map(([list, sort]) => `${fenceIndex(layout, list, sort)};`)
  .join("\n")}
-- One row: which entries may be unfolded, which transaction last folded, and the seal, which is null while all is void.
create table ${name}_state (secret uuid primary key default gen_random_uuid(), unread nummultirange, written xid, seal jsonb);
-- A crash must empty the marks as it does the table.
if exists (select from pg_class where relpersistence = 'u' and (oid = counted or oid in (select relid from pg_partition_tree(counted)))) then
  alter table ${name}_log set unlogged; alter table ${name}_spans set unlogged; alter table ${name}_state set unlogged;
end if;`;
}

/** Finds the columns that the labels come from, as `used`, and ties the two together. */
function bindings(layout: Layout): string {
  const { name, table } = layout;
  const sources = allSources(layout);
  const columns = columnsRead(sources);
  const expressions = sources
    .filter(({ label }) => !(label in columns))
    .map(({ label, sql }) => [label, sql]);
  const areThere = ["log", "spans", "state"].map((one) => `'${name}_${one}'::regclass is not null`);
  return `
-- The function gives the labelled values of one row. Its condition is always true, and has DROP … CASCADE of a table that
-- the triggers need drop them too. If it took the whole row, PostgreSQL would refuse to add a column with a default.
select array_agg(attname order by attnum), definition || jsonb_build_object('attnums', array_agg(attnum order by attnum)),
  format($row$create function ${name}_row(%s) returns setof ${name}_rows language sql immutable begin atomic
    select %s from (select %s) used where ${areThere.join(" and ")}; end$row$,
    string_agg(format('%I %s', attname, atttypid::regtype), ', ' order by attnum), ${literal(labelled(sources))},
    string_agg(concat(quote_ident(attname), ' collate ' || nullif(attcollation, 0)::regcollation, ' as ', quote_ident(attname)), ', '))
into used, definition, expression from pg_attribute where attrelid = counted and (
  attname in (select value from jsonb_each_text(definition->'names')) or attnum in (
    select refobjsubid from pg_depend join pg_rewrite on classid = 'pg_rewrite'::regclass and objid = pg_rewrite.oid
    where ev_class = '${name}_rows'::regclass and refobjid = counted));
execute expression;
definition := definition || jsonb_build_object('expressions', '{}'::jsonb,
  'columns', (select jsonb_object_agg(key, array_position(used, value) - 1) from jsonb_each_text(definition->'names')));
-- An index refuses an expression that can change without a write, and shows how the catalog spells one.
create table ${name}_trial (like ${table} including generated);
for label, expression in select * from jsonb_each_text(${literal(JSON.stringify(Object.fromEntries(expressions)))}) loop
  begin
    execute format('create index ${name}_tried on ${name}_trial ((%s))', expression);
  exception when invalid_object_definition or feature_not_supported then
    raise 'A condition, a sort or a sum of marks must depend on nothing but the row: %.', sqlerrm;
  end;
  definition := jsonb_set(definition, array['expressions', label], to_jsonb(pg_get_indexdef('${name}_tried'::regclass, 1, false)));
  drop index ${name}_tried;
end loop;
drop table ${name}_trial;
execute format('create function ${name}_definition() returns jsonb language sql stable return %L::jsonb', definition);`;
}

/** What readers read. They show only the groups whose rows the caller may all see. */
function views(layout: Layout): string {
  const { name, lists } = layout;
  const counted = `${name}_table()`;
  const ofGroup = lists.map((list) => {
    const same = list.per.map((one) => `${groupKey(one, "noted.")} = ${groupKey(one, "head.")}`);
    return [
      `head.sort in (${sortNames(list)})`,
      ...same,
      ...(list.where ? [`noted.${list.where.label}`] : []),
    ].join(" and ");
  });
  const changed = [
    ...sumLabels(layout).map((label) => `weight * noted.${label} as ${label}`),
    ...placeLabels(layout).map((label) => `noted.${label}`),
  ];
  return `${isVisibleByGroup(layout) ? `${seesFunction(layout)};` : ""}
create view ${name}_heads_shown with (security_barrier) as select * from ${name}_spans head where id = head and case
  when not has_table_privilege(${counted}, 'select') then false
  when row_security_active(${counted}) then ${isVisibleByGroup(layout) ? `${name}_sees(head.*)` : "false"} else true end;
create view ${name}_spans_shown with (security_barrier) as
select span.* from ${name}_heads_shown shown join ${name}_spans span on span.head = shown.id;
create view ${name}_log_shown with (security_barrier) as select head.id as head, weight as size, ${changed.join(", ")}
from ${name}_heads_shown head, ${name}_unread((select state from ${name}_state state limit 1), null) noted
where ${ofGroup.join("\n  or ")};`;
}

function isVisibleByGroup({ lists }: Layout): boolean {
  return lists.some(({ visibleByGroup }) => visibleByGroup);
}

function grants(layout: Layout): string {
  const { name } = layout;
  const named = (suffixes: readonly string[]): string =>
    suffixes.map((suffix) => `${name}_${suffix}`).join(", ");
  const functions = [
    "table",
    "definition",
    "status",
    "unread",
    "queue",
    ...(isVisibleByGroup(layout) ? ["sees"] : []),
  ];
  return `
-- Default privileges may have given these away.
for label in
  select format('revoke all on %s from %s', object, coalesce(nullif(grantee, 0)::regrole::text, 'public')) from (
    select oid::regclass::text, relname, relnamespace, relowner, relacl from pg_class union all
    select 'function ' || oid::regprocedure, proname, pronamespace, proowner, coalesce(proacl, acldefault('f', proowner)) from pg_proc
  ) objects (object, name, home, owner, acl), aclexplode(acl)
  where home = quote_ident(current_schema())::regnamespace and name ~ '^${name}_[a-z_]+$' and grantee <> owner
loop execute label; end loop;
grant select on ${named(["rows", "heads_shown", "spans_shown", "log_shown"])} to public;
grant execute on function ${named(functions)} to public;
-- With no policy, a careless grant shows nothing. But pg_dump would then fail for a role that can dump the table today.
if (select relrowsecurity from pg_class where oid = counted) or not exists (
  select from pg_roles where pg_has_role(oid, 'pg_read_all_data', 'usage') and rolname <> 'pg_read_all_data'
  and not rolbypassrls and not pg_has_role(oid, current_user, 'usage'))
then
  ${["log", "spans", "state"].map((one) => `alter table ${name}_${one} enable row level security;`).join(" ")}
end if;`;
}

/** Matches the names of what this release, 0.3.0 or 0.2.0 has made for the connection. */
function ownNames({ name }: Layout): string {
  return `^${name.replace(/v3$/, "")}(v3_(?!kept)[a-z_]+$|v2([0-9a-f]{6}|_[a-z]+$)|[0-9]+_(marks|changes|note|cut|fold|due)$)`;
}

/** It goes by the names in the catalog, as they may be another definition's. `counted` is null if the table is gone. */
function dropAll(layout: Layout): string {
  return `
declare
  ours text := '${ownNames(layout)}';
  -- If the table has been moved, its marks are in the schema that it came from.
  schemas oid[] := quote_ident(current_schema())::regnamespace::oid || array(
    select pronamespace from pg_trigger join pg_proc on pg_proc.oid = tgfoid where tgrelid = counted and proname ~ ours);
  command text;
begin
  for command in
    select format('set constraints %s.%I immediate', connamespace::regnamespace, conname), 1 as step
    from pg_constraint where connamespace = any (schemas) and contype = 't' and conname ~ ours
    union all select format('drop function if exists %s.%I cascade', pronamespace::regnamespace, proname), 2
    from pg_proc where pronamespace = any (schemas) and proname ~ ours
    union all select format('drop trigger if exists %I on %s', tgname, counted), 3
    from pg_trigger where tgrelid = counted and tgname ~ ours
    union all select format('drop %s if exists %s cascade', kind, oid::regclass), step
    from pg_class join (values ('v', 'view', 4), ('r', 'table', 5), ('c', 'type', 6)) kinds (letter, kind, step) on letter = relkind::text
    where relnamespace = any (schemas) and relname ~ ours
    -- The marks of 0.3.0 shared these functions, which go with the last of them.
    union all select format('drop function %s', oid::regprocedure), 7 from pg_proc shared
    where pronamespace = any (schemas) and proname ~ '^pagebound_marks_[a-z_]+$' and pg_has_role(proowner, 'usage') and not exists (
      select from pg_proc where pronamespace = shared.pronamespace and proname ~ '^pagebound_.*_v2_definition$' and proname !~ ours)
    order by step
  loop execute command; end loop;
end;`;
}

/** Runs PL/pgSQL with the table's schema first on the path, which the functions then keep. */
function onTable({ name, table, schema }: Layout, declarations: string, body: string): string {
  return `do $${name}$
#variable_conflict use_column
declare
  counted regclass := to_regclass(${literal(table)});
  path text := current_setting('search_path');
  messages text := current_setting('client_min_messages');${declarations}
begin
-- Unless they are named last, a writer's temporary tables would come first on the path.
perform set_config('client_min_messages', 'warning', true), set_config('search_path', concat_ws(', ',
  coalesce((select relnamespace::regnamespace::text from pg_class where oid = counted), ${schema ? literal(schema) : "null"}),
  (select string_agg(quote_ident(name), ', ') from unnest(current_schemas(false)) name where name !~ '^pg_temp_'), 'pg_temp'), true);${body}
perform set_config('search_path', path, true), set_config('client_min_messages', messages, true);
end $${name}$;
`;
}

/** The last statement for a connection's marks in some SQL. */
function lastStatementIn(sql: string, name: string): string {
  return withoutRemarks(sql.match(new RegExp(`do \\$${name}\\$.*?\\$${name}\\$;`, "gs"))?.at(-1) ?? "");
}

/** Less its comments and its layout, so that a change to those makes no migration. */
function withoutRemarks(sql: string): string {
  return sql
    .replace(/^ *--.*$/gm, "")
    .replace(/\s+/g, " ")
    .trim();
}
