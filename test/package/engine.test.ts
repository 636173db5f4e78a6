import { existsSync } from "node:fs";
import { copyFile, readdir, readFile, writeFile } from "node:fs/promises";
import path from "node:path";
import { stripVTControlCharacters } from "node:util";
import { beforeAll, describe, expect, it } from "@jest/globals";
import { range } from "../support/builders.js";
import { aFolder } from "../support/cli.js";
import { aDatabase } from "../support/database.js";
import { codeBlocksOf, COMPANIES, saveExamples } from "../support/docs.js";
import { runIn, SLOW, TSC } from "./commands.js";

const PAGES = ["tables", "graphql", "example"].map((topic) => `docs/own-${topic}.md`);
const FOR_EXAMPLES =
  "typescript@6.0 @types/node@20 @pothos/core@4 @pothos/plugin-relay@4 @graphql-tools/schema@10";
const FOR_TESTS = "postgres@4 postgres3@npm:postgres@3 pg@8 @electric-sql/pglite@0.6";

const TABLES = `${COMPANIES};
  create table contacts (id int primary key, company_id uuid not null, name text not null);
  insert into contacts select n, id, contact from companies, unnest(array['Accounts', 'Front desk']) with ordinality t (contact, n) where name = 'Acme'`;

const packed = await aFolder();
await runIn(".", ["npm", "run", "pack:engine", "--", "--pack-destination", packed], process.env);
const [tarball] = await readdir(packed);

/** An empty project with the engine's tarball, the manual's examples, and a database that has their tables. */
async function anApp() {
  const [folder, database] = [await aFolder(), await aDatabase({ migrated: false })];
  await database.sql.unsafe(TABLES);
  await writeFile(path.join(folder, "package.json"), '{ "type": "module" }');
  await copyFile(path.join(packed, tarball!), path.join(folder, tarball!));
  for (const name of ["typed-calls.ts", "beside-pothos-drizzle.ts", "schemas.ts", "tracker.ts"])
    await copyFile(`test/package/${name}`, path.join(folder, name));
  for (const page of PAGES) await saveExamples(page, folder);

  const env = { ...process.env, DATABASE_URL: database.url };
  const run = (command: string) => runIn(folder, command.split(" "), env);
  return {
    folder,
    sql: database.sql,
    run,
    install: (packages: string) => run(`npm install --no-audit --prefer-offline ${packages}`),
    compile: (files: string) => run(`${TSC.join(" ")} ${files}`),
    outputOf: async (script: string) => (await run(`node ${script}`)).stdout,
    async packages() {
      const { packages } = JSON.parse(await readFile(path.join(folder, "package-lock.json"), "utf8"));
      return Object.keys(packages).flatMap((at) => (at ? [path.basename(at)] : []));
    },
  };
}

/** They are the same on every version of Drizzle and graphql. */
const EXAMPLES = "script.ts schemas.ts tracker.ts typed-calls.ts";

/** What drizzle-kit makes of the tracker's tables. */
let trackerTables: string;

function runsTheExamples(app: Awaited<ReturnType<typeof anApp>>) {
  it("serves the manual's Pothos and SDL schemas", async () => {
    expect(JSON.parse(await app.outputOf("schemas.js"))).toEqual({
      pothos: { data: { companies: { isEmpty: false, nodes: [{ name: "Birch" }, { name: "Cobalt" }] } } },
      sdl: { data: { companies: { totalCount: 3, nodes: [{ name: "Cobalt" }] } } },
    });
  });

  it("serves the manual's issue tracker as plain SQL would, with no scan", async () => {
    const { sql } = app;
    await sql.unsafe(`create extension pg_trgm; ${trackerTables}`);
    await sql.unsafe(await app.outputOf("tracker.js migration"));
    await sql.unsafe(`
      insert into users values (1, '=Ada');
      insert into issues select n, 7 + n % 2, (array['open', 'open', 'done'])[1 + n % 3], n % 5, md5(n::text), n % 7 / 2.0, nullif(n % 4, 2) + 1
      from generate_series(1, 30000) n;
      analyze`);
    const open =
      await sql`select id from issues where org = 7 and status = 'open' order by priority, id desc`;
    const all = await sql`select id from issues where org = 7 order by priority, id desc`;
    const [sums] = await sql`
      select trim_scale(sum(estimate)) as all, trim_scale(sum(estimate) filter (where status = 'open')) as open from issues where org = 7`;
    const page = Math.floor(all.findIndex(({ id }) => id === 12_346) / 50) + 1;
    const screen = (rows: typeof all, page: number, estimate: string) => ({
      rows: rows.slice((page - 1) * 50, page * 50).map(({ id }) => id),
      ...{ page, pages: range(page - 2, page + 2), footer: { estimate }, counts: [10_000, 5000] },
    });

    expect(JSON.parse(await app.outputOf("tracker.js"))).toEqual({
      tab: screen(open, 150, sums!.open),
      link: screen(all, page, sums!.all),
      found: [{ id: 2, title: "c81e728d9d4c2f636f067f89cc14862c" }],
      csv: {
        lines: 15_001,
        start: ["id,title,assignee\n", expect.stringMatching(/^30000,"\w+","'=Ada"\n$/)],
      },
      scans: [],
    });
  });
}

const [usual, later] = [await anApp(), await anApp()];

describe("by itself", () => {
  it.each([
    ["0.45", usual],
    ["1.0.0-rc.6", later],
  ])(
    "installs with Drizzle %s and a driver as five packages, with no warning",
    async (version, app) => {
      const [install] = await codeBlocksOf(PAGES[0]!);
      const command = install!.code.trim().replace("drizzle-orm@0.45", `drizzle-orm@${version}`);
      const { stderr } = await app.run(`${command} --no-audit --no-update-notifier`);

      expect(stderr).toBe("");
      expect(await app.packages()).toEqual([
        "big.js",
        "dataloader",
        "drizzle-orm",
        "pagebound-engine",
        "postgres",
      ]);
    },
    SLOW,
  );

  it("carries only its own manual, which leads to no other page", async () => {
    const root = path.join(usual.folder, "node_modules/pagebound-engine");
    const pages = (await readdir(root, { recursive: true })).filter((name) => name.endsWith(".md"));
    const linked = new Set<string>();
    for (const page of pages) {
      const text = await readFile(path.join(root, page), "utf8");
      for (const file of text.match(/(?<=\]\()(?!https?:)[^)#\s]+/g) ?? [])
        linked.add(path.join(path.dirname(page), file));
    }

    expect(pages.sort()).toEqual(["README.md", "docs/counts.md", ...PAGES.toSorted()]);
    expect([...linked].filter((file) => !existsSync(path.join(root, file)))).toEqual([]);
    expect(await readFile(path.join(root, "README.md"), "utf8")).toContain("](docs/counts.md)");
    expect(await readFile(path.join(root, "docs/counts.md"), "utf8")).toContain("setupSql");
  });

  it(
    "type-checks and runs the manual's plain script with no GraphQL installed",
    async () => {
      await usual.install("typescript@6.0 @types/node@20");
      await usual.compile("script.ts");

      expect(await readdir(path.join(usual.folder, "node_modules"))).not.toContain("graphql");
      expect(await usual.outputOf("script.js")).toBe("3 Cobalt\n");
    },
    SLOW,
  );
});

describe("on Drizzle 0.45 and graphql 16", () => {
  beforeAll(async () => {
    await usual.install(
      `${FOR_EXAMPLES} graphql@16 type-graphql@2.0.0-rc.4 reflect-metadata drizzle-kit@0.31`,
    );
    await usual.compile(`--experimentalDecorators ${EXAMPLES} decorated.ts`);
    await usual.run("npx drizzle-kit generate --dialect postgresql --schema issues.ts --name tables");
    trackerTables = await readFile(path.join(usual.folder, "drizzle/0000_tables.sql"), "utf8");
  }, SLOW);

  runsTheExamples(usual);

  it("runs the manual's type-graphql example", async () => {
    expect(JSON.parse(await usual.outputOf("schemas.js ./decorated.js"))).toEqual({
      data: { contacts: { totalCount: 2, nodes: [{ name: "Accounts" }] } },
    });
  });
});

describe("on Drizzle 1.0 and graphql 17", () => {
  beforeAll(async () => {
    await later.install(`graphql@17 @pothos/plugin-drizzle@0.20 ${FOR_EXAMPLES} ${FOR_TESTS}`);
    await later.compile(EXAMPLES);
  }, SLOW);

  /** It rejects, with Jest's report, if a test fails. */
  async function libraryTests(...options: string[]) {
    const jest =
      "npm run --silent jest -- --config test/package/installed-versions.config.js --runInBand --forceExit";
    const env = { ...process.env, INSTALLED_IN: later.folder };
    const { stderr } = await runIn(".", [...jest.split(" "), ...options], env);
    return Number(/^Tests:.* (\d+) passed/m.exec(stripVTControlCharacters(stderr))?.[1]);
  }

  runsTheExamples(later);

  it(
    "type-checks and runs beside Pothos' Drizzle and Relay plugins",
    async () => {
      await later.compile("beside-pothos-drizzle.ts");
      const contacts = { totalCount: 2, nodes: [{ name: "Front desk", company: { name: "Acme" } }] };

      expect(JSON.parse(await later.outputOf("beside-pothos-drizzle.js"))).toEqual({
        data: { companies: { pageInfo: { hasNextPage: true }, nodes: [{ contacts }] } },
      });
    },
    SLOW,
  );

  it(
    "passes the library's tests on every driver",
    async () => {
      expect(await libraryTests()).toBeGreaterThan(800);
    },
    SLOW,
  );

  it(
    "reads every type of column on the oldest release candidate that it allows, which fetches them otherwise",
    async () => {
      await later.install("drizzle-orm@1.0.0-rc.2");

      expect(await libraryTests("--testPathPatterns", "drivers", "-t", "by itself gives (each|every)")).toBe(
        8,
      );
    },
    SLOW,
  );
});
