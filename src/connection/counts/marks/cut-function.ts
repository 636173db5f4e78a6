import { indented, listed, type Layout, type Run } from "./layout.js";
import { isNoFence, shifted, telling, walk } from "./runs.js";

/**
 * Gives one parent's marks with its changes added in. Being stable, it reads at the snapshot of the
 * statement that calls it, which is the one that deletes those changes.
 */
export function cutFunction(layout: Layout): string {
  const { marks, changes, parent, runs } = layout;
  const parameters = parent.map((column) => `of_${column} ${marks}.${column}%type`);
  const sizes = runs.map(({ test }) => `count(*) filter (where ${test})`);
  const ofParent = `(${listed(parent)}) = (${listed(parent.map((column) => `of_${column}`))})`;
  const rows = `(select * from (${layout.rows()}) listed where ${ofParent}) listed`;
  const sources = `with listed as not materialized (select * from ${rows}),
kept as (select * from ${marks} where ${ofParent} and not afresh),
changes as (select * from ${changes} where ${ofParent} and not afresh)`;

  return `create function ${layout.qualified("cut")}(${listed(parameters)}, afresh boolean, indexed integer[])
returns setof ${marks} language plpgsql stable set enable_bitmapscan = off as $cut$
#variable_conflict use_column
declare
  sizes bigint[];
begin
  if afresh then
    select array[${listed(sizes)}]
    into sizes from ${rows};
  end if;
  ${runs.map((run) => indented(cutRun(layout, run, sources), 2)).join("\n  ")}
end $cut$`;
}

/**
 * Shifts the fences, drops those that have come close to the one before, and splits the spans that have
 * doubled. Afresh there is one span. Spans widen with the run, so that its arrays stay short.
 */
function cutRun(layout: Layout, run: Run, sources: string): string {
  const columns = listed(run.columns);
  const arrays = layout.columns.map((column) =>
    telling(run).includes(column)
      ? `array_agg(${column} order by rank) filter (where not ${isNoFence(run, "fences")})`
      : `(null::${layout.marks}).${column}`,
  );
  return `if ${run.id} = any (indexed) then return query
  ${indented(sources, 2)},
  shifted as (
    ${indented(shifted(run, "kept", "changes"), 4)}
    union all select ${listed(run.columns.map(() => "null"))}, sizes[${run.id}] where afresh),
  spacing as (select greatest(${layout.list.spacing}, sqrt(max(rank)))::bigint as width from shifted),
  thinned as (
    select ${columns}, rank from spacing, (select *, lag(rank, 1, 0) over (order by rank) as previous from shifted) fence
    where ${isNoFence(run, "fence")} or 2 * rank / width > 2 * previous / width),
  spans as (
    select ${listed(run.columns.map((column) => `lag(${column}) over w as ${column}`))}, lag(rank, 1, 0) over w as start, rank as finish
    from thinned fence window w as (order by rank, ${isNoFence(run, "fence")})),
  fences as (
    select * from thinned union all
    select split.* from (select * from spans, spacing where finish - start > 2 * width offset 0) span, lateral (
      select * from (
        select *, start - 1 + row_number() over (rows unbounded preceding) as rank from (
          ${indented(walk(run, "listed", "span", "finish - start - width / 2"), 10)}) walked
      ) numbered where rank > start and (rank - start) % width = 0) split)
  select ${listed(layout.parent.map((column) => `of_${column}`))}, ${run.id}, array_agg(rank order by rank), ${listed(arrays)}
  from fences;
end if;`;
}
