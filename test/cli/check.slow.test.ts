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

/** A statement for each of a connection's tables of one kind, which stands for the %. */
async function onEach(connection: string, kind: string, statement: string) {
  const names =
    await sql`select tablename from pg_tables where tablename ~ ${`${connection}_v2.*_${kind}$`}`.values();
  return names.map(([name]) => statement.replace("%", name)).join(";");
}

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
    const shown = (await codeBlocksOf("docs/counts.md")).find(({ code }) =>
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
    expect(faultsIn(found.stdout)).toEqual(Array(8).fill(expect.stringMatching(/: \d+ wrong$/)));
    expect(await pagebound("check", "--repair")).toMatchObject({
      code: 0,
      stdout: found.stdout.replaceAll("wrong", "wrong, now repaired"),
    });
    expect(await pagebound("check")).toMatchObject({ code: 0 });
  });

  it("mends marks that are switched off, lost, or out of place in the order of text", async () => {
    await run(`
      alter table customers disable trigger user;
      ${await onEach("product", "marks", "update % set ranks[1] = 3")};
      ${await onEach("order_line", "sizes", "delete from %")};
      set local pagebound.pagebound_order_line_v2 = '.';
      insert into order_lines (order_id, line_number, product_id, quantity, unit_price) select 1, n, 1, 1, 1 from generate_series(4001, 5000) n`);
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
      ${await onEach("", "marks", "update % set ranks[1] = 3")}`);
    await sql`select ${sql(SCHEMA)}.pagebound_text_order_changed()`;

    expect(await pagebound("check")).toMatchObject({ code: 0 });
  });
});
