-- Marking order lines in each sort, for counts and page jumps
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
  if exists (select from pg_class where oid = '"order_lines"'::regclass and relkind <> 'r')
    or exists (select from pg_inherits where '"order_lines"'::regclass in (inhparent, inhrelid)) then
    raise 'Marks need a plain table. The rows of % can change without its triggers, as those of a view, a partitioned table or a partition do.', '"order_lines"'::regclass;
  end if;
  lock table "order_lines" in share row exclusive mode;
  for leftover in
    select 1 as step, format('set constraints %s.%I immediate', connamespace::regnamespace, conname) as command
    from pg_constraint where connamespace = to_regnamespace(quote_ident(current_schema())) and conname ~ '^pagebound_order_line_[0-9]+_due$'
    union all select 2, format('drop function %s cascade', oid::regprocedure)
    from pg_proc where pronamespace = to_regnamespace(quote_ident(current_schema())) and proname ~ '^pagebound_order_line_[0-9]+_(note|cut|fold|due)$'
    union all select 3, format('drop table %s', oid::regclass)
    from pg_class where relnamespace = to_regnamespace(quote_ident(current_schema())) and relname ~ '^pagebound_order_line_[0-9]+_(marks|changes)$'
    order by step
  loop
    execute leftover.command;
  end loop;

create table pagebound_order_line_1_marks as
select coalesce(p1, null) as p1, 0 as run, '{}'::bigint[] as ranks, array[coalesce(c1, null)] as c1, array[coalesce(c2, null)] as c2, array[coalesce(c3, null)] as c3, array[coalesce(c4, null)] as c4, array[coalesce(c5, null)] as c5
from (select "order_id" as p1, "quantity" as c1, "line_number" as c2, "unit_price" as c3, "amount" as c4, "shipped_at" as c5 from "order_lines") listed with no data;
create table pagebound_order_line_1_changes as
select coalesce(p1, null) as p1, coalesce(c1, null) as c1, coalesce(c2, null) as c2, coalesce(c3, null) as c3, coalesce(c4, null) as c4, coalesce(c5, null) as c5, 0 as weight
from (select "order_id" as p1, "quantity" as c1, "line_number" as c2, "unit_price" as c3, "amount" as c4, "shipped_at" as c5 from "order_lines") listed with no data;
alter table pagebound_order_line_1_marks alter ranks set storage external, alter c1 set storage external, alter c2 set storage external, alter c3 set storage external, alter c4 set storage external, alter c5 set storage external;
create unique index pagebound_order_line_1_turn on pagebound_order_line_1_marks (run) where run = 0;
create index on pagebound_order_line_1_marks (p1);
alter table pagebound_order_line_1_marks replica identity full, enable row level security;
grant select on pagebound_order_line_1_marks to public;
execute format('create policy readers on pagebound_order_line_1_marks for select using ((select has_table_privilege(counted, ''select'') and not row_security_active(counted) from to_regclass(%L) counted))',
  (pg_identify_object('pg_class'::regclass, '"order_lines"'::regclass, 0)).identity);
create index on pagebound_order_line_1_changes (p1);
alter table pagebound_order_line_1_changes replica identity full, enable row level security;
grant select on pagebound_order_line_1_changes to public;
execute format('create policy readers on pagebound_order_line_1_changes for select using ((select has_table_privilege(counted, ''select'') and not row_security_active(counted) from to_regclass(%L) counted))',
  (pg_identify_object('pg_class'::regclass, '"order_lines"'::regclass, 0)).identity);
create function pagebound_order_line_1_note() returns trigger language plpgsql security definer
set search_path from current set jit = off as $note$
#variable_conflict use_column
begin
  case tg_op
  when 'INSERT' then
    if not exists (select from new_rows offset 1024) then
      insert into pagebound_order_line_1_changes select *, 1 as weight from (select "order_id" as p1, "quantity" as c1, "line_number" as c2, "unit_price" as c3, "amount" as c4, "shipped_at" as c5 from new_rows) added;
    else
      with noted as not materialized (select *, 1 as weight from (select "order_id" as p1, "quantity" as c1, "line_number" as c2, "unit_price" as c3, "amount" as c4, "shipped_at" as c5 from new_rows) added),
      parents as materialized (
        select p1, count(*) * 8 > coalesce((select max(ranks[cardinality(ranks)]) from pagebound_order_line_1_marks where (p1) = (noted.p1)), 0) as stale
        from noted group by p1)
      insert into pagebound_order_line_1_changes
      select noted.* from noted join parents using (p1) where not stale and exists (select from parents where not stale)
      union all select p1, null, null, null, null, null, null from parents where stale
      union all select null, null, null, null, null, null, 0;
    end if;
  when 'UPDATE' then
    if not exists (select from new_rows offset 1024) then
      insert into pagebound_order_line_1_changes select p1, c1, c2, c3, c4, c5, sum(weight) as weight from (
        select *, 1 as weight from (select "order_id" as p1, "quantity" as c1, "line_number" as c2, "unit_price" as c3, "amount" as c4, "shipped_at" as c5 from new_rows) added union all
        select *, -1 as weight from (select "order_id" as p1, "quantity" as c1, "line_number" as c2, "unit_price" as c3, "amount" as c4, "shipped_at" as c5 from old_rows) removed
      ) moved group by p1, c1, c2, c3, c4, c5 having sum(weight) <> 0;
    else
      with noted as not materialized (select p1, c1, c2, c3, c4, c5, sum(weight) as weight from (
          select *, 1 as weight from (select "order_id" as p1, "quantity" as c1, "line_number" as c2, "unit_price" as c3, "amount" as c4, "shipped_at" as c5 from new_rows) added union all
          select *, -1 as weight from (select "order_id" as p1, "quantity" as c1, "line_number" as c2, "unit_price" as c3, "amount" as c4, "shipped_at" as c5 from old_rows) removed
        ) moved group by p1, c1, c2, c3, c4, c5 having sum(weight) <> 0),
      parents as materialized (
        select p1, count(*) * 8 > coalesce((select max(ranks[cardinality(ranks)]) from pagebound_order_line_1_marks where (p1) = (noted.p1)), 0) as stale
        from noted group by p1)
      insert into pagebound_order_line_1_changes
      select noted.* from noted join parents using (p1) where not stale and exists (select from parents where not stale)
      union all select p1, null, null, null, null, null, null from parents where stale
      union all select null, null, null, null, null, null, 0;
    end if;
  when 'DELETE' then
    if not exists (select from old_rows offset 1024) then
      insert into pagebound_order_line_1_changes select *, -1 as weight from (select "order_id" as p1, "quantity" as c1, "line_number" as c2, "unit_price" as c3, "amount" as c4, "shipped_at" as c5 from old_rows) removed;
    else
      with noted as not materialized (select *, -1 as weight from (select "order_id" as p1, "quantity" as c1, "line_number" as c2, "unit_price" as c3, "amount" as c4, "shipped_at" as c5 from old_rows) removed),
      parents as materialized (
        select p1, count(*) * 8 > coalesce((select max(ranks[cardinality(ranks)]) from pagebound_order_line_1_marks where (p1) = (noted.p1)), 0) as stale
        from noted group by p1)
      insert into pagebound_order_line_1_changes
      select noted.* from noted join parents using (p1) where not stale and exists (select from parents where not stale)
      union all select p1, null, null, null, null, null, null from parents where stale
      union all select null, null, null, null, null, null, 0;
    end if;
  else
    perform pagebound_order_line_1_fold(rebuild => true);
  end case;
  return null;
end $note$;
create function pagebound_order_line_1_cut(of_p1 pagebound_order_line_1_marks.p1%type, afresh boolean, indexed integer[])
returns setof pagebound_order_line_1_marks language plpgsql stable set enable_bitmapscan = off as $cut$
#variable_conflict use_column
declare
  sizes bigint[];
begin
  if afresh then
    select array[count(*) filter (where c1 is not null), count(*) filter (where c3 is not null), count(*) filter (where c4 is not null), count(*) filter (where c5 is not null), count(*) filter (where c5 is null)]
    into sizes from (select * from (select "order_id" as p1, "quantity" as c1, "line_number" as c2, "unit_price" as c3, "amount" as c4, "shipped_at" as c5 from "order_lines") listed where (p1) = (of_p1)) listed;
  end if;
  if 1 = any (indexed) then return query
    with listed as not materialized (select * from (select * from (select "order_id" as p1, "quantity" as c1, "line_number" as c2, "unit_price" as c3, "amount" as c4, "shipped_at" as c5 from "order_lines") listed where (p1) = (of_p1)) listed),
    kept as (select * from pagebound_order_line_1_marks where (p1) = (of_p1) and not afresh),
    changes as (select * from pagebound_order_line_1_changes where (p1) = (of_p1) and not afresh),
    shifted as (
      select * from (
        select c1, c2, rank + sum(weight) over (order by c1, c2, rank rows unbounded preceding) as rank from (
          select fence.*, 0 as weight from kept, unnest(kept.c1, kept.c2, ranks) fence (c1, c2, rank) where run = 1
          union all select c1, c2, null, weight from changes where c1 is not null) merged
      ) summed where rank is not null
      union all select null, null, sizes[1] where afresh),
    spacing as (select greatest(1024, sqrt(max(rank)))::bigint as width from shifted),
    thinned as (
      select c1, c2, rank from spacing, (select *, lag(rank, 1, 0) over (order by rank) as previous from shifted) fence
      where fence.c2 is null or 2 * rank / width > 2 * previous / width),
    spans as (
      select lag(c1) over w as c1, lag(c2) over w as c2, lag(rank, 1, 0) over w as start, rank as finish
      from thinned fence window w as (order by rank, fence.c2 is null)),
    fences as (
      select * from thinned union all
      select split.* from (select * from spans, spacing where finish - start > 2 * width offset 0) span, lateral (
        select * from (
          select *, start - 1 + row_number() over (rows unbounded preceding) as rank from (
            select * from (
              (select c1, c2 from listed where span.c2 is null and c1 is not null order by c1, c2 limit finish - start - width / 2) union all
              (select c1, c2 from listed where not span.c2 is null and (c1, c2) >= (span.c1, span.c2) order by c1, c2 limit finish - start - width / 2)
            ) walked limit finish - start - width / 2) walked
        ) numbered where rank > start and (rank - start) % width = 0) split)
    select of_p1, 1, array_agg(rank order by rank), array_agg(c1 order by rank) filter (where not fences.c2 is null), array_agg(c2 order by rank) filter (where not fences.c2 is null), (null::pagebound_order_line_1_marks).c3, (null::pagebound_order_line_1_marks).c4, (null::pagebound_order_line_1_marks).c5
    from fences;
  end if;
  if 2 = any (indexed) then return query
    with listed as not materialized (select * from (select * from (select "order_id" as p1, "quantity" as c1, "line_number" as c2, "unit_price" as c3, "amount" as c4, "shipped_at" as c5 from "order_lines") listed where (p1) = (of_p1)) listed),
    kept as (select * from pagebound_order_line_1_marks where (p1) = (of_p1) and not afresh),
    changes as (select * from pagebound_order_line_1_changes where (p1) = (of_p1) and not afresh),
    shifted as (
      select * from (
        select c3, c2, rank + sum(weight) over (order by c3, c2, rank rows unbounded preceding) as rank from (
          select fence.*, 0 as weight from kept, unnest(kept.c3, kept.c2, ranks) fence (c3, c2, rank) where run = 2
          union all select c3, c2, null, weight from changes where c3 is not null) merged
      ) summed where rank is not null
      union all select null, null, sizes[2] where afresh),
    spacing as (select greatest(1024, sqrt(max(rank)))::bigint as width from shifted),
    thinned as (
      select c3, c2, rank from spacing, (select *, lag(rank, 1, 0) over (order by rank) as previous from shifted) fence
      where fence.c2 is null or 2 * rank / width > 2 * previous / width),
    spans as (
      select lag(c3) over w as c3, lag(c2) over w as c2, lag(rank, 1, 0) over w as start, rank as finish
      from thinned fence window w as (order by rank, fence.c2 is null)),
    fences as (
      select * from thinned union all
      select split.* from (select * from spans, spacing where finish - start > 2 * width offset 0) span, lateral (
        select * from (
          select *, start - 1 + row_number() over (rows unbounded preceding) as rank from (
            select * from (
              (select c3, c2 from listed where span.c2 is null and c3 is not null order by c3, c2 limit finish - start - width / 2) union all
              (select c3, c2 from listed where not span.c2 is null and (c3, c2) >= (span.c3, span.c2) order by c3, c2 limit finish - start - width / 2)
            ) walked limit finish - start - width / 2) walked
        ) numbered where rank > start and (rank - start) % width = 0) split)
    select of_p1, 2, array_agg(rank order by rank), (null::pagebound_order_line_1_marks).c1, array_agg(c2 order by rank) filter (where not fences.c2 is null), array_agg(c3 order by rank) filter (where not fences.c2 is null), (null::pagebound_order_line_1_marks).c4, (null::pagebound_order_line_1_marks).c5
    from fences;
  end if;
  if 3 = any (indexed) then return query
    with listed as not materialized (select * from (select * from (select "order_id" as p1, "quantity" as c1, "line_number" as c2, "unit_price" as c3, "amount" as c4, "shipped_at" as c5 from "order_lines") listed where (p1) = (of_p1)) listed),
    kept as (select * from pagebound_order_line_1_marks where (p1) = (of_p1) and not afresh),
    changes as (select * from pagebound_order_line_1_changes where (p1) = (of_p1) and not afresh),
    shifted as (
      select * from (
        select c4, c2, rank + sum(weight) over (order by c4, c2, rank rows unbounded preceding) as rank from (
          select fence.*, 0 as weight from kept, unnest(kept.c4, kept.c2, ranks) fence (c4, c2, rank) where run = 3
          union all select c4, c2, null, weight from changes where c4 is not null) merged
      ) summed where rank is not null
      union all select null, null, sizes[3] where afresh),
    spacing as (select greatest(1024, sqrt(max(rank)))::bigint as width from shifted),
    thinned as (
      select c4, c2, rank from spacing, (select *, lag(rank, 1, 0) over (order by rank) as previous from shifted) fence
      where fence.c2 is null or 2 * rank / width > 2 * previous / width),
    spans as (
      select lag(c4) over w as c4, lag(c2) over w as c2, lag(rank, 1, 0) over w as start, rank as finish
      from thinned fence window w as (order by rank, fence.c2 is null)),
    fences as (
      select * from thinned union all
      select split.* from (select * from spans, spacing where finish - start > 2 * width offset 0) span, lateral (
        select * from (
          select *, start - 1 + row_number() over (rows unbounded preceding) as rank from (
            select * from (
              (select c4, c2 from listed where span.c2 is null and c4 is not null order by c4, c2 limit finish - start - width / 2) union all
              (select c4, c2 from listed where not span.c2 is null and (c4, c2) >= (span.c4, span.c2) order by c4, c2 limit finish - start - width / 2)
            ) walked limit finish - start - width / 2) walked
        ) numbered where rank > start and (rank - start) % width = 0) split)
    select of_p1, 3, array_agg(rank order by rank), (null::pagebound_order_line_1_marks).c1, array_agg(c2 order by rank) filter (where not fences.c2 is null), (null::pagebound_order_line_1_marks).c3, array_agg(c4 order by rank) filter (where not fences.c2 is null), (null::pagebound_order_line_1_marks).c5
    from fences;
  end if;
  if 4 = any (indexed) then return query
    with listed as not materialized (select * from (select * from (select "order_id" as p1, "quantity" as c1, "line_number" as c2, "unit_price" as c3, "amount" as c4, "shipped_at" as c5 from "order_lines") listed where (p1) = (of_p1)) listed),
    kept as (select * from pagebound_order_line_1_marks where (p1) = (of_p1) and not afresh),
    changes as (select * from pagebound_order_line_1_changes where (p1) = (of_p1) and not afresh),
    shifted as (
      select * from (
        select c5, c2, rank + sum(weight) over (order by c5, c2, rank rows unbounded preceding) as rank from (
          select fence.*, 0 as weight from kept, unnest(kept.c5, kept.c2, ranks) fence (c5, c2, rank) where run = 4
          union all select c5, c2, null, weight from changes where c5 is not null) merged
      ) summed where rank is not null
      union all select null, null, sizes[4] where afresh),
    spacing as (select greatest(1024, sqrt(max(rank)))::bigint as width from shifted),
    thinned as (
      select c5, c2, rank from spacing, (select *, lag(rank, 1, 0) over (order by rank) as previous from shifted) fence
      where fence.c2 is null or 2 * rank / width > 2 * previous / width),
    spans as (
      select lag(c5) over w as c5, lag(c2) over w as c2, lag(rank, 1, 0) over w as start, rank as finish
      from thinned fence window w as (order by rank, fence.c2 is null)),
    fences as (
      select * from thinned union all
      select split.* from (select * from spans, spacing where finish - start > 2 * width offset 0) span, lateral (
        select * from (
          select *, start - 1 + row_number() over (rows unbounded preceding) as rank from (
            select * from (
              (select c5, c2 from listed where span.c2 is null and c5 is not null order by c5, c2 limit finish - start - width / 2) union all
              (select c5, c2 from listed where not span.c2 is null and (c5, c2) >= (span.c5, span.c2) order by c5, c2 limit finish - start - width / 2)
            ) walked limit finish - start - width / 2) walked
        ) numbered where rank > start and (rank - start) % width = 0) split)
    select of_p1, 4, array_agg(rank order by rank), (null::pagebound_order_line_1_marks).c1, array_agg(c2 order by rank) filter (where not fences.c2 is null), (null::pagebound_order_line_1_marks).c3, (null::pagebound_order_line_1_marks).c4, array_agg(c5 order by rank) filter (where not fences.c2 is null)
    from fences;
  end if;
  if 5 = any (indexed) then return query
    with listed as not materialized (select * from (select * from (select "order_id" as p1, "quantity" as c1, "line_number" as c2, "unit_price" as c3, "amount" as c4, "shipped_at" as c5 from "order_lines") listed where (p1) = (of_p1)) listed),
    kept as (select * from pagebound_order_line_1_marks where (p1) = (of_p1) and not afresh),
    changes as (select * from pagebound_order_line_1_changes where (p1) = (of_p1) and not afresh),
    shifted as (
      select * from (
        select c5, c2, rank + sum(weight) over (order by c2, rank rows unbounded preceding) as rank from (
          select fence.*, 0 as weight from kept, unnest(kept.c5, kept.c2, ranks) fence (c5, c2, rank) where run = 5
          union all select c5, c2, null, weight from changes where c5 is null) merged
      ) summed where rank is not null
      union all select null, null, sizes[5] where afresh),
    spacing as (select greatest(1024, sqrt(max(rank)))::bigint as width from shifted),
    thinned as (
      select c5, c2, rank from spacing, (select *, lag(rank, 1, 0) over (order by rank) as previous from shifted) fence
      where fence.c2 is null or 2 * rank / width > 2 * previous / width),
    spans as (
      select lag(c5) over w as c5, lag(c2) over w as c2, lag(rank, 1, 0) over w as start, rank as finish
      from thinned fence window w as (order by rank, fence.c2 is null)),
    fences as (
      select * from thinned union all
      select split.* from (select * from spans, spacing where finish - start > 2 * width offset 0) span, lateral (
        select * from (
          select *, start - 1 + row_number() over (rows unbounded preceding) as rank from (
            select * from (
              (select c5, c2 from listed where span.c2 is null and c5 is null order by c5, c2 limit finish - start - width / 2) union all
              (select c5, c2 from listed where not span.c2 is null and c5 is null and (c2) >= (span.c2) order by c5, c2 limit finish - start - width / 2)
            ) walked limit finish - start - width / 2) walked
        ) numbered where rank > start and (rank - start) % width = 0) split)
    select of_p1, 5, array_agg(rank order by rank), (null::pagebound_order_line_1_marks).c1, array_agg(c2 order by rank) filter (where not fences.c2 is null), (null::pagebound_order_line_1_marks).c3, (null::pagebound_order_line_1_marks).c4, (null::pagebound_order_line_1_marks).c5
    from fences;
  end if;
end $cut$;
create function pagebound_order_line_1_fold(rebuild boolean) returns void language plpgsql
set search_path from current set jit = off set work_mem = '32MB' set plan_cache_mode = force_custom_plan as $fold$
#variable_conflict use_column
declare
  indexed integer[];
begin
  perform pg_advisory_xact_lock(hashtext('pagebound marks'), 'pagebound_order_line_1_marks'::regclass::oid::integer);
  -- This fails at a snapshot that is older than the last fold, which the lock alone would let through.
  insert into pagebound_order_line_1_marks (run) values (0) on conflict (run) where run = 0 do update set run = 0;

  indexed := array(select id from (values (1, array['order_id', 'quantity']), (2, array['order_id', 'unit_price']), (3, array['order_id', 'amount']), (4, array['order_id', 'shipped_at']), (5, array['order_id', 'shipped_at'])) run (id, names) where exists (
    select from pg_catalog.pg_index where indrelid = '"order_lines"'::regclass and indisvalid
    and pg_index_column_has_property(indexrelid, 1, 'orderable') and indpred is null
    and names = array(
      select attname::text from unnest(indkey[0:cardinality(names) - 1]) with ordinality part (attnum, place)
      join pg_catalog.pg_attribute using (attnum) where attrelid = indrelid order by place)
  ) order by id);
  -- Row-level security that binds the owner too would hide rows from the count.
  if row_security_active('"order_lines"'::regclass) then
    indexed := '{}';
  end if;
  if rebuild then
    delete from pagebound_order_line_1_marks where run > 0;
  end if;

  with taken as (delete from pagebound_order_line_1_changes returning *),
  touched as (
    select p1, count(*) as changes, bool_or(weight is null) as stale, coalesce(sum(weight), 0) > 0 as grown from (
      select p1, weight from taken union all
      select p1, null from (select "order_id" as p1, "quantity" as c1, "line_number" as c2, "unit_price" as c3, "amount" as c4, "shipped_at" as c5 from "order_lines") listed where rebuild group by p1 having count(*) > 2048
    ) noted group by p1),
  dropped as (delete from pagebound_order_line_1_marks where (p1) in (select p1 from touched)),
  large as materialized (
    select touched.*, stale or runs is distinct from indexed or changes * 8 > size as afresh
    from touched, lateral (
      select array_agg(run order by run) as runs, max(ranks[cardinality(ranks)]) as size from pagebound_order_line_1_marks where (p1) = (touched.p1)) kept
    where case
      when indexed = '{}' then false
      when size > 2048 and not stale then true
      when stale or grown or size is not null then (
        select true from (select "order_id" as p1, "quantity" as c1, "line_number" as c2, "unit_price" as c3, "amount" as c4, "shipped_at" as c5 from "order_lines") listed where (p1) = (touched.p1) order by p1, c1, c2 offset 2048 limit 1) end)
  insert into pagebound_order_line_1_marks select cut.* from large, pagebound_order_line_1_cut(large.p1, afresh, indexed) cut;
end $fold$;
create function pagebound_order_line_1_due() returns trigger language plpgsql security definer
set search_path from current set lock_timeout = '10s' as $due$
begin
  -- The depth is greater under SET CONSTRAINTS IMMEDIATE. The row is gone if this commit has folded already.
  if pg_trigger_depth() > 1 or not exists (select from pagebound_order_line_1_changes where ctid = new.ctid) then
    return null;
  end if;
  -- Only a large statement waits for a fold under way, as there may be no later writer to tidy up after it.
  if new.weight = 0 or pg_try_advisory_xact_lock(hashtext('pagebound marks'), 'pagebound_order_line_1_marks'::regclass::oid::integer) then
    perform pagebound_order_line_1_fold(rebuild => false);
  end if;
  return null;
exception when serialization_failure or deadlock_detected or lock_not_available then
  return null;
end $due$;
revoke all on function pagebound_order_line_1_note, pagebound_order_line_1_cut, pagebound_order_line_1_fold, pagebound_order_line_1_due from public;
create trigger pagebound_order_line_1_67582fb5_insert after insert on "order_lines"
referencing new table as new_rows for each statement execute function pagebound_order_line_1_note();
create trigger pagebound_order_line_1_67582fb5_update after update on "order_lines"
referencing old table as old_rows new table as new_rows for each statement execute function pagebound_order_line_1_note();
create trigger pagebound_order_line_1_67582fb5_delete after delete on "order_lines"
referencing old table as old_rows for each statement execute function pagebound_order_line_1_note();
create trigger pagebound_order_line_1_67582fb5_truncate after truncate on "order_lines"
for each statement execute function pagebound_order_line_1_note();
create constraint trigger pagebound_order_line_1_due after insert on pagebound_order_line_1_changes initially deferred for each row
when (new.weight = 0 or random() * 1024 < 2) execute function pagebound_order_line_1_due();
perform pagebound_order_line_1_fold(rebuild => true);

  perform set_config('search_path', path, true), set_config('client_min_messages', messages, true);
end $marks$;
--> statement-breakpoint
-- Marking orders in each sort, for counts and page jumps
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
  if exists (select from pg_class where oid = '"orders"'::regclass and relkind <> 'r')
    or exists (select from pg_inherits where '"orders"'::regclass in (inhparent, inhrelid)) then
    raise 'Marks need a plain table. The rows of % can change without its triggers, as those of a view, a partitioned table or a partition do.', '"orders"'::regclass;
  end if;
  lock table "orders" in share row exclusive mode;
  for leftover in
    select 1 as step, format('set constraints %s.%I immediate', connamespace::regnamespace, conname) as command
    from pg_constraint where connamespace = to_regnamespace(quote_ident(current_schema())) and conname ~ '^pagebound_order_[0-9]+_due$'
    union all select 2, format('drop function %s cascade', oid::regprocedure)
    from pg_proc where pronamespace = to_regnamespace(quote_ident(current_schema())) and proname ~ '^pagebound_order_[0-9]+_(note|cut|fold|due)$'
    union all select 3, format('drop table %s', oid::regclass)
    from pg_class where relnamespace = to_regnamespace(quote_ident(current_schema())) and relname ~ '^pagebound_order_[0-9]+_(marks|changes)$'
    order by step
  loop
    execute leftover.command;
  end loop;

create table pagebound_order_1_marks as
select coalesce(p1, null) as p1, 0 as run, '{}'::bigint[] as ranks, array[coalesce(c1, null)] as c1, array[coalesce(c2, null)] as c2, array[coalesce(c3, null)] as c3, array[coalesce(c4, null)] as c4, array[coalesce(c5, null)] as c5, array[coalesce(c6, null)] as c6, array[coalesce(c7, null)] as c7
from (select true as p1, "order_id" as c1, "number" as c2, "placed_at" as c3, "status" as c4, "total" as c5, "updated_at" as c6, "natural_number" as c7 from "orders") listed with no data;
create table pagebound_order_1_changes as
select coalesce(p1, null) as p1, coalesce(c1, null) as c1, coalesce(c2, null) as c2, coalesce(c3, null) as c3, coalesce(c4, null) as c4, coalesce(c5, null) as c5, coalesce(c6, null) as c6, coalesce(c7, null) as c7, 0 as weight
from (select true as p1, "order_id" as c1, "number" as c2, "placed_at" as c3, "status" as c4, "total" as c5, "updated_at" as c6, "natural_number" as c7 from "orders") listed with no data;
alter table pagebound_order_1_marks alter ranks set storage external, alter c1 set storage external, alter c2 set storage external, alter c3 set storage external, alter c4 set storage external, alter c5 set storage external, alter c6 set storage external, alter c7 set storage external;
create unique index pagebound_order_1_turn on pagebound_order_1_marks (run) where run = 0;
create index on pagebound_order_1_marks (p1);
alter table pagebound_order_1_marks replica identity full, enable row level security;
grant select on pagebound_order_1_marks to public;
execute format('create policy readers on pagebound_order_1_marks for select using ((select has_table_privilege(counted, ''select'') and not row_security_active(counted) from to_regclass(%L) counted))',
  (pg_identify_object('pg_class'::regclass, '"orders"'::regclass, 0)).identity);
create index on pagebound_order_1_changes (p1);
alter table pagebound_order_1_changes replica identity full, enable row level security;
grant select on pagebound_order_1_changes to public;
execute format('create policy readers on pagebound_order_1_changes for select using ((select has_table_privilege(counted, ''select'') and not row_security_active(counted) from to_regclass(%L) counted))',
  (pg_identify_object('pg_class'::regclass, '"orders"'::regclass, 0)).identity);
create function pagebound_order_1_note() returns trigger language plpgsql security definer
set search_path from current set jit = off as $note$
#variable_conflict use_column
begin
  case tg_op
  when 'INSERT' then
    if not exists (select from new_rows offset 1024) then
      insert into pagebound_order_1_changes select *, 1 as weight from (select true as p1, "order_id" as c1, "number" as c2, "placed_at" as c3, "status" as c4, "total" as c5, "updated_at" as c6, "natural_number" as c7 from new_rows) added;
    else
      with noted as not materialized (select *, 1 as weight from (select true as p1, "order_id" as c1, "number" as c2, "placed_at" as c3, "status" as c4, "total" as c5, "updated_at" as c6, "natural_number" as c7 from new_rows) added),
      parents as materialized (
        select p1, count(*) * 8 > coalesce((select max(ranks[cardinality(ranks)]) from pagebound_order_1_marks where (p1) = (noted.p1)), 0) as stale
        from noted group by p1)
      insert into pagebound_order_1_changes
      select noted.* from noted join parents using (p1) where not stale and exists (select from parents where not stale)
      union all select p1, null, null, null, null, null, null, null, null from parents where stale
      union all select null, null, null, null, null, null, null, null, 0;
    end if;
  when 'UPDATE' then
    if not exists (select from new_rows offset 1024) then
      insert into pagebound_order_1_changes select p1, c1, c2, c3, c4, c5, c6, c7, sum(weight) as weight from (
        select *, 1 as weight from (select true as p1, "order_id" as c1, "number" as c2, "placed_at" as c3, "status" as c4, "total" as c5, "updated_at" as c6, "natural_number" as c7 from new_rows) added union all
        select *, -1 as weight from (select true as p1, "order_id" as c1, "number" as c2, "placed_at" as c3, "status" as c4, "total" as c5, "updated_at" as c6, "natural_number" as c7 from old_rows) removed
      ) moved group by p1, c1, c2, c3, c4, c5, c6, c7 having sum(weight) <> 0;
    else
      with noted as not materialized (select p1, c1, c2, c3, c4, c5, c6, c7, sum(weight) as weight from (
          select *, 1 as weight from (select true as p1, "order_id" as c1, "number" as c2, "placed_at" as c3, "status" as c4, "total" as c5, "updated_at" as c6, "natural_number" as c7 from new_rows) added union all
          select *, -1 as weight from (select true as p1, "order_id" as c1, "number" as c2, "placed_at" as c3, "status" as c4, "total" as c5, "updated_at" as c6, "natural_number" as c7 from old_rows) removed
        ) moved group by p1, c1, c2, c3, c4, c5, c6, c7 having sum(weight) <> 0),
      parents as materialized (
        select p1, count(*) * 8 > coalesce((select max(ranks[cardinality(ranks)]) from pagebound_order_1_marks where (p1) = (noted.p1)), 0) as stale
        from noted group by p1)
      insert into pagebound_order_1_changes
      select noted.* from noted join parents using (p1) where not stale and exists (select from parents where not stale)
      union all select p1, null, null, null, null, null, null, null, null from parents where stale
      union all select null, null, null, null, null, null, null, null, 0;
    end if;
  when 'DELETE' then
    if not exists (select from old_rows offset 1024) then
      insert into pagebound_order_1_changes select *, -1 as weight from (select true as p1, "order_id" as c1, "number" as c2, "placed_at" as c3, "status" as c4, "total" as c5, "updated_at" as c6, "natural_number" as c7 from old_rows) removed;
    else
      with noted as not materialized (select *, -1 as weight from (select true as p1, "order_id" as c1, "number" as c2, "placed_at" as c3, "status" as c4, "total" as c5, "updated_at" as c6, "natural_number" as c7 from old_rows) removed),
      parents as materialized (
        select p1, count(*) * 8 > coalesce((select max(ranks[cardinality(ranks)]) from pagebound_order_1_marks where (p1) = (noted.p1)), 0) as stale
        from noted group by p1)
      insert into pagebound_order_1_changes
      select noted.* from noted join parents using (p1) where not stale and exists (select from parents where not stale)
      union all select p1, null, null, null, null, null, null, null, null from parents where stale
      union all select null, null, null, null, null, null, null, null, 0;
    end if;
  else
    perform pagebound_order_1_fold(rebuild => true);
  end case;
  return null;
end $note$;
create function pagebound_order_1_cut(of_p1 pagebound_order_1_marks.p1%type, afresh boolean, indexed integer[])
returns setof pagebound_order_1_marks language plpgsql stable set enable_bitmapscan = off as $cut$
#variable_conflict use_column
declare
  sizes bigint[];
begin
  if afresh then
    select array[count(*) filter (where c1 is not null), count(*) filter (where c2 is not null), count(*) filter (where c3 is not null), count(*) filter (where c4 is not null), count(*) filter (where c5 is not null), count(*) filter (where c6 is not null), count(*) filter (where c7 is not null)]
    into sizes from (select * from (select true as p1, "order_id" as c1, "number" as c2, "placed_at" as c3, "status" as c4, "total" as c5, "updated_at" as c6, "natural_number" as c7 from "orders") listed where (p1) = (of_p1)) listed;
  end if;
  if 1 = any (indexed) then return query
    with listed as not materialized (select * from (select * from (select true as p1, "order_id" as c1, "number" as c2, "placed_at" as c3, "status" as c4, "total" as c5, "updated_at" as c6, "natural_number" as c7 from "orders") listed where (p1) = (of_p1)) listed),
    kept as (select * from pagebound_order_1_marks where (p1) = (of_p1) and not afresh),
    changes as (select * from pagebound_order_1_changes where (p1) = (of_p1) and not afresh),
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
    select of_p1, 1, array_agg(rank order by rank), array_agg(c1 order by rank) filter (where not fences.c1 is null), (null::pagebound_order_1_marks).c2, (null::pagebound_order_1_marks).c3, (null::pagebound_order_1_marks).c4, (null::pagebound_order_1_marks).c5, (null::pagebound_order_1_marks).c6, (null::pagebound_order_1_marks).c7
    from fences;
  end if;
  if 2 = any (indexed) then return query
    with listed as not materialized (select * from (select * from (select true as p1, "order_id" as c1, "number" as c2, "placed_at" as c3, "status" as c4, "total" as c5, "updated_at" as c6, "natural_number" as c7 from "orders") listed where (p1) = (of_p1)) listed),
    kept as (select * from pagebound_order_1_marks where (p1) = (of_p1) and not afresh),
    changes as (select * from pagebound_order_1_changes where (p1) = (of_p1) and not afresh),
    shifted as (
      select * from (
        select c2, rank + sum(weight) over (order by c2, rank rows unbounded preceding) as rank from (
          select fence.*, 0 as weight from kept, unnest(kept.c2, ranks) fence (c2, rank) where run = 2
          union all select c2, null, weight from changes where c2 is not null) merged
      ) summed where rank is not null
      union all select null, sizes[2] where afresh),
    spacing as (select greatest(1024, sqrt(max(rank)))::bigint as width from shifted),
    thinned as (
      select c2, rank from spacing, (select *, lag(rank, 1, 0) over (order by rank) as previous from shifted) fence
      where fence.c2 is null or 2 * rank / width > 2 * previous / width),
    spans as (
      select lag(c2) over w as c2, lag(rank, 1, 0) over w as start, rank as finish
      from thinned fence window w as (order by rank, fence.c2 is null)),
    fences as (
      select * from thinned union all
      select split.* from (select * from spans, spacing where finish - start > 2 * width offset 0) span, lateral (
        select * from (
          select *, start - 1 + row_number() over (rows unbounded preceding) as rank from (
            select * from (
              (select c2 from listed where span.c2 is null and c2 is not null order by c2 limit finish - start - width / 2) union all
              (select c2 from listed where not span.c2 is null and (c2) >= (span.c2) order by c2 limit finish - start - width / 2)
            ) walked limit finish - start - width / 2) walked
        ) numbered where rank > start and (rank - start) % width = 0) split)
    select of_p1, 2, array_agg(rank order by rank), (null::pagebound_order_1_marks).c1, array_agg(c2 order by rank) filter (where not fences.c2 is null), (null::pagebound_order_1_marks).c3, (null::pagebound_order_1_marks).c4, (null::pagebound_order_1_marks).c5, (null::pagebound_order_1_marks).c6, (null::pagebound_order_1_marks).c7
    from fences;
  end if;
  if 3 = any (indexed) then return query
    with listed as not materialized (select * from (select * from (select true as p1, "order_id" as c1, "number" as c2, "placed_at" as c3, "status" as c4, "total" as c5, "updated_at" as c6, "natural_number" as c7 from "orders") listed where (p1) = (of_p1)) listed),
    kept as (select * from pagebound_order_1_marks where (p1) = (of_p1) and not afresh),
    changes as (select * from pagebound_order_1_changes where (p1) = (of_p1) and not afresh),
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
    select of_p1, 3, array_agg(rank order by rank), array_agg(c1 order by rank) filter (where not fences.c1 is null), (null::pagebound_order_1_marks).c2, array_agg(c3 order by rank) filter (where not fences.c1 is null), (null::pagebound_order_1_marks).c4, (null::pagebound_order_1_marks).c5, (null::pagebound_order_1_marks).c6, (null::pagebound_order_1_marks).c7
    from fences;
  end if;
  if 4 = any (indexed) then return query
    with listed as not materialized (select * from (select * from (select true as p1, "order_id" as c1, "number" as c2, "placed_at" as c3, "status" as c4, "total" as c5, "updated_at" as c6, "natural_number" as c7 from "orders") listed where (p1) = (of_p1)) listed),
    kept as (select * from pagebound_order_1_marks where (p1) = (of_p1) and not afresh),
    changes as (select * from pagebound_order_1_changes where (p1) = (of_p1) and not afresh),
    shifted as (
      select * from (
        select c4, c1, rank + sum(weight) over (order by c4, c1, rank rows unbounded preceding) as rank from (
          select fence.*, 0 as weight from kept, unnest(kept.c4, kept.c1, ranks) fence (c4, c1, rank) where run = 4
          union all select c4, c1, null, weight from changes where c4 is not null) merged
      ) summed where rank is not null
      union all select null, null, sizes[4] where afresh),
    spacing as (select greatest(1024, sqrt(max(rank)))::bigint as width from shifted),
    thinned as (
      select c4, c1, rank from spacing, (select *, lag(rank, 1, 0) over (order by rank) as previous from shifted) fence
      where fence.c1 is null or 2 * rank / width > 2 * previous / width),
    spans as (
      select lag(c4) over w as c4, lag(c1) over w as c1, lag(rank, 1, 0) over w as start, rank as finish
      from thinned fence window w as (order by rank, fence.c1 is null)),
    fences as (
      select * from thinned union all
      select split.* from (select * from spans, spacing where finish - start > 2 * width offset 0) span, lateral (
        select * from (
          select *, start - 1 + row_number() over (rows unbounded preceding) as rank from (
            select * from (
              (select c4, c1 from listed where span.c1 is null and c4 is not null order by c4, c1 limit finish - start - width / 2) union all
              (select c4, c1 from listed where not span.c1 is null and (c4, c1) >= (span.c4, span.c1) order by c4, c1 limit finish - start - width / 2)
            ) walked limit finish - start - width / 2) walked
        ) numbered where rank > start and (rank - start) % width = 0) split)
    select of_p1, 4, array_agg(rank order by rank), array_agg(c1 order by rank) filter (where not fences.c1 is null), (null::pagebound_order_1_marks).c2, (null::pagebound_order_1_marks).c3, array_agg(c4 order by rank) filter (where not fences.c1 is null), (null::pagebound_order_1_marks).c5, (null::pagebound_order_1_marks).c6, (null::pagebound_order_1_marks).c7
    from fences;
  end if;
  if 5 = any (indexed) then return query
    with listed as not materialized (select * from (select * from (select true as p1, "order_id" as c1, "number" as c2, "placed_at" as c3, "status" as c4, "total" as c5, "updated_at" as c6, "natural_number" as c7 from "orders") listed where (p1) = (of_p1)) listed),
    kept as (select * from pagebound_order_1_marks where (p1) = (of_p1) and not afresh),
    changes as (select * from pagebound_order_1_changes where (p1) = (of_p1) and not afresh),
    shifted as (
      select * from (
        select c5, c1, rank + sum(weight) over (order by c5, c1, rank rows unbounded preceding) as rank from (
          select fence.*, 0 as weight from kept, unnest(kept.c5, kept.c1, ranks) fence (c5, c1, rank) where run = 5
          union all select c5, c1, null, weight from changes where c5 is not null) merged
      ) summed where rank is not null
      union all select null, null, sizes[5] where afresh),
    spacing as (select greatest(1024, sqrt(max(rank)))::bigint as width from shifted),
    thinned as (
      select c5, c1, rank from spacing, (select *, lag(rank, 1, 0) over (order by rank) as previous from shifted) fence
      where fence.c1 is null or 2 * rank / width > 2 * previous / width),
    spans as (
      select lag(c5) over w as c5, lag(c1) over w as c1, lag(rank, 1, 0) over w as start, rank as finish
      from thinned fence window w as (order by rank, fence.c1 is null)),
    fences as (
      select * from thinned union all
      select split.* from (select * from spans, spacing where finish - start > 2 * width offset 0) span, lateral (
        select * from (
          select *, start - 1 + row_number() over (rows unbounded preceding) as rank from (
            select * from (
              (select c5, c1 from listed where span.c1 is null and c5 is not null order by c5, c1 limit finish - start - width / 2) union all
              (select c5, c1 from listed where not span.c1 is null and (c5, c1) >= (span.c5, span.c1) order by c5, c1 limit finish - start - width / 2)
            ) walked limit finish - start - width / 2) walked
        ) numbered where rank > start and (rank - start) % width = 0) split)
    select of_p1, 5, array_agg(rank order by rank), array_agg(c1 order by rank) filter (where not fences.c1 is null), (null::pagebound_order_1_marks).c2, (null::pagebound_order_1_marks).c3, (null::pagebound_order_1_marks).c4, array_agg(c5 order by rank) filter (where not fences.c1 is null), (null::pagebound_order_1_marks).c6, (null::pagebound_order_1_marks).c7
    from fences;
  end if;
  if 6 = any (indexed) then return query
    with listed as not materialized (select * from (select * from (select true as p1, "order_id" as c1, "number" as c2, "placed_at" as c3, "status" as c4, "total" as c5, "updated_at" as c6, "natural_number" as c7 from "orders") listed where (p1) = (of_p1)) listed),
    kept as (select * from pagebound_order_1_marks where (p1) = (of_p1) and not afresh),
    changes as (select * from pagebound_order_1_changes where (p1) = (of_p1) and not afresh),
    shifted as (
      select * from (
        select c6, c1, rank + sum(weight) over (order by c6, c1, rank rows unbounded preceding) as rank from (
          select fence.*, 0 as weight from kept, unnest(kept.c6, kept.c1, ranks) fence (c6, c1, rank) where run = 6
          union all select c6, c1, null, weight from changes where c6 is not null) merged
      ) summed where rank is not null
      union all select null, null, sizes[6] where afresh),
    spacing as (select greatest(1024, sqrt(max(rank)))::bigint as width from shifted),
    thinned as (
      select c6, c1, rank from spacing, (select *, lag(rank, 1, 0) over (order by rank) as previous from shifted) fence
      where fence.c1 is null or 2 * rank / width > 2 * previous / width),
    spans as (
      select lag(c6) over w as c6, lag(c1) over w as c1, lag(rank, 1, 0) over w as start, rank as finish
      from thinned fence window w as (order by rank, fence.c1 is null)),
    fences as (
      select * from thinned union all
      select split.* from (select * from spans, spacing where finish - start > 2 * width offset 0) span, lateral (
        select * from (
          select *, start - 1 + row_number() over (rows unbounded preceding) as rank from (
            select * from (
              (select c6, c1 from listed where span.c1 is null and c6 is not null order by c6, c1 limit finish - start - width / 2) union all
              (select c6, c1 from listed where not span.c1 is null and (c6, c1) >= (span.c6, span.c1) order by c6, c1 limit finish - start - width / 2)
            ) walked limit finish - start - width / 2) walked
        ) numbered where rank > start and (rank - start) % width = 0) split)
    select of_p1, 6, array_agg(rank order by rank), array_agg(c1 order by rank) filter (where not fences.c1 is null), (null::pagebound_order_1_marks).c2, (null::pagebound_order_1_marks).c3, (null::pagebound_order_1_marks).c4, (null::pagebound_order_1_marks).c5, array_agg(c6 order by rank) filter (where not fences.c1 is null), (null::pagebound_order_1_marks).c7
    from fences;
  end if;
  if 7 = any (indexed) then return query
    with listed as not materialized (select * from (select * from (select true as p1, "order_id" as c1, "number" as c2, "placed_at" as c3, "status" as c4, "total" as c5, "updated_at" as c6, "natural_number" as c7 from "orders") listed where (p1) = (of_p1)) listed),
    kept as (select * from pagebound_order_1_marks where (p1) = (of_p1) and not afresh),
    changes as (select * from pagebound_order_1_changes where (p1) = (of_p1) and not afresh),
    shifted as (
      select * from (
        select c7, c1, rank + sum(weight) over (order by c7, c1, rank rows unbounded preceding) as rank from (
          select fence.*, 0 as weight from kept, unnest(kept.c7, kept.c1, ranks) fence (c7, c1, rank) where run = 7
          union all select c7, c1, null, weight from changes where c7 is not null) merged
      ) summed where rank is not null
      union all select null, null, sizes[7] where afresh),
    spacing as (select greatest(1024, sqrt(max(rank)))::bigint as width from shifted),
    thinned as (
      select c7, c1, rank from spacing, (select *, lag(rank, 1, 0) over (order by rank) as previous from shifted) fence
      where fence.c1 is null or 2 * rank / width > 2 * previous / width),
    spans as (
      select lag(c7) over w as c7, lag(c1) over w as c1, lag(rank, 1, 0) over w as start, rank as finish
      from thinned fence window w as (order by rank, fence.c1 is null)),
    fences as (
      select * from thinned union all
      select split.* from (select * from spans, spacing where finish - start > 2 * width offset 0) span, lateral (
        select * from (
          select *, start - 1 + row_number() over (rows unbounded preceding) as rank from (
            select * from (
              (select c7, c1 from listed where span.c1 is null and c7 is not null order by c7, c1 limit finish - start - width / 2) union all
              (select c7, c1 from listed where not span.c1 is null and (c7, c1) >= (span.c7, span.c1) order by c7, c1 limit finish - start - width / 2)
            ) walked limit finish - start - width / 2) walked
        ) numbered where rank > start and (rank - start) % width = 0) split)
    select of_p1, 7, array_agg(rank order by rank), array_agg(c1 order by rank) filter (where not fences.c1 is null), (null::pagebound_order_1_marks).c2, (null::pagebound_order_1_marks).c3, (null::pagebound_order_1_marks).c4, (null::pagebound_order_1_marks).c5, (null::pagebound_order_1_marks).c6, array_agg(c7 order by rank) filter (where not fences.c1 is null)
    from fences;
  end if;
end $cut$;
create function pagebound_order_1_fold(rebuild boolean) returns void language plpgsql
set search_path from current set jit = off set work_mem = '32MB' set plan_cache_mode = force_custom_plan as $fold$
#variable_conflict use_column
declare
  indexed integer[];
begin
  perform pg_advisory_xact_lock(hashtext('pagebound marks'), 'pagebound_order_1_marks'::regclass::oid::integer);
  -- This fails at a snapshot that is older than the last fold, which the lock alone would let through.
  insert into pagebound_order_1_marks (run) values (0) on conflict (run) where run = 0 do update set run = 0;

  indexed := array(select id from (values (1, array['order_id']), (2, array['number']), (3, array['placed_at']), (4, array['status']), (5, array['total']), (6, array['updated_at']), (7, array['natural_number'])) run (id, names) where exists (
    select from pg_catalog.pg_index where indrelid = '"orders"'::regclass and indisvalid
    and pg_index_column_has_property(indexrelid, 1, 'orderable') and indpred is null
    and names = array(
      select attname::text from unnest(indkey[0:cardinality(names) - 1]) with ordinality part (attnum, place)
      join pg_catalog.pg_attribute using (attnum) where attrelid = indrelid order by place)
  ) order by id);
  -- Row-level security that binds the owner too would hide rows from the count.
  if row_security_active('"orders"'::regclass) then
    indexed := '{}';
  end if;
  if rebuild then
    delete from pagebound_order_1_marks where run > 0;
  end if;

  with taken as (delete from pagebound_order_1_changes returning *),
  touched as (
    select p1, count(*) as changes, bool_or(weight is null) as stale, coalesce(sum(weight), 0) > 0 as grown from (
      select p1, weight from taken union all
      select p1, null from (select true as p1, "order_id" as c1, "number" as c2, "placed_at" as c3, "status" as c4, "total" as c5, "updated_at" as c6, "natural_number" as c7 from "orders") listed where rebuild group by p1 having count(*) > 2048
    ) noted group by p1),
  dropped as (delete from pagebound_order_1_marks where (p1) in (select p1 from touched)),
  large as materialized (
    select touched.*, stale or runs is distinct from indexed or changes * 8 > size as afresh
    from touched, lateral (
      select array_agg(run order by run) as runs, max(ranks[cardinality(ranks)]) as size from pagebound_order_1_marks where (p1) = (touched.p1)) kept
    where case
      when indexed = '{}' then false
      when size > 2048 and not stale then true
      when stale or grown or size is not null then (
        select true from (select true as p1, "order_id" as c1, "number" as c2, "placed_at" as c3, "status" as c4, "total" as c5, "updated_at" as c6, "natural_number" as c7 from "orders") listed where (p1) = (touched.p1) order by p1, c1 offset 2048 limit 1) end)
  insert into pagebound_order_1_marks select cut.* from large, pagebound_order_1_cut(large.p1, afresh, indexed) cut;
end $fold$;
create function pagebound_order_1_due() returns trigger language plpgsql security definer
set search_path from current set lock_timeout = '10s' as $due$
begin
  -- The depth is greater under SET CONSTRAINTS IMMEDIATE. The row is gone if this commit has folded already.
  if pg_trigger_depth() > 1 or not exists (select from pagebound_order_1_changes where ctid = new.ctid) then
    return null;
  end if;
  -- Only a large statement waits for a fold under way, as there may be no later writer to tidy up after it.
  if new.weight = 0 or pg_try_advisory_xact_lock(hashtext('pagebound marks'), 'pagebound_order_1_marks'::regclass::oid::integer) then
    perform pagebound_order_1_fold(rebuild => false);
  end if;
  return null;
exception when serialization_failure or deadlock_detected or lock_not_available then
  return null;
end $due$;
revoke all on function pagebound_order_1_note, pagebound_order_1_cut, pagebound_order_1_fold, pagebound_order_1_due from public;
create trigger pagebound_order_1_ed703f59_insert after insert on "orders"
referencing new table as new_rows for each statement execute function pagebound_order_1_note();
create trigger pagebound_order_1_ed703f59_update after update on "orders"
referencing old table as old_rows new table as new_rows for each statement execute function pagebound_order_1_note();
create trigger pagebound_order_1_ed703f59_delete after delete on "orders"
referencing old table as old_rows for each statement execute function pagebound_order_1_note();
create trigger pagebound_order_1_ed703f59_truncate after truncate on "orders"
for each statement execute function pagebound_order_1_note();
create constraint trigger pagebound_order_1_due after insert on pagebound_order_1_changes initially deferred for each row
when (new.weight = 0 or random() * 1024 < 2) execute function pagebound_order_1_due();
perform pagebound_order_1_fold(rebuild => true);

  perform set_config('search_path', path, true), set_config('client_min_messages', messages, true);
end $marks$;
--> statement-breakpoint
-- Marking customers in each sort, for counts and page jumps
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
  if exists (select from pg_class where oid = '"customers"'::regclass and relkind <> 'r')
    or exists (select from pg_inherits where '"customers"'::regclass in (inhparent, inhrelid)) then
    raise 'Marks need a plain table. The rows of % can change without its triggers, as those of a view, a partitioned table or a partition do.', '"customers"'::regclass;
  end if;
  lock table "customers" in share row exclusive mode;
  for leftover in
    select 1 as step, format('set constraints %s.%I immediate', connamespace::regnamespace, conname) as command
    from pg_constraint where connamespace = to_regnamespace(quote_ident(current_schema())) and conname ~ '^pagebound_customer_[0-9]+_due$'
    union all select 2, format('drop function %s cascade', oid::regprocedure)
    from pg_proc where pronamespace = to_regnamespace(quote_ident(current_schema())) and proname ~ '^pagebound_customer_[0-9]+_(note|cut|fold|due)$'
    union all select 3, format('drop table %s', oid::regclass)
    from pg_class where relnamespace = to_regnamespace(quote_ident(current_schema())) and relname ~ '^pagebound_customer_[0-9]+_(marks|changes)$'
    order by step
  loop
    execute leftover.command;
  end loop;

create table pagebound_customer_1_marks as
select coalesce(p1, null) as p1, 0 as run, '{}'::bigint[] as ranks, array[coalesce(c1, null)] as c1, array[coalesce(c2, null)] as c2, array[coalesce(c3, null)] as c3, array[coalesce(c4, null)] as c4
from (select true as p1, "customer_id" as c1, "name" as c2, "country" as c3, "created_at" as c4 from "customers") listed with no data;
create table pagebound_customer_1_changes as
select coalesce(p1, null) as p1, coalesce(c1, null) as c1, coalesce(c2, null) as c2, coalesce(c3, null) as c3, coalesce(c4, null) as c4, 0 as weight
from (select true as p1, "customer_id" as c1, "name" as c2, "country" as c3, "created_at" as c4 from "customers") listed with no data;
alter table pagebound_customer_1_marks alter ranks set storage external, alter c1 set storage external, alter c2 set storage external, alter c3 set storage external, alter c4 set storage external;
create unique index pagebound_customer_1_turn on pagebound_customer_1_marks (run) where run = 0;
create index on pagebound_customer_1_marks (p1);
alter table pagebound_customer_1_marks replica identity full, enable row level security;
grant select on pagebound_customer_1_marks to public;
execute format('create policy readers on pagebound_customer_1_marks for select using ((select has_table_privilege(counted, ''select'') and not row_security_active(counted) from to_regclass(%L) counted))',
  (pg_identify_object('pg_class'::regclass, '"customers"'::regclass, 0)).identity);
create index on pagebound_customer_1_changes (p1);
alter table pagebound_customer_1_changes replica identity full, enable row level security;
grant select on pagebound_customer_1_changes to public;
execute format('create policy readers on pagebound_customer_1_changes for select using ((select has_table_privilege(counted, ''select'') and not row_security_active(counted) from to_regclass(%L) counted))',
  (pg_identify_object('pg_class'::regclass, '"customers"'::regclass, 0)).identity);
create function pagebound_customer_1_note() returns trigger language plpgsql security definer
set search_path from current set jit = off as $note$
#variable_conflict use_column
begin
  case tg_op
  when 'INSERT' then
    if not exists (select from new_rows offset 1024) then
      insert into pagebound_customer_1_changes select *, 1 as weight from (select true as p1, "customer_id" as c1, "name" as c2, "country" as c3, "created_at" as c4 from new_rows) added;
    else
      with noted as not materialized (select *, 1 as weight from (select true as p1, "customer_id" as c1, "name" as c2, "country" as c3, "created_at" as c4 from new_rows) added),
      parents as materialized (
        select p1, count(*) * 8 > coalesce((select max(ranks[cardinality(ranks)]) from pagebound_customer_1_marks where (p1) = (noted.p1)), 0) as stale
        from noted group by p1)
      insert into pagebound_customer_1_changes
      select noted.* from noted join parents using (p1) where not stale and exists (select from parents where not stale)
      union all select p1, null, null, null, null, null from parents where stale
      union all select null, null, null, null, null, 0;
    end if;
  when 'UPDATE' then
    if not exists (select from new_rows offset 1024) then
      insert into pagebound_customer_1_changes select p1, c1, c2, c3, c4, sum(weight) as weight from (
        select *, 1 as weight from (select true as p1, "customer_id" as c1, "name" as c2, "country" as c3, "created_at" as c4 from new_rows) added union all
        select *, -1 as weight from (select true as p1, "customer_id" as c1, "name" as c2, "country" as c3, "created_at" as c4 from old_rows) removed
      ) moved group by p1, c1, c2, c3, c4 having sum(weight) <> 0;
    else
      with noted as not materialized (select p1, c1, c2, c3, c4, sum(weight) as weight from (
          select *, 1 as weight from (select true as p1, "customer_id" as c1, "name" as c2, "country" as c3, "created_at" as c4 from new_rows) added union all
          select *, -1 as weight from (select true as p1, "customer_id" as c1, "name" as c2, "country" as c3, "created_at" as c4 from old_rows) removed
        ) moved group by p1, c1, c2, c3, c4 having sum(weight) <> 0),
      parents as materialized (
        select p1, count(*) * 8 > coalesce((select max(ranks[cardinality(ranks)]) from pagebound_customer_1_marks where (p1) = (noted.p1)), 0) as stale
        from noted group by p1)
      insert into pagebound_customer_1_changes
      select noted.* from noted join parents using (p1) where not stale and exists (select from parents where not stale)
      union all select p1, null, null, null, null, null from parents where stale
      union all select null, null, null, null, null, 0;
    end if;
  when 'DELETE' then
    if not exists (select from old_rows offset 1024) then
      insert into pagebound_customer_1_changes select *, -1 as weight from (select true as p1, "customer_id" as c1, "name" as c2, "country" as c3, "created_at" as c4 from old_rows) removed;
    else
      with noted as not materialized (select *, -1 as weight from (select true as p1, "customer_id" as c1, "name" as c2, "country" as c3, "created_at" as c4 from old_rows) removed),
      parents as materialized (
        select p1, count(*) * 8 > coalesce((select max(ranks[cardinality(ranks)]) from pagebound_customer_1_marks where (p1) = (noted.p1)), 0) as stale
        from noted group by p1)
      insert into pagebound_customer_1_changes
      select noted.* from noted join parents using (p1) where not stale and exists (select from parents where not stale)
      union all select p1, null, null, null, null, null from parents where stale
      union all select null, null, null, null, null, 0;
    end if;
  else
    perform pagebound_customer_1_fold(rebuild => true);
  end case;
  return null;
end $note$;
create function pagebound_customer_1_cut(of_p1 pagebound_customer_1_marks.p1%type, afresh boolean, indexed integer[])
returns setof pagebound_customer_1_marks language plpgsql stable set enable_bitmapscan = off as $cut$
#variable_conflict use_column
declare
  sizes bigint[];
begin
  if afresh then
    select array[count(*) filter (where c1 is not null), count(*) filter (where c2 is not null), count(*) filter (where c3 is not null), count(*) filter (where c3 is null), count(*) filter (where c4 is not null)]
    into sizes from (select * from (select true as p1, "customer_id" as c1, "name" as c2, "country" as c3, "created_at" as c4 from "customers") listed where (p1) = (of_p1)) listed;
  end if;
  if 1 = any (indexed) then return query
    with listed as not materialized (select * from (select * from (select true as p1, "customer_id" as c1, "name" as c2, "country" as c3, "created_at" as c4 from "customers") listed where (p1) = (of_p1)) listed),
    kept as (select * from pagebound_customer_1_marks where (p1) = (of_p1) and not afresh),
    changes as (select * from pagebound_customer_1_changes where (p1) = (of_p1) and not afresh),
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
    select of_p1, 1, array_agg(rank order by rank), array_agg(c1 order by rank) filter (where not fences.c1 is null), (null::pagebound_customer_1_marks).c2, (null::pagebound_customer_1_marks).c3, (null::pagebound_customer_1_marks).c4
    from fences;
  end if;
  if 2 = any (indexed) then return query
    with listed as not materialized (select * from (select * from (select true as p1, "customer_id" as c1, "name" as c2, "country" as c3, "created_at" as c4 from "customers") listed where (p1) = (of_p1)) listed),
    kept as (select * from pagebound_customer_1_marks where (p1) = (of_p1) and not afresh),
    changes as (select * from pagebound_customer_1_changes where (p1) = (of_p1) and not afresh),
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
    select of_p1, 2, array_agg(rank order by rank), array_agg(c1 order by rank) filter (where not fences.c1 is null), array_agg(c2 order by rank) filter (where not fences.c1 is null), (null::pagebound_customer_1_marks).c3, (null::pagebound_customer_1_marks).c4
    from fences;
  end if;
  if 3 = any (indexed) then return query
    with listed as not materialized (select * from (select * from (select true as p1, "customer_id" as c1, "name" as c2, "country" as c3, "created_at" as c4 from "customers") listed where (p1) = (of_p1)) listed),
    kept as (select * from pagebound_customer_1_marks where (p1) = (of_p1) and not afresh),
    changes as (select * from pagebound_customer_1_changes where (p1) = (of_p1) and not afresh),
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
    select of_p1, 3, array_agg(rank order by rank), array_agg(c1 order by rank) filter (where not fences.c1 is null), (null::pagebound_customer_1_marks).c2, array_agg(c3 order by rank) filter (where not fences.c1 is null), (null::pagebound_customer_1_marks).c4
    from fences;
  end if;
  if 4 = any (indexed) then return query
    with listed as not materialized (select * from (select * from (select true as p1, "customer_id" as c1, "name" as c2, "country" as c3, "created_at" as c4 from "customers") listed where (p1) = (of_p1)) listed),
    kept as (select * from pagebound_customer_1_marks where (p1) = (of_p1) and not afresh),
    changes as (select * from pagebound_customer_1_changes where (p1) = (of_p1) and not afresh),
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
    select of_p1, 4, array_agg(rank order by rank), array_agg(c1 order by rank) filter (where not fences.c1 is null), (null::pagebound_customer_1_marks).c2, (null::pagebound_customer_1_marks).c3, (null::pagebound_customer_1_marks).c4
    from fences;
  end if;
  if 5 = any (indexed) then return query
    with listed as not materialized (select * from (select * from (select true as p1, "customer_id" as c1, "name" as c2, "country" as c3, "created_at" as c4 from "customers") listed where (p1) = (of_p1)) listed),
    kept as (select * from pagebound_customer_1_marks where (p1) = (of_p1) and not afresh),
    changes as (select * from pagebound_customer_1_changes where (p1) = (of_p1) and not afresh),
    shifted as (
      select * from (
        select c4, c1, rank + sum(weight) over (order by c4, c1, rank rows unbounded preceding) as rank from (
          select fence.*, 0 as weight from kept, unnest(kept.c4, kept.c1, ranks) fence (c4, c1, rank) where run = 5
          union all select c4, c1, null, weight from changes where c4 is not null) merged
      ) summed where rank is not null
      union all select null, null, sizes[5] where afresh),
    spacing as (select greatest(1024, sqrt(max(rank)))::bigint as width from shifted),
    thinned as (
      select c4, c1, rank from spacing, (select *, lag(rank, 1, 0) over (order by rank) as previous from shifted) fence
      where fence.c1 is null or 2 * rank / width > 2 * previous / width),
    spans as (
      select lag(c4) over w as c4, lag(c1) over w as c1, lag(rank, 1, 0) over w as start, rank as finish
      from thinned fence window w as (order by rank, fence.c1 is null)),
    fences as (
      select * from thinned union all
      select split.* from (select * from spans, spacing where finish - start > 2 * width offset 0) span, lateral (
        select * from (
          select *, start - 1 + row_number() over (rows unbounded preceding) as rank from (
            select * from (
              (select c4, c1 from listed where span.c1 is null and c4 is not null order by c4, c1 limit finish - start - width / 2) union all
              (select c4, c1 from listed where not span.c1 is null and (c4, c1) >= (span.c4, span.c1) order by c4, c1 limit finish - start - width / 2)
            ) walked limit finish - start - width / 2) walked
        ) numbered where rank > start and (rank - start) % width = 0) split)
    select of_p1, 5, array_agg(rank order by rank), array_agg(c1 order by rank) filter (where not fences.c1 is null), (null::pagebound_customer_1_marks).c2, (null::pagebound_customer_1_marks).c3, array_agg(c4 order by rank) filter (where not fences.c1 is null)
    from fences;
  end if;
end $cut$;
create function pagebound_customer_1_fold(rebuild boolean) returns void language plpgsql
set search_path from current set jit = off set work_mem = '32MB' set plan_cache_mode = force_custom_plan as $fold$
#variable_conflict use_column
declare
  indexed integer[];
begin
  perform pg_advisory_xact_lock(hashtext('pagebound marks'), 'pagebound_customer_1_marks'::regclass::oid::integer);
  -- This fails at a snapshot that is older than the last fold, which the lock alone would let through.
  insert into pagebound_customer_1_marks (run) values (0) on conflict (run) where run = 0 do update set run = 0;

  indexed := array(select id from (values (1, array['customer_id']), (2, array['name']), (3, array['country']), (4, array['country']), (5, array['created_at'])) run (id, names) where exists (
    select from pg_catalog.pg_index where indrelid = '"customers"'::regclass and indisvalid
    and pg_index_column_has_property(indexrelid, 1, 'orderable') and indpred is null
    and names = array(
      select attname::text from unnest(indkey[0:cardinality(names) - 1]) with ordinality part (attnum, place)
      join pg_catalog.pg_attribute using (attnum) where attrelid = indrelid order by place)
  ) order by id);
  -- Row-level security that binds the owner too would hide rows from the count.
  if row_security_active('"customers"'::regclass) then
    indexed := '{}';
  end if;
  if rebuild then
    delete from pagebound_customer_1_marks where run > 0;
  end if;

  with taken as (delete from pagebound_customer_1_changes returning *),
  touched as (
    select p1, count(*) as changes, bool_or(weight is null) as stale, coalesce(sum(weight), 0) > 0 as grown from (
      select p1, weight from taken union all
      select p1, null from (select true as p1, "customer_id" as c1, "name" as c2, "country" as c3, "created_at" as c4 from "customers") listed where rebuild group by p1 having count(*) > 2048
    ) noted group by p1),
  dropped as (delete from pagebound_customer_1_marks where (p1) in (select p1 from touched)),
  large as materialized (
    select touched.*, stale or runs is distinct from indexed or changes * 8 > size as afresh
    from touched, lateral (
      select array_agg(run order by run) as runs, max(ranks[cardinality(ranks)]) as size from pagebound_customer_1_marks where (p1) = (touched.p1)) kept
    where case
      when indexed = '{}' then false
      when size > 2048 and not stale then true
      when stale or grown or size is not null then (
        select true from (select true as p1, "customer_id" as c1, "name" as c2, "country" as c3, "created_at" as c4 from "customers") listed where (p1) = (touched.p1) order by p1, c1 offset 2048 limit 1) end)
  insert into pagebound_customer_1_marks select cut.* from large, pagebound_customer_1_cut(large.p1, afresh, indexed) cut;
end $fold$;
create function pagebound_customer_1_due() returns trigger language plpgsql security definer
set search_path from current set lock_timeout = '10s' as $due$
begin
  -- The depth is greater under SET CONSTRAINTS IMMEDIATE. The row is gone if this commit has folded already.
  if pg_trigger_depth() > 1 or not exists (select from pagebound_customer_1_changes where ctid = new.ctid) then
    return null;
  end if;
  -- Only a large statement waits for a fold under way, as there may be no later writer to tidy up after it.
  if new.weight = 0 or pg_try_advisory_xact_lock(hashtext('pagebound marks'), 'pagebound_customer_1_marks'::regclass::oid::integer) then
    perform pagebound_customer_1_fold(rebuild => false);
  end if;
  return null;
exception when serialization_failure or deadlock_detected or lock_not_available then
  return null;
end $due$;
revoke all on function pagebound_customer_1_note, pagebound_customer_1_cut, pagebound_customer_1_fold, pagebound_customer_1_due from public;
create trigger pagebound_customer_1_56f2b607_insert after insert on "customers"
referencing new table as new_rows for each statement execute function pagebound_customer_1_note();
create trigger pagebound_customer_1_56f2b607_update after update on "customers"
referencing old table as old_rows new table as new_rows for each statement execute function pagebound_customer_1_note();
create trigger pagebound_customer_1_56f2b607_delete after delete on "customers"
referencing old table as old_rows for each statement execute function pagebound_customer_1_note();
create trigger pagebound_customer_1_56f2b607_truncate after truncate on "customers"
for each statement execute function pagebound_customer_1_note();
create constraint trigger pagebound_customer_1_due after insert on pagebound_customer_1_changes initially deferred for each row
when (new.weight = 0 or random() * 1024 < 2) execute function pagebound_customer_1_due();
perform pagebound_customer_1_fold(rebuild => true);

begin
  create table pagebound_customer_2_trial (like "customers");
  create index on pagebound_customer_2_trial ((1)) where "archived_at" is null;
  drop table pagebound_customer_2_trial;
exception when invalid_object_definition or feature_not_supported then
  raise 'The condition of marks must depend on nothing but the row: %.', sqlerrm;
end;
create table pagebound_customer_2_marks as
select coalesce(p1, null) as p1, 0 as run, '{}'::bigint[] as ranks, array[coalesce(c1, null)] as c1, array[coalesce(c2, null)] as c2, array[coalesce(c3, null)] as c3, array[coalesce(c4, null)] as c4
from (select true as p1, "customer_id" as c1, "name" as c2, "country" as c3, "created_at" as c4 from "customers" where ("archived_at" is null)) listed with no data;
create table pagebound_customer_2_changes as
select coalesce(p1, null) as p1, coalesce(c1, null) as c1, coalesce(c2, null) as c2, coalesce(c3, null) as c3, coalesce(c4, null) as c4, 0 as weight
from (select true as p1, "customer_id" as c1, "name" as c2, "country" as c3, "created_at" as c4 from "customers" where ("archived_at" is null)) listed with no data;
alter table pagebound_customer_2_marks alter ranks set storage external, alter c1 set storage external, alter c2 set storage external, alter c3 set storage external, alter c4 set storage external;
create unique index pagebound_customer_2_turn on pagebound_customer_2_marks (run) where run = 0;
create index on pagebound_customer_2_marks (p1);
alter table pagebound_customer_2_marks replica identity full, enable row level security;
grant select on pagebound_customer_2_marks to public;
execute format('create policy readers on pagebound_customer_2_marks for select using ((select has_table_privilege(counted, ''select'') and not row_security_active(counted) from to_regclass(%L) counted))',
  (pg_identify_object('pg_class'::regclass, '"customers"'::regclass, 0)).identity);
create index on pagebound_customer_2_changes (p1);
alter table pagebound_customer_2_changes replica identity full, enable row level security;
grant select on pagebound_customer_2_changes to public;
execute format('create policy readers on pagebound_customer_2_changes for select using ((select has_table_privilege(counted, ''select'') and not row_security_active(counted) from to_regclass(%L) counted))',
  (pg_identify_object('pg_class'::regclass, '"customers"'::regclass, 0)).identity);
create function pagebound_customer_2_note() returns trigger language plpgsql security definer
set search_path from current set jit = off as $note$
#variable_conflict use_column
begin
  case tg_op
  when 'INSERT' then
    if not exists (select from new_rows offset 1024) then
      insert into pagebound_customer_2_changes select *, 1 as weight from (select true as p1, "customer_id" as c1, "name" as c2, "country" as c3, "created_at" as c4 from new_rows where ("archived_at" is null)) added;
    else
      with noted as not materialized (select *, 1 as weight from (select true as p1, "customer_id" as c1, "name" as c2, "country" as c3, "created_at" as c4 from new_rows where ("archived_at" is null)) added),
      parents as materialized (
        select p1, count(*) * 8 > coalesce((select max(ranks[cardinality(ranks)]) from pagebound_customer_2_marks where (p1) = (noted.p1)), 0) as stale
        from noted group by p1)
      insert into pagebound_customer_2_changes
      select noted.* from noted join parents using (p1) where not stale and exists (select from parents where not stale)
      union all select p1, null, null, null, null, null from parents where stale
      union all select null, null, null, null, null, 0;
    end if;
  when 'UPDATE' then
    if not exists (select from new_rows offset 1024) then
      insert into pagebound_customer_2_changes select p1, c1, c2, c3, c4, sum(weight) as weight from (
        select *, 1 as weight from (select true as p1, "customer_id" as c1, "name" as c2, "country" as c3, "created_at" as c4 from new_rows where ("archived_at" is null)) added union all
        select *, -1 as weight from (select true as p1, "customer_id" as c1, "name" as c2, "country" as c3, "created_at" as c4 from old_rows where ("archived_at" is null)) removed
      ) moved group by p1, c1, c2, c3, c4 having sum(weight) <> 0;
    else
      with noted as not materialized (select p1, c1, c2, c3, c4, sum(weight) as weight from (
          select *, 1 as weight from (select true as p1, "customer_id" as c1, "name" as c2, "country" as c3, "created_at" as c4 from new_rows where ("archived_at" is null)) added union all
          select *, -1 as weight from (select true as p1, "customer_id" as c1, "name" as c2, "country" as c3, "created_at" as c4 from old_rows where ("archived_at" is null)) removed
        ) moved group by p1, c1, c2, c3, c4 having sum(weight) <> 0),
      parents as materialized (
        select p1, count(*) * 8 > coalesce((select max(ranks[cardinality(ranks)]) from pagebound_customer_2_marks where (p1) = (noted.p1)), 0) as stale
        from noted group by p1)
      insert into pagebound_customer_2_changes
      select noted.* from noted join parents using (p1) where not stale and exists (select from parents where not stale)
      union all select p1, null, null, null, null, null from parents where stale
      union all select null, null, null, null, null, 0;
    end if;
  when 'DELETE' then
    if not exists (select from old_rows offset 1024) then
      insert into pagebound_customer_2_changes select *, -1 as weight from (select true as p1, "customer_id" as c1, "name" as c2, "country" as c3, "created_at" as c4 from old_rows where ("archived_at" is null)) removed;
    else
      with noted as not materialized (select *, -1 as weight from (select true as p1, "customer_id" as c1, "name" as c2, "country" as c3, "created_at" as c4 from old_rows where ("archived_at" is null)) removed),
      parents as materialized (
        select p1, count(*) * 8 > coalesce((select max(ranks[cardinality(ranks)]) from pagebound_customer_2_marks where (p1) = (noted.p1)), 0) as stale
        from noted group by p1)
      insert into pagebound_customer_2_changes
      select noted.* from noted join parents using (p1) where not stale and exists (select from parents where not stale)
      union all select p1, null, null, null, null, null from parents where stale
      union all select null, null, null, null, null, 0;
    end if;
  else
    perform pagebound_customer_2_fold(rebuild => true);
  end case;
  return null;
end $note$;
create function pagebound_customer_2_cut(of_p1 pagebound_customer_2_marks.p1%type, afresh boolean, indexed integer[])
returns setof pagebound_customer_2_marks language plpgsql stable set enable_bitmapscan = off as $cut$
#variable_conflict use_column
declare
  sizes bigint[];
begin
  if afresh then
    select array[count(*) filter (where c1 is not null), count(*) filter (where c2 is not null), count(*) filter (where c3 is not null), count(*) filter (where c3 is null), count(*) filter (where c4 is not null)]
    into sizes from (select * from (select true as p1, "customer_id" as c1, "name" as c2, "country" as c3, "created_at" as c4 from "customers" where ("archived_at" is null)) listed where (p1) = (of_p1)) listed;
  end if;
  if 1 = any (indexed) then return query
    with listed as not materialized (select * from (select * from (select true as p1, "customer_id" as c1, "name" as c2, "country" as c3, "created_at" as c4 from "customers" where ("archived_at" is null)) listed where (p1) = (of_p1)) listed),
    kept as (select * from pagebound_customer_2_marks where (p1) = (of_p1) and not afresh),
    changes as (select * from pagebound_customer_2_changes where (p1) = (of_p1) and not afresh),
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
    select of_p1, 1, array_agg(rank order by rank), array_agg(c1 order by rank) filter (where not fences.c1 is null), (null::pagebound_customer_2_marks).c2, (null::pagebound_customer_2_marks).c3, (null::pagebound_customer_2_marks).c4
    from fences;
  end if;
  if 2 = any (indexed) then return query
    with listed as not materialized (select * from (select * from (select true as p1, "customer_id" as c1, "name" as c2, "country" as c3, "created_at" as c4 from "customers" where ("archived_at" is null)) listed where (p1) = (of_p1)) listed),
    kept as (select * from pagebound_customer_2_marks where (p1) = (of_p1) and not afresh),
    changes as (select * from pagebound_customer_2_changes where (p1) = (of_p1) and not afresh),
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
    select of_p1, 2, array_agg(rank order by rank), array_agg(c1 order by rank) filter (where not fences.c1 is null), array_agg(c2 order by rank) filter (where not fences.c1 is null), (null::pagebound_customer_2_marks).c3, (null::pagebound_customer_2_marks).c4
    from fences;
  end if;
  if 3 = any (indexed) then return query
    with listed as not materialized (select * from (select * from (select true as p1, "customer_id" as c1, "name" as c2, "country" as c3, "created_at" as c4 from "customers" where ("archived_at" is null)) listed where (p1) = (of_p1)) listed),
    kept as (select * from pagebound_customer_2_marks where (p1) = (of_p1) and not afresh),
    changes as (select * from pagebound_customer_2_changes where (p1) = (of_p1) and not afresh),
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
    select of_p1, 3, array_agg(rank order by rank), array_agg(c1 order by rank) filter (where not fences.c1 is null), (null::pagebound_customer_2_marks).c2, array_agg(c3 order by rank) filter (where not fences.c1 is null), (null::pagebound_customer_2_marks).c4
    from fences;
  end if;
  if 4 = any (indexed) then return query
    with listed as not materialized (select * from (select * from (select true as p1, "customer_id" as c1, "name" as c2, "country" as c3, "created_at" as c4 from "customers" where ("archived_at" is null)) listed where (p1) = (of_p1)) listed),
    kept as (select * from pagebound_customer_2_marks where (p1) = (of_p1) and not afresh),
    changes as (select * from pagebound_customer_2_changes where (p1) = (of_p1) and not afresh),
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
    select of_p1, 4, array_agg(rank order by rank), array_agg(c1 order by rank) filter (where not fences.c1 is null), (null::pagebound_customer_2_marks).c2, (null::pagebound_customer_2_marks).c3, (null::pagebound_customer_2_marks).c4
    from fences;
  end if;
  if 5 = any (indexed) then return query
    with listed as not materialized (select * from (select * from (select true as p1, "customer_id" as c1, "name" as c2, "country" as c3, "created_at" as c4 from "customers" where ("archived_at" is null)) listed where (p1) = (of_p1)) listed),
    kept as (select * from pagebound_customer_2_marks where (p1) = (of_p1) and not afresh),
    changes as (select * from pagebound_customer_2_changes where (p1) = (of_p1) and not afresh),
    shifted as (
      select * from (
        select c4, c1, rank + sum(weight) over (order by c4, c1, rank rows unbounded preceding) as rank from (
          select fence.*, 0 as weight from kept, unnest(kept.c4, kept.c1, ranks) fence (c4, c1, rank) where run = 5
          union all select c4, c1, null, weight from changes where c4 is not null) merged
      ) summed where rank is not null
      union all select null, null, sizes[5] where afresh),
    spacing as (select greatest(1024, sqrt(max(rank)))::bigint as width from shifted),
    thinned as (
      select c4, c1, rank from spacing, (select *, lag(rank, 1, 0) over (order by rank) as previous from shifted) fence
      where fence.c1 is null or 2 * rank / width > 2 * previous / width),
    spans as (
      select lag(c4) over w as c4, lag(c1) over w as c1, lag(rank, 1, 0) over w as start, rank as finish
      from thinned fence window w as (order by rank, fence.c1 is null)),
    fences as (
      select * from thinned union all
      select split.* from (select * from spans, spacing where finish - start > 2 * width offset 0) span, lateral (
        select * from (
          select *, start - 1 + row_number() over (rows unbounded preceding) as rank from (
            select * from (
              (select c4, c1 from listed where span.c1 is null and c4 is not null order by c4, c1 limit finish - start - width / 2) union all
              (select c4, c1 from listed where not span.c1 is null and (c4, c1) >= (span.c4, span.c1) order by c4, c1 limit finish - start - width / 2)
            ) walked limit finish - start - width / 2) walked
        ) numbered where rank > start and (rank - start) % width = 0) split)
    select of_p1, 5, array_agg(rank order by rank), array_agg(c1 order by rank) filter (where not fences.c1 is null), (null::pagebound_customer_2_marks).c2, (null::pagebound_customer_2_marks).c3, array_agg(c4 order by rank) filter (where not fences.c1 is null)
    from fences;
  end if;
end $cut$;
create function pagebound_customer_2_fold(rebuild boolean) returns void language plpgsql
set search_path from current set jit = off set work_mem = '32MB' set plan_cache_mode = force_custom_plan as $fold$
#variable_conflict use_column
declare
  indexed integer[];
begin
  perform pg_advisory_xact_lock(hashtext('pagebound marks'), 'pagebound_customer_2_marks'::regclass::oid::integer);
  -- This fails at a snapshot that is older than the last fold, which the lock alone would let through.
  insert into pagebound_customer_2_marks (run) values (0) on conflict (run) where run = 0 do update set run = 0;

  indexed := array(select id from (values (1, array['customer_id']), (2, array['name']), (3, array['country']), (4, array['country']), (5, array['created_at'])) run (id, names) where exists (
    select from pg_catalog.pg_index where indrelid = '"customers"'::regclass and indisvalid
    and pg_index_column_has_property(indexrelid, 1, 'orderable')
    and names = array(
      select attname::text from unnest(indkey[0:cardinality(names) - 1]) with ordinality part (attnum, place)
      join pg_catalog.pg_attribute using (attnum) where attrelid = indrelid order by place)
  ) order by id);
  -- Row-level security that binds the owner too would hide rows from the count.
  if row_security_active('"customers"'::regclass) then
    indexed := '{}';
  end if;
  if rebuild then
    delete from pagebound_customer_2_marks where run > 0;
  end if;

  with taken as (delete from pagebound_customer_2_changes returning *),
  touched as (
    select p1, count(*) as changes, bool_or(weight is null) as stale, coalesce(sum(weight), 0) > 0 as grown from (
      select p1, weight from taken union all
      select p1, null from (select true as p1, "customer_id" as c1, "name" as c2, "country" as c3, "created_at" as c4 from "customers" where ("archived_at" is null)) listed where rebuild group by p1 having count(*) > 2048
    ) noted group by p1),
  dropped as (delete from pagebound_customer_2_marks where (p1) in (select p1 from touched)),
  large as materialized (
    select touched.*, stale or runs is distinct from indexed or changes * 8 > size as afresh
    from touched, lateral (
      select array_agg(run order by run) as runs, max(ranks[cardinality(ranks)]) as size from pagebound_customer_2_marks where (p1) = (touched.p1)) kept
    where case
      when indexed = '{}' then false
      when size > 2048 and not stale then true
      when stale or grown or size is not null then (
        select true from (select true as p1, "customer_id" as c1, "name" as c2, "country" as c3, "created_at" as c4 from "customers" where ("archived_at" is null)) listed where (p1) = (touched.p1) order by p1, c1 offset 2048 limit 1) end)
  insert into pagebound_customer_2_marks select cut.* from large, pagebound_customer_2_cut(large.p1, afresh, indexed) cut;
end $fold$;
create function pagebound_customer_2_due() returns trigger language plpgsql security definer
set search_path from current set lock_timeout = '10s' as $due$
begin
  -- The depth is greater under SET CONSTRAINTS IMMEDIATE. The row is gone if this commit has folded already.
  if pg_trigger_depth() > 1 or not exists (select from pagebound_customer_2_changes where ctid = new.ctid) then
    return null;
  end if;
  -- Only a large statement waits for a fold under way, as there may be no later writer to tidy up after it.
  if new.weight = 0 or pg_try_advisory_xact_lock(hashtext('pagebound marks'), 'pagebound_customer_2_marks'::regclass::oid::integer) then
    perform pagebound_customer_2_fold(rebuild => false);
  end if;
  return null;
exception when serialization_failure or deadlock_detected or lock_not_available then
  return null;
end $due$;
revoke all on function pagebound_customer_2_note, pagebound_customer_2_cut, pagebound_customer_2_fold, pagebound_customer_2_due from public;
create trigger pagebound_customer_2_409cd725_insert after insert on "customers"
referencing new table as new_rows for each statement execute function pagebound_customer_2_note();
create trigger pagebound_customer_2_409cd725_update after update on "customers"
referencing old table as old_rows new table as new_rows for each statement execute function pagebound_customer_2_note();
create trigger pagebound_customer_2_409cd725_delete after delete on "customers"
referencing old table as old_rows for each statement execute function pagebound_customer_2_note();
create trigger pagebound_customer_2_409cd725_truncate after truncate on "customers"
for each statement execute function pagebound_customer_2_note();
create constraint trigger pagebound_customer_2_due after insert on pagebound_customer_2_changes initially deferred for each row
when (new.weight = 0 or random() * 1024 < 2) execute function pagebound_customer_2_due();
perform pagebound_customer_2_fold(rebuild => true);

  perform set_config('search_path', path, true), set_config('client_min_messages', messages, true);
end $marks$;
--> statement-breakpoint
-- Marking products in each sort, for counts and page jumps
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
  if exists (select from pg_class where oid = '"products"'::regclass and relkind <> 'r')
    or exists (select from pg_inherits where '"products"'::regclass in (inhparent, inhrelid)) then
    raise 'Marks need a plain table. The rows of % can change without its triggers, as those of a view, a partitioned table or a partition do.', '"products"'::regclass;
  end if;
  lock table "products" in share row exclusive mode;
  for leftover in
    select 1 as step, format('set constraints %s.%I immediate', connamespace::regnamespace, conname) as command
    from pg_constraint where connamespace = to_regnamespace(quote_ident(current_schema())) and conname ~ '^pagebound_product_[0-9]+_due$'
    union all select 2, format('drop function %s cascade', oid::regprocedure)
    from pg_proc where pronamespace = to_regnamespace(quote_ident(current_schema())) and proname ~ '^pagebound_product_[0-9]+_(note|cut|fold|due)$'
    union all select 3, format('drop table %s', oid::regclass)
    from pg_class where relnamespace = to_regnamespace(quote_ident(current_schema())) and relname ~ '^pagebound_product_[0-9]+_(marks|changes)$'
    order by step
  loop
    execute leftover.command;
  end loop;

create table pagebound_product_1_marks as
select coalesce(p1, null) as p1, 0 as run, '{}'::bigint[] as ranks, array[coalesce(c1, null)] as c1, array[coalesce(c2, null)] as c2, array[coalesce(c3, null)] as c3, array[coalesce(c4, null)] as c4
from (select true as p1, "product_id" as c1, "sku" as c2, "name" as c3, "category" as c4 from "products") listed with no data;
create table pagebound_product_1_changes as
select coalesce(p1, null) as p1, coalesce(c1, null) as c1, coalesce(c2, null) as c2, coalesce(c3, null) as c3, coalesce(c4, null) as c4, 0 as weight
from (select true as p1, "product_id" as c1, "sku" as c2, "name" as c3, "category" as c4 from "products") listed with no data;
alter table pagebound_product_1_marks alter ranks set storage external, alter c1 set storage external, alter c2 set storage external, alter c3 set storage external, alter c4 set storage external;
create unique index pagebound_product_1_turn on pagebound_product_1_marks (run) where run = 0;
create index on pagebound_product_1_marks (p1);
alter table pagebound_product_1_marks replica identity full, enable row level security;
grant select on pagebound_product_1_marks to public;
execute format('create policy readers on pagebound_product_1_marks for select using ((select has_table_privilege(counted, ''select'') and not row_security_active(counted) from to_regclass(%L) counted))',
  (pg_identify_object('pg_class'::regclass, '"products"'::regclass, 0)).identity);
create index on pagebound_product_1_changes (p1);
alter table pagebound_product_1_changes replica identity full, enable row level security;
grant select on pagebound_product_1_changes to public;
execute format('create policy readers on pagebound_product_1_changes for select using ((select has_table_privilege(counted, ''select'') and not row_security_active(counted) from to_regclass(%L) counted))',
  (pg_identify_object('pg_class'::regclass, '"products"'::regclass, 0)).identity);
create function pagebound_product_1_note() returns trigger language plpgsql security definer
set search_path from current set jit = off as $note$
#variable_conflict use_column
begin
  case tg_op
  when 'INSERT' then
    if not exists (select from new_rows offset 1024) then
      insert into pagebound_product_1_changes select *, 1 as weight from (select true as p1, "product_id" as c1, "sku" as c2, "name" as c3, "category" as c4 from new_rows) added;
    else
      with noted as not materialized (select *, 1 as weight from (select true as p1, "product_id" as c1, "sku" as c2, "name" as c3, "category" as c4 from new_rows) added),
      parents as materialized (
        select p1, count(*) * 8 > coalesce((select max(ranks[cardinality(ranks)]) from pagebound_product_1_marks where (p1) = (noted.p1)), 0) as stale
        from noted group by p1)
      insert into pagebound_product_1_changes
      select noted.* from noted join parents using (p1) where not stale and exists (select from parents where not stale)
      union all select p1, null, null, null, null, null from parents where stale
      union all select null, null, null, null, null, 0;
    end if;
  when 'UPDATE' then
    if not exists (select from new_rows offset 1024) then
      insert into pagebound_product_1_changes select p1, c1, c2, c3, c4, sum(weight) as weight from (
        select *, 1 as weight from (select true as p1, "product_id" as c1, "sku" as c2, "name" as c3, "category" as c4 from new_rows) added union all
        select *, -1 as weight from (select true as p1, "product_id" as c1, "sku" as c2, "name" as c3, "category" as c4 from old_rows) removed
      ) moved group by p1, c1, c2, c3, c4 having sum(weight) <> 0;
    else
      with noted as not materialized (select p1, c1, c2, c3, c4, sum(weight) as weight from (
          select *, 1 as weight from (select true as p1, "product_id" as c1, "sku" as c2, "name" as c3, "category" as c4 from new_rows) added union all
          select *, -1 as weight from (select true as p1, "product_id" as c1, "sku" as c2, "name" as c3, "category" as c4 from old_rows) removed
        ) moved group by p1, c1, c2, c3, c4 having sum(weight) <> 0),
      parents as materialized (
        select p1, count(*) * 8 > coalesce((select max(ranks[cardinality(ranks)]) from pagebound_product_1_marks where (p1) = (noted.p1)), 0) as stale
        from noted group by p1)
      insert into pagebound_product_1_changes
      select noted.* from noted join parents using (p1) where not stale and exists (select from parents where not stale)
      union all select p1, null, null, null, null, null from parents where stale
      union all select null, null, null, null, null, 0;
    end if;
  when 'DELETE' then
    if not exists (select from old_rows offset 1024) then
      insert into pagebound_product_1_changes select *, -1 as weight from (select true as p1, "product_id" as c1, "sku" as c2, "name" as c3, "category" as c4 from old_rows) removed;
    else
      with noted as not materialized (select *, -1 as weight from (select true as p1, "product_id" as c1, "sku" as c2, "name" as c3, "category" as c4 from old_rows) removed),
      parents as materialized (
        select p1, count(*) * 8 > coalesce((select max(ranks[cardinality(ranks)]) from pagebound_product_1_marks where (p1) = (noted.p1)), 0) as stale
        from noted group by p1)
      insert into pagebound_product_1_changes
      select noted.* from noted join parents using (p1) where not stale and exists (select from parents where not stale)
      union all select p1, null, null, null, null, null from parents where stale
      union all select null, null, null, null, null, 0;
    end if;
  else
    perform pagebound_product_1_fold(rebuild => true);
  end case;
  return null;
end $note$;
create function pagebound_product_1_cut(of_p1 pagebound_product_1_marks.p1%type, afresh boolean, indexed integer[])
returns setof pagebound_product_1_marks language plpgsql stable set enable_bitmapscan = off as $cut$
#variable_conflict use_column
declare
  sizes bigint[];
begin
  if afresh then
    select array[count(*) filter (where c1 is not null), count(*) filter (where c2 is not null), count(*) filter (where c3 is not null), count(*) filter (where c4 is not null), count(*) filter (where c4 is null)]
    into sizes from (select * from (select true as p1, "product_id" as c1, "sku" as c2, "name" as c3, "category" as c4 from "products") listed where (p1) = (of_p1)) listed;
  end if;
  if 1 = any (indexed) then return query
    with listed as not materialized (select * from (select * from (select true as p1, "product_id" as c1, "sku" as c2, "name" as c3, "category" as c4 from "products") listed where (p1) = (of_p1)) listed),
    kept as (select * from pagebound_product_1_marks where (p1) = (of_p1) and not afresh),
    changes as (select * from pagebound_product_1_changes where (p1) = (of_p1) and not afresh),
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
    select of_p1, 1, array_agg(rank order by rank), array_agg(c1 order by rank) filter (where not fences.c1 is null), (null::pagebound_product_1_marks).c2, (null::pagebound_product_1_marks).c3, (null::pagebound_product_1_marks).c4
    from fences;
  end if;
  if 2 = any (indexed) then return query
    with listed as not materialized (select * from (select * from (select true as p1, "product_id" as c1, "sku" as c2, "name" as c3, "category" as c4 from "products") listed where (p1) = (of_p1)) listed),
    kept as (select * from pagebound_product_1_marks where (p1) = (of_p1) and not afresh),
    changes as (select * from pagebound_product_1_changes where (p1) = (of_p1) and not afresh),
    shifted as (
      select * from (
        select c2, rank + sum(weight) over (order by c2, rank rows unbounded preceding) as rank from (
          select fence.*, 0 as weight from kept, unnest(kept.c2, ranks) fence (c2, rank) where run = 2
          union all select c2, null, weight from changes where c2 is not null) merged
      ) summed where rank is not null
      union all select null, sizes[2] where afresh),
    spacing as (select greatest(1024, sqrt(max(rank)))::bigint as width from shifted),
    thinned as (
      select c2, rank from spacing, (select *, lag(rank, 1, 0) over (order by rank) as previous from shifted) fence
      where fence.c2 is null or 2 * rank / width > 2 * previous / width),
    spans as (
      select lag(c2) over w as c2, lag(rank, 1, 0) over w as start, rank as finish
      from thinned fence window w as (order by rank, fence.c2 is null)),
    fences as (
      select * from thinned union all
      select split.* from (select * from spans, spacing where finish - start > 2 * width offset 0) span, lateral (
        select * from (
          select *, start - 1 + row_number() over (rows unbounded preceding) as rank from (
            select * from (
              (select c2 from listed where span.c2 is null and c2 is not null order by c2 limit finish - start - width / 2) union all
              (select c2 from listed where not span.c2 is null and (c2) >= (span.c2) order by c2 limit finish - start - width / 2)
            ) walked limit finish - start - width / 2) walked
        ) numbered where rank > start and (rank - start) % width = 0) split)
    select of_p1, 2, array_agg(rank order by rank), (null::pagebound_product_1_marks).c1, array_agg(c2 order by rank) filter (where not fences.c2 is null), (null::pagebound_product_1_marks).c3, (null::pagebound_product_1_marks).c4
    from fences;
  end if;
  if 3 = any (indexed) then return query
    with listed as not materialized (select * from (select * from (select true as p1, "product_id" as c1, "sku" as c2, "name" as c3, "category" as c4 from "products") listed where (p1) = (of_p1)) listed),
    kept as (select * from pagebound_product_1_marks where (p1) = (of_p1) and not afresh),
    changes as (select * from pagebound_product_1_changes where (p1) = (of_p1) and not afresh),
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
    select of_p1, 3, array_agg(rank order by rank), array_agg(c1 order by rank) filter (where not fences.c1 is null), (null::pagebound_product_1_marks).c2, array_agg(c3 order by rank) filter (where not fences.c1 is null), (null::pagebound_product_1_marks).c4
    from fences;
  end if;
  if 4 = any (indexed) then return query
    with listed as not materialized (select * from (select * from (select true as p1, "product_id" as c1, "sku" as c2, "name" as c3, "category" as c4 from "products") listed where (p1) = (of_p1)) listed),
    kept as (select * from pagebound_product_1_marks where (p1) = (of_p1) and not afresh),
    changes as (select * from pagebound_product_1_changes where (p1) = (of_p1) and not afresh),
    shifted as (
      select * from (
        select c4, c1, rank + sum(weight) over (order by c4, c1, rank rows unbounded preceding) as rank from (
          select fence.*, 0 as weight from kept, unnest(kept.c4, kept.c1, ranks) fence (c4, c1, rank) where run = 4
          union all select c4, c1, null, weight from changes where c4 is not null) merged
      ) summed where rank is not null
      union all select null, null, sizes[4] where afresh),
    spacing as (select greatest(1024, sqrt(max(rank)))::bigint as width from shifted),
    thinned as (
      select c4, c1, rank from spacing, (select *, lag(rank, 1, 0) over (order by rank) as previous from shifted) fence
      where fence.c1 is null or 2 * rank / width > 2 * previous / width),
    spans as (
      select lag(c4) over w as c4, lag(c1) over w as c1, lag(rank, 1, 0) over w as start, rank as finish
      from thinned fence window w as (order by rank, fence.c1 is null)),
    fences as (
      select * from thinned union all
      select split.* from (select * from spans, spacing where finish - start > 2 * width offset 0) span, lateral (
        select * from (
          select *, start - 1 + row_number() over (rows unbounded preceding) as rank from (
            select * from (
              (select c4, c1 from listed where span.c1 is null and c4 is not null order by c4, c1 limit finish - start - width / 2) union all
              (select c4, c1 from listed where not span.c1 is null and (c4, c1) >= (span.c4, span.c1) order by c4, c1 limit finish - start - width / 2)
            ) walked limit finish - start - width / 2) walked
        ) numbered where rank > start and (rank - start) % width = 0) split)
    select of_p1, 4, array_agg(rank order by rank), array_agg(c1 order by rank) filter (where not fences.c1 is null), (null::pagebound_product_1_marks).c2, (null::pagebound_product_1_marks).c3, array_agg(c4 order by rank) filter (where not fences.c1 is null)
    from fences;
  end if;
  if 5 = any (indexed) then return query
    with listed as not materialized (select * from (select * from (select true as p1, "product_id" as c1, "sku" as c2, "name" as c3, "category" as c4 from "products") listed where (p1) = (of_p1)) listed),
    kept as (select * from pagebound_product_1_marks where (p1) = (of_p1) and not afresh),
    changes as (select * from pagebound_product_1_changes where (p1) = (of_p1) and not afresh),
    shifted as (
      select * from (
        select c4, c1, rank + sum(weight) over (order by c1, rank rows unbounded preceding) as rank from (
          select fence.*, 0 as weight from kept, unnest(kept.c4, kept.c1, ranks) fence (c4, c1, rank) where run = 5
          union all select c4, c1, null, weight from changes where c4 is null) merged
      ) summed where rank is not null
      union all select null, null, sizes[5] where afresh),
    spacing as (select greatest(1024, sqrt(max(rank)))::bigint as width from shifted),
    thinned as (
      select c4, c1, rank from spacing, (select *, lag(rank, 1, 0) over (order by rank) as previous from shifted) fence
      where fence.c1 is null or 2 * rank / width > 2 * previous / width),
    spans as (
      select lag(c4) over w as c4, lag(c1) over w as c1, lag(rank, 1, 0) over w as start, rank as finish
      from thinned fence window w as (order by rank, fence.c1 is null)),
    fences as (
      select * from thinned union all
      select split.* from (select * from spans, spacing where finish - start > 2 * width offset 0) span, lateral (
        select * from (
          select *, start - 1 + row_number() over (rows unbounded preceding) as rank from (
            select * from (
              (select c4, c1 from listed where span.c1 is null and c4 is null order by c4, c1 limit finish - start - width / 2) union all
              (select c4, c1 from listed where not span.c1 is null and c4 is null and (c1) >= (span.c1) order by c4, c1 limit finish - start - width / 2)
            ) walked limit finish - start - width / 2) walked
        ) numbered where rank > start and (rank - start) % width = 0) split)
    select of_p1, 5, array_agg(rank order by rank), array_agg(c1 order by rank) filter (where not fences.c1 is null), (null::pagebound_product_1_marks).c2, (null::pagebound_product_1_marks).c3, (null::pagebound_product_1_marks).c4
    from fences;
  end if;
end $cut$;
create function pagebound_product_1_fold(rebuild boolean) returns void language plpgsql
set search_path from current set jit = off set work_mem = '32MB' set plan_cache_mode = force_custom_plan as $fold$
#variable_conflict use_column
declare
  indexed integer[];
begin
  perform pg_advisory_xact_lock(hashtext('pagebound marks'), 'pagebound_product_1_marks'::regclass::oid::integer);
  -- This fails at a snapshot that is older than the last fold, which the lock alone would let through.
  insert into pagebound_product_1_marks (run) values (0) on conflict (run) where run = 0 do update set run = 0;

  indexed := array(select id from (values (1, array['product_id']), (2, array['sku']), (3, array['name']), (4, array['category']), (5, array['category'])) run (id, names) where exists (
    select from pg_catalog.pg_index where indrelid = '"products"'::regclass and indisvalid
    and pg_index_column_has_property(indexrelid, 1, 'orderable') and indpred is null
    and names = array(
      select attname::text from unnest(indkey[0:cardinality(names) - 1]) with ordinality part (attnum, place)
      join pg_catalog.pg_attribute using (attnum) where attrelid = indrelid order by place)
  ) order by id);
  -- Row-level security that binds the owner too would hide rows from the count.
  if row_security_active('"products"'::regclass) then
    indexed := '{}';
  end if;
  if rebuild then
    delete from pagebound_product_1_marks where run > 0;
  end if;

  with taken as (delete from pagebound_product_1_changes returning *),
  touched as (
    select p1, count(*) as changes, bool_or(weight is null) as stale, coalesce(sum(weight), 0) > 0 as grown from (
      select p1, weight from taken union all
      select p1, null from (select true as p1, "product_id" as c1, "sku" as c2, "name" as c3, "category" as c4 from "products") listed where rebuild group by p1 having count(*) > 2048
    ) noted group by p1),
  dropped as (delete from pagebound_product_1_marks where (p1) in (select p1 from touched)),
  large as materialized (
    select touched.*, stale or runs is distinct from indexed or changes * 8 > size as afresh
    from touched, lateral (
      select array_agg(run order by run) as runs, max(ranks[cardinality(ranks)]) as size from pagebound_product_1_marks where (p1) = (touched.p1)) kept
    where case
      when indexed = '{}' then false
      when size > 2048 and not stale then true
      when stale or grown or size is not null then (
        select true from (select true as p1, "product_id" as c1, "sku" as c2, "name" as c3, "category" as c4 from "products") listed where (p1) = (touched.p1) order by p1, c1 offset 2048 limit 1) end)
  insert into pagebound_product_1_marks select cut.* from large, pagebound_product_1_cut(large.p1, afresh, indexed) cut;
end $fold$;
create function pagebound_product_1_due() returns trigger language plpgsql security definer
set search_path from current set lock_timeout = '10s' as $due$
begin
  -- The depth is greater under SET CONSTRAINTS IMMEDIATE. The row is gone if this commit has folded already.
  if pg_trigger_depth() > 1 or not exists (select from pagebound_product_1_changes where ctid = new.ctid) then
    return null;
  end if;
  -- Only a large statement waits for a fold under way, as there may be no later writer to tidy up after it.
  if new.weight = 0 or pg_try_advisory_xact_lock(hashtext('pagebound marks'), 'pagebound_product_1_marks'::regclass::oid::integer) then
    perform pagebound_product_1_fold(rebuild => false);
  end if;
  return null;
exception when serialization_failure or deadlock_detected or lock_not_available then
  return null;
end $due$;
revoke all on function pagebound_product_1_note, pagebound_product_1_cut, pagebound_product_1_fold, pagebound_product_1_due from public;
create trigger pagebound_product_1_6672cfaf_insert after insert on "products"
referencing new table as new_rows for each statement execute function pagebound_product_1_note();
create trigger pagebound_product_1_6672cfaf_update after update on "products"
referencing old table as old_rows new table as new_rows for each statement execute function pagebound_product_1_note();
create trigger pagebound_product_1_6672cfaf_delete after delete on "products"
referencing old table as old_rows for each statement execute function pagebound_product_1_note();
create trigger pagebound_product_1_6672cfaf_truncate after truncate on "products"
for each statement execute function pagebound_product_1_note();
create constraint trigger pagebound_product_1_due after insert on pagebound_product_1_changes initially deferred for each row
when (new.weight = 0 or random() * 1024 < 2) execute function pagebound_product_1_due();
perform pagebound_product_1_fold(rebuild => true);

  perform set_config('search_path', path, true), set_config('client_min_messages', messages, true);
end $marks$;
--> statement-breakpoint
-- Another ICU orders and folds text differently, and a restore brings no marks.
create or replace function pagebound_text_order_changed() returns void language sql set search_path from current as $$
  select pagebound_order_line_1_fold(rebuild => true);
  select pagebound_order_1_fold(rebuild => true);
  select pagebound_customer_1_fold(rebuild => true);
  select pagebound_customer_2_fold(rebuild => true);
  select pagebound_product_1_fold(rebuild => true);
  select rebuild_order_line_wordings();
$$;
-- Written by scripts/marks-migration.ts.
