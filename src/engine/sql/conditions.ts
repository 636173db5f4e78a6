import { and, sql, type SQL } from "drizzle-orm";
import type { ConnectionContext } from "../definition/definition.js";
import type { Model } from "../definition/model.js";
import type { Comparison } from "../request/comparison.js";
import type { Filter } from "../request/filter.js";
import { arrayLiteral, castToConstant } from "./statement.js";
import { textMatch } from "./text-match.js";

const SIGNS = { eq: "=", gt: ">", gte: ">=", lt: "<", lte: "<=" };

/** True, but not to the planner. Citus refuses a join from which a constant has let it drop a table. */
const ALWAYS = sql`now() is not null`;
const NEVER = sql`not (${ALWAYS})`;

const existsTests = new WeakSet<SQL>();

/** Drizzle's `and` does not bracket its operands, so an `or` in one would escape the scope. */
export function allOf(...conditions: (SQL | undefined)[]): SQL | undefined {
  const bracketed = conditions.flatMap((one) => (one ? sql`(${one})` : []));
  return bracketed.length > 1 ? and(...bracketed) : bracketed[0];
}

export function exists(from: SQL, where: SQL | undefined): SQL {
  const test = sql`exists (select 1 from ${from} where ${where ?? sql`true`})`;
  existsTests.add(test);
  return test;
}

/** Both scopes, for a row of any parent. */
export function scopeCondition(model: Model, context: ConnectionContext): SQL | undefined {
  return allOf(model.scope?.(context), parentCondition(model, context));
}

/** The `parentScope` of the parent that has this key, or else of each row's own. */
export function parentCondition(
  model: Model,
  context: ConnectionContext,
  key?: readonly SQL[],
): SQL | undefined {
  return model.parentScope?.(
    context,
    Object.fromEntries(model.parent.map(({ name, drizzle }, part) => [name, key?.[part] ?? sql`${drizzle}`])),
  );
}

export function filterCondition(filters: readonly Filter[]): SQL | undefined {
  return allOf(...filters.map(conditionOf));
}

function conditionOf(filter: Filter): SQL {
  switch (filter.kind) {
    case "comparison":
      return comparisonCondition(filter);
    case "custom":
      return filter.condition;
    case "and":
      return filterCondition(filter.of) ?? ALWAYS;
    case "or": {
      const branches = filter.of.map((branch) => sql`(${conditionOf(branch)})`);
      return branches.length > 0 ? sql.join(branches, sql` or `) : NEVER;
    }
    case "not": {
      // NOT would drop the rows for which the condition is null. EXISTS never is, and only NOT makes it an anti-join.
      const inner = conditionOf(filter.of);
      return existsTests.has(inner) ? sql`not ${inner}` : sql`(${inner}) is not true`;
    }
  }
}

function comparisonCondition({
  column: { drizzle: column, nullable },
  operator,
  values,
  cast,
}: Comparison): SQL {
  const [value = ""] = values;
  const list = (): SQL => sql`${arrayLiteral(values)}${sql.raw(castToConstant(`${cast}[]`))}`;
  switch (operator) {
    case "isNull":
      if (value !== "true") return sql`${column} is not null`;
      return nullable ? sql`${column} is null` : NEVER;
    case "in":
      return sql`${column} = any(${list()})`;
    case "includesAll":
      return sql`${column} @> ${list()}`;
    case "excludes":
      return sql`(${column} && ${list()}) is not true`;
    case "contains":
    case "startsWith":
      return textMatch(column, operator, value);
    default:
      return sql`${column} ${sql.raw(SIGNS[operator])} ${value}${sql.raw(castToConstant(cast))}`;
  }
}
