// Copies the functions in the marks' .sql files into a module, so that the engine reads no file and can be bundled.
import { readdirSync, readFileSync, writeFileSync } from "node:fs";

const MARKS = new URL("../src/engine/counts/marks/", import.meta.url);
/** A function, with the comment above it. */
const FUNCTION = /^(?:--[^\n]*\n)*create or replace function (\w+)\(.*?\$\$.*?\$\$;$/gms;

export function functionsInFiles(): Record<string, string> {
  const sql = readdirSync(new URL("sql/", MARKS))
    .sort()
    .map((file) => readFileSync(new URL(`sql/${file}`, MARKS), "utf8").replaceAll("\r\n", "\n"))
    .join("\n");
  return Object.fromEntries([...sql.matchAll(FUNCTION)].map(([text, name]) => [name, text]));
}

if (process.argv[1]?.endsWith("embed-marks-sql.ts"))
  writeFileSync(
    new URL("generated/functions.ts", MARKS),
    `// Written from ../sql by "npm run generate".\n` +
      `export const FUNCTIONS: Readonly<Record<string, string>> = ${JSON.stringify(functionsInFiles(), null, 2)};\n`,
  );
