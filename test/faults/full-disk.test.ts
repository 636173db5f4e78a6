import { expect, it } from "@jest/globals";
import { connect } from "../../src/db/connect.js";
import { databaseFailure } from "../../src/db/failure.js";
import { anApi } from "../support/api.js";
import { eventually, runCli } from "../support/cli.js";
import { aDatabase, atEnd, type TestDatabase } from "../support/database.js";
import { aPostgres } from "./services.js";

const FILE = "Order,SKU,Quantity,Price,Date\nFILE,MUG,3,2.50,2024-01-31\n";
const FULL = "The database's disk is full. Free some space, and try again.";

/** A test cannot count on the right to mount a small disk, so a trigger raises what PostgreSQL would. */
async function aFullDatabase(): Promise<TestDatabase> {
  const database = await aDatabase();
  await database.sql.unsafe(`
    create function fail() returns trigger language plpgsql as $$ begin raise disk_full; end $$;
    create trigger fail before insert on orders execute function fail()`);
  return database;
}

it("a mutation and an import say that the disk is full", async () => {
  const api = await anApi({}, await aFullDatabase());

  expect(await api.errors("mutation { createOrder(input: {}) { __typename } }")).toEqual([
    `UNAVAILABLE: ${FULL}`,
  ]);
  expect(await runCli(["import", "-"], { DATABASE_URL: api.database.url }, FILE)).toMatchObject({
    code: 1,
    stderr: `${FULL}\n`,
  });
});

it("a write learns of the crash of another of PostgreSQL's processes", async () => {
  const { url, sql } = await aPostgres();
  const { $client: writer } = await connect(url, { size: 1 });
  atEnd(() => writer.end({ timeout: 0 }));
  const failure = writer`select pg_sleep(600)`.catch(databaseFailure);
  await eventually(async () => (await sql`select from pg_stat_activity where wait_event = 'PgSleep'`).length);
  const [walWriter] = await sql`select pid from pg_stat_activity where backend_type = 'walwriter'`;
  process.kill(walWriter!.pid, "SIGKILL");

  expect(await failure).toMatchObject({ code: "UNAVAILABLE" });
});
