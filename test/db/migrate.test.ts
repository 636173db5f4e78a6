import { readdir } from "node:fs/promises";
import { describe, expect, it } from "@jest/globals";
import { connect } from "../../src/db/connect.js";
import { migrate, whileMigrating } from "../../src/db/migrate.js";
import { loadReleasedDump, RELEASE_0_3 } from "../release/recorded.js";
import { range } from "../support/builders.js";
import { eventually, runCli, startCli } from "../support/cli.js";
import { aDatabase, atEnd, type TestDatabase } from "../support/database.js";
import { codeBlocksOf } from "../support/docs.js";

const MIGRATIONS = (await readdir("drizzle")).filter((name) => name.endsWith(".sql")).length;

const tablesOf = async ({ sql }: TestDatabase) =>
  (await sql`select tablename from pg_tables where schemaname = 'public' order by 1`.values()).flat();

describe("migrating", () => {
  it("applies each migration once, and says so", async () => {
    const database = await aDatabase({ migrated: false });
    const run = () => runCli(["migrate"], { DATABASE_URL: database.url });

    expect(await run()).toEqual({ code: 0, stdout: `Applied ${MIGRATIONS} migrations.\n`, stderr: "" });
    expect(await run()).toEqual({ code: 0, stdout: "The database is up to date.\n", stderr: "" });
    expect(await tablesOf(database)).toEqual(expect.arrayContaining(["orders", "order_lines"]));
  });

  it.each(["read committed", "serializable"])("takes turns where the default is %s", async (level) => {
    const { url, sql } = await aDatabase({ migrated: false });
    await sql.unsafe(`alter database ${sql.options.database} set default_transaction_isolation = '${level}'`);
    const db = await connect(url);
    atEnd(() => db.$client.end());

    expect((await Promise.all(range(1, 4).map(() => migrate(db)))).sort()).toEqual([0, 0, 0, MIGRATIONS]);
  });

  it("shows each migration of an upgrade, and names a step that is slow", async () => {
    const { url, sql } = await aDatabase({ migrated: false });
    await loadReleasedDump(url);
    const { ended } = await sql.begin(async (tx) => {
      await tx`lock table orders`;
      const cli = startCli(["migrate"], { DATABASE_URL: url });
      await eventually(() => cli.output.stderr.includes("  Adding money and versions to orders\n"));
      return cli;
    });
    const pending = MIGRATIONS - 2;

    expect((await ended).stderr.match(/^Upgrading.*/gm)).toEqual(
      range(1, pending).map((n) => `Upgrading the database: migration ${n} of ${pending}`),
    );
  });

  it("keeps the owner's indexes and checks on a line's amount, and names a view that is in the way", async () => {
    const { db, url, sql } = await aDatabase({ migrated: false });
    await loadReleasedDump(url, RELEASE_0_3);
    await sql.unsafe(`
      create index own_index on order_lines (amount, quantity desc);
      alter table order_lines add constraint own_check check (amount > -100);
      create view units as select quantity from order_lines`);

    await expect(migrate(db)).rejects.toThrow(/view units depends on .* Drop what depends on the columns/);
    await sql`drop view units`;
    await migrate(db);
    expect(
      await sql`select from pg_indexes, pg_constraint where indexname = 'own_index' and conname = 'own_check'`,
    ).toHaveLength(1);
  });

  it("vacuums the lines that an upgrade has rewritten", async () => {
    const { db, url, sql } = await aDatabase({ migrated: false });
    await loadReleasedDump(url, RELEASE_0_3);
    await migrate(db);

    expect(await sql`select pg_stat_get_vacuum_count('order_lines'::regclass)::int as count`).toEqual([
      { count: 1 },
    ]);
  });

  it("does not wait for a backup when there is nothing to apply", async () => {
    const { db } = await aDatabase();

    expect(await whileMigrating(db, undefined, () => migrate(db))).toBe(0);
  });

  it("accepts a database that a later release has migrated", async () => {
    const { db, sql } = await aDatabase();
    await sql`insert into pagebound_migrations values (9999999999999, 'later')`;

    expect(await migrate(db)).toBe(0);
  });

  it("names the need for ICU", async () => {
    const { db, sql } = await aDatabase({ migrated: false });
    await sql`delete from pg_collation where collname = 'und-x-icu'`;

    await expect(migrate(db)).rejects.toThrow("Pagebound needs a PostgreSQL that was built with ICU");
  });

  it("changes nothing when a table's name is taken, and names it", async () => {
    const database = await aDatabase({ migrated: false });
    await database.sql`create table products (id int)`;

    await expect(migrate(database.db)).rejects.toThrow(
      'Cannot migrate the database: relation "products" already exists.',
    );
    expect(await tablesOf(database)).toEqual(["products"]);
  });
});

it("refuses a server whose text order has changed, until the manual's remedy is applied", async () => {
  const { url, sql } = await aDatabase();
  const name = `${sql.options.database}_icu`;
  await sql.unsafe(
    `create database ${name} template template0 locale_provider icu icu_locale 'und' collation_version '1.2'`,
  );
  atEnd(() => sql.unsafe(`drop database ${name} with (force)`));
  const DATABASE_URL = new URL(name, url).href;
  const { code } = (await codeBlocksOf("docs/database.md")).find(({ code }) => code.startsWith("reindex"))!;

  expect(await runCli(["migrate"], { DATABASE_URL })).toMatchObject({
    code: 1,
    stderr: expect.stringMatching(/collation version 1\.2, .* REINDEX DATABASE test_\w+_icu,/),
  });
  const { $client: owner } = await connect(DATABASE_URL);
  for (const statement of code.replaceAll("shop", name).trim().split("\n")) await owner.unsafe(statement);
  await owner.end();
  expect(await runCli(["migrate"], { DATABASE_URL })).toMatchObject({ code: 0 });
  expect(await runCli(["check", "--repair"], { DATABASE_URL })).toMatchObject({ code: 0, stderr: "" });
});
