// Packs src/engine as the package pagebound-engine. Arguments go to `npm pack`.
import { execFileSync } from "node:child_process";
import { copyFileSync, cpSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { tmpdir } from "node:os";
import path from "node:path";

const root = path.resolve(import.meta.dirname, "..");
const main = JSON.parse(readFileSync(path.join(root, "package.json"), "utf8"));
const ranges = { ...main.devDependencies, ...main.dependencies, ...main.peerDependencies };
const sameAsMain = (...names) => Object.fromEntries(names.map((name) => [name, ranges[name]]));

const ENTRIES = {
  ".": ".",
  "./graphql": "graphql",
  "./pothos": "pothos",
  "./type-graphql": "type-graphql",
};
const PAGES = ["own-tables.md", "own-graphql.md", "own-example.md", "counts.md"];
// The engine runs on later versions than the server does. test/package/engine.test.ts runs its tests on them.
const DRIZZLE = `${ranges["drizzle-orm"]} || ^1.0.0-rc.2`;
const OPTIONAL_PEERS = {
  graphql: `${ranges.graphql} || ^17.0.0`,
  ...sameAsMain("@pothos/core", "type-graphql", "reflect-metadata"),
};

const manifest = {
  name: "pagebound-engine",
  version: main.version,
  description: "Keyset paging, counts and Relay connections for any Drizzle table on PostgreSQL",
  keywords: main.keywords,
  license: main.license,
  type: "module",
  engines: main.engines,
  types: "./dist/index.d.ts",
  exports: Object.fromEntries(
    Object.entries(ENTRIES).map(([entry, folder]) => [
      entry,
      {
        types: `./${path.posix.join("dist", folder, "index.d.ts")}`,
        default: `./${path.posix.join("dist", folder, "index.js")}`,
      },
    ]),
  ),
  files: ["dist", "docs"],
  dependencies: sameAsMain("big.js", "dataloader"),
  peerDependencies: { "drizzle-orm": DRIZZLE, ...OPTIONAL_PEERS },
  peerDependenciesMeta: Object.fromEntries(
    Object.keys(OPTIONAL_PEERS).map((name) => [name, { optional: true }]),
  ),
};

const folder = mkdtempSync(path.join(tmpdir(), "pagebound-engine-"));
const writeJson = (name, value) => writeFileSync(path.join(folder, name), JSON.stringify(value, null, 2));
try {
  const source = path.join(root, "src/engine");
  writeJson("tsconfig.json", {
    extends: path.join(root, "tsconfig.json"),
    compilerOptions: { rootDir: source, outDir: "dist", typeRoots: [path.join(root, "node_modules/@types")] },
    include: Object.values(ENTRIES).map((entry) => path.join(source, entry, "index.ts")),
  });
  const tsc = createRequire(import.meta.url).resolve("typescript/bin/tsc");
  execFileSync(process.execPath, [tsc, "--project", folder], { stdio: ["ignore", 2, 2] });

  writeJson("package.json", manifest);
  copyFileSync(path.join(root, "LICENSE"), path.join(folder, "LICENSE"));
  for (const page of PAGES) cpSync(path.join(root, "docs", page), path.join(folder, "docs", page));
  const firstPage = readFileSync(path.join(root, "docs/own-tables.md"), "utf8");
  writeFileSync(path.join(folder, "README.md"), firstPage.replace(/\]\((?=[\w-]+\.md)/g, "](docs/"));

  const npm = process.env.npm_execpath ? [process.execPath, process.env.npm_execpath] : ["npm"];
  const [command, ...args] = [...npm, "pack", folder, ...process.argv.slice(2)];
  execFileSync(command, args, { cwd: process.env.INIT_CWD, stdio: "inherit" });
} catch (error) {
  if (!error.status) throw error;
  process.exitCode = error.status;
} finally {
  rmSync(folder, { recursive: true });
}
