import { sql } from "drizzle-orm";
import type { MarksCheck, Queryable } from "../../definition/definition.js";
import { Reader } from "../../drivers/reader.js";
import { labelsOf, qualified, selectRows, type Layout, type MarkedList, type MarkedSort } from "./layout.js";
import { recountSql, setupSql } from "./setup.js";
import { ask, existsSql, isHiddenSql, mostUnmarkedSql, stateSql } from "./state.js";

/** Compares each sort's marks with a recount. It only reads. */
export async function checkMarks(db: Queryable, layout: Layout): Promise<MarksCheck[]> {
  const reader = Reader.of(db);
  const checks: MarksCheck[] = [];
  for (const list of layout.lists) {
    for (const sort of list.sorts) {
      let state = await stateOf(reader, layout, list, sort);
      if (state === "active") {
        if (await ask(reader, isHiddenSql(layout, list)))
          throw new Error(
            `Row-level security hides rows of ${layout.table} from this role, so it cannot recount them.`,
          );
        state = (await ask(reader, comparisonSql(layout, list, sort))) as MarksCheck["state"];
      }
      const rest = {
        per: list.per.map(({ column }) => column.name),
        ...(list.where && { where: list.where.sql }),
        state,
        ...(state === "no index" && { index: indexSql(layout, list, sort) }),
      };
      checks.push(...sort.fields.map((field) => ({ sort: field, ...rest })));
    }
  }
  return checks;
}

export async function repairMarks(db: Queryable, layout: Layout): Promise<void> {
  async function repair(tx: Queryable): Promise<void> {
    const reader = Reader.of(tx);
    const states = [];
    for (const list of layout.lists)
      for (const sort of list.sorts) states.push(await stateOf(reader, layout, list, sort));
    if (states.includes("missing")) await tx.execute(sql.raw(setupSql(layout)));
    // A set-up counts only what it adds.
    if (states.some((state) => state !== "missing")) await tx.execute(sql.raw(recountSql(layout)));
  }
  await (db as Transactional).transaction(repair, { isolationLevel: "read committed" });
}

interface Transactional extends Queryable {
  transaction(work: (tx: Queryable) => Promise<void>, config: { isolationLevel: string }): Promise<void>;
}

/** What the catalog says, with no recount. */
export async function stateOf(
  reader: Reader,
  layout: Layout,
  list: MarkedList,
  sort: MarkedSort,
): Promise<MarksCheck["state"]> {
  if (!(await ask(reader, existsSql(layout, sort)))) return "missing";
  return (await ask(reader, stateSql(layout, list, sort))) as MarksCheck["state"];
}

function indexSql({ table }: Layout, { per }: MarkedList, { columns }: MarkedSort): string {
  return `create index on ${table} (${[...per, ...columns].map(({ sql }) => sql).join(", ")});`;
}

/** One statement, so that rows and marks are of one snapshot. It gives 'wrong', 'stale' or 'active'. */
function comparisonSql(layout: Layout, list: MarkedList, sort: MarkedSort): string {
  const group = labelsOf(list.per);
  const order = labelsOf(sort.columns).join(", ");
  const columns = [...group, order].join(", ");
  const mostUnmarked = mostUnmarkedSql(layout);
  return `(
    with marks as materialized (select * from ${qualified(layout, sort.name)}),
    listed as not materialized (${selectRows(layout, list, sort)}),
    groups as materialized (
      select sum(size) as size, count(*) filter (where size is null) as rows, sum(nulls) as wrong_nulls
      from (select ${[...group, "size, nulls"].join(", ")} from marks union all select ${[...group, `null, -(${sort.columns[0]?.label} is null)::integer`].join(", ")} from listed) sizes
      group by (${group.join(", ")})),
    -- A fence's stored rank is the number of rows before it, less the changes before it.
    fences as (
      select rank, sum(weight) over (partition by ${group.join(", ") || "true::boolean"} order by ${order}, rank rows unbounded preceding) as due
      from (
        select ${columns}, rank, 0 as weight from marks, unnest(fences, ranks) fence (${order}, rank)
        union all select ${columns}, null, -weight from marks, unnest(changed, weights) change (${order}, weight)
        union all select ${columns}, null, 1 from listed where exists (table marks)) merged)
    select case
      when exists (select from groups where size <> rows or size is not null and wrong_nulls <> 0) or exists (select from fences where rank <> due) then 'wrong'
      when exists (select from groups where size is null and rows > ${mostUnmarked})
        or exists (select from marks where changes > 2 * ${mostUnmarked}) then 'stale'
      else 'active' end)`;
}
