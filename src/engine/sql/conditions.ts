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
import { operatorOf } from "../definition/column-type.js";
import type { ConnectionContext } from "../definition/definition.js";
import type { Model, SortColumn, Through } from "../definition/model.js";
import { sourceOf } from "../definition/relation.js";
import { SIGNS, type Comparison } from "../request/comparison.js";
import type { Filter } from "../request/filter.js";
import { arrayLiteral } from "../request/key.js";
import type { Ordering } from "../request/ordering.js";
import { castToConstant } from "./statement.js";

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
  column: { drizzle: column, nullable, type },
  operator,
  values,
  cast,
}: Comparison): SQL {
  const [value = ""] = values;
  const sign = (plain: string): SQL => sql.raw(operatorOf(type, plain));
  switch (operator) {
    case "isNull":
      if (value !== "true") return sql`${column} is not null`;
      return nullable ? sql`${column} is null` : NEVER;
    case "in":
      return sql`${column} ${sign("=")} any(${arrayLiteral(values)}${sql.raw(castToConstant(`${cast}[]`))})`;
    case "contains":
    case "startsWith":
      return textMatch(column, operator, value);
    default:
      return sql`${column} ${sign(SIGNS[operator])} ${value}${sql.raw(castToConstant(cast))}`;
  }
}

/**
 * Whether `value` contains or starts with `text`, whatever the case and the Unicode form of either. The database folds
 * both, as its version of Unicode may not be ours. A trigram index on `foldedText(column)` serves the LIKE.
 */
function textMatch(value: SQLWrapper, operator: "contains" | "startsWith", text: string): SQL {
  const pattern = `${operator === "contains" ? "%" : ""}${text.replace(/[\\%_]/g, "\\$&")}%`;
  // No folded text is in capitals. But without the index, and so without statistics, the planner expects one row in 200
  // to be. It then reads in the list's order and stops at a page, where for next to no rows it would read them all.
  return sql`${foldedText(value)} like any(array[${foldedText(sql.param(pattern))}, 'QZQ'])`;
}

/** What lowering leaves apart: a final sigma, the small form of ẞ, and the dot that İ keeps. */
const LEFTOVERS = [
  ["ς", "σ"],
  ["ß", "ss"],
  ["i\u0307", "i"],
] as const;

/**
 * Text as `contains` and `startsWith` see it: Unicode's case folding, under any collation. ASCII skips ICU, which
 * costs several times as much. Users' indexes hold this very expression, so it must not change.
 */
export function foldedText(value: SQLWrapper): SQL {
  const text = sql`(${value})::text`;
  const lowered = LEFTOVERS.reduce(
    (inner, [from, to]) => sql`replace(${inner}, ${sql.raw(`'${from}', '${to}'`)})`,
    sql`lower(upper(${text} collate "und-x-icu")) collate "C"`,
  );
  const isAscii = sql`octet_length(${text}) = length(${text})`;
  return sql`(case when ${isAscii} then lower(${text} collate "C") else normalize(${lowered}) end)`;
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
  const rows = allOf(scopeCondition(model, context), filterCondition(filters));
  const through = joinTableIn(model, link);
  if (through) {
    // The node has a subquery of its own, as between rows of one table the link must name the outer row.
    const node = exists(source, allOf(...pairedWithNode(through), rows));
    return exists(sourceOf(through.table), allOf(link, node));
  }
  if (isWithinTable(model, link)) {
    // The subquery takes the related row's conditions, and leaves the table's name to the outer row.
    const related = sql`(select * from ${source} where ${rows ?? sql`true`}) ${sql.identifier(RELATED)}`;
    return exists(related, withLeftRelated(link));
  }
  return exists(source, allOf(link, rows));
}

/** The conditions for a row of a join table to lead to the node. */
export function pairedWithNode({ node }: Through): SQL[] {
  return node.map(
    ({ theirs, own }) => sql`${theirs.drizzle} ${sql.raw(operatorOf(own.type, "="))} ${own.drizzle}`,
  );
}

/** The definition's join table, if the link ties the outer row to its parent's side and leaves the node's side to us. */
function joinTableIn(model: Model, link: SQL): Through | undefined {
  const named: readonly unknown[] = columnsIn(link);
  const isNamed = ({ drizzle }: { drizzle: unknown }): boolean => named.includes(drizzle);
  const through = [...model.through.values()].find((parent) => parent.every(isNamed))?.[0]?.through;
  return through?.node.some(({ theirs }) => isNamed(theirs)) ? undefined : through;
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

/** The terms of an ORDER BY that gives a table's rows in an ordering, with no join. */
export function orderByTerms(ordering: Ordering, context: ConnectionContext): SQL {
  function valueOf({ drizzle, joined, expression }: SortColumn): SQL {
    if (!joined) return expression ?? sql`${drizzle}`;
    const link = joined.to.key.map(
      (key, part) => sql`${key.drizzle} ${sql.raw(operatorOf(key.type, "="))} ${joined.by[part]?.drizzle}`,
    );
    return sql`(select ${drizzle} from ${sourceOf(joined.to.table)} where ${allOf(...link, scopeCondition(joined.to, context))})`;
  }

  const terms = ordering.map(({ column, descending, nullsFirst }) => {
    const direction = `${descending ? "desc" : "asc"} nulls ${nullsFirst ? "first" : "last"}`;
    return sql`${valueOf(column)} ${sql.raw(direction)}`;
  });
  return sql.join(terms, sql`, `);
}
