do $marks$
declare
  path text := current_setting('search_path');
begin
  -- Unless they are named last, a writer's temporary tables would come first on the path.
  perform set_config('search_path', concat_ws(', ',
    coalesce((select relnamespace::regnamespace::text from pg_class where oid = to_regclass('"tickets"')), null),
    (select string_agg(quote_ident(name), ', ') from unnest(current_schemas(false)) name where name !~ '^pg_temp_'), 'pg_temp'), true);
  if obj_description(to_regproc(format('%I.pagebound_marks_set_up', current_schema())), 'pg_proc') is distinct from '2506cae5' then

-- Adds to a connection's definition the names and the pieces of SQL that the other functions use. The result has an
-- entry for each list and each sort, and a sort's entry has all that its list's has. In the pieces, $1 is a group.
create or replace function pagebound_marks_describe(given jsonb, deparsed jsonb) returns jsonb language plpgsql as $$
declare
  described jsonb := '{}';
  list jsonb;
  sort jsonb;
  sorts jsonb;
  is_listed text;
begin
  for list in select jsonb_array_elements(given->'lists') loop
    is_listed := coalesce(list->>'where', 'true');
    list := list || jsonb_build_object(
      'connection', given->'name',
      'spacing', given->'spacing',
      'list', list->'name',
      'predicate', deparsed->(list->>'where'),
      'group_columns', pagebound_marks_each(list->'per', '%s'),
      'group_of_row', format('row(%s)::%s_per', pagebound_marks_each(list->'per', '%s'), list->>'name'),
      -- A dynamic statement is planned with its values, so one side of each OR falls away and an index serves.
      'in_group', pagebound_marks_each(list->'per', '(%1$s = ($1).%1$s or %1$s is null and ($1).%1$s is null) and ', '') || is_listed,
      -- An index refuses a very long value, so such a group gets no marks.
      'is_noted', pagebound_marks_each(list->'texts', 'coalesce(octet_length(%s), 0) <= 500 and ', '') || is_listed);
    sorts := '[]';
    for sort in select jsonb_array_elements(list->'sorts') loop
      sort := (list - 'sorts') || sort || jsonb_build_object(
        'sort', sort->'name',
        'leading', (list->'per') || jsonb_path_query_array(sort, '$.columns[0 to $.indexed - 1]'),
        'first', sort->'columns'->0,
        'order', pagebound_marks_each(sort->'columns', '%s'),
        -- To the planner, IS NULL does not fix a column, so an index is in order only with the group's columns first.
        'index_order', pagebound_marks_each((list->'per') || (sort->'columns'), '%s'),
        'fence_of_row', format('row(%s)::%s_fence', pagebound_marks_each(sort->'columns', '%s'), sort->>'name'),
        'expressions', deparsed);
      sorts := sorts || sort;
      described := described || jsonb_build_object(sort->>'name', sort);
    end loop;
    described := described || jsonb_build_object(list->>'name', list || jsonb_build_object('sorts', sorts));
  end loop;
  return described;
end $$;

-- Puts each of `pieces` in the place of its {name}.
create or replace function pagebound_marks_fill(pieces jsonb, template text) returns text language plpgsql immutable as $$
declare
  piece text;
begin
  for piece in select distinct (regexp_matches(template, '\{([a-z_]+)\}', 'g'))[1] loop
    template := replace(template, '{' || piece || '}', pieces->>piece);
  end loop;
  return template;
end $$;

-- Formats each text in a JSON array, and joins the results.
create or replace function pagebound_marks_each(items jsonb, template text, separator text = ', ') returns text
language sql immutable as $$
  select coalesce(string_agg(format(template, item), separator order by n), '')
  from jsonb_array_elements_text(items) with ordinality items (item, n)
$$;

-- Says whether a list or a sort is being kept: 'active', 'no index' or 'missing'. `names` has the table's column that the
-- caller means by each label. After a rename, that may not be the column that the marks were made for.
-- It gives one row. Declared as a set, it is planned as a part of the statement that calls it.
create or replace function pagebound_marks_state(counted regclass, kept jsonb, names jsonb) returns setof text
language sql stable as $$
  select case
    when working <> 6 or exists (select from pg_catalog.pg_inherits where counted in (inhparent, inhrelid)) or exists (
      select from unnest(labels, attnums) bound (label, attnum)
      where names->>label <> (pg_identify_object_as_address('pg_catalog.pg_class'::regclass, counted, attnum)).object_names[3])
    then 'missing'
    -- Without an index, each step from a fence would be a scan. It must start with the group's columns, in any order, and
    -- go on with the sort's own.
    when kept->'leading' is null or exists (
      select from pg_catalog.pg_index where indrelid = counted and indisvalid and indnkeyatts >= jsonb_array_length(kept->'leading')
      and (indpred is null or strpos(kept->>'predicate', pg_get_expr(indpred, indrelid)) > 0)
      and pg_index_column_has_property(indexrelid, 1, 'orderable') and not exists (
        select from jsonb_array_elements_text(kept->'leading') with ordinality wanted (label, n) where not case
          when label <> all (labels) then kept->'expressions'->>label = pg_get_indexdef(indexrelid, n::integer, false)
          when n > jsonb_array_length(kept->'per') then attnums[array_position(labels, label) - 1] = indkey[n - 1]
          else attnums[array_position(labels, label) - 1] = any (indkey[0:jsonb_array_length(kept->'per') - 1]) end))
    then 'active'
    else 'no index' end
  from (
    -- The trigger *_columns never runs. It lists the columns, which PostgreSQL keeps true through renames and dumps, and
    -- has their labels as its arguments.
    select count(*) filter (where tgenabled in ('O', 'A') or tgnargs > 1) as working,
           string_to_array(max(encode(tgargs, 'escape')) filter (where tgnargs > 1), '\000') as labels,
           max(tgattr::smallint[]) filter (where tgnargs > 1) as attnums
    from pg_catalog.pg_trigger where tgrelid = counted and starts_with(tgname, kept->>'connection' || '_')) triggers
$$;

-- Whether row-level security shows the caller some row of a group. It sets its own path, as a caller could bring another `=`.
create or replace function pagebound_marks_sees(listed regclass, in_group text, per anyelement) returns boolean
language plpgsql stable set search_path from current set enable_seqscan = off set enable_bitmapscan = off set jit = off as $$
declare
  seen boolean;
begin
  execute format('select exists (select from %s where %s)', listed, in_group) into seen using per;
  return seen;
end $$;

-- Runs for each change that is noted. About one in 128 asks for its group to be looked at, by a request that is itself a
-- row among the changes: if this transaction cannot serve it, a later one will. The change's address decides, so the same
-- writes make the same folds.
create or replace function pagebound_marks_request() returns trigger language plpgsql as $$
begin
  if pg_trigger_depth() = 1 then
    -- No write of the counted table made this row, so it comes from a dump. See the trigger pagebound_restore.
    execute format('delete from %s where ctid = $1', tg_relid::regclass) using new.ctid;
  elsif abs(hashtid(new.ctid) % tg_argv[1]::integer) < abs(new.weight) then
    execute format('insert into %s (per, weight, requested) values ($1, 0, now())', tg_relid::regclass) using new.per;
    perform set_config(tg_argv[0], 'requested', true);
  end if;
  return null;
end $$;

-- Serves this transaction's requests, and one older one. So a write's work depends on its own size, and not on how
-- many groups others have changed. It waits for nobody, and whatever goes wrong here, the write itself stands.
create or replace function pagebound_marks_serve(counted regclass, list jsonb) returns void language plpgsql
set jit = off set enable_seqscan = off set lock_timeout = '100ms' as $$
declare
  setting text := 'pagebound.' || (list->>'list');
  calls bigint := coalesce(nullif(current_setting(setting || '_calls', true), ''), '0')::bigint + 1;
  any_left boolean;
  sorts jsonb;
  own bigint;
  folded boolean;
begin
  perform set_config(setting, '', true), set_config(setting || '_calls', calls::text, true);
  -- A transaction has to step over all the changes that it has deleted, so a long one folds less and less often.
  if calls % (1 + calls / 32) <> 0 or not pagebound_marks_take_turn(counted, list) then
    return;
  end if;
  -- Most requests are for a group that has marks and few changes, and need nothing more.
  execute pagebound_marks_fill(list, $sql$
    with needless as (
      delete from {list}_changes request where requested = now() and (
        select (select sum(abs(weight)) from (select weight from {list}_changes where per = request.per and weight <> 0 limit {spacing} / 4) noted)
        from {list}_sizes where per = request.per limit 1) < {spacing} / 4
      returning ctid)
    select exists (select from {list}_changes where requested is not null and ctid <> all (array(table needless))) $sql$)
  into any_left;
  if not any_left then
    return;
  end if;

  sorts := pagebound_marks_kept_sorts(counted, list);
  execute pagebound_marks_fill(list, $sql$
    with served as (delete from {list}_changes where requested = now() returning per)
    select count(pagebound_marks_fold_if_due($1, $2, per)) from (select distinct per from served) groups $sql$)
  into own using list, sorts;
  for attempt in 1..16 loop
    execute pagebound_marks_fill(list, $sql$
      with oldest as (select per from {list}_changes where requested is not null order by requested limit 1),
      served as (delete from {list}_changes where per = (table oldest) and requested is not null returning per)
      select pagebound_marks_fold_if_due($1, $2, per) from (table served limit 1) groups $sql$)
    into folded using list, sorts;
    exit when folded is not false;
  end loop;
  perform pagebound_marks_sweep(list, own);
exception
  when serialization_failure or deadlock_detected or lock_not_available then null;
  when others then raise warning 'The marks of % were not folded: %', counted, sqlerrm;
end $$;

-- One transaction at a time may fold a list, and only at a snapshot that shows the last fold.
create or replace function pagebound_marks_take_turn(counted regclass, list jsonb, wait boolean = false) returns boolean
language plpgsql as $$
declare
  turn regclass := list->>'list' || '_turn';
  updated bigint;
begin
  if wait then
    perform pg_advisory_xact_lock(hashtext('pagebound marks'), turn::oid::integer);
  elsif not pg_try_advisory_xact_lock(hashtext('pagebound marks'), turn::oid::integer) then
    return false;
  end if;
  -- At repeatable read, this fails if another fold has committed since the snapshot.
  execute format('update %s set swept = swept', turn);
  get diagnostics updated = row_count;
  if updated = 0 and current_setting('transaction_isolation') = 'read committed' then
    execute format('insert into %s default values', turn);
    return true;
  end if;
  -- To a snapshot from before ALTER TABLE rewrote it, the table looks empty.
  return updated > 0 and exists (select from pg_class where oid = counted and relfilenode = pg_relation_filenode(counted));
end $$;

-- The sorts that can have marks now. None can if row-level security may hide a part of a group from its owner.
create or replace function pagebound_marks_kept_sorts(counted regclass, list jsonb) returns jsonb language sql stable as $$
  select coalesce(jsonb_agg(sort), '[]') from jsonb_array_elements(list->'sorts') sort, pagebound_marks_state(counted, sort, null) state
  where state = 'active' and ((list->>'visibleByGroup')::boolean or not row_security_active(counted))
$$;

-- Folds a group that has many changes, or is stale, or has grown large enough for marks. Returns whether it did.
create or replace function pagebound_marks_fold_if_due(list jsonb, sorts jsonb, per anyelement) returns boolean
language plpgsql set enable_bitmapscan = off as $$
declare
  timeout interval := nullif(current_setting('statement_timeout'), '0');
  due boolean;
  recounted bigint;
begin
  execute pagebound_marks_fill(list, $sql$
    select case
      when size is not null then changes >= {spacing} / 4 or unnoted is not null
      else $2 and exists (select from {connection}_rows where {in_group} offset 2 * {spacing}) end,
      coalesce(size, 0) + unnoted
    from (select count(*) as changes, sum(weight) filter (where stale) as unnoted from {list}_changes where per = $1) noted
    left join {list}_sizes on per = $1 $sql$)
  into due, recounted using per, sorts <> '[]';
  -- A recount that might not end in time would cancel the write. It takes 1 or 2 microseconds for each row and sort.
  if not due or clock_timestamp() + recounted * jsonb_array_length(sorts) * interval '4 microseconds' > statement_timestamp() + timeout then
    return false;
  end if;
  perform pagebound_marks_fold(list, sorts, per, afresh => false);
  return true;
end $$;

-- Replaces a group's marks by ones that include its changes, and deletes those. It is one statement, so the changes that it
-- deletes are exactly those of the rows that it sees. A group that has become small is left with no marks.
create or replace function pagebound_marks_fold(list jsonb, sorts jsonb, per anyelement, afresh boolean) returns void
language plpgsql as $$
declare
  deletes text := (
    select string_agg(pagebound_marks_fill(sort, 'old_{sort} as (delete from {sort}_marks where per = $1 returning *),'), ' ')
    from jsonb_array_elements(list->'sorts') sort);
  inserts text := (
    select string_agg(pagebound_marks_fill(sort || jsonb_build_object('n', n - 1), $sql$
      new_{n} as (
        insert into {sort}_marks (per, fences, ranks, nulls) select $1, cut.*, coalesce(
          nulls + (select coalesce(sum(weight), 0) from taken where {first} is null),
          (select count(*) from {connection}_rows where {in_group} and {first} is null))
        from large left join old_{sort} on not afresh, pagebound_marks_cut($3->{n}, $1, size, changes, fences, ranks) cut
        -- Under a forced policy, the owner may see none of this group, and then cannot start a new sort.
        where nulls is not null or pagebound_marks_sees('{connection}_rows', $3->{n}->>'in_group', $1)), $sql$), ' ')
    from jsonb_array_elements(sorts) with ordinality sorts (sort, n));
begin
  execute pagebound_marks_fill(list || jsonb_build_object('deletes', deletes, 'inserts', coalesce(inserts, '')), $sql$
    with taken as (delete from {list}_changes where per = $1 and requested is null returning *),
    old_size as (delete from {list}_sizes where per = $1 returning size),
    {deletes}
    noted as (
      -- Folding a change costs about as much as counting eight rows afresh.
      select size + net as size, changes, $2 or size is null or stale or changes * 8 > size as afresh
      from (select count(*) as changes, coalesce(sum(weight), 0) as net, bool_or(stale) is true as stale from taken) sums
      left join old_size on true),
    counted as materialized (
      select afresh, changes, case when afresh then (select count(*) from {connection}_rows where {in_group}) else size end as size
      from noted where $3 <> '[]'),
    large as materialized (select * from counted where size > 2 * {spacing}),
    {inserts}
    new_size as (insert into {list}_sizes (per, size) select $1, size from large)
    select $sql$)
  using per, afresh, sorts;
end $$;

-- The new fences of one sort of a group, from its old ones, or from none. Being stable, it reads at the snapshot of the
-- statement that calls it, and so still sees the changes that this deletes.
create or replace function pagebound_marks_cut(
  sort jsonb, per anyelement, size bigint, changes bigint, inout fences anycompatiblearray, inout ranks bigint[])
language plpgsql stable as $$
declare
  -- Spans widen with the group, so that the arrays stay short.
  width bigint := greatest((sort->>'spacing')::integer, sqrt(size));
  span record;
  new_fences fences%type;
  new_ranks bigint[];
begin
  -- Move each fence by the changes before it, and drop those that have come close to the previous one.
  if ranks is not null then
    execute pagebound_marks_fill(sort, $sql$
      with fences as (select generate_subscripts($2, 1) as n, unnest($2) as fence, unnest($3) as rank),
      weights as (
        select width_bucket({fence_of_row}, $2) + 1 as n, sum(weight) as weight
        from {list}_changes where per = $1 and requested is null group by 1),
      moved as (select n, fence, rank + sum(coalesce(weight, 0)) over (order by n) as rank from fences full join weights using (n))
      select array_agg(fence order by n), array_agg(rank::bigint order by n)
      from (select *, lag(rank, 1, 0) over (order by n) as previous from moved) moved
      where floor(2 * rank / $4) > floor(2 * previous / $4) and rank < $5 $sql$)
    into fences, ranks using per, fences, ranks, width, size;
  end if;
  fences := coalesce(fences, '{}');
  ranks := coalesce(ranks, '{}');

  -- Split the spans that have doubled, but not many more than these changes could have filled. With no fences, the
  -- whole group is one span. The last goes first, so that the others keep their places in the arrays.
  for span in
    select * from (
      select n, start, coalesce(ranks[n + 1], size) - start as length
      from generate_series(0, cardinality(ranks)) n, coalesce(ranks[n], 0) start
      order by length desc, n limit 2 + 2 * changes / width) longest
    where length > 2 * width order by n desc
  loop
    select * into new_fences, new_ranks
    from pagebound_marks_walk(sort, per, fences[span.n:span.n], span.start, span.length - width / 2, width);
    fences := fences[:span.n] || new_fences || fences[span.n + 1:];
    ranks := ranks[:span.n] || new_ranks || ranks[span.n + 1:];
  end loop;
end $$;

-- Reads `length` rows in order, and makes a fence of one in every `width`. It starts at the one fence in `fences`, whose
-- rank is `start`, or at the beginning if there is none.
create or replace function pagebound_marks_walk(
  sort jsonb, per anyelement, inout fences anycompatiblearray, start bigint, length bigint, width bigint, out ranks bigint[])
language plpgsql stable set enable_sort = off set enable_seqscan = off set enable_bitmapscan = off
set max_parallel_workers_per_gather = 0 set jit = off as $$
declare
  ranges text[] := '{}';
  tied text := '';
  label text;
  last text := sort->'columns'->>-1;
begin
  -- An index scan cannot start at a condition with OR, so the rows from a fence onward are read as several ranges. The
  -- nearest tie with the fence in all columns but the last. Nulls come after all values.
  for label in select jsonb_array_elements_text(sort->'columns') loop
    ranges := array[
      tied || format('%1$s %2$s ($2).%1$s', label, case when label = last then '>=' else '>' end),
      tied || format('%1$s is null and (($2).%1$s is not null or %2$L)', label, label = last)] || ranges;
    tied := tied || format('(%1$s = ($2).%1$s or %1$s is null and ($2).%1$s is null) and ', label);
  end loop;
  -- An old snapshot shows a key twice if another writer has since deleted it, and this one has inserted it. The second of
  -- those rows makes no fence, as its rank would count the first.
  execute pagebound_marks_fill(sort, format($sql$
    select array_agg(fence), array_agg($3 + n) from (
      select n, {fence_of_row} as fence, lag({fence_of_row}) over (rows unbounded preceding) as previous
      from (select *, row_number() over (rows unbounded preceding) - 1 as n from (select * from (%s) ranges limit $4) walked) numbered
      where n > 0 and (n + 1) %% $5 <= 1) pairs
    where n %% $5 = 0 and fence is distinct from previous $sql$,
    pagebound_marks_each(
      case when fences = '{}' then '["true"]' else to_jsonb(ranges) end,
      '(select {order} from {connection}_rows where {in_group} and %s order by {index_order} limit $4)', ' union all ')))
  into fences, ranks using per, fences[1], start, length, width;
end $$;

-- A writer cannot know that a group is not getting marks at that moment, so it notes the changes of small groups too.
-- This deletes them, a few times faster than they come, and goes on from where the last sweep stopped.
create or replace function pagebound_marks_sweep(list jsonb, requests bigint) returns void language plpgsql as $$
begin
  execute pagebound_marks_fill(list, $sql$
    with ahead as materialized (
      (select per from {list}_changes where per > (select swept from {list}_turn limit 1) order by per limit $1)
      union all (select per from {list}_changes order by per limit $1) limit $1),
    -- Arrays make each step a look-up in an index, whatever the statistics say.
    small as (select per from (select distinct per from ahead) groups where (select true from {list}_sizes where per = groups.per limit 1) is null),
    deleted as (delete from {list}_changes where per = any (array(table small)) and requested is null)
    update {list}_turn set swept = (select per from ahead offset $1 - 1) $sql$)
  using greatest(requests, 1) * (list->>'spacing')::integer / 2;
end $$;

-- Brings all of a connection's marks up to date, while others read and write. With `afresh`, it trusts nothing that is stored.
create or replace function pagebound_marks_recount(connection text, afresh boolean = true) returns void language plpgsql
set jit = off as $$
declare
  counted regclass := (select tgrelid from pg_trigger where tgfoid = (connection || '_note')::regproc limit 1);
  forced boolean := row_security_active(counted);
  definition jsonb;
  list jsonb;
  sorts jsonb;
begin
  if current_setting('transaction_isolation') <> 'read committed' then
    raise 'Marks must be counted at the isolation level read committed, to see the rows of writers that they wait for.';
  end if;
  -- TRUNCATE and the set-up lock the table first too.
  execute format('lock table %s in access share mode', counted);
  if forced then
    execute format('alter table %s no force row level security', counted);
  end if;
  perform set_config('pagebound.recounting', 'on', true);
  execute format('select %s_definition()', connection) into definition;
  for list in select value from jsonb_each(definition) where value ? 'sorts' loop
    perform pagebound_marks_take_turn(counted, list, wait => true);
    sorts := pagebound_marks_kept_sorts(counted, list);
    execute pagebound_marks_fill(list, $sql$
      with served as (delete from {list}_changes where requested is not null returning per)
      select count(pagebound_marks_fold($1, $2, per, $3)) from (
        select per from {list}_sizes union select per from served union
        select {group_of_row} from {connection}_rows where {is_noted} and $2 <> '[]' and ($3 or not exists (table {list}_sizes))
        group by ({group_columns}) having count(*) > 2 * {spacing}
      ) groups $sql$)
    using list, sorts, afresh;
    execute pagebound_marks_fill(list, $sql$
      delete from {list}_changes noted where requested is null and not exists (select from {list}_sizes where per = noted.per) $sql$);
  end loop;
  perform set_config('pagebound.recounting', '', true);
  if forced then
    execute format('alter table %s force row level security', counted);
  end if;
end $$;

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

-- Drops what was made for a connection, by this release or by 0.2.0, but for the tables and types of the lists and sorts in
-- `keep`. It goes by their names in the catalog, as they may be another definition's. `counted` is null if the table is gone.
create or replace function pagebound_marks_drop(counted regclass, connection text, keep text[] = '{}') returns void
language plpgsql set client_min_messages = warning as $$
declare
  ours text := format('^(%s([0-9a-f]{6}|_[a-z]+$)|%s[0-9]+_(marks|changes|note|cut|fold|due)$)', connection, rtrim(connection, 'v2'));
  -- If the table has been moved, its marks are in the schema that it came from.
  schemas oid[] := array(
    select pronamespace from pg_trigger join pg_proc on pg_proc.oid = tgfoid where tgrelid = counted and proname ~ ours)
    || quote_ident(current_schema())::regnamespace::oid;
  command text;
begin
  for command in
    select format('set constraints %s.%I immediate', connamespace::regnamespace, conname), 1 as step
    from pg_constraint where connamespace = any (schemas) and contype = 't' and conname ~ ours
    union all select format('drop trigger %I on %s', tgname, counted), 2
    from pg_trigger where tgrelid = counted and tgname ~ ours
    union all select format('drop function if exists %s.%I cascade', pronamespace::regnamespace, proname), 3
    from pg_proc where pronamespace = any (schemas) and proname ~ ours
    union all select format('drop %s if exists %s cascade', kind, oid::regclass), step
    from pg_class join (values ('v', 'view', 4), ('r', 'table', 5), ('c', 'type', 6)) kinds (letter, kind, step) on letter = relkind::text
    where relnamespace = any (schemas) and relname ~ ours and (kind = 'view' or regexp_replace(relname, '_[a-z]+$', '') <> all (keep))
    order by step
  loop
    execute command;
  end loop;
end $$;

    perform pagebound_marks_grant();
    comment on function pagebound_marks_set_up is '2506cae5';
  end if;
  perform pagebound_marks_set_up('"tickets"', $json${
    "name": "pagebound_ticket_v2",
    "version": "2506cae5",
    "spacing": 1024,
    "columns": {
      "c_team_ca8b": "team",
      "c_id_a561": "id",
      "c_title_aaf2": "title",
      "c_due_458a": "due"
    },
    "expressions": {},
    "lists": [
      {
        "name": "pagebound_ticket_v279da3f",
        "per": ["c_team_ca8b"],
        "texts": [],
        "visibleByGroup": false,
        "stored": ["c_id_a561", "c_title_aaf2", "c_due_458a"],
        "sorts": [
          {
            "name": "pagebound_ticket_v279da3f_87ff1d",
            "columns": ["c_id_a561"],
            "indexed": 1
          },
          {
            "name": "pagebound_ticket_v279da3f_26abce",
            "columns": ["c_title_aaf2", "c_id_a561"],
            "indexed": 1
          },
          {
            "name": "pagebound_ticket_v279da3f_00fc70",
            "columns": ["c_due_458a", "c_id_a561"],
            "indexed": 1
          }
        ]
      },
      {
        "name": "pagebound_ticket_v2bb5bb1",
        "per": [],
        "texts": [],
        "visibleByGroup": false,
        "stored": ["c_id_a561", "c_title_aaf2", "c_due_458a"],
        "sorts": [
          {
            "name": "pagebound_ticket_v2bb5bb1_87ff1d",
            "columns": ["c_id_a561"],
            "indexed": 1
          },
          {
            "name": "pagebound_ticket_v2bb5bb1_26abce",
            "columns": ["c_title_aaf2", "c_id_a561"],
            "indexed": 1
          },
          {
            "name": "pagebound_ticket_v2bb5bb1_00fc70",
            "columns": ["c_due_458a", "c_id_a561"],
            "indexed": 1
          }
        ]
      }
    ]
  }$json$);
  perform set_config('search_path', path, true);
end $marks$;
