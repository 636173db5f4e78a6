import { execFile, execFileSync } from "node:child_process";
import { randomBytes } from "node:crypto";
import path from "node:path";
import { promisify } from "node:util";
import { describe, expect, it } from "@jest/globals";
import fc from "fast-check";
import { connect } from "../../src/db/connect.js";
import { question, transaction } from "../marks/arbitraries.js";
import { withRowsRead } from "../marks/rows-read.js";
import {
  closeSetupSql,
  expectExact,
  expectMarkedCount,
  expectScan,
  FOLD,
  marked,
  NO_FOLDS,
  PARTITIONED,
  someItems,
  someShelves,
  statesOf,
} from "../marks/shelves.js";
import { runTransactions } from "../marks/transactions.js";
import { eventually } from "../support/cli.js";
import { aDatabase, atEnd } from "../support/database.js";
import { forAll } from "../support/property.js";
import { aPostgres, aReplicaOf, POSTGRES_BIN } from "./services.js";

async function databaseAt(url: string) {
  const db = await connect(url, { size: 5 });
  atEnd(() => db.$client.end({ timeout: 0 }));
  return { url, db, sql: db.$client };
}

const oldest = await aPostgres();
await oldest.sql`alter system set wal_level = logical`;
await oldest.kill();
await oldest.start();
const source = await someShelves({ given: await databaseAt(oldest.url) });
const sessions = fc.array(fc.array(transaction, { minLength: 2, maxLength: 4 }), {
  minLength: 3,
  maxLength: 3,
});

function writeAtRandom(
  { sql }: Pick<typeof source, "sql">,
  scripts: Parameters<typeof runTransactions>[1][],
) {
  return Promise.all(scripts.map((script) => runTransactions(sql, script)));
}

async function rowsReadByCount({ db }: Pick<typeof source, "db">) {
  return (await withRowsRead(db, "items", (tx) => marked.resolve({ db: tx }, {}).totalCount())).read;
}

it("stays exact on PostgreSQL 15, and in a dump taken amid writes and restored on the newest", async () => {
  await forAll(fc.tuple(sessions, sessions, question), 5, async ([before, afterwards, asked]) => {
    await source.run(`${NO_FOLDS}; update items set price = 12 - price where slot % 50 = 7`);
    const [{ stdout: dump }] = await Promise.all([
      promisify(execFile)(path.join(POSTGRES_BIN, "pg_dump"), ["--no-owner", source.url], {
        maxBuffer: Infinity,
      }),
      writeAtRandom(source, before),
    ]);
    const copy = await aDatabase({ migrated: false });
    execFileSync(path.join(POSTGRES_BIN, "psql"), ["-X", "-v", "ON_ERROR_STOP=1", copy.url], { input: dump });

    await expectExact(source.db, asked);
    await expectExact(copy.db, asked);
    // A large write whose fold gives up leaves the list stale, and the dump may have caught it so.
    await copy.sql.unsafe(FOLD);
    expect(await rowsReadByCount(copy)).toBe(0);

    await writeAtRandom(copy, afterwards);
    await expectExact(copy.db, asked);
  });
});

const tool = (name: string, args: string[], input?: Buffer) =>
  execFileSync(path.join(POSTGRES_BIN, name), args, { input, maxBuffer: Infinity, stdio: "pipe" });

/** On the server whose version the tools have. */
async function anotherDatabase() {
  const name = `copy_${randomBytes(6).toString("hex")}`;
  await source.run(`create database ${name}`);
  return { name, ...(await databaseAt(Object.assign(new URL(oldest.url), { pathname: name }).href)) };
}

describe("with pg_dump and pg_restore", () => {
  async function shelvesWithChanges(partitions = "") {
    const shelves = await someShelves({ given: await anotherDatabase(), partitions });
    await shelves.run(`${NO_FOLDS}; update items set price = 12 - price where slot % 50 = 7`);
    return shelves;
  }

  async function restoredFrom(url: string, ...flags: string[]) {
    const copy = await anotherDatabase();
    tool("pg_restore", ["-1", "--no-owner", "-d", copy.url], tool("pg_dump", ["-Fc", ...flags, url]));
    return copy;
  }

  async function restoredIntoMigrated(...flags: string[]) {
    const { url } = await shelvesWithChanges();
    const copy = await restoredFrom(url, "--schema-only");
    await marked.repairMarks(copy.db);
    tool(
      "pg_restore",
      ["-1", "--data-only", ...flags, "-d", copy.url],
      tool("pg_dump", ["-Fc", "--data-only", url]),
    );
    return copy;
  }

  it("restores a whole dump with its marks", async () => {
    await expectMarkedCount(await restoredFrom((await shelvesWithChanges()).url), 455);
  });

  it("restores a data-only dump into a migrated database", async () => {
    await expectMarkedCount(await restoredIntoMigrated(), 455);
  });

  it.each([
    [
      "with the triggers off",
      () => restoredIntoMigrated("--disable-triggers"),
      "missing",
      "triggers are off",
    ],
    [
      "of a partitioned table",
      async () => restoredFrom((await shelvesWithChanges(PARTITIONED.range)).url),
      "stale",
      "restored",
    ],
  ])("scans after a restore %s, until a repair", async (_, restore, state, advice) => {
    const copy = await restore();
    await expectScan(copy, state, advice);

    await marked.repairMarks(copy.db);

    await expectMarkedCount(copy, 455);
  });

  it("says that marks are wrong when a dump has left out the table's rows", async () => {
    const copy = await restoredFrom((await shelvesWithChanges()).url, "--exclude-table-data=items");
    expect(await statesOf(copy.db)).toContain("wrong");

    await marked.repairMarks(copy.db);

    expect(await marked.resolve({ db: copy.db }).totalCount()).toBe(0);
  });

  it("leaves a job that dumps as a role with pg_read_all_data working", async () => {
    const role = `reader_${randomBytes(6).toString("hex")}`;
    await source.run(`create role ${role} in role pg_read_all_data`);

    await expectMarkedCount(await restoredFrom((await shelvesWithChanges()).url, `--role=${role}`), 455);
  });
});

it.each([
  ["only the rows", "table shelves, items"],
  ["the publisher's marks too", "all tables"],
])("keeps its own marks on a logical subscriber that gets %s", async (_, published) => {
  const publisher = await someShelves({ given: await anotherDatabase() });
  const { name, ...own } = await anotherDatabase();
  const subscriber = await someShelves({ given: own });
  await subscriber.run("truncate shelves cascade");
  await publisher.run(`create publication changes for ${published}`);
  // On one server, the subscription cannot make its own slot.
  await publisher.run(`select pg_create_logical_replication_slot('${name}', 'pgoutput')`);
  await subscriber.run(
    `create subscription ${name} connection '${publisher.url}' publication changes with (create_slot = false)`,
  );
  const digest = async ({ run }: typeof source) =>
    (await run("select md5(array_agg(items order by shelf, slot)::text) from items"))[0]!.md5;
  const caughtUp = () => eventually(async () => (await digest(subscriber)) === (await digest(publisher)));

  await forAll(fc.tuple(sessions, question), 4, async ([scripts, asked]) => {
    await Promise.all([writeAtRandom(publisher, scripts), expectExact(subscriber.db, asked)]);
    await caughtUp();
    await expectExact(subscriber.db, asked);
  });
  await publisher.run(`truncate items; insert into items ${someItems(1, 1, 900)}`);
  await caughtUp();

  // What a subscription applies is folded as any write is.
  await eventually(async () => (await rowsReadByCount(subscriber)) === 0);
  await subscriber.run(`drop subscription ${name}`);
});

it("serves a replica, which cannot fold", async () => {
  const replica = await databaseAt((await aReplicaOf(oldest)).url);
  await source.run(`${FOLD}; ${NO_FOLDS}; insert into items values (4, 1, 1)`);
  await eventually(async () => (await replica.sql`select from items where shelf = 4`).length);

  await forAll(question, 20, (asked) => expectExact(replica.db, asked));
  expect(await rowsReadByCount(replica)).toBe(0);
});

it("counts an unlogged table as empty after a crash, and marks it again as it fills", async () => {
  const { url, db, run } = await someShelves({ given: await anotherDatabase(), withMarks: false });
  await run(`alter table items set unlogged; ${closeSetupSql(db)}`);
  await oldest.kill();
  await oldest.start();
  const after = await databaseAt(url);

  expect(await marked.resolve({ db: after.db }).totalCount()).toBe(0);

  await after.sql.unsafe(`insert into items ${someItems(1, 1, 300)}`);
  await expectMarkedCount(after, 300);
});
