import { describe, expect, it } from "@jest/globals";
import { runCli } from "../support/cli.js";
import { aDatabase } from "../support/database.js";
import { codeBlocksOf } from "../support/docs.js";
import { migrations } from "../../src/db/migrate.js";

const SCHEMA = "My shop";
const RELEASED_MIGRATIONS = 2;

const { url, sql } = await aDatabase({ migrated: false });
const pagebound = (...args: string[]) => runCli(args, { DATABASE_URL: url, PAGEBOUND_SCHEMA: SCHEMA });
const run = (statements: string) => sql.unsafe(`set local search_path = "${SCHEMA}"; ${statements}`);
const unnoticed = (statements: string) => run(`set local session_replication_role = replica; ${statements}`);
const faultsIn = (stdout: string) => stdout.split("\n").filter((line) => line && !line.endsWith(": right"));

/** As no write of anyone's could, this spoils marks and leaves them in use. */
const spoil = (connection: string) =>
  `set local pagebound.recounting = on; update pagebound_${connection}_v3_spans set size = size + 1 where place = 2`;

const released = migrations().slice(0, RELEASED_MIGRATIONS);
await run(`
  create schema "${SCHEMA}";
  ${released.flatMap((file) => file.sql).join(";")};
  create table pagebound_migrations (written_at bigint primary key, hash text not null);
  insert into pagebound_migrations values ${released.map(({ folderMillis, hash }) => `(${folderMillis}, '${hash}')`)};
  insert into products (sku, name) select 'P-' || n, 'Mug ' || n from generate_series(1, 2500) n;
  insert into customers (handle, name) select 'c-' || n, 'Shop ' || n from generate_series(1, 2500) n;
  insert into orders (number) select 'N-' || n from generate_series(1, 2500) n;
  insert into order_lines (order_id, line_number, product_id, quantity, unit_price, description)
  select 1, n, n % 9 + 1, n % 5, n % 7, 'Tin' from generate_series(1, 4000) n`);

it("says that an application's own database is no store, and makes nothing there", async () => {
  const other = await aDatabase({ migrated: false });
  const { code, stderr } = await runCli(["check"], { DATABASE_URL: other.url });

  expect({ code, stderr }).toEqual({
    code: 1,
    stderr: expect.stringContaining('no Pagebound store in the schema "public"'),
  });
  expect(await other.sql`select from pg_tables where schemaname = 'public'`).toHaveLength(0);
});

describe("on a released store in a schema of its own", () => {
  it("upgrades it, and finds all right, as the manual shows", async () => {
    const shown = (await codeBlocksOf("docs/database.md")).find(({ code }) =>
      code.startsWith("$ pagebound check\n"),
    );
    const { code, stdout, stderr } = await pagebound("check");

    expect({ code, output: `$ pagebound check\n${stdout}` }).toEqual({ code: 0, output: shown!.code });
    expect(stderr).toMatch(/^Upgrading the database: migration 1 of/);
  });

  it("reports what was written with triggers off, and repairs it only when asked", async () => {
    await unnoticed(`
      update order_lines set quantity = 9, description = 'Jar' where line_number = 3000;
      delete from order_lines where line_number = 2000;
      delete from orders where order_id = 7; delete from customers where customer_id = 7; delete from products where product_id = 70`);
    const found = await pagebound("check");

    expect(found).toMatchObject({ code: 1, stderr: 'Run "pagebound check --repair" to rebuild them.\n' });
    expect(faultsIn(found.stdout)).toEqual(Array(4).fill(expect.stringMatching(/: \d+ wrong$/)));
    const repair = await pagebound("check", "--repair");

    // The line counts' repair rebuilds all that a write as a replica puts out of use.
    expect([repair.code, ...faultsIn(repair.stdout)]).toEqual([
      0,
      "Order totals: 1 wrong, now repaired",
      "Line counts: 1 wrong, now repaired",
    ]);
    expect(await pagebound("check")).toMatchObject({ code: 0 });
  });

  it("mends marks that are switched off, lost or wrong", async () => {
    await run(`
      alter table customers disable trigger user;
      ${spoil("product")};
      delete from pagebound_order_line_v3_state`);
    const { code, stdout } = await pagebound("check", "--repair");

    expect([code, ...faultsIn(stdout)]).toEqual([
      0,
      "Marks of order lines: stale, now repaired",
      "Marks of customers: missing or switched off, now repaired",
      expect.stringMatching(/^Marks of products: \d+ wrong, now repaired$/),
    ]);
  });

  it("has a function that rebuilds all marks and wordings after a change of collation", async () => {
    await run(`
      delete from order_line_wordings;
      ${spoil("order")}`);
    await sql`select ${sql(SCHEMA)}.pagebound_text_order_changed()`;

    expect(await pagebound("check")).toMatchObject({ code: 0 });
  });
});
