import { sql } from "drizzle-orm";
import type { MarksCheck, Queryable } from "../../definition/definition.js";
import { Reader } from "../../drivers/reader.js";
import { literal } from "../../sql/statement.js";
import { commaBefore, labelsOf, orderOf, qualified, selectRows, sortsOf } from "./layout.js";
import { indexSql, recountSql, setupSql } from "./setup.js";
import { FAULTS, faultOf, mostUnmarkedSql, type Fault, type Needs } from "./status.js";

/** Compares each sort's marks with a recount. It only reads. */
export async function checkMarks(db: Queryable, layout: Needs["layout"]): Promise<MarksCheck[]> {
  const reader = Reader.of(db);
  const checks: MarksCheck[] = [];
  for (const [list, sort] of sortsOf(layout)) {
    const needs = { layout, list, sort, sums: list.sums };
    const fault = await faultOf(reader, needs, comparisonSql(needs));
    if (fault === "row-level security")
      throw new Error(
        `Row-level security hides rows of ${layout.table} from this role, so it cannot recount them.`,
      );
    const found =
      fault === "no index" ? { state: fault, index: indexSql(layout, list, sort) } : fault && FAULTS[fault];
    const rest = {
      per: list.per.map(({ column }) => column.name),
      ...(list.where && { where: list.where.sql }),
      ...(found ?? { state: "active" as const }),
    };
    checks.push(...sort.fields.map((field) => ({ sort: field, ...rest })));
  }
  return checks;
}

export async function repairMarks(db: Queryable, layout: Needs["layout"]): Promise<void> {
  async function repair(tx: Queryable): Promise<void> {
    const faults: (Fault | undefined)[] = [];
    for (const [list, sort] of sortsOf(layout))
      faults.push(await faultOf(Reader.of(tx), { layout, list, sort, sums: list.sums }));
    const isMissing = faults.map(
      (fault) => !!fault && fault !== "no index" && FAULTS[fault].state === "missing",
    );
    if (isMissing.includes(true)) await tx.execute(sql.raw(setupSql(layout)));
    // A set-up counts only what it adds.
    if (isMissing.includes(false)) await tx.execute(sql.raw(recountSql(layout)));
  }
  await (db as Transactional).transaction(repair, { isolationLevel: "read committed" });
}

interface Transactional extends Queryable {
  transaction(work: (tx: Queryable) => Promise<void>, config: { isolationLevel: string }): Promise<void>;
}

/**
 * Gives 'wrong', 'recount' or null. In each span, the stored totals and the log's must come to those of its rows. A group
 * that is not wholly counted yet is at fault only if it is too large to be read without its marks.
 */
function comparisonSql({ layout, list, sort, sums }: Required<Needs>): string {
  const [group, totals] = [labelsOf(list.per), ["size", ...labelsOf(sums)]];
  const place = labelsOf([...list.per, ...sort.columns]).join(", ");
  const negated = totals.map((total) => `-${total} as ${total}`).join(", ");
  const added = totals.map((total) => `sum(${total}) as ${total}`).join(", ");
  const differs = totals.map((total) => `${total} <> 0 and abs(${total}::numeric) < 'Infinity'`).join(" or ");
  const ofSort = `head in (select id from ${qualified(layout, "heads_shown")} where sort = ${literal(sort.name)})`;
  const byGroup = `partition by ${group.join(", ") || "true::boolean"}`;
  const most = mostUnmarkedSql(layout);
  return `(
    with stored as materialized (select * from ${qualified(layout, "spans_shown")} where sort = ${literal(sort.name)}),
    merged as (
      select ${place}, fenced, parent is not null as is_span, ${negated} from stored where parent is not null or size is null
      union all select ${place}, true, false, ${negated} from ${qualified(layout, "log_shown")} where ${ofSort}
      union all select ${place}, true, false, 1${commaBefore(labelsOf(sums))} from (${selectRows(layout, list, [...sort.columns, ...sums])}) listed),
    spans as materialized (
      select span, bool_and(size is not null) as is_counted, count(*) as length, sum(count(*)) over (${byGroup}) as in_group, ${added} from (
        select *, count(*) filter (where is_span) over (
          ${byGroup} order by fenced, ${orderOf(sort.columns)}, is_span desc rows unbounded preceding) as span
        from merged) numbered
      group by span${commaBefore(group)}),
    sections as (
      select ${added} from (select id, ${negated} from stored where parent is null union all select parent, ${totals.join(", ")} from stored where parent is not null) parts
      group by id having count(size) = count(*))
    select case
      when exists (select from spans where span > 0 and is_counted and (${differs})) or exists (select from sections where ${differs}) then 'wrong'
      when exists (select from spans where not is_counted and in_group > ${most} or length > ${most} * (1 + sign(span))) then 'recount'
      when exists (select from sections where not (${totals.map((total) => `${total} = 0`).join(" and ")})) then 'not finite' end)`;
}
