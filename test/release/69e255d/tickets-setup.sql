do $marks$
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
  if exists (select from pg_class where oid = '"tickets"'::regclass and relkind <> 'r')
    or exists (select from pg_inherits where '"tickets"'::regclass in (inhparent, inhrelid)) then
    raise 'Marks need a plain table. The rows of % can change without its triggers, as those of a view, a partitioned table or a partition do.', '"tickets"'::regclass;
  end if;
  lock table "tickets" in share row exclusive mode;
  for leftover in
    select 1 as step, format('set constraints %s.%I immediate', connamespace::regnamespace, conname) as command
    from pg_constraint where connamespace = to_regnamespace(quote_ident(current_schema())) and conname ~ '^pagebound_ticket_[0-9]+_due$'
    union all select 2, format('drop function %s cascade', oid::regprocedure)
    from pg_proc where pronamespace = to_regnamespace(quote_ident(current_schema())) and proname ~ '^pagebound_ticket_[0-9]+_(note|cut|fold|due)$'
    union all select 3, format('drop table %s', oid::regclass)
    from pg_class where relnamespace = to_regnamespace(quote_ident(current_schema())) and relname ~ '^pagebound_ticket_[0-9]+_(marks|changes)$'
    order by step
  loop
    execute leftover.command;
  end loop;

create table pagebound_ticket_1_marks as
select coalesce(p1, null) as p1, 0 as run, '{}'::bigint[] as ranks, array[coalesce(c1, null)] as c1, array[coalesce(c2, null)] as c2, array[coalesce(c3, null)] as c3
from (select true as p1, "id" as c1, "title" as c2, "due" as c3 from "tickets") listed with no data;
create table pagebound_ticket_1_changes as
select coalesce(p1, null) as p1, coalesce(c1, null) as c1, coalesce(c2, null) as c2, coalesce(c3, null) as c3, 0 as weight
from (select true as p1, "id" as c1, "title" as c2, "due" as c3 from "tickets") listed with no data;
alter table pagebound_ticket_1_marks alter ranks set storage external, alter c1 set storage external, alter c2 set storage external, alter c3 set storage external;
create unique index pagebound_ticket_1_turn on pagebound_ticket_1_marks (run) where run = 0;
create index on pagebound_ticket_1_marks (p1);
alter table pagebound_ticket_1_marks replica identity full, enable row level security;
grant select on pagebound_ticket_1_marks to public;
execute format('create policy readers on pagebound_ticket_1_marks for select using ((select has_table_privilege(counted, ''select'') and not row_security_active(counted) from to_regclass(%L) counted))',
  (pg_identify_object('pg_class'::regclass, '"tickets"'::regclass, 0)).identity);
create index on pagebound_ticket_1_changes (p1);
alter table pagebound_ticket_1_changes replica identity full, enable row level security;
grant select on pagebound_ticket_1_changes to public;
execute format('create policy readers on pagebound_ticket_1_changes for select using ((select has_table_privilege(counted, ''select'') and not row_security_active(counted) from to_regclass(%L) counted))',
  (pg_identify_object('pg_class'::regclass, '"tickets"'::regclass, 0)).identity);
create function pagebound_ticket_1_note() returns trigger language plpgsql security definer
set search_path from current set jit = off as $note$
#variable_conflict use_column
begin
  case tg_op
  when 'INSERT' then
    if not exists (select from new_rows offset 1024) then
      insert into pagebound_ticket_1_changes select *, 1 as weight from (select true as p1, "id" as c1, "title" as c2, "due" as c3 from new_rows) added;
    else
      with noted as not materialized (select *, 1 as weight from (select true as p1, "id" as c1, "title" as c2, "due" as c3 from new_rows) added),
      parents as materialized (
        select p1, count(*) * 8 > coalesce((select max(ranks[cardinality(ranks)]) from pagebound_ticket_1_marks where (p1) = (noted.p1)), 0) as stale
        from noted group by p1)
      insert into pagebound_ticket_1_changes
      select noted.* from noted join parents using (p1) where not stale and exists (select from parents where not stale)
      union all select p1, null, null, null, null from parents where stale
      union all select null, null, null, null, 0;
    end if;
  when 'UPDATE' then
    if not exists (select from new_rows offset 1024) then
      insert into pagebound_ticket_1_changes select p1, c1, c2, c3, sum(weight) as weight from (
        select *, 1 as weight from (select true as p1, "id" as c1, "title" as c2, "due" as c3 from new_rows) added union all
        select *, -1 as weight from (select true as p1, "id" as c1, "title" as c2, "due" as c3 from old_rows) removed
      ) moved group by p1, c1, c2, c3 having sum(weight) <> 0;
    else
      with noted as not materialized (select p1, c1, c2, c3, sum(weight) as weight from (
          select *, 1 as weight from (select true as p1, "id" as c1, "title" as c2, "due" as c3 from new_rows) added union all
          select *, -1 as weight from (select true as p1, "id" as c1, "title" as c2, "due" as c3 from old_rows) removed
        ) moved group by p1, c1, c2, c3 having sum(weight) <> 0),
      parents as materialized (
        select p1, count(*) * 8 > coalesce((select max(ranks[cardinality(ranks)]) from pagebound_ticket_1_marks where (p1) = (noted.p1)), 0) as stale
        from noted group by p1)
      insert into pagebound_ticket_1_changes
      select noted.* from noted join parents using (p1) where not stale and exists (select from parents where not stale)
      union all select p1, null, null, null, null from parents where stale
      union all select null, null, null, null, 0;
    end if;
  when 'DELETE' then
    if not exists (select from old_rows offset 1024) then
      insert into pagebound_ticket_1_changes select *, -1 as weight from (select true as p1, "id" as c1, "title" as c2, "due" as c3 from old_rows) removed;
    else
      with noted as not materialized (select *, -1 as weight from (select true as p1, "id" as c1, "title" as c2, "due" as c3 from old_rows) removed),
      parents as materialized (
        select p1, count(*) * 8 > coalesce((select max(ranks[cardinality(ranks)]) from pagebound_ticket_1_marks where (p1) = (noted.p1)), 0) as stale
        from noted group by p1)
      insert into pagebound_ticket_1_changes
      select noted.* from noted join parents using (p1) where not stale and exists (select from parents where not stale)
      union all select p1, null, null, null, null from parents where stale
      union all select null, null, null, null, 0;
    end if;
  else
    perform pagebound_ticket_1_fold(rebuild => true);
  end case;
  return null;
end $note$;
create function pagebound_ticket_1_cut(of_p1 pagebound_ticket_1_marks.p1%type, afresh boolean, indexed integer[])
returns setof pagebound_ticket_1_marks language plpgsql stable set enable_bitmapscan = off as $cut$
#variable_conflict use_column
declare
  sizes bigint[];
begin
  if afresh then
    select array[count(*) filter (where c1 is not null), count(*) filter (where c2 is not null), count(*) filter (where c3 is not null), count(*) filter (where c3 is null)]
    into sizes from (select * from (select true as p1, "id" as c1, "title" as c2, "due" as c3 from "tickets") listed where (p1) = (of_p1)) listed;
  end if;
  if 1 = any (indexed) then return query
    with listed as not materialized (select * from (select * from (select true as p1, "id" as c1, "title" as c2, "due" as c3 from "tickets") listed where (p1) = (of_p1)) listed),
    kept as (select * from pagebound_ticket_1_marks where (p1) = (of_p1) and not afresh),
    changes as (select * from pagebound_ticket_1_changes where (p1) = (of_p1) and not afresh),
    shifted as (
      select * from (
        select c1, rank + sum(weight) over (order by c1, rank rows unbounded preceding) as rank from (
          select fence.*, 0 as weight from kept, unnest(kept.c1, ranks) fence (c1, rank) where run = 1
          union all select c1, null, weight from changes where c1 is not null) merged
      ) summed where rank is not null
      union all select null, sizes[1] where afresh),
    spacing as (select greatest(1024, sqrt(max(rank)))::bigint as width from shifted),
    thinned as (
      select c1, rank from spacing, (select *, lag(rank, 1, 0) over (order by rank) as previous from shifted) fence
      where fence.c1 is null or 2 * rank / width > 2 * previous / width),
    spans as (
      select lag(c1) over w as c1, lag(rank, 1, 0) over w as start, rank as finish
      from thinned fence window w as (order by rank, fence.c1 is null)),
    fences as (
      select * from thinned union all
      select split.* from (select * from spans, spacing where finish - start > 2 * width offset 0) span, lateral (
        select * from (
          select *, start - 1 + row_number() over (rows unbounded preceding) as rank from (
            select * from (
              (select c1 from listed where span.c1 is null and c1 is not null order by c1 limit finish - start - width / 2) union all
              (select c1 from listed where not span.c1 is null and (c1) >= (span.c1) order by c1 limit finish - start - width / 2)
            ) walked limit finish - start - width / 2) walked
        ) numbered where rank > start and (rank - start) % width = 0) split)
    select of_p1, 1, array_agg(rank order by rank), array_agg(c1 order by rank) filter (where not fences.c1 is null), (null::pagebound_ticket_1_marks).c2, (null::pagebound_ticket_1_marks).c3
    from fences;
  end if;
  if 2 = any (indexed) then return query
    with listed as not materialized (select * from (select * from (select true as p1, "id" as c1, "title" as c2, "due" as c3 from "tickets") listed where (p1) = (of_p1)) listed),
    kept as (select * from pagebound_ticket_1_marks where (p1) = (of_p1) and not afresh),
    changes as (select * from pagebound_ticket_1_changes where (p1) = (of_p1) and not afresh),
    shifted as (
      select * from (
        select c2, c1, rank + sum(weight) over (order by c2, c1, rank rows unbounded preceding) as rank from (
          select fence.*, 0 as weight from kept, unnest(kept.c2, kept.c1, ranks) fence (c2, c1, rank) where run = 2
          union all select c2, c1, null, weight from changes where c2 is not null) merged
      ) summed where rank is not null
      union all select null, null, sizes[2] where afresh),
    spacing as (select greatest(1024, sqrt(max(rank)))::bigint as width from shifted),
    thinned as (
      select c2, c1, rank from spacing, (select *, lag(rank, 1, 0) over (order by rank) as previous from shifted) fence
      where fence.c1 is null or 2 * rank / width > 2 * previous / width),
    spans as (
      select lag(c2) over w as c2, lag(c1) over w as c1, lag(rank, 1, 0) over w as start, rank as finish
      from thinned fence window w as (order by rank, fence.c1 is null)),
    fences as (
      select * from thinned union all
      select split.* from (select * from spans, spacing where finish - start > 2 * width offset 0) span, lateral (
        select * from (
          select *, start - 1 + row_number() over (rows unbounded preceding) as rank from (
            select * from (
              (select c2, c1 from listed where span.c1 is null and c2 is not null order by c2, c1 limit finish - start - width / 2) union all
              (select c2, c1 from listed where not span.c1 is null and (c2, c1) >= (span.c2, span.c1) order by c2, c1 limit finish - start - width / 2)
            ) walked limit finish - start - width / 2) walked
        ) numbered where rank > start and (rank - start) % width = 0) split)
    select of_p1, 2, array_agg(rank order by rank), array_agg(c1 order by rank) filter (where not fences.c1 is null), array_agg(c2 order by rank) filter (where not fences.c1 is null), (null::pagebound_ticket_1_marks).c3
    from fences;
  end if;
  if 3 = any (indexed) then return query
    with listed as not materialized (select * from (select * from (select true as p1, "id" as c1, "title" as c2, "due" as c3 from "tickets") listed where (p1) = (of_p1)) listed),
    kept as (select * from pagebound_ticket_1_marks where (p1) = (of_p1) and not afresh),
    changes as (select * from pagebound_ticket_1_changes where (p1) = (of_p1) and not afresh),
    shifted as (
      select * from (
        select c3, c1, rank + sum(weight) over (order by c3, c1, rank rows unbounded preceding) as rank from (
          select fence.*, 0 as weight from kept, unnest(kept.c3, kept.c1, ranks) fence (c3, c1, rank) where run = 3
          union all select c3, c1, null, weight from changes where c3 is not null) merged
      ) summed where rank is not null
      union all select null, null, sizes[3] where afresh),
    spacing as (select greatest(1024, sqrt(max(rank)))::bigint as width from shifted),
    thinned as (
      select c3, c1, rank from spacing, (select *, lag(rank, 1, 0) over (order by rank) as previous from shifted) fence
      where fence.c1 is null or 2 * rank / width > 2 * previous / width),
    spans as (
      select lag(c3) over w as c3, lag(c1) over w as c1, lag(rank, 1, 0) over w as start, rank as finish
      from thinned fence window w as (order by rank, fence.c1 is null)),
    fences as (
      select * from thinned union all
      select split.* from (select * from spans, spacing where finish - start > 2 * width offset 0) span, lateral (
        select * from (
          select *, start - 1 + row_number() over (rows unbounded preceding) as rank from (
            select * from (
              (select c3, c1 from listed where span.c1 is null and c3 is not null order by c3, c1 limit finish - start - width / 2) union all
              (select c3, c1 from listed where not span.c1 is null and (c3, c1) >= (span.c3, span.c1) order by c3, c1 limit finish - start - width / 2)
            ) walked limit finish - start - width / 2) walked
        ) numbered where rank > start and (rank - start) % width = 0) split)
    select of_p1, 3, array_agg(rank order by rank), array_agg(c1 order by rank) filter (where not fences.c1 is null), (null::pagebound_ticket_1_marks).c2, array_agg(c3 order by rank) filter (where not fences.c1 is null)
    from fences;
  end if;
  if 4 = any (indexed) then return query
    with listed as not materialized (select * from (select * from (select true as p1, "id" as c1, "title" as c2, "due" as c3 from "tickets") listed where (p1) = (of_p1)) listed),
    kept as (select * from pagebound_ticket_1_marks where (p1) = (of_p1) and not afresh),
    changes as (select * from pagebound_ticket_1_changes where (p1) = (of_p1) and not afresh),
    shifted as (
      select * from (
        select c3, c1, rank + sum(weight) over (order by c1, rank rows unbounded preceding) as rank from (
          select fence.*, 0 as weight from kept, unnest(kept.c3, kept.c1, ranks) fence (c3, c1, rank) where run = 4
          union all select c3, c1, null, weight from changes where c3 is null) merged
      ) summed where rank is not null
      union all select null, null, sizes[4] where afresh),
    spacing as (select greatest(1024, sqrt(max(rank)))::bigint as width from shifted),
    thinned as (
      select c3, c1, rank from spacing, (select *, lag(rank, 1, 0) over (order by rank) as previous from shifted) fence
      where fence.c1 is null or 2 * rank / width > 2 * previous / width),
    spans as (
      select lag(c3) over w as c3, lag(c1) over w as c1, lag(rank, 1, 0) over w as start, rank as finish
      from thinned fence window w as (order by rank, fence.c1 is null)),
    fences as (
      select * from thinned union all
      select split.* from (select * from spans, spacing where finish - start > 2 * width offset 0) span, lateral (
        select * from (
          select *, start - 1 + row_number() over (rows unbounded preceding) as rank from (
            select * from (
              (select c3, c1 from listed where span.c1 is null and c3 is null order by c3, c1 limit finish - start - width / 2) union all
              (select c3, c1 from listed where not span.c1 is null and c3 is null and (c1) >= (span.c1) order by c3, c1 limit finish - start - width / 2)
            ) walked limit finish - start - width / 2) walked
        ) numbered where rank > start and (rank - start) % width = 0) split)
    select of_p1, 4, array_agg(rank order by rank), array_agg(c1 order by rank) filter (where not fences.c1 is null), (null::pagebound_ticket_1_marks).c2, (null::pagebound_ticket_1_marks).c3
    from fences;
  end if;
end $cut$;
create function pagebound_ticket_1_fold(rebuild boolean) returns void language plpgsql
set search_path from current set jit = off set work_mem = '32MB' set plan_cache_mode = force_custom_plan as $fold$
#variable_conflict use_column
declare
  indexed integer[];
begin
  perform pg_advisory_xact_lock(hashtext('pagebound marks'), 'pagebound_ticket_1_marks'::regclass::oid::integer);
  -- This fails at a snapshot that is older than the last fold, which the lock alone would let through.
  insert into pagebound_ticket_1_marks (run) values (0) on conflict (run) where run = 0 do update set run = 0;

  indexed := array(select id from (values (1, array['id']), (2, array['title']), (3, array['due']), (4, array['due'])) run (id, names) where exists (
    select from pg_catalog.pg_index where indrelid = '"tickets"'::regclass and indisvalid
    and pg_index_column_has_property(indexrelid, 1, 'orderable') and indpred is null
    and names = array(
      select attname::text from unnest(indkey[0:cardinality(names) - 1]) with ordinality part (attnum, place)
      join pg_catalog.pg_attribute using (attnum) where attrelid = indrelid order by place)
  ) order by id);
  -- Row-level security that binds the owner too would hide rows from the count.
  if row_security_active('"tickets"'::regclass) then
    indexed := '{}';
  end if;
  if rebuild then
    delete from pagebound_ticket_1_marks where run > 0;
  end if;

  with taken as (delete from pagebound_ticket_1_changes returning *),
  touched as (
    select p1, count(*) as changes, bool_or(weight is null) as stale, coalesce(sum(weight), 0) > 0 as grown from (
      select p1, weight from taken union all
      select p1, null from (select true as p1, "id" as c1, "title" as c2, "due" as c3 from "tickets") listed where rebuild group by p1 having count(*) > 2048
    ) noted group by p1),
  dropped as (delete from pagebound_ticket_1_marks where (p1) in (select p1 from touched)),
  large as materialized (
    select touched.*, stale or runs is distinct from indexed or changes * 8 > size as afresh
    from touched, lateral (
      select array_agg(run order by run) as runs, max(ranks[cardinality(ranks)]) as size from pagebound_ticket_1_marks where (p1) = (touched.p1)) kept
    where case
      when indexed = '{}' then false
      when size > 2048 and not stale then true
      when stale or grown or size is not null then (
        select true from (select true as p1, "id" as c1, "title" as c2, "due" as c3 from "tickets") listed where (p1) = (touched.p1) order by p1, c1 offset 2048 limit 1) end)
  insert into pagebound_ticket_1_marks select cut.* from large, pagebound_ticket_1_cut(large.p1, afresh, indexed) cut;
end $fold$;
create function pagebound_ticket_1_due() returns trigger language plpgsql security definer
set search_path from current set lock_timeout = '10s' as $due$
begin
  -- The depth is greater under SET CONSTRAINTS IMMEDIATE. The row is gone if this commit has folded already.
  if pg_trigger_depth() > 1 or not exists (select from pagebound_ticket_1_changes where ctid = new.ctid) then
    return null;
  end if;
  -- Only a large statement waits for a fold under way, as there may be no later writer to tidy up after it.
  if new.weight = 0 or pg_try_advisory_xact_lock(hashtext('pagebound marks'), 'pagebound_ticket_1_marks'::regclass::oid::integer) then
    perform pagebound_ticket_1_fold(rebuild => false);
  end if;
  return null;
exception when serialization_failure or deadlock_detected or lock_not_available then
  return null;
end $due$;
revoke all on function pagebound_ticket_1_note, pagebound_ticket_1_cut, pagebound_ticket_1_fold, pagebound_ticket_1_due from public;
create trigger pagebound_ticket_1_98272879_insert after insert on "tickets"
referencing new table as new_rows for each statement execute function pagebound_ticket_1_note();
create trigger pagebound_ticket_1_98272879_update after update on "tickets"
referencing old table as old_rows new table as new_rows for each statement execute function pagebound_ticket_1_note();
create trigger pagebound_ticket_1_98272879_delete after delete on "tickets"
referencing old table as old_rows for each statement execute function pagebound_ticket_1_note();
create trigger pagebound_ticket_1_98272879_truncate after truncate on "tickets"
for each statement execute function pagebound_ticket_1_note();
create constraint trigger pagebound_ticket_1_due after insert on pagebound_ticket_1_changes initially deferred for each row
when (new.weight = 0 or random() * 1024 < 2) execute function pagebound_ticket_1_due();
perform pagebound_ticket_1_fold(rebuild => true);

create table pagebound_ticket_2_marks as
select coalesce(p1, null) as p1, 0 as run, '{}'::bigint[] as ranks, array[coalesce(c1, null)] as c1, array[coalesce(c2, null)] as c2, array[coalesce(c3, null)] as c3
from (select "team" as p1, "id" as c1, "title" as c2, "due" as c3 from "tickets") listed with no data;
create table pagebound_ticket_2_changes as
select coalesce(p1, null) as p1, coalesce(c1, null) as c1, coalesce(c2, null) as c2, coalesce(c3, null) as c3, 0 as weight
from (select "team" as p1, "id" as c1, "title" as c2, "due" as c3 from "tickets") listed with no data;
alter table pagebound_ticket_2_marks alter ranks set storage external, alter c1 set storage external, alter c2 set storage external, alter c3 set storage external;
create unique index pagebound_ticket_2_turn on pagebound_ticket_2_marks (run) where run = 0;
create index on pagebound_ticket_2_marks (p1);
alter table pagebound_ticket_2_marks replica identity full, enable row level security;
grant select on pagebound_ticket_2_marks to public;
execute format('create policy readers on pagebound_ticket_2_marks for select using ((select has_table_privilege(counted, ''select'') and not row_security_active(counted) from to_regclass(%L) counted))',
  (pg_identify_object('pg_class'::regclass, '"tickets"'::regclass, 0)).identity);
create index on pagebound_ticket_2_changes (p1);
alter table pagebound_ticket_2_changes replica identity full, enable row level security;
grant select on pagebound_ticket_2_changes to public;
execute format('create policy readers on pagebound_ticket_2_changes for select using ((select has_table_privilege(counted, ''select'') and not row_security_active(counted) from to_regclass(%L) counted))',
  (pg_identify_object('pg_class'::regclass, '"tickets"'::regclass, 0)).identity);
create function pagebound_ticket_2_note() returns trigger language plpgsql security definer
set search_path from current set jit = off as $note$
#variable_conflict use_column
begin
  case tg_op
  when 'INSERT' then
    if not exists (select from new_rows offset 1024) then
      insert into pagebound_ticket_2_changes select *, 1 as weight from (select "team" as p1, "id" as c1, "title" as c2, "due" as c3 from new_rows) added;
    else
      with noted as not materialized (select *, 1 as weight from (select "team" as p1, "id" as c1, "title" as c2, "due" as c3 from new_rows) added),
      parents as materialized (
        select p1, count(*) * 8 > coalesce((select max(ranks[cardinality(ranks)]) from pagebound_ticket_2_marks where (p1) = (noted.p1)), 0) as stale
        from noted group by p1)
      insert into pagebound_ticket_2_changes
      select noted.* from noted join parents using (p1) where not stale and exists (select from parents where not stale)
      union all select p1, null, null, null, null from parents where stale
      union all select null, null, null, null, 0;
    end if;
  when 'UPDATE' then
    if not exists (select from new_rows offset 1024) then
      insert into pagebound_ticket_2_changes select p1, c1, c2, c3, sum(weight) as weight from (
        select *, 1 as weight from (select "team" as p1, "id" as c1, "title" as c2, "due" as c3 from new_rows) added union all
        select *, -1 as weight from (select "team" as p1, "id" as c1, "title" as c2, "due" as c3 from old_rows) removed
      ) moved group by p1, c1, c2, c3 having sum(weight) <> 0;
    else
      with noted as not materialized (select p1, c1, c2, c3, sum(weight) as weight from (
          select *, 1 as weight from (select "team" as p1, "id" as c1, "title" as c2, "due" as c3 from new_rows) added union all
          select *, -1 as weight from (select "team" as p1, "id" as c1, "title" as c2, "due" as c3 from old_rows) removed
        ) moved group by p1, c1, c2, c3 having sum(weight) <> 0),
      parents as materialized (
        select p1, count(*) * 8 > coalesce((select max(ranks[cardinality(ranks)]) from pagebound_ticket_2_marks where (p1) = (noted.p1)), 0) as stale
        from noted group by p1)
      insert into pagebound_ticket_2_changes
      select noted.* from noted join parents using (p1) where not stale and exists (select from parents where not stale)
      union all select p1, null, null, null, null from parents where stale
      union all select null, null, null, null, 0;
    end if;
  when 'DELETE' then
    if not exists (select from old_rows offset 1024) then
      insert into pagebound_ticket_2_changes select *, -1 as weight from (select "team" as p1, "id" as c1, "title" as c2, "due" as c3 from old_rows) removed;
    else
      with noted as not materialized (select *, -1 as weight from (select "team" as p1, "id" as c1, "title" as c2, "due" as c3 from old_rows) removed),
      parents as materialized (
        select p1, count(*) * 8 > coalesce((select max(ranks[cardinality(ranks)]) from pagebound_ticket_2_marks where (p1) = (noted.p1)), 0) as stale
        from noted group by p1)
      insert into pagebound_ticket_2_changes
      select noted.* from noted join parents using (p1) where not stale and exists (select from parents where not stale)
      union all select p1, null, null, null, null from parents where stale
      union all select null, null, null, null, 0;
    end if;
  else
    perform pagebound_ticket_2_fold(rebuild => true);
  end case;
  return null;
end $note$;
create function pagebound_ticket_2_cut(of_p1 pagebound_ticket_2_marks.p1%type, afresh boolean, indexed integer[])
returns setof pagebound_ticket_2_marks language plpgsql stable set enable_bitmapscan = off as $cut$
#variable_conflict use_column
declare
  sizes bigint[];
begin
  if afresh then
    select array[count(*) filter (where c1 is not null), count(*) filter (where c2 is not null), count(*) filter (where c3 is not null), count(*) filter (where c3 is null)]
    into sizes from (select * from (select "team" as p1, "id" as c1, "title" as c2, "due" as c3 from "tickets") listed where (p1) = (of_p1)) listed;
  end if;
  if 1 = any (indexed) then return query
    with listed as not materialized (select * from (select * from (select "team" as p1, "id" as c1, "title" as c2, "due" as c3 from "tickets") listed where (p1) = (of_p1)) listed),
    kept as (select * from pagebound_ticket_2_marks where (p1) = (of_p1) and not afresh),
    changes as (select * from pagebound_ticket_2_changes where (p1) = (of_p1) and not afresh),
    shifted as (
      select * from (
        select c1, rank + sum(weight) over (order by c1, rank rows unbounded preceding) as rank from (
          select fence.*, 0 as weight from kept, unnest(kept.c1, ranks) fence (c1, rank) where run = 1
          union all select c1, null, weight from changes where c1 is not null) merged
      ) summed where rank is not null
      union all select null, sizes[1] where afresh),
    spacing as (select greatest(1024, sqrt(max(rank)))::bigint as width from shifted),
    thinned as (
      select c1, rank from spacing, (select *, lag(rank, 1, 0) over (order by rank) as previous from shifted) fence
      where fence.c1 is null or 2 * rank / width > 2 * previous / width),
    spans as (
      select lag(c1) over w as c1, lag(rank, 1, 0) over w as start, rank as finish
      from thinned fence window w as (order by rank, fence.c1 is null)),
    fences as (
      select * from thinned union all
      select split.* from (select * from spans, spacing where finish - start > 2 * width offset 0) span, lateral (
        select * from (
          select *, start - 1 + row_number() over (rows unbounded preceding) as rank from (
            select * from (
              (select c1 from listed where span.c1 is null and c1 is not null order by c1 limit finish - start - width / 2) union all
              (select c1 from listed where not span.c1 is null and (c1) >= (span.c1) order by c1 limit finish - start - width / 2)
            ) walked limit finish - start - width / 2) walked
        ) numbered where rank > start and (rank - start) % width = 0) split)
    select of_p1, 1, array_agg(rank order by rank), array_agg(c1 order by rank) filter (where not fences.c1 is null), (null::pagebound_ticket_2_marks).c2, (null::pagebound_ticket_2_marks).c3
    from fences;
  end if;
  if 2 = any (indexed) then return query
    with listed as not materialized (select * from (select * from (select "team" as p1, "id" as c1, "title" as c2, "due" as c3 from "tickets") listed where (p1) = (of_p1)) listed),
    kept as (select * from pagebound_ticket_2_marks where (p1) = (of_p1) and not afresh),
    changes as (select * from pagebound_ticket_2_changes where (p1) = (of_p1) and not afresh),
    shifted as (
      select * from (
        select c2, c1, rank + sum(weight) over (order by c2, c1, rank rows unbounded preceding) as rank from (
          select fence.*, 0 as weight from kept, unnest(kept.c2, kept.c1, ranks) fence (c2, c1, rank) where run = 2
          union all select c2, c1, null, weight from changes where c2 is not null) merged
      ) summed where rank is not null
      union all select null, null, sizes[2] where afresh),
    spacing as (select greatest(1024, sqrt(max(rank)))::bigint as width from shifted),
    thinned as (
      select c2, c1, rank from spacing, (select *, lag(rank, 1, 0) over (order by rank) as previous from shifted) fence
      where fence.c1 is null or 2 * rank / width > 2 * previous / width),
    spans as (
      select lag(c2) over w as c2, lag(c1) over w as c1, lag(rank, 1, 0) over w as start, rank as finish
      from thinned fence window w as (order by rank, fence.c1 is null)),
    fences as (
      select * from thinned union all
      select split.* from (select * from spans, spacing where finish - start > 2 * width offset 0) span, lateral (
        select * from (
          select *, start - 1 + row_number() over (rows unbounded preceding) as rank from (
            select * from (
              (select c2, c1 from listed where span.c1 is null and c2 is not null order by c2, c1 limit finish - start - width / 2) union all
              (select c2, c1 from listed where not span.c1 is null and (c2, c1) >= (span.c2, span.c1) order by c2, c1 limit finish - start - width / 2)
            ) walked limit finish - start - width / 2) walked
        ) numbered where rank > start and (rank - start) % width = 0) split)
    select of_p1, 2, array_agg(rank order by rank), array_agg(c1 order by rank) filter (where not fences.c1 is null), array_agg(c2 order by rank) filter (where not fences.c1 is null), (null::pagebound_ticket_2_marks).c3
    from fences;
  end if;
  if 3 = any (indexed) then return query
    with listed as not materialized (select * from (select * from (select "team" as p1, "id" as c1, "title" as c2, "due" as c3 from "tickets") listed where (p1) = (of_p1)) listed),
    kept as (select * from pagebound_ticket_2_marks where (p1) = (of_p1) and not afresh),
    changes as (select * from pagebound_ticket_2_changes where (p1) = (of_p1) and not afresh),
    shifted as (
      select * from (
        select c3, c1, rank + sum(weight) over (order by c3, c1, rank rows unbounded preceding) as rank from (
          select fence.*, 0 as weight from kept, unnest(kept.c3, kept.c1, ranks) fence (c3, c1, rank) where run = 3
          union all select c3, c1, null, weight from changes where c3 is not null) merged
      ) summed where rank is not null
      union all select null, null, sizes[3] where afresh),
    spacing as (select greatest(1024, sqrt(max(rank)))::bigint as width from shifted),
    thinned as (
      select c3, c1, rank from spacing, (select *, lag(rank, 1, 0) over (order by rank) as previous from shifted) fence
      where fence.c1 is null or 2 * rank / width > 2 * previous / width),
    spans as (
      select lag(c3) over w as c3, lag(c1) over w as c1, lag(rank, 1, 0) over w as start, rank as finish
      from thinned fence window w as (order by rank, fence.c1 is null)),
    fences as (
      select * from thinned union all
      select split.* from (select * from spans, spacing where finish - start > 2 * width offset 0) span, lateral (
        select * from (
          select *, start - 1 + row_number() over (rows unbounded preceding) as rank from (
            select * from (
              (select c3, c1 from listed where span.c1 is null and c3 is not null order by c3, c1 limit finish - start - width / 2) union all
              (select c3, c1 from listed where not span.c1 is null and (c3, c1) >= (span.c3, span.c1) order by c3, c1 limit finish - start - width / 2)
            ) walked limit finish - start - width / 2) walked
        ) numbered where rank > start and (rank - start) % width = 0) split)
    select of_p1, 3, array_agg(rank order by rank), array_agg(c1 order by rank) filter (where not fences.c1 is null), (null::pagebound_ticket_2_marks).c2, array_agg(c3 order by rank) filter (where not fences.c1 is null)
    from fences;
  end if;
  if 4 = any (indexed) then return query
    with listed as not materialized (select * from (select * from (select "team" as p1, "id" as c1, "title" as c2, "due" as c3 from "tickets") listed where (p1) = (of_p1)) listed),
    kept as (select * from pagebound_ticket_2_marks where (p1) = (of_p1) and not afresh),
    changes as (select * from pagebound_ticket_2_changes where (p1) = (of_p1) and not afresh),
    shifted as (
      select * from (
        select c3, c1, rank + sum(weight) over (order by c1, rank rows unbounded preceding) as rank from (
          select fence.*, 0 as weight from kept, unnest(kept.c3, kept.c1, ranks) fence (c3, c1, rank) where run = 4
          union all select c3, c1, null, weight from changes where c3 is null) merged
      ) summed where rank is not null
      union all select null, null, sizes[4] where afresh),
    spacing as (select greatest(1024, sqrt(max(rank)))::bigint as width from shifted),
    thinned as (
      select c3, c1, rank from spacing, (select *, lag(rank, 1, 0) over (order by rank) as previous from shifted) fence
      where fence.c1 is null or 2 * rank / width > 2 * previous / width),
    spans as (
      select lag(c3) over w as c3, lag(c1) over w as c1, lag(rank, 1, 0) over w as start, rank as finish
      from thinned fence window w as (order by rank, fence.c1 is null)),
    fences as (
      select * from thinned union all
      select split.* from (select * from spans, spacing where finish - start > 2 * width offset 0) span, lateral (
        select * from (
          select *, start - 1 + row_number() over (rows unbounded preceding) as rank from (
            select * from (
              (select c3, c1 from listed where span.c1 is null and c3 is null order by c3, c1 limit finish - start - width / 2) union all
              (select c3, c1 from listed where not span.c1 is null and c3 is null and (c1) >= (span.c1) order by c3, c1 limit finish - start - width / 2)
            ) walked limit finish - start - width / 2) walked
        ) numbered where rank > start and (rank - start) % width = 0) split)
    select of_p1, 4, array_agg(rank order by rank), array_agg(c1 order by rank) filter (where not fences.c1 is null), (null::pagebound_ticket_2_marks).c2, (null::pagebound_ticket_2_marks).c3
    from fences;
  end if;
end $cut$;
create function pagebound_ticket_2_fold(rebuild boolean) returns void language plpgsql
set search_path from current set jit = off set work_mem = '32MB' set plan_cache_mode = force_custom_plan as $fold$
#variable_conflict use_column
declare
  indexed integer[];
begin
  perform pg_advisory_xact_lock(hashtext('pagebound marks'), 'pagebound_ticket_2_marks'::regclass::oid::integer);
  -- This fails at a snapshot that is older than the last fold, which the lock alone would let through.
  insert into pagebound_ticket_2_marks (run) values (0) on conflict (run) where run = 0 do update set run = 0;

  indexed := array(select id from (values (1, array['team', 'id']), (2, array['team', 'title']), (3, array['team', 'due']), (4, array['team', 'due'])) run (id, names) where exists (
    select from pg_catalog.pg_index where indrelid = '"tickets"'::regclass and indisvalid
    and pg_index_column_has_property(indexrelid, 1, 'orderable') and indpred is null
    and names = array(
      select attname::text from unnest(indkey[0:cardinality(names) - 1]) with ordinality part (attnum, place)
      join pg_catalog.pg_attribute using (attnum) where attrelid = indrelid order by place)
  ) order by id);
  -- Row-level security that binds the owner too would hide rows from the count.
  if row_security_active('"tickets"'::regclass) then
    indexed := '{}';
  end if;
  if rebuild then
    delete from pagebound_ticket_2_marks where run > 0;
  end if;

  with taken as (delete from pagebound_ticket_2_changes returning *),
  touched as (
    select p1, count(*) as changes, bool_or(weight is null) as stale, coalesce(sum(weight), 0) > 0 as grown from (
      select p1, weight from taken union all
      select p1, null from (select "team" as p1, "id" as c1, "title" as c2, "due" as c3 from "tickets") listed where rebuild group by p1 having count(*) > 2048
    ) noted group by p1),
  dropped as (delete from pagebound_ticket_2_marks where (p1) in (select p1 from touched)),
  large as materialized (
    select touched.*, stale or runs is distinct from indexed or changes * 8 > size as afresh
    from touched, lateral (
      select array_agg(run order by run) as runs, max(ranks[cardinality(ranks)]) as size from pagebound_ticket_2_marks where (p1) = (touched.p1)) kept
    where case
      when indexed = '{}' then false
      when size > 2048 and not stale then true
      when stale or grown or size is not null then (
        select true from (select "team" as p1, "id" as c1, "title" as c2, "due" as c3 from "tickets") listed where (p1) = (touched.p1) order by p1, c1 offset 2048 limit 1) end)
  insert into pagebound_ticket_2_marks select cut.* from large, pagebound_ticket_2_cut(large.p1, afresh, indexed) cut;
end $fold$;
create function pagebound_ticket_2_due() returns trigger language plpgsql security definer
set search_path from current set lock_timeout = '10s' as $due$
begin
  -- The depth is greater under SET CONSTRAINTS IMMEDIATE. The row is gone if this commit has folded already.
  if pg_trigger_depth() > 1 or not exists (select from pagebound_ticket_2_changes where ctid = new.ctid) then
    return null;
  end if;
  -- Only a large statement waits for a fold under way, as there may be no later writer to tidy up after it.
  if new.weight = 0 or pg_try_advisory_xact_lock(hashtext('pagebound marks'), 'pagebound_ticket_2_marks'::regclass::oid::integer) then
    perform pagebound_ticket_2_fold(rebuild => false);
  end if;
  return null;
exception when serialization_failure or deadlock_detected or lock_not_available then
  return null;
end $due$;
revoke all on function pagebound_ticket_2_note, pagebound_ticket_2_cut, pagebound_ticket_2_fold, pagebound_ticket_2_due from public;
create trigger pagebound_ticket_2_780dc9ae_insert after insert on "tickets"
referencing new table as new_rows for each statement execute function pagebound_ticket_2_note();
create trigger pagebound_ticket_2_780dc9ae_update after update on "tickets"
referencing old table as old_rows new table as new_rows for each statement execute function pagebound_ticket_2_note();
create trigger pagebound_ticket_2_780dc9ae_delete after delete on "tickets"
referencing old table as old_rows for each statement execute function pagebound_ticket_2_note();
create trigger pagebound_ticket_2_780dc9ae_truncate after truncate on "tickets"
for each statement execute function pagebound_ticket_2_note();
create constraint trigger pagebound_ticket_2_due after insert on pagebound_ticket_2_changes initially deferred for each row
when (new.weight = 0 or random() * 1024 < 2) execute function pagebound_ticket_2_due();
perform pagebound_ticket_2_fold(rebuild => true);

  perform set_config('search_path', path, true), set_config('client_min_messages', messages, true);
end $marks$;
