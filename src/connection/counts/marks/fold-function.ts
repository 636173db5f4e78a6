import { literal } from "../../sql/statement.js";
import { indexedRuns } from "./catalog.js";
import { indented, listed, type Layout } from "./layout.js";

/** Folding a change costs about as much as counting this many rows afresh. */
export const ROWS_PER_CHANGE = 8;

/** Takes the changes that it can see into the marks, in one statement. With `rebuild`, it counts every parent afresh. */
export function foldFunction(layout: Layout): string {
  const { marks, changes, small } = layout;
  const parent = listed(layout.parent);
  const ofTouched = `(${parent}) = (${listed(layout.parent, "touched")})`;
  const rows = `(${layout.rows()}) listed`;
  const ordered = listed([...layout.parent, ...(layout.runs[0]?.columns ?? [])]);

  return `create function ${layout.qualified("fold")}(rebuild boolean) returns void language plpgsql
set search_path from current set jit = off set work_mem = '32MB' set plan_cache_mode = force_custom_plan as $fold$
#variable_conflict use_column
declare
  indexed integer[];
begin
  perform pg_advisory_xact_lock(${turn(layout)});
  -- This fails at a snapshot that is older than the last fold, which the lock alone would let through.
  insert into ${marks} (run) values (0) on conflict (run) where run = 0 do update set run = 0;

  indexed := array(${indented(indexedRuns(layout), 2)});
  -- Row-level security that binds the owner too would hide rows from the count.
  if row_security_active(${layout.regclass}) then
    indexed := '{}';
  end if;
  if rebuild then
    delete from ${marks} where run > 0;
  end if;

  with taken as (delete from ${changes} returning *),
  touched as (
    select ${parent}, count(*) as changes, bool_or(weight is null) as stale, coalesce(sum(weight), 0) > 0 as grown from (
      select ${parent}, weight from taken union all
      select ${parent}, null from ${rows} where rebuild group by ${parent} having count(*) > ${small}
    ) noted group by ${parent}),
  dropped as (delete from ${marks} where (${parent}) in (select ${parent} from touched)),
  large as materialized (
    select touched.*, stale or runs is distinct from indexed or changes * ${ROWS_PER_CHANGE} > size as afresh
    from touched, lateral (
      select array_agg(run order by run) as runs, max(ranks[cardinality(ranks)]) as size from ${marks} where ${ofTouched}) kept
    where case
      when indexed = '{}' then false
      when size > ${small} and not stale then true
      when stale or grown or size is not null then (
        select true from ${rows} where ${ofTouched} order by ${ordered} offset ${small} limit 1) end)
  insert into ${marks} select cut.* from large, ${layout.qualified("cut")}(${listed(layout.parent, "large")}, afresh, indexed) cut;
end $fold$`;
}

/**
 * The function of a deferred trigger, by which a writer now and then folds as it commits. Only then has
 * every row that it can see been noted: an upsert's rows are in the table before its second trigger runs.
 */
export function dueFunction(layout: Layout): string {
  return `create function ${layout.qualified("due")}() returns trigger language plpgsql security definer
set search_path from current set lock_timeout = '10s' as $due$
begin
  -- The depth is greater under SET CONSTRAINTS IMMEDIATE. The row is gone if this commit has folded already.
  if pg_trigger_depth() > 1 or not exists (select from ${layout.changes} where ctid = new.ctid) then
    return null;
  end if;
  -- Only a large statement waits for a fold under way, as there may be no later writer to tidy up after it.
  if new.weight = 0 or pg_try_advisory_xact_lock(${turn(layout)}) then
    perform ${layout.qualified("fold")}(rebuild => false);
  end if;
  return null;
exception when serialization_failure or deadlock_detected or lock_not_available then
  return null;
end $due$`;
}

export function rebuildCall(layout: Layout): string {
  return `${layout.qualified("fold")}(rebuild => true)`;
}

function turn({ marks }: Layout): string {
  return `hashtext('pagebound marks'), ${literal(marks)}::regclass::oid::integer`;
}
