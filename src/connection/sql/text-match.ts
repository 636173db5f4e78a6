import { sql, type SQL, type SQLWrapper } from "drizzle-orm";

/** Whether `value` contains or starts with `text`, whatever the case and the Unicode form of either. */
export function textMatch(value: SQLWrapper, operator: "contains" | "startsWith", text: string): SQL {
  // The database folds both sides, as its version of Unicode may not be ours. The subselect does it once.
  const [whole, part] = [folded(value), sql`(select ${folded(sql.param(text))})`];
  return operator === "contains" ? sql`strpos(${whole}, ${part}) <> 0` : sql`starts_with(${whole}, ${part})`;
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
