import { describe, expect, it } from "@jest/globals";
import { writeFile } from "node:fs/promises";
import path from "node:path";
import { connect } from "../../src/db/connect.js";
import { driverUrl, parametersOf, variablesFor } from "../../src/db/url.js";
import { aFolder, runCli } from "../support/cli.js";
import { aDatabase } from "../support/database.js";

const database = await aDatabase();
const folder = await aFolder();

async function seenWith(query: string) {
  const { $client: sql } = await connect(`${database.url}?${query}`, { size: 1 });
  const [row] = await sql`
    select '2024-01-02 03:04+00'::timestamptz::text as time, 'é\\' as text,
           current_setting('application_name') as name, current_setting('statement_timeout') as timeout`.finally(
    sql.end,
  );
  return row;
}
const USUAL = { time: "2024-01-02 03:04:00+00", text: "é\\", name: "pagebound", timeout: "0" };

describe("a URL's parameters", () => {
  it.each([
    "pgbouncer=true",
    "schema=public",
    "gssencmode=disable",
    "keepalives=1&keepalives_idle=30&keepalives_count=3",
    "target_session_attrs=any",
    "target_session_attrs=read-write",
    "connection_limit=5&pool_timeout=2",
    "datestyle=German",
    "DateStyle=German&TimeZone=Asia/Tokyo",
    "client_encoding=LATIN1&standard_conforming_strings=off",
    "options=-c%20datestyle%3DGerman%20-c%20statement_timeout%3D5000",
  ])("connect, and change nothing that we parse: %s", async (query) => {
    expect(await seenWith(query)).toEqual(USUAL);
  });

  it("reach the session", async () => {
    expect(await seenWith("application_name=a%2Bb%20c")).toEqual({ ...USUAL, name: "a+b c" });
  });

  it.each([
    ["schema=shop", "its URL says schema=shop; set PAGEBOUND_SCHEMA"],
    ["gssencmode=require", "its URL has gssencmode"],
    ["sslmode=always", "sslmode must be one of disable, allow, prefer, require, verify-ca, verify-full"],
    ["connect_timeout=soon", "connect_timeout must be a number"],
    ["sslrootcert=/absent.pem", "/absent.pem"],
    ["service=absent", "its URL has service, which postgres.js does not read"],
    ["sslmod=require", 'unrecognized configuration parameter "sslmod"'],
  ])("are explained where they cannot be honoured: %s", async (query, message) => {
    await expect(seenWith(query)).rejects.toThrow(message);
  });
});

it.each([
  ["postgres://db.example/shop", "verify-full"],
  ["postgres://127.0.0.1,10.0.0.7/shop", "verify-full"],
  ["postgres://localhost/shop?host=db.example", "verify-full"],
  ["postgres://db.example/shop?sslrootcert=system", "verify-full"],
  ["postgres://db.example/shop?ssl=true", "verify-full"],
  ["postgres://db.example/shop?sslmode=disable", "disable"],
  ["postgres://localhost/shop", "prefer"],
  ["postgres://[::1]/shop", "prefer"],
  ["postgres:///shop?host=/run/postgresql", "prefer"],
])("%s has the sslmode %s, for pg_dump too", (url, mode) => {
  expect([parametersOf(driverUrl(url)).get("sslmode"), variablesFor(url).PGSSLMODE]).toEqual([mode, mode]);
});

it("takes what the URL leaves out from the variables and a password file", async () => {
  const { hostname, port, username, password, pathname } = new URL(database.url);
  const PGPASSFILE = path.join(folder, "passwords");
  await writeFile(PGPASSFILE, `*:*:*:${username}:${decodeURIComponent(password)}\n`, { mode: 0o600 });
  const variables = {
    PGPASSFILE,
    PGHOST: hostname,
    PGPORT: port,
    PGUSER: username,
    PGTARGETSESSIONATTRS: "any",
  };

  expect(
    await runCli(["import", "missing.csv"], { ...variables, DATABASE_URL: `postgres://${pathname}` }),
  ).toMatchObject({
    stdout: `Store: the schema public of the database ${pathname.slice(1)} at ${hostname}:${port}\n`,
  });
});

it("refuses by name a variable that psql reads and the driver does not", async () => {
  expect(await runCli(["migrate"], { DATABASE_URL: database.url, PGSERVICE: "shop" })).toMatchObject({
    code: 1,
    stderr: expect.stringMatching(/^PGSERVICE is set, which postgres.js does not read/),
  });
});
