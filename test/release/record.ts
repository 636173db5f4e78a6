// Records what a release makes, for the tests beside this file. The helpers here describe the newest release.
//   npx tsx test/release/record.ts BUILT_CHECKOUT EMPTY_DATABASE_URL FOLDER
// Use the oldest PostgreSQL that Pagebound supports, with its pg_dump first on the PATH, so that every later one can read
// the dump and the backup. The database must sort text as the embedded store does, by ICU's `und`.
import { execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import { mkdir, mkdtemp, readFile, rm, writeFile } from "node:fs/promises";
import { tmpdir } from "node:os";
import path from "node:path";
import { gzipSync } from "node:zlib";
import { drizzle } from "drizzle-orm/postgres-js";
import { buildSchema } from "graphql";
import postgres from "postgres";
import { aClient, type Client } from "../support/client.js";
import { aStaffClient, AUTH, changesAfter, createOrderOnce, SUBJECTS } from "./journal.js";
import { idsAround, jumpInto, LONG_LISTS, NODES, read, sortsOf, type Jump, type Place } from "./lists.js";
import { openWatchingLocks } from "./locks.js";
import { changeFewRows, growShop, stockShop } from "./shop.js";
import { commandsAndFlags, repliesTo, ROUTES, settingNames } from "./surface.js";
import { createTickets, defineTickets, VIEWS } from "./tickets.js";

const LARGEST_PLAIN_FILE = 100_000;

const [checkout, url, folder] = process.argv.slice(2) as [string, string, string];
const inRelease = (file: string) => path.resolve(checkout, file);
const bin = inRelease("bin/pagebound.js");
const env = { PATH: process.env.PATH, DATABASE_URL: url, PORT: "0", PAGEBOUND_LOG_LEVEL: "warn" };
const output = (program: string, args: string[], settings = {}) =>
  execFileSync(program, args, { env: { ...env, ...settings }, encoding: "utf8", maxBuffer: Infinity });
const run = (...args: string[]) => output(process.execPath, [bin, ...args]);
const sdl = await readFile(inRelease("schema.graphql"), "utf8");
const sql = postgres(url);

const save = (name: string, text: string) =>
  text.length > LARGEST_PLAIN_FILE
    ? writeFile(path.join(folder, `${name}.gz`), gzipSync(text, { level: 9 }))
    : writeFile(path.join(folder, name), text);
const saveJson = (name: string, value: object) => save(name, `${JSON.stringify(value, null, 2)}\n`);
const saveList = (name: string, items: unknown[]) =>
  save(name, `[\n${items.map((item) => JSON.stringify(item)).join(",\n")}\n]\n`);

await mkdir(folder, { recursive: true });
try {
  await withServer(AUTH, recordStore);
  await withServer({}, (url) => recordSurface(aClient(url)));
  await recordOwnTable();
  await recordLocks();
} finally {
  await sql.end();
}

async function withServer(settings: object, work: (url: string) => Promise<void>) {
  const server = spawn(process.execPath, [bin, "serve"], {
    env: { ...env, ...settings },
    stdio: ["ignore", "pipe", "inherit"],
  });
  try {
    await work(/http\S+/.exec(String(await once(server.stdout, "data")))![0]);
  } finally {
    server.kill();
  }
}

async function recordStore(url: string) {
  const client = await aStaffClient(url);
  await stockShop(client, sql);
  await growShop(sql);

  // After the reader's cursor come changes that another reader's poll has numbered, and changes that no poll has seen.
  const { endCursor: after } = await changesAfter(client, null);
  const replies = [];
  for (const subject of SUBJECTS) replies.push(await createOrderOnce(url, subject));
  await changesAfter(client, after);
  await changeFewRows(sql, 100);
  await recordDatabase();
  await saveJson("journal.json", {
    replies,
    feed: { after, changes: (await changesAfter(client, after)).changes },
  });

  await recordLists(client);
  await save("lines.csv", run("export"));
  await save("lines.ndjson", run("export", "--format", "ndjson"));
}

async function recordDatabase() {
  // As INSERTs, and without the lines that only psql or the newest PostgreSQL reads.
  const dump = output("pg_dump", ["--rows-per-insert=1000", "--no-owner", url]);
  await save("dump.sql", dump.replace(/^(\\(un)?restrict|SET transaction_timeout) .*\n/gm, ""));
  output(process.execPath, [bin, "backup", path.join(folder, "backup.dump")], {
    PAGEBOUND_POSTGRES_BIN: path.dirname(output("which", ["pg_dump"])),
  });
}

async function recordLists(client: Client) {
  const places: Place[] = [];
  const jumps: Jump[] = [];
  for (const sorted of sortsOf(buildSchema(sdl))) {
    const selection = "pageInfo { endCursor } intervals(size: 2) { after before }";
    const { pageInfo, intervals } = await read(client, sorted.list, `first: 2 ${sorted.orderBy}`, selection);
    const place = { ...sorted, cursor: pageInfo.endCursor, interval: intervals[1] };
    places.push({ ...place, ids: await idsAround(client, place) });
    if (LONG_LISTS.includes(sorted.list)) jumps.push({ ...sorted, ...(await jumpInto(client, sorted)) });
  }
  const ofShortLists = places.filter(({ list }) => !LONG_LISTS.includes(list));
  const ids = new Set(
    [...ofShortLists, places[0]!].flatMap(({ ids }) => Object.values(ids).join(" ").match(/\S+/g)!),
  );
  await saveList("places.json", places);
  await saveList("jumps.json", jumps);
  await saveList("nodes.json", (await client.query(NODES, { ids: [...ids].sort() })).nodes);
}

async function recordSurface(client: Client) {
  const { serverSettings } = await import(inRelease("dist/server/settings.js"));
  const { storeSettings } = await import(inRelease("dist/db/store.js"));
  const commands = /^Commands:\n(.*?)\n\n/ms.exec(run("--help"))![1]!.match(/(?<=^ {2})(?!help)\w+/gm)!;
  await save("schema.graphql", sdl);
  await saveJson("surface.json", {
    commands,
    flags: await commandsAndFlags(checkout, commands),
    settings: settingNames(serverSettings.and(storeSettings)),
    metrics: (await (await client.get("/metrics")).text()).match(/(?<=^# TYPE )pagebound_.+/gm),
    routes: await repliesTo(client, ROUTES),
  });
}

async function recordOwnTable() {
  const tickets = defineTickets((await import(inRelease("dist/engine/index.js"))).defineConnection);
  const db = drizzle(sql);
  await createTickets(sql);
  const cursors = [];
  for (const { args, options } of VIEWS)
    cursors.push((await tickets.resolve({ db }, { ...args, first: 5 }, options).pageInfo()).endCursor);
  await save("tickets-setup.sql", tickets.setupSql(db));
  await saveList("tickets-cursors.json", cursors);
}

async function recordLocks() {
  const { openEmbeddedStore } = await import(inRelease("dist/db/embedded/store.js"));
  const place = await mkdtemp(path.join(tmpdir(), "pagebound-record-"));
  const { store, locks } = await openWatchingLocks(openEmbeddedStore, path.join(place, "store"));
  await store.close();
  await rm(place, { recursive: true });
  await saveJson("locks.json", locks);
}
