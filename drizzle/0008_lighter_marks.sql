CREATE TABLE "public"."untallied_writes" (
	"id" uuid PRIMARY KEY DEFAULT gen_random_uuid() NOT NULL
);
--> statement-breakpoint
-- Indexing the orders of each currency by date
CREATE INDEX "orders_of_currency_by_placed_at" ON "public"."orders" USING btree ("currency","placed_at","order_id");
--> statement-breakpoint
CREATE OR REPLACE FUNCTION note_untallied_write() RETURNS trigger LANGUAGE plpgsql SECURITY DEFINER
SET search_path FROM CURRENT AS $$
BEGIN
  -- The lock makes a writer fail whose old snapshot shows a note that a repair has since cleared.
  INSERT INTO untallied_writes SELECT WHERE NOT EXISTS (SELECT FROM untallied_writes FOR KEY SHARE);
  RETURN NULL;
END $$;
--> statement-breakpoint
CREATE OR REPLACE FUNCTION tallies_are_exact() RETURNS boolean LANGUAGE plpgsql STABLE PARALLEL SAFE SECURITY DEFINER
SET search_path FROM CURRENT AS $$
BEGIN
  -- DISABLE TRIGGER ALL leaves a trace: ENABLE TRIGGER does not give a trigger back to replicas.
  RETURN NOT EXISTS (SELECT FROM untallied_writes) AND (
    SELECT bool_and(tgenabled = CASE WHEN tgname ~ '^note' THEN 'R' ELSE 'O' END::"char") FROM pg_trigger
    WHERE tgrelid = 'order_lines'::regclass AND (starts_with(tgname, 'tally_') OR starts_with(tgname, 'note_untallied_')));
END $$;
--> statement-breakpoint
CREATE OR REPLACE FUNCTION products_worded_like(pattern text) RETURNS bigint[] LANGUAGE sql IMMUTABLE COST 1e9
SET row_security = off SET search_path FROM CURRENT AS $$
  SELECT CASE WHEN tallies_are_exact() THEN ARRAY(SELECT DISTINCT product_id FROM order_line_wordings WHERE folded LIKE pattern)
    ELSE ARRAY(SELECT product_id FROM products) END
$$;
--> statement-breakpoint
DO $$
DECLARE
  command text;
BEGIN
  -- Default privileges may have given these away. Whoever may read the sums, as a role for backups does, may read the table.
  FOR command IN
    SELECT format('REVOKE ALL ON %s FROM %s', object, coalesce(nullif(grantee, 0)::regrole::text, 'PUBLIC')), 1 FROM (
      SELECT 'untallied_writes', relowner, relacl FROM pg_class WHERE oid = 'untallied_writes'::regclass UNION ALL
      SELECT 'FUNCTION note_untallied_write', proowner, coalesce(proacl, acldefault('f', proowner))
      FROM pg_proc WHERE oid = 'note_untallied_write'::regproc
    ) objects (object, owner, acl), aclexplode(acl) WHERE grantee <> owner
    UNION
    SELECT format('GRANT SELECT ON untallied_writes TO %s', coalesce(nullif(grantee, 0)::regrole::text, 'PUBLIC')), 2
    FROM pg_class, aclexplode(relacl) WHERE oid = 'order_line_sums'::regclass AND grantee <> relowner AND privilege_type = 'SELECT'
    ORDER BY 2
  LOOP
    EXECUTE command;
  END LOOP;
  GRANT EXECUTE ON FUNCTION tallies_are_exact TO PUBLIC;

  IF to_regproc('refuse_truncate_of_shards') IS NOT NULL THEN
    DROP FUNCTION note_untallied_write;
    RETURN;
  END IF;
  CREATE TRIGGER note_untallied_rows AFTER INSERT OR UPDATE OR DELETE ON order_lines FOR EACH ROW EXECUTE FUNCTION note_untallied_write();
  CREATE TRIGGER note_untallied_truncates AFTER TRUNCATE ON order_lines EXECUTE FUNCTION note_untallied_write();
  ALTER TABLE order_lines ENABLE REPLICA TRIGGER note_untallied_rows, ENABLE REPLICA TRIGGER note_untallied_truncates;
  -- Most orders have no sums. Judging by the few that do, the planner would read all the sums for each order.
  ALTER TABLE order_line_sums ALTER COLUMN order_id SET (n_distinct = -1);
END $$;
--> statement-breakpoint
-- Marking order lines, for counts and page jumps
do $pagebound_order_line_v3$
#variable_conflict use_column
declare
  counted regclass := to_regclass('"public"."order_lines"');
  path text := current_setting('search_path');
  messages text := current_setting('client_min_messages');
  definition jsonb := E'{"spacing":1024,"names":{"order_id_1205":"order_id","quantity_1a7b":"quantity","line_number_6713":"line_number","unit_price_71fa":"unit_price","amount_cf38":"amount","shipped_at_7303":"shipped_at","product_id_83c9":"product_id"},"sorts":{"e99d0700":{"grouped":1,"parts":["order_id_1205","quantity_1a7b"],"descending":[],"sums":[],"visibleByGroup":false,"keys":"\\"order_id\\", \\"quantity\\", \\"line_number\\""},"925b97f7":{"grouped":1,"parts":["order_id_1205","unit_price_71fa"],"descending":[],"sums":[],"visibleByGroup":false,"keys":"\\"order_id\\", \\"unit_price\\", \\"line_number\\""},"094c746c":{"grouped":1,"parts":["order_id_1205","amount_cf38"],"descending":[],"sums":[],"visibleByGroup":false,"keys":"\\"order_id\\", \\"amount\\", \\"line_number\\""},"9cdecf0e":{"grouped":1,"parts":["order_id_1205","shipped_at_7303"],"descending":[],"sums":[],"visibleByGroup":false,"keys":"\\"order_id\\", \\"shipped_at\\", \\"line_number\\""},"8cad767f":{"grouped":1,"parts":["product_id_83c9","order_id_1205"],"descending":[],"sums":[],"visibleByGroup":false,"keys":"\\"product_id\\", \\"order_id\\", \\"line_number\\""}},"order":["e99d0700","925b97f7","094c746c","9cdecf0e","8cad767f"]}';
  earlier jsonb;
  kept text[] := '{}';
  used text[];
  label text;
  expression text;
begin
if to_regproc('refuse_truncate_of_shards') is not null then
  return; -- A sharded store has no marks.
end if;
-- Unless they are named last, a writer's temporary tables would come first on the path.
perform set_config('client_min_messages', 'warning', true), set_config('search_path', concat_ws(', ',
  coalesce((select relnamespace::regnamespace::text from pg_class where oid = counted), '"public"'),
  (select string_agg(quote_ident(name), ', ') from unnest(current_schemas(false)) name where name !~ '^pg_temp_'), 'pg_temp'), true);
if (select relkind <> 'p' and (relkind <> 'r' or exists (select from pg_inherits where inhparent = oid)) from pg_class where oid = counted) then
  raise 'Marks need a table, plain or partitioned. The rows of % can change without its triggers.', counted;
end if;
-- Dropping a trigger blocks readers. They must not be halfway through their locks by then.
execute format('lock table %s in %s mode', '"public"."order_lines"'::regclass, case
  when exists (select from pg_trigger where tgrelid = counted and tgname ~ '^pagebound_order_line_(v3_(?!kept)[a-z_]+$|v2([0-9a-f]{6}|_[a-z]+$)|[0-9]+_(marks|changes|note|cut|fold|due)$)')
  then 'access exclusive' else 'share row exclusive' end);

-- The sorts that are already there keep their spans. Only a recount can be the reason to run the very same set-up again.
if to_regproc(format('%I.pagebound_order_line_v3_row', current_schema())) is not null then
  earlier := pagebound_order_line_v3_definition() - '{columns, attnums, expressions}'::text[];
  kept := array(
    select sort from jsonb_each(definition->'sorts') sorts (sort, given)
    where earlier <> definition and earlier->'spacing' = definition->'spacing' and (pagebound_order_line_v3_status(counted, sort, given || jsonb_build_object(
      'columns', (select jsonb_object_agg(key, value) from jsonb_each(definition->'names') where earlier->'names' ? key)))).fault is null);
  if kept <> '{}' then
    perform pagebound_order_line_v3_recount('{}');
    create table pagebound_order_line_v3_kept as select * from pagebound_order_line_v3_spans where sort = any (kept);
  end if;
end if;

declare
  ours text := '^pagebound_order_line_(v3_(?!kept)[a-z_]+$|v2([0-9a-f]{6}|_[a-z]+$)|[0-9]+_(marks|changes|note|cut|fold|due)$)';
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
end;

-- The rows under their labels. PostgreSQL binds a view to the columns themselves, and refuses to drop one or change its type.
create view pagebound_order_line_v3_rows with (security_invoker) as select "order_id" as order_id_1205, "quantity" as quantity_1a7b, "line_number" as line_number_6713, "unit_price" as unit_price_71fa, "amount" as amount_cf38, "shipped_at" as shipped_at_7303, "product_id" as product_id_83c9 from "public"."order_lines";
create function pagebound_order_line_v3_table() returns regclass language sql stable return '"public"."order_lines"'::regclass;
for label in
  select atttypid::regtype from pg_attribute join pg_type own on own.oid = atttypid join pg_type base on base.oid = own.typbasetype
  where attrelid = 'pagebound_order_line_v3_rows'::regclass and base.typtype = 'b' and not pg_type_is_visible(base.oid)
loop raise 'Marks on the domain % need the schema of its base type on the search path, for its operators.', label; end loop;

-- An entry for each row that has come (weight 1) or gone (-1) since the last fold. Weight 0 calls for a recount.
create table pagebound_order_line_v3_log as select 0::numeric as entry, 0::oid as file, 0 as weight,
  coalesce(order_id_1205, null) as order_id_1205, coalesce(quantity_1a7b, null) as quantity_1a7b, coalesce(line_number_6713, null) as line_number_6713, coalesce(unit_price_71fa, null) as unit_price_71fa, coalesce(amount_cf38, null) as amount_cf38, coalesce(shipped_at_7303, null) as shipped_at_7303, coalesce(product_id_83c9, null) as product_id_83c9 from pagebound_order_line_v3_rows with no data;
alter table pagebound_order_line_v3_log add primary key (entry, weight);
-- Each sort of each large group is cut into spans, and the spans are gathered into sections, which have no parent. The
-- first section is the group's head. Each but the first starts at a fence, and has a null size until it has been counted.
create table pagebound_order_line_v3_spans with (fillfactor = 50) as select null::uuid as id, null::uuid as head, null::uuid as parent,
  0::float as place, ''::text collate "C" as sort, true as fenced, now() as due, 0::bigint as size,
  coalesce(order_id_1205, null) as order_id_1205, coalesce(quantity_1a7b, null) as quantity_1a7b, coalesce(line_number_6713, null) as line_number_6713, coalesce(unit_price_71fa, null) as unit_price_71fa, coalesce(amount_cf38, null) as amount_cf38, coalesce(shipped_at_7303, null) as shipped_at_7303, coalesce(product_id_83c9, null) as product_id_83c9 from pagebound_order_line_v3_rows with no data;
alter table pagebound_order_line_v3_spans add primary key (id);
create index pagebound_order_line_v3_parts on pagebound_order_line_v3_spans (head, parent);
create index pagebound_order_line_v3_due on pagebound_order_line_v3_spans (due) where due is not null;
create unique index pagebound_order_line_v3_heads on pagebound_order_line_v3_spans (sort, order_id_1205, product_id_83c9) nulls not distinct where id = head;
create index pagebound_order_line_v3_e99d0700 on pagebound_order_line_v3_spans ((order_id_1205), fenced, (array[quantity_1a7b]), (line_number_6713)) where sort = 'e99d0700' and parent is not null;
create index pagebound_order_line_v3_925b97f7 on pagebound_order_line_v3_spans ((order_id_1205), fenced, (array[unit_price_71fa]), (line_number_6713)) where sort = '925b97f7' and parent is not null;
create index pagebound_order_line_v3_094c746c on pagebound_order_line_v3_spans ((order_id_1205), fenced, (array[amount_cf38]), (line_number_6713)) where sort = '094c746c' and parent is not null;
create index pagebound_order_line_v3_9cdecf0e on pagebound_order_line_v3_spans ((order_id_1205), fenced, (array[shipped_at_7303]), (line_number_6713)) where sort = '9cdecf0e' and parent is not null;
create index pagebound_order_line_v3_8cad767f on pagebound_order_line_v3_spans ((product_id_83c9), fenced, (order_id_1205), (line_number_6713)) where sort = '8cad767f' and parent is not null;
-- One row: which entries may be unfolded, which transaction last folded, and the seal, which is null while all is void.
create table pagebound_order_line_v3_state (secret uuid primary key default gen_random_uuid(), unread nummultirange, written xid, seal jsonb);
-- A crash must empty the marks as it does the table.
if exists (select from pg_class where relpersistence = 'u' and (oid = counted or oid in (select relid from pg_partition_tree(counted)))) then
  alter table pagebound_order_line_v3_log set unlogged; alter table pagebound_order_line_v3_spans set unlogged; alter table pagebound_order_line_v3_state set unlogged;
end if;

-- The function gives the labelled values of one row. Its condition is always true, and has DROP … CASCADE of a table that
-- the triggers need drop them too. If it took the whole row, PostgreSQL would refuse to add a column with a default.
select array_agg(attname order by attnum), definition || jsonb_build_object('attnums', array_agg(attnum order by attnum)),
  format($row$create function pagebound_order_line_v3_row(%s) returns setof pagebound_order_line_v3_rows language sql immutable begin atomic
    select %s from (select %s) used where 'pagebound_order_line_v3_log'::regclass is not null and 'pagebound_order_line_v3_spans'::regclass is not null and 'pagebound_order_line_v3_state'::regclass is not null; end$row$,
    string_agg(format('%I %s', attname, atttypid::regtype), ', ' order by attnum), '"order_id" as order_id_1205, "quantity" as quantity_1a7b, "line_number" as line_number_6713, "unit_price" as unit_price_71fa, "amount" as amount_cf38, "shipped_at" as shipped_at_7303, "product_id" as product_id_83c9',
    string_agg(concat(quote_ident(attname), ' collate ' || nullif(attcollation, 0)::regcollation, ' as ', quote_ident(attname)), ', '))
into used, definition, expression from pg_attribute where attrelid = counted and (
  attname in (select value from jsonb_each_text(definition->'names')) or attnum in (
    select refobjsubid from pg_depend join pg_rewrite on classid = 'pg_rewrite'::regclass and objid = pg_rewrite.oid
    where ev_class = 'pagebound_order_line_v3_rows'::regclass and refobjid = counted));
execute expression;
definition := definition || jsonb_build_object('expressions', '{}'::jsonb,
  'columns', (select jsonb_object_agg(key, array_position(used, value) - 1) from jsonb_each_text(definition->'names')));
-- An index refuses an expression that can change without a write, and shows how the catalog spells one.
create table pagebound_order_line_v3_trial (like "public"."order_lines" including generated);
for label, expression in select * from jsonb_each_text('{}') loop
  begin
    execute format('create index pagebound_order_line_v3_tried on pagebound_order_line_v3_trial ((%s))', expression);
  exception when invalid_object_definition or feature_not_supported then
    raise 'A condition, a sort or a sum of marks must depend on nothing but the row: %.', sqlerrm;
  end;
  definition := jsonb_set(definition, array['expressions', label], to_jsonb(pg_get_indexdef('pagebound_order_line_v3_tried'::regclass, 1, false)));
  drop index pagebound_order_line_v3_tried;
end loop;
drop table pagebound_order_line_v3_trial;
execute format('create function pagebound_order_line_v3_definition() returns jsonb language sql stable return %L::jsonb', definition);

create function pagebound_order_line_v3_columns(prefix text) returns text language plpgsql stable as $$
begin
  -- An old snapshot may lack the trigger.
  return (
    select string_agg(prefix || quote_ident((pg_identify_object_as_address('pg_class'::regclass, pagebound_order_line_v3_table(), attnum)).object_names[3]), ', ')
    from unnest(coalesce(
      (select tgattr::smallint[] from pg_trigger where tgrelid = pagebound_order_line_v3_table() and tgname = 'pagebound_order_line_v3_columns' and tgfoid = to_regproc('pagebound_order_line_v3_note')),
      array(select jsonb_array_elements(pagebound_order_line_v3_definition()->'attnums')::smallint))) attnum);
end $$;
execute format('create function pagebound_order_line_v3_unrenamed() returns regclass language sql immutable
  return case when pagebound_order_line_v3_columns(%L) = %L then pagebound_order_line_v3_table() end', '', pagebound_order_line_v3_columns(''));

create function pagebound_order_line_v3_queue(row_of regproc, source oid) returns boolean language plpgsql as $$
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
  elsif (pending + 1) % 8192 = 0 then
    select case when pending * 6 > sum(pg_relation_size(oid) / 8192 * coalesce(nullif(reltuples, -1) / nullif(relpages, 0), 64))
      then -1 - pending else pending + 1 end
    into pending from pg_class where oid = any (source || array(select relid::oid from pg_partition_tree(pg_partition_root(source))));
  else
    pending := pending + 1;
  end if;
  return set_config(setting, pending::text, true) <> '';
end $$;

execute replace(replace($note$
create function pagebound_order_line_v3_note() returns trigger language plpgsql security definer set search_path from current as $$
declare
  -- The transaction's id, with a fraction that only grows.
  entry numeric := set_config('pagebound.entry', greatest(nullif(current_setting('pagebound.entry', true), '')::numeric + 1e-16,
    pg_current_xact_id()::text::numeric + extract(epoch from clock_timestamp()) * 1e-10)::text, true);
  share text := current_setting('pagebound_order_line_v3.share', true);
  pending bigint;
  command text;
begin
  if tg_table_schema <> tg_argv[0] then
    perform set_config('search_path', pronamespace::regnamespace || ', ' || current_setting('search_path'), true)
    from pg_trigger join pg_proc on pg_proc.oid = tgfoid where tgrelid = tg_relid and tgname = tg_name;
  end if;
  pending := nullif(current_setting('pagebound.pending_' || 'pagebound_order_line_v3_row'::regproc::oid), '');
  if pending > 0 and (tg_relid = pagebound_order_line_v3_unrenamed()) is not null then
    if tg_op = 'INSERT' then insert into pagebound_order_line_v3_log select entry, pg_relation_filenode(tg_relid), 1, * from pagebound_order_line_v3_row({new});
    elsif tg_op = 'DELETE' then insert into pagebound_order_line_v3_log select entry, pg_relation_filenode(tg_relid), -1, * from pagebound_order_line_v3_row({old});
    else insert into pagebound_order_line_v3_log select entry, pg_relation_filenode(tg_relid), -1, * from pagebound_order_line_v3_row({old})
      union all select entry, pg_relation_filenode(tg_relid), 1, * from pagebound_order_line_v3_row({new});
    end if;
  elsif tg_nargs > 1 or pending is null then
    insert into pagebound_order_line_v3_log (entry, weight) values (entry, 0);
  elsif pending >= -1 or hash_numeric(entry) % 32 = 0 then
    -- A column has been renamed. Or else a recount is due, and a few of the rows tell which groups have grown large.
    command := format('insert into pagebound_order_line_v3_log select $2, pg_relation_filenode($3), $4, * from pagebound_order_line_v3_row(%s)', pagebound_order_line_v3_columns('($1).'));
    if tg_op <> 'DELETE' then execute command using new, entry, tg_relid, (pending > 0)::integer; end if;
    if tg_op = 'DELETE' or tg_op = 'UPDATE' and pending > 0 then execute command using old, entry, tg_relid, -(pending > 0)::integer; end if;
  end if;
  if hash_numeric(entry) % 512 = 0 then share := set_config('pagebound_order_line_v3.share', (concat(0, share)::bigint + 2048)::text, false); end if;

  -- A fold reads the table, so it must wait until all the rows that it would see there have been noted.
  command := set_config('pagebound.pending_' || 'pagebound_order_line_v3_row'::regproc::oid, case when abs(pending) > 1 then (pending - sign(pending)::integer)::text else '' end, true);
  if pending = 1 and share <> '' or pending = -1 then
    -- If work is left, this session's next write does more. Whatever goes wrong, the write itself stands.
    perform set_config('pagebound_order_line_v3.share', '', false);
    begin
      perform set_config('pagebound_order_line_v3.share', '1024', false) where pagebound_order_line_v3_fold(case when pending = 1 then share::bigint else 1e15::bigint end);
    exception
      when serialization_failure or deadlock_detected or lock_not_available then null;
      when others then raise warning 'The marks of % were not folded: %', tg_relid::regclass, sqlerrm;
    end;
  end if;
  return null;
end $$ $note$, '{new}', pagebound_order_line_v3_columns('new.')), '{old}', pagebound_order_line_v3_columns('old.'));

create function pagebound_order_line_v3_unread(state pagebound_order_line_v3_state, most bigint) returns setof pagebound_order_line_v3_log language plpgsql stable rows 100
security definer set search_path from current set enable_seqscan = off set enable_bitmapscan = off set plan_cache_mode = force_generic_plan set jit = off as $$
begin
  if not pg_type_is_visible(pg_typeof(state)) then perform set_config('search_path', (pg_identify_object('pg_type'::regclass, pg_typeof(state), 0)).schema || ', ' || current_setting('search_path'), true); end if;
  select case when written = xmin then unread else '{[0,Infinity)}' end into state.unread from pagebound_order_line_v3_state where secret = state.secret;
  return query select unread.* from unnest(state.unread) stretch, lateral (
        select * from pagebound_order_line_v3_log where entry >= lower(stretch) and entry < upper(stretch) order by entry limit most) unread limit most;
end $$;

create function pagebound_order_line_v3_status(counted regclass, wanted text = null, needs jsonb = '{}', most bigint = null, state pagebound_order_line_v3_state = null,
  out fault text, out unindexed text[], out is_watched boolean, out seal jsonb) language plpgsql stable
security definer set search_path from current set enable_seqscan = off set enable_bitmapscan = off set plan_cache_mode = force_generic_plan set jit = off set lock_timeout = '20ms' as $$
#variable_conflict use_variable
declare
  definition jsonb;
  attnums smallint[];
  is_home boolean;
  is_current boolean;
  partitioned boolean := pg_relation_filenode(counted) is null;
  leaves oid[] := array[counted];
  leaf regclass;
  differs boolean;
begin
  if not pg_type_is_visible(pg_typeof(state)) then perform set_config('search_path', (pg_identify_object('pg_type'::regclass, pg_typeof(state), 0)).schema || ', ' || current_setting('search_path'), true); end if;
  definition := pagebound_order_line_v3_definition();
  if partitioned and counted = pagebound_order_line_v3_table() then leaves := array(select relid from pg_partition_tree(counted) where isleaf); end if;
  -- ENABLE TRIGGER does not give back ALWAYS, and so shows that they have been off. Each partition has its own.
  select max(columns), count(*) filter (where working = 2 + (tgrelid = counted)::integer) = cardinality(leaves) + partitioned::integer,
    jsonb_object_agg(coalesce(case when partitioned then pg_relation_filenode(tgrelid) end, 0), versions)
  into attnums, is_watched, seal from (
    select tgrelid, max(tgattr::smallint[]) filter (where tgrelid = counted) as columns, count(*) filter (where tgenabled = 'A') as working,
      string_agg(oid || ':' || xmin, ' ' order by tgname) as versions
    from pg_trigger where tgrelid = any (counted::oid || leaves) and tgfoid = 'pagebound_order_line_v3_note'::regproc group by tgrelid) triggers;
  if attnums is null or counted <> pagebound_order_line_v3_table()
  or wanted is not null and (definition->'sorts'->wanted->'sums' @> coalesce(needs->'sums', '[]')) is not true or exists (
    select from jsonb_each_text(needs->'columns') where value is distinct from
      (pg_identify_object_as_address('pg_class'::regclass, counted, attnums[(definition->'columns'->key)::integer])).object_names[3])
  then
    fault := 'missing'; unindexed := '{}'; is_watched := false;
    return;
  end if;

  -- An index must start with the group's columns, in any order, and go on with the sort's own, either way round.
  unindexed := case when wanted is null or needs->'index' = 'true' then array(
    select sort from jsonb_each(definition->'sorts') sorts (sort, given), cast(given->'grouped' as integer) grouped
    where sort = coalesce(wanted, sort) and not exists (
      select from pg_index where indrelid = counted and indisvalid and indnkeyatts >= jsonb_array_length(given->'parts')
      and (indpred is null or strpos(definition->'expressions'->>(given->>'where'), pg_get_expr(indpred, indrelid)) > 0)
      and pg_index_column_has_property(indexrelid, 1, 'orderable') and not exists (
        select from jsonb_array_elements_text(given->'parts') with ordinality parts (label, n),
          lateral (select attnums[(definition->'columns'->label)::integer]) own (attnum)
        where case when n <= grouped then attnum <> all (indkey[0:grouped - 1])
          when indoption[n - 1] not in (0, 3) or (indoption[n - 1] <> indoption[grouped]) <> given->'descending' ? label then true
          when attnum is null then definition->'expressions'->>label <> pg_get_indexdef(indexrelid, n::integer, false)
          else attnum <> indkey[n - 1] end))) else '{}' end;

  -- To a snapshot from before a table was rewritten or truncated, it looks empty.
  select count(*) = cardinality(leaves) + 1 and bool_and(relfilenode = coalesce(pg_relation_filenode(oid), 0))
    and (not partitioned or count(*) filter (where relispartition) = cardinality(leaves)),
    case when not is_watched then 'triggers'
      when bool_or(relkind <> 'r') or (partitioned or bool_or(relhassubclass)) and exists (
        select from pg_inherits where inhrelid = any (leaves) and inhdetachpending union all
        select from pg_inherits where inhparent = any (leaves)) then 'inheritance'
      when bool_or(relpersistence = 'u') and bool_or(relpersistence <> 'u' and oid <> all (leaves)) then 'unlogged' end
  into is_current, fault from pg_class where oid = any (leaves || 'pagebound_order_line_v3_log'::regclass::oid);
  is_watched := fault is null;

  -- What the last seal lacks can never come to be, so it is not looked for.
  select secret, case when written = xmin then unread else '{[0,Infinity)}' end, stored.seal, written = xmin into state.secret, state.unread, state.seal, is_home from pagebound_order_line_v3_state stored;
  seal := jsonb_build_object('partitions', partitioned, 'triggers', seal);
  if state.seal ? 'generated' is not false then
    select seal || jsonb_strip_nulls(jsonb_build_object('defaults', string_agg(made.oid::text, ' ' order by attnum),
      'generated', string_agg(pg_get_expr(adbin, adrelid), ', ' order by attnum)))
    into seal from pg_attrdef made join pg_attribute on (attrelid, attnum) = (adrelid, adnum)
    where adrelid = counted and adnum = any (attnums) and attgenerated <> '';
  end if;
  if state.seal ? 'functions' is not false then
    select seal || jsonb_strip_nulls(jsonb_build_object('functions', string_agg(md5(prosrc), ' ' order by proname, prosrc)))
    into seal from pg_depend join pg_proc on pg_proc.oid = refobjid
    where classid = 'pg_proc'::regclass and objid = 'pagebound_order_line_v3_row'::regproc and refclassid = classid;
  end if;
  if state.seal ? 'collations' is not false then
    select seal || jsonb_strip_nulls(jsonb_build_object('collations', array_agg(concat_ws(' ',
      collcollate, collctype, collversion, pg_collation_actual_version(pg_collation.oid),
      datcollate, datctype, datcollversion, pg_database_collation_actual_version(pg_database.oid),
      -- Each version of PostgreSQL has its own names for these.
      given->>'colliculocale', given->>'colllocale', given->>'collicurules', given->>'daticulocale', given->>'datlocale', given->>'daticurules') order by collname)))
    into seal from pg_collation left join pg_database on collprovider = 'd' and datname = current_database(),
      coalesce(to_jsonb(pg_database), to_jsonb(pg_collation)) given
    where pg_collation.oid = any (array(select attcollation from pg_attribute where attrelid = 'pagebound_order_line_v3_rows'::regclass and attcollation <> 0));
  end if;

  -- Ids in the catalog do not last through a dump, and the text of an expression does not last through a rename.
  fault := case
    when not is_current then 'old snapshot'
    when not is_watched then fault
    when state.seal is null then 'recount'
    when seal->'collations' is distinct from state.seal->'collations' then 'collation'
    when seal->'functions' is distinct from state.seal->'functions' then 'expression'
    when is_home and seal->'defaults' is distinct from state.seal->'defaults' then 'expression'
    when not is_home and seal->'generated' is distinct from state.seal->'generated' then 'expression'
    when partitioned and not (is_home and seal->'triggers' @> (state.seal->'triggers')) then 'partitions'
    when is_home and not seal->'triggers' @> (state.seal->'triggers') then 'recount' end;

  -- A new partition must have just the rows that the log says were written to it.
  foreach leaf in array leaves loop
    exit when fault is not null or not partitioned;
    continue when state.seal->'triggers' ? pg_relation_filenode(leaf)::text;
    execute format($new$
      select exists (select from (
        (select labelled.*, -1 from %s stored, pagebound_order_line_v3_row(%s) labelled limit $2 + 1) union all
        select order_id_1205, quantity_1a7b, line_number_6713, unit_price_71fa, amount_cf38, shipped_at_7303, product_id_83c9, weight from pagebound_order_line_v3_unread($1, $2) where file = $3) changes (order_id_1205, quantity_1a7b, line_number_6713, unit_price_71fa, amount_cf38, shipped_at_7303, product_id_83c9, weight)
      group by order_id_1205, quantity_1a7b, line_number_6713, unit_price_71fa, amount_cf38, shipped_at_7303, product_id_83c9 having sum(weight) <> 0) $new$, leaf, pagebound_order_line_v3_columns('stored.'))
    into differs using state, most, pg_relation_filenode(leaf);
    if differs or row_security_active(leaf) then fault := 'partitions'; end if;
  end loop;
  if fault is null and wanted is not null then
    select case when bool_or(weight = 0) then 'recount' when count(*) = most then 'backlog'
      when bool_or(partitioned and not seal->'triggers' ? file::text) then 'partitions' end
    into fault from (select unread.* from unnest(state.unread) stretch, lateral (
        select weight, file from pagebound_order_line_v3_log where entry >= lower(stretch) and entry < upper(stretch) order by entry limit most) unread limit most) entries;
  end if;
end $$;

create function pagebound_order_line_v3_walk(spans pagebound_order_line_v3_spans[], most bigint, hidden boolean) returns setof pagebound_order_line_v3_spans language plpgsql stable
set enable_seqscan = off set enable_bitmapscan = off set plan_cache_mode = force_generic_plan set jit = off set enable_sort = off set max_parallel_workers_per_gather = 0 as $$
declare
  span pagebound_order_line_v3_spans;
  next pagebound_order_line_v3_spans;
  step integer;
  walked bigint;
  tied boolean;
  -- A span that cannot be cut now must not hold up the others.
  later timestamptz := clock_timestamp() + '1 minute';
begin
  foreach span in array spans loop
    exit when most <= 0;
    step := 1024;
    span.due := null;
    -- Each turn reads a new span's rows, and one more for the fence of the next.
    while span.size is null or span.size > step * 1.5 loop
      if most <= 0 then span.due := case when step = 1024 then now() else later end; exit; end if;
      most := most - step;
      next := span;
      case span.sort
      when 'e99d0700' then
        with rows_0 as not materialized (select quantity_1a7b, line_number_6713 from pagebound_order_line_v3_rows where order_id_1205 = span.order_id_1205 order by order_id_1205, quantity_1a7b, line_number_6713)
        select count(*), record_eq(row((array_agg(quantity_1a7b))[step], (array_agg(line_number_6713))[step]), row((array_agg(quantity_1a7b))[step + 1], (array_agg(line_number_6713))[step + 1])), (array_agg(quantity_1a7b))[step + 1], (array_agg(line_number_6713))[step + 1]
        into walked, tied, next.quantity_1a7b, next.line_number_6713 from (
          (select * from rows_0 where not span.fenced limit step + 1) union all
          (select * from rows_0 where span.fenced and span.quantity_1a7b is not null and (quantity_1a7b, line_number_6713) >= (span.quantity_1a7b, span.line_number_6713) limit step + 1) union all
          (select * from rows_0 where span.fenced and span.quantity_1a7b is not null and quantity_1a7b is null limit step + 1) union all
          (select * from rows_0 where span.fenced and span.quantity_1a7b is null and quantity_1a7b is null and (line_number_6713) >= (span.line_number_6713) limit step + 1) limit step + 1) turn;
      when '925b97f7' then
        with rows_0 as not materialized (select unit_price_71fa, line_number_6713 from pagebound_order_line_v3_rows where order_id_1205 = span.order_id_1205 order by order_id_1205, unit_price_71fa, line_number_6713)
        select count(*), record_eq(row((array_agg(unit_price_71fa))[step], (array_agg(line_number_6713))[step]), row((array_agg(unit_price_71fa))[step + 1], (array_agg(line_number_6713))[step + 1])), (array_agg(unit_price_71fa))[step + 1], (array_agg(line_number_6713))[step + 1]
        into walked, tied, next.unit_price_71fa, next.line_number_6713 from (
          (select * from rows_0 where not span.fenced limit step + 1) union all
          (select * from rows_0 where span.fenced and span.unit_price_71fa is not null and (unit_price_71fa, line_number_6713) >= (span.unit_price_71fa, span.line_number_6713) limit step + 1) union all
          (select * from rows_0 where span.fenced and span.unit_price_71fa is not null and unit_price_71fa is null limit step + 1) union all
          (select * from rows_0 where span.fenced and span.unit_price_71fa is null and unit_price_71fa is null and (line_number_6713) >= (span.line_number_6713) limit step + 1) limit step + 1) turn;
      when '094c746c' then
        with rows_0 as not materialized (select amount_cf38, line_number_6713 from pagebound_order_line_v3_rows where order_id_1205 = span.order_id_1205 order by order_id_1205, amount_cf38, line_number_6713)
        select count(*), record_eq(row((array_agg(amount_cf38))[step], (array_agg(line_number_6713))[step]), row((array_agg(amount_cf38))[step + 1], (array_agg(line_number_6713))[step + 1])), (array_agg(amount_cf38))[step + 1], (array_agg(line_number_6713))[step + 1]
        into walked, tied, next.amount_cf38, next.line_number_6713 from (
          (select * from rows_0 where not span.fenced limit step + 1) union all
          (select * from rows_0 where span.fenced and span.amount_cf38 is not null and (amount_cf38, line_number_6713) >= (span.amount_cf38, span.line_number_6713) limit step + 1) union all
          (select * from rows_0 where span.fenced and span.amount_cf38 is not null and amount_cf38 is null limit step + 1) union all
          (select * from rows_0 where span.fenced and span.amount_cf38 is null and amount_cf38 is null and (line_number_6713) >= (span.line_number_6713) limit step + 1) limit step + 1) turn;
      when '9cdecf0e' then
        with rows_0 as not materialized (select shipped_at_7303, line_number_6713 from pagebound_order_line_v3_rows where order_id_1205 = span.order_id_1205 order by order_id_1205, shipped_at_7303, line_number_6713)
        select count(*), record_eq(row((array_agg(shipped_at_7303))[step], (array_agg(line_number_6713))[step]), row((array_agg(shipped_at_7303))[step + 1], (array_agg(line_number_6713))[step + 1])), (array_agg(shipped_at_7303))[step + 1], (array_agg(line_number_6713))[step + 1]
        into walked, tied, next.shipped_at_7303, next.line_number_6713 from (
          (select * from rows_0 where not span.fenced limit step + 1) union all
          (select * from rows_0 where span.fenced and span.shipped_at_7303 is not null and (shipped_at_7303, line_number_6713) >= (span.shipped_at_7303, span.line_number_6713) limit step + 1) union all
          (select * from rows_0 where span.fenced and span.shipped_at_7303 is not null and shipped_at_7303 is null limit step + 1) union all
          (select * from rows_0 where span.fenced and span.shipped_at_7303 is null and shipped_at_7303 is null and (line_number_6713) >= (span.line_number_6713) limit step + 1) limit step + 1) turn;
      when '8cad767f' then
        with rows_0 as not materialized (select order_id_1205, line_number_6713 from pagebound_order_line_v3_rows where product_id_83c9 = span.product_id_83c9 order by product_id_83c9, order_id_1205, line_number_6713)
        select count(*), record_eq(row((array_agg(order_id_1205))[step], (array_agg(line_number_6713))[step]), row((array_agg(order_id_1205))[step + 1], (array_agg(line_number_6713))[step + 1])), (array_agg(order_id_1205))[step + 1], (array_agg(line_number_6713))[step + 1]
        into walked, tied, next.order_id_1205, next.line_number_6713 from (
          (select * from rows_0 where not span.fenced limit step + 1) union all
          (select * from rows_0 where span.fenced and (order_id_1205, line_number_6713) >= (span.order_id_1205, span.line_number_6713) limit step + 1) limit step + 1) turn;
      end case;
      if walked = 0 and hidden then
        -- A policy hides this group from the owner just now.
        span.due := later;
        exit;
      elsif walked <= step then
        if span.size is null then span.size := walked; end if;
        exit;
      elsif tied or pg_column_size(next) > 2000 then
        -- An old snapshot can show a key twice, and an index refuses a very long fence.
        step := step + 1;
      else
        next.size := span.size - step; span.size := step;
        select gen_random_uuid(), span.place + 1e-6, true
        into next.id, next.place, next.fenced;
        return next span;
        span := next; step := 1024;
      end if;
    end loop;
    return next span;
  end loop;
end $$;

create function pagebound_order_line_v3_tidy(wanted uuid, started timestamptz) returns boolean language plpgsql as $$
declare
  section pagebound_order_line_v3_spans;
  next pagebound_order_line_v3_spans;
  joined record;
begin
  select * into section from pagebound_order_line_v3_spans where id = wanted;
  if section.size < 16384 and section.place > 1 then
    delete from pagebound_order_line_v3_spans where id = wanted;
    select * into section from pagebound_order_line_v3_spans where head = section.head and parent is null and place < section.place order by place desc limit 1;
    update pagebound_order_line_v3_spans set parent = section.id, place = place + 1e6 where head = section.head and parent = wanted;
  elsif found and not exists (select from pagebound_order_line_v3_spans where head = section.head and parent = section.id) then
    -- A new head gets its first span.
    next := section; next.id := gen_random_uuid(); next.parent := section.id; next.due := started;
    insert into pagebound_order_line_v3_spans select next.*;
  end if;

  -- As in the fold, a join might read all the spans.
  for joined in
    select run, array_agg(id order by place) as ids, case when count(size) = count(*) then sum(size) end as size from (
      select *, count(*) filter (where place = 1 or (size < 256) is not true) over (order by place) as run
      from pagebound_order_line_v3_spans where head = section.head and parent = section.id) runs group by run having min(place) <> run or count(*) > 1
  loop
    delete from pagebound_order_line_v3_spans where id = any (joined.ids[2:]);
    update pagebound_order_line_v3_spans set place = joined.run, size = joined.size, due = coalesce(due, case when joined.size > 2048 then started end)
    where id = joined.ids[1];
  end loop;

  -- No part is split off that is small enough to be joined again, as that would never end.
  select (span).* into next from (
    select span, place, sum(size) over (order by place) - size as before, sum(size) over () as total from pagebound_order_line_v3_spans span where head = section.head and parent = section.id) spans
  where total > 131072 and before between 65536 and total - 16384 order by place limit 1;
  if found then
    next.id := gen_random_uuid();
    update pagebound_order_line_v3_spans set parent = next.id, place = place - next.place + 1 where head = section.head and parent = section.id and place >= next.place;
    update pagebound_order_line_v3_spans set place = place + 1 where head = section.head and parent is null and place > section.place;
    next.parent := null; next.place := section.place + 1; next.due := started;
    insert into pagebound_order_line_v3_spans select next.*;
  end if;
  update pagebound_order_line_v3_spans whole set due = case when id = next.id and parent is null then started end,
    (size) = (select case when count(size) = count(*) then sum(size) end as size from pagebound_order_line_v3_spans where head = whole.head and parent = whole.id)
  where id in (section.id, next.id) and parent is null;

  -- A small group is quick to read, and so has no marks.
  delete from pagebound_order_line_v3_spans where head = section.head and (select count(*) = 1 and min(size) <= 2048 from pagebound_order_line_v3_spans where head = section.head and parent is null);
  return true;
end $$;

create function pagebound_order_line_v3_fold(share bigint) returns boolean language plpgsql
set enable_seqscan = off set enable_bitmapscan = off set plan_cache_mode = force_generic_plan set jit = off set enable_hashjoin = off set enable_mergejoin = off as $$
#variable_conflict use_column
declare
  counted regclass := pagebound_order_line_v3_table();
  timeout interval := case when share is not null then nullif(current_setting('statement_timeout'), '0') end;
  batch bigint := least(1024, ceil(extract(epoch from timeout) * 2000));
  own numeric;
  status record;
  state pagebound_order_line_v3_state;
  kept text[];
  drained record;
  done bigint;
  started timestamptz;
begin
  -- One transaction folds at a time, and none waits for its turn.
  if clock_timestamp() > statement_timestamp() + timeout / 2 or not pg_try_advisory_xact_lock(hashtext('pagebound marks'), 'pagebound_order_line_v3_state'::regclass::oid::integer) then
    return false;
  end if;
  status := pagebound_order_line_v3_status(counted, most => greatest(share, 65536));
  if status.fault = 'old snapshot' then return false; end if;
  if (select count(*) from pagebound_order_line_v3_state) <> 1 then
    if current_setting('transaction_isolation') <> 'read committed' then return false; end if;
    delete from pagebound_order_line_v3_state where true;
    insert into pagebound_order_line_v3_state default values;
  end if;
  -- This fails at a snapshot that lacks the last fold.
  update pagebound_order_line_v3_state set unread = case when written = xmin then unread else '{[0,Infinity)}' end, seal = case when status.fault is null then status.seal end where true;
  update pagebound_order_line_v3_state set written = xmin where true returning * into state;
  own := pg_current_xact_id()::text;
  kept := array(
    select sort from jsonb_each(pagebound_order_line_v3_definition()->'sorts') sorts (sort, given)
    where sort <> all (status.unindexed) and (given->'visibleByGroup' = 'true' or not row_security_active(counted)));

  loop
    started := clock_timestamp();
    -- In one statement, so that the walk sees just the rows that the spans count once the log is empty.
    with taken as (
      delete from pagebound_order_line_v3_log where ctid = any (array(select address from unnest(state.unread) stretch, lateral (
        select ctid as address from pagebound_order_line_v3_log where entry >= lower(stretch) and entry < upper(stretch) order by entry limit batch) unread limit batch)) returning *),
    placed (id, parent, size) as (
      select span.*, size from (
        select order_id_1205, quantity_1a7b, line_number_6713, sum(weight) from taken group by order_id_1205, quantity_1a7b, line_number_6713 having sum(weight) <> 0
      ) change (order_id_1205, quantity_1a7b, line_number_6713, size), lateral (select id, parent from pagebound_order_line_v3_spans where sort = 'e99d0700' and parent is not null and order_id_1205 = change.order_id_1205 and (fenced, array[quantity_1a7b], line_number_6713) <= (true, array[change.quantity_1a7b], change.line_number_6713)
        order by fenced desc, array[quantity_1a7b] desc, line_number_6713 desc limit 1) span union all
      select span.*, size from (
        select order_id_1205, unit_price_71fa, line_number_6713, sum(weight) from taken group by order_id_1205, unit_price_71fa, line_number_6713 having sum(weight) <> 0
      ) change (order_id_1205, unit_price_71fa, line_number_6713, size), lateral (select id, parent from pagebound_order_line_v3_spans where sort = '925b97f7' and parent is not null and order_id_1205 = change.order_id_1205 and (fenced, array[unit_price_71fa], line_number_6713) <= (true, array[change.unit_price_71fa], change.line_number_6713)
        order by fenced desc, array[unit_price_71fa] desc, line_number_6713 desc limit 1) span union all
      select span.*, size from (
        select order_id_1205, amount_cf38, line_number_6713, sum(weight) from taken group by order_id_1205, amount_cf38, line_number_6713 having sum(weight) <> 0
      ) change (order_id_1205, amount_cf38, line_number_6713, size), lateral (select id, parent from pagebound_order_line_v3_spans where sort = '094c746c' and parent is not null and order_id_1205 = change.order_id_1205 and (fenced, array[amount_cf38], line_number_6713) <= (true, array[change.amount_cf38], change.line_number_6713)
        order by fenced desc, array[amount_cf38] desc, line_number_6713 desc limit 1) span union all
      select span.*, size from (
        select order_id_1205, shipped_at_7303, line_number_6713, sum(weight) from taken group by order_id_1205, shipped_at_7303, line_number_6713 having sum(weight) <> 0
      ) change (order_id_1205, shipped_at_7303, line_number_6713, size), lateral (select id, parent from pagebound_order_line_v3_spans where sort = '9cdecf0e' and parent is not null and order_id_1205 = change.order_id_1205 and (fenced, array[shipped_at_7303], line_number_6713) <= (true, array[change.shipped_at_7303], change.line_number_6713)
        order by fenced desc, array[shipped_at_7303] desc, line_number_6713 desc limit 1) span union all
      select span.*, size from (
        select product_id_83c9, order_id_1205, line_number_6713, sum(weight) from taken group by product_id_83c9, order_id_1205, line_number_6713 having sum(weight) <> 0
      ) change (product_id_83c9, order_id_1205, line_number_6713, size), lateral (select id, parent from pagebound_order_line_v3_spans where sort = '8cad767f' and parent is not null and product_id_83c9 = change.product_id_83c9 and (fenced, order_id_1205, line_number_6713) <= (true, change.order_id_1205, change.line_number_6713)
        order by fenced desc, order_id_1205 desc, line_number_6713 desc limit 1) span union all
      (select id, null, 0 from pagebound_order_line_v3_spans where due is not null and parent is not null and sort = any (kept) order by due limit batch / 16 + 1)),
    deltas (ids, by_id) as (
      select array_agg(id), jsonb_object_agg(id, sums) from (
        select unnest(array[id, parent]) as id, sum(size) as size from placed group by 1) sums where id is not null),
    -- No join: one that is planned while the statistics call the table empty reads all the spans.
    moved as (
      update pagebound_order_line_v3_spans span set (size, due) = (select span.size + delta.size, coalesce(due, case
        when parent is not null and span.size + delta.size not between case when place > 1 then 256 else 0 end and 2048
        or parent is null and span.size + delta.size < case when place > 1 then 16384 else 2048 end then started end)
        from jsonb_to_record((select by_id from deltas) -> span.id::text) delta (size numeric))
      where id = any ((select ids from deltas)::uuid[]) returning due, case when due is not null and parent is not null and sort = any (kept) then span end as span),
    seeded as (
      insert into pagebound_order_line_v3_spans (id, head, place, fenced, due, sort, order_id_1205, product_id_83c9)
      select id, id, 1, false, now(), sort, order_id_1205, product_id_83c9 from (select gen_random_uuid() as id, * from (
        select sort, order_id_1205, (null::pagebound_order_line_v3_spans).product_id_83c9 from unnest(array['e99d0700', '925b97f7', '094c746c', '9cdecf0e']) sort, (select * from (select distinct order_id_1205 from taken where weight = 0 or hash_numeric(entry) % 512 = 0 offset 0) one
          where exists (select from pagebound_order_line_v3_rows where order_id_1205 = one.order_id_1205 offset 2048)) large where sort = any (kept) union all
        select sort, (null::pagebound_order_line_v3_spans).order_id_1205, product_id_83c9 from unnest(array['8cad767f']) sort, (select * from (select distinct product_id_83c9 from taken where weight = 0 or hash_numeric(entry) % 512 = 0 offset 0) one
          where exists (select from pagebound_order_line_v3_rows where product_id_83c9 = one.product_id_83c9 offset 2048)) large where sort = any (kept)) groups) heads
      where pg_column_size(heads) <= 1000 on conflict do nothing)
    select count(*) as count, max(entry) as last, pg_current_snapshot() as seen,
      bool_or(weight = 0 or state.seal->'partitions' = 'true' and not state.seal->'triggers' ? file::text) as voided,
      case when count(*) < batch and state.seal is not null then array(select pagebound_order_line_v3_walk(
        array(select span from moved where (span).id is not null order by due), batch * 16, row_security_active(counted))) end as cut
    into drained from taken;
    -- Entries can still come from the transactions that were running, from this one, and from later ones.
    state.unread := state.unread - (
      nummultirange(numrange(0, least(greatest(own, nullif(current_setting('pagebound.entry', true), '')::numeric + 1e-16), case when drained.count = batch then drained.last end)))
      - (select range_agg(numrange(low, high)) from (
        select running::text::numeric, running::text::numeric + 1 from pg_snapshot_xip(drained.seen) running
        union all select least(pg_snapshot_xmax(drained.seen)::text::numeric, own), own) open (low, high)));
    done := drained.count;

    if drained.voided or state.seal is null then
      -- Nothing that is stored can be trusted. The heads stay, to say which groups must be counted again.
      with dropped as (delete from pagebound_order_line_v3_spans where ctid = any (array(select ctid from pagebound_order_line_v3_spans where id <> head limit batch * 4)) returning 1),
      cleared as (
        update pagebound_order_line_v3_spans set size = null, due = started, (id, head) = (select new, new from (select gen_random_uuid() where id = head) made (new))
        where ctid = any (array(select ctid from pagebound_order_line_v3_spans where id = head and (size is not null or due is null) limit batch)) returning 1)
      select greatest(done, (select count(*) from dropped) / 4, (select count(*) from cleared)) into done;
      state.secret := gen_random_uuid();
      state.seal := case when done < batch and status.is_watched then status.seal end;
      exit when done < batch and not status.is_watched;
    elsif drained.cut <> '{}' then
      insert into pagebound_order_line_v3_spans select * from unnest(drained.cut)
      on conflict (id) do update set size = excluded.size, due = excluded.due;
      update pagebound_order_line_v3_spans set due = started where id = any (array(select parent from unnest(drained.cut)));
      done := done + cardinality(drained.cut) * 64;
    end if;
    if state.seal is not null then
      done := done + 64 * (select count(pagebound_order_line_v3_tidy(id, started)) from (
        select id from pagebound_order_line_v3_spans where due is not null and parent is null and sort = any (kept) order by due limit batch / 64 + 1) sections);
      if drained.count < batch and not exists (select from pagebound_order_line_v3_spans where due <= started and sort = any (kept)) then
        done := 0;
        exit;
      end if;
    end if;
    share := share - done - 1;
    exit when share <= 0 or clock_timestamp() + 4 * (clock_timestamp() - started) > statement_timestamp() + timeout;
    batch := least(2 * batch, greatest(coalesce(share, 2048), 256), 131072);
  end loop;
  update pagebound_order_line_v3_state set secret = state.secret, unread = state.unread, seal = state.seal where true;
  return done > 0 and status.is_watched;
end $$;

create function pagebound_order_line_v3_recount(sorts text[] = null) returns void language plpgsql as $$
declare
  counted regclass := pagebound_order_line_v3_table();
  forced boolean := row_security_active(counted);
begin
  if current_setting('transaction_isolation') <> 'read committed' then
    raise 'Marks must be counted at the isolation level read committed, to see the rows of writers that they wait for.';
  end if;
  -- TRUNCATE and the set-up lock the table first too.
  execute format('lock table %s in access share mode', counted);
  if forced then execute format('alter table %s no force row level security', counted); end if;
  perform pg_advisory_xact_lock(hashtext('pagebound marks'), 'pagebound_order_line_v3_state'::regclass::oid::integer), set_config('pagebound.recounting', 'on', true);
  if sorts is null then
    update pagebound_order_line_v3_state set seal = null where true;
    sorts := array(select jsonb_object_keys(pagebound_order_line_v3_definition()->'sorts'));
  end if;
  insert into pagebound_order_line_v3_spans (id, head, place, fenced, due, sort, order_id_1205, product_id_83c9)
  select id, id, 1, false, now(), sort, order_id_1205, product_id_83c9 from (select gen_random_uuid() as id, * from (
    select sort, order_id_1205, (null::pagebound_order_line_v3_spans).product_id_83c9 from unnest(array['e99d0700', '925b97f7', '094c746c', '9cdecf0e']) sort, (select order_id_1205 from pagebound_order_line_v3_rows group by order_id_1205 having count(*) > 2048) large where sort = any (sorts) union all
    select sort, (null::pagebound_order_line_v3_spans).order_id_1205, product_id_83c9 from unnest(array['8cad767f']) sort, (select product_id_83c9 from pagebound_order_line_v3_rows group by product_id_83c9 having count(*) > 2048) large where sort = any (sorts)) groups) heads
  where pg_column_size(heads) <= 1000 on conflict do nothing;
  perform pagebound_order_line_v3_fold(null);
  perform set_config('pagebound.recounting', '', true);
  if forced then execute format('alter table %s force row level security', counted); end if;
end $$;

create view pagebound_order_line_v3_heads_shown with (security_barrier) as select * from pagebound_order_line_v3_spans head where id = head and case
  when not has_table_privilege(pagebound_order_line_v3_table(), 'select') then false
  when row_security_active(pagebound_order_line_v3_table()) then false else true end;
create view pagebound_order_line_v3_spans_shown with (security_barrier) as
select span.* from pagebound_order_line_v3_heads_shown shown join pagebound_order_line_v3_spans span on span.head = shown.id;
create view pagebound_order_line_v3_log_shown with (security_barrier) as select head.id as head, weight as size, noted.order_id_1205, noted.quantity_1a7b, noted.line_number_6713, noted.unit_price_71fa, noted.amount_cf38, noted.shipped_at_7303, noted.product_id_83c9
from pagebound_order_line_v3_heads_shown head, pagebound_order_line_v3_unread((select state from pagebound_order_line_v3_state state limit 1), null) noted
where head.sort in ('e99d0700', '925b97f7', '094c746c', '9cdecf0e') and noted.order_id_1205 = head.order_id_1205
  or head.sort in ('8cad767f') and noted.product_id_83c9 = head.product_id_83c9;

-- The last never runs. PostgreSQL keeps its list of columns true through renames and dumps.
execute format($triggers$
  create trigger pagebound_order_line_v3_write after insert or delete on %1$s for each row when (pagebound_order_line_v3_queue('pagebound_order_line_v3_row', %1$L::regclass)) execute function pagebound_order_line_v3_note(%2$L);
  create trigger pagebound_order_line_v3_update after update on %1$s for each row
    when (pg_catalog.record_image_ne(row(%3$s), row(%4$s)) and pagebound_order_line_v3_queue('pagebound_order_line_v3_row', old.tableoid)) execute function pagebound_order_line_v3_note(%2$L);
  create trigger pagebound_order_line_v3_truncate after truncate on %1$s when (pagebound_order_line_v3_queue('pagebound_order_line_v3_row', null)) execute function pagebound_order_line_v3_note(%2$L, 'void');
  create trigger pagebound_order_line_v3_columns after update of %5$s on %1$s when (false) execute function pagebound_order_line_v3_note() $triggers$,
  counted, current_schema(), pagebound_order_line_v3_columns('old.'), pagebound_order_line_v3_columns('new.'), pagebound_order_line_v3_columns(''));
begin
  alter table "public"."order_lines" enable always trigger pagebound_order_line_v3_write, enable always trigger pagebound_order_line_v3_update, enable always trigger pagebound_order_line_v3_truncate;
-- A subtransaction has an id of its own, so the seal shows it if even this transaction alters them again.
exception when others then raise;
end;
-- A dump or a subscription may bring rows for the marks' own tables, which are passed over. Any other change voids them.
create function pagebound_order_line_v3_skip() returns trigger language plpgsql as 'begin return null; end';
foreach label in array array['pagebound_order_line_v3_log', 'pagebound_order_line_v3_spans', 'pagebound_order_line_v3_state'] loop
  execute format($guard$
    create trigger pagebound_insert before insert on %1$s for each row when (%3$s) execute function pagebound_order_line_v3_skip();
    create trigger pagebound_change after update or delete or truncate on %1$s
      when (pg_trigger_depth() = 0 and current_setting('pagebound.recounting', true) is distinct from 'on' and pagebound_order_line_v3_queue('pagebound_order_line_v3_row', null)) execute function pagebound_order_line_v3_note(%2$L, 'void');
    alter table %1$s enable always trigger pagebound_insert, enable always trigger pagebound_change $guard$,
    label, current_schema(), case when label ~ '_log$' then 'pg_trigger_depth() = 0' else $when$pg_trigger_depth() = 0 and current_setting('pagebound.recounting', true) is distinct from 'on'$when$ end);
end loop;
-- A subscription runs only row triggers, and changes the state before anything else.
execute format($guard$create trigger pagebound_replica after update or delete on pagebound_order_line_v3_state for each row
  when (pg_trigger_depth() = 0 and current_setting('pagebound.recounting', true) is distinct from 'on' and pagebound_order_line_v3_queue('pagebound_order_line_v3_row', null)) execute function pagebound_order_line_v3_note(%L, 'void') $guard$, current_schema());
alter table pagebound_order_line_v3_state enable replica trigger pagebound_replica;

-- Default privileges may have given these away.
for label in
  select format('revoke all on %s from %s', object, coalesce(nullif(grantee, 0)::regrole::text, 'public')) from (
    select oid::regclass::text, relname, relnamespace, relowner, relacl from pg_class union all
    select 'function ' || oid::regprocedure, proname, pronamespace, proowner, coalesce(proacl, acldefault('f', proowner)) from pg_proc
  ) objects (object, name, home, owner, acl), aclexplode(acl)
  where home = quote_ident(current_schema())::regnamespace and name ~ '^pagebound_order_line_v3_[a-z_]+$' and grantee <> owner
loop execute label; end loop;
grant select on pagebound_order_line_v3_rows, pagebound_order_line_v3_heads_shown, pagebound_order_line_v3_spans_shown, pagebound_order_line_v3_log_shown to public;
grant execute on function pagebound_order_line_v3_table, pagebound_order_line_v3_definition, pagebound_order_line_v3_status, pagebound_order_line_v3_unread, pagebound_order_line_v3_queue to public;
-- With no policy, a careless grant shows nothing. But pg_dump would then fail for a role that can dump the table today.
if (select relrowsecurity from pg_class where oid = counted) or not exists (
  select from pg_roles where pg_has_role(oid, 'pg_read_all_data', 'usage') and rolname <> 'pg_read_all_data'
  and not rolbypassrls and not pg_has_role(oid, current_user, 'usage'))
then
  alter table pagebound_order_line_v3_log enable row level security; alter table pagebound_order_line_v3_spans enable row level security; alter table pagebound_order_line_v3_state enable row level security;
end if;

perform set_config('pagebound.recounting', 'on', true);
if kept <> '{}' then
  execute format('insert into pagebound_order_line_v3_spans (%1$s) select %1$s from pagebound_order_line_v3_kept', (
    select string_agg(attname, ', ') from pg_attribute new join pg_attribute old using (attname)
    where new.attrelid = 'pagebound_order_line_v3_spans'::regclass and old.attrelid = 'pagebound_order_line_v3_kept'::regclass and new.attnum > 0));
  drop table pagebound_order_line_v3_kept;
end if;
insert into pagebound_order_line_v3_state (seal) select seal from pagebound_order_line_v3_status(counted);
perform pagebound_order_line_v3_recount(array(select jsonb_object_keys((definition->'sorts') - kept)));
foreach label in array (pagebound_order_line_v3_status(counted)).unindexed loop
  raise warning 'A sort of % has no marks, as it lacks its index.', counted
  using hint = format('create index on %s (%s);', counted, definition->'sorts'->label->>'keys');
end loop;
perform set_config('search_path', path, true), set_config('client_min_messages', messages, true);
end $pagebound_order_line_v3$;
--> statement-breakpoint
-- Marking orders, for counts and page jumps
do $pagebound_order_v3$
#variable_conflict use_column
declare
  counted regclass := to_regclass('"public"."orders"');
  path text := current_setting('search_path');
  messages text := current_setting('client_min_messages');
  definition jsonb := E'{"spacing":512,"names":{"status_073c":"status","placed_at_81cc":"placed_at","order_id_1205":"order_id","customer_id_d063":"customer_id","currency_466e":"currency","total_1123":"total","discount_2216":"discount","tax_1ffc":"tax","tax_included_f3ef":"tax_included","natural_number_b74f":"natural_number","updated_at_e950":"updated_at"},"sorts":{"46690729":{"grouped":0,"parts":["order_id_1205"],"descending":[],"sums":[],"visibleByGroup":false,"keys":"\\"order_id\\""},"40eef7b3":{"grouped":1,"parts":["status_073c","placed_at_81cc"],"descending":[],"sums":[],"visibleByGroup":false,"keys":"\\"status\\", \\"placed_at\\", \\"order_id\\""},"927589d4":{"grouped":1,"parts":["customer_id_d063","placed_at_81cc"],"descending":[],"sums":[],"visibleByGroup":false,"keys":"\\"customer_id\\", \\"placed_at\\", \\"order_id\\""},"bd275e75":{"grouped":1,"parts":["currency_466e","placed_at_81cc"],"descending":[],"sums":["sum_7ef95978","sum_ad036e26","sum_19a16725"],"visibleByGroup":false,"keys":"\\"currency\\", \\"placed_at\\", \\"order_id\\""},"e8dfd0f8":{"grouped":0,"parts":["natural_number_b74f"],"descending":[],"sums":[],"visibleByGroup":false,"keys":"\\"natural_number\\", \\"order_id\\""},"064dd017":{"grouped":0,"parts":["placed_at_81cc"],"descending":[],"sums":[],"visibleByGroup":false,"keys":"\\"placed_at\\", \\"order_id\\""},"1c2dcd26":{"grouped":0,"parts":["status_073c"],"descending":[],"sums":[],"visibleByGroup":false,"keys":"\\"status\\", \\"order_id\\""},"e6e57716":{"grouped":0,"parts":["total_1123"],"descending":[],"sums":[],"visibleByGroup":false,"keys":"\\"total\\", \\"order_id\\""},"647f8f06":{"grouped":0,"parts":["updated_at_e950"],"descending":[],"sums":[],"visibleByGroup":false,"keys":"\\"updated_at\\", \\"order_id\\""}},"order":["40eef7b3","927589d4","bd275e75","46690729","e8dfd0f8","064dd017","1c2dcd26","e6e57716","647f8f06"]}';
  earlier jsonb;
  kept text[] := '{}';
  used text[];
  label text;
  expression text;
begin
if to_regproc('refuse_truncate_of_shards') is not null then
  return; -- A sharded store has no marks.
end if;
-- Unless they are named last, a writer's temporary tables would come first on the path.
perform set_config('client_min_messages', 'warning', true), set_config('search_path', concat_ws(', ',
  coalesce((select relnamespace::regnamespace::text from pg_class where oid = counted), '"public"'),
  (select string_agg(quote_ident(name), ', ') from unnest(current_schemas(false)) name where name !~ '^pg_temp_'), 'pg_temp'), true);
if (select relkind <> 'p' and (relkind <> 'r' or exists (select from pg_inherits where inhparent = oid)) from pg_class where oid = counted) then
  raise 'Marks need a table, plain or partitioned. The rows of % can change without its triggers.', counted;
end if;
-- Dropping a trigger blocks readers. They must not be halfway through their locks by then.
execute format('lock table %s in %s mode', '"public"."orders"'::regclass, case
  when exists (select from pg_trigger where tgrelid = counted and tgname ~ '^pagebound_order_(v3_(?!kept)[a-z_]+$|v2([0-9a-f]{6}|_[a-z]+$)|[0-9]+_(marks|changes|note|cut|fold|due)$)')
  then 'access exclusive' else 'share row exclusive' end);

-- The sorts that are already there keep their spans. Only a recount can be the reason to run the very same set-up again.
if to_regproc(format('%I.pagebound_order_v3_row', current_schema())) is not null then
  earlier := pagebound_order_v3_definition() - '{columns, attnums, expressions}'::text[];
  kept := array(
    select sort from jsonb_each(definition->'sorts') sorts (sort, given)
    where earlier <> definition and earlier->'spacing' = definition->'spacing' and (pagebound_order_v3_status(counted, sort, given || jsonb_build_object(
      'columns', (select jsonb_object_agg(key, value) from jsonb_each(definition->'names') where earlier->'names' ? key)))).fault is null);
  if kept <> '{}' then
    perform pagebound_order_v3_recount('{}');
    create table pagebound_order_v3_kept as select * from pagebound_order_v3_spans where sort = any (kept);
  end if;
end if;

declare
  ours text := '^pagebound_order_(v3_(?!kept)[a-z_]+$|v2([0-9a-f]{6}|_[a-z]+$)|[0-9]+_(marks|changes|note|cut|fold|due)$)';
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
end;

-- The rows under their labels. PostgreSQL binds a view to the columns themselves, and refuses to drop one or change its type.
create view pagebound_order_v3_rows with (security_invoker) as select "status" as status_073c, "placed_at" as placed_at_81cc, "order_id" as order_id_1205, "customer_id" as customer_id_d063, "currency" as currency_466e, coalesce((1)::numeric, 0) as sum_7ef95978, coalesce("total"::numeric, 0) as sum_ad036e26, coalesce((case when "status" = 'CANCELLED' then 0 else "total" - "discount" - case when "tax_included" then "tax" else 0 end end)::numeric, 0) as sum_19a16725, "natural_number" as natural_number_b74f, "total" as total_1123, "updated_at" as updated_at_e950 from "public"."orders";
create function pagebound_order_v3_table() returns regclass language sql stable return '"public"."orders"'::regclass;
for label in
  select atttypid::regtype from pg_attribute join pg_type own on own.oid = atttypid join pg_type base on base.oid = own.typbasetype
  where attrelid = 'pagebound_order_v3_rows'::regclass and base.typtype = 'b' and not pg_type_is_visible(base.oid)
loop raise 'Marks on the domain % need the schema of its base type on the search path, for its operators.', label; end loop;

-- An entry for each row that has come (weight 1) or gone (-1) since the last fold. Weight 0 calls for a recount.
create table pagebound_order_v3_log as select 0::numeric as entry, 0::oid as file, 0 as weight,
  coalesce(status_073c, null) as status_073c, coalesce(placed_at_81cc, null) as placed_at_81cc, coalesce(order_id_1205, null) as order_id_1205, coalesce(customer_id_d063, null) as customer_id_d063, coalesce(currency_466e, null) as currency_466e, coalesce(sum_7ef95978, null) as sum_7ef95978, coalesce(sum_ad036e26, null) as sum_ad036e26, coalesce(sum_19a16725, null) as sum_19a16725, coalesce(natural_number_b74f, null) as natural_number_b74f, coalesce(total_1123, null) as total_1123, coalesce(updated_at_e950, null) as updated_at_e950 from pagebound_order_v3_rows with no data;
alter table pagebound_order_v3_log add primary key (entry, weight);
-- Each sort of each large group is cut into spans, and the spans are gathered into sections, which have no parent. The
-- first section is the group's head. Each but the first starts at a fence, and has a null size until it has been counted.
create table pagebound_order_v3_spans with (fillfactor = 50) as select null::uuid as id, null::uuid as head, null::uuid as parent,
  0::float as place, ''::text collate "C" as sort, true as fenced, now() as due, 0::bigint as size,
  coalesce(sum_7ef95978, null) as sum_7ef95978, coalesce(sum_ad036e26, null) as sum_ad036e26, coalesce(sum_19a16725, null) as sum_19a16725, coalesce(status_073c, null) as status_073c, coalesce(placed_at_81cc, null) as placed_at_81cc, coalesce(order_id_1205, null) as order_id_1205, coalesce(customer_id_d063, null) as customer_id_d063, coalesce(currency_466e, null) as currency_466e, coalesce(natural_number_b74f, null) as natural_number_b74f, coalesce(total_1123, null) as total_1123, coalesce(updated_at_e950, null) as updated_at_e950 from pagebound_order_v3_rows with no data;
alter table pagebound_order_v3_spans add primary key (id);
create index pagebound_order_v3_parts on pagebound_order_v3_spans (head, parent);
create index pagebound_order_v3_due on pagebound_order_v3_spans (due) where due is not null;
create unique index pagebound_order_v3_heads on pagebound_order_v3_spans (sort, status_073c, customer_id_d063, currency_466e) nulls not distinct where id = head;
create index pagebound_order_v3_40eef7b3 on pagebound_order_v3_spans ((status_073c), fenced, (array[placed_at_81cc]), (order_id_1205)) where sort = '40eef7b3' and parent is not null;
create index pagebound_order_v3_927589d4 on pagebound_order_v3_spans ((array[customer_id_d063]), fenced, (array[placed_at_81cc]), (order_id_1205)) where sort = '927589d4' and parent is not null;
create index pagebound_order_v3_bd275e75 on pagebound_order_v3_spans ((array[currency_466e]), fenced, (array[placed_at_81cc]), (order_id_1205)) where sort = 'bd275e75' and parent is not null;
create index pagebound_order_v3_46690729 on pagebound_order_v3_spans (fenced, (order_id_1205)) where sort = '46690729' and parent is not null;
create index pagebound_order_v3_e8dfd0f8 on pagebound_order_v3_spans (fenced, (array[natural_number_b74f]), (order_id_1205)) where sort = 'e8dfd0f8' and parent is not null;
create index pagebound_order_v3_064dd017 on pagebound_order_v3_spans (fenced, (array[placed_at_81cc]), (order_id_1205)) where sort = '064dd017' and parent is not null;
create index pagebound_order_v3_1c2dcd26 on pagebound_order_v3_spans (fenced, (array[status_073c]), (order_id_1205)) where sort = '1c2dcd26' and parent is not null;
create index pagebound_order_v3_e6e57716 on pagebound_order_v3_spans (fenced, (array[total_1123]), (order_id_1205)) where sort = 'e6e57716' and parent is not null;
create index pagebound_order_v3_647f8f06 on pagebound_order_v3_spans (fenced, (array[updated_at_e950]), (order_id_1205)) where sort = '647f8f06' and parent is not null;
-- One row: which entries may be unfolded, which transaction last folded, and the seal, which is null while all is void.
create table pagebound_order_v3_state (secret uuid primary key default gen_random_uuid(), unread nummultirange, written xid, seal jsonb);
-- A crash must empty the marks as it does the table.
if exists (select from pg_class where relpersistence = 'u' and (oid = counted or oid in (select relid from pg_partition_tree(counted)))) then
  alter table pagebound_order_v3_log set unlogged; alter table pagebound_order_v3_spans set unlogged; alter table pagebound_order_v3_state set unlogged;
end if;

-- The function gives the labelled values of one row. Its condition is always true, and has DROP … CASCADE of a table that
-- the triggers need drop them too. If it took the whole row, PostgreSQL would refuse to add a column with a default.
select array_agg(attname order by attnum), definition || jsonb_build_object('attnums', array_agg(attnum order by attnum)),
  format($row$create function pagebound_order_v3_row(%s) returns setof pagebound_order_v3_rows language sql immutable begin atomic
    select %s from (select %s) used where 'pagebound_order_v3_log'::regclass is not null and 'pagebound_order_v3_spans'::regclass is not null and 'pagebound_order_v3_state'::regclass is not null; end$row$,
    string_agg(format('%I %s', attname, atttypid::regtype), ', ' order by attnum), '"status" as status_073c, "placed_at" as placed_at_81cc, "order_id" as order_id_1205, "customer_id" as customer_id_d063, "currency" as currency_466e, coalesce((1)::numeric, 0) as sum_7ef95978, coalesce("total"::numeric, 0) as sum_ad036e26, coalesce((case when "status" = ''CANCELLED'' then 0 else "total" - "discount" - case when "tax_included" then "tax" else 0 end end)::numeric, 0) as sum_19a16725, "natural_number" as natural_number_b74f, "total" as total_1123, "updated_at" as updated_at_e950',
    string_agg(concat(quote_ident(attname), ' collate ' || nullif(attcollation, 0)::regcollation, ' as ', quote_ident(attname)), ', '))
into used, definition, expression from pg_attribute where attrelid = counted and (
  attname in (select value from jsonb_each_text(definition->'names')) or attnum in (
    select refobjsubid from pg_depend join pg_rewrite on classid = 'pg_rewrite'::regclass and objid = pg_rewrite.oid
    where ev_class = 'pagebound_order_v3_rows'::regclass and refobjid = counted));
execute expression;
definition := definition || jsonb_build_object('expressions', '{}'::jsonb,
  'columns', (select jsonb_object_agg(key, array_position(used, value) - 1) from jsonb_each_text(definition->'names')));
-- An index refuses an expression that can change without a write, and shows how the catalog spells one.
create table pagebound_order_v3_trial (like "public"."orders" including generated);
for label, expression in select * from jsonb_each_text(E'{"sum_7ef95978":"coalesce((1)::numeric, 0)","sum_ad036e26":"coalesce(\\"total\\"::numeric, 0)","sum_19a16725":"coalesce((case when \\"status\\" = ''CANCELLED'' then 0 else \\"total\\" - \\"discount\\" - case when \\"tax_included\\" then \\"tax\\" else 0 end end)::numeric, 0)"}') loop
  begin
    execute format('create index pagebound_order_v3_tried on pagebound_order_v3_trial ((%s))', expression);
  exception when invalid_object_definition or feature_not_supported then
    raise 'A condition, a sort or a sum of marks must depend on nothing but the row: %.', sqlerrm;
  end;
  definition := jsonb_set(definition, array['expressions', label], to_jsonb(pg_get_indexdef('pagebound_order_v3_tried'::regclass, 1, false)));
  drop index pagebound_order_v3_tried;
end loop;
drop table pagebound_order_v3_trial;
execute format('create function pagebound_order_v3_definition() returns jsonb language sql stable return %L::jsonb', definition);

create function pagebound_order_v3_columns(prefix text) returns text language plpgsql stable as $$
begin
  -- An old snapshot may lack the trigger.
  return (
    select string_agg(prefix || quote_ident((pg_identify_object_as_address('pg_class'::regclass, pagebound_order_v3_table(), attnum)).object_names[3]), ', ')
    from unnest(coalesce(
      (select tgattr::smallint[] from pg_trigger where tgrelid = pagebound_order_v3_table() and tgname = 'pagebound_order_v3_columns' and tgfoid = to_regproc('pagebound_order_v3_note')),
      array(select jsonb_array_elements(pagebound_order_v3_definition()->'attnums')::smallint))) attnum);
end $$;
execute format('create function pagebound_order_v3_unrenamed() returns regclass language sql immutable
  return case when pagebound_order_v3_columns(%L) = %L then pagebound_order_v3_table() end', '', pagebound_order_v3_columns(''));

create function pagebound_order_v3_queue(row_of regproc, source oid) returns boolean language plpgsql as $$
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
  elsif (pending + 1) % 4096 = 0 then
    select case when pending * 6 > sum(pg_relation_size(oid) / 8192 * coalesce(nullif(reltuples, -1) / nullif(relpages, 0), 64))
      then -1 - pending else pending + 1 end
    into pending from pg_class where oid = any (source || array(select relid::oid from pg_partition_tree(pg_partition_root(source))));
  else
    pending := pending + 1;
  end if;
  return set_config(setting, pending::text, true) <> '';
end $$;

execute replace(replace($note$
create function pagebound_order_v3_note() returns trigger language plpgsql security definer set search_path from current as $$
declare
  -- The transaction's id, with a fraction that only grows.
  entry numeric := set_config('pagebound.entry', greatest(nullif(current_setting('pagebound.entry', true), '')::numeric + 1e-16,
    pg_current_xact_id()::text::numeric + extract(epoch from clock_timestamp()) * 1e-10)::text, true);
  share text := current_setting('pagebound_order_v3.share', true);
  pending bigint;
  command text;
begin
  if tg_table_schema <> tg_argv[0] then
    perform set_config('search_path', pronamespace::regnamespace || ', ' || current_setting('search_path'), true)
    from pg_trigger join pg_proc on pg_proc.oid = tgfoid where tgrelid = tg_relid and tgname = tg_name;
  end if;
  pending := nullif(current_setting('pagebound.pending_' || 'pagebound_order_v3_row'::regproc::oid), '');
  if pending > 0 and (tg_relid = pagebound_order_v3_unrenamed()) is not null then
    if tg_op = 'INSERT' then insert into pagebound_order_v3_log select entry, pg_relation_filenode(tg_relid), 1, * from pagebound_order_v3_row({new});
    elsif tg_op = 'DELETE' then insert into pagebound_order_v3_log select entry, pg_relation_filenode(tg_relid), -1, * from pagebound_order_v3_row({old});
    else insert into pagebound_order_v3_log select entry, pg_relation_filenode(tg_relid), -1, * from pagebound_order_v3_row({old})
      union all select entry, pg_relation_filenode(tg_relid), 1, * from pagebound_order_v3_row({new});
    end if;
  elsif tg_nargs > 1 or pending is null then
    insert into pagebound_order_v3_log (entry, weight) values (entry, 0);
  elsif pending >= -1 or hash_numeric(entry) % 16 = 0 then
    -- A column has been renamed. Or else a recount is due, and a few of the rows tell which groups have grown large.
    command := format('insert into pagebound_order_v3_log select $2, pg_relation_filenode($3), $4, * from pagebound_order_v3_row(%s)', pagebound_order_v3_columns('($1).'));
    if tg_op <> 'DELETE' then execute command using new, entry, tg_relid, (pending > 0)::integer; end if;
    if tg_op = 'DELETE' or tg_op = 'UPDATE' and pending > 0 then execute command using old, entry, tg_relid, -(pending > 0)::integer; end if;
  end if;
  if hash_numeric(entry) % 256 = 0 then share := set_config('pagebound_order_v3.share', (concat(0, share)::bigint + 1024)::text, false); end if;

  -- A fold reads the table, so it must wait until all the rows that it would see there have been noted.
  command := set_config('pagebound.pending_' || 'pagebound_order_v3_row'::regproc::oid, case when abs(pending) > 1 then (pending - sign(pending)::integer)::text else '' end, true);
  if pending = 1 and share <> '' or pending = -1 then
    -- If work is left, this session's next write does more. Whatever goes wrong, the write itself stands.
    perform set_config('pagebound_order_v3.share', '', false);
    begin
      perform set_config('pagebound_order_v3.share', '512', false) where pagebound_order_v3_fold(case when pending = 1 then share::bigint else 1e15::bigint end);
    exception
      when serialization_failure or deadlock_detected or lock_not_available then null;
      when others then raise warning 'The marks of % were not folded: %', tg_relid::regclass, sqlerrm;
    end;
  end if;
  return null;
end $$ $note$, '{new}', pagebound_order_v3_columns('new.')), '{old}', pagebound_order_v3_columns('old.'));

create function pagebound_order_v3_unread(state pagebound_order_v3_state, most bigint) returns setof pagebound_order_v3_log language plpgsql stable rows 100
security definer set search_path from current set enable_seqscan = off set enable_bitmapscan = off set plan_cache_mode = force_generic_plan set jit = off as $$
begin
  if not pg_type_is_visible(pg_typeof(state)) then perform set_config('search_path', (pg_identify_object('pg_type'::regclass, pg_typeof(state), 0)).schema || ', ' || current_setting('search_path'), true); end if;
  select case when written = xmin then unread else '{[0,Infinity)}' end into state.unread from pagebound_order_v3_state where secret = state.secret;
  return query select unread.* from unnest(state.unread) stretch, lateral (
        select * from pagebound_order_v3_log where entry >= lower(stretch) and entry < upper(stretch) order by entry limit most) unread limit most;
end $$;

create function pagebound_order_v3_status(counted regclass, wanted text = null, needs jsonb = '{}', most bigint = null, state pagebound_order_v3_state = null,
  out fault text, out unindexed text[], out is_watched boolean, out seal jsonb) language plpgsql stable
security definer set search_path from current set enable_seqscan = off set enable_bitmapscan = off set plan_cache_mode = force_generic_plan set jit = off set lock_timeout = '20ms' as $$
#variable_conflict use_variable
declare
  definition jsonb;
  attnums smallint[];
  is_home boolean;
  is_current boolean;
  partitioned boolean := pg_relation_filenode(counted) is null;
  leaves oid[] := array[counted];
  leaf regclass;
  differs boolean;
begin
  if not pg_type_is_visible(pg_typeof(state)) then perform set_config('search_path', (pg_identify_object('pg_type'::regclass, pg_typeof(state), 0)).schema || ', ' || current_setting('search_path'), true); end if;
  definition := pagebound_order_v3_definition();
  if partitioned and counted = pagebound_order_v3_table() then leaves := array(select relid from pg_partition_tree(counted) where isleaf); end if;
  -- ENABLE TRIGGER does not give back ALWAYS, and so shows that they have been off. Each partition has its own.
  select max(columns), count(*) filter (where working = 2 + (tgrelid = counted)::integer) = cardinality(leaves) + partitioned::integer,
    jsonb_object_agg(coalesce(case when partitioned then pg_relation_filenode(tgrelid) end, 0), versions)
  into attnums, is_watched, seal from (
    select tgrelid, max(tgattr::smallint[]) filter (where tgrelid = counted) as columns, count(*) filter (where tgenabled = 'A') as working,
      string_agg(oid || ':' || xmin, ' ' order by tgname) as versions
    from pg_trigger where tgrelid = any (counted::oid || leaves) and tgfoid = 'pagebound_order_v3_note'::regproc group by tgrelid) triggers;
  if attnums is null or counted <> pagebound_order_v3_table()
  or wanted is not null and (definition->'sorts'->wanted->'sums' @> coalesce(needs->'sums', '[]')) is not true or exists (
    select from jsonb_each_text(needs->'columns') where value is distinct from
      (pg_identify_object_as_address('pg_class'::regclass, counted, attnums[(definition->'columns'->key)::integer])).object_names[3])
  then
    fault := 'missing'; unindexed := '{}'; is_watched := false;
    return;
  end if;

  -- An index must start with the group's columns, in any order, and go on with the sort's own, either way round.
  unindexed := case when wanted is null or needs->'index' = 'true' then array(
    select sort from jsonb_each(definition->'sorts') sorts (sort, given), cast(given->'grouped' as integer) grouped
    where sort = coalesce(wanted, sort) and not exists (
      select from pg_index where indrelid = counted and indisvalid and indnkeyatts >= jsonb_array_length(given->'parts')
      and (indpred is null or strpos(definition->'expressions'->>(given->>'where'), pg_get_expr(indpred, indrelid)) > 0)
      and pg_index_column_has_property(indexrelid, 1, 'orderable') and not exists (
        select from jsonb_array_elements_text(given->'parts') with ordinality parts (label, n),
          lateral (select attnums[(definition->'columns'->label)::integer]) own (attnum)
        where case when n <= grouped then attnum <> all (indkey[0:grouped - 1])
          when indoption[n - 1] not in (0, 3) or (indoption[n - 1] <> indoption[grouped]) <> given->'descending' ? label then true
          when attnum is null then definition->'expressions'->>label <> pg_get_indexdef(indexrelid, n::integer, false)
          else attnum <> indkey[n - 1] end))) else '{}' end;

  -- To a snapshot from before a table was rewritten or truncated, it looks empty.
  select count(*) = cardinality(leaves) + 1 and bool_and(relfilenode = coalesce(pg_relation_filenode(oid), 0))
    and (not partitioned or count(*) filter (where relispartition) = cardinality(leaves)),
    case when not is_watched then 'triggers'
      when bool_or(relkind <> 'r') or (partitioned or bool_or(relhassubclass)) and exists (
        select from pg_inherits where inhrelid = any (leaves) and inhdetachpending union all
        select from pg_inherits where inhparent = any (leaves)) then 'inheritance'
      when bool_or(relpersistence = 'u') and bool_or(relpersistence <> 'u' and oid <> all (leaves)) then 'unlogged' end
  into is_current, fault from pg_class where oid = any (leaves || 'pagebound_order_v3_log'::regclass::oid);
  is_watched := fault is null;

  -- What the last seal lacks can never come to be, so it is not looked for.
  select secret, case when written = xmin then unread else '{[0,Infinity)}' end, stored.seal, written = xmin into state.secret, state.unread, state.seal, is_home from pagebound_order_v3_state stored;
  seal := jsonb_build_object('partitions', partitioned, 'triggers', seal);
  if state.seal ? 'generated' is not false then
    select seal || jsonb_strip_nulls(jsonb_build_object('defaults', string_agg(made.oid::text, ' ' order by attnum),
      'generated', string_agg(pg_get_expr(adbin, adrelid), ', ' order by attnum)))
    into seal from pg_attrdef made join pg_attribute on (attrelid, attnum) = (adrelid, adnum)
    where adrelid = counted and adnum = any (attnums) and attgenerated <> '';
  end if;
  if state.seal ? 'functions' is not false then
    select seal || jsonb_strip_nulls(jsonb_build_object('functions', string_agg(md5(prosrc), ' ' order by proname, prosrc)))
    into seal from pg_depend join pg_proc on pg_proc.oid = refobjid
    where classid = 'pg_proc'::regclass and objid = 'pagebound_order_v3_row'::regproc and refclassid = classid;
  end if;
  if state.seal ? 'collations' is not false then
    select seal || jsonb_strip_nulls(jsonb_build_object('collations', array_agg(concat_ws(' ',
      collcollate, collctype, collversion, pg_collation_actual_version(pg_collation.oid),
      datcollate, datctype, datcollversion, pg_database_collation_actual_version(pg_database.oid),
      -- Each version of PostgreSQL has its own names for these.
      given->>'colliculocale', given->>'colllocale', given->>'collicurules', given->>'daticulocale', given->>'datlocale', given->>'daticurules') order by collname)))
    into seal from pg_collation left join pg_database on collprovider = 'd' and datname = current_database(),
      coalesce(to_jsonb(pg_database), to_jsonb(pg_collation)) given
    where pg_collation.oid = any (array(select attcollation from pg_attribute where attrelid = 'pagebound_order_v3_rows'::regclass and attcollation <> 0));
  end if;

  -- Ids in the catalog do not last through a dump, and the text of an expression does not last through a rename.
  fault := case
    when not is_current then 'old snapshot'
    when not is_watched then fault
    when state.seal is null then 'recount'
    when seal->'collations' is distinct from state.seal->'collations' then 'collation'
    when seal->'functions' is distinct from state.seal->'functions' then 'expression'
    when is_home and seal->'defaults' is distinct from state.seal->'defaults' then 'expression'
    when not is_home and seal->'generated' is distinct from state.seal->'generated' then 'expression'
    when partitioned and not (is_home and seal->'triggers' @> (state.seal->'triggers')) then 'partitions'
    when is_home and not seal->'triggers' @> (state.seal->'triggers') then 'recount' end;

  -- A new partition must have just the rows that the log says were written to it.
  foreach leaf in array leaves loop
    exit when fault is not null or not partitioned;
    continue when state.seal->'triggers' ? pg_relation_filenode(leaf)::text;
    execute format($new$
      select exists (select from (
        (select labelled.*, -1 from %s stored, pagebound_order_v3_row(%s) labelled limit $2 + 1) union all
        select status_073c, placed_at_81cc, order_id_1205, customer_id_d063, currency_466e, sum_7ef95978, sum_ad036e26, sum_19a16725, natural_number_b74f, total_1123, updated_at_e950, weight from pagebound_order_v3_unread($1, $2) where file = $3) changes (status_073c, placed_at_81cc, order_id_1205, customer_id_d063, currency_466e, sum_7ef95978, sum_ad036e26, sum_19a16725, natural_number_b74f, total_1123, updated_at_e950, weight)
      group by status_073c, placed_at_81cc, order_id_1205, customer_id_d063, currency_466e, sum_7ef95978, sum_ad036e26, sum_19a16725, natural_number_b74f, total_1123, updated_at_e950 having sum(weight) <> 0) $new$, leaf, pagebound_order_v3_columns('stored.'))
    into differs using state, most, pg_relation_filenode(leaf);
    if differs or row_security_active(leaf) then fault := 'partitions'; end if;
  end loop;
  if fault is null and wanted is not null then
    select case when bool_or(weight = 0) then 'recount' when count(*) = most then 'backlog'
      when bool_or(partitioned and not seal->'triggers' ? file::text) then 'partitions' end
    into fault from (select unread.* from unnest(state.unread) stretch, lateral (
        select weight, file from pagebound_order_v3_log where entry >= lower(stretch) and entry < upper(stretch) order by entry limit most) unread limit most) entries;
  end if;
end $$;

create function pagebound_order_v3_walk(spans pagebound_order_v3_spans[], most bigint, hidden boolean) returns setof pagebound_order_v3_spans language plpgsql stable
set enable_seqscan = off set enable_bitmapscan = off set plan_cache_mode = force_generic_plan set jit = off set enable_sort = off set max_parallel_workers_per_gather = 0 as $$
declare
  span pagebound_order_v3_spans;
  next pagebound_order_v3_spans;
  step integer;
  walked bigint;
  tied boolean;
  -- A span that cannot be cut now must not hold up the others.
  later timestamptz := clock_timestamp() + '1 minute';
begin
  foreach span in array spans loop
    exit when most <= 0;
    step := 512;
    span.due := null;
    -- Each turn reads a new span's rows, and one more for the fence of the next.
    while span.size is null or span.size > step * 1.5 loop
      if most <= 0 then span.due := case when step = 512 then now() else later end; exit; end if;
      most := most - step;
      next := span;
      case span.sort
      when '40eef7b3' then
        with rows_0 as not materialized (select placed_at_81cc, order_id_1205 from pagebound_order_v3_rows where status_073c = span.status_073c order by status_073c, placed_at_81cc, order_id_1205)
        select count(*), record_eq(row((array_agg(placed_at_81cc))[step], (array_agg(order_id_1205))[step]), row((array_agg(placed_at_81cc))[step + 1], (array_agg(order_id_1205))[step + 1])), (array_agg(placed_at_81cc))[step + 1], (array_agg(order_id_1205))[step + 1]
        into walked, tied, next.placed_at_81cc, next.order_id_1205 from (
          (select * from rows_0 where not span.fenced limit step + 1) union all
          (select * from rows_0 where span.fenced and span.placed_at_81cc is not null and (placed_at_81cc, order_id_1205) >= (span.placed_at_81cc, span.order_id_1205) limit step + 1) union all
          (select * from rows_0 where span.fenced and span.placed_at_81cc is not null and placed_at_81cc is null limit step + 1) union all
          (select * from rows_0 where span.fenced and span.placed_at_81cc is null and placed_at_81cc is null and (order_id_1205) >= (span.order_id_1205) limit step + 1) limit step + 1) turn;
      when '927589d4' then
        with rows_0 as not materialized (select placed_at_81cc, order_id_1205 from pagebound_order_v3_rows where customer_id_d063 = span.customer_id_d063 order by customer_id_d063, placed_at_81cc, order_id_1205),
        rows_1 as not materialized (select placed_at_81cc, order_id_1205 from pagebound_order_v3_rows where customer_id_d063 is null and span.customer_id_d063 is null order by customer_id_d063, placed_at_81cc, order_id_1205)
        select count(*), record_eq(row((array_agg(placed_at_81cc))[step], (array_agg(order_id_1205))[step]), row((array_agg(placed_at_81cc))[step + 1], (array_agg(order_id_1205))[step + 1])), (array_agg(placed_at_81cc))[step + 1], (array_agg(order_id_1205))[step + 1]
        into walked, tied, next.placed_at_81cc, next.order_id_1205 from (
          (select * from rows_0 where not span.fenced limit step + 1) union all
          (select * from rows_0 where span.fenced and span.placed_at_81cc is not null and (placed_at_81cc, order_id_1205) >= (span.placed_at_81cc, span.order_id_1205) limit step + 1) union all
          (select * from rows_0 where span.fenced and span.placed_at_81cc is not null and placed_at_81cc is null limit step + 1) union all
          (select * from rows_0 where span.fenced and span.placed_at_81cc is null and placed_at_81cc is null and (order_id_1205) >= (span.order_id_1205) limit step + 1) union all
          (select * from rows_1 where not span.fenced limit step + 1) union all
          (select * from rows_1 where span.fenced and span.placed_at_81cc is not null and (placed_at_81cc, order_id_1205) >= (span.placed_at_81cc, span.order_id_1205) limit step + 1) union all
          (select * from rows_1 where span.fenced and span.placed_at_81cc is not null and placed_at_81cc is null limit step + 1) union all
          (select * from rows_1 where span.fenced and span.placed_at_81cc is null and placed_at_81cc is null and (order_id_1205) >= (span.order_id_1205) limit step + 1) limit step + 1) turn;
      when 'bd275e75' then
        with rows_0 as not materialized (select placed_at_81cc, order_id_1205, sum_7ef95978, sum_ad036e26, sum_19a16725 from pagebound_order_v3_rows where currency_466e = span.currency_466e order by currency_466e, placed_at_81cc, order_id_1205),
        rows_1 as not materialized (select placed_at_81cc, order_id_1205, sum_7ef95978, sum_ad036e26, sum_19a16725 from pagebound_order_v3_rows where currency_466e is null and span.currency_466e is null order by currency_466e, placed_at_81cc, order_id_1205)
        select count(*), record_eq(row((array_agg(placed_at_81cc))[step], (array_agg(order_id_1205))[step]), row((array_agg(placed_at_81cc))[step + 1], (array_agg(order_id_1205))[step + 1])), (array_agg(placed_at_81cc))[step + 1], (array_agg(order_id_1205))[step + 1], coalesce(sum(sum_7ef95978), 0) - coalesce((array_agg(sum_7ef95978))[step + 1], 0), coalesce(sum(sum_ad036e26), 0) - coalesce((array_agg(sum_ad036e26))[step + 1], 0), coalesce(sum(sum_19a16725), 0) - coalesce((array_agg(sum_19a16725))[step + 1], 0)
        into walked, tied, next.placed_at_81cc, next.order_id_1205, next.sum_7ef95978, next.sum_ad036e26, next.sum_19a16725 from (
          (select * from rows_0 where not span.fenced limit step + 1) union all
          (select * from rows_0 where span.fenced and span.placed_at_81cc is not null and (placed_at_81cc, order_id_1205) >= (span.placed_at_81cc, span.order_id_1205) limit step + 1) union all
          (select * from rows_0 where span.fenced and span.placed_at_81cc is not null and placed_at_81cc is null limit step + 1) union all
          (select * from rows_0 where span.fenced and span.placed_at_81cc is null and placed_at_81cc is null and (order_id_1205) >= (span.order_id_1205) limit step + 1) union all
          (select * from rows_1 where not span.fenced limit step + 1) union all
          (select * from rows_1 where span.fenced and span.placed_at_81cc is not null and (placed_at_81cc, order_id_1205) >= (span.placed_at_81cc, span.order_id_1205) limit step + 1) union all
          (select * from rows_1 where span.fenced and span.placed_at_81cc is not null and placed_at_81cc is null limit step + 1) union all
          (select * from rows_1 where span.fenced and span.placed_at_81cc is null and placed_at_81cc is null and (order_id_1205) >= (span.order_id_1205) limit step + 1) limit step + 1) turn;
      when '46690729' then
        with rows_0 as not materialized (select order_id_1205 from pagebound_order_v3_rows where true order by order_id_1205)
        select count(*), record_eq(row((array_agg(order_id_1205))[step]), row((array_agg(order_id_1205))[step + 1])), (array_agg(order_id_1205))[step + 1]
        into walked, tied, next.order_id_1205 from (
          (select * from rows_0 where not span.fenced limit step + 1) union all
          (select * from rows_0 where span.fenced and (order_id_1205) >= (span.order_id_1205) limit step + 1) limit step + 1) turn;
      when 'e8dfd0f8' then
        with rows_0 as not materialized (select natural_number_b74f, order_id_1205 from pagebound_order_v3_rows where true order by natural_number_b74f, order_id_1205)
        select count(*), record_eq(row((array_agg(natural_number_b74f))[step], (array_agg(order_id_1205))[step]), row((array_agg(natural_number_b74f))[step + 1], (array_agg(order_id_1205))[step + 1])), (array_agg(natural_number_b74f))[step + 1], (array_agg(order_id_1205))[step + 1]
        into walked, tied, next.natural_number_b74f, next.order_id_1205 from (
          (select * from rows_0 where not span.fenced limit step + 1) union all
          (select * from rows_0 where span.fenced and span.natural_number_b74f is not null and (natural_number_b74f, order_id_1205) >= (span.natural_number_b74f, span.order_id_1205) limit step + 1) union all
          (select * from rows_0 where span.fenced and span.natural_number_b74f is not null and natural_number_b74f is null limit step + 1) union all
          (select * from rows_0 where span.fenced and span.natural_number_b74f is null and natural_number_b74f is null and (order_id_1205) >= (span.order_id_1205) limit step + 1) limit step + 1) turn;
      when '064dd017' then
        with rows_0 as not materialized (select placed_at_81cc, order_id_1205 from pagebound_order_v3_rows where true order by placed_at_81cc, order_id_1205)
        select count(*), record_eq(row((array_agg(placed_at_81cc))[step], (array_agg(order_id_1205))[step]), row((array_agg(placed_at_81cc))[step + 1], (array_agg(order_id_1205))[step + 1])), (array_agg(placed_at_81cc))[step + 1], (array_agg(order_id_1205))[step + 1]
        into walked, tied, next.placed_at_81cc, next.order_id_1205 from (
          (select * from rows_0 where not span.fenced limit step + 1) union all
          (select * from rows_0 where span.fenced and span.placed_at_81cc is not null and (placed_at_81cc, order_id_1205) >= (span.placed_at_81cc, span.order_id_1205) limit step + 1) union all
          (select * from rows_0 where span.fenced and span.placed_at_81cc is not null and placed_at_81cc is null limit step + 1) union all
          (select * from rows_0 where span.fenced and span.placed_at_81cc is null and placed_at_81cc is null and (order_id_1205) >= (span.order_id_1205) limit step + 1) limit step + 1) turn;
      when '1c2dcd26' then
        with rows_0 as not materialized (select status_073c, order_id_1205 from pagebound_order_v3_rows where true order by status_073c, order_id_1205)
        select count(*), record_eq(row((array_agg(status_073c))[step], (array_agg(order_id_1205))[step]), row((array_agg(status_073c))[step + 1], (array_agg(order_id_1205))[step + 1])), (array_agg(status_073c))[step + 1], (array_agg(order_id_1205))[step + 1]
        into walked, tied, next.status_073c, next.order_id_1205 from (
          (select * from rows_0 where not span.fenced limit step + 1) union all
          (select * from rows_0 where span.fenced and span.status_073c is not null and (status_073c, order_id_1205) >= (span.status_073c, span.order_id_1205) limit step + 1) union all
          (select * from rows_0 where span.fenced and span.status_073c is not null and status_073c is null limit step + 1) union all
          (select * from rows_0 where span.fenced and span.status_073c is null and status_073c is null and (order_id_1205) >= (span.order_id_1205) limit step + 1) limit step + 1) turn;
      when 'e6e57716' then
        with rows_0 as not materialized (select total_1123, order_id_1205 from pagebound_order_v3_rows where true order by total_1123, order_id_1205)
        select count(*), record_eq(row((array_agg(total_1123))[step], (array_agg(order_id_1205))[step]), row((array_agg(total_1123))[step + 1], (array_agg(order_id_1205))[step + 1])), (array_agg(total_1123))[step + 1], (array_agg(order_id_1205))[step + 1]
        into walked, tied, next.total_1123, next.order_id_1205 from (
          (select * from rows_0 where not span.fenced limit step + 1) union all
          (select * from rows_0 where span.fenced and span.total_1123 is not null and (total_1123, order_id_1205) >= (span.total_1123, span.order_id_1205) limit step + 1) union all
          (select * from rows_0 where span.fenced and span.total_1123 is not null and total_1123 is null limit step + 1) union all
          (select * from rows_0 where span.fenced and span.total_1123 is null and total_1123 is null and (order_id_1205) >= (span.order_id_1205) limit step + 1) limit step + 1) turn;
      when '647f8f06' then
        with rows_0 as not materialized (select updated_at_e950, order_id_1205 from pagebound_order_v3_rows where true order by updated_at_e950, order_id_1205)
        select count(*), record_eq(row((array_agg(updated_at_e950))[step], (array_agg(order_id_1205))[step]), row((array_agg(updated_at_e950))[step + 1], (array_agg(order_id_1205))[step + 1])), (array_agg(updated_at_e950))[step + 1], (array_agg(order_id_1205))[step + 1]
        into walked, tied, next.updated_at_e950, next.order_id_1205 from (
          (select * from rows_0 where not span.fenced limit step + 1) union all
          (select * from rows_0 where span.fenced and span.updated_at_e950 is not null and (updated_at_e950, order_id_1205) >= (span.updated_at_e950, span.order_id_1205) limit step + 1) union all
          (select * from rows_0 where span.fenced and span.updated_at_e950 is not null and updated_at_e950 is null limit step + 1) union all
          (select * from rows_0 where span.fenced and span.updated_at_e950 is null and updated_at_e950 is null and (order_id_1205) >= (span.order_id_1205) limit step + 1) limit step + 1) turn;
      end case;
      if walked = 0 and hidden then
        -- A policy hides this group from the owner just now.
        span.due := later;
        exit;
      elsif walked <= step then
        if span.size is null then span.size := walked; span.sum_7ef95978 := next.sum_7ef95978; span.sum_ad036e26 := next.sum_ad036e26; span.sum_19a16725 := next.sum_19a16725; end if;
        exit;
      elsif tied or pg_column_size(next) > 2000 then
        -- An old snapshot can show a key twice, and an index refuses a very long fence.
        step := step + 1;
      else
        next.size := span.size - step; span.size := step;
        select gen_random_uuid(), span.place + 1e-6, true, span.sum_7ef95978 - next.sum_7ef95978, next.sum_7ef95978, span.sum_ad036e26 - next.sum_ad036e26, next.sum_ad036e26, span.sum_19a16725 - next.sum_19a16725, next.sum_19a16725
        into next.id, next.place, next.fenced, next.sum_7ef95978, span.sum_7ef95978, next.sum_ad036e26, span.sum_ad036e26, next.sum_19a16725, span.sum_19a16725;
        return next span;
        span := next; step := 512;
      end if;
    end loop;
    return next span;
  end loop;
end $$;

create function pagebound_order_v3_tidy(wanted uuid, started timestamptz) returns boolean language plpgsql as $$
declare
  section pagebound_order_v3_spans;
  next pagebound_order_v3_spans;
  joined record;
begin
  select * into section from pagebound_order_v3_spans where id = wanted;
  if section.size < 8192 and section.place > 1 then
    delete from pagebound_order_v3_spans where id = wanted;
    select * into section from pagebound_order_v3_spans where head = section.head and parent is null and place < section.place order by place desc limit 1;
    update pagebound_order_v3_spans set parent = section.id, place = place + 1e6 where head = section.head and parent = wanted;
  elsif found and not exists (select from pagebound_order_v3_spans where head = section.head and parent = section.id) then
    -- A new head gets its first span.
    next := section; next.id := gen_random_uuid(); next.parent := section.id; next.due := started;
    insert into pagebound_order_v3_spans select next.*;
  end if;

  -- As in the fold, a join might read all the spans.
  for joined in
    select run, array_agg(id order by place) as ids, case when count(size) = count(*) then sum(size) end as size, case when count(size) = count(*) then sum(sum_7ef95978) end as sum_7ef95978, case when count(size) = count(*) then sum(sum_ad036e26) end as sum_ad036e26, case when count(size) = count(*) then sum(sum_19a16725) end as sum_19a16725 from (
      select *, count(*) filter (where place = 1 or (size < 128) is not true) over (order by place) as run
      from pagebound_order_v3_spans where head = section.head and parent = section.id) runs group by run having min(place) <> run or count(*) > 1
  loop
    delete from pagebound_order_v3_spans where id = any (joined.ids[2:]);
    update pagebound_order_v3_spans set place = joined.run, size = joined.size, sum_7ef95978 = joined.sum_7ef95978, sum_ad036e26 = joined.sum_ad036e26, sum_19a16725 = joined.sum_19a16725, due = coalesce(due, case when joined.size > 1024 then started end)
    where id = joined.ids[1];
  end loop;

  -- No part is split off that is small enough to be joined again, as that would never end.
  select (span).* into next from (
    select span, place, sum(size) over (order by place) - size as before, sum(size) over () as total from pagebound_order_v3_spans span where head = section.head and parent = section.id) spans
  where total > 65536 and before between 32768 and total - 8192 order by place limit 1;
  if found then
    next.id := gen_random_uuid();
    update pagebound_order_v3_spans set parent = next.id, place = place - next.place + 1 where head = section.head and parent = section.id and place >= next.place;
    update pagebound_order_v3_spans set place = place + 1 where head = section.head and parent is null and place > section.place;
    next.parent := null; next.place := section.place + 1; next.due := started;
    insert into pagebound_order_v3_spans select next.*;
  end if;
  update pagebound_order_v3_spans whole set due = case when id = next.id and parent is null then started end,
    (size, sum_7ef95978, sum_ad036e26, sum_19a16725) = (select case when count(size) = count(*) then sum(size) end as size, case when count(size) = count(*) then sum(sum_7ef95978) end as sum_7ef95978, case when count(size) = count(*) then sum(sum_ad036e26) end as sum_ad036e26, case when count(size) = count(*) then sum(sum_19a16725) end as sum_19a16725 from pagebound_order_v3_spans where head = whole.head and parent = whole.id)
  where id in (section.id, next.id) and parent is null;

  -- A small group is quick to read, and so has no marks.
  delete from pagebound_order_v3_spans where head = section.head and (select count(*) = 1 and min(size) <= 1024 from pagebound_order_v3_spans where head = section.head and parent is null);
  return true;
end $$;

create function pagebound_order_v3_fold(share bigint) returns boolean language plpgsql
set enable_seqscan = off set enable_bitmapscan = off set plan_cache_mode = force_generic_plan set jit = off set enable_hashjoin = off set enable_mergejoin = off as $$
#variable_conflict use_column
declare
  counted regclass := pagebound_order_v3_table();
  timeout interval := case when share is not null then nullif(current_setting('statement_timeout'), '0') end;
  batch bigint := least(512, ceil(extract(epoch from timeout) * 2000));
  own numeric;
  status record;
  state pagebound_order_v3_state;
  kept text[];
  drained record;
  done bigint;
  started timestamptz;
begin
  -- One transaction folds at a time, and none waits for its turn.
  if clock_timestamp() > statement_timestamp() + timeout / 2 or not pg_try_advisory_xact_lock(hashtext('pagebound marks'), 'pagebound_order_v3_state'::regclass::oid::integer) then
    return false;
  end if;
  status := pagebound_order_v3_status(counted, most => greatest(share, 32768));
  if status.fault = 'old snapshot' then return false; end if;
  if (select count(*) from pagebound_order_v3_state) <> 1 then
    if current_setting('transaction_isolation') <> 'read committed' then return false; end if;
    delete from pagebound_order_v3_state where true;
    insert into pagebound_order_v3_state default values;
  end if;
  -- This fails at a snapshot that lacks the last fold.
  update pagebound_order_v3_state set unread = case when written = xmin then unread else '{[0,Infinity)}' end, seal = case when status.fault is null then status.seal end where true;
  update pagebound_order_v3_state set written = xmin where true returning * into state;
  own := pg_current_xact_id()::text;
  kept := array(
    select sort from jsonb_each(pagebound_order_v3_definition()->'sorts') sorts (sort, given)
    where sort <> all (status.unindexed) and (given->'visibleByGroup' = 'true' or not row_security_active(counted)));

  loop
    started := clock_timestamp();
    -- In one statement, so that the walk sees just the rows that the spans count once the log is empty.
    with taken as (
      delete from pagebound_order_v3_log where ctid = any (array(select address from unnest(state.unread) stretch, lateral (
        select ctid as address from pagebound_order_v3_log where entry >= lower(stretch) and entry < upper(stretch) order by entry limit batch) unread limit batch)) returning *),
    placed (id, parent, size, sum_7ef95978, sum_ad036e26, sum_19a16725) as (
      select span.*, size, null::numeric, null::numeric, null::numeric from (
        select status_073c, placed_at_81cc, order_id_1205, sum(weight) from taken group by status_073c, placed_at_81cc, order_id_1205 having sum(weight) <> 0
      ) change (status_073c, placed_at_81cc, order_id_1205, size), lateral (select id, parent from pagebound_order_v3_spans where sort = '40eef7b3' and parent is not null and status_073c = change.status_073c and (fenced, array[placed_at_81cc], order_id_1205) <= (true, array[change.placed_at_81cc], change.order_id_1205)
        order by fenced desc, array[placed_at_81cc] desc, order_id_1205 desc limit 1) span union all
      select span.*, size, null::numeric, null::numeric, null::numeric from (
        select customer_id_d063, placed_at_81cc, order_id_1205, sum(weight) from taken group by customer_id_d063, placed_at_81cc, order_id_1205 having sum(weight) <> 0
      ) change (customer_id_d063, placed_at_81cc, order_id_1205, size), lateral (select id, parent from pagebound_order_v3_spans where sort = '927589d4' and parent is not null and array[customer_id_d063] = array[change.customer_id_d063] and (fenced, array[placed_at_81cc], order_id_1205) <= (true, array[change.placed_at_81cc], change.order_id_1205)
        order by fenced desc, array[placed_at_81cc] desc, order_id_1205 desc limit 1) span union all
      select span.*, size, sum_7ef95978, sum_ad036e26, sum_19a16725 from (
        select currency_466e, placed_at_81cc, order_id_1205, sum(weight), sum(weight * sum_7ef95978), sum(weight * sum_ad036e26), sum(weight * sum_19a16725) from taken group by currency_466e, placed_at_81cc, order_id_1205 having sum(weight) <> 0 or sum(weight * sum_7ef95978) <> 0 or sum(weight * sum_ad036e26) <> 0 or sum(weight * sum_19a16725) <> 0
      ) change (currency_466e, placed_at_81cc, order_id_1205, size, sum_7ef95978, sum_ad036e26, sum_19a16725), lateral (select id, parent from pagebound_order_v3_spans where sort = 'bd275e75' and parent is not null and array[currency_466e] = array[change.currency_466e] and (fenced, array[placed_at_81cc], order_id_1205) <= (true, array[change.placed_at_81cc], change.order_id_1205)
        order by fenced desc, array[placed_at_81cc] desc, order_id_1205 desc limit 1) span union all
      select span.*, size, null::numeric, null::numeric, null::numeric from (
        select order_id_1205, sum(weight) from taken group by order_id_1205 having sum(weight) <> 0
      ) change (order_id_1205, size), lateral (select id, parent from pagebound_order_v3_spans where sort = '46690729' and parent is not null and (fenced, order_id_1205) <= (true, change.order_id_1205)
        order by fenced desc, order_id_1205 desc limit 1) span union all
      select span.*, size, null::numeric, null::numeric, null::numeric from (
        select natural_number_b74f, order_id_1205, sum(weight) from taken group by natural_number_b74f, order_id_1205 having sum(weight) <> 0
      ) change (natural_number_b74f, order_id_1205, size), lateral (select id, parent from pagebound_order_v3_spans where sort = 'e8dfd0f8' and parent is not null and (fenced, array[natural_number_b74f], order_id_1205) <= (true, array[change.natural_number_b74f], change.order_id_1205)
        order by fenced desc, array[natural_number_b74f] desc, order_id_1205 desc limit 1) span union all
      select span.*, size, null::numeric, null::numeric, null::numeric from (
        select placed_at_81cc, order_id_1205, sum(weight) from taken group by placed_at_81cc, order_id_1205 having sum(weight) <> 0
      ) change (placed_at_81cc, order_id_1205, size), lateral (select id, parent from pagebound_order_v3_spans where sort = '064dd017' and parent is not null and (fenced, array[placed_at_81cc], order_id_1205) <= (true, array[change.placed_at_81cc], change.order_id_1205)
        order by fenced desc, array[placed_at_81cc] desc, order_id_1205 desc limit 1) span union all
      select span.*, size, null::numeric, null::numeric, null::numeric from (
        select status_073c, order_id_1205, sum(weight) from taken group by status_073c, order_id_1205 having sum(weight) <> 0
      ) change (status_073c, order_id_1205, size), lateral (select id, parent from pagebound_order_v3_spans where sort = '1c2dcd26' and parent is not null and (fenced, array[status_073c], order_id_1205) <= (true, array[change.status_073c], change.order_id_1205)
        order by fenced desc, array[status_073c] desc, order_id_1205 desc limit 1) span union all
      select span.*, size, null::numeric, null::numeric, null::numeric from (
        select total_1123, order_id_1205, sum(weight) from taken group by total_1123, order_id_1205 having sum(weight) <> 0
      ) change (total_1123, order_id_1205, size), lateral (select id, parent from pagebound_order_v3_spans where sort = 'e6e57716' and parent is not null and (fenced, array[total_1123], order_id_1205) <= (true, array[change.total_1123], change.order_id_1205)
        order by fenced desc, array[total_1123] desc, order_id_1205 desc limit 1) span union all
      select span.*, size, null::numeric, null::numeric, null::numeric from (
        select updated_at_e950, order_id_1205, sum(weight) from taken group by updated_at_e950, order_id_1205 having sum(weight) <> 0
      ) change (updated_at_e950, order_id_1205, size), lateral (select id, parent from pagebound_order_v3_spans where sort = '647f8f06' and parent is not null and (fenced, array[updated_at_e950], order_id_1205) <= (true, array[change.updated_at_e950], change.order_id_1205)
        order by fenced desc, array[updated_at_e950] desc, order_id_1205 desc limit 1) span union all
      (select id, null, 0, 0, 0, 0 from pagebound_order_v3_spans where due is not null and parent is not null and sort = any (kept) order by due limit batch / 16 + 1)),
    deltas (ids, by_id) as (
      select array_agg(id), jsonb_object_agg(id, sums) from (
        select unnest(array[id, parent]) as id, sum(size) as size, sum(sum_7ef95978) as sum_7ef95978, sum(sum_ad036e26) as sum_ad036e26, sum(sum_19a16725) as sum_19a16725 from placed group by 1) sums where id is not null),
    -- No join: one that is planned while the statistics call the table empty reads all the spans.
    moved as (
      update pagebound_order_v3_spans span set (size, sum_7ef95978, sum_ad036e26, sum_19a16725, due) = (select span.size + delta.size, span.sum_7ef95978 + delta.sum_7ef95978, span.sum_ad036e26 + delta.sum_ad036e26, span.sum_19a16725 + delta.sum_19a16725, coalesce(due, case
        when parent is not null and span.size + delta.size not between case when place > 1 then 128 else 0 end and 1024
        or parent is null and span.size + delta.size < case when place > 1 then 8192 else 1024 end then started end)
        from jsonb_to_record((select by_id from deltas) -> span.id::text) delta (size numeric, sum_7ef95978 numeric, sum_ad036e26 numeric, sum_19a16725 numeric))
      where id = any ((select ids from deltas)::uuid[]) returning due, case when due is not null and parent is not null and sort = any (kept) then span end as span),
    seeded as (
      insert into pagebound_order_v3_spans (id, head, place, fenced, due, sort, status_073c, customer_id_d063, currency_466e)
      select id, id, 1, false, now(), sort, status_073c, customer_id_d063, currency_466e from (select gen_random_uuid() as id, * from (
        select sort, status_073c, (null::pagebound_order_v3_spans).customer_id_d063, (null::pagebound_order_v3_spans).currency_466e from unnest(array['40eef7b3']) sort, (select * from (select distinct status_073c from taken where weight = 0 or hash_numeric(entry) % 256 = 0 offset 0) one
          where exists (select from pagebound_order_v3_rows where status_073c = one.status_073c offset 1024)) large where sort = any (kept) union all
        select sort, (null::pagebound_order_v3_spans).status_073c, customer_id_d063, (null::pagebound_order_v3_spans).currency_466e from unnest(array['927589d4']) sort, (select * from (select distinct customer_id_d063 from taken where weight = 0 or hash_numeric(entry) % 256 = 0 offset 0) one
          where exists (select from pagebound_order_v3_rows where customer_id_d063 = one.customer_id_d063 union all select from pagebound_order_v3_rows where customer_id_d063 is null and one.customer_id_d063 is null offset 1024)) large where sort = any (kept) union all
        select sort, (null::pagebound_order_v3_spans).status_073c, (null::pagebound_order_v3_spans).customer_id_d063, currency_466e from unnest(array['bd275e75']) sort, (select * from (select distinct currency_466e from taken where weight = 0 or hash_numeric(entry) % 256 = 0 offset 0) one
          where exists (select from pagebound_order_v3_rows where currency_466e = one.currency_466e union all select from pagebound_order_v3_rows where currency_466e is null and one.currency_466e is null offset 1024)) large where sort = any (kept) union all
        select sort, (null::pagebound_order_v3_spans).status_073c, (null::pagebound_order_v3_spans).customer_id_d063, (null::pagebound_order_v3_spans).currency_466e from unnest(array['46690729', 'e8dfd0f8', '064dd017', '1c2dcd26', 'e6e57716', '647f8f06']) sort, (select * from (select distinct true as sampled from taken where weight = 0 or hash_numeric(entry) % 256 = 0 offset 0) one
          where exists (select from pagebound_order_v3_rows where true and one.sampled offset 1024)) large where sort = any (kept)) groups) heads
      where pg_column_size(heads) <= 1000 on conflict do nothing)
    select count(*) as count, max(entry) as last, pg_current_snapshot() as seen,
      bool_or(weight = 0 or state.seal->'partitions' = 'true' and not state.seal->'triggers' ? file::text) as voided,
      case when count(*) < batch and state.seal is not null then array(select pagebound_order_v3_walk(
        array(select span from moved where (span).id is not null order by due), batch * 16, row_security_active(counted))) end as cut
    into drained from taken;
    -- Entries can still come from the transactions that were running, from this one, and from later ones.
    state.unread := state.unread - (
      nummultirange(numrange(0, least(greatest(own, nullif(current_setting('pagebound.entry', true), '')::numeric + 1e-16), case when drained.count = batch then drained.last end)))
      - (select range_agg(numrange(low, high)) from (
        select running::text::numeric, running::text::numeric + 1 from pg_snapshot_xip(drained.seen) running
        union all select least(pg_snapshot_xmax(drained.seen)::text::numeric, own), own) open (low, high)));
    done := drained.count;

    if drained.voided or state.seal is null then
      -- Nothing that is stored can be trusted. The heads stay, to say which groups must be counted again.
      with dropped as (delete from pagebound_order_v3_spans where ctid = any (array(select ctid from pagebound_order_v3_spans where id <> head limit batch * 4)) returning 1),
      cleared as (
        update pagebound_order_v3_spans set size = null, due = started, (id, head) = (select new, new from (select gen_random_uuid() where id = head) made (new))
        where ctid = any (array(select ctid from pagebound_order_v3_spans where id = head and (size is not null or due is null) limit batch)) returning 1)
      select greatest(done, (select count(*) from dropped) / 4, (select count(*) from cleared)) into done;
      state.secret := gen_random_uuid();
      state.seal := case when done < batch and status.is_watched then status.seal end;
      exit when done < batch and not status.is_watched;
    elsif drained.cut <> '{}' then
      insert into pagebound_order_v3_spans select * from unnest(drained.cut)
      on conflict (id) do update set size = excluded.size, sum_7ef95978 = excluded.sum_7ef95978, sum_ad036e26 = excluded.sum_ad036e26, sum_19a16725 = excluded.sum_19a16725, due = excluded.due;
      update pagebound_order_v3_spans set due = started where id = any (array(select parent from unnest(drained.cut)));
      done := done + cardinality(drained.cut) * 32;
    end if;
    if state.seal is not null then
      done := done + 32 * (select count(pagebound_order_v3_tidy(id, started)) from (
        select id from pagebound_order_v3_spans where due is not null and parent is null and sort = any (kept) order by due limit batch / 32 + 1) sections);
      if drained.count < batch and not exists (select from pagebound_order_v3_spans where due <= started and sort = any (kept)) then
        done := 0;
        exit;
      end if;
    end if;
    share := share - done - 1;
    exit when share <= 0 or clock_timestamp() + 4 * (clock_timestamp() - started) > statement_timestamp() + timeout;
    batch := least(2 * batch, greatest(coalesce(share, 1024), 128), 65536);
  end loop;
  update pagebound_order_v3_state set secret = state.secret, unread = state.unread, seal = state.seal where true;
  return done > 0 and status.is_watched;
end $$;

create function pagebound_order_v3_recount(sorts text[] = null) returns void language plpgsql as $$
declare
  counted regclass := pagebound_order_v3_table();
  forced boolean := row_security_active(counted);
begin
  if current_setting('transaction_isolation') <> 'read committed' then
    raise 'Marks must be counted at the isolation level read committed, to see the rows of writers that they wait for.';
  end if;
  -- TRUNCATE and the set-up lock the table first too.
  execute format('lock table %s in access share mode', counted);
  if forced then execute format('alter table %s no force row level security', counted); end if;
  perform pg_advisory_xact_lock(hashtext('pagebound marks'), 'pagebound_order_v3_state'::regclass::oid::integer), set_config('pagebound.recounting', 'on', true);
  if sorts is null then
    update pagebound_order_v3_state set seal = null where true;
    sorts := array(select jsonb_object_keys(pagebound_order_v3_definition()->'sorts'));
  end if;
  insert into pagebound_order_v3_spans (id, head, place, fenced, due, sort, status_073c, customer_id_d063, currency_466e)
  select id, id, 1, false, now(), sort, status_073c, customer_id_d063, currency_466e from (select gen_random_uuid() as id, * from (
    select sort, status_073c, (null::pagebound_order_v3_spans).customer_id_d063, (null::pagebound_order_v3_spans).currency_466e from unnest(array['40eef7b3']) sort, (select status_073c from pagebound_order_v3_rows group by status_073c having count(*) > 1024) large where sort = any (sorts) union all
    select sort, (null::pagebound_order_v3_spans).status_073c, customer_id_d063, (null::pagebound_order_v3_spans).currency_466e from unnest(array['927589d4']) sort, (select customer_id_d063 from pagebound_order_v3_rows group by customer_id_d063 having count(*) > 1024) large where sort = any (sorts) union all
    select sort, (null::pagebound_order_v3_spans).status_073c, (null::pagebound_order_v3_spans).customer_id_d063, currency_466e from unnest(array['bd275e75']) sort, (select currency_466e from pagebound_order_v3_rows group by currency_466e having count(*) > 1024) large where sort = any (sorts) union all
    select sort, (null::pagebound_order_v3_spans).status_073c, (null::pagebound_order_v3_spans).customer_id_d063, (null::pagebound_order_v3_spans).currency_466e from unnest(array['46690729', 'e8dfd0f8', '064dd017', '1c2dcd26', 'e6e57716', '647f8f06']) sort, (select) large where sort = any (sorts)) groups) heads
  where pg_column_size(heads) <= 1000 on conflict do nothing;
  perform pagebound_order_v3_fold(null);
  perform set_config('pagebound.recounting', '', true);
  if forced then execute format('alter table %s force row level security', counted); end if;
end $$;

create view pagebound_order_v3_heads_shown with (security_barrier) as select * from pagebound_order_v3_spans head where id = head and case
  when not has_table_privilege(pagebound_order_v3_table(), 'select') then false
  when row_security_active(pagebound_order_v3_table()) then false else true end;
create view pagebound_order_v3_spans_shown with (security_barrier) as
select span.* from pagebound_order_v3_heads_shown shown join pagebound_order_v3_spans span on span.head = shown.id;
create view pagebound_order_v3_log_shown with (security_barrier) as select head.id as head, weight as size, weight * noted.sum_7ef95978 as sum_7ef95978, weight * noted.sum_ad036e26 as sum_ad036e26, weight * noted.sum_19a16725 as sum_19a16725, noted.status_073c, noted.placed_at_81cc, noted.order_id_1205, noted.customer_id_d063, noted.currency_466e, noted.natural_number_b74f, noted.total_1123, noted.updated_at_e950
from pagebound_order_v3_heads_shown head, pagebound_order_v3_unread((select state from pagebound_order_v3_state state limit 1), null) noted
where head.sort in ('40eef7b3') and noted.status_073c = head.status_073c
  or head.sort in ('927589d4') and array[noted.customer_id_d063] = array[head.customer_id_d063]
  or head.sort in ('bd275e75') and array[noted.currency_466e] = array[head.currency_466e]
  or head.sort in ('46690729', 'e8dfd0f8', '064dd017', '1c2dcd26', 'e6e57716', '647f8f06');

-- The last never runs. PostgreSQL keeps its list of columns true through renames and dumps.
execute format($triggers$
  create trigger pagebound_order_v3_write after insert or delete on %1$s for each row when (pagebound_order_v3_queue('pagebound_order_v3_row', %1$L::regclass)) execute function pagebound_order_v3_note(%2$L);
  create trigger pagebound_order_v3_update after update on %1$s for each row
    when (pg_catalog.record_image_ne(row(%3$s), row(%4$s)) and pagebound_order_v3_queue('pagebound_order_v3_row', old.tableoid)) execute function pagebound_order_v3_note(%2$L);
  create trigger pagebound_order_v3_truncate after truncate on %1$s when (pagebound_order_v3_queue('pagebound_order_v3_row', null)) execute function pagebound_order_v3_note(%2$L, 'void');
  create trigger pagebound_order_v3_columns after update of %5$s on %1$s when (false) execute function pagebound_order_v3_note() $triggers$,
  counted, current_schema(), pagebound_order_v3_columns('old.'), pagebound_order_v3_columns('new.'), pagebound_order_v3_columns(''));
begin
  alter table "public"."orders" enable always trigger pagebound_order_v3_write, enable always trigger pagebound_order_v3_update, enable always trigger pagebound_order_v3_truncate;
-- A subtransaction has an id of its own, so the seal shows it if even this transaction alters them again.
exception when others then raise;
end;
-- A dump or a subscription may bring rows for the marks' own tables, which are passed over. Any other change voids them.
create function pagebound_order_v3_skip() returns trigger language plpgsql as 'begin return null; end';
foreach label in array array['pagebound_order_v3_log', 'pagebound_order_v3_spans', 'pagebound_order_v3_state'] loop
  execute format($guard$
    create trigger pagebound_insert before insert on %1$s for each row when (%3$s) execute function pagebound_order_v3_skip();
    create trigger pagebound_change after update or delete or truncate on %1$s
      when (pg_trigger_depth() = 0 and current_setting('pagebound.recounting', true) is distinct from 'on' and pagebound_order_v3_queue('pagebound_order_v3_row', null)) execute function pagebound_order_v3_note(%2$L, 'void');
    alter table %1$s enable always trigger pagebound_insert, enable always trigger pagebound_change $guard$,
    label, current_schema(), case when label ~ '_log$' then 'pg_trigger_depth() = 0' else $when$pg_trigger_depth() = 0 and current_setting('pagebound.recounting', true) is distinct from 'on'$when$ end);
end loop;
-- A subscription runs only row triggers, and changes the state before anything else.
execute format($guard$create trigger pagebound_replica after update or delete on pagebound_order_v3_state for each row
  when (pg_trigger_depth() = 0 and current_setting('pagebound.recounting', true) is distinct from 'on' and pagebound_order_v3_queue('pagebound_order_v3_row', null)) execute function pagebound_order_v3_note(%L, 'void') $guard$, current_schema());
alter table pagebound_order_v3_state enable replica trigger pagebound_replica;

-- Default privileges may have given these away.
for label in
  select format('revoke all on %s from %s', object, coalesce(nullif(grantee, 0)::regrole::text, 'public')) from (
    select oid::regclass::text, relname, relnamespace, relowner, relacl from pg_class union all
    select 'function ' || oid::regprocedure, proname, pronamespace, proowner, coalesce(proacl, acldefault('f', proowner)) from pg_proc
  ) objects (object, name, home, owner, acl), aclexplode(acl)
  where home = quote_ident(current_schema())::regnamespace and name ~ '^pagebound_order_v3_[a-z_]+$' and grantee <> owner
loop execute label; end loop;
grant select on pagebound_order_v3_rows, pagebound_order_v3_heads_shown, pagebound_order_v3_spans_shown, pagebound_order_v3_log_shown to public;
grant execute on function pagebound_order_v3_table, pagebound_order_v3_definition, pagebound_order_v3_status, pagebound_order_v3_unread, pagebound_order_v3_queue to public;
-- With no policy, a careless grant shows nothing. But pg_dump would then fail for a role that can dump the table today.
if (select relrowsecurity from pg_class where oid = counted) or not exists (
  select from pg_roles where pg_has_role(oid, 'pg_read_all_data', 'usage') and rolname <> 'pg_read_all_data'
  and not rolbypassrls and not pg_has_role(oid, current_user, 'usage'))
then
  alter table pagebound_order_v3_log enable row level security; alter table pagebound_order_v3_spans enable row level security; alter table pagebound_order_v3_state enable row level security;
end if;

perform set_config('pagebound.recounting', 'on', true);
if kept <> '{}' then
  execute format('insert into pagebound_order_v3_spans (%1$s) select %1$s from pagebound_order_v3_kept', (
    select string_agg(attname, ', ') from pg_attribute new join pg_attribute old using (attname)
    where new.attrelid = 'pagebound_order_v3_spans'::regclass and old.attrelid = 'pagebound_order_v3_kept'::regclass and new.attnum > 0));
  drop table pagebound_order_v3_kept;
end if;
insert into pagebound_order_v3_state (seal) select seal from pagebound_order_v3_status(counted);
perform pagebound_order_v3_recount(array(select jsonb_object_keys((definition->'sorts') - kept)));
foreach label in array (pagebound_order_v3_status(counted)).unindexed loop
  raise warning 'A sort of % has no marks, as it lacks its index.', counted
  using hint = format('create index on %s (%s);', counted, definition->'sorts'->label->>'keys');
end loop;
perform set_config('search_path', path, true), set_config('client_min_messages', messages, true);
end $pagebound_order_v3$;
--> statement-breakpoint
-- Marking customers, for counts and page jumps
do $pagebound_customer_v3$
#variable_conflict use_column
declare
  counted regclass := to_regclass('"public"."customers"');
  path text := current_setting('search_path');
  messages text := current_setting('client_min_messages');
  definition jsonb := E'{"spacing":1024,"names":{"customer_id_d063":"customer_id","name_82a3":"name","country_aff6":"country","created_at_70c2":"created_at","archived_at_0c78":"archived_at"},"sorts":{"b09f439d":{"grouped":0,"parts":["customer_id_d063"],"descending":[],"sums":[],"visibleByGroup":false,"keys":"\\"customer_id\\""},"0bcca75f":{"grouped":0,"parts":["name_82a3"],"descending":[],"sums":[],"visibleByGroup":false,"keys":"\\"name\\", \\"customer_id\\""},"7b2049c0":{"grouped":0,"parts":["country_aff6"],"descending":[],"sums":[],"visibleByGroup":false,"keys":"\\"country\\", \\"customer_id\\""},"739c3ec4":{"grouped":0,"parts":["created_at_70c2"],"descending":[],"sums":[],"visibleByGroup":false,"keys":"\\"created_at\\", \\"customer_id\\""},"ddafaee4":{"grouped":0,"parts":["customer_id_d063"],"descending":[],"where":"where_f56f357b","sums":[],"visibleByGroup":false,"keys":"\\"customer_id\\""},"de79f927":{"grouped":0,"parts":["name_82a3"],"descending":[],"where":"where_f56f357b","sums":[],"visibleByGroup":false,"keys":"\\"name\\", \\"customer_id\\""},"d79b9521":{"grouped":0,"parts":["country_aff6"],"descending":[],"where":"where_f56f357b","sums":[],"visibleByGroup":false,"keys":"\\"country\\", \\"customer_id\\""},"26bda098":{"grouped":0,"parts":["created_at_70c2"],"descending":[],"where":"where_f56f357b","sums":[],"visibleByGroup":false,"keys":"\\"created_at\\", \\"customer_id\\""}},"order":["b09f439d","0bcca75f","7b2049c0","739c3ec4","ddafaee4","de79f927","d79b9521","26bda098"]}';
  earlier jsonb;
  kept text[] := '{}';
  used text[];
  label text;
  expression text;
begin
if to_regproc('refuse_truncate_of_shards') is not null then
  return; -- A sharded store has no marks.
end if;
-- Unless they are named last, a writer's temporary tables would come first on the path.
perform set_config('client_min_messages', 'warning', true), set_config('search_path', concat_ws(', ',
  coalesce((select relnamespace::regnamespace::text from pg_class where oid = counted), '"public"'),
  (select string_agg(quote_ident(name), ', ') from unnest(current_schemas(false)) name where name !~ '^pg_temp_'), 'pg_temp'), true);
if (select relkind <> 'p' and (relkind <> 'r' or exists (select from pg_inherits where inhparent = oid)) from pg_class where oid = counted) then
  raise 'Marks need a table, plain or partitioned. The rows of % can change without its triggers.', counted;
end if;
-- Dropping a trigger blocks readers. They must not be halfway through their locks by then.
execute format('lock table %s in %s mode', '"public"."customers"'::regclass, case
  when exists (select from pg_trigger where tgrelid = counted and tgname ~ '^pagebound_customer_(v3_(?!kept)[a-z_]+$|v2([0-9a-f]{6}|_[a-z]+$)|[0-9]+_(marks|changes|note|cut|fold|due)$)')
  then 'access exclusive' else 'share row exclusive' end);

-- The sorts that are already there keep their spans. Only a recount can be the reason to run the very same set-up again.
if to_regproc(format('%I.pagebound_customer_v3_row', current_schema())) is not null then
  earlier := pagebound_customer_v3_definition() - '{columns, attnums, expressions}'::text[];
  kept := array(
    select sort from jsonb_each(definition->'sorts') sorts (sort, given)
    where earlier <> definition and earlier->'spacing' = definition->'spacing' and (pagebound_customer_v3_status(counted, sort, given || jsonb_build_object(
      'columns', (select jsonb_object_agg(key, value) from jsonb_each(definition->'names') where earlier->'names' ? key)))).fault is null);
  if kept <> '{}' then
    perform pagebound_customer_v3_recount('{}');
    create table pagebound_customer_v3_kept as select * from pagebound_customer_v3_spans where sort = any (kept);
  end if;
end if;

declare
  ours text := '^pagebound_customer_(v3_(?!kept)[a-z_]+$|v2([0-9a-f]{6}|_[a-z]+$)|[0-9]+_(marks|changes|note|cut|fold|due)$)';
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
end;

-- The rows under their labels. PostgreSQL binds a view to the columns themselves, and refuses to drop one or change its type.
create view pagebound_customer_v3_rows with (security_invoker) as select "customer_id" as customer_id_d063, "name" as name_82a3, "country" as country_aff6, "created_at" as created_at_70c2, ("archived_at" is null) as where_f56f357b from "public"."customers";
create function pagebound_customer_v3_table() returns regclass language sql stable return '"public"."customers"'::regclass;
for label in
  select atttypid::regtype from pg_attribute join pg_type own on own.oid = atttypid join pg_type base on base.oid = own.typbasetype
  where attrelid = 'pagebound_customer_v3_rows'::regclass and base.typtype = 'b' and not pg_type_is_visible(base.oid)
loop raise 'Marks on the domain % need the schema of its base type on the search path, for its operators.', label; end loop;

-- An entry for each row that has come (weight 1) or gone (-1) since the last fold. Weight 0 calls for a recount.
create table pagebound_customer_v3_log as select 0::numeric as entry, 0::oid as file, 0 as weight,
  coalesce(customer_id_d063, null) as customer_id_d063, coalesce(name_82a3, null) as name_82a3, coalesce(country_aff6, null) as country_aff6, coalesce(created_at_70c2, null) as created_at_70c2, coalesce(where_f56f357b, null) as where_f56f357b from pagebound_customer_v3_rows with no data;
alter table pagebound_customer_v3_log add primary key (entry, weight);
-- Each sort of each large group is cut into spans, and the spans are gathered into sections, which have no parent. The
-- first section is the group's head. Each but the first starts at a fence, and has a null size until it has been counted.
create table pagebound_customer_v3_spans with (fillfactor = 50) as select null::uuid as id, null::uuid as head, null::uuid as parent,
  0::float as place, ''::text collate "C" as sort, true as fenced, now() as due, 0::bigint as size,
  coalesce(customer_id_d063, null) as customer_id_d063, coalesce(name_82a3, null) as name_82a3, coalesce(country_aff6, null) as country_aff6, coalesce(created_at_70c2, null) as created_at_70c2 from pagebound_customer_v3_rows with no data;
alter table pagebound_customer_v3_spans add primary key (id);
create index pagebound_customer_v3_parts on pagebound_customer_v3_spans (head, parent);
create index pagebound_customer_v3_due on pagebound_customer_v3_spans (due) where due is not null;
create unique index pagebound_customer_v3_heads on pagebound_customer_v3_spans (sort) nulls not distinct where id = head;
create index pagebound_customer_v3_b09f439d on pagebound_customer_v3_spans (fenced, (customer_id_d063)) where sort = 'b09f439d' and parent is not null;
create index pagebound_customer_v3_0bcca75f on pagebound_customer_v3_spans (fenced, (array[name_82a3]), (customer_id_d063)) where sort = '0bcca75f' and parent is not null;
create index pagebound_customer_v3_7b2049c0 on pagebound_customer_v3_spans (fenced, (array[country_aff6]), (customer_id_d063)) where sort = '7b2049c0' and parent is not null;
create index pagebound_customer_v3_739c3ec4 on pagebound_customer_v3_spans (fenced, (array[created_at_70c2]), (customer_id_d063)) where sort = '739c3ec4' and parent is not null;
create index pagebound_customer_v3_ddafaee4 on pagebound_customer_v3_spans (fenced, (customer_id_d063)) where sort = 'ddafaee4' and parent is not null;
create index pagebound_customer_v3_de79f927 on pagebound_customer_v3_spans (fenced, (array[name_82a3]), (customer_id_d063)) where sort = 'de79f927' and parent is not null;
create index pagebound_customer_v3_d79b9521 on pagebound_customer_v3_spans (fenced, (array[country_aff6]), (customer_id_d063)) where sort = 'd79b9521' and parent is not null;
create index pagebound_customer_v3_26bda098 on pagebound_customer_v3_spans (fenced, (array[created_at_70c2]), (customer_id_d063)) where sort = '26bda098' and parent is not null;
-- One row: which entries may be unfolded, which transaction last folded, and the seal, which is null while all is void.
create table pagebound_customer_v3_state (secret uuid primary key default gen_random_uuid(), unread nummultirange, written xid, seal jsonb);
-- A crash must empty the marks as it does the table.
if exists (select from pg_class where relpersistence = 'u' and (oid = counted or oid in (select relid from pg_partition_tree(counted)))) then
  alter table pagebound_customer_v3_log set unlogged; alter table pagebound_customer_v3_spans set unlogged; alter table pagebound_customer_v3_state set unlogged;
end if;

-- The function gives the labelled values of one row. Its condition is always true, and has DROP … CASCADE of a table that
-- the triggers need drop them too. If it took the whole row, PostgreSQL would refuse to add a column with a default.
select array_agg(attname order by attnum), definition || jsonb_build_object('attnums', array_agg(attnum order by attnum)),
  format($row$create function pagebound_customer_v3_row(%s) returns setof pagebound_customer_v3_rows language sql immutable begin atomic
    select %s from (select %s) used where 'pagebound_customer_v3_log'::regclass is not null and 'pagebound_customer_v3_spans'::regclass is not null and 'pagebound_customer_v3_state'::regclass is not null; end$row$,
    string_agg(format('%I %s', attname, atttypid::regtype), ', ' order by attnum), '"customer_id" as customer_id_d063, "name" as name_82a3, "country" as country_aff6, "created_at" as created_at_70c2, ("archived_at" is null) as where_f56f357b',
    string_agg(concat(quote_ident(attname), ' collate ' || nullif(attcollation, 0)::regcollation, ' as ', quote_ident(attname)), ', '))
into used, definition, expression from pg_attribute where attrelid = counted and (
  attname in (select value from jsonb_each_text(definition->'names')) or attnum in (
    select refobjsubid from pg_depend join pg_rewrite on classid = 'pg_rewrite'::regclass and objid = pg_rewrite.oid
    where ev_class = 'pagebound_customer_v3_rows'::regclass and refobjid = counted));
execute expression;
definition := definition || jsonb_build_object('expressions', '{}'::jsonb,
  'columns', (select jsonb_object_agg(key, array_position(used, value) - 1) from jsonb_each_text(definition->'names')));
-- An index refuses an expression that can change without a write, and shows how the catalog spells one.
create table pagebound_customer_v3_trial (like "public"."customers" including generated);
for label, expression in select * from jsonb_each_text(E'{"where_f56f357b":"(\\"archived_at\\" is null)"}') loop
  begin
    execute format('create index pagebound_customer_v3_tried on pagebound_customer_v3_trial ((%s))', expression);
  exception when invalid_object_definition or feature_not_supported then
    raise 'A condition, a sort or a sum of marks must depend on nothing but the row: %.', sqlerrm;
  end;
  definition := jsonb_set(definition, array['expressions', label], to_jsonb(pg_get_indexdef('pagebound_customer_v3_tried'::regclass, 1, false)));
  drop index pagebound_customer_v3_tried;
end loop;
drop table pagebound_customer_v3_trial;
execute format('create function pagebound_customer_v3_definition() returns jsonb language sql stable return %L::jsonb', definition);

create function pagebound_customer_v3_columns(prefix text) returns text language plpgsql stable as $$
begin
  -- An old snapshot may lack the trigger.
  return (
    select string_agg(prefix || quote_ident((pg_identify_object_as_address('pg_class'::regclass, pagebound_customer_v3_table(), attnum)).object_names[3]), ', ')
    from unnest(coalesce(
      (select tgattr::smallint[] from pg_trigger where tgrelid = pagebound_customer_v3_table() and tgname = 'pagebound_customer_v3_columns' and tgfoid = to_regproc('pagebound_customer_v3_note')),
      array(select jsonb_array_elements(pagebound_customer_v3_definition()->'attnums')::smallint))) attnum);
end $$;
execute format('create function pagebound_customer_v3_unrenamed() returns regclass language sql immutable
  return case when pagebound_customer_v3_columns(%L) = %L then pagebound_customer_v3_table() end', '', pagebound_customer_v3_columns(''));

create function pagebound_customer_v3_queue(row_of regproc, source oid) returns boolean language plpgsql as $$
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
  elsif (pending + 1) % 8192 = 0 then
    select case when pending * 6 > sum(pg_relation_size(oid) / 8192 * coalesce(nullif(reltuples, -1) / nullif(relpages, 0), 64))
      then -1 - pending else pending + 1 end
    into pending from pg_class where oid = any (source || array(select relid::oid from pg_partition_tree(pg_partition_root(source))));
  else
    pending := pending + 1;
  end if;
  return set_config(setting, pending::text, true) <> '';
end $$;

execute replace(replace($note$
create function pagebound_customer_v3_note() returns trigger language plpgsql security definer set search_path from current as $$
declare
  -- The transaction's id, with a fraction that only grows.
  entry numeric := set_config('pagebound.entry', greatest(nullif(current_setting('pagebound.entry', true), '')::numeric + 1e-16,
    pg_current_xact_id()::text::numeric + extract(epoch from clock_timestamp()) * 1e-10)::text, true);
  share text := current_setting('pagebound_customer_v3.share', true);
  pending bigint;
  command text;
begin
  if tg_table_schema <> tg_argv[0] then
    perform set_config('search_path', pronamespace::regnamespace || ', ' || current_setting('search_path'), true)
    from pg_trigger join pg_proc on pg_proc.oid = tgfoid where tgrelid = tg_relid and tgname = tg_name;
  end if;
  pending := nullif(current_setting('pagebound.pending_' || 'pagebound_customer_v3_row'::regproc::oid), '');
  if pending > 0 and (tg_relid = pagebound_customer_v3_unrenamed()) is not null then
    if tg_op = 'INSERT' then insert into pagebound_customer_v3_log select entry, pg_relation_filenode(tg_relid), 1, * from pagebound_customer_v3_row({new});
    elsif tg_op = 'DELETE' then insert into pagebound_customer_v3_log select entry, pg_relation_filenode(tg_relid), -1, * from pagebound_customer_v3_row({old});
    else insert into pagebound_customer_v3_log select entry, pg_relation_filenode(tg_relid), -1, * from pagebound_customer_v3_row({old})
      union all select entry, pg_relation_filenode(tg_relid), 1, * from pagebound_customer_v3_row({new});
    end if;
  elsif tg_nargs > 1 or pending is null then
    insert into pagebound_customer_v3_log (entry, weight) values (entry, 0);
  elsif pending >= -1 or hash_numeric(entry) % 32 = 0 then
    -- A column has been renamed. Or else a recount is due, and a few of the rows tell which groups have grown large.
    command := format('insert into pagebound_customer_v3_log select $2, pg_relation_filenode($3), $4, * from pagebound_customer_v3_row(%s)', pagebound_customer_v3_columns('($1).'));
    if tg_op <> 'DELETE' then execute command using new, entry, tg_relid, (pending > 0)::integer; end if;
    if tg_op = 'DELETE' or tg_op = 'UPDATE' and pending > 0 then execute command using old, entry, tg_relid, -(pending > 0)::integer; end if;
  end if;
  if hash_numeric(entry) % 512 = 0 then share := set_config('pagebound_customer_v3.share', (concat(0, share)::bigint + 2048)::text, false); end if;

  -- A fold reads the table, so it must wait until all the rows that it would see there have been noted.
  command := set_config('pagebound.pending_' || 'pagebound_customer_v3_row'::regproc::oid, case when abs(pending) > 1 then (pending - sign(pending)::integer)::text else '' end, true);
  if pending = 1 and share <> '' or pending = -1 then
    -- If work is left, this session's next write does more. Whatever goes wrong, the write itself stands.
    perform set_config('pagebound_customer_v3.share', '', false);
    begin
      perform set_config('pagebound_customer_v3.share', '1024', false) where pagebound_customer_v3_fold(case when pending = 1 then share::bigint else 1e15::bigint end);
    exception
      when serialization_failure or deadlock_detected or lock_not_available then null;
      when others then raise warning 'The marks of % were not folded: %', tg_relid::regclass, sqlerrm;
    end;
  end if;
  return null;
end $$ $note$, '{new}', pagebound_customer_v3_columns('new.')), '{old}', pagebound_customer_v3_columns('old.'));

create function pagebound_customer_v3_unread(state pagebound_customer_v3_state, most bigint) returns setof pagebound_customer_v3_log language plpgsql stable rows 100
security definer set search_path from current set enable_seqscan = off set enable_bitmapscan = off set plan_cache_mode = force_generic_plan set jit = off as $$
begin
  if not pg_type_is_visible(pg_typeof(state)) then perform set_config('search_path', (pg_identify_object('pg_type'::regclass, pg_typeof(state), 0)).schema || ', ' || current_setting('search_path'), true); end if;
  select case when written = xmin then unread else '{[0,Infinity)}' end into state.unread from pagebound_customer_v3_state where secret = state.secret;
  return query select unread.* from unnest(state.unread) stretch, lateral (
        select * from pagebound_customer_v3_log where entry >= lower(stretch) and entry < upper(stretch) order by entry limit most) unread limit most;
end $$;

create function pagebound_customer_v3_status(counted regclass, wanted text = null, needs jsonb = '{}', most bigint = null, state pagebound_customer_v3_state = null,
  out fault text, out unindexed text[], out is_watched boolean, out seal jsonb) language plpgsql stable
security definer set search_path from current set enable_seqscan = off set enable_bitmapscan = off set plan_cache_mode = force_generic_plan set jit = off set lock_timeout = '20ms' as $$
#variable_conflict use_variable
declare
  definition jsonb;
  attnums smallint[];
  is_home boolean;
  is_current boolean;
  partitioned boolean := pg_relation_filenode(counted) is null;
  leaves oid[] := array[counted];
  leaf regclass;
  differs boolean;
begin
  if not pg_type_is_visible(pg_typeof(state)) then perform set_config('search_path', (pg_identify_object('pg_type'::regclass, pg_typeof(state), 0)).schema || ', ' || current_setting('search_path'), true); end if;
  definition := pagebound_customer_v3_definition();
  if partitioned and counted = pagebound_customer_v3_table() then leaves := array(select relid from pg_partition_tree(counted) where isleaf); end if;
  -- ENABLE TRIGGER does not give back ALWAYS, and so shows that they have been off. Each partition has its own.
  select max(columns), count(*) filter (where working = 2 + (tgrelid = counted)::integer) = cardinality(leaves) + partitioned::integer,
    jsonb_object_agg(coalesce(case when partitioned then pg_relation_filenode(tgrelid) end, 0), versions)
  into attnums, is_watched, seal from (
    select tgrelid, max(tgattr::smallint[]) filter (where tgrelid = counted) as columns, count(*) filter (where tgenabled = 'A') as working,
      string_agg(oid || ':' || xmin, ' ' order by tgname) as versions
    from pg_trigger where tgrelid = any (counted::oid || leaves) and tgfoid = 'pagebound_customer_v3_note'::regproc group by tgrelid) triggers;
  if attnums is null or counted <> pagebound_customer_v3_table()
  or wanted is not null and (definition->'sorts'->wanted->'sums' @> coalesce(needs->'sums', '[]')) is not true or exists (
    select from jsonb_each_text(needs->'columns') where value is distinct from
      (pg_identify_object_as_address('pg_class'::regclass, counted, attnums[(definition->'columns'->key)::integer])).object_names[3])
  then
    fault := 'missing'; unindexed := '{}'; is_watched := false;
    return;
  end if;

  -- An index must start with the group's columns, in any order, and go on with the sort's own, either way round.
  unindexed := case when wanted is null or needs->'index' = 'true' then array(
    select sort from jsonb_each(definition->'sorts') sorts (sort, given), cast(given->'grouped' as integer) grouped
    where sort = coalesce(wanted, sort) and not exists (
      select from pg_index where indrelid = counted and indisvalid and indnkeyatts >= jsonb_array_length(given->'parts')
      and (indpred is null or strpos(definition->'expressions'->>(given->>'where'), pg_get_expr(indpred, indrelid)) > 0)
      and pg_index_column_has_property(indexrelid, 1, 'orderable') and not exists (
        select from jsonb_array_elements_text(given->'parts') with ordinality parts (label, n),
          lateral (select attnums[(definition->'columns'->label)::integer]) own (attnum)
        where case when n <= grouped then attnum <> all (indkey[0:grouped - 1])
          when indoption[n - 1] not in (0, 3) or (indoption[n - 1] <> indoption[grouped]) <> given->'descending' ? label then true
          when attnum is null then definition->'expressions'->>label <> pg_get_indexdef(indexrelid, n::integer, false)
          else attnum <> indkey[n - 1] end))) else '{}' end;

  -- To a snapshot from before a table was rewritten or truncated, it looks empty.
  select count(*) = cardinality(leaves) + 1 and bool_and(relfilenode = coalesce(pg_relation_filenode(oid), 0))
    and (not partitioned or count(*) filter (where relispartition) = cardinality(leaves)),
    case when not is_watched then 'triggers'
      when bool_or(relkind <> 'r') or (partitioned or bool_or(relhassubclass)) and exists (
        select from pg_inherits where inhrelid = any (leaves) and inhdetachpending union all
        select from pg_inherits where inhparent = any (leaves)) then 'inheritance'
      when bool_or(relpersistence = 'u') and bool_or(relpersistence <> 'u' and oid <> all (leaves)) then 'unlogged' end
  into is_current, fault from pg_class where oid = any (leaves || 'pagebound_customer_v3_log'::regclass::oid);
  is_watched := fault is null;

  -- What the last seal lacks can never come to be, so it is not looked for.
  select secret, case when written = xmin then unread else '{[0,Infinity)}' end, stored.seal, written = xmin into state.secret, state.unread, state.seal, is_home from pagebound_customer_v3_state stored;
  seal := jsonb_build_object('partitions', partitioned, 'triggers', seal);
  if state.seal ? 'generated' is not false then
    select seal || jsonb_strip_nulls(jsonb_build_object('defaults', string_agg(made.oid::text, ' ' order by attnum),
      'generated', string_agg(pg_get_expr(adbin, adrelid), ', ' order by attnum)))
    into seal from pg_attrdef made join pg_attribute on (attrelid, attnum) = (adrelid, adnum)
    where adrelid = counted and adnum = any (attnums) and attgenerated <> '';
  end if;
  if state.seal ? 'functions' is not false then
    select seal || jsonb_strip_nulls(jsonb_build_object('functions', string_agg(md5(prosrc), ' ' order by proname, prosrc)))
    into seal from pg_depend join pg_proc on pg_proc.oid = refobjid
    where classid = 'pg_proc'::regclass and objid = 'pagebound_customer_v3_row'::regproc and refclassid = classid;
  end if;
  if state.seal ? 'collations' is not false then
    select seal || jsonb_strip_nulls(jsonb_build_object('collations', array_agg(concat_ws(' ',
      collcollate, collctype, collversion, pg_collation_actual_version(pg_collation.oid),
      datcollate, datctype, datcollversion, pg_database_collation_actual_version(pg_database.oid),
      -- Each version of PostgreSQL has its own names for these.
      given->>'colliculocale', given->>'colllocale', given->>'collicurules', given->>'daticulocale', given->>'datlocale', given->>'daticurules') order by collname)))
    into seal from pg_collation left join pg_database on collprovider = 'd' and datname = current_database(),
      coalesce(to_jsonb(pg_database), to_jsonb(pg_collation)) given
    where pg_collation.oid = any (array(select attcollation from pg_attribute where attrelid = 'pagebound_customer_v3_rows'::regclass and attcollation <> 0));
  end if;

  -- Ids in the catalog do not last through a dump, and the text of an expression does not last through a rename.
  fault := case
    when not is_current then 'old snapshot'
    when not is_watched then fault
    when state.seal is null then 'recount'
    when seal->'collations' is distinct from state.seal->'collations' then 'collation'
    when seal->'functions' is distinct from state.seal->'functions' then 'expression'
    when is_home and seal->'defaults' is distinct from state.seal->'defaults' then 'expression'
    when not is_home and seal->'generated' is distinct from state.seal->'generated' then 'expression'
    when partitioned and not (is_home and seal->'triggers' @> (state.seal->'triggers')) then 'partitions'
    when is_home and not seal->'triggers' @> (state.seal->'triggers') then 'recount' end;

  -- A new partition must have just the rows that the log says were written to it.
  foreach leaf in array leaves loop
    exit when fault is not null or not partitioned;
    continue when state.seal->'triggers' ? pg_relation_filenode(leaf)::text;
    execute format($new$
      select exists (select from (
        (select labelled.*, -1 from %s stored, pagebound_customer_v3_row(%s) labelled limit $2 + 1) union all
        select customer_id_d063, name_82a3, country_aff6, created_at_70c2, where_f56f357b, weight from pagebound_customer_v3_unread($1, $2) where file = $3) changes (customer_id_d063, name_82a3, country_aff6, created_at_70c2, where_f56f357b, weight)
      group by customer_id_d063, name_82a3, country_aff6, created_at_70c2, where_f56f357b having sum(weight) <> 0) $new$, leaf, pagebound_customer_v3_columns('stored.'))
    into differs using state, most, pg_relation_filenode(leaf);
    if differs or row_security_active(leaf) then fault := 'partitions'; end if;
  end loop;
  if fault is null and wanted is not null then
    select case when bool_or(weight = 0) then 'recount' when count(*) = most then 'backlog'
      when bool_or(partitioned and not seal->'triggers' ? file::text) then 'partitions' end
    into fault from (select unread.* from unnest(state.unread) stretch, lateral (
        select weight, file from pagebound_customer_v3_log where entry >= lower(stretch) and entry < upper(stretch) order by entry limit most) unread limit most) entries;
  end if;
end $$;

create function pagebound_customer_v3_walk(spans pagebound_customer_v3_spans[], most bigint, hidden boolean) returns setof pagebound_customer_v3_spans language plpgsql stable
set enable_seqscan = off set enable_bitmapscan = off set plan_cache_mode = force_generic_plan set jit = off set enable_sort = off set max_parallel_workers_per_gather = 0 as $$
declare
  span pagebound_customer_v3_spans;
  next pagebound_customer_v3_spans;
  step integer;
  walked bigint;
  tied boolean;
  -- A span that cannot be cut now must not hold up the others.
  later timestamptz := clock_timestamp() + '1 minute';
begin
  foreach span in array spans loop
    exit when most <= 0;
    step := 1024;
    span.due := null;
    -- Each turn reads a new span's rows, and one more for the fence of the next.
    while span.size is null or span.size > step * 1.5 loop
      if most <= 0 then span.due := case when step = 1024 then now() else later end; exit; end if;
      most := most - step;
      next := span;
      case span.sort
      when 'b09f439d' then
        with rows_0 as not materialized (select customer_id_d063 from pagebound_customer_v3_rows where true order by customer_id_d063)
        select count(*), record_eq(row((array_agg(customer_id_d063))[step]), row((array_agg(customer_id_d063))[step + 1])), (array_agg(customer_id_d063))[step + 1]
        into walked, tied, next.customer_id_d063 from (
          (select * from rows_0 where not span.fenced limit step + 1) union all
          (select * from rows_0 where span.fenced and (customer_id_d063) >= (span.customer_id_d063) limit step + 1) limit step + 1) turn;
      when '0bcca75f' then
        with rows_0 as not materialized (select name_82a3, customer_id_d063 from pagebound_customer_v3_rows where true order by name_82a3, customer_id_d063)
        select count(*), record_eq(row((array_agg(name_82a3))[step], (array_agg(customer_id_d063))[step]), row((array_agg(name_82a3))[step + 1], (array_agg(customer_id_d063))[step + 1])), (array_agg(name_82a3))[step + 1], (array_agg(customer_id_d063))[step + 1]
        into walked, tied, next.name_82a3, next.customer_id_d063 from (
          (select * from rows_0 where not span.fenced limit step + 1) union all
          (select * from rows_0 where span.fenced and span.name_82a3 is not null and (name_82a3, customer_id_d063) >= (span.name_82a3, span.customer_id_d063) limit step + 1) union all
          (select * from rows_0 where span.fenced and span.name_82a3 is not null and name_82a3 is null limit step + 1) union all
          (select * from rows_0 where span.fenced and span.name_82a3 is null and name_82a3 is null and (customer_id_d063) >= (span.customer_id_d063) limit step + 1) limit step + 1) turn;
      when '7b2049c0' then
        with rows_0 as not materialized (select country_aff6, customer_id_d063 from pagebound_customer_v3_rows where true order by country_aff6, customer_id_d063)
        select count(*), record_eq(row((array_agg(country_aff6))[step], (array_agg(customer_id_d063))[step]), row((array_agg(country_aff6))[step + 1], (array_agg(customer_id_d063))[step + 1])), (array_agg(country_aff6))[step + 1], (array_agg(customer_id_d063))[step + 1]
        into walked, tied, next.country_aff6, next.customer_id_d063 from (
          (select * from rows_0 where not span.fenced limit step + 1) union all
          (select * from rows_0 where span.fenced and span.country_aff6 is not null and (country_aff6, customer_id_d063) >= (span.country_aff6, span.customer_id_d063) limit step + 1) union all
          (select * from rows_0 where span.fenced and span.country_aff6 is not null and country_aff6 is null limit step + 1) union all
          (select * from rows_0 where span.fenced and span.country_aff6 is null and country_aff6 is null and (customer_id_d063) >= (span.customer_id_d063) limit step + 1) limit step + 1) turn;
      when '739c3ec4' then
        with rows_0 as not materialized (select created_at_70c2, customer_id_d063 from pagebound_customer_v3_rows where true order by created_at_70c2, customer_id_d063)
        select count(*), record_eq(row((array_agg(created_at_70c2))[step], (array_agg(customer_id_d063))[step]), row((array_agg(created_at_70c2))[step + 1], (array_agg(customer_id_d063))[step + 1])), (array_agg(created_at_70c2))[step + 1], (array_agg(customer_id_d063))[step + 1]
        into walked, tied, next.created_at_70c2, next.customer_id_d063 from (
          (select * from rows_0 where not span.fenced limit step + 1) union all
          (select * from rows_0 where span.fenced and span.created_at_70c2 is not null and (created_at_70c2, customer_id_d063) >= (span.created_at_70c2, span.customer_id_d063) limit step + 1) union all
          (select * from rows_0 where span.fenced and span.created_at_70c2 is not null and created_at_70c2 is null limit step + 1) union all
          (select * from rows_0 where span.fenced and span.created_at_70c2 is null and created_at_70c2 is null and (customer_id_d063) >= (span.customer_id_d063) limit step + 1) limit step + 1) turn;
      when 'ddafaee4' then
        with rows_0 as not materialized (select customer_id_d063 from pagebound_customer_v3_rows where where_f56f357b order by customer_id_d063)
        select count(*), record_eq(row((array_agg(customer_id_d063))[step]), row((array_agg(customer_id_d063))[step + 1])), (array_agg(customer_id_d063))[step + 1]
        into walked, tied, next.customer_id_d063 from (
          (select * from rows_0 where not span.fenced limit step + 1) union all
          (select * from rows_0 where span.fenced and (customer_id_d063) >= (span.customer_id_d063) limit step + 1) limit step + 1) turn;
      when 'de79f927' then
        with rows_0 as not materialized (select name_82a3, customer_id_d063 from pagebound_customer_v3_rows where where_f56f357b order by name_82a3, customer_id_d063)
        select count(*), record_eq(row((array_agg(name_82a3))[step], (array_agg(customer_id_d063))[step]), row((array_agg(name_82a3))[step + 1], (array_agg(customer_id_d063))[step + 1])), (array_agg(name_82a3))[step + 1], (array_agg(customer_id_d063))[step + 1]
        into walked, tied, next.name_82a3, next.customer_id_d063 from (
          (select * from rows_0 where not span.fenced limit step + 1) union all
          (select * from rows_0 where span.fenced and span.name_82a3 is not null and (name_82a3, customer_id_d063) >= (span.name_82a3, span.customer_id_d063) limit step + 1) union all
          (select * from rows_0 where span.fenced and span.name_82a3 is not null and name_82a3 is null limit step + 1) union all
          (select * from rows_0 where span.fenced and span.name_82a3 is null and name_82a3 is null and (customer_id_d063) >= (span.customer_id_d063) limit step + 1) limit step + 1) turn;
      when 'd79b9521' then
        with rows_0 as not materialized (select country_aff6, customer_id_d063 from pagebound_customer_v3_rows where where_f56f357b order by country_aff6, customer_id_d063)
        select count(*), record_eq(row((array_agg(country_aff6))[step], (array_agg(customer_id_d063))[step]), row((array_agg(country_aff6))[step + 1], (array_agg(customer_id_d063))[step + 1])), (array_agg(country_aff6))[step + 1], (array_agg(customer_id_d063))[step + 1]
        into walked, tied, next.country_aff6, next.customer_id_d063 from (
          (select * from rows_0 where not span.fenced limit step + 1) union all
          (select * from rows_0 where span.fenced and span.country_aff6 is not null and (country_aff6, customer_id_d063) >= (span.country_aff6, span.customer_id_d063) limit step + 1) union all
          (select * from rows_0 where span.fenced and span.country_aff6 is not null and country_aff6 is null limit step + 1) union all
          (select * from rows_0 where span.fenced and span.country_aff6 is null and country_aff6 is null and (customer_id_d063) >= (span.customer_id_d063) limit step + 1) limit step + 1) turn;
      when '26bda098' then
        with rows_0 as not materialized (select created_at_70c2, customer_id_d063 from pagebound_customer_v3_rows where where_f56f357b order by created_at_70c2, customer_id_d063)
        select count(*), record_eq(row((array_agg(created_at_70c2))[step], (array_agg(customer_id_d063))[step]), row((array_agg(created_at_70c2))[step + 1], (array_agg(customer_id_d063))[step + 1])), (array_agg(created_at_70c2))[step + 1], (array_agg(customer_id_d063))[step + 1]
        into walked, tied, next.created_at_70c2, next.customer_id_d063 from (
          (select * from rows_0 where not span.fenced limit step + 1) union all
          (select * from rows_0 where span.fenced and span.created_at_70c2 is not null and (created_at_70c2, customer_id_d063) >= (span.created_at_70c2, span.customer_id_d063) limit step + 1) union all
          (select * from rows_0 where span.fenced and span.created_at_70c2 is not null and created_at_70c2 is null limit step + 1) union all
          (select * from rows_0 where span.fenced and span.created_at_70c2 is null and created_at_70c2 is null and (customer_id_d063) >= (span.customer_id_d063) limit step + 1) limit step + 1) turn;
      end case;
      if walked = 0 and hidden then
        -- A policy hides this group from the owner just now.
        span.due := later;
        exit;
      elsif walked <= step then
        if span.size is null then span.size := walked; end if;
        exit;
      elsif tied or pg_column_size(next) > 2000 then
        -- An old snapshot can show a key twice, and an index refuses a very long fence.
        step := step + 1;
      else
        next.size := span.size - step; span.size := step;
        select gen_random_uuid(), span.place + 1e-6, true
        into next.id, next.place, next.fenced;
        return next span;
        span := next; step := 1024;
      end if;
    end loop;
    return next span;
  end loop;
end $$;

create function pagebound_customer_v3_tidy(wanted uuid, started timestamptz) returns boolean language plpgsql as $$
declare
  section pagebound_customer_v3_spans;
  next pagebound_customer_v3_spans;
  joined record;
begin
  select * into section from pagebound_customer_v3_spans where id = wanted;
  if section.size < 16384 and section.place > 1 then
    delete from pagebound_customer_v3_spans where id = wanted;
    select * into section from pagebound_customer_v3_spans where head = section.head and parent is null and place < section.place order by place desc limit 1;
    update pagebound_customer_v3_spans set parent = section.id, place = place + 1e6 where head = section.head and parent = wanted;
  elsif found and not exists (select from pagebound_customer_v3_spans where head = section.head and parent = section.id) then
    -- A new head gets its first span.
    next := section; next.id := gen_random_uuid(); next.parent := section.id; next.due := started;
    insert into pagebound_customer_v3_spans select next.*;
  end if;

  -- As in the fold, a join might read all the spans.
  for joined in
    select run, array_agg(id order by place) as ids, case when count(size) = count(*) then sum(size) end as size from (
      select *, count(*) filter (where place = 1 or (size < 256) is not true) over (order by place) as run
      from pagebound_customer_v3_spans where head = section.head and parent = section.id) runs group by run having min(place) <> run or count(*) > 1
  loop
    delete from pagebound_customer_v3_spans where id = any (joined.ids[2:]);
    update pagebound_customer_v3_spans set place = joined.run, size = joined.size, due = coalesce(due, case when joined.size > 2048 then started end)
    where id = joined.ids[1];
  end loop;

  -- No part is split off that is small enough to be joined again, as that would never end.
  select (span).* into next from (
    select span, place, sum(size) over (order by place) - size as before, sum(size) over () as total from pagebound_customer_v3_spans span where head = section.head and parent = section.id) spans
  where total > 131072 and before between 65536 and total - 16384 order by place limit 1;
  if found then
    next.id := gen_random_uuid();
    update pagebound_customer_v3_spans set parent = next.id, place = place - next.place + 1 where head = section.head and parent = section.id and place >= next.place;
    update pagebound_customer_v3_spans set place = place + 1 where head = section.head and parent is null and place > section.place;
    next.parent := null; next.place := section.place + 1; next.due := started;
    insert into pagebound_customer_v3_spans select next.*;
  end if;
  update pagebound_customer_v3_spans whole set due = case when id = next.id and parent is null then started end,
    (size) = (select case when count(size) = count(*) then sum(size) end as size from pagebound_customer_v3_spans where head = whole.head and parent = whole.id)
  where id in (section.id, next.id) and parent is null;

  -- A small group is quick to read, and so has no marks.
  delete from pagebound_customer_v3_spans where head = section.head and (select count(*) = 1 and min(size) <= 2048 from pagebound_customer_v3_spans where head = section.head and parent is null);
  return true;
end $$;

create function pagebound_customer_v3_fold(share bigint) returns boolean language plpgsql
set enable_seqscan = off set enable_bitmapscan = off set plan_cache_mode = force_generic_plan set jit = off set enable_hashjoin = off set enable_mergejoin = off as $$
#variable_conflict use_column
declare
  counted regclass := pagebound_customer_v3_table();
  timeout interval := case when share is not null then nullif(current_setting('statement_timeout'), '0') end;
  batch bigint := least(1024, ceil(extract(epoch from timeout) * 2000));
  own numeric;
  status record;
  state pagebound_customer_v3_state;
  kept text[];
  drained record;
  done bigint;
  started timestamptz;
begin
  -- One transaction folds at a time, and none waits for its turn.
  if clock_timestamp() > statement_timestamp() + timeout / 2 or not pg_try_advisory_xact_lock(hashtext('pagebound marks'), 'pagebound_customer_v3_state'::regclass::oid::integer) then
    return false;
  end if;
  status := pagebound_customer_v3_status(counted, most => greatest(share, 65536));
  if status.fault = 'old snapshot' then return false; end if;
  if (select count(*) from pagebound_customer_v3_state) <> 1 then
    if current_setting('transaction_isolation') <> 'read committed' then return false; end if;
    delete from pagebound_customer_v3_state where true;
    insert into pagebound_customer_v3_state default values;
  end if;
  -- This fails at a snapshot that lacks the last fold.
  update pagebound_customer_v3_state set unread = case when written = xmin then unread else '{[0,Infinity)}' end, seal = case when status.fault is null then status.seal end where true;
  update pagebound_customer_v3_state set written = xmin where true returning * into state;
  own := pg_current_xact_id()::text;
  kept := array(
    select sort from jsonb_each(pagebound_customer_v3_definition()->'sorts') sorts (sort, given)
    where sort <> all (status.unindexed) and (given->'visibleByGroup' = 'true' or not row_security_active(counted)));

  loop
    started := clock_timestamp();
    -- In one statement, so that the walk sees just the rows that the spans count once the log is empty.
    with taken as (
      delete from pagebound_customer_v3_log where ctid = any (array(select address from unnest(state.unread) stretch, lateral (
        select ctid as address from pagebound_customer_v3_log where entry >= lower(stretch) and entry < upper(stretch) order by entry limit batch) unread limit batch)) returning *),
    placed (id, parent, size) as (
      select span.*, size from (
        select customer_id_d063, sum(weight) from taken group by customer_id_d063 having sum(weight) <> 0
      ) change (customer_id_d063, size), lateral (select id, parent from pagebound_customer_v3_spans where sort = 'b09f439d' and parent is not null and (fenced, customer_id_d063) <= (true, change.customer_id_d063)
        order by fenced desc, customer_id_d063 desc limit 1) span union all
      select span.*, size from (
        select name_82a3, customer_id_d063, sum(weight) from taken group by name_82a3, customer_id_d063 having sum(weight) <> 0
      ) change (name_82a3, customer_id_d063, size), lateral (select id, parent from pagebound_customer_v3_spans where sort = '0bcca75f' and parent is not null and (fenced, array[name_82a3], customer_id_d063) <= (true, array[change.name_82a3], change.customer_id_d063)
        order by fenced desc, array[name_82a3] desc, customer_id_d063 desc limit 1) span union all
      select span.*, size from (
        select country_aff6, customer_id_d063, sum(weight) from taken group by country_aff6, customer_id_d063 having sum(weight) <> 0
      ) change (country_aff6, customer_id_d063, size), lateral (select id, parent from pagebound_customer_v3_spans where sort = '7b2049c0' and parent is not null and (fenced, array[country_aff6], customer_id_d063) <= (true, array[change.country_aff6], change.customer_id_d063)
        order by fenced desc, array[country_aff6] desc, customer_id_d063 desc limit 1) span union all
      select span.*, size from (
        select created_at_70c2, customer_id_d063, sum(weight) from taken group by created_at_70c2, customer_id_d063 having sum(weight) <> 0
      ) change (created_at_70c2, customer_id_d063, size), lateral (select id, parent from pagebound_customer_v3_spans where sort = '739c3ec4' and parent is not null and (fenced, array[created_at_70c2], customer_id_d063) <= (true, array[change.created_at_70c2], change.customer_id_d063)
        order by fenced desc, array[created_at_70c2] desc, customer_id_d063 desc limit 1) span union all
      select span.*, size from (
        select customer_id_d063, sum(weight) from taken where where_f56f357b group by customer_id_d063 having sum(weight) <> 0
      ) change (customer_id_d063, size), lateral (select id, parent from pagebound_customer_v3_spans where sort = 'ddafaee4' and parent is not null and (fenced, customer_id_d063) <= (true, change.customer_id_d063)
        order by fenced desc, customer_id_d063 desc limit 1) span union all
      select span.*, size from (
        select name_82a3, customer_id_d063, sum(weight) from taken where where_f56f357b group by name_82a3, customer_id_d063 having sum(weight) <> 0
      ) change (name_82a3, customer_id_d063, size), lateral (select id, parent from pagebound_customer_v3_spans where sort = 'de79f927' and parent is not null and (fenced, array[name_82a3], customer_id_d063) <= (true, array[change.name_82a3], change.customer_id_d063)
        order by fenced desc, array[name_82a3] desc, customer_id_d063 desc limit 1) span union all
      select span.*, size from (
        select country_aff6, customer_id_d063, sum(weight) from taken where where_f56f357b group by country_aff6, customer_id_d063 having sum(weight) <> 0
      ) change (country_aff6, customer_id_d063, size), lateral (select id, parent from pagebound_customer_v3_spans where sort = 'd79b9521' and parent is not null and (fenced, array[country_aff6], customer_id_d063) <= (true, array[change.country_aff6], change.customer_id_d063)
        order by fenced desc, array[country_aff6] desc, customer_id_d063 desc limit 1) span union all
      select span.*, size from (
        select created_at_70c2, customer_id_d063, sum(weight) from taken where where_f56f357b group by created_at_70c2, customer_id_d063 having sum(weight) <> 0
      ) change (created_at_70c2, customer_id_d063, size), lateral (select id, parent from pagebound_customer_v3_spans where sort = '26bda098' and parent is not null and (fenced, array[created_at_70c2], customer_id_d063) <= (true, array[change.created_at_70c2], change.customer_id_d063)
        order by fenced desc, array[created_at_70c2] desc, customer_id_d063 desc limit 1) span union all
      (select id, null, 0 from pagebound_customer_v3_spans where due is not null and parent is not null and sort = any (kept) order by due limit batch / 16 + 1)),
    deltas (ids, by_id) as (
      select array_agg(id), jsonb_object_agg(id, sums) from (
        select unnest(array[id, parent]) as id, sum(size) as size from placed group by 1) sums where id is not null),
    -- No join: one that is planned while the statistics call the table empty reads all the spans.
    moved as (
      update pagebound_customer_v3_spans span set (size, due) = (select span.size + delta.size, coalesce(due, case
        when parent is not null and span.size + delta.size not between case when place > 1 then 256 else 0 end and 2048
        or parent is null and span.size + delta.size < case when place > 1 then 16384 else 2048 end then started end)
        from jsonb_to_record((select by_id from deltas) -> span.id::text) delta (size numeric))
      where id = any ((select ids from deltas)::uuid[]) returning due, case when due is not null and parent is not null and sort = any (kept) then span end as span),
    seeded as (
      insert into pagebound_customer_v3_spans (id, head, place, fenced, due, sort)
      select id, id, 1, false, now(), sort from (select gen_random_uuid() as id, * from (
        select sort from unnest(array['b09f439d', '0bcca75f', '7b2049c0', '739c3ec4']) sort, (select * from (select distinct true as sampled from taken where weight = 0 or hash_numeric(entry) % 512 = 0 offset 0) one
          where exists (select from pagebound_customer_v3_rows where true and one.sampled offset 2048)) large where sort = any (kept) union all
        select sort from unnest(array['ddafaee4', 'de79f927', 'd79b9521', '26bda098']) sort, (select * from (select distinct true as sampled from taken where weight = 0 or hash_numeric(entry) % 512 = 0 offset 0) one
          where exists (select from pagebound_customer_v3_rows where where_f56f357b and one.sampled offset 2048)) large where sort = any (kept)) groups) heads
      where pg_column_size(heads) <= 1000 on conflict do nothing)
    select count(*) as count, max(entry) as last, pg_current_snapshot() as seen,
      bool_or(weight = 0 or state.seal->'partitions' = 'true' and not state.seal->'triggers' ? file::text) as voided,
      case when count(*) < batch and state.seal is not null then array(select pagebound_customer_v3_walk(
        array(select span from moved where (span).id is not null order by due), batch * 16, row_security_active(counted))) end as cut
    into drained from taken;
    -- Entries can still come from the transactions that were running, from this one, and from later ones.
    state.unread := state.unread - (
      nummultirange(numrange(0, least(greatest(own, nullif(current_setting('pagebound.entry', true), '')::numeric + 1e-16), case when drained.count = batch then drained.last end)))
      - (select range_agg(numrange(low, high)) from (
        select running::text::numeric, running::text::numeric + 1 from pg_snapshot_xip(drained.seen) running
        union all select least(pg_snapshot_xmax(drained.seen)::text::numeric, own), own) open (low, high)));
    done := drained.count;

    if drained.voided or state.seal is null then
      -- Nothing that is stored can be trusted. The heads stay, to say which groups must be counted again.
      with dropped as (delete from pagebound_customer_v3_spans where ctid = any (array(select ctid from pagebound_customer_v3_spans where id <> head limit batch * 4)) returning 1),
      cleared as (
        update pagebound_customer_v3_spans set size = null, due = started, (id, head) = (select new, new from (select gen_random_uuid() where id = head) made (new))
        where ctid = any (array(select ctid from pagebound_customer_v3_spans where id = head and (size is not null or due is null) limit batch)) returning 1)
      select greatest(done, (select count(*) from dropped) / 4, (select count(*) from cleared)) into done;
      state.secret := gen_random_uuid();
      state.seal := case when done < batch and status.is_watched then status.seal end;
      exit when done < batch and not status.is_watched;
    elsif drained.cut <> '{}' then
      insert into pagebound_customer_v3_spans select * from unnest(drained.cut)
      on conflict (id) do update set size = excluded.size, due = excluded.due;
      update pagebound_customer_v3_spans set due = started where id = any (array(select parent from unnest(drained.cut)));
      done := done + cardinality(drained.cut) * 64;
    end if;
    if state.seal is not null then
      done := done + 64 * (select count(pagebound_customer_v3_tidy(id, started)) from (
        select id from pagebound_customer_v3_spans where due is not null and parent is null and sort = any (kept) order by due limit batch / 64 + 1) sections);
      if drained.count < batch and not exists (select from pagebound_customer_v3_spans where due <= started and sort = any (kept)) then
        done := 0;
        exit;
      end if;
    end if;
    share := share - done - 1;
    exit when share <= 0 or clock_timestamp() + 4 * (clock_timestamp() - started) > statement_timestamp() + timeout;
    batch := least(2 * batch, greatest(coalesce(share, 2048), 256), 131072);
  end loop;
  update pagebound_customer_v3_state set secret = state.secret, unread = state.unread, seal = state.seal where true;
  return done > 0 and status.is_watched;
end $$;

create function pagebound_customer_v3_recount(sorts text[] = null) returns void language plpgsql as $$
declare
  counted regclass := pagebound_customer_v3_table();
  forced boolean := row_security_active(counted);
begin
  if current_setting('transaction_isolation') <> 'read committed' then
    raise 'Marks must be counted at the isolation level read committed, to see the rows of writers that they wait for.';
  end if;
  -- TRUNCATE and the set-up lock the table first too.
  execute format('lock table %s in access share mode', counted);
  if forced then execute format('alter table %s no force row level security', counted); end if;
  perform pg_advisory_xact_lock(hashtext('pagebound marks'), 'pagebound_customer_v3_state'::regclass::oid::integer), set_config('pagebound.recounting', 'on', true);
  if sorts is null then
    update pagebound_customer_v3_state set seal = null where true;
    sorts := array(select jsonb_object_keys(pagebound_customer_v3_definition()->'sorts'));
  end if;
  insert into pagebound_customer_v3_spans (id, head, place, fenced, due, sort)
  select id, id, 1, false, now(), sort from (select gen_random_uuid() as id, * from (
    select sort from unnest(array['b09f439d', '0bcca75f', '7b2049c0', '739c3ec4']) sort, (select) large where sort = any (sorts) union all
    select sort from unnest(array['ddafaee4', 'de79f927', 'd79b9521', '26bda098']) sort, (select) large where sort = any (sorts)) groups) heads
  where pg_column_size(heads) <= 1000 on conflict do nothing;
  perform pagebound_customer_v3_fold(null);
  perform set_config('pagebound.recounting', '', true);
  if forced then execute format('alter table %s force row level security', counted); end if;
end $$;

create view pagebound_customer_v3_heads_shown with (security_barrier) as select * from pagebound_customer_v3_spans head where id = head and case
  when not has_table_privilege(pagebound_customer_v3_table(), 'select') then false
  when row_security_active(pagebound_customer_v3_table()) then false else true end;
create view pagebound_customer_v3_spans_shown with (security_barrier) as
select span.* from pagebound_customer_v3_heads_shown shown join pagebound_customer_v3_spans span on span.head = shown.id;
create view pagebound_customer_v3_log_shown with (security_barrier) as select head.id as head, weight as size, noted.customer_id_d063, noted.name_82a3, noted.country_aff6, noted.created_at_70c2
from pagebound_customer_v3_heads_shown head, pagebound_customer_v3_unread((select state from pagebound_customer_v3_state state limit 1), null) noted
where head.sort in ('b09f439d', '0bcca75f', '7b2049c0', '739c3ec4')
  or head.sort in ('ddafaee4', 'de79f927', 'd79b9521', '26bda098') and noted.where_f56f357b;

-- The last never runs. PostgreSQL keeps its list of columns true through renames and dumps.
execute format($triggers$
  create trigger pagebound_customer_v3_write after insert or delete on %1$s for each row when (pagebound_customer_v3_queue('pagebound_customer_v3_row', %1$L::regclass)) execute function pagebound_customer_v3_note(%2$L);
  create trigger pagebound_customer_v3_update after update on %1$s for each row
    when (pg_catalog.record_image_ne(row(%3$s), row(%4$s)) and pagebound_customer_v3_queue('pagebound_customer_v3_row', old.tableoid)) execute function pagebound_customer_v3_note(%2$L);
  create trigger pagebound_customer_v3_truncate after truncate on %1$s when (pagebound_customer_v3_queue('pagebound_customer_v3_row', null)) execute function pagebound_customer_v3_note(%2$L, 'void');
  create trigger pagebound_customer_v3_columns after update of %5$s on %1$s when (false) execute function pagebound_customer_v3_note() $triggers$,
  counted, current_schema(), pagebound_customer_v3_columns('old.'), pagebound_customer_v3_columns('new.'), pagebound_customer_v3_columns(''));
begin
  alter table "public"."customers" enable always trigger pagebound_customer_v3_write, enable always trigger pagebound_customer_v3_update, enable always trigger pagebound_customer_v3_truncate;
-- A subtransaction has an id of its own, so the seal shows it if even this transaction alters them again.
exception when others then raise;
end;
-- A dump or a subscription may bring rows for the marks' own tables, which are passed over. Any other change voids them.
create function pagebound_customer_v3_skip() returns trigger language plpgsql as 'begin return null; end';
foreach label in array array['pagebound_customer_v3_log', 'pagebound_customer_v3_spans', 'pagebound_customer_v3_state'] loop
  execute format($guard$
    create trigger pagebound_insert before insert on %1$s for each row when (%3$s) execute function pagebound_customer_v3_skip();
    create trigger pagebound_change after update or delete or truncate on %1$s
      when (pg_trigger_depth() = 0 and current_setting('pagebound.recounting', true) is distinct from 'on' and pagebound_customer_v3_queue('pagebound_customer_v3_row', null)) execute function pagebound_customer_v3_note(%2$L, 'void');
    alter table %1$s enable always trigger pagebound_insert, enable always trigger pagebound_change $guard$,
    label, current_schema(), case when label ~ '_log$' then 'pg_trigger_depth() = 0' else $when$pg_trigger_depth() = 0 and current_setting('pagebound.recounting', true) is distinct from 'on'$when$ end);
end loop;
-- A subscription runs only row triggers, and changes the state before anything else.
execute format($guard$create trigger pagebound_replica after update or delete on pagebound_customer_v3_state for each row
  when (pg_trigger_depth() = 0 and current_setting('pagebound.recounting', true) is distinct from 'on' and pagebound_customer_v3_queue('pagebound_customer_v3_row', null)) execute function pagebound_customer_v3_note(%L, 'void') $guard$, current_schema());
alter table pagebound_customer_v3_state enable replica trigger pagebound_replica;

-- Default privileges may have given these away.
for label in
  select format('revoke all on %s from %s', object, coalesce(nullif(grantee, 0)::regrole::text, 'public')) from (
    select oid::regclass::text, relname, relnamespace, relowner, relacl from pg_class union all
    select 'function ' || oid::regprocedure, proname, pronamespace, proowner, coalesce(proacl, acldefault('f', proowner)) from pg_proc
  ) objects (object, name, home, owner, acl), aclexplode(acl)
  where home = quote_ident(current_schema())::regnamespace and name ~ '^pagebound_customer_v3_[a-z_]+$' and grantee <> owner
loop execute label; end loop;
grant select on pagebound_customer_v3_rows, pagebound_customer_v3_heads_shown, pagebound_customer_v3_spans_shown, pagebound_customer_v3_log_shown to public;
grant execute on function pagebound_customer_v3_table, pagebound_customer_v3_definition, pagebound_customer_v3_status, pagebound_customer_v3_unread, pagebound_customer_v3_queue to public;
-- With no policy, a careless grant shows nothing. But pg_dump would then fail for a role that can dump the table today.
if (select relrowsecurity from pg_class where oid = counted) or not exists (
  select from pg_roles where pg_has_role(oid, 'pg_read_all_data', 'usage') and rolname <> 'pg_read_all_data'
  and not rolbypassrls and not pg_has_role(oid, current_user, 'usage'))
then
  alter table pagebound_customer_v3_log enable row level security; alter table pagebound_customer_v3_spans enable row level security; alter table pagebound_customer_v3_state enable row level security;
end if;

perform set_config('pagebound.recounting', 'on', true);
if kept <> '{}' then
  execute format('insert into pagebound_customer_v3_spans (%1$s) select %1$s from pagebound_customer_v3_kept', (
    select string_agg(attname, ', ') from pg_attribute new join pg_attribute old using (attname)
    where new.attrelid = 'pagebound_customer_v3_spans'::regclass and old.attrelid = 'pagebound_customer_v3_kept'::regclass and new.attnum > 0));
  drop table pagebound_customer_v3_kept;
end if;
insert into pagebound_customer_v3_state (seal) select seal from pagebound_customer_v3_status(counted);
perform pagebound_customer_v3_recount(array(select jsonb_object_keys((definition->'sorts') - kept)));
foreach label in array (pagebound_customer_v3_status(counted)).unindexed loop
  raise warning 'A sort of % has no marks, as it lacks its index.', counted
  using hint = format('create index on %s (%s);', counted, definition->'sorts'->label->>'keys');
end loop;
perform set_config('search_path', path, true), set_config('client_min_messages', messages, true);
end $pagebound_customer_v3$;
--> statement-breakpoint
-- Marking products, for counts and page jumps
do $pagebound_product_v3$
#variable_conflict use_column
declare
  counted regclass := to_regclass('"public"."products"');
  path text := current_setting('search_path');
  messages text := current_setting('client_min_messages');
  definition jsonb := E'{"spacing":1024,"names":{"product_id_83c9":"product_id","sku_bc7b":"sku","name_82a3":"name","category_edb2":"category"},"sorts":{"16f07529":{"grouped":0,"parts":["product_id_83c9"],"descending":[],"sums":[],"visibleByGroup":false,"keys":"\\"product_id\\""},"2c96a165":{"grouped":0,"parts":["sku_bc7b"],"descending":[],"sums":[],"visibleByGroup":false,"keys":"\\"sku\\""},"221ecadb":{"grouped":0,"parts":["name_82a3"],"descending":[],"sums":[],"visibleByGroup":false,"keys":"\\"name\\", \\"product_id\\""},"004bf576":{"grouped":0,"parts":["category_edb2"],"descending":[],"sums":[],"visibleByGroup":false,"keys":"\\"category\\", \\"product_id\\""}},"order":["16f07529","2c96a165","221ecadb","004bf576"]}';
  earlier jsonb;
  kept text[] := '{}';
  used text[];
  label text;
  expression text;
begin
if to_regproc('refuse_truncate_of_shards') is not null then
  return; -- A sharded store has no marks.
end if;
-- Unless they are named last, a writer's temporary tables would come first on the path.
perform set_config('client_min_messages', 'warning', true), set_config('search_path', concat_ws(', ',
  coalesce((select relnamespace::regnamespace::text from pg_class where oid = counted), '"public"'),
  (select string_agg(quote_ident(name), ', ') from unnest(current_schemas(false)) name where name !~ '^pg_temp_'), 'pg_temp'), true);
if (select relkind <> 'p' and (relkind <> 'r' or exists (select from pg_inherits where inhparent = oid)) from pg_class where oid = counted) then
  raise 'Marks need a table, plain or partitioned. The rows of % can change without its triggers.', counted;
end if;
-- Dropping a trigger blocks readers. They must not be halfway through their locks by then.
execute format('lock table %s in %s mode', '"public"."products"'::regclass, case
  when exists (select from pg_trigger where tgrelid = counted and tgname ~ '^pagebound_product_(v3_(?!kept)[a-z_]+$|v2([0-9a-f]{6}|_[a-z]+$)|[0-9]+_(marks|changes|note|cut|fold|due)$)')
  then 'access exclusive' else 'share row exclusive' end);

-- The sorts that are already there keep their spans. Only a recount can be the reason to run the very same set-up again.
if to_regproc(format('%I.pagebound_product_v3_row', current_schema())) is not null then
  earlier := pagebound_product_v3_definition() - '{columns, attnums, expressions}'::text[];
  kept := array(
    select sort from jsonb_each(definition->'sorts') sorts (sort, given)
    where earlier <> definition and earlier->'spacing' = definition->'spacing' and (pagebound_product_v3_status(counted, sort, given || jsonb_build_object(
      'columns', (select jsonb_object_agg(key, value) from jsonb_each(definition->'names') where earlier->'names' ? key)))).fault is null);
  if kept <> '{}' then
    perform pagebound_product_v3_recount('{}');
    create table pagebound_product_v3_kept as select * from pagebound_product_v3_spans where sort = any (kept);
  end if;
end if;

declare
  ours text := '^pagebound_product_(v3_(?!kept)[a-z_]+$|v2([0-9a-f]{6}|_[a-z]+$)|[0-9]+_(marks|changes|note|cut|fold|due)$)';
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
end;

-- The rows under their labels. PostgreSQL binds a view to the columns themselves, and refuses to drop one or change its type.
create view pagebound_product_v3_rows with (security_invoker) as select "product_id" as product_id_83c9, "sku" as sku_bc7b, "name" as name_82a3, "category" as category_edb2 from "public"."products";
create function pagebound_product_v3_table() returns regclass language sql stable return '"public"."products"'::regclass;
for label in
  select atttypid::regtype from pg_attribute join pg_type own on own.oid = atttypid join pg_type base on base.oid = own.typbasetype
  where attrelid = 'pagebound_product_v3_rows'::regclass and base.typtype = 'b' and not pg_type_is_visible(base.oid)
loop raise 'Marks on the domain % need the schema of its base type on the search path, for its operators.', label; end loop;

-- An entry for each row that has come (weight 1) or gone (-1) since the last fold. Weight 0 calls for a recount.
create table pagebound_product_v3_log as select 0::numeric as entry, 0::oid as file, 0 as weight,
  coalesce(product_id_83c9, null) as product_id_83c9, coalesce(sku_bc7b, null) as sku_bc7b, coalesce(name_82a3, null) as name_82a3, coalesce(category_edb2, null) as category_edb2 from pagebound_product_v3_rows with no data;
alter table pagebound_product_v3_log add primary key (entry, weight);
-- Each sort of each large group is cut into spans, and the spans are gathered into sections, which have no parent. The
-- first section is the group's head. Each but the first starts at a fence, and has a null size until it has been counted.
create table pagebound_product_v3_spans with (fillfactor = 50) as select null::uuid as id, null::uuid as head, null::uuid as parent,
  0::float as place, ''::text collate "C" as sort, true as fenced, now() as due, 0::bigint as size,
  coalesce(product_id_83c9, null) as product_id_83c9, coalesce(sku_bc7b, null) as sku_bc7b, coalesce(name_82a3, null) as name_82a3, coalesce(category_edb2, null) as category_edb2 from pagebound_product_v3_rows with no data;
alter table pagebound_product_v3_spans add primary key (id);
create index pagebound_product_v3_parts on pagebound_product_v3_spans (head, parent);
create index pagebound_product_v3_due on pagebound_product_v3_spans (due) where due is not null;
create unique index pagebound_product_v3_heads on pagebound_product_v3_spans (sort) nulls not distinct where id = head;
create index pagebound_product_v3_16f07529 on pagebound_product_v3_spans (fenced, (product_id_83c9)) where sort = '16f07529' and parent is not null;
create index pagebound_product_v3_2c96a165 on pagebound_product_v3_spans (fenced, (array[sku_bc7b])) where sort = '2c96a165' and parent is not null;
create index pagebound_product_v3_221ecadb on pagebound_product_v3_spans (fenced, (array[name_82a3]), (product_id_83c9)) where sort = '221ecadb' and parent is not null;
create index pagebound_product_v3_004bf576 on pagebound_product_v3_spans (fenced, (array[category_edb2]), (product_id_83c9)) where sort = '004bf576' and parent is not null;
-- One row: which entries may be unfolded, which transaction last folded, and the seal, which is null while all is void.
create table pagebound_product_v3_state (secret uuid primary key default gen_random_uuid(), unread nummultirange, written xid, seal jsonb);
-- A crash must empty the marks as it does the table.
if exists (select from pg_class where relpersistence = 'u' and (oid = counted or oid in (select relid from pg_partition_tree(counted)))) then
  alter table pagebound_product_v3_log set unlogged; alter table pagebound_product_v3_spans set unlogged; alter table pagebound_product_v3_state set unlogged;
end if;

-- The function gives the labelled values of one row. Its condition is always true, and has DROP … CASCADE of a table that
-- the triggers need drop them too. If it took the whole row, PostgreSQL would refuse to add a column with a default.
select array_agg(attname order by attnum), definition || jsonb_build_object('attnums', array_agg(attnum order by attnum)),
  format($row$create function pagebound_product_v3_row(%s) returns setof pagebound_product_v3_rows language sql immutable begin atomic
    select %s from (select %s) used where 'pagebound_product_v3_log'::regclass is not null and 'pagebound_product_v3_spans'::regclass is not null and 'pagebound_product_v3_state'::regclass is not null; end$row$,
    string_agg(format('%I %s', attname, atttypid::regtype), ', ' order by attnum), '"product_id" as product_id_83c9, "sku" as sku_bc7b, "name" as name_82a3, "category" as category_edb2',
    string_agg(concat(quote_ident(attname), ' collate ' || nullif(attcollation, 0)::regcollation, ' as ', quote_ident(attname)), ', '))
into used, definition, expression from pg_attribute where attrelid = counted and (
  attname in (select value from jsonb_each_text(definition->'names')) or attnum in (
    select refobjsubid from pg_depend join pg_rewrite on classid = 'pg_rewrite'::regclass and objid = pg_rewrite.oid
    where ev_class = 'pagebound_product_v3_rows'::regclass and refobjid = counted));
execute expression;
definition := definition || jsonb_build_object('expressions', '{}'::jsonb,
  'columns', (select jsonb_object_agg(key, array_position(used, value) - 1) from jsonb_each_text(definition->'names')));
-- An index refuses an expression that can change without a write, and shows how the catalog spells one.
create table pagebound_product_v3_trial (like "public"."products" including generated);
for label, expression in select * from jsonb_each_text('{}') loop
  begin
    execute format('create index pagebound_product_v3_tried on pagebound_product_v3_trial ((%s))', expression);
  exception when invalid_object_definition or feature_not_supported then
    raise 'A condition, a sort or a sum of marks must depend on nothing but the row: %.', sqlerrm;
  end;
  definition := jsonb_set(definition, array['expressions', label], to_jsonb(pg_get_indexdef('pagebound_product_v3_tried'::regclass, 1, false)));
  drop index pagebound_product_v3_tried;
end loop;
drop table pagebound_product_v3_trial;
execute format('create function pagebound_product_v3_definition() returns jsonb language sql stable return %L::jsonb', definition);

create function pagebound_product_v3_columns(prefix text) returns text language plpgsql stable as $$
begin
  -- An old snapshot may lack the trigger.
  return (
    select string_agg(prefix || quote_ident((pg_identify_object_as_address('pg_class'::regclass, pagebound_product_v3_table(), attnum)).object_names[3]), ', ')
    from unnest(coalesce(
      (select tgattr::smallint[] from pg_trigger where tgrelid = pagebound_product_v3_table() and tgname = 'pagebound_product_v3_columns' and tgfoid = to_regproc('pagebound_product_v3_note')),
      array(select jsonb_array_elements(pagebound_product_v3_definition()->'attnums')::smallint))) attnum);
end $$;
execute format('create function pagebound_product_v3_unrenamed() returns regclass language sql immutable
  return case when pagebound_product_v3_columns(%L) = %L then pagebound_product_v3_table() end', '', pagebound_product_v3_columns(''));

create function pagebound_product_v3_queue(row_of regproc, source oid) returns boolean language plpgsql as $$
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
  elsif (pending + 1) % 8192 = 0 then
    select case when pending * 6 > sum(pg_relation_size(oid) / 8192 * coalesce(nullif(reltuples, -1) / nullif(relpages, 0), 64))
      then -1 - pending else pending + 1 end
    into pending from pg_class where oid = any (source || array(select relid::oid from pg_partition_tree(pg_partition_root(source))));
  else
    pending := pending + 1;
  end if;
  return set_config(setting, pending::text, true) <> '';
end $$;

execute replace(replace($note$
create function pagebound_product_v3_note() returns trigger language plpgsql security definer set search_path from current as $$
declare
  -- The transaction's id, with a fraction that only grows.
  entry numeric := set_config('pagebound.entry', greatest(nullif(current_setting('pagebound.entry', true), '')::numeric + 1e-16,
    pg_current_xact_id()::text::numeric + extract(epoch from clock_timestamp()) * 1e-10)::text, true);
  share text := current_setting('pagebound_product_v3.share', true);
  pending bigint;
  command text;
begin
  if tg_table_schema <> tg_argv[0] then
    perform set_config('search_path', pronamespace::regnamespace || ', ' || current_setting('search_path'), true)
    from pg_trigger join pg_proc on pg_proc.oid = tgfoid where tgrelid = tg_relid and tgname = tg_name;
  end if;
  pending := nullif(current_setting('pagebound.pending_' || 'pagebound_product_v3_row'::regproc::oid), '');
  if pending > 0 and (tg_relid = pagebound_product_v3_unrenamed()) is not null then
    if tg_op = 'INSERT' then insert into pagebound_product_v3_log select entry, pg_relation_filenode(tg_relid), 1, * from pagebound_product_v3_row({new});
    elsif tg_op = 'DELETE' then insert into pagebound_product_v3_log select entry, pg_relation_filenode(tg_relid), -1, * from pagebound_product_v3_row({old});
    else insert into pagebound_product_v3_log select entry, pg_relation_filenode(tg_relid), -1, * from pagebound_product_v3_row({old})
      union all select entry, pg_relation_filenode(tg_relid), 1, * from pagebound_product_v3_row({new});
    end if;
  elsif tg_nargs > 1 or pending is null then
    insert into pagebound_product_v3_log (entry, weight) values (entry, 0);
  elsif pending >= -1 or hash_numeric(entry) % 32 = 0 then
    -- A column has been renamed. Or else a recount is due, and a few of the rows tell which groups have grown large.
    command := format('insert into pagebound_product_v3_log select $2, pg_relation_filenode($3), $4, * from pagebound_product_v3_row(%s)', pagebound_product_v3_columns('($1).'));
    if tg_op <> 'DELETE' then execute command using new, entry, tg_relid, (pending > 0)::integer; end if;
    if tg_op = 'DELETE' or tg_op = 'UPDATE' and pending > 0 then execute command using old, entry, tg_relid, -(pending > 0)::integer; end if;
  end if;
  if hash_numeric(entry) % 512 = 0 then share := set_config('pagebound_product_v3.share', (concat(0, share)::bigint + 2048)::text, false); end if;

  -- A fold reads the table, so it must wait until all the rows that it would see there have been noted.
  command := set_config('pagebound.pending_' || 'pagebound_product_v3_row'::regproc::oid, case when abs(pending) > 1 then (pending - sign(pending)::integer)::text else '' end, true);
  if pending = 1 and share <> '' or pending = -1 then
    -- If work is left, this session's next write does more. Whatever goes wrong, the write itself stands.
    perform set_config('pagebound_product_v3.share', '', false);
    begin
      perform set_config('pagebound_product_v3.share', '1024', false) where pagebound_product_v3_fold(case when pending = 1 then share::bigint else 1e15::bigint end);
    exception
      when serialization_failure or deadlock_detected or lock_not_available then null;
      when others then raise warning 'The marks of % were not folded: %', tg_relid::regclass, sqlerrm;
    end;
  end if;
  return null;
end $$ $note$, '{new}', pagebound_product_v3_columns('new.')), '{old}', pagebound_product_v3_columns('old.'));

create function pagebound_product_v3_unread(state pagebound_product_v3_state, most bigint) returns setof pagebound_product_v3_log language plpgsql stable rows 100
security definer set search_path from current set enable_seqscan = off set enable_bitmapscan = off set plan_cache_mode = force_generic_plan set jit = off as $$
begin
  if not pg_type_is_visible(pg_typeof(state)) then perform set_config('search_path', (pg_identify_object('pg_type'::regclass, pg_typeof(state), 0)).schema || ', ' || current_setting('search_path'), true); end if;
  select case when written = xmin then unread else '{[0,Infinity)}' end into state.unread from pagebound_product_v3_state where secret = state.secret;
  return query select unread.* from unnest(state.unread) stretch, lateral (
        select * from pagebound_product_v3_log where entry >= lower(stretch) and entry < upper(stretch) order by entry limit most) unread limit most;
end $$;

create function pagebound_product_v3_status(counted regclass, wanted text = null, needs jsonb = '{}', most bigint = null, state pagebound_product_v3_state = null,
  out fault text, out unindexed text[], out is_watched boolean, out seal jsonb) language plpgsql stable
security definer set search_path from current set enable_seqscan = off set enable_bitmapscan = off set plan_cache_mode = force_generic_plan set jit = off set lock_timeout = '20ms' as $$
#variable_conflict use_variable
declare
  definition jsonb;
  attnums smallint[];
  is_home boolean;
  is_current boolean;
  partitioned boolean := pg_relation_filenode(counted) is null;
  leaves oid[] := array[counted];
  leaf regclass;
  differs boolean;
begin
  if not pg_type_is_visible(pg_typeof(state)) then perform set_config('search_path', (pg_identify_object('pg_type'::regclass, pg_typeof(state), 0)).schema || ', ' || current_setting('search_path'), true); end if;
  definition := pagebound_product_v3_definition();
  if partitioned and counted = pagebound_product_v3_table() then leaves := array(select relid from pg_partition_tree(counted) where isleaf); end if;
  -- ENABLE TRIGGER does not give back ALWAYS, and so shows that they have been off. Each partition has its own.
  select max(columns), count(*) filter (where working = 2 + (tgrelid = counted)::integer) = cardinality(leaves) + partitioned::integer,
    jsonb_object_agg(coalesce(case when partitioned then pg_relation_filenode(tgrelid) end, 0), versions)
  into attnums, is_watched, seal from (
    select tgrelid, max(tgattr::smallint[]) filter (where tgrelid = counted) as columns, count(*) filter (where tgenabled = 'A') as working,
      string_agg(oid || ':' || xmin, ' ' order by tgname) as versions
    from pg_trigger where tgrelid = any (counted::oid || leaves) and tgfoid = 'pagebound_product_v3_note'::regproc group by tgrelid) triggers;
  if attnums is null or counted <> pagebound_product_v3_table()
  or wanted is not null and (definition->'sorts'->wanted->'sums' @> coalesce(needs->'sums', '[]')) is not true or exists (
    select from jsonb_each_text(needs->'columns') where value is distinct from
      (pg_identify_object_as_address('pg_class'::regclass, counted, attnums[(definition->'columns'->key)::integer])).object_names[3])
  then
    fault := 'missing'; unindexed := '{}'; is_watched := false;
    return;
  end if;

  -- An index must start with the group's columns, in any order, and go on with the sort's own, either way round.
  unindexed := case when wanted is null or needs->'index' = 'true' then array(
    select sort from jsonb_each(definition->'sorts') sorts (sort, given), cast(given->'grouped' as integer) grouped
    where sort = coalesce(wanted, sort) and not exists (
      select from pg_index where indrelid = counted and indisvalid and indnkeyatts >= jsonb_array_length(given->'parts')
      and (indpred is null or strpos(definition->'expressions'->>(given->>'where'), pg_get_expr(indpred, indrelid)) > 0)
      and pg_index_column_has_property(indexrelid, 1, 'orderable') and not exists (
        select from jsonb_array_elements_text(given->'parts') with ordinality parts (label, n),
          lateral (select attnums[(definition->'columns'->label)::integer]) own (attnum)
        where case when n <= grouped then attnum <> all (indkey[0:grouped - 1])
          when indoption[n - 1] not in (0, 3) or (indoption[n - 1] <> indoption[grouped]) <> given->'descending' ? label then true
          when attnum is null then definition->'expressions'->>label <> pg_get_indexdef(indexrelid, n::integer, false)
          else attnum <> indkey[n - 1] end))) else '{}' end;

  -- To a snapshot from before a table was rewritten or truncated, it looks empty.
  select count(*) = cardinality(leaves) + 1 and bool_and(relfilenode = coalesce(pg_relation_filenode(oid), 0))
    and (not partitioned or count(*) filter (where relispartition) = cardinality(leaves)),
    case when not is_watched then 'triggers'
      when bool_or(relkind <> 'r') or (partitioned or bool_or(relhassubclass)) and exists (
        select from pg_inherits where inhrelid = any (leaves) and inhdetachpending union all
        select from pg_inherits where inhparent = any (leaves)) then 'inheritance'
      when bool_or(relpersistence = 'u') and bool_or(relpersistence <> 'u' and oid <> all (leaves)) then 'unlogged' end
  into is_current, fault from pg_class where oid = any (leaves || 'pagebound_product_v3_log'::regclass::oid);
  is_watched := fault is null;

  -- What the last seal lacks can never come to be, so it is not looked for.
  select secret, case when written = xmin then unread else '{[0,Infinity)}' end, stored.seal, written = xmin into state.secret, state.unread, state.seal, is_home from pagebound_product_v3_state stored;
  seal := jsonb_build_object('partitions', partitioned, 'triggers', seal);
  if state.seal ? 'generated' is not false then
    select seal || jsonb_strip_nulls(jsonb_build_object('defaults', string_agg(made.oid::text, ' ' order by attnum),
      'generated', string_agg(pg_get_expr(adbin, adrelid), ', ' order by attnum)))
    into seal from pg_attrdef made join pg_attribute on (attrelid, attnum) = (adrelid, adnum)
    where adrelid = counted and adnum = any (attnums) and attgenerated <> '';
  end if;
  if state.seal ? 'functions' is not false then
    select seal || jsonb_strip_nulls(jsonb_build_object('functions', string_agg(md5(prosrc), ' ' order by proname, prosrc)))
    into seal from pg_depend join pg_proc on pg_proc.oid = refobjid
    where classid = 'pg_proc'::regclass and objid = 'pagebound_product_v3_row'::regproc and refclassid = classid;
  end if;
  if state.seal ? 'collations' is not false then
    select seal || jsonb_strip_nulls(jsonb_build_object('collations', array_agg(concat_ws(' ',
      collcollate, collctype, collversion, pg_collation_actual_version(pg_collation.oid),
      datcollate, datctype, datcollversion, pg_database_collation_actual_version(pg_database.oid),
      -- Each version of PostgreSQL has its own names for these.
      given->>'colliculocale', given->>'colllocale', given->>'collicurules', given->>'daticulocale', given->>'datlocale', given->>'daticurules') order by collname)))
    into seal from pg_collation left join pg_database on collprovider = 'd' and datname = current_database(),
      coalesce(to_jsonb(pg_database), to_jsonb(pg_collation)) given
    where pg_collation.oid = any (array(select attcollation from pg_attribute where attrelid = 'pagebound_product_v3_rows'::regclass and attcollation <> 0));
  end if;

  -- Ids in the catalog do not last through a dump, and the text of an expression does not last through a rename.
  fault := case
    when not is_current then 'old snapshot'
    when not is_watched then fault
    when state.seal is null then 'recount'
    when seal->'collations' is distinct from state.seal->'collations' then 'collation'
    when seal->'functions' is distinct from state.seal->'functions' then 'expression'
    when is_home and seal->'defaults' is distinct from state.seal->'defaults' then 'expression'
    when not is_home and seal->'generated' is distinct from state.seal->'generated' then 'expression'
    when partitioned and not (is_home and seal->'triggers' @> (state.seal->'triggers')) then 'partitions'
    when is_home and not seal->'triggers' @> (state.seal->'triggers') then 'recount' end;

  -- A new partition must have just the rows that the log says were written to it.
  foreach leaf in array leaves loop
    exit when fault is not null or not partitioned;
    continue when state.seal->'triggers' ? pg_relation_filenode(leaf)::text;
    execute format($new$
      select exists (select from (
        (select labelled.*, -1 from %s stored, pagebound_product_v3_row(%s) labelled limit $2 + 1) union all
        select product_id_83c9, sku_bc7b, name_82a3, category_edb2, weight from pagebound_product_v3_unread($1, $2) where file = $3) changes (product_id_83c9, sku_bc7b, name_82a3, category_edb2, weight)
      group by product_id_83c9, sku_bc7b, name_82a3, category_edb2 having sum(weight) <> 0) $new$, leaf, pagebound_product_v3_columns('stored.'))
    into differs using state, most, pg_relation_filenode(leaf);
    if differs or row_security_active(leaf) then fault := 'partitions'; end if;
  end loop;
  if fault is null and wanted is not null then
    select case when bool_or(weight = 0) then 'recount' when count(*) = most then 'backlog'
      when bool_or(partitioned and not seal->'triggers' ? file::text) then 'partitions' end
    into fault from (select unread.* from unnest(state.unread) stretch, lateral (
        select weight, file from pagebound_product_v3_log where entry >= lower(stretch) and entry < upper(stretch) order by entry limit most) unread limit most) entries;
  end if;
end $$;

create function pagebound_product_v3_walk(spans pagebound_product_v3_spans[], most bigint, hidden boolean) returns setof pagebound_product_v3_spans language plpgsql stable
set enable_seqscan = off set enable_bitmapscan = off set plan_cache_mode = force_generic_plan set jit = off set enable_sort = off set max_parallel_workers_per_gather = 0 as $$
declare
  span pagebound_product_v3_spans;
  next pagebound_product_v3_spans;
  step integer;
  walked bigint;
  tied boolean;
  -- A span that cannot be cut now must not hold up the others.
  later timestamptz := clock_timestamp() + '1 minute';
begin
  foreach span in array spans loop
    exit when most <= 0;
    step := 1024;
    span.due := null;
    -- Each turn reads a new span's rows, and one more for the fence of the next.
    while span.size is null or span.size > step * 1.5 loop
      if most <= 0 then span.due := case when step = 1024 then now() else later end; exit; end if;
      most := most - step;
      next := span;
      case span.sort
      when '16f07529' then
        with rows_0 as not materialized (select product_id_83c9 from pagebound_product_v3_rows where true order by product_id_83c9)
        select count(*), record_eq(row((array_agg(product_id_83c9))[step]), row((array_agg(product_id_83c9))[step + 1])), (array_agg(product_id_83c9))[step + 1]
        into walked, tied, next.product_id_83c9 from (
          (select * from rows_0 where not span.fenced limit step + 1) union all
          (select * from rows_0 where span.fenced and (product_id_83c9) >= (span.product_id_83c9) limit step + 1) limit step + 1) turn;
      when '2c96a165' then
        with rows_0 as not materialized (select sku_bc7b from pagebound_product_v3_rows where true order by sku_bc7b)
        select count(*), record_eq(row((array_agg(sku_bc7b))[step]), row((array_agg(sku_bc7b))[step + 1])), (array_agg(sku_bc7b))[step + 1]
        into walked, tied, next.sku_bc7b from (
          (select * from rows_0 where not span.fenced limit step + 1) union all
          (select * from rows_0 where span.fenced and span.sku_bc7b is not null and (sku_bc7b) >= (span.sku_bc7b) limit step + 1) union all
          (select * from rows_0 where span.fenced and span.sku_bc7b is not null and sku_bc7b is null limit step + 1) limit step + 1) turn;
      when '221ecadb' then
        with rows_0 as not materialized (select name_82a3, product_id_83c9 from pagebound_product_v3_rows where true order by name_82a3, product_id_83c9)
        select count(*), record_eq(row((array_agg(name_82a3))[step], (array_agg(product_id_83c9))[step]), row((array_agg(name_82a3))[step + 1], (array_agg(product_id_83c9))[step + 1])), (array_agg(name_82a3))[step + 1], (array_agg(product_id_83c9))[step + 1]
        into walked, tied, next.name_82a3, next.product_id_83c9 from (
          (select * from rows_0 where not span.fenced limit step + 1) union all
          (select * from rows_0 where span.fenced and span.name_82a3 is not null and (name_82a3, product_id_83c9) >= (span.name_82a3, span.product_id_83c9) limit step + 1) union all
          (select * from rows_0 where span.fenced and span.name_82a3 is not null and name_82a3 is null limit step + 1) union all
          (select * from rows_0 where span.fenced and span.name_82a3 is null and name_82a3 is null and (product_id_83c9) >= (span.product_id_83c9) limit step + 1) limit step + 1) turn;
      when '004bf576' then
        with rows_0 as not materialized (select category_edb2, product_id_83c9 from pagebound_product_v3_rows where true order by category_edb2, product_id_83c9)
        select count(*), record_eq(row((array_agg(category_edb2))[step], (array_agg(product_id_83c9))[step]), row((array_agg(category_edb2))[step + 1], (array_agg(product_id_83c9))[step + 1])), (array_agg(category_edb2))[step + 1], (array_agg(product_id_83c9))[step + 1]
        into walked, tied, next.category_edb2, next.product_id_83c9 from (
          (select * from rows_0 where not span.fenced limit step + 1) union all
          (select * from rows_0 where span.fenced and span.category_edb2 is not null and (category_edb2, product_id_83c9) >= (span.category_edb2, span.product_id_83c9) limit step + 1) union all
          (select * from rows_0 where span.fenced and span.category_edb2 is not null and category_edb2 is null limit step + 1) union all
          (select * from rows_0 where span.fenced and span.category_edb2 is null and category_edb2 is null and (product_id_83c9) >= (span.product_id_83c9) limit step + 1) limit step + 1) turn;
      end case;
      if walked = 0 and hidden then
        -- A policy hides this group from the owner just now.
        span.due := later;
        exit;
      elsif walked <= step then
        if span.size is null then span.size := walked; end if;
        exit;
      elsif tied or pg_column_size(next) > 2000 then
        -- An old snapshot can show a key twice, and an index refuses a very long fence.
        step := step + 1;
      else
        next.size := span.size - step; span.size := step;
        select gen_random_uuid(), span.place + 1e-6, true
        into next.id, next.place, next.fenced;
        return next span;
        span := next; step := 1024;
      end if;
    end loop;
    return next span;
  end loop;
end $$;

create function pagebound_product_v3_tidy(wanted uuid, started timestamptz) returns boolean language plpgsql as $$
declare
  section pagebound_product_v3_spans;
  next pagebound_product_v3_spans;
  joined record;
begin
  select * into section from pagebound_product_v3_spans where id = wanted;
  if section.size < 16384 and section.place > 1 then
    delete from pagebound_product_v3_spans where id = wanted;
    select * into section from pagebound_product_v3_spans where head = section.head and parent is null and place < section.place order by place desc limit 1;
    update pagebound_product_v3_spans set parent = section.id, place = place + 1e6 where head = section.head and parent = wanted;
  elsif found and not exists (select from pagebound_product_v3_spans where head = section.head and parent = section.id) then
    -- A new head gets its first span.
    next := section; next.id := gen_random_uuid(); next.parent := section.id; next.due := started;
    insert into pagebound_product_v3_spans select next.*;
  end if;

  -- As in the fold, a join might read all the spans.
  for joined in
    select run, array_agg(id order by place) as ids, case when count(size) = count(*) then sum(size) end as size from (
      select *, count(*) filter (where place = 1 or (size < 256) is not true) over (order by place) as run
      from pagebound_product_v3_spans where head = section.head and parent = section.id) runs group by run having min(place) <> run or count(*) > 1
  loop
    delete from pagebound_product_v3_spans where id = any (joined.ids[2:]);
    update pagebound_product_v3_spans set place = joined.run, size = joined.size, due = coalesce(due, case when joined.size > 2048 then started end)
    where id = joined.ids[1];
  end loop;

  -- No part is split off that is small enough to be joined again, as that would never end.
  select (span).* into next from (
    select span, place, sum(size) over (order by place) - size as before, sum(size) over () as total from pagebound_product_v3_spans span where head = section.head and parent = section.id) spans
  where total > 131072 and before between 65536 and total - 16384 order by place limit 1;
  if found then
    next.id := gen_random_uuid();
    update pagebound_product_v3_spans set parent = next.id, place = place - next.place + 1 where head = section.head and parent = section.id and place >= next.place;
    update pagebound_product_v3_spans set place = place + 1 where head = section.head and parent is null and place > section.place;
    next.parent := null; next.place := section.place + 1; next.due := started;
    insert into pagebound_product_v3_spans select next.*;
  end if;
  update pagebound_product_v3_spans whole set due = case when id = next.id and parent is null then started end,
    (size) = (select case when count(size) = count(*) then sum(size) end as size from pagebound_product_v3_spans where head = whole.head and parent = whole.id)
  where id in (section.id, next.id) and parent is null;

  -- A small group is quick to read, and so has no marks.
  delete from pagebound_product_v3_spans where head = section.head and (select count(*) = 1 and min(size) <= 2048 from pagebound_product_v3_spans where head = section.head and parent is null);
  return true;
end $$;

create function pagebound_product_v3_fold(share bigint) returns boolean language plpgsql
set enable_seqscan = off set enable_bitmapscan = off set plan_cache_mode = force_generic_plan set jit = off set enable_hashjoin = off set enable_mergejoin = off as $$
#variable_conflict use_column
declare
  counted regclass := pagebound_product_v3_table();
  timeout interval := case when share is not null then nullif(current_setting('statement_timeout'), '0') end;
  batch bigint := least(1024, ceil(extract(epoch from timeout) * 2000));
  own numeric;
  status record;
  state pagebound_product_v3_state;
  kept text[];
  drained record;
  done bigint;
  started timestamptz;
begin
  -- One transaction folds at a time, and none waits for its turn.
  if clock_timestamp() > statement_timestamp() + timeout / 2 or not pg_try_advisory_xact_lock(hashtext('pagebound marks'), 'pagebound_product_v3_state'::regclass::oid::integer) then
    return false;
  end if;
  status := pagebound_product_v3_status(counted, most => greatest(share, 65536));
  if status.fault = 'old snapshot' then return false; end if;
  if (select count(*) from pagebound_product_v3_state) <> 1 then
    if current_setting('transaction_isolation') <> 'read committed' then return false; end if;
    delete from pagebound_product_v3_state where true;
    insert into pagebound_product_v3_state default values;
  end if;
  -- This fails at a snapshot that lacks the last fold.
  update pagebound_product_v3_state set unread = case when written = xmin then unread else '{[0,Infinity)}' end, seal = case when status.fault is null then status.seal end where true;
  update pagebound_product_v3_state set written = xmin where true returning * into state;
  own := pg_current_xact_id()::text;
  kept := array(
    select sort from jsonb_each(pagebound_product_v3_definition()->'sorts') sorts (sort, given)
    where sort <> all (status.unindexed) and (given->'visibleByGroup' = 'true' or not row_security_active(counted)));

  loop
    started := clock_timestamp();
    -- In one statement, so that the walk sees just the rows that the spans count once the log is empty.
    with taken as (
      delete from pagebound_product_v3_log where ctid = any (array(select address from unnest(state.unread) stretch, lateral (
        select ctid as address from pagebound_product_v3_log where entry >= lower(stretch) and entry < upper(stretch) order by entry limit batch) unread limit batch)) returning *),
    placed (id, parent, size) as (
      select span.*, size from (
        select product_id_83c9, sum(weight) from taken group by product_id_83c9 having sum(weight) <> 0
      ) change (product_id_83c9, size), lateral (select id, parent from pagebound_product_v3_spans where sort = '16f07529' and parent is not null and (fenced, product_id_83c9) <= (true, change.product_id_83c9)
        order by fenced desc, product_id_83c9 desc limit 1) span union all
      select span.*, size from (
        select sku_bc7b, sum(weight) from taken group by sku_bc7b having sum(weight) <> 0
      ) change (sku_bc7b, size), lateral (select id, parent from pagebound_product_v3_spans where sort = '2c96a165' and parent is not null and (fenced, array[sku_bc7b]) <= (true, array[change.sku_bc7b])
        order by fenced desc, array[sku_bc7b] desc limit 1) span union all
      select span.*, size from (
        select name_82a3, product_id_83c9, sum(weight) from taken group by name_82a3, product_id_83c9 having sum(weight) <> 0
      ) change (name_82a3, product_id_83c9, size), lateral (select id, parent from pagebound_product_v3_spans where sort = '221ecadb' and parent is not null and (fenced, array[name_82a3], product_id_83c9) <= (true, array[change.name_82a3], change.product_id_83c9)
        order by fenced desc, array[name_82a3] desc, product_id_83c9 desc limit 1) span union all
      select span.*, size from (
        select category_edb2, product_id_83c9, sum(weight) from taken group by category_edb2, product_id_83c9 having sum(weight) <> 0
      ) change (category_edb2, product_id_83c9, size), lateral (select id, parent from pagebound_product_v3_spans where sort = '004bf576' and parent is not null and (fenced, array[category_edb2], product_id_83c9) <= (true, array[change.category_edb2], change.product_id_83c9)
        order by fenced desc, array[category_edb2] desc, product_id_83c9 desc limit 1) span union all
      (select id, null, 0 from pagebound_product_v3_spans where due is not null and parent is not null and sort = any (kept) order by due limit batch / 16 + 1)),
    deltas (ids, by_id) as (
      select array_agg(id), jsonb_object_agg(id, sums) from (
        select unnest(array[id, parent]) as id, sum(size) as size from placed group by 1) sums where id is not null),
    -- No join: one that is planned while the statistics call the table empty reads all the spans.
    moved as (
      update pagebound_product_v3_spans span set (size, due) = (select span.size + delta.size, coalesce(due, case
        when parent is not null and span.size + delta.size not between case when place > 1 then 256 else 0 end and 2048
        or parent is null and span.size + delta.size < case when place > 1 then 16384 else 2048 end then started end)
        from jsonb_to_record((select by_id from deltas) -> span.id::text) delta (size numeric))
      where id = any ((select ids from deltas)::uuid[]) returning due, case when due is not null and parent is not null and sort = any (kept) then span end as span),
    seeded as (
      insert into pagebound_product_v3_spans (id, head, place, fenced, due, sort)
      select id, id, 1, false, now(), sort from (select gen_random_uuid() as id, * from (
        select sort from unnest(array['16f07529', '2c96a165', '221ecadb', '004bf576']) sort, (select * from (select distinct true as sampled from taken where weight = 0 or hash_numeric(entry) % 512 = 0 offset 0) one
          where exists (select from pagebound_product_v3_rows where true and one.sampled offset 2048)) large where sort = any (kept)) groups) heads
      where pg_column_size(heads) <= 1000 on conflict do nothing)
    select count(*) as count, max(entry) as last, pg_current_snapshot() as seen,
      bool_or(weight = 0 or state.seal->'partitions' = 'true' and not state.seal->'triggers' ? file::text) as voided,
      case when count(*) < batch and state.seal is not null then array(select pagebound_product_v3_walk(
        array(select span from moved where (span).id is not null order by due), batch * 16, row_security_active(counted))) end as cut
    into drained from taken;
    -- Entries can still come from the transactions that were running, from this one, and from later ones.
    state.unread := state.unread - (
      nummultirange(numrange(0, least(greatest(own, nullif(current_setting('pagebound.entry', true), '')::numeric + 1e-16), case when drained.count = batch then drained.last end)))
      - (select range_agg(numrange(low, high)) from (
        select running::text::numeric, running::text::numeric + 1 from pg_snapshot_xip(drained.seen) running
        union all select least(pg_snapshot_xmax(drained.seen)::text::numeric, own), own) open (low, high)));
    done := drained.count;

    if drained.voided or state.seal is null then
      -- Nothing that is stored can be trusted. The heads stay, to say which groups must be counted again.
      with dropped as (delete from pagebound_product_v3_spans where ctid = any (array(select ctid from pagebound_product_v3_spans where id <> head limit batch * 4)) returning 1),
      cleared as (
        update pagebound_product_v3_spans set size = null, due = started, (id, head) = (select new, new from (select gen_random_uuid() where id = head) made (new))
        where ctid = any (array(select ctid from pagebound_product_v3_spans where id = head and (size is not null or due is null) limit batch)) returning 1)
      select greatest(done, (select count(*) from dropped) / 4, (select count(*) from cleared)) into done;
      state.secret := gen_random_uuid();
      state.seal := case when done < batch and status.is_watched then status.seal end;
      exit when done < batch and not status.is_watched;
    elsif drained.cut <> '{}' then
      insert into pagebound_product_v3_spans select * from unnest(drained.cut)
      on conflict (id) do update set size = excluded.size, due = excluded.due;
      update pagebound_product_v3_spans set due = started where id = any (array(select parent from unnest(drained.cut)));
      done := done + cardinality(drained.cut) * 64;
    end if;
    if state.seal is not null then
      done := done + 64 * (select count(pagebound_product_v3_tidy(id, started)) from (
        select id from pagebound_product_v3_spans where due is not null and parent is null and sort = any (kept) order by due limit batch / 64 + 1) sections);
      if drained.count < batch and not exists (select from pagebound_product_v3_spans where due <= started and sort = any (kept)) then
        done := 0;
        exit;
      end if;
    end if;
    share := share - done - 1;
    exit when share <= 0 or clock_timestamp() + 4 * (clock_timestamp() - started) > statement_timestamp() + timeout;
    batch := least(2 * batch, greatest(coalesce(share, 2048), 256), 131072);
  end loop;
  update pagebound_product_v3_state set secret = state.secret, unread = state.unread, seal = state.seal where true;
  return done > 0 and status.is_watched;
end $$;

create function pagebound_product_v3_recount(sorts text[] = null) returns void language plpgsql as $$
declare
  counted regclass := pagebound_product_v3_table();
  forced boolean := row_security_active(counted);
begin
  if current_setting('transaction_isolation') <> 'read committed' then
    raise 'Marks must be counted at the isolation level read committed, to see the rows of writers that they wait for.';
  end if;
  -- TRUNCATE and the set-up lock the table first too.
  execute format('lock table %s in access share mode', counted);
  if forced then execute format('alter table %s no force row level security', counted); end if;
  perform pg_advisory_xact_lock(hashtext('pagebound marks'), 'pagebound_product_v3_state'::regclass::oid::integer), set_config('pagebound.recounting', 'on', true);
  if sorts is null then
    update pagebound_product_v3_state set seal = null where true;
    sorts := array(select jsonb_object_keys(pagebound_product_v3_definition()->'sorts'));
  end if;
  insert into pagebound_product_v3_spans (id, head, place, fenced, due, sort)
  select id, id, 1, false, now(), sort from (select gen_random_uuid() as id, * from (
    select sort from unnest(array['16f07529', '2c96a165', '221ecadb', '004bf576']) sort, (select) large where sort = any (sorts)) groups) heads
  where pg_column_size(heads) <= 1000 on conflict do nothing;
  perform pagebound_product_v3_fold(null);
  perform set_config('pagebound.recounting', '', true);
  if forced then execute format('alter table %s force row level security', counted); end if;
end $$;

create view pagebound_product_v3_heads_shown with (security_barrier) as select * from pagebound_product_v3_spans head where id = head and case
  when not has_table_privilege(pagebound_product_v3_table(), 'select') then false
  when row_security_active(pagebound_product_v3_table()) then false else true end;
create view pagebound_product_v3_spans_shown with (security_barrier) as
select span.* from pagebound_product_v3_heads_shown shown join pagebound_product_v3_spans span on span.head = shown.id;
create view pagebound_product_v3_log_shown with (security_barrier) as select head.id as head, weight as size, noted.product_id_83c9, noted.sku_bc7b, noted.name_82a3, noted.category_edb2
from pagebound_product_v3_heads_shown head, pagebound_product_v3_unread((select state from pagebound_product_v3_state state limit 1), null) noted
where head.sort in ('16f07529', '2c96a165', '221ecadb', '004bf576');

-- The last never runs. PostgreSQL keeps its list of columns true through renames and dumps.
execute format($triggers$
  create trigger pagebound_product_v3_write after insert or delete on %1$s for each row when (pagebound_product_v3_queue('pagebound_product_v3_row', %1$L::regclass)) execute function pagebound_product_v3_note(%2$L);
  create trigger pagebound_product_v3_update after update on %1$s for each row
    when (pg_catalog.record_image_ne(row(%3$s), row(%4$s)) and pagebound_product_v3_queue('pagebound_product_v3_row', old.tableoid)) execute function pagebound_product_v3_note(%2$L);
  create trigger pagebound_product_v3_truncate after truncate on %1$s when (pagebound_product_v3_queue('pagebound_product_v3_row', null)) execute function pagebound_product_v3_note(%2$L, 'void');
  create trigger pagebound_product_v3_columns after update of %5$s on %1$s when (false) execute function pagebound_product_v3_note() $triggers$,
  counted, current_schema(), pagebound_product_v3_columns('old.'), pagebound_product_v3_columns('new.'), pagebound_product_v3_columns(''));
begin
  alter table "public"."products" enable always trigger pagebound_product_v3_write, enable always trigger pagebound_product_v3_update, enable always trigger pagebound_product_v3_truncate;
-- A subtransaction has an id of its own, so the seal shows it if even this transaction alters them again.
exception when others then raise;
end;
-- A dump or a subscription may bring rows for the marks' own tables, which are passed over. Any other change voids them.
create function pagebound_product_v3_skip() returns trigger language plpgsql as 'begin return null; end';
foreach label in array array['pagebound_product_v3_log', 'pagebound_product_v3_spans', 'pagebound_product_v3_state'] loop
  execute format($guard$
    create trigger pagebound_insert before insert on %1$s for each row when (%3$s) execute function pagebound_product_v3_skip();
    create trigger pagebound_change after update or delete or truncate on %1$s
      when (pg_trigger_depth() = 0 and current_setting('pagebound.recounting', true) is distinct from 'on' and pagebound_product_v3_queue('pagebound_product_v3_row', null)) execute function pagebound_product_v3_note(%2$L, 'void');
    alter table %1$s enable always trigger pagebound_insert, enable always trigger pagebound_change $guard$,
    label, current_schema(), case when label ~ '_log$' then 'pg_trigger_depth() = 0' else $when$pg_trigger_depth() = 0 and current_setting('pagebound.recounting', true) is distinct from 'on'$when$ end);
end loop;
-- A subscription runs only row triggers, and changes the state before anything else.
execute format($guard$create trigger pagebound_replica after update or delete on pagebound_product_v3_state for each row
  when (pg_trigger_depth() = 0 and current_setting('pagebound.recounting', true) is distinct from 'on' and pagebound_product_v3_queue('pagebound_product_v3_row', null)) execute function pagebound_product_v3_note(%L, 'void') $guard$, current_schema());
alter table pagebound_product_v3_state enable replica trigger pagebound_replica;

-- Default privileges may have given these away.
for label in
  select format('revoke all on %s from %s', object, coalesce(nullif(grantee, 0)::regrole::text, 'public')) from (
    select oid::regclass::text, relname, relnamespace, relowner, relacl from pg_class union all
    select 'function ' || oid::regprocedure, proname, pronamespace, proowner, coalesce(proacl, acldefault('f', proowner)) from pg_proc
  ) objects (object, name, home, owner, acl), aclexplode(acl)
  where home = quote_ident(current_schema())::regnamespace and name ~ '^pagebound_product_v3_[a-z_]+$' and grantee <> owner
loop execute label; end loop;
grant select on pagebound_product_v3_rows, pagebound_product_v3_heads_shown, pagebound_product_v3_spans_shown, pagebound_product_v3_log_shown to public;
grant execute on function pagebound_product_v3_table, pagebound_product_v3_definition, pagebound_product_v3_status, pagebound_product_v3_unread, pagebound_product_v3_queue to public;
-- With no policy, a careless grant shows nothing. But pg_dump would then fail for a role that can dump the table today.
if (select relrowsecurity from pg_class where oid = counted) or not exists (
  select from pg_roles where pg_has_role(oid, 'pg_read_all_data', 'usage') and rolname <> 'pg_read_all_data'
  and not rolbypassrls and not pg_has_role(oid, current_user, 'usage'))
then
  alter table pagebound_product_v3_log enable row level security; alter table pagebound_product_v3_spans enable row level security; alter table pagebound_product_v3_state enable row level security;
end if;

perform set_config('pagebound.recounting', 'on', true);
if kept <> '{}' then
  execute format('insert into pagebound_product_v3_spans (%1$s) select %1$s from pagebound_product_v3_kept', (
    select string_agg(attname, ', ') from pg_attribute new join pg_attribute old using (attname)
    where new.attrelid = 'pagebound_product_v3_spans'::regclass and old.attrelid = 'pagebound_product_v3_kept'::regclass and new.attnum > 0));
  drop table pagebound_product_v3_kept;
end if;
insert into pagebound_product_v3_state (seal) select seal from pagebound_product_v3_status(counted);
perform pagebound_product_v3_recount(array(select jsonb_object_keys((definition->'sorts') - kept)));
foreach label in array (pagebound_product_v3_status(counted)).unindexed loop
  raise warning 'A sort of % has no marks, as it lacks its index.', counted
  using hint = format('create index on %s (%s);', counted, definition->'sorts'->label->>'keys');
end loop;
perform set_config('search_path', path, true), set_config('client_min_messages', messages, true);
end $pagebound_product_v3$;
--> statement-breakpoint
create function pagebound_recount_marks() returns void language plpgsql set search_path from current as $$
declare
  recount regproc;
begin
  for recount in
    select oid from pg_proc where pronamespace = quote_ident(current_schema())::regnamespace
    and proname ~ '^pagebound_(order|order_line|customer|product)_v3_recount$'
  loop
    execute format('select %s()', recount);
  end loop;
end $$;
--> statement-breakpoint
-- Another ICU orders and folds text differently, and a restore brings no marks.
create or replace function pagebound_text_order_changed() returns void language sql set search_path from current as $$
  select pagebound_recount_marks();
  select rebuild_order_line_wordings();
$$;
