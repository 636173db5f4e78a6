import { randomBytes } from "node:crypto";
import { afterAll } from "@jest/globals";
import type postgres from "postgres";
import { distribute } from "../../src/db/citus/distribute.js";
import { reshape } from "../../src/db/citus/reshape.js";
import { noticeKind } from "../../src/db/citus/sharded.js";
import { connect, type Database } from "../../src/db/connect.js";
import { migrate, whileMigrating } from "../../src/db/migrate.js";
import { administer, joinCluster, SHARDING, SHARDS, workersOf } from "./citus.js";

export interface TestDatabase {
  url: string;
  db: Database;
  sql: postgres.Sql;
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
export async function aDatabase({ migrated = true, sharded = true } = {}): Promise<TestDatabase> {
  const name = `test_${randomBytes(6).toString("hex")}`;
  const server = (SHARDING === "citus" ? process.env.CITUS_URL : process.env.TEST_DATABASE_URL)!;
  const workers = SHARDING === "citus" ? await workersOf(server) : [];
  await administer(
    server,
    undefined,
    `create database ${name}`,
    `alter database ${name} set synchronous_commit = off`,
  );
  if (SHARDING === "citus") await joinCluster(server, workers, name);
  const url = new URL(server);
  url.pathname = name;
  const db = await connect(url.href, { size: 6 });
  atEnd(async () => {
    await db.$client.end({ timeout: 0 });
    for (const node of [server, ...workers])
      await administer(node, undefined, `drop database ${name} with (force)`);
  });
  if (migrated) await migrate(db);
  if (migrated && sharded && SHARDING) {
    await (SHARDING === "citus"
      ? distribute(db, { shards: SHARDS })
      : whileMigrating(db, undefined, reshape));
    await noticeKind(db);
  }
  return { url: url.href, db, sql: db.$client };
}
