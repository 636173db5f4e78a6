-- Makes a connection's triggers. Their function is written for it, as a statement with fixed names is planned only once.
-- It names no column of the table, nor the table, so it outlives any rename.
create or replace function pagebound_marks_create_triggers(counted regclass, given jsonb, definition jsonb) returns void
language plpgsql as $$
declare
  -- What each kind of statement has changed. An update that moves no row in any sort comes to nothing.
  changed constant jsonb := jsonb_build_object(
    'insert', 'select {group_of_row} as per, {stored}, 1 as weight from new_rows, {connection}_row(new_rows.*) where {is_noted}',
    'delete', 'select {group_of_row} as per, {stored}, -1 as weight from old_rows, {connection}_row(old_rows.*) where {is_noted}',
    'update', 'select per, {stored}, sum(weight) as weight from ({insert} union all {delete}) moved group by per, {stored} having sum(weight) <> 0');

  few constant text := $sql$
      insert into {list}_changes (per, {stored}, weight) {changed}; $sql$;

  -- Where a recount is less work than a fold, a large statement notes only that the group is stale, and by how many rows.
  -- It is planned each time, for its own size. IS TRUE keeps the IN a look-up in a hash table.
  many constant text := $sql$
      execute $many$
        with changed as not materialized ({changed}),
        groups as materialized (
          select per, count(*) as changes, count(*) * 8 > coalesce((select max(size) from {list}_sizes where per = changed.per), 0) as stale
          from changed group by per),
        unnoted as (insert into {list}_changes (per, weight, stale) select per, changes, true from groups where stale)
        insert into {list}_changes (per, {stored}, weight) select * from changed
        where exists (select from groups where not stale) and (per in (select per from groups where not stale)) is true $many$; $sql$;

  serve constant text := $sql$
    if current_setting('pagebound.{list}', true) = 'requested' then
      perform pagebound_marks_serve(tg_relid, {name}_definition()->'{list}');
    end if; $sql$;

  note constant text := $sql$
begin
  if tg_table_schema <> {schema} then
    -- The schema has been renamed, or the table moved.
    perform set_config('search_path', format('%I, %s', tg_table_schema, current_setting('search_path')), true);
  end if;
  case tg_op {events}
  else
    perform pagebound_marks_empty({name}_definition());
    return null;
  end case;
  -- An upsert's rows are all in the table before the first of its two triggers runs. A fold reads the table, so it is
  -- left to the last trigger, when every row that it can see has been noted.
  if set_config('pagebound.{name}', substr(current_setting('pagebound.{name}', true), 2), true) = '' then {serve}
  end if;
  return null;
end $sql$;

  pieces jsonb := given || jsonb_build_object('schema', quote_literal(current_schema()), 'events', '', 'serve', '');
  event text;
  list jsonb;
  small text;
  large text;
begin
  foreach event in array array['insert', 'update', 'delete'] loop
    small := '';
    large := '';
    for list in select value from jsonb_each(definition) where value ? 'sorts' loop
      list := list || jsonb_build_object('stored', pagebound_marks_each(list->'stored', '%s'));
      list := list || (select jsonb_object_agg(key, pagebound_marks_fill(list, value)) from jsonb_each_text(changed - 'update'));
      list := list || jsonb_build_object('changed', pagebound_marks_fill(list, changed->>event), 'name', given->'name');
      small := small || pagebound_marks_fill(list, few);
      large := large || pagebound_marks_fill(list, many);
      if event = 'insert' then
        pieces := pieces || jsonb_build_object('serve', pieces->>'serve' || pagebound_marks_fill(list, serve));
      end if;
    end loop;
    pieces := pieces || jsonb_build_object('events', pieces->>'events' || format(
      E'\n  when %L then\n    if not exists (select from %s offset %s) then%s\n    else%s\n    end if;',
      upper(event), case event when 'delete' then 'old_rows' else 'new_rows' end, given->>'spacing', small, large));
  end loop;

  execute pagebound_marks_fill(
    given || jsonb_build_object('note', quote_literal(pagebound_marks_fill(pieces, note))), $sql$
    create function {name}_note() returns trigger language plpgsql security definer
    set search_path from current as {note};
    revoke all on function {name}_note from public $sql$);

  -- The condition is always true. It makes DROP … CASCADE of anything that the function needs drop the trigger too.
  execute format(pagebound_marks_fill(given, $sql$
    create trigger {name}_begin before insert or update or delete on %1$s execute function pagebound_marks_begin('pagebound.{name}');
    create trigger {name}_insert after insert on %1$s referencing new table as new_rows %2$s;
    create trigger {name}_update after update on %1$s referencing old table as old_rows new table as new_rows %2$s;
    create trigger {name}_delete after delete on %1$s referencing old table as old_rows %2$s;
    create trigger {name}_truncate after truncate on %1$s %2$s;
    create trigger {name}_columns before update of %3$s on %1$s when (false) execute function pagebound_marks_skip(%4$s, 'end') $sql$),
    counted,
    pagebound_marks_fill(given, $sql$ when ('{name}_rows'::regclass is not null) execute function {name}_note() $sql$),
    (select string_agg(quote_ident(value), ', ' order by key) from jsonb_each_text(given->'columns')),
    (select string_agg(quote_literal(key), ', ' order by key) from jsonb_each_text(given->'columns')));
end $$;

-- Counts, with one dot each, the statements on a table that have begun and whose rows are not yet noted.
create or replace function pagebound_marks_begin() returns trigger language plpgsql as $$
declare
  begun text := set_config(tg_argv[0], concat(current_setting(tg_argv[0], true), '.'), true);
begin
  return null;
end $$;

create or replace function pagebound_marks_skip() returns trigger language plpgsql as $$
begin
  return null;
end $$;

-- Follows a TRUNCATE. That empties a table for old snapshots too, so a DELETE of the marks would not match it.
create or replace function pagebound_marks_empty(definition jsonb) returns void language plpgsql as $$
declare
  list jsonb;
  kept text;
begin
  for list in select value from jsonb_each(definition) where value ? 'sorts' loop
    foreach kept in array pagebound_marks_tables(list) loop
      begin
        execute format('truncate %s', kept);
      exception when object_in_use then
        -- The same statement truncates this one too.
      end;
    end loop;
    execute format('insert into %s_turn default values', list->>'list');
  end loop;
end $$;

create or replace function pagebound_marks_tables(list jsonb) returns text[] language sql immutable as $$
  select array(select list->>'list' || suffix from unnest(array['_sizes', '_changes', '_turn']) suffix)
      || array(select sort->>'sort' || '_marks' from jsonb_array_elements(list->'sorts') sort)
$$;
