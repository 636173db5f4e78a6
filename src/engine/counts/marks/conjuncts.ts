// Reads a condition of the user's own, such as a scope, to find the group that it fixes. It reads the rendered SQL, so it
// does not matter how the condition was built. Whatever it does not understand stays in one piece, and leads to a scan.
import type { SQL } from "drizzle-orm";
import type { Dialect } from "../../sql/statement.js";

/** A value as text, null, or SQL that has one value for the whole statement. */
export type Value = string | null | { readonly sql: string };

/** One of the conditions that AND joins. */
export interface Conjunct {
  /** Equal for conditions that are written alike and have equal parameters. */
  readonly text: string;
  /** For a message, and so without the parameters. */
  readonly shown: string;
  /** Set if it says only that a column, quoted here, has one of some values. `casts` are the types that they are cast to. */
  readonly fixes?: {
    readonly column: string;
    readonly values: readonly Value[];
    readonly casts: readonly string[];
  };
}

const TOKEN = /"(?:[^"]|"")*"|'(?:[^']|'')*'|\$\d+|\d+\.\d+|\w+|[=<>!~@&|^#%*/+:-]+|\S/g;
/** Comments, escapes and dollar quotes, which could hide a token from that pattern. */
const NOT_PLAIN = /--|\/\*|\\|\$(?!\d)/;
/** Where one of these stands outside brackets, an AND may belong to it. */
const CLAIMS_AND = ["or", "between", "case", "select"];
const SETTING = /^current_setting \( '[\w.]+' (, true )?\)( :: \w+)?$/;

export function conjunctsOf(dialect: Dialect, condition: SQL): Conjunct[] {
  const { text, parameters } = dialect.render(condition, 0);
  const describe = (token: string): string =>
    token.startsWith("$") ? JSON.stringify(parameters[Number(token.slice(1)) - 1], withBigInts) : token;
  if (NOT_PLAIN.test(text)) return [{ text: JSON.stringify([text, parameters], withBigInts), shown: text }];

  const tokens = (text.match(TOKEN) ?? []).map((token) => (/^\w/.test(token) ? token.toLowerCase() : token));
  return splitAtAnd(tokens).map((part) => ({
    text: part.map(describe).join(" "),
    shown: part.join(" ").replaceAll(" . ", "."),
    fixes: equalityIn(part, parameters),
  }));
}

function splitAtAnd(tokens: readonly string[]): (readonly string[])[] {
  let depth = 0;
  const outside = tokens.map((token) => {
    if (token === "(" || token === "[") depth++;
    if (token === ")" || token === "]") depth--;
    return depth === 0 ? token : undefined;
  });
  if (tokens[0] === "(" && outside.findIndex(Boolean) === tokens.length - 1)
    return splitAtAnd(tokens.slice(1, -1));
  const at = outside.indexOf("and");
  if (at < 0 || CLAIMS_AND.some((word) => outside.includes(word))) return [tokens];
  return [...splitAtAnd(tokens.slice(0, at)), ...splitAtAnd(tokens.slice(at + 1))];
}

function equalityIn(tokens: readonly string[], parameters: readonly unknown[]): Conjunct["fixes"] {
  let start = 0;
  while (tokens[start + 1] === ".") start += 2;
  const [name = "", operator, ...operand] = tokens.slice(start);
  const column = name.startsWith('"') ? name : `"${name}"`;
  if (operator === "is" && operand.join() === "null") return { column, values: [null], casts: [] };
  if (operator === "=" && SETTING.test(operand.join(" ")))
    return { column, values: [{ sql: operand.join(" ") }], casts: [] };

  const casts = operand.filter((_, index) => operand[index - 1] === "::");
  const bare = operand.filter((token, index) => token !== "::" && operand[index - 1] !== "::");
  const isList = operator === "in" && /^\( \S+( , \S+)* \)$/.test(bare.join(" ")) && operand.at(-1) === ")";
  if (!isList && (operator !== "=" || bare.length > 1)) return undefined;
  const items = isList ? bare.filter((_, index) => index % 2 === 1) : bare;
  const values = items.flatMap((token) => constantIn(token, parameters) ?? []);
  return values.length === items.length ? { column, values, casts } : undefined;
}

function constantIn(token: string, parameters: readonly unknown[]): string | undefined {
  if (token.startsWith("'")) return token.slice(1, -1).replaceAll("''", "'");
  if (!token.startsWith("$")) return /^([\d.]+|true|false)$/.test(token) ? token : undefined;
  const value = parameters[Number(token.slice(1)) - 1];
  return ["string", "number", "bigint", "boolean"].includes(typeof value) ? String(value) : undefined;
}

function withBigInts(_: string, value: unknown): unknown {
  return typeof value === "bigint" ? String(value) : value;
}
