// How the log gets into the spans, and how those keep their size. setup.ts says what the marks' tables hold.
// The functions know the table's columns by their labels alone, and so outlive any rename.
import {
  commaBefore,
  groupLabels,
  groupMatches,
  labelsOf,
  orderOf,
  rangesFromFence,
  runsOf,
  sortNames,
  sortsOf,
  sumLabels,
  type Layout,
  type MarkedList,
  type MarkedSort,
  type SortedSource,
} from "./layout.js";
import { isSampled, LAST_ENTRY, UNREAD, unreadRows } from "./log.js";

/** Whatever the statistics say of tables that are nearly empty, each step must be a seek in an index. */
export const SEEKS_ONLY =
  "set enable_seqscan = off set enable_bitmapscan = off set plan_cache_mode = force_generic_plan set jit = off";

/**
 * Moves the log into the spans, and then cuts and joins those that have grown or shrunk. It does the work of about
 * `share` entries, or with null all that there is, and says whether it left some. WHERE TRUE is for pg-safeupdate.
 */
export function foldFunction(layout: Layout): string {
  const { name, spacing } = layout;
  const spans = `${name}_spans`;
  const totals = ["size", ...sumLabels(layout)];
  const placings = sortsOf(layout).map(([list, sort]) => placed(layout, list, sort));
  return `
create function ${name}_fold(share bigint) returns boolean language plpgsql
${SEEKS_ONLY} set enable_hashjoin = off set enable_mergejoin = off as $$
#variable_conflict use_column
declare
  counted regclass := ${name}_table();
  timeout interval := case when share is not null then nullif(current_setting('statement_timeout'), '0') end;
  batch bigint := least(${spacing}, ceil(extract(epoch from timeout) * 2000));
  own numeric;
  status record;
  state ${name}_state;
  kept text[];
  drained record;
  done bigint;
  started timestamptz;
begin
  -- One transaction folds at a time, and none waits for its turn.
  if clock_timestamp() > statement_timestamp() + timeout / 2 or not ${takeTurn(layout, "pg_try_advisory_xact_lock")} then
    return false;
  end if;
  status := ${name}_status(counted, most => greatest(share, ${64 * spacing}));
  if status.fault = 'old snapshot' then return false; end if;
  if (select count(*) from ${name}_state) <> 1 then
    if current_setting('transaction_isolation') <> 'read committed' then return false; end if;
    delete from ${name}_state where true;
    insert into ${name}_state default values;
  end if;
  -- This fails at a snapshot that lacks the last fold.
  update ${name}_state set unread = ${UNREAD}, seal = case when status.fault is null then status.seal end where true;
  update ${name}_state set written = xmin where true returning * into state;
  own := pg_current_xact_id()::text;
  kept := array(
    select sort from jsonb_each(${name}_definition()->'sorts') sorts (sort, given)
    where sort <> all (status.unindexed) and (given->'visibleByGroup' = 'true' or not row_security_active(counted)));

  loop
    started := clock_timestamp();
    -- In one statement, so that the walk sees just the rows that the spans count once the log is empty.
    with taken as (
      delete from ${name}_log where ctid = any (array(select address from ${unreadRows(layout, "ctid as address", "batch")})) returning *),
    placed (id, parent, ${totals.join(", ")}) as (${placings.join(" union all")} union all
      (select id, null, ${each(totals, () => "0")} from ${spans} where due is not null and parent is not null and sort = any (kept) order by due limit batch / 16 + 1)),
    deltas (ids, by_id) as (
      select array_agg(id), jsonb_object_agg(id, sums) from (
        select unnest(array[id, parent]) as id, ${each(totals, (total) => `sum(${total}) as ${total}`)} from placed group by 1) sums where id is not null),
    -- No join: one that is planned while the statistics call the table empty reads all the spans.
    moved as (
      update ${spans} span set (${totals.join(", ")}, due) = (select ${each(totals, (total) => `span.${total} + delta.${total}`)}, coalesce(due, case
        when parent is not null and span.size + delta.size not between case when place > 1 then ${spacing / 4} else 0 end and ${2 * spacing}
        or parent is null and span.size + delta.size < case when place > 1 then ${smallestSection(layout)} else ${2 * spacing} end then started end)
        from jsonb_to_record((select by_id from deltas) -> span.id::text) delta (${each(totals, (total) => `${total} numeric`)}))
      where id = any ((select ids from deltas)::uuid[]) returning due, case when due is not null and parent is not null and sort = any (kept) then span end as span),
    seeded as (${seedLargeGroups(layout, "kept", (list) => largeSampled(layout, list))})
    select count(*) as count, max(entry) as last, pg_current_snapshot() as seen,
      bool_or(weight = 0 or state.seal->'partitions' = 'true' and not state.seal->'triggers' ? file::text) as voided,
      case when count(*) < batch and state.seal is not null then array(select ${name}_walk(
        array(select span from moved where (span).id is not null order by due), batch * 16, row_security_active(counted))) end as cut
    into drained from taken;
    -- Entries can still come from the transactions that were running, from this one, and from later ones.
    state.unread := state.unread - (
      nummultirange(numrange(0, least(greatest(own, ${LAST_ENTRY} + 1e-16), case when drained.count = batch then drained.last end)))
      - (select range_agg(numrange(low, high)) from (
        select running::text::numeric, running::text::numeric + 1 from pg_snapshot_xip(drained.seen) running
        union all select least(pg_snapshot_xmax(drained.seen)::text::numeric, own), own) open (low, high)));
    done := drained.count;

    if drained.voided or state.seal is null then
      -- Nothing that is stored can be trusted. The heads stay, to say which groups must be counted again.
      with dropped as (delete from ${spans} where ctid = any (array(select ctid from ${spans} where id <> head limit batch * 4)) returning 1),
      cleared as (
        update ${spans} set size = null, due = started, (id, head) = (select new, new from (select gen_random_uuid() where id = head) made (new))
        where ctid = any (array(select ctid from ${spans} where id = head and (size is not null or due is null) limit batch)) returning 1)
      select greatest(done, (select count(*) from dropped) / 4, (select count(*) from cleared)) into done;
      state.secret := gen_random_uuid();
      state.seal := case when done < batch and status.is_watched then status.seal end;
      exit when done < batch and not status.is_watched;
    elsif drained.cut <> '{}' then
      insert into ${spans} select * from unnest(drained.cut)
      on conflict (id) do update set ${each([...totals, "due"], (label) => `${label} = excluded.${label}`)};
      update ${spans} set due = started where id = any (array(select parent from unnest(drained.cut)));
      done := done + cardinality(drained.cut) * ${spacing / 16};
    end if;
    if state.seal is not null then
      done := done + ${spacing / 16} * (select count(${name}_tidy(id, started)) from (
        select id from ${spans} where due is not null and parent is null and sort = any (kept) order by due limit batch / ${spacing / 16} + 1) sections);
      if drained.count < batch and not exists (select from ${spans} where due <= started and sort = any (kept)) then
        done := 0;
        exit;
      end if;
    end if;
    share := share - done - 1;
    exit when share <= 0 or clock_timestamp() + 4 * (clock_timestamp() - started) > statement_timestamp() + timeout;
    batch := least(2 * batch, greatest(coalesce(share, ${2 * spacing}), ${spacing / 4}), ${128 * spacing});
  end loop;
  update ${name}_state set secret = state.secret, unread = state.unread, seal = state.seal where true;
  return done > 0 and status.is_watched;
end $$`;
}

/** Finds all the large groups and counts them, while others read and write: in `sorts`, or afresh in all. */
export function recountFunction(layout: Layout): string {
  const { name, spacing } = layout;
  const seed = seedLargeGroups(layout, "sorts", ({ per, where }) => {
    const labels = labelsOf(per).join(", ");
    const rows = `${name}_rows${where ? ` where ${where.label}` : ""}`;
    return labels
      ? `select ${labels} from ${rows} group by ${labels} having count(*) > ${2 * spacing}`
      : "select";
  });
  return `
create function ${name}_recount(sorts text[] = null) returns void language plpgsql as $$
declare
  counted regclass := ${name}_table();
  forced boolean := row_security_active(counted);
begin
  if current_setting('transaction_isolation') <> 'read committed' then
    raise 'Marks must be counted at the isolation level read committed, to see the rows of writers that they wait for.';
  end if;
  -- TRUNCATE and the set-up lock the table first too.
  execute format('lock table %s in access share mode', counted);
  if forced then execute format('alter table %s no force row level security', counted); end if;
  perform ${takeTurn(layout, "pg_advisory_xact_lock")}, set_config('pagebound.recounting', 'on', true);
  if sorts is null then
    update ${name}_state set seal = null where true;
    sorts := array(select jsonb_object_keys(${name}_definition()->'sorts'));
  end if;${seed.replaceAll("\n    ", "\n")};
  perform ${name}_fold(null);
  perform set_config('pagebound.recounting', '', true);
  if forced then execute format('alter table %s force row level security', counted); end if;
end $$`;
}

/** Joins a section, and the spans in it, to their neighbours if they are small, and splits it if it is large. */
export function tidyFunction(layout: Layout): string {
  const { name, spacing } = layout;
  const spans = `${name}_spans`;
  const totals = ["size", ...sumLabels(layout)];
  const sums = each(totals, (total) => `case when count(size) = count(*) then sum(${total}) end as ${total}`);
  const inSection = "head = section.head and parent = section.id";
  const isSection = "head = section.head and parent is null";
  return `
create function ${name}_tidy(wanted uuid, started timestamptz) returns boolean language plpgsql as $$
declare
  section ${spans};
  next ${spans};
  joined record;
begin
  select * into section from ${spans} where id = wanted;
  if section.size < ${smallestSection(layout)} and section.place > 1 then
    delete from ${spans} where id = wanted;
    select * into section from ${spans} where ${isSection} and place < section.place order by place desc limit 1;
    update ${spans} set parent = section.id, place = place + 1e6 where head = section.head and parent = wanted;
  elsif found and not exists (select from ${spans} where ${inSection}) then
    -- A new head gets its first span.
    next := section; next.id := gen_random_uuid(); next.parent := section.id; next.due := started;
    insert into ${spans} select next.*;
  end if;

  -- As in the fold, a join might read all the spans.
  for joined in
    select run, array_agg(id order by place) as ids, ${sums} from (
      select *, count(*) filter (where place = 1 or (size < ${spacing / 4}) is not true) over (order by place) as run
      from ${spans} where ${inSection}) runs group by run having min(place) <> run or count(*) > 1
  loop
    delete from ${spans} where id = any (joined.ids[2:]);
    update ${spans} set place = joined.run, ${each(totals, (total) => `${total} = joined.${total}`)}, due = coalesce(due, case when joined.size > ${2 * spacing} then started end)
    where id = joined.ids[1];
  end loop;

  -- No part is split off that is small enough to be joined again, as that would never end.
  select (span).* into next from (
    select span, place, sum(size) over (order by place) - size as before, sum(size) over () as total from ${spans} span where ${inSection}) spans
  where total > ${2 * sectionOf(layout)} and before between ${sectionOf(layout)} and total - ${smallestSection(layout)} order by place limit 1;
  if found then
    next.id := gen_random_uuid();
    update ${spans} set parent = next.id, place = place - next.place + 1 where ${inSection} and place >= next.place;
    update ${spans} set place = place + 1 where ${isSection} and place > section.place;
    next.parent := null; next.place := section.place + 1; next.due := started;
    insert into ${spans} select next.*;
  end if;
  update ${spans} whole set due = case when id = next.id and parent is null then started end,
    (${totals.join(", ")}) = (select ${sums} from ${spans} where head = whole.head and parent = whole.id)
  where id in (section.id, next.id) and parent is null;

  -- A small group is quick to read, and so has no marks.
  delete from ${spans} where head = section.head and (select count(*) = 1 and min(size) <= ${2 * spacing} from ${spans} where ${isSection});
  return true;
end $$`;
}

/**
 * Reads the rows of the spans that are too large or uncounted, `most` rows in all, and gives the spans that are to take
 * their place. Being stable, it reads at the snapshot of the statement that calls it.
 */
export function walkFunction(layout: Layout): string {
  const { name, spacing } = layout;
  const sums = sumLabels(layout);
  const assign = (write: (label: string) => string): string =>
    sums.map((label) => ` ${write(label)};`).join("");
  return `
create function ${name}_walk(spans ${name}_spans[], most bigint, hidden boolean) returns setof ${name}_spans language plpgsql stable
${SEEKS_ONLY} set enable_sort = off set max_parallel_workers_per_gather = 0 as $$
declare
  span ${name}_spans;
  next ${name}_spans;
  step integer;
  walked bigint;
  tied boolean;
  -- A span that cannot be cut now must not hold up the others.
  later timestamptz := clock_timestamp() + '1 minute';
begin
  foreach span in array spans loop
    exit when most <= 0;
    step := ${spacing};
    span.due := null;
    -- Each turn reads a new span's rows, and one more for the fence of the next.
    while span.size is null or span.size > step * 1.5 loop
      if most <= 0 then span.due := case when step = ${spacing} then now() else later end; exit; end if;
      most := most - step;
      next := span;
      case span.sort${sortsOf(layout)
        .map(([list, sort]) => walked(layout, list, sort))
        .join("")}
      end case;
      if walked = 0 and hidden then
        -- A policy hides this group from the owner just now.
        span.due := later;
        exit;
      elsif walked <= step then
        if span.size is null then span.size := walked;${assign((label) => `span.${label} := next.${label}`)} end if;
        exit;
      elsif tied or pg_column_size(next) > 2000 then
        -- An old snapshot can show a key twice, and an index refuses a very long fence.
        step := step + 1;
      else
        next.size := span.size - step; span.size := step;
        select ${["gen_random_uuid(), span.place + 1e-6, true", ...sums.map((label) => `span.${label} - next.${label}, next.${label}`)].join(", ")}
        into ${["next.id, next.place, next.fenced", ...sums.map((label) => `next.${label}, span.${label}`)].join(", ")};
        return next span;
        span := next; step := ${spacing};
      end if;
    end loop;
    return next span;
  end loop;
end $$`;
}

function takeTurn({ name }: Layout, lock: string): string {
  return `${lock}(hashtext('pagebound marks'), '${name}_state'::regclass::oid::integer)`;
}

/** An INSERT of a head, in each sort among `sorts`, for each group that `large` selects and that has none. */
function seedLargeGroups(layout: Layout, sorts: string, large: (list: MarkedList) => string): string {
  const labels = groupLabels(layout);
  const selects = layout.lists.map((list) => {
    const values = labels.map(
      (label) => `${labelsOf(list.per).includes(label) ? "" : `(null::${layout.name}_spans).`}${label}`,
    );
    return `
        select sort${commaBefore(values)} from unnest(array[${sortNames(list)}]) sort, (${large(list)}) large where sort = any (${sorts})`;
  });
  return `
      insert into ${layout.name}_spans (id, head, place, fenced, due, sort${commaBefore(labels)})
      select id, id, 1, false, now(), sort${commaBefore(labels)} from (select gen_random_uuid() as id, * from (${selects.join(" union all")}) groups) heads
      where pg_column_size(heads) <= 1000 on conflict do nothing`;
}

/** The groups of the sampled entries, if they have grown large enough for marks. */
function largeSampled(layout: Layout, list: MarkedList): string {
  const { name, spacing } = layout;
  const labels = labelsOf(list.per).join(", ") || "true as sampled";
  // A subquery that does not refer to the entries would be run even when none is sampled.
  const matches = groupMatches(list, "one").map(
    (match) => match + (list.per.length > 0 ? "" : " and one.sampled"),
  );
  const rows = matches.map((match) => `select from ${name}_rows where ${match}`);
  return `select * from (select distinct ${labels} from taken where weight = 0 or ${isSampled(layout)} offset 0) one
          where exists (${rows.join(" union all ")} offset ${2 * spacing})`;
}

/** Selects what the entries add to the spans of one sort. Those of an update that leaves the sort alone cancel out. */
function placed(layout: Layout, list: MarkedList, { name, columns }: MarkedSort): string {
  const labels = labelsOf([...list.per, ...columns]).join(", ");
  const own = labelsOf(list.sums);
  const totals = ["sum(weight)", ...own.map((label) => `sum(weight * ${label})`)];
  const values = sumLabels(layout).map((label) => (own.includes(label) ? label : "null::numeric"));
  const inGroup = list.per.map((one) => `${groupKey(one)} = ${groupKey(one, "change.")}`);

  const runs = runsOf(columns);
  const seeks = runs.map((parts, run) => {
    const tuple = (of: string, first: string): string =>
      `(${[...(run === 0 ? [first] : []), ...parts.map((one) => fenceKey(one, of))].join(", ")})`;
    const ties = runs
      .slice(0, run)
      .flat()
      .map((one) => `${fenceKey(one)} = ${fenceKey(one, "change.")}`);
    const operator = (parts[0]?.descending ? ">" : "<") + (run === runs.length - 1 ? "=" : "");
    const bound = `${tuple("", "fenced")} ${operator} ${tuple("change.", "true")}`;
    const where = [spansOfSort(name), ...inGroup, ...(run > 0 ? ["fenced"] : []), ...ties, bound];
    const order = columns.map((one) => fenceKey(one) + (one.descending ? "" : " desc"));
    return `select id, parent from ${layout.name}_spans where ${where.join(" and ")}
        order by fenced desc, ${order.join(", ")} limit 1`;
  });
  const nearest =
    seeks.length > 1
      ? `${seeks
          .reverse()
          .map((seek) => `(${seek})`)
          .join(" union all ")} limit 1`
      : seeks[0];
  return `
      select span.*, size${commaBefore(values)} from (
        select ${labels}, ${totals.join(", ")} from taken ${list.where ? `where ${list.where.label} ` : ""}group by ${labels} having ${totals.map((total) => `${total} <> 0`).join(" or ")}
      ) change (${labels}, size${commaBefore(own)}), lateral (${nearest}) span`;
}

/** The index in which `placed` seeks. */
export function fenceIndex({ name }: Layout, { per }: MarkedList, sort: MarkedSort): string {
  const fence = sort.columns.map((one) => `(${fenceKey(one)})${one.descending ? " desc" : ""}`);
  const keys = [...per.map((one) => `(${groupKey(one)})`), "fenced", ...fence];
  return `create index ${name}_${sort.name} on ${name}_spans (${keys.join(", ")}) where ${spansOfSort(sort.name)}`;
}

function spansOfSort(name: string): string {
  return `sort = '${name}' and parent is not null`;
}

/** In an array, a null is a value like any other, and the largest. Nor do a type's operators have to be on the path. */
function fenceKey({ label, column, mayBeNull }: SortedSource, of = ""): string {
  return mayBeNull || column.type.schema ? `array[${of}${label}]` : of + label;
}

export function groupKey({ label, column }: MarkedList["per"][number], of = ""): string {
  return column.nullable || column.type.schema ? `array[${of}${label}]` : of + label;
}

/** A branch of the walk's CASE. It reads `step` rows of `span` and one more, whose values it puts in `next`. */
function walked({ name }: Layout, list: MarkedList, sort: MarkedSort): string {
  const [labels, sums] = [labelsOf(sort.columns), labelsOf(list.sums)];
  // To the planner, IS NULL does not fix a column, so an index is in order only with the group's columns first.
  const order = [...labelsOf(list.per), orderOf(sort.columns)].join(", ");
  const ranges = rangesFromFence(sort.columns, "span", ({ mayBeNull }) => mayBeNull);
  const groups = groupMatches(list, "span").map(
    (match, index) =>
      `rows_${index} as not materialized (select ${[...labels, ...sums].join(", ")} from ${name}_rows where ${match} order by ${order})`,
  );
  const seeks = groups.flatMap((_, index) =>
    ranges.map((range) => `(select * from rows_${index} where ${range} limit step + 1)`),
  );
  const at = (place: string): string => each(labels, (label) => `(array_agg(${label}))[${place}]`);
  const totals = sums.map(
    (label) => `coalesce(sum(${label}), 0) - coalesce((array_agg(${label}))[step + 1], 0)`,
  );
  return `
      when '${sort.name}' then
        with ${groups.join(",\n        ")}
        select count(*), record_eq(row(${at("step")}), row(${at("step + 1")})), ${[at("step + 1"), ...totals].join(", ")}
        into walked, tied, ${[...labels, ...sums].map((label) => `next.${label}`).join(", ")} from (
          ${seeks.join(" union all\n          ")} limit step + 1) turn;`;
}

/** The rows in a new section. */
function sectionOf({ spacing }: Layout): number {
  return spacing * Math.min(64, spacing / 8);
}

/** A section of fewer rows is joined to the one before it. */
function smallestSection(layout: Layout): number {
  return sectionOf(layout) / 4;
}

function each(labels: readonly string[], write: (label: string) => string): string {
  return labels.map(write).join(", ");
}
