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
