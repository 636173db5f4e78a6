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
