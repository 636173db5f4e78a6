import { createHash, randomBytes } from "node:crypto";
import { afterAll } from "@jest/globals";
import postgres from "postgres";
import { distribute } from "../../src/db/citus/distribute.js";
import { reshape } from "../../src/db/citus/reshape.js";
import { noticeKind } from "../../src/db/citus/sharded.js";
import { connect, type Database } from "../../src/db/connect.js";
import { seed } from "../../src/db/demo/seed.js";
import { migrate, whileMigrating } from "../../src/db/migrate.js";
import { administer, joinCluster, SHARDING, SHARDS, workersOf } from "./citus.js";

export interface TestDatabase {
  url: string;
  db: Database;
  sql: postgres.Sql;
}

interface Contents {
  migrated?: boolean;
  /** Only the projects `sharded` and `citus` shard a database. */
  sharded?: boolean;
  /** The size of the demo data to hold. Each size is seeded once a run, so prefer one that another test uses. */
  demo?: { lines: number; ordinaryOrders: number };
}

const cleanups: (() => unknown)[] = [];

/** Runs when the test file ends, the latest first. */
export function atEnd(cleanup: () => unknown) {
  cleanups.push(cleanup);
}

afterAll(async () => {
  for (const cleanup of cleanups.reverse()) await cleanup();
});

/** A new database, migrated unless told otherwise, that is dropped when the test file ends. */
export async function aDatabase({
  migrated = true,
  sharded = true,
  demo,
}: Contents = {}): Promise<TestDatabase> {
  const contents = { sharded: sharded && !!SHARDING, demo };
  const name = `test_${randomBytes(6).toString("hex")}`;
  const server = serverUrl();
  const workers = SHARDING === "citus" ? await workersOf(server) : [];
  // A Citus database has parts on the workers, so it cannot be cloned.
  const cloned = migrated && SHARDING !== "citus";
  await administer(
    server,
    undefined,
    `create database ${name} ${cloned ? `template ${await templateOf(contents)}` : ""}`,
  );
  if (SHARDING === "citus") await joinCluster(server, workers, name);
  const db = await connect(urlOf(name), { size: 6 });
  atEnd(async () => {
    await db.$client.end({ timeout: 0 });
    for (const node of [server, ...workers])
      await administer(node, undefined, `drop database ${name} with (force)`);
  });
  if (migrated && !cloned) await fill(db, contents);
  if (migrated && contents.sharded) await noticeKind(db);
  return { url: urlOf(name), db, sql: db.$client };
}

async function fill(db: Database, { sharded, demo }: Contents) {
  await migrate(db);
  if (sharded && SHARDING === "citus") await distribute(db, { shards: SHARDS });
  if (sharded && SHARDING === "forms") await whileMigrating(db, undefined, reshape);
  if (demo) await seed(db, demo);
}

const templates = new Map<string, Promise<string>>();

/** The name of a database with these contents. Whichever test file first needs it in a run makes it. */
function templateOf(contents: Contents) {
  const key = JSON.stringify([contents, process.env.PAGEBOUND_SCHEMA]);
  const name = process.env.TEST_TEMPLATE_PREFIX + createHash("md5").update(key).digest("hex").slice(0, 12);
  if (!templates.has(name)) templates.set(name, makeTemplate(name, contents));
  return templates.get(name)!;
}

async function makeTemplate(name: string, contents: Contents) {
  const admin = postgres(serverUrl(), { max: 1, onnotice: false, fetch_types: false });
  try {
    await admin`select pg_advisory_lock(hashtext(${name}))`;
    if ((await admin`select from pg_database where datname = ${name}`).length > 0) return name;
    // It gets its name only once it is whole, so that no test clones a failed attempt.
    const draft = `${name}_${randomBytes(3).toString("hex")}`;
    await admin`create database ${admin(draft)}`;
    const db = await connect(urlOf(draft), { size: 2 });
    await fill(db, contents).finally(() => db.$client.end());
    await admin`alter database ${admin(draft)} rename to ${admin(name)}`;
    // A session in a template, such as that of a test that visits every database, would stop it from being cloned.
    await admin`alter database ${admin(name)} allow_connections false`;
    return name;
  } finally {
    await admin.end();
  }
}

function serverUrl() {
  const url = SHARDING === "citus" ? process.env.CITUS_URL : process.env.TEST_DATABASE_URL;
  if (!url || (globalThis as { UNIT?: true }).UNIT) throw new Error("A unit test cannot have a database.");
  return url;
}

function urlOf(database: string) {
  return Object.assign(new URL(serverUrl()), { pathname: database }).href;
}
