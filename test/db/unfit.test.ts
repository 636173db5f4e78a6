import { expect, it } from "@jest/globals";
import { startServer } from "../../src/server/start-server.js";
import { anApi } from "../support/api.js";
import { anOrder } from "../support/builders.js";
import { eventually, runCli } from "../support/cli.js";
import { aDatabase, atEnd, type TestDatabase } from "../support/database.js";

const COUNT = "{ orders { totalCount } }";
const serve = ({ url }: TestDatabase) =>
  startServer({}, { env: { DATABASE_URL: url, PORT: "0", PAGEBOUND_DRAIN_TIMEOUT_MS: "0" } });

it.each([
  ["is no standby, as a logical one is not", "select"],
  ["cannot say how far it has come", "alter function pg_catalog.pg_last_wal_replay_lsn rename to absent"],
])("leaves out a replica that %s", async (_, change) => {
  const empty = await aDatabase();
  await empty.sql.unsafe(change);
  const api = await anApi({ DATABASE_REPLICA_URLS: empty.url });
  await anOrder(api);

  expect([await api.query(COUNT), await api.gauge("replicas_up")]).toEqual([
    { orders: { totalCount: 1 } },
    0,
  ]);
  expect(api.log.join()).toContain("its lag cannot be measured");
});

it("gives no service while the collation's version differs, also on a server that was running", async () => {
  const api = await anApi();
  const { sql, database } = api;
  const name = new URL(database.url).pathname.slice(1);
  const MEND = `run REINDEX DATABASE ${name}, then ALTER DATABASE ${name} REFRESH COLLATION VERSION`;
  await sql`update pg_database set datcollversion = '1.0' where datname = ${name}`;
  // A new library comes with a restart.
  await sql`select pg_terminate_backend(pid, 10000) from pg_stat_activity where datname = ${name} and pid <> pg_backend_pid()`;

  await eventually(async () => (await api.errors(COUNT)).join().includes(MEND));
  expect(await api.errors("mutation { createOrder(input: {}) { __typename } }")).toEqual([
    expect.stringContaining(MEND),
  ]);
  await expect(serve(database)).rejects.toThrow(MEND);
  expect(await runCli(["export"], { DATABASE_URL: database.url })).toMatchObject({
    code: 1,
    stderr: expect.stringContaining(MEND),
  });

  await sql.unsafe(`alter database ${name} refresh collation version`);
  expect(await api.query(COUNT)).toEqual({ orders: { totalCount: 0 } });
});

it("does not serve tables that are open to all, until the statement in its message has been run", async () => {
  const database = await aDatabase();
  await database.sql`grant select (email) on customers to public`;

  const message = await serve(database).then(String, (error) => error.message);

  expect(message).toMatch(/are open to .*public, with no token/);
  await database.sql.unsafe(/revoke .*;/s.exec(message)![0]);
  atEnd((await serve(database)).stop);
});
