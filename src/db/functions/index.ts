import { readdirSync, readFileSync } from "node:fs";

/**
 * On a sharded store a trigger runs on its shard, and may reach other tables only by statements that name one
 * `order_id`. Lines between `-- #if plain` or `-- #if sharded`, `-- #else` and `-- #endif` belong to one form only.
 */
export type Form = "plain" | "sharded";

/** The package ships this folder's SQL as it is, beside `dist`. */
const FOLDER = new URL("../../../src/db/functions/", import.meta.url);
const CONDITIONAL = /^ *-- #if (plain|sharded)\n(.*?)(?:^ *-- #else\n(.*?))?^ *-- #endif\n/gms;

/** The statement that makes each of the store's functions, by name. */
export function currentFunctions(form: Form): Map<string, string> {
  const text = readdirSync(FOLDER)
    .filter((file) => file.endsWith(".sql"))
    .sort()
    .map((file) => readFileSync(new URL(file, FOLDER), "utf8").replaceAll("\r\n", "\n"))
    .join("\n");
  return functionsIn(
    text.replace(CONDITIONAL, (_, wanted: Form, then: string, otherwise: string = "") =>
      wanted === form ? then : otherwise,
    ),
  );
}

/** The last definition of each function in some SQL. A body is between `$$`, or is one RETURN clause. */
export function functionsIn(sql: string): Map<string, string> {
  const definitions = sql.matchAll(
    /^CREATE (?:OR REPLACE )?FUNCTION ((\w+)\(.*?(?:\$\$.*?\$\$|^RETURN .*?);)$/gms,
  );
  return new Map([...definitions].map(([, rest, name = ""]) => [name, `CREATE OR REPLACE FUNCTION ${rest}`]));
}

/** The statements of `wanted` that say something else than those of `present`. */
export function changedFunctions(present: Map<string, string>, wanted: Map<string, string>): string[] {
  return [...wanted].flatMap(([name, statement]) => (present.get(name) === statement ? [] : [statement]));
}
