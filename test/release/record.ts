// Records what a release makes, for the tests beside this file. It needs pg_dump on the PATH.
//   npx tsx test/release/record.ts BUILT_CHECKOUT EMPTY_DATABASE_URL FOLDER
import { execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import { readFile, writeFile } from "node:fs/promises";
import path from "node:path";
import { buildSchema } from "graphql";
import postgres from "postgres";
import { aClient } from "../support/client.js";
import { idsAround, NODES, read, sortsOf, type Place } from "./lists.js";
import { stockShop } from "./shop.js";
import { commandsAndFlags, exportedNames, settingNames } from "./surface.js";

const [checkout, url, folder] = process.argv.slice(2) as [string, string, string];
const inRelease = (file: string) => path.resolve(checkout, file);
const bin = inRelease("bin/pagebound.js");
const env = { DATABASE_URL: url, PORT: "0", PAGEBOUND_LOG_LEVEL: "warn" };
const run = (...args: string[]) => execFileSync(process.execPath, [bin, ...args], { env, encoding: "utf8" });
const save = (name: string, text: string) => writeFile(path.join(folder, name), text);
const saveList = (name: string, items: unknown[]) =>
  save(name, `[\n${items.map((item) => JSON.stringify(item)).join(",\n")}\n]\n`);

const server = spawn(process.execPath, [bin, "serve"], { env, stdio: ["ignore", "pipe", "inherit"] });
const sql = postgres(url);
try {
  const client = aClient(/http\S+/.exec(String(await once(server.stdout, "data")))![0]);
  await stockShop(client, sql);

  const sdl = await readFile(inRelease("schema.graphql"), "utf8");
  const places: Place[] = [];
  for (const { list, orderBy } of sortsOf(buildSchema(sdl))) {
    const selection = "pageInfo { endCursor } intervals(size: 2) { after before }";
    const { pageInfo, intervals } = await read(client, list, `first: 2 ${orderBy}`, selection);
    const place = { list, orderBy, cursor: pageInfo.endCursor, interval: intervals[1] };
    places.push({ ...place, ids: await idsAround(client, place) });
  }
  const ids = new Set(places.flatMap(({ ids }) => Object.values(ids).join(" ").split(" ")));
  await saveList("places.json", places);
  await saveList("nodes.json", (await client.query(NODES, { ids: [...ids].sort() })).nodes);
  await save("schema.graphql", sdl);
  await save("lines.csv", run("export"));
  await save("lines.ndjson", run("export", "--format", "ndjson"));

  const { serverSettings } = await import(inRelease("dist/server/settings.js"));
  const { storeSettings } = await import(inRelease("dist/cli/store.js"));
  const commands = run("--help").match(/(?<=^ {2})(?!help)\w+/gm)!;
  const surface = {
    exports: await exportedNames(checkout),
    commands,
    flags: await commandsAndFlags(checkout, commands),
    settings: settingNames(serverSettings.and(storeSettings)),
    metrics: (await (await client.get("/metrics")).text()).match(/(?<=^# TYPE )pagebound_.+/gm),
  };
  await save("surface.json", `${JSON.stringify(surface, null, 2)}\n`);

  // As INSERTs, and without the lines that only psql or the newest PostgreSQL reads.
  const dump = execFileSync("pg_dump", ["--inserts", "--no-owner", "--no-privileges", url], {
    encoding: "utf8",
  });
  await save("dump.sql", dump.replace(/^(\\(un)?restrict .*|SET transaction_timeout .*|--.*|)\n/gm, ""));
} finally {
  server.kill();
  await sql.end();
}
