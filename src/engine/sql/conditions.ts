import {
  aliasedTableColumn,
  and,
  Column,
  getTableUniqueName,
  is,
  sql,
  SQL,
  type SQLChunk,
  type SQLWrapper,
} from "drizzle-orm";
import type { ConnectionContext } from "../definition/definition.js";
import { isSharded } from "../definition/drizzle-internals.js";
import type { Model } from "../definition/model.js";
import { sourceOf } from "../definition/relation.js";
import type { Comparison } from "../request/comparison.js";
import type { Filter } from "../request/filter.js";
import { arrayLiteral, castToConstant } from "./statement.js";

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

const withoutSubselect = new WeakMap<SQL, SQL>();

/** Whether `value` contains or starts with `text`, whatever the case and the Unicode form of either. */
function textMatch(value: SQLWrapper, operator: "contains" | "startsWith", text: string): SQL {
  // The database folds both sides, as its version of Unicode may not be ours. The subselect does it once.
  const [whole, bare] = [folded(value), folded(sql.param(text))];
  const part = sql`(select ${bare})`;
  withoutSubselect.set(part, bare);
  return operator === "contains" ? sql`strpos(${whole}, ${part}) <> 0` : sql`starts_with(${whole}, ${part})`;
}

/** Citus refuses a subselect in a condition on a related reference table. It plans with the values, so needs none. */
function withBareTexts(condition: SQL): SQL {
  const bare = (chunk: SQLChunk): SQLChunk => (is(chunk, SQL) ? withBareTexts(chunk) : chunk);
  return withoutSubselect.get(condition) ?? new SQL(condition.queryChunks.map(bare));
}

/** What lowering leaves apart: a final sigma, the small form of ẞ, and the dot that İ keeps. */
const LEFTOVERS = [
  ["ς", "σ"],
  ["ß", "ss"],
  ["i\u0307", "i"],
] as const;

/** Unicode's case folding, under any collation. ASCII skips ICU, which costs several times as much. */
function folded(value: SQLWrapper): SQL {
  const text = sql`(${value})::text`;
  const lowered = LEFTOVERS.reduce(
    (inner, [from, to]) => sql`replace(${inner}, ${sql.raw(`'${from}', '${to}'`)})`,
    sql`lower(upper(${text} collate "und-x-icu")) collate "C"`,
  );
  const isAscii = sql`octet_length(${text}) = length(${text})`;
  return sql`case when ${isAscii} then lower(${text} collate "C") else normalize(${lowered}) end`;
}

const RELATED = "pagebound_related";

/** Some row of `model`, tied to the outer row by `link`, matches. EXISTS, where a join would repeat the outer row. */
export function matchingCondition(
  model: Model,
  context: ConnectionContext,
  link: SQL,
  filters: readonly Filter[],
): SQL {
  const source = sourceOf(model.table);
  const filter = filterCondition(filters);
  const rows = allOf(
    scopeCondition(model, context),
    filter && isSharded(context.db) ? withBareTexts(filter) : filter,
  );
  if (isWithinTable(model, link)) {
    // The subquery takes the related row's conditions, and leaves the table's name to the outer row.
    const related = sql`(select * from ${source} where ${rows ?? sql`true`}) ${sql.identifier(RELATED)}`;
    return exists(related, withLeftRelated(link));
  }
  return exists(source, allOf(link, rows));
}

/** Whether the link compares the table with itself, and names nothing else. */
function isWithinTable({ columns }: Model, link: SQL): boolean {
  const tables = columnsIn(link).map(({ table }) => getTableUniqueName(table));
  const [own] = columns.flatMap(({ drizzle }) =>
    is(drizzle, Column) ? [getTableUniqueName(drizzle.table)] : [],
  );
  return tables.length > 1 && tables.every((table) => table === own);
}

function columnsIn({ queryChunks }: SQL): Column[] {
  return queryChunks.flatMap((chunk) =>
    is(chunk, SQL) ? columnsIn(chunk) : is(chunk, Column) ? [chunk] : [],
  );
}

/** In each comparison, the first column is the related row's and any other the outer row's. */
function withLeftRelated({ queryChunks }: SQL): SQL {
  const left = queryChunks.findIndex((chunk) => is(chunk, Column));
  return sql.join(
    queryChunks.map((chunk, at): SQLChunk => {
      if (is(chunk, SQL)) return withLeftRelated(chunk);
      return at === left && is(chunk, Column) ? aliasedTableColumn(chunk, RELATED) : chunk;
    }),
  );
}
