import { readdir } from "node:fs/promises";
import { describe, expect, it } from "@jest/globals";
import { connect } from "../../src/db/connect.js";
import { migrate } from "../../src/db/migrate.js";
import { range } from "../support/builders.js";
import { runCli } from "../support/cli.js";
import { aDatabase, atEnd, type TestDatabase } from "../support/database.js";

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

  it("accepts a database that a later release has migrated", async () => {
    const { db, sql } = await aDatabase();
    await sql`insert into pagebound_migrations values (9999999999999, 'later')`;

    expect(await migrate(db)).toBe(0);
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
