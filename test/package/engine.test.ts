import { spawn } from "node:child_process";
import { once } from "node:events";
import { readdir, readFile, writeFile } from "node:fs/promises";
import path from "node:path";
import { beforeAll, expect, it } from "@jest/globals";
import { aFolder } from "../support/cli.js";
import { aClient } from "../support/client.js";
import { aDatabase, atEnd } from "../support/database.js";
import { codeBlocksOf, COMPANIES, saveExamples } from "../support/docs.js";
import { runIn, SLOW, TSC } from "./commands.js";

const MANUAL = "docs/own-tables.md";

const database = await aDatabase({ migrated: false });
await database.sql.unsafe(`${COMPANIES};
  create table contacts (id int primary key, company_id uuid not null, name text not null);
  insert into contacts select n, id, contact from companies, unnest(array['Accounts', 'Front desk']) with ordinality t (contact, n) where name = 'Acme'`);

const app = await aFolder();
const env = { ...process.env, DATABASE_URL: database.url, PORT: "0" };
const run = (command: string[], cwd = app) => runIn(cwd, command, env);
const outputOf = async (script: string) => (await run(["node", script])).stdout;
let installed: { stderr: string; packages: string[] };

beforeAll(async () => {
  await run(["npm", "run", "pack:engine", "--", "--pack-destination", app], ".");
  await writeFile(path.join(app, "package.json"), '{ "type": "module" }');
  const [install] = await codeBlocksOf(MANUAL);
  const { stderr } = await run([...install!.code.trim().split(" "), "--no-audit", "--no-update-notifier"]);
  const { packages } = JSON.parse(await readFile(path.join(app, "package-lock.json"), "utf8"));
  installed = {
    stderr,
    packages: Object.keys(packages)
      .filter(Boolean)
      .map((at) => path.basename(at)),
  };
  await run("npm install --no-audit typescript@6.0 @types/node@20".split(" "));
  await saveExamples(MANUAL, app);
}, SLOW);

it("installs with Drizzle and a driver as five packages, with no warning", () => {
  expect(installed).toEqual({
    stderr: "",
    packages: ["big.js", "dataloader", "drizzle-orm", "pagebound-engine", "postgres"],
  });
});

it(
  "type-checks and runs the manual's plain script with no GraphQL installed",
  async () => {
    await run([...TSC, "script.ts"]);

    expect(await readdir(path.join(app, "node_modules"))).not.toContain("graphql");
    expect(await outputOf("script.js")).toBe("3 Cobalt\nAcme\nCobalt\n");
  },
  SLOW,
);

it(
  "type-checks and runs the manual's GraphQL examples",
  async () => {
    await run(
      "npm install --no-audit graphql@16 type-graphql@2.0.0-rc.4 reflect-metadata @apollo/server@5".split(
        " ",
      ),
    );
    await run([...TSC, "--experimentalDecorators", "nested.ts", "schema.ts", "server.ts"]);
    const server = spawn("node", ["server.js"], { cwd: app, env, stdio: ["ignore", "pipe", "inherit"] });
    atEnd(() => server.kill("SIGKILL"));
    const [url] = await once(server.stdout.setEncoding("utf8"), "data");

    expect(JSON.parse(await outputOf("nested.js"))).toEqual({
      data: {
        companies: { nodes: [{ name: "Acme", contacts: { totalCount: 2, nodes: [{ name: "Accounts" }] } }] },
      },
    });
    expect(await outputOf("schema.js")).toBe('{"data":{"companies":{"nodes":[{"name":"Cobalt"}]}}}\n');
    expect(
      await aClient(url.trim()).query(
        "{ companies(first: 2, page: 2, orderBy: [{ field: NAME }]) { totalCount nodes { name } } }",
      ),
    ).toEqual({ companies: { totalCount: 3, nodes: [{ name: "Cobalt" }] } });
  },
  SLOW,
);
