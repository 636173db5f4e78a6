import { execFile } from "node:child_process";
import { mkdir, readFile, symlink, writeFile } from "node:fs/promises";
import { createRequire } from "node:module";
import path from "node:path";
import { promisify } from "node:util";
import ts from "typescript";
import { aFolder } from "../support/cli.js";

const run = promisify(execFile);
const require = createRequire(import.meta.url);
const manual = await readFile("docs/clients.md", "utf8");
const withFeed = manual + (await readFile("docs/changing.md", "utf8"));
const recipes = [...withFeed.matchAll(/```tsx?\n\/\/ (\S+)\n(.*?)```/gs)].map(([, name, code]) => ({
  name: name!,
  code: code!,
}));

/** An app whose files are the TypeScript blocks of docs/clients.md or changing.md with such a name on their first line. */
export async function anApp(names: RegExp) {
  const folder = await aFolder();
  const files = recipes.filter(({ name }) => names.test(name));
  await mkdir(path.join(folder, "src"));
  await symlink(path.resolve("node_modules"), path.join(folder, "node_modules"));
  await writeFile(path.join(folder, "package.json"), '{ "type": "module" }');
  for (const { name, code } of files) await writeFile(path.join(folder, "src", name), code);
  return { folder, files };
}

/** Everything that the app's files export. */
async function load({ folder, files }: Awaited<ReturnType<typeof anApp>>) {
  const compilerOptions = { jsx: ts.JsxEmit.ReactJSX, target: ts.ScriptTarget.ES2023 };
  const builtName = (name: string) => path.join(folder, "src", name.replace(/\.tsx?$/, ".js"));
  for (const { name, code } of files) {
    // As babel-plugin-relay does, each tag gives way to what the compiler made of it.
    const linked = code.replace(
      /graphql`\s*\w+ (\w+)[^`]*`/g,
      '(await import("./__generated__/$1.graphql")).default',
    );
    await writeFile(
      builtName(name),
      ts.transpileModule(linked, { fileName: name, compilerOptions }).outputText,
    );
  }
  const exports = {};
  for (const { name } of files) Object.assign(exports, await import(builtName(name)));
  // eslint-disable-next-line @typescript-eslint/no-explicit-any -- the modules exist only at run time
  return exports as Record<string, any>;
}

export async function recipesNamed(names: RegExp) {
  return load(await anApp(names));
}

/** Throws if relay-compiler, set up as the manual says, refuses a document. */
export async function relayRecipes(names = /^(relay-|OrderLines|useLineEdits)/, { persisted = false } = {}) {
  const app = await anApp(names);
  const [usual, persisting] = [...manual.matchAll(/```json\n(.*?)```/gs)].map(([, json]) =>
    JSON.parse(json!),
  );
  const config = { ...usual, ...(persisted && persisting), schema: "./schema.graphql" };
  const manifest = path.join(app.folder, persisting.persistConfig.file);
  await writeFile(manifest, "{}");
  await writeFile(path.join(app.folder, "relay.config.json"), JSON.stringify(config));
  await writeFile(path.join(app.folder, "schema.graphql"), await readFile("schema.graphql"));
  await run(require("relay-compiler"), [], { cwd: app.folder });
  return Object.assign(await load(app), { manifest });
}
