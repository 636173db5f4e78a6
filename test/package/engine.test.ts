import { spawn } from "node:child_process";
import { once } from "node:events";
import { existsSync } from "node:fs";
import { copyFile, readdir, readFile, writeFile } from "node:fs/promises";
import path from "node:path";
import { stripVTControlCharacters } from "node:util";
import { beforeAll, describe, expect, it } from "@jest/globals";
import { aFolder } from "../support/cli.js";
import { aClient } from "../support/client.js";
import { aDatabase, atEnd } from "../support/database.js";
import { codeBlocksOf, COMPANIES, saveExamples } from "../support/docs.js";
import { runIn, SLOW, TSC } from "./commands.js";

const PAGES = ["tables", "graphql", "rest", "tenants"].map((topic) => `docs/own-${topic}.md`);
const FOR_EXAMPLES = "typescript@6.0 @types/node@20 zod@4 @pothos/core@4 @pothos/plugin-relay@4";
const FOR_TESTS =
  "postgres@4 postgres3@npm:postgres@3 pg@8 @electric-sql/pglite@0.6 @graphql-tools/schema@10";

const TABLES = `${COMPANIES};
  create table contacts (id int primary key, company_id uuid not null, name text not null);
  insert into contacts select n, id, contact from companies, unnest(array['Accounts', 'Front desk']) with ordinality t (contact, n) where name = 'Acme';
  create table actors as select * from (values (1, 'Ada'), (2, 'Ben')) given (id, name);
  create table films as select * from (values (1, 'Rain', 1999), (2, 'Fog', 2004), (3, 'Dew', 2010)) given (id, title, year);
  create table roles as select * from (values (1, 1), (1, 2), (1, 3), (2, 3)) given (actor, film)`;

const packed = await aFolder();
await runIn(".", ["npm", "run", "pack:engine", "--", "--pack-destination", packed], process.env);
const [tarball] = await readdir(packed);

/** An empty project with the engine's tarball, the manual's examples, and a database that has their tables. */
async function anApp() {
  const [folder, database] = [await aFolder(), await aDatabase({ migrated: false })];
  await database.sql.unsafe(TABLES);
  await writeFile(path.join(folder, "package.json"), '{ "type": "module" }');
  await copyFile(path.join(packed, tarball!), path.join(folder, tarball!));
  for (const name of ["typed-calls.ts", "beside-pothos-drizzle.ts"])
    await copyFile(`test/package/${name}`, path.join(folder, name));
  for (const page of PAGES) await saveExamples(page, folder);

  const env = { ...process.env, DATABASE_URL: database.url, PORT: "0" };
  const run = (command: string) => runIn(folder, command.split(" "), env);
  return {
    folder,
    sql: database.sql,
    run,
    install: (packages: string) => run(`npm install --no-audit --prefer-offline ${packages}`),
    compile: (files: string) => run(`${TSC.join(" ")} ${files}`),
    outputOf: async (script: string) => (await run(`node ${script}`)).stdout,
    /** Gives the first line that the server prints. */
    async serve(script: string): Promise<string> {
      const server = spawn("node", [script], { cwd: folder, env, stdio: ["ignore", "pipe", "inherit"] });
      atEnd(() => server.kill("SIGKILL"));
      return (await once(server.stdout.setEncoding("utf8"), "data"))[0].trim();
    },
  };
}

/** They are the same on every version of Drizzle and graphql. */
const EXAMPLES = "script.ts schema.ts pothos.ts grid.ts migration.ts tenant.ts typed-calls.ts";

function runsTheExamples(app: Awaited<ReturnType<typeof anApp>>) {
  it("runs the manual's graphql-js example", async () => {
    expect(await app.outputOf("schema.js")).toBe('{"data":{"companies":{"nodes":[{"name":"Cobalt"}]}}}\n');
  });

  it("runs the manual's Pothos example, with a many-to-many list", async () => {
    const nodes = [
      { name: "Ada", films: { totalCount: 2, nodes: [{ title: "Fog" }] } },
      { name: "Ben", films: { totalCount: 0, nodes: [] } },
    ];

    expect(JSON.parse(await app.outputOf("pothos.js"))).toEqual({ data: { actors: { nodes } } });
  });

  it("runs the manual's multi-tenant list, from its migrations to its query", async () => {
    const table = (await codeBlocksOf("docs/own-tenants.md")).find(({ language }) => language === "sql")!;
    await app.sql.unsafe(table.code);
    await app.sql.unsafe(await app.outputOf("migration.js"));
    await app.sql`insert into tickets
      select n, 7 + n % 2, (array['open', 'open', 'done'])[1 + n % 3], date '2026-01-01' + n % 365 from generate_series(1, 20000) n`;
    const open =
      await app.sql`select id from tickets where org = 7 and state = 'open' and due >= '2026-02-01' order by due, id`;
    const [page, ...checks] = (await app.outputOf("tenant.js")).trim().split("\n");

    expect(page).toBe(`${open.length} ${open[199 * 20]!.id}`);
    expect(checks.sort()).toEqual(["org active", "org,state active"]);
  });

  it("serves a data grid from the manual's endpoint", async () => {
    const { port } = JSON.parse(await app.serve("grid.js"));
    const request = JSON.parse(
      (await codeBlocksOf("docs/own-rest.md")).find(({ language }) => language === "json")!.code,
    );
    async function post(changes: object) {
      const body = JSON.stringify({ ...request, ...changes });
      const response = await fetch(`http://127.0.0.1:${port}`, { method: "POST", body });
      return [response.status, await response.json()];
    }
    const rows = (...names: string[]) => names.map((name) => ({ name }));

    expect(await post({})).toEqual([200, { rowData: rows("Cobalt", "Birch", "Acme"), rowCount: 3 }]);
    expect(await post({ startRow: 1, endRow: 2 })).toEqual([200, { rowData: rows("Birch"), rowCount: 3 }]);
    expect(await post({ filterModel: { name: { type: "equals", filter: "Acme" } } })).toEqual([
      200,
      { rowData: rows("Acme"), rowCount: 1 },
    ]);
    expect(await post({ sortModel: [{ colId: "owner", sort: "asc" }] })).toEqual([
      400,
      { message: "orderBy cannot sort by OWNER. It takes: NAME." },
    ]);
  });
}

const [usual, later] = [await anApp(), await anApp()];

describe("by itself", () => {
  it(
    "installs with Drizzle and a driver as five packages, with no warning",
    async () => {
      const [install] = await codeBlocksOf(PAGES[0]!);
      const { stderr } = await usual.run(`${install!.code.trim()} --no-audit --no-update-notifier`);
      const { packages } = JSON.parse(await readFile(path.join(usual.folder, "package-lock.json"), "utf8"));

      expect(stderr).toBe("");
      expect(
        Object.keys(packages)
          .filter(Boolean)
          .map((at) => path.basename(at)),
      ).toEqual(["big.js", "dataloader", "drizzle-orm", "pagebound-engine", "postgres"]);
    },
    SLOW,
  );

  it("carries its manual, marks included, and every page that a link leads to", async () => {
    const root = path.join(usual.folder, "node_modules/pagebound-engine");
    const pages = (await readdir(root, { recursive: true })).filter((name) => name.endsWith(".md"));
    const linked = new Set<string>();
    for (const page of pages) {
      const text = await readFile(path.join(root, page), "utf8");
      for (const file of text.match(/(?<=\]\()(?!https?:)[^)#\s]+/g) ?? [])
        linked.add(path.join(path.dirname(page), file));
    }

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
      expect(await usual.outputOf("script.js")).toBe("3 Cobalt\nAcme\nCobalt\n");
    },
    SLOW,
  );
});

describe("on Drizzle 0.45 and graphql 16", () => {
  beforeAll(async () => {
    await usual.install(
      `${FOR_EXAMPLES} graphql@16 type-graphql@2.0.0-rc.4 reflect-metadata @apollo/server@5`,
    );
    await usual.compile(`--experimentalDecorators ${EXAMPLES} nested.ts server.ts`);
  }, SLOW);

  runsTheExamples(usual);

  it("runs the manual's type-graphql example", async () => {
    expect(JSON.parse(await usual.outputOf("nested.js"))).toEqual({
      data: {
        companies: { nodes: [{ name: "Acme", contacts: { totalCount: 2, nodes: [{ name: "Accounts" }] } }] },
      },
    });
  });

  it("serves the manual's SDL example", async () => {
    const client = aClient(await usual.serve("server.js"));

    expect(
      await client.query(
        "{ companies(first: 2, page: 2, orderBy: [{ field: NAME }]) { totalCount nodes { name } } }",
      ),
    ).toEqual({ companies: { totalCount: 3, nodes: [{ name: "Cobalt" }] } });
  });
});

describe("on Drizzle 1.0 and graphql 17", () => {
  beforeAll(async () => {
    const versions = "drizzle-orm@1.0.0-rc.6 graphql@17 @pothos/plugin-drizzle@0.20";
    await later.install(`./${tarball} ${versions} ${FOR_EXAMPLES} ${FOR_TESTS}`);
    await later.compile(EXAMPLES);
  }, SLOW);

  /** It rejects, with Jest's report, if a test fails. */
  async function libraryTests(...options: string[]) {
    const jest = "npm run --silent jest -- --config test/package/installed-versions.config.js --runInBand";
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
