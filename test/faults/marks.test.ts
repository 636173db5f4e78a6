import { execFile, execFileSync } from "node:child_process";
import path from "node:path";
import { promisify } from "node:util";
import { expect, it } from "@jest/globals";
import fc from "fast-check";
import { connect } from "../../src/db/connect.js";
import { question, transaction } from "../marks/arbitraries.js";
import { withRowsRead } from "../marks/rows-read.js";
import { expectExact, marked, NO_FOLDS, someShelves } from "../marks/shelves.js";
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
    await copy.sql`select pagebound_item_1_fold(false)`;
    expect(await rowsReadByCount(copy)).toBe(0);

    await writeAtRandom(copy, afterwards);
    await expectExact(copy.db, asked);
  });
});

it("serves a replica, which cannot fold", async () => {
  const replica = await databaseAt((await aReplicaOf(oldest)).url);
  await source.run(`select pagebound_item_1_fold(false); ${NO_FOLDS}; insert into items values (4, 1, 1)`);
  await eventually(async () => (await replica.sql`select from items where shelf = 4`).length);

  await forAll(question, 20, (asked) => expectExact(replica.db, asked));
  expect(await rowsReadByCount(replica)).toBe(0);
});
