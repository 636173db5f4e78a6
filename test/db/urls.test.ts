import { writeFile } from "node:fs/promises";
import path from "node:path";
import { describe, expect, it } from "@jest/globals";
import { connect } from "../../src/db/connect.js";
import { keywordsOf } from "../../src/db/libpq/keywords.js";
import { routesOf } from "../../src/db/libpq/routes.js";
import { aFolder, runCli } from "../support/cli.js";
import { aDatabase } from "../support/database.js";
import { codeBlocksOf } from "../support/docs.js";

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
    expect(await seenWith("application_name=a+b%20c")).toEqual({ ...USUAL, name: "a+b c" });
  });

  it.each([
    ["schema=shop", "its URL says schema=shop; set PAGEBOUND_SCHEMA"],
    ["gssencmode=require", "gssencmode=require is not supported"],
    ["sslmode=always", "sslmode must be one of disable, allow, prefer, require, verify-ca, verify-full"],
    ["connect_timeout=soon", "connect_timeout must be a whole number"],
    ["sslrootcert=/absent.pem", "the sslrootcert file /absent.pem cannot be read"],
    ["service=absent", 'the service "absent" is not defined'],
    ["sslmod=require", 'unrecognized configuration parameter "sslmod"'],
  ])("are explained where they cannot be honoured: %s", async (query, message) => {
    await expect(seenWith(query)).rejects.toThrow(message);
  });
});

it("reads the manual's URLs", async () => {
  const { code } = (await codeBlocksOf("docs/database.md")).find(({ code }) =>
    code.startsWith("postgres://"),
  )!;
  const [verified, several, local] = code
    .trim()
    .split("\n")
    .map((url) => keywordsOf(url, {}));

  expect(verified).toMatchObject({
    password: "PASSWORD",
    sslmode: "verify-full",
    sslrootcert: "/etc/shop/ca.pem",
  });
  expect(routesOf(several!)[0]).toMatchObject({
    host: ["one.example", "two.example"],
    port: [5432, 5433],
    target_session_attrs: "read-write",
    connect_timeout: 30,
  });
  expect(routesOf(local!)).toMatchObject([{ host: ["/run/postgresql"], database: "shop", ssl: false }]);
});

it("takes what the URL leaves out from a service, the variables and a password file, in that order", async () => {
  const { hostname, port, username, password, pathname } = new URL(database.url);
  const [PGSERVICEFILE, PGPASSFILE] = [path.join(folder, "services"), path.join(folder, "passwords")];
  await writeFile(PGSERVICEFILE, `[other]\nuser=nobody\n[shop]\nuser=${username}\ndbname=absent\n`);
  await writeFile(PGPASSFILE, `*:*:*:${username}:${decodeURIComponent(password)}\n`, { mode: 0o600 });
  const variables = {
    PGSERVICEFILE,
    PGPASSFILE,
    PGHOST: hostname,
    PGPORT: port,
    PGUSER: "nobody",
    PGTARGETSESSIONATTRS: "any",
  };

  expect(
    await runCli(["migrate"], { ...variables, DATABASE_URL: `postgres://${pathname}?service=shop` }),
  ).toEqual({
    code: 0,
    stdout: "The database is up to date.\n",
    stderr: "",
  });
});
