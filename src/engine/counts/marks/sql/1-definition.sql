-- The functions in this folder are shared by all the marks in a schema. docs/counts.md explains fences, changes and folds.
-- They are given a list or a sort as JSON, made by pagebound_marks_describe, and write their statements from it.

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
