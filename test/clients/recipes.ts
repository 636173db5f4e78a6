import { execFile } from "node:child_process";
import { mkdir, readFile, symlink, writeFile } from "node:fs/promises";
import { createRequire } from "node:module";
import path from "node:path";
import { promisify } from "node:util";
import { aFolder } from "../support/cli.js";

const run = promisify(execFile);
const require = createRequire(import.meta.url);
const manual = await readFile("docs/clients.md", "utf8");
const recipes = [...manual.matchAll(/```ts\n\/\/ (\S+)\n(.*?)```/gs)].map(([, name, code]) => ({
  name: name!,
  code: code!,
}));

/** An app whose files are the ts blocks of docs/clients.md, each named by its first line. */
async function anApp() {
  const app = await aFolder();
  await mkdir(path.join(app, "src"));
  await symlink(path.resolve("node_modules"), path.join(app, "node_modules"));
  await writeFile(path.join(app, "package.json"), '{ "type": "module" }');
  return app;
}

/** Writes the recipes into the app, and gives everything that they export. */
async function load(app: string, chosen: typeof recipes) {
  await write(app, chosen);
  const exports = {};
  for (const { name } of chosen) Object.assign(exports, await import(path.join(app, "src", name)));
  // eslint-disable-next-line @typescript-eslint/no-explicit-any -- the modules exist only at run time
  return exports as Record<string, any>;
}

function write(app: string, chosen: typeof recipes) {
  return Promise.all(chosen.map(({ name, code }) => writeFile(path.join(app, "src", name), code)));
}

function importing(library: string) {
  return recipes.filter(({ code }) => code.includes(`from "${library}"`));
}

export async function apolloRecipes() {
  return load(await anApp(), importing("@apollo/client"));
}

/** Throws if relay-compiler, set up as the manual says, refuses a document. */
export async function relayRecipes() {
  const app = await anApp();
  const chosen = importing("relay-runtime");
  const config = { ...JSON.parse(/```json\n(.*?)```/s.exec(manual)![1]!), schema: "./schema.graphql" };
  await writeFile(path.join(app, "relay.config.json"), JSON.stringify(config));
  await writeFile(path.join(app, "schema.graphql"), await readFile("schema.graphql"));
  await write(app, chosen);
  await run(require("relay-compiler"), [], { cwd: app });

  // As babel-plugin-relay does, each tag gives way to what the compiler made of it.
  const artifact = '(await import("./__generated__/$1.graphql")).default';
  return load(
    app,
    chosen.map(({ name, code }) => ({ name, code: code.replace(/graphql`\s*\w+ (\w+)[^`]*`/g, artifact) })),
  );
}
