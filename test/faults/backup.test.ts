import { describe, expect, it } from "@jest/globals";
import { execFile } from "node:child_process";
import { existsSync } from "node:fs";
import { mkdir, readdir, readFile, stat, symlink, writeFile } from "node:fs/promises";
import path from "node:path";
import { promisify } from "node:util";
import { STORED_TABLES } from "../../src/db/backup/stored-tables.js";
import { seed } from "../../src/db/demo/seed.js";
import { digestsOf } from "../db/digests.js";
import { aStore } from "../db/store.js";
import { LinesDocument, OrderChangesDocument } from "../generated/operations.js";
import { loadReleasedDump } from "../release/recorded.js";
import { aFolder, runCli, type Settings } from "../support/cli.js";
import type { Client } from "../support/client.js";
import { aDatabase } from "../support/database.js";
import { codeBlocksOf } from "../support/docs.js";
import { aPostgres, newestBuild, POSTGRES_BIN } from "./services.js";
import { aLoad, aServer, damageTo, NO_DAMAGE, placeOrder, stock } from "./traffic.js";

const run = promisify(execFile);
const folder = await aFolder();
const inFolder = (name: string) => path.join(folder, name);
await mkdir(inFolder("node_modules/.bin"), { recursive: true });
await symlink(path.resolve("bin/pagebound.js"), inFolder("node_modules/.bin/pagebound"));

/** Runs a block of the manual as it is written. */
async function follow(title: string, settings: Settings) {
  const { code } = (await codeBlocksOf("docs/database.md")).find(({ code }) =>
    code.startsWith(`# ${title}\n`),
  )!;
  const env = {
    PATH: process.env.PATH,
    HOME: folder,
    npm_config_offline: "true",
    npm_config_update_notifier: "false",
  };
  return (await run("sh", ["-ec", code], { cwd: folder, env: { ...env, ...settings } })).stdout;
}

const pageOfBig = (client: Client, after?: string | null) =>
  client.query(LinesDocument, { number: "BIG-1", after, orderBy: [{ field: "SHIPPED_AT" }], numbered: true });

// An embedded store on PostgreSQL 18, which takes orders all through its backup.
const store = await aStore();
const source = { ...store.settings, PAGEBOUND_POSTGRES_BIN: await newestBuild() };
const server = await store.serveWith(source);
const { db, sql } = await store.connect();
await seed(db, { lines: 5000, ordinaryOrders: 200 });
await stock(sql);
await sql`update order_lines set description = ${'Émile\t"🧾"\n\\.\n\\N'} where line_number = 3`;
await sql`delete from order_lines where line_number in (1500, 2500)`;
const feed = (await server.query(OrderChangesDocument, { first: 100 })).orderChanges.pageInfo.endCursor;
const writes = aLoad(2, () => placeOrder(server));
await writes.advance(10);
const acknowledged = [...writes.results];
await follow("Back up", source);
await writes.advance(1);
await writes.stop();
const BACKUP = inFolder("shop.dump");

describe("a backup taken during writes", () => {
  it("restores to a new store whose totals, counts, ids and cursors hold", async () => {
    const copy = await aStore();
    expect(await follow("Restore", copy.settings)).toMatch(
      /^Store: .*\nRestored [\d,]+ orders from shop.dump.\n$/,
    );
    const restored = await copy.serve();
    const { endCursor } = (await pageOfBig(server)).order!.orderLines.pageInfo;

    expect(writes.failures).toEqual([]);
    expect(await runCli(["check"], copy.settings)).toMatchObject({ code: 0 });
    expect(await pageOfBig(restored, endCursor)).toEqual(await pageOfBig(server, endCursor));
    expect((await restored.query(OrderChangesDocument, { after: feed })).orderChanges.restarted).toBe(false);
    const placedSince = await placeOrder(restored);
    expect(await damageTo((await copy.connect()).sql, [...acknowledged, placedSince])).toEqual(NO_DAMAGE);
  });

  it("is for its owner's eyes only, and holds every table but the marks", async () => {
    const tables =
      await sql`select tablename from pg_tables where schemaname = 'public' and tablename !~ '^pagebound_'`.values();

    expect((await stat(BACKUP)).mode & 0o777).toBe(0o600);
    expect([...STORED_TABLES].sort()).toEqual(tables.flat().sort());
  });
});

it("moves a store to an older server and another schema, and back, row for row", async () => {
  const [oldest, back] = [await aPostgres(), await aDatabase({ migrated: false })];
  const there = { DATABASE_URL: oldest.url, PAGEBOUND_SCHEMA: 'Our "shop"' };
  await follow("Move to a server", { ...source, NEW_URL: back.url });
  await runCli(["restore", BACKUP], there);
  await oldest.sql`create table orders (number text)`;
  await runCli(["backup", inFolder("moved.dump")], there);

  expect(await digestsOf(back)).toEqual(await digestsOf({ sql }));
  await back.sql`delete from orders`;
  expect(
    await runCli(["restore", "--replace", inFolder("moved.dump")], { DATABASE_URL: back.url }),
  ).toMatchObject({ code: 0 });
  expect(await digestsOf(back)).toEqual(await digestsOf({ sql }));
});

it("replaces a store only when told to, while its server takes orders, and gives no id twice", async () => {
  const database = await aDatabase();
  const settings = { DATABASE_URL: database.url };
  await stock(database.sql, 3000);
  await database.sql`select setval('orders_order_id_seq', 1000000)`;
  const live = await aServer(database, { PAGEBOUND_STATEMENT_TIMEOUT_MS: "60000" });
  await live.query("{ orders { totalCount } }");

  expect(await runCli(["restore", BACKUP], settings)).toMatchObject({
    code: 1,
    stderr: "The store is not empty, so it is left as it is. To discard what it holds, add --replace.\n",
  });
  const traffic = aLoad(2, () => placeOrder(live));
  expect(await runCli(["restore", "--replace", BACKUP], settings)).toMatchObject({ code: 0 });
  await traffic.stop();
  const latest = await placeOrder(live);

  expect(await pageOfBig(live)).toEqual(await pageOfBig(server));
  expect(await runCli(["check"], settings)).toMatchObject({ code: 0 });
  expect(await database.sql`select from orders where number = ${latest} and order_id > 1000000`).toHaveLength(
    1,
  );
});

describe("a file that will not do", () => {
  const altered = (change: (bytes: Buffer) => Buffer) => async (file: string) =>
    writeFile(file, change(await readFile(BACKUP)));
  async function foreign(file: string) {
    const theirs = await aPostgres();
    await theirs.sql`create table orders as select 1 as id`;
    await run(path.join(POSTGRES_BIN, "pg_dump"), ["--format=custom", `--file=${file}`, theirs.url]);
  }

  it.each([
    ["cut in its contents page", altered((bytes) => bytes.subarray(0, 300)), "is cut short or damaged"],
    ["cut in half", altered((bytes) => bytes.subarray(0, bytes.length / 2)), "is cut short or damaged"],
    ["short of one byte", altered((bytes) => bytes.subarray(0, -1)), "is cut short or damaged"],
    ["overwritten in part", altered((bytes) => bytes.fill(7, 30_000, 30_010)), "is cut short or damaged"],
    ["empty", altered(() => Buffer.alloc(0)), "is not a backup of Pagebound."],
    ["text", altered(() => Buffer.from("drop table orders;\n")), "is not a backup of Pagebound."],
    ["another program's", foreign, "is not a backup of Pagebound."],
  ])("is refused, and the store is untouched: %s", async (_, make, message) => {
    const [file, before] = [inFolder("bad.dump"), await digestsOf({ sql })];
    await make(file);

    expect(await runCli(["restore", "--replace", file], source)).toEqual({
      code: 1,
      stdout: "",
      stderr: expect.stringContaining(`${file} ${message}`),
    });
    expect(await digestsOf({ sql })).toEqual(before);
  });

  it("leaves the store as it was, triggers too, when its rows are refused half-way", async () => {
    const database = await aDatabase();
    const settings = { DATABASE_URL: database.url };
    await stock(database.sql, 10);
    await database.sql`alter table order_lines add constraint few check (line_number < 100)`;
    const before = await digestsOf(database);

    expect((await runCli(["restore", "--replace", BACKUP], settings)).stderr).toMatch(
      /Cannot restore .*"few". The store is as it was.\n$/,
    );
    expect(await digestsOf(database)).toEqual(before);
    expect(await database.sql`select from pg_trigger where tgenabled = 'D'`).toHaveLength(0);
  });
});

it("backs up a released database as it is, and restores it into a new one only", async () => {
  const [released, fresh] = [await aDatabase({ migrated: false }), await aDatabase({ migrated: false })];
  await loadReleasedDump(released.url);
  const [before, file] = [await digestsOf(released), inFolder("before-upgrade.dump")];

  expect(await follow("Upgrade", { DATABASE_URL: released.url })).toMatch(/Applied \d+ migrations/);
  expect((await runCli(["restore", "--replace", file], { DATABASE_URL: released.url })).stderr).toContain(
    "made by an earlier release",
  );
  expect(await runCli(["restore", file], { DATABASE_URL: fresh.url })).toMatchObject({ code: 0 });
  expect(await digestsOf(fresh)).toEqual(before);
  expect(await runCli(["check"], { DATABASE_URL: fresh.url })).toMatchObject({ code: 0 });
});

it("makes no backup over another kind of file, or of a store that is not there", async () => {
  const [absent, file] = [await aStore(), inFolder("orders.csv")];
  await writeFile(file, "mine");

  expect((await runCli(["backup", file], source)).stderr).toContain("exists and is not a backup");
  expect((await runCli(["backup", BACKUP], absent.settings)).stderr).toContain(
    "There is no store to back up",
  );
  expect([await readFile(file, "utf8"), existsSync(absent.folder)]).toEqual(["mine", false]);
  expect((await readdir(folder)).filter((name) => name.endsWith(".part"))).toEqual([]);
});

describe("an application's table that refers to the store", () => {
  const NOTES = `
    create table order_notes (note_id integer generated always as identity primary key, order_id bigint not null references orders, text text);
    create schema "My app"; create table "My app"."Note, flags" (note_id integer references order_notes, "Größe, ""x""" text)`;
  const file = inFolder("notes.dump");
  const restoreInto = ({ url }: { url: string }, ...flags: string[]) =>
    runCli(["restore", file, "--replace", ...flags], { DATABASE_URL: url });

  async function aStoreWithNotes() {
    const database = await aDatabase();
    await database.sql.unsafe(`${NOTES};
      insert into orders (number) values ('A-1');
      insert into order_notes (order_id, text) values (1, 'Fragile');
      insert into "My app"."Note, flags" values (1, 'L')`);
    return database;
  }

  it("is kept by a backup, and a database that lacks it is told so", async () => {
    const [database, bare] = [await aStoreWithNotes(), await aDatabase()];
    await runCli(["backup", file], { DATABASE_URL: database.url });
    await database.sql`update order_notes set text = 'Changed'`;

    expect(await restoreInto(database)).toMatchObject({ code: 0 });
    expect((await restoreInto(bare)).stderr).toMatch(/holds the rows of your table .*--skip-missing-tables/);
    expect(await restoreInto(bare, "--skip-missing-tables")).toMatchObject({ code: 0 });
    await bare.sql.unsafe(NOTES);
    await restoreInto(bare);
    await bare.sql`insert into order_notes (order_id) values (1)`;
    for (const { sql } of [database, bare])
      expect(
        (
          await sql`select text, f.* from order_notes join "My app"."Note, flags" f using (note_id)`.values()
        ).flat(),
      ).toEqual(["Fragile", 1, "L"]);
  });

  it("is not emptied by a backup that lacks it", async () => {
    const database = await aStoreWithNotes();
    await runCli(["backup", file], { DATABASE_URL: (await aDatabase()).url });

    expect((await restoreInto(database)).stderr).toContain(
      "Your table public.order_notes refers to the store",
    );
    expect(await database.sql`select from order_notes`).toHaveLength(1);
  });
});
