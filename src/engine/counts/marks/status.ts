// Whether a connection's marks can be trusted. Triggers see every write, but rows can also change in ways that fire
// none. So a fold seals the marks with all that the catalog says of such things, and each read compares the seal.
import type { MarksCheck, ScanReport } from "../../definition/definition.js";
import type { Reader } from "../../drivers/reader.js";
import { literal } from "../../sql/statement.js";
import {
  columnsRead,
  groupMatches,
  labelsOf,
  qualified,
  sortNames,
  sourcesOf,
  type Layout,
  type MarkedList,
  type MarkedSort,
  type Source,
} from "./layout.js";
import { SEEKS_ONLY } from "./fold.js";
import { putFirstOnPath, UNREAD, unreadRows } from "./log.js";

const LOCALES = ["colliculocale", "colllocale", "collicurules", "daticulocale", "datlocale", "daticurules"];

const HEALS = "Later writes count the marks afresh, or repairMarks does at once.";

/** What can keep marks from being read. */
export const FAULTS = {
  missing: {
    state: "missing",
    advice: "The marks are not set up for this definition, or this role may not read them. Run setupSql.",
  },
  triggers: { state: "missing", advice: "The marks' triggers are off, or have been. Run repairMarks." },
  inheritance: {
    state: "missing",
    advice: "Rows can change unseen in a child table, a foreign partition or one that is being detached.",
  },
  unlogged: {
    state: "missing",
    advice: "The table has become unlogged, and its marks have not. Run repairMarks.",
  },
  "row-level security": {
    state: "row-level security",
    advice: "A policy may hide some of a group's rows. If it never does, set visibleByGroup.",
  },
  collation: { state: "stale", advice: `A collation has changed. Reindex the table. ${HEALS}` },
  expression: {
    state: "stale",
    advice: `A generated column or a function that the marks use has changed. ${HEALS}`,
  },
  partitions: {
    state: "stale",
    advice: `A partition has been attached, detached, truncated, dropped or restored. ${HEALS}`,
  },
  recount: { state: "stale", advice: `A large group has yet to be counted. ${HEALS}` },
  backlog: {
    state: "stale",
    advice:
      "Many changes are waiting, as behind a long transaction. Later writes fold them, or repairMarks does at once.",
  },
  "old snapshot": {
    state: "stale",
    advice: "The table was rewritten or repartitioned after this transaction began. Begin another.",
  },
  "not finite": {
    state: "stale",
    advice: "A sum has met a NaN or an infinity. Mend that row, and run repairMarks.",
  },
  wrong: { state: "wrong", advice: "The marks differ from a recount. Run repairMarks." },
} as const satisfies Record<string, { state: MarksCheck["state"] | ScanReport["reason"]; advice: string }>;

export type Fault = keyof typeof FAULTS | "no index";

/** What a statement is going to read of the marks. Without a sort, it is only a group's totals. */
export interface Needs {
  readonly layout: Layout;
  readonly list: MarkedList;
  readonly sort?: MarkedSort;
  readonly sums: readonly Source[];
}

/** A call of the status function, for FROM. */
export function statusSql({ layout, list, sort, sums }: Needs, sortName: string, most: string): string {
  const columns = columnsRead(sourcesOf({ ...list, sums }, sort ? [sort] : []));
  const needs = JSON.stringify({ columns, sums: labelsOf(sums), index: !!sort });
  return `${qualified(layout, "status")}(${literal(layout.table)}::regclass, ${sortName}, ${literal(needs)}, ${most})`;
}

/** The most rows that a group may have before it is expected to have marks. It gets them at about a third of that. */
export function mostUnmarkedSql(layout: Layout): string {
  return `8 * (${qualified(layout, "definition")}()->>'spacing')::bigint`;
}

/** Whether a statement can name all that it needs. It is safe to ask where there are no marks. */
export async function exist(reader: Reader, { layout, list, sort, sums }: Needs): Promise<boolean> {
  const labels = labelsOf([...list.per, ...(sort?.columns ?? []), ...sums]);
  const view = `to_regclass(${literal(qualified(layout, "spans_shown"))})`;
  const tests = [
    `has_table_privilege(${view}, 'select')`,
    `has_table_privilege(to_regclass(${literal(layout.table)}), 'select')`,
    ...["status", "definition", "table", "unread"].map(
      (name) => `has_function_privilege(to_regproc(${literal(qualified(layout, name))}), 'execute')`,
    ),
    `(select count(*) from pg_attribute where attrelid = ${view} and attname = any ('{${labels.join()}}')) = ${labels.length}`,
  ];
  return (await ask(reader, `select ${tests.join(" and ")}`)) === true;
}

/** `otherwise` is asked in the same statement, and so at the same snapshot, if nothing else is at fault. */
export async function faultOf(
  reader: Reader,
  needs: Required<Needs>,
  otherwise = "null",
): Promise<Fault | undefined> {
  if (!(await exist(reader, needs))) return "missing";
  const { layout, sort } = needs;
  const name = literal(sort.name);
  const isHidden = `row_security_active(${literal(layout.table)}::regclass) and ${qualified(layout, "definition")}()->'sorts'->${name}->'visibleByGroup' = 'false'`;
  const fault = await ask(
    reader,
    `select case when not is_watched then fault when unindexed <> '{}' then 'no index' when ${isHidden} then 'row-level security' ` +
      `else coalesce(fault, ${otherwise}) end from ${statusSql(needs, name, `2 * ${mostUnmarkedSql(layout)}`)}`,
  );
  return (fault as Fault | null) ?? undefined;
}

export async function ask(reader: Reader, text: string): Promise<unknown> {
  const [row] = await reader.run({ text, parameters: [], reusable: false });
  return row?.[0];
}

/** A function's search path is fixed, but the type of its argument tells where its schema is after a rename. */
function followRename(argument: string): string {
  const schema = `(pg_identify_object('pg_type'::regclass, pg_typeof(${argument}), 0)).schema`;
  return `if not pg_type_is_visible(pg_typeof(${argument})) then perform ${putFirstOnPath(schema)}; end if;`;
}

/** Whether row-level security shows the caller some row of a group, and so, with `visibleByGroup`, all of them. */
export function seesFunction({ name, lists }: Layout): string {
  const answers = lists
    .filter(({ visibleByGroup }) => visibleByGroup)
    .map((list) => {
      const rows = groupMatches(list, "head").map((match) => `select from ${name}_rows where ${match}`);
      return `if head.sort in (${sortNames(list)}) then return exists (${rows.join(" union all ")}); end if;`;
    });
  return `
create function ${name}_sees(head ${name}_spans) returns boolean language plpgsql stable set search_path from current ${SEEKS_ONLY} as $$
begin
  ${followRename("head")}
  ${answers.join("\n  ")}
  return false;
end $$`;
}

/**
 * The entries of the log that have not been folded. A view could not keep the planner from scanning the whole log, dead
 * rows and all. Anyone may call it, but it answers only to the state's secret, which the views pass on.
 */
export function unreadFunction(layout: Layout): string {
  const { name } = layout;
  return `
create function ${name}_unread(state ${name}_state, most bigint) returns setof ${name}_log language plpgsql stable rows 100
security definer set search_path from current ${SEEKS_ONLY} as $$
begin
  ${followRename("state")}
  select ${UNREAD} into state.unread from ${name}_state where secret = state.secret;
  return query select unread.* from ${unreadRows(layout, "*", "most")};
end $$`;
}

/**
 * `fault` is null if the marks are exact. A reader says which sort it wants, and what it needs of it: sums, an index, and
 * the column that it means by each label, which after a rename may be another. It reads `most` entries of the log at most.
 */
export function statusFunction(layout: Layout): string {
  const { name, lists } = layout;
  const labels = labelsOf(lists.flatMap((list) => sourcesOf(list, list.sorts))).join(", ");
  return `
create function ${name}_status(counted regclass, wanted text = null, needs jsonb = '{}', most bigint = null, state ${name}_state = null,
  out fault text, out unindexed text[], out is_watched boolean, out seal jsonb) language plpgsql stable
security definer set search_path from current ${SEEKS_ONLY} set lock_timeout = '20ms' as $$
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
  ${followRename("state")}
  definition := ${name}_definition();
  if partitioned and counted = ${name}_table() then leaves := array(select relid from pg_partition_tree(counted) where isleaf); end if;
  -- ENABLE TRIGGER does not give back ALWAYS, and so shows that they have been off. Each partition has its own.
  select max(columns), count(*) filter (where working = 2 + (tgrelid = counted)::integer) = cardinality(leaves) + partitioned::integer,
    jsonb_object_agg(coalesce(case when partitioned then pg_relation_filenode(tgrelid) end, 0), versions)
  into attnums, is_watched, seal from (
    select tgrelid, max(tgattr::smallint[]) filter (where tgrelid = counted) as columns, count(*) filter (where tgenabled = 'A') as working,
      string_agg(oid || ':' || xmin, ' ' order by tgname) as versions
    from pg_trigger where tgrelid = any (counted::oid || leaves) and tgfoid = '${name}_note'::regproc group by tgrelid) triggers;
  if attnums is null or counted <> ${name}_table()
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
  into is_current, fault from pg_class where oid = any (leaves || '${name}_log'::regclass::oid);
  is_watched := fault is null;

  -- What the last seal lacks can never come to be, so it is not looked for.
  select secret, ${UNREAD}, stored.seal, written = xmin into state.secret, state.unread, state.seal, is_home from ${name}_state stored;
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
    where classid = 'pg_proc'::regclass and objid = '${name}_row'::regproc and refclassid = classid;
  end if;
  if state.seal ? 'collations' is not false then
    select seal || jsonb_strip_nulls(jsonb_build_object('collations', array_agg(concat_ws(' ',
      collcollate, collctype, collversion, pg_collation_actual_version(pg_collation.oid),
      datcollate, datctype, datcollversion, pg_database_collation_actual_version(pg_database.oid),
      -- Each version of PostgreSQL has its own names for these.
      ${LOCALES.map((column) => `given->>'${column}'`).join(", ")}) order by collname)))
    into seal from pg_collation left join pg_database on collprovider = 'd' and datname = current_database(),
      coalesce(to_jsonb(pg_database), to_jsonb(pg_collation)) given
    where pg_collation.oid = any (array(select attcollation from pg_attribute where attrelid = '${name}_rows'::regclass and attcollation <> 0));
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
        (select labelled.*, -1 from %s stored, ${name}_row(%s) labelled limit $2 + 1) union all
        select ${labels}, weight from ${name}_unread($1, $2) where file = $3) changes (${labels}, weight)
      group by ${labels} having sum(weight) <> 0) $new$, leaf, ${name}_columns('stored.'))
    into differs using state, most, pg_relation_filenode(leaf);
    if differs or row_security_active(leaf) then fault := 'partitions'; end if;
  end loop;
  if fault is null and wanted is not null then
    select case when bool_or(weight = 0) then 'recount' when count(*) = most then 'backlog'
      when bool_or(partitioned and not seal->'triggers' ? file::text) then 'partitions' end
    into fault from (select unread.* from ${unreadRows(layout, "weight, file", "most")}) entries;
  end if;
end $$`;
}
