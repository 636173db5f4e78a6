// How a write gets into the log: the triggers, and their functions. setup.ts says what the marks' tables hold.
// The functions are written out for each connection, as PostgreSQL plans a statement with fixed names only once a session.
import type { Layout } from "./layout.js";

/** Of the state: the entries that may be unfolded. Transaction ids that came in a dump mean nothing here. */
export const UNREAD = "case when written = xmin then unread else '{[0,Infinity)}' end";

/** The last that this transaction has made, if any. */
export const LAST_ENTRY = "nullif(current_setting('pagebound.entry', true), '')::numeric";

/** A FROM clause for `columns` of the first `limit` entries that have not been folded. It steps over no folded one. */
export function unreadRows({ name }: Layout, columns: string, limit: string): string {
  return `unnest(state.unread) stretch, lateral (
        select ${columns} from ${name}_log where entry >= lower(stretch) and entry < upper(stretch) order by entry limit ${limit}) unread limit ${limit}`;
}

/** One entry in some hundreds has its writer fold, and its group looked at. */
export function isSampled({ spacing }: Layout): string {
  return `hash_numeric(entry) % ${spacing / 2} = 0`;
}

export function putFirstOnPath(schema: string): string {
  return `set_config('search_path', ${schema} || ', ' || current_setting('search_path'), true)`;
}

/** The triggers are on ALWAYS, so that they also see what a subscription or a loader writes as a replica. */
export function triggers({ name, table }: Layout): string {
  const note = `execute function ${name}_note`;
  const queue = (source: string): string => `${name}_queue('${name}_row', ${source})`;
  const isForeign =
    "pg_trigger_depth() = 0 and current_setting('pagebound.recounting', true) is distinct from 'on'";
  return `
-- The last never runs. PostgreSQL keeps its list of columns true through renames and dumps.
execute format($triggers$
  create trigger ${name}_write after insert or delete on %1$s for each row when (${queue("%1$L::regclass")}) ${note}(%2$L);
  create trigger ${name}_update after update on %1$s for each row
    when (pg_catalog.record_image_ne(row(%3$s), row(%4$s)) and ${queue("old.tableoid")}) ${note}(%2$L);
  create trigger ${name}_truncate after truncate on %1$s when (${queue("null")}) ${note}(%2$L, 'void');
  create trigger ${name}_columns after update of %5$s on %1$s when (false) ${note}() $triggers$,
  counted, current_schema(), ${name}_columns('old.'), ${name}_columns('new.'), ${name}_columns(''));
begin
  alter table ${table} enable always trigger ${name}_write, enable always trigger ${name}_update, enable always trigger ${name}_truncate;
-- A subtransaction has an id of its own, so the seal shows it if even this transaction alters them again.
exception when others then raise;
end;
-- A dump or a subscription may bring rows for the marks' own tables, which are passed over. Any other change voids them.
create function ${name}_skip() returns trigger language plpgsql as 'begin return null; end';
foreach label in array array['${name}_log', '${name}_spans', '${name}_state'] loop
  execute format($guard$
    create trigger pagebound_insert before insert on %1$s for each row when (%3$s) execute function ${name}_skip();
    create trigger pagebound_change after update or delete or truncate on %1$s
      when (${isForeign} and ${queue("null")}) ${note}(%2$L, 'void');
    alter table %1$s enable always trigger pagebound_insert, enable always trigger pagebound_change $guard$,
    label, current_schema(), case when label ~ '_log$' then 'pg_trigger_depth() = 0' else $when$${isForeign}$when$ end);
end loop;
-- A subscription runs only row triggers, and changes the state before anything else.
execute format($guard$create trigger pagebound_replica after update or delete on ${name}_state for each row
  when (${isForeign} and ${queue("null")}) ${note}(%L, 'void') $guard$, current_schema());
alter table ${name}_state enable replica trigger pagebound_replica;`;
}

/**
 * The names that the marked columns have now, as a list, and the table if they are still those of the set-up. That is
 * declared immutable so that it is asked only when a plan is made. A rename has each plan that names the table made anew.
 */
export function columnsFunction({ name }: Layout): string {
  return `
create function ${name}_columns(prefix text) returns text language plpgsql stable as $$
begin
  -- An old snapshot may lack the trigger.
  return (
    select string_agg(prefix || quote_ident((pg_identify_object_as_address('pg_class'::regclass, ${name}_table(), attnum)).object_names[3]), ', ')
    from unnest(coalesce(
      (select tgattr::smallint[] from pg_trigger where tgrelid = ${name}_table() and tgname = '${name}_columns' and tgfoid = to_regproc('${name}_note')),
      array(select jsonb_array_elements(${name}_definition()->'attnums')::smallint))) attnum);
end $$;
execute format('create function ${name}_unrenamed() returns regclass language sql immutable
  return case when ${name}_columns(%L) = %L then ${name}_table() end', '', ${name}_columns(''))`;
}

/**
 * The WHEN of every trigger. It counts the rows whose triggers have yet to run. The count is negative once a recount is
 * less work than a fold: when a statement has changed a sixth of the table, or who knows what, for which `source` is null.
 */
export function queueFunction({ name, spacing }: Layout): string {
  return `
create function ${name}_queue(row_of regproc, source oid) returns boolean language plpgsql as $$
declare
  setting text := 'pagebound.pending_' || row_of::oid;
  pending bigint := nullif(current_setting(setting, true), '');
begin
  if pending is null and source <> 0 then return set_config(setting, '1', true); end if;
  -- A row that moves to another partition is also shown as an update of no table, for which no trigger runs.
  if source = 0 then return true; end if;
  if source is null then
    pending := -1 - abs(coalesce(pending, 0));
  elsif pending < 0 then
    if date_part('microseconds', clock_timestamp())::integer % 16 <> 0 then return false; end if;
    pending := pending - 1;
  elsif (pending + 1) % ${8 * spacing} = 0 then
    select case when pending * 6 > sum(pg_relation_size(oid) / 8192 * coalesce(nullif(reltuples, -1) / nullif(relpages, 0), 64))
      then -1 - pending else pending + 1 end
    into pending from pg_class where oid = any (source || array(select relid::oid from pg_partition_tree(pg_partition_root(source))));
  else
    pending := pending + 1;
  end if;
  return set_config(setting, pending::text, true) <> '';
end $$`;
}

/** The function of every trigger. Its argument is the schema of the set-up, and a second one says that it has no row. */
export function noteFunction(layout: Layout): string {
  const { name, spacing } = layout;
  const noted = (weight: string, values: string): string =>
    `select entry, pg_relation_filenode(tg_relid), ${weight}, * from ${name}_row(${values})`;
  const pendingSetting = `'pagebound.pending_' || '${name}_row'::regproc::oid`;
  const share = `'${name}.share'`;
  return `
execute replace(replace($note$
create function ${name}_note() returns trigger language plpgsql security definer set search_path from current as $$
declare
  -- The transaction's id, with a fraction that only grows.
  entry numeric := set_config('pagebound.entry', greatest(${LAST_ENTRY} + 1e-16,
    pg_current_xact_id()::text::numeric + extract(epoch from clock_timestamp()) * 1e-10)::text, true);
  share text := current_setting(${share}, true);
  pending bigint;
  command text;
begin
  if tg_table_schema <> tg_argv[0] then
    perform ${putFirstOnPath("pronamespace::regnamespace")}
    from pg_trigger join pg_proc on pg_proc.oid = tgfoid where tgrelid = tg_relid and tgname = tg_name;
  end if;
  pending := nullif(current_setting(${pendingSetting}), '');
  if pending > 0 and (tg_relid = ${name}_unrenamed()) is not null then
    if tg_op = 'INSERT' then insert into ${name}_log ${noted("1", "{new}")};
    elsif tg_op = 'DELETE' then insert into ${name}_log ${noted("-1", "{old}")};
    else insert into ${name}_log ${noted("-1", "{old}")}
      union all ${noted("1", "{new}")};
    end if;
  elsif tg_nargs > 1 or pending is null then
    insert into ${name}_log (entry, weight) values (entry, 0);
  elsif pending >= -1 or hash_numeric(entry) % ${Math.ceil(spacing / 32)} = 0 then
    -- A column has been renamed. Or else a recount is due, and a few of the rows tell which groups have grown large.
    command := format('insert into ${name}_log select $2, pg_relation_filenode($3), $4, * from ${name}_row(%s)', ${name}_columns('($1).'));
    if tg_op <> 'DELETE' then execute command using new, entry, tg_relid, (pending > 0)::integer; end if;
    if tg_op = 'DELETE' or tg_op = 'UPDATE' and pending > 0 then execute command using old, entry, tg_relid, -(pending > 0)::integer; end if;
  end if;
  if ${isSampled(layout)} then share := set_config(${share}, (concat(0, share)::bigint + ${2 * spacing})::text, false); end if;

  -- A fold reads the table, so it must wait until all the rows that it would see there have been noted.
  command := set_config(${pendingSetting}, case when abs(pending) > 1 then (pending - sign(pending)::integer)::text else '' end, true);
  if pending = 1 and share <> '' or pending = -1 then
    -- If work is left, this session's next write does more. Whatever goes wrong, the write itself stands.
    perform set_config(${share}, '', false);
    begin
      perform set_config(${share}, '${spacing}', false) where ${name}_fold(case when pending = 1 then share::bigint else 1e15::bigint end);
    exception
      when serialization_failure or deadlock_detected or lock_not_available then null;
      when others then raise warning 'The marks of % were not folded: %', tg_relid::regclass, sqlerrm;
    end;
  end if;
  return null;
end $$ $note$, '{new}', ${name}_columns('new.')), '{old}', ${name}_columns('old.'))`;
}
