import { listed, type Layout } from "./layout.js";
import { shifted } from "./runs.js";

/**
 * Counts the stored ranks that a recount contradicts, at one snapshot. With its changes added and its
 * parent's rows taken off, a right rank comes to nothing.
 */
export function faultsSql(layout: Layout): string {
  const { marks, changes, parent, columns, runs } = layout;
  const ofParent = `(${listed(parent)}) = (${listed(parent, "marked")})`;
  const wrong = runs.map((run) => `select from (${shifted(run, "kept", "weights")}) fences where rank <> 0`);
  return `select count(*) from (select distinct ${listed(parent)} from ${marks} where run > 0) marked, lateral (
  with kept as (select * from ${marks} where ${ofParent}),
  weights as not materialized (
    select ${listed(columns)}, weight from ${changes} where ${ofParent} union all
    select ${listed(columns)}, -1 from (${layout.rows()}) listed where ${ofParent})
  ${wrong.join("\n  union all ")}
) wrong where not exists (select from ${changes} where ${ofParent} and weight is null)`;
}
