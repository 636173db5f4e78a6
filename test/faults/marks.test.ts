import { execFile, execFileSync } from "node:child_process";
import { randomBytes } from "node:crypto";
import path from "node:path";
import { promisify } from "node:util";
import { describe, expect, it } from "@jest/globals";
import fc from "fast-check";
import { connect } from "../../src/db/connect.js";
import { question, transaction } from "../marks/arbitraries.js";
import { withRowsRead } from "../marks/rows-read.js";
import { expectExact, FOLD, marked, NO_FOLDS, someShelves, statesOf } from "../marks/shelves.js";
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

describe("with pg_dump and pg_restore", () => {
  const tool = (name: string, args: string[], input?: Buffer) =>
    execFileSync(path.join(POSTGRES_BIN, name), args, { input, maxBuffer: Infinity, stdio: "pipe" });

  /** On the server whose version the tools have. */
  async function anotherDatabase() {
    const name = `copy_${randomBytes(6).toString("hex")}`;
    await source.run(`create database ${name}`);
    return databaseAt(Object.assign(new URL(oldest.url), { pathname: name }).href);
  }

  async function shelvesWithChanges() {
    const shelves = await someShelves({ given: await anotherDatabase() });
    await shelves.run(`${NO_FOLDS}; update items set price = 12 - price where slot % 50 = 7`);
    return shelves;
  }

  async function restoredFrom(url: string, ...flags: string[]) {
    const copy = await anotherDatabase();
    tool("pg_restore", ["-1", "--no-owner", "-d", copy.url], tool("pg_dump", ["-Fc", ...flags, url]));
    return copy;
  }

  it.each([[[]], [["--disable-triggers"]]])(
    "restores a data-only dump into a migrated database, with %j",
    async (flags) => {
      const { url } = await shelvesWithChanges();
      const copy = await restoredFrom(url, "--schema-only");
      await marked.repairMarks(copy.db);
      tool(
        "pg_restore",
        ["-1", "--data-only", ...flags, "-d", copy.url],
        tool("pg_dump", ["-Fc", "--data-only", url]),
      );

      await expectExact(copy.db);
      expect([await statesOf(copy.db), await rowsReadByCount(copy)]).toEqual([["active"], 0]);
    },
  );

  it("says that marks are wrong when a dump has left out the table's rows", async () => {
    const copy = await restoredFrom((await shelvesWithChanges()).url, "--exclude-table-data=items");
    expect(await statesOf(copy.db)).toContain("wrong");

    await marked.repairMarks(copy.db);

    expect(await marked.resolve({ db: copy.db }).totalCount()).toBe(0);
  });

  it("dumps as a role with pg_read_all_data if it leaves out the marks' rows, as the manual says", async () => {
    const { url, run } = await shelvesWithChanges();
    const role = `reader_${randomBytes(6).toString("hex")}`;
    await run(`create role ${role} in role pg_read_all_data`);
    expect(() => tool("pg_dump", [`--role=${role}`, url])).toThrow("row-level security");

    const copy = await restoredFrom(url, `--role=${role}`, "--exclude-table-data=pagebound_*_v2*");
    await expectExact(copy.db);
    await marked.repairMarks(copy.db);

    expect([await statesOf(copy.db), await rowsReadByCount(copy)]).toEqual([["active"], 0]);
  });
});

it("serves a replica, which cannot fold", async () => {
  const replica = await databaseAt((await aReplicaOf(oldest)).url);
  await source.run(`${FOLD}; ${NO_FOLDS}; insert into items values (4, 1, 1)`);
  await eventually(async () => (await replica.sql`select from items where shelf = 4`).length);

  await forAll(question, 20, (asked) => expectExact(replica.db, asked));
  expect(await rowsReadByCount(replica)).toBe(0);
});
