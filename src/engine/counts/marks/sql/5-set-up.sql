-- Makes a connection's marks match its definition. Lists and sorts that are already there keep their marks. Views,
-- functions and triggers hold no data, so they are always made anew.
create or replace function pagebound_marks_set_up(counted regclass, given jsonb) returns void language plpgsql
set client_min_messages = warning as $$
declare
  connection text := given->>'name';
  earlier jsonb;
  definition jsonb;
  list jsonb;
  sort jsonb;
begin
  if current_setting('transaction_isolation') <> 'read committed' then
    raise 'Marks must be set up at the isolation level read committed, to count the rows of writers that they wait for.';
  end if;
  if exists (select from pg_class where oid = counted and relkind <> 'r')
  or exists (select from pg_inherits where counted in (inhparent, inhrelid)) then
    raise 'Marks need a plain table. The rows of % can change without its triggers, as those of a view, a partitioned table or a partition do.', counted;
  end if;
  -- Dropping a trigger blocks readers. They must not be halfway through their locks by then.
  execute format('lock table %s in %s mode', counted, case
    when exists (select from pg_trigger where tgrelid = counted and starts_with(tgname, rtrim(connection, 'v2')))
    then 'access exclusive' else 'share row exclusive' end);

  -- What is stored can be kept only if its triggers are on, and its columns are those that are meant now.
  if to_regproc(format('%I.%s_definition', current_schema(), connection)) is not null
  and (select pagebound_marks_state(counted, jsonb_build_object('connection', connection), given->'columns')) = 'active' then
    execute format('select %s_definition()', connection) into earlier;
  end if;
  perform pagebound_marks_drop(counted, connection, keep => array(
    select part->>'name' from jsonb_path_query(given, '$.lists[*]') part where earlier ? (part->>'name') union all
    select part->>'name' from jsonb_path_query(given, '$.lists[*].sorts[*]') part where earlier ? (part->>'name')));

  definition := pagebound_marks_describe(given, pagebound_marks_create_trial(counted, given)) || jsonb_build_object('given', given);
  execute format('create function %s_definition() returns jsonb language plpgsql stable as %L',
    connection, format('begin return %L::jsonb; end', definition));
  execute format('grant execute on function %s_definition to public', connection);
  for list in select value from jsonb_each(definition) where value ? 'sorts' loop
    perform pagebound_marks_create_tables(list, earlier);
  end loop;
  perform pagebound_marks_create_rows(counted, given, definition);
  for list in select value from jsonb_each(definition) where value ? 'sorts' loop
    perform pagebound_marks_create_views(counted, list);
  end loop;
  perform pagebound_marks_create_triggers(counted, given, definition);
  execute format('drop table %1$s_types, %1$s_trial', connection);

  -- There is only one reason to run the very same set-up again: rows were written while the triggers were off.
  perform pagebound_marks_recount(connection, afresh => earlier->'given' is not distinct from given);
  for sort in select value from jsonb_each(definition), pagebound_marks_state(counted, value, null) state where state = 'no index' loop
    raise warning 'A sort of % has no marks, as it lacks its index.', counted using hint = format('create index on %s (%s);', counted, (
      select string_agg(coalesce(given->'expressions'->>label, quote_ident(given->'columns'->>label)), ', ')
      from jsonb_array_elements_text((sort->'per') || (sort->'columns')) label));
  end loop;
end $$;

-- Every column and expression that marks use, under its label.
create or replace function pagebound_marks_labelled(given jsonb) returns text language sql immutable as $$
  select string_agg(format('%s as %s', value, key), ', ' order by key) from (
    select key, quote_ident(value) as value from jsonb_each_text(given->'columns') union all
    select key, value from jsonb_each_text(given->'expressions')) sources
$$;

-- Makes two empty tables for the rest of the set-up. Returns each expression as the catalog would spell it in an index.
create or replace function pagebound_marks_create_trial(counted regclass, given jsonb) returns jsonb language plpgsql as $$
declare
  deparsed jsonb := '{}';
  label text;
  expression text;
  trial_index text := given->>'name' || '_index';
begin
  execute format('create table %s_trial (like %s including generated)', given->>'name', counted);
  -- COALESCE keeps a type and its collation, but drops a length, a precision or a domain's constraints.
  execute format('create table %s_types as select %s from (select %s from %s) labelled with no data', given->>'name',
    (select string_agg(format('coalesce(%1$s, null) as %1$s', key), ', ') from jsonb_object_keys((given->'columns') || (given->'expressions')) key),
    pagebound_marks_labelled(given), counted);
  for label, expression in select * from jsonb_each_text(given->'expressions') loop
    -- An index refuses an expression that can change without a write, such as one with now() or a subquery.
    if starts_with(label, 'where_') then
      execute format('create index %s on %s_trial ((1)) where %s', trial_index, given->>'name', expression);
    else
      execute format('create index %s on %s_trial ((%s))', trial_index, given->>'name', expression);
    end if;
    select deparsed || jsonb_build_object(label, coalesce(pg_get_expr(indpred, indrelid), pg_get_indexdef(indexrelid, 1, false)))
    into deparsed from pg_index where indexrelid = trial_index::regclass;
    execute format('drop index %s', trial_index);
  end loop;
  return deparsed;
exception when invalid_object_definition or feature_not_supported then
  raise 'The condition or the sort of marks must depend on nothing but the row: %.', sqlerrm;
end $$;

-- Columns for some labels, as CREATE TABLE or CREATE TYPE takes them.
create or replace function pagebound_marks_declare(connection text, labels jsonb, prefix text = '') returns text
language sql stable as $$
  select coalesce(string_agg(
    prefix || label || ' ' || format_type(atttypid, -1) || coalesce(' collate ' || nullif(attcollation, 0)::regcollation, ''),
    ', ' order by n), '')
  from jsonb_array_elements_text(labels) with ordinality labels (label, n)
  join pg_attribute on attrelid = (connection || '_types')::regclass and attname = label
$$;

-- Makes the tables of a list and of its sorts, but for those in the `earlier` definition.
create or replace function pagebound_marks_create_tables(list jsonb, earlier jsonb) returns void language plpgsql as $$
declare
  connection text := list->>'connection';
  was_stored jsonb := coalesce(earlier->(list->>'list')->'stored', '[]');
  sort jsonb;
  label text;
  kept text;
begin
  if (earlier ? (list->>'list')) is not true then
    execute pagebound_marks_fill(list || jsonb_build_object('fields', pagebound_marks_declare(connection, list->'per')), $sql$
      create type {list}_per as ({fields});
      -- A row for each group that has marks, with its number of rows at the last fold.
      create table {list}_sizes (per {list}_per, size bigint not null);
      create index on {list}_sizes (per);
      -- The rows that have come (weight 1) and gone (-1) since. It also has a column for each that a sort uses.
      create table {list}_changes (per {list}_per, weight integer not null, stale boolean, requested timestamptz);
      create index on {list}_changes (per);
      create index on {list}_changes (requested) where requested is not null;
      -- One row, which every fold updates.
      create table {list}_turn (swept {list}_per) $sql$);
    if list->'per' <> '[]' then
      execute format('create index on %s_sizes (%s)', list->>'list', pagebound_marks_each(list->'per', '((per).%s)'));
    end if;
  end if;
  for label in select jsonb_array_elements_text(was_stored) except select jsonb_array_elements_text(list->'stored') loop
    execute format('alter table %s_changes drop %s', list->>'list', label);
  end loop;
  execute format('alter table %s_changes %s', list->>'list', pagebound_marks_declare(connection, list->'stored', 'add if not exists '));

  for sort in select value from jsonb_array_elements(list->'sorts') where (earlier ? (value->>'sort')) is not true loop
    execute pagebound_marks_fill(sort || jsonb_build_object('fields', pagebound_marks_declare(connection, sort->'columns')), $sql$
      create type {sort}_fence as ({fields});
      -- A row for each group: its fences in order, how many rows came before each at the last fold, and how many had a
      -- null in the sort's first column.
      create table {sort}_marks (per {list}_per, fences {sort}_fence[] not null, ranks bigint[] not null, nulls bigint not null);
      create index on {sort}_marks (per);
      alter table {sort}_marks alter fences set storage external, alter ranks set storage external $sql$);
  end loop;

  foreach kept in array pagebound_marks_tables(list) loop
    -- With no policy, a careless grant shows nothing. Without an identity, a table in a publication refuses deletes.
    execute format('alter table %s enable row level security, replica identity full', kept);
    -- As a data-only restore loads the counted table, the triggers make its marks. The dump's own copy is passed over.
    if kept !~ '_changes$' then
      execute format($sql$
        create or replace trigger pagebound_restore before insert on %s for each row
        when (pg_trigger_depth() = 0 and current_setting('pagebound.recounting', true) is distinct from 'on')
        execute function pagebound_marks_skip() $sql$, kept);
    end if;
  end loop;
  execute format(
    'create or replace trigger pagebound_request after insert on %1$s_changes for each row execute function pagebound_marks_request(%2$L, %3$s)',
    list->>'list', 'pagebound.' || (list->>'list'), (list->>'spacing')::integer / 8);
end $$;

-- Makes the only two objects that name the table's columns. PostgreSQL binds both to the columns themselves, so it
-- follows a rename, and refuses to drop a column or change its type.
create or replace function pagebound_marks_create_rows(counted regclass, given jsonb, definition jsonb) returns void
language plpgsql as $$
declare
  listed text := given->>'name' || '_rows';
begin
  -- The condition is always true. It makes the view, and so the triggers, depend on the tables that they write.
  execute format('create view %s with (security_invoker) as select %s from %s where %s', listed, pagebound_marks_labelled(given), counted, (
    select string_agg(format('%L::regclass is not null', kept), ' and ')
    from jsonb_each(definition), unnest(pagebound_marks_tables(value)) kept where value ? 'sorts'));
  execute format('grant select on %s to public', listed);
  execute format(
    'create function %s_row(%s) returns setof %s language sql immutable begin atomic select %s from (select %s) used; end',
    given->>'name', counted, listed, pagebound_marks_labelled(given), (
      select string_agg(format('($1).%I', attname), ', ' order by attnum) from pg_attribute
      where attrelid = counted and attnum in (
        select refobjsubid from pg_depend join pg_rewrite on classid = 'pg_rewrite'::regclass and objid = pg_rewrite.oid
        where ev_class = listed::regclass and refobjid = counted)));
end $$;

-- Makes what readers read: a view of a list's groups with their sizes, and one for each sort that adds its fences and
-- changes. They leave out the groups that are stale, and those whose rows the caller may not all see.
create or replace function pagebound_marks_create_views(counted regclass, list jsonb) returns void language plpgsql as $$
declare
  pieces jsonb := jsonb_build_object(
    'counted', format('%L::regclass', counted),
    'group', pagebound_marks_each(list->'per', '(sizes.per).%s, ', ''),
    'sees_group', case when (list->>'visibleByGroup')::boolean
      then format('pagebound_marks_sees(%L, %L, sizes.per)', list->>'connection' || '_rows', list->>'in_group') else 'false' end);
  kept jsonb;
begin
  for kept in
    select list || '{ "fences": "", "join_marks": "", "changed": "" }' union all
    select sort || jsonb_build_object(
      'fences', ', fences, ranks, changed, weights, added, nulls + net_nulls as nulls',
      'join_marks', pagebound_marks_fill(sort, 'join {sort}_marks marks on marks.per = sizes.per'),
      'changed', pagebound_marks_fill(sort, $sql$,
        array_agg({fence_of_row}) as changed, array_agg(weight) as weights, count(*) filter (where weight > 0) as added,
        coalesce(sum(weight) filter (where {first} is null), 0) as net_nulls $sql$))
    from jsonb_array_elements(list->'sorts') sort
  loop
    execute pagebound_marks_fill(kept || pieces || jsonb_build_object('kept', quote_literal((
      select jsonb_object_agg(key, value) from jsonb_each(kept) where key in ('connection', 'per', 'leading', 'predicate', 'expressions')))), $sql$
      create view {name} with (security_barrier) as
      select {group} {counted} as counted, {kept}::jsonb as kept, size + net as size, changes {fences}
      from {list}_sizes sizes {join_marks}, lateral (
        select coalesce(sum(weight), 0) as net, count(*) as changes, bool_or(stale) as stale {changed}
        from {list}_changes where per = sizes.per and requested is null) noted
      where stale is null and case
        when not has_table_privilege({counted}, 'select') then false
        when row_security_active({counted}) then {sees_group}
        else true end;
      grant select on {name} to public $sql$);
  end loop;
end $$;

-- Readers need two of the shared functions. The others build statements from their arguments, so they are only for
-- roles that may create objects in the schema, and not for one that an API such as PostgREST lends to its callers.
create or replace function pagebound_marks_grant() returns void language plpgsql as $$
declare
  home oid := quote_ident(current_schema())::regnamespace;
  command text;
begin
  for command in
    with shared as (select * from pg_proc where pronamespace = home and proname ~ '^pagebound_marks_[a-z_]+$')
    select format('revoke all on function %s from %s', oid::regprocedure, coalesce(nullif(grantee, 0)::regrole::text, 'public')), 1
    from shared, aclexplode(coalesce(proacl, acldefault('f', proowner))) where grantee <> proowner
    union all
    select format('grant execute on function %s to %s', shared.oid::regprocedure, coalesce(nullif(grantee, 0)::regrole::text, 'public')), 2
    from shared, pg_namespace, aclexplode(coalesce(nspacl, acldefault('n', nspowner))) where pg_namespace.oid = home and privilege_type = 'CREATE'
    order by 2
  loop
    execute command;
  end loop;
  grant execute on function pagebound_marks_state, pagebound_marks_sees to public;
end $$;
