import { randomBytes } from "node:crypto";
import { afterAll } from "@jest/globals";
import postgres from "postgres";
import { connect, type Database } from "../../src/db/connect.js";
import { migrate } from "../../src/db/migrate.js";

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
export async function aDatabase({ migrated = true } = {}): Promise<TestDatabase> {
  const name = `test_${randomBytes(6).toString("hex")}`;
  await administer(`create database ${name}`);
  await administer(`alter database ${name} set synchronous_commit = off`);
  const url = new URL(process.env.TEST_DATABASE_URL!);
  url.pathname = name;
  const db = await connect(url.href, { size: 6 });
  atEnd(async () => {
    await db.$client.end({ timeout: 0 });
    await administer(`drop database ${name} with (force)`);
  });
  if (migrated) await migrate(db);
  return { url: url.href, db, sql: db.$client };
}

async function administer(statement: string) {
  const admin = postgres(process.env.TEST_DATABASE_URL!, { max: 1 });
  await admin.unsafe(statement);
  await admin.end();
}
