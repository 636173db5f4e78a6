import { listed, type Run } from "./layout.js";

/** The columns that tell a run's rows apart. */
export function telling(run: Run): readonly string[] {
  return run.nulls ? run.columns.slice(1) : run.columns;
}

/** Compares a row of the run with the fence called `alias`. A row comparison is false of a null by itself. */
export function comparedTo(run: Run, operator: "<" | ">=", alias: string): string {
  return `(${listed(telling(run))}) ${operator} (${listed(telling(run), alias)})`;
}

/** Whether the fence called `alias` stands for none: it is the run's start or its end. */
export function isNoFence(run: Run, alias: string): string {
  return `${alias}.${run.columns.at(-1)} is null`;
}

/** At most `limit` of the run's rows in `rows`, in order, from the fence called `alias` or else from the start. */
export function walk(run: Run, rows: string, alias: string, limit: string, until?: string): string {
  const branch = (...conditions: string[]): string =>
    `(select ${listed(run.columns)} from ${rows} where ${[...conditions, ...(until ? [until] : [])].join(" and ")} ` +
    `order by ${listed(run.columns)} limit ${limit})`;
  const fromStart = branch(isNoFence(run, alias), run.test);
  const fromFence = branch(
    `not ${isNoFence(run, alias)}`,
    ...(run.nulls ? [run.test] : []),
    comparedTo(run, ">=", alias),
  );
  // As in a seek, the second LIMIT makes walking the index look cheaper than a sort.
  return `select * from (\n  ${fromStart} union all\n  ${fromFence}\n) walked limit ${limit}`;
}

/**
 * The fences in the marks called `kept`, each with its rank moved by the weights in `changes` that are
 * before it. The run's end comes as a last fence of nulls.
 */
export function shifted(run: Run, kept: string, changes: string): string {
  const columns = listed(run.columns);
  return `select * from (
  select ${columns}, rank + sum(weight) over (order by ${listed(telling(run))}, rank rows unbounded preceding) as rank from (
    select fence.*, 0 as weight from ${kept}, unnest(${listed(run.columns, kept)}, ranks) fence (${columns}, rank) where run = ${run.id}
    union all select ${columns}, null, weight from ${changes} where ${run.test}) merged
) summed where rank is not null`;
}
