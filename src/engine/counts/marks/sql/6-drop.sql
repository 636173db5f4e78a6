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
