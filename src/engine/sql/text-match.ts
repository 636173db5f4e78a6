import { is, sql, SQL, type SQLChunk, type SQLWrapper } from "drizzle-orm";

const withoutSubselect = new WeakMap<SQL, SQL>();

/** Whether `value` contains or starts with `text`, whatever the case and the Unicode form of either. */
export function textMatch(value: SQLWrapper, operator: "contains" | "startsWith", text: string): SQL {
  // The database folds both sides, as its version of Unicode may not be ours. The subselect does it once.
  const [whole, bare] = [folded(value), folded(sql.param(text))];
  const part = sql`(select ${bare})`;
  withoutSubselect.set(part, bare);
  return operator === "contains" ? sql`strpos(${whole}, ${part}) <> 0` : sql`starts_with(${whole}, ${part})`;
}

/** Citus refuses a subselect in a condition on a related reference table. It plans with the values, so needs none. */
export function withBareTexts(condition: SQL): SQL {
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
