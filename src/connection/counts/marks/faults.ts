import { listed, type Layout } from "./layout.js";
import { shifted } from "./runs.js";

/** Counts what a recount contradicts, at one snapshot: stored ranks, and large parents that are left to scans. */
export function faultsSql(layout: Layout): string {
  return `select (${wrongRanks(layout)}) + (${unmarkedParents(layout)})`;
}

/** With its changes added and its parent's rows taken off, a right rank comes to nothing. */
function wrongRanks(layout: Layout): string {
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

/** One that has changes gets its marks at the next fold. */
function unmarkedParents(layout: Layout): string {
  const parent = listed(layout.parent);
  return `select count(*) from (
  select ${parent} from (${layout.rows()}) listed group by ${parent} having count(*) > ${layout.small}
  except select ${parent} from ${layout.marks} except select ${parent} from ${layout.changes}) unmarked`;
}
