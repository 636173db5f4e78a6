import { execFile } from "node:child_process";
import { readFile } from "node:fs/promises";
import path from "node:path";
import { promisify } from "node:util";

/** Each name that a built checkout exports, types too, as "entry name". */
export async function exportedNames(checkout: string) {
  const { exports } = JSON.parse(await readFile(path.join(checkout, "package.json"), "utf8"));
  const entries = Object.entries<string | { types: string }>(exports).map(async ([entry, target]) =>
    typeof target === "string"
      ? [entry]
      : (await namesIn(path.join(checkout, target.types))).map((name) => `${entry} ${name}`),
  );
  return (await Promise.all(entries)).flat().sort();
}

async function namesIn(declarations: string): Promise<string[]> {
  const text = await readFile(declarations, "utf8");
  const listed = [...text.matchAll(/^export (?:type )?\{(.*?)\}/gms)].flatMap(
    ([, names]) => names!.match(/\w+(?=\s*(,|$))/g) ?? [],
  );
  const declared = text.match(/(?<=^export (declare )?(const|function|class|type|interface) )\w+/gm) ?? [];
  const passedOn = [...text.matchAll(/^export \* from "(.*)\.js"/gm)].map(([, file]) =>
    namesIn(path.join(declarations, "..", `${file}.d.ts`)),
  );
  return [...listed, ...declared, ...(await Promise.all(passedOn)).flat()];
}

/** Each command and flag that a built checkout's help shows, as "command --flag". Flags with a value end in "=". */
export async function commandsAndFlags(checkout: string, commands: string[]) {
  const flags = ["", ...commands].map(async (command) => {
    const args = [path.join(checkout, "bin/pagebound.js"), command, "--help"].filter(Boolean);
    const { stdout } = await promisify(execFile)(process.execPath, args);
    const [, shown] = /^Usage: (pagebound(?: \w+)?)/.exec(stdout)!;
    return [...stdout.matchAll(/^ {2}(?:-\w, )?(--[\w-]+)( <)?/gm)].map(
      ([, flag, value]) => `${shown} ${flag}${value ? "=" : ""}`,
    );
  });
  return (await Promise.all(flags)).flat();
}

/** The variables that a schema of settings reads. Parsing asks for every name, also those with no default. */
export function settingNames(schema: { parse(settings: object): unknown }) {
  const names = new Set<string>();
  schema.parse(
    new Proxy({}, { get: (_, name) => void (/^[A-Z_]+$/.test(String(name)) && names.add(String(name))) }),
  );
  return [...names].sort();
}
