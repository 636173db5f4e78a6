import { describe, expect, it } from "@jest/globals";
import { markedConnections } from "../../src/api/connections.js";
import { seed } from "../../src/db/demo/seed.js";
import { applyMissing, migrations, whileMigrating } from "../../src/db/migrate.js";
import { urlFor } from "../db/roles.js";
import { loadReleasedDump, RELEASE_0_3 } from "../release/recorded.js";
import { sessions } from "../server/locks.js";
import { anApi } from "../support/api.js";
import { anOrder, aProduct } from "../support/builders.js";
import { administer } from "../support/citus.js";
import { aFolder, runCli } from "../support/cli.js";
import { aDatabase, atEnd, type TestDatabase } from "../support/database.js";
import { codeBlocksOf } from "../support/docs.js";

const run = ({ url }: Pick<TestDatabase, "url">, ...args: string[]) => runCli(args, { DATABASE_URL: url });
const api = await anApi();
const create = (number: string) =>
  `mutation { createOrder(input: { number: "${number}" }) { order { id } } }`;

it("imports on a coordinator that is not yet distributed", async () => {
  const { url, sql } = await aDatabase({ sharded: false });
  const file = "Order,SKU,Quantity,Price,Date\nFILE,NEW,3,2.50,2024-01-31\n";

  for (const flags of [[], ["--update"]])
    expect(await runCli(["import", ...flags, "-"], { DATABASE_URL: url }, file)).toMatchObject({
      code: 0,
      stderr: "",
    });
  expect(await sql`select number, total::float from orders`).toEqual([{ number: "FILE", total: 7.5 }]);
});

it("upgrades a sharded store of release 0.3.0, with every quantity and total as it was", async () => {
  const database = await aDatabase({ migrated: false });
  const { sql } = database;
  await loadReleasedDump(database.url, RELEASE_0_3);
  // `distribute` would migrate first, so the later migrations are entered as applied while it runs.
  const later = migrations().slice(RELEASE_0_3.migrations);
  for (const { folderMillis } of later)
    await sql`insert into pagebound_migrations values (${folderMillis}, 'later')`;
  for (const [, connection] of markedConnections) await sql.unsafe(connection.removalSql(database.db));
  await sql`create function tallies_are_exact() returns boolean return true`;
  expect(await run(database, "distribute", "--shards", "4")).toMatchObject({ code: 0 });
  await sql`drop function tallies_are_exact`;
  await sql`delete from pagebound_migrations where hash = 'later'`;
  const lines = (quantity: string) =>
    sql.unsafe(`select order_id, line_number, ${quantity} as quantity, amount, total, version
                from order_lines join orders using (order_id) order by 1, 2`);
  const released = await lines("coalesce(fractional_quantity, quantity)");

  expect(await run(database, "migrate")).toMatchObject({ code: 0 });
  expect([...(await lines("quantity"))]).toEqual([...released]);
  await sql`update order_lines set quantity = 0.354 where line_number in (1, 2000)`;
  expect(await sql`update products set name = 'Cup' where sku = 'MUG' returning version`).toEqual([
    { version: 2 },
  ]);
  expect(await run(database, "check")).toMatchObject({ code: 0 });
});

describe("a full store under a running server", () => {
  const PAGE = `query ($after: String) { order(number: "BIG-1") { total version
    orderLines(first: 5, after: $after, orderBy: {field: UNIT_PRICE}) { totalCount nodes { id } pageInfo { endCursor } } }
    orders(first: 50, orderBy: {field: UPDATED_AT}) { totalCount edges { cursor node { id updatedAt orderLines { totalCount } } } } }`;
  const CHANGES =
    "query ($after: String) { orderChanges(after: $after, first: 100) { nodes { order { number } } pageInfo { endCursor } } }";

  it("gives the same replies afterwards, to old cursors too, and the feed goes on", async () => {
    const api = await anApi({}, await aDatabase({ sharded: false }));
    await seed(api.database.db, { lines: 3000, ordinaryOrders: 30 });
    const after = (await api.query(PAGE)).order.orderLines.pageInfo.endCursor;
    const exported = await run(api.database, "export");
    const feed = { after: (await api.query(CHANGES)).orderChanges.pageInfo.endCursor };
    await api.query(create("BEFORE"));
    const reply = await api.query(PAGE, { after });
    const [, ...manual] = /^pagebound distribute.*/m
      .exec((await codeBlocksOf("docs/citus.md")).map(({ code }) => code).join("\n"))![0]
      .split(" ");

    expect(await run(api.database, ...manual)).toMatchObject({
      code: 0,
      stdout: expect.stringMatching(/^The database is now distributed: 32 shards on \d+ nodes/),
    });
    expect(await run(api.database, "distribute")).toMatchObject({
      code: 0,
      stdout: expect.stringContaining("already distributed"),
    });

    expect(await api.query(PAGE, { after })).toEqual(reply);
    expect(await run(api.database, "export")).toEqual(exported);
    expect(await api.errors(create("BIG-1"))).toEqual(['CONFLICT: input.number "BIG-1" is already taken.']);
    await api.query(create("AFTER"));
    expect((await api.query(CHANGES, feed)).orderChanges.nodes).toEqual([
      { order: { number: "BEFORE" } },
      { order: { number: "AFTER" } },
    ]);
    expect(await run(api.database, "check")).toMatchObject({ code: 0, stderr: "" });
  });

  it("claims the number of an order whose request waited for the command", async () => {
    const api = await anApi(
      { PAGEBOUND_STATEMENT_TIMEOUT_MS: "100000" },
      await aDatabase({ sharded: false }),
    );
    const { waiting } = await api.sql.begin(async (tx) => {
      await tx`lock table order_change_notes`;
      const command = run(api.database, "distribute", "--shards", "2");
      await sessions(api, 1);
      const request = api.query(create("LATE"));
      await sessions(api, 2);
      return { waiting: Promise.all([command, request]) };
    });
    await waiting;

    expect(await api.errors(create("LATE"))).toEqual(['CONFLICT: input.number "LATE" is already taken.']);
  });
});

describe("the command changes nothing, and says why", () => {
  const refusal = (why: RegExp) => ({ code: 1, stdout: "", stderr: expect.stringMatching(why) });

  it("in a database with no extension, with no workers, or of a worker", async () => {
    const database = await aDatabase({ sharded: false });
    const [worker] = await database.sql`select nodename, nodeport from pg_dist_node where groupid <> 0`;
    const url = Object.assign(new URL(database.url), {
      hostname: worker!.nodename,
      port: worker!.nodeport,
    }).href;
    expect(await run({ url }, "distribute")).toEqual(refusal(/is a Citus worker|coordinator/));

    await administer(
      database.url,
      undefined,
      "select citus_remove_node(nodename, nodeport) from pg_dist_node where groupid <> 0",
    );
    expect(await run(database, "distribute")).toEqual(refusal(/no workers here.*citus_add_node/));
    await administer(database.url, undefined, "drop extension citus cascade");
    expect(await run(database, "distribute")).toEqual(refusal(/create extension citus/));
  });

  it("when Citus refuses a table midway", async () => {
    const api = await anApi({}, await aDatabase({ sharded: false }));
    await api.query(create("KEPT"));
    await api.sql`create unique index own_index on order_line_details (value)`;

    expect(await run(api.database, "distribute")).toEqual(refusal(/order_line_details.*Nothing was changed/));
    expect(await api.sql`select from pg_dist_partition`).toHaveLength(0);
    expect(await run(api.database, "check")).toMatchObject({
      code: 0,
      stdout: expect.stringContaining("Marks of orders: right"),
    });
  });
});

describe("a distributed store", () => {
  it("takes a later migration, and keeps its own functions through it", async () => {
    const sql = [
      "alter table orders add column note text not null default ''",
      "create index orders_by_note on orders (note)",
      "alter table products add column weight numeric",
      "create trigger again before update on orders for each row when (false) execute function raise_version()",
      "create or replace function tally_order_lines() returns trigger language plpgsql as 'begin return null; end'",
    ];
    await whileMigrating(api.database.db, undefined, (tx) =>
      applyMissing(tx, [{ sql, folderMillis: 9e12, hash: "", bps: true }]),
    );
    const { key } = await anOrder(api, { lines: 3 });

    expect([...(await api.sql`select note, total from orders where order_id = ${key}`)]).toEqual([
      { note: "", total: "3" },
    ]);
  });

  it("gives a customer one time of archiving on every node", async () => {
    const { customer } = (
      await api.query('mutation { createCustomer(input: { handle: "a", name: "A" }) { customer { id } } }')
    ).createCustomer;
    await api.query(`mutation { archiveCustomers(ids: ["${customer.id}"]) { customers { id } } }`);

    expect(
      await api.sql`select distinct result from run_command_on_placements('customers', 'select max(archived_at) from %s')`,
    ).toHaveLength(1);
  });

  it("serves a role that has only the manual's grants", async () => {
    const role = `${api.sql.options.database}_server`;
    await api.sql.unsafe(
      `create role ${role} login password 'PASSWORD'; grant select, insert, update, delete on all tables in schema public to ${role}`,
    );
    atEnd(() => administer(api.database.url, undefined, `drop owned by ${role}`, `drop role ${role}`));
    const limited = await anApi({}, { ...api.database, url: urlFor(role, api.database) });
    const lines = `[{ sku: "${(await aProduct(api)).sku}", quantity: 2, unitPrice: "3", details: [{ name: "a", value: "b" }] }]`;

    expect(
      await limited.query(`mutation { createOrder(input: { lines: ${lines} }) { order { total } } }`),
    ).toEqual({ createOrder: { order: { total: "6" } } });
    expect(
      await limited.errors(
        '{ orderChanges { nodes { orderId } } orderLines(filter: { search: "mug" }) { totalCount } }',
      ),
    ).toEqual([]);
  });

  it("refuses TRUNCATE and backup", async () => {
    const { sql, database } = api;

    await expect(sql`truncate order_lines cascade`).rejects.toThrow("Use DELETE");
    expect(await run(database, "backup", `${await aFolder()}/dump`)).toMatchObject({
      code: 1,
      stderr: expect.stringContaining("is distributed"),
    });
  });
});
