import { describe, expect, it } from "@jest/globals";
import postgres from "postgres";
import { globalId } from "../../src/api/global-id.js";
import { schema } from "../../src/server/graphql/schema.js";
import { stockShop } from "../release/shop.js";
import { everyQuery } from "../server/every-field.js";
import { aServerProcess, eventually, runCli, type Settings } from "../support/cli.js";
import { aClient } from "../support/client.js";
import { aDatabase, atEnd } from "../support/database.js";
import { codeBlocksOf } from "../support/docs.js";
import { aRoleName, urlFor } from "./roles.js";

const FILE = "Order,SKU,Quantity,Price,Date\nFILE,NEW,3,2.50,2024-01-31\n";
const succeeded = { code: 0, stdout: expect.any(String), stderr: "" };

describe("on the manual's grants alone, beside someone else's orders", () => {
  const [owner, server] = [aRoleName(), aRoleName()];
  const ready = (async () => {
    const database = await aDatabase({ migrated: false });
    const { code } = (await codeBlocksOf("docs/database.md")).find(({ code }) =>
      code.startsWith("create role"),
    )!;
    const names = { shop_owner: owner, shop_server: server, shop: database.sql.options.database };
    await database.sql.unsafe(`
      revoke all on database ${names.shop} from public;
      revoke all on schema public from public;
      create table orders as select 'theirs' as number;
      ${code.replace(/\bshop\w*/g, (name) => names[name as keyof typeof names])}
      alter role ${server} set statement_timeout = '1s';
      alter role ${server} set datestyle = German;
      alter role ${server} set timezone = 'Asia/Tokyo'`);
    const as = (role: string) => ({ DATABASE_URL: urlFor(role, database), PAGEBOUND_SCHEMA: "pagebound" });
    const refused = await runCli(["migrate"], { ...as(owner), PAGEBOUND_SCHEMA: "" });
    const migrated = await runCli(["migrate"], as(owner));
    const api = aClient((await aServerProcess({ ...as(server), PAGEBOUND_MAX_COST: "100000000" })).url);
    const sql = postgres(database.url, { max: 1, connection: { search_path: "pagebound" } });
    atEnd(sql.end);
    await stockShop(api, sql);
    return { as, refused, migrated, api, sql };
  })();

  it("the owner migrates into its schema, and nowhere else", async () => {
    const { refused, migrated, sql } = await ready;
    const inPublic = await sql`
      select relname from pg_class where relnamespace = 'public'::regnamespace
      union select proname from pg_proc where pronamespace = 'public'::regnamespace`.values();

    expect(refused.stderr).toMatch(
      /^Cannot migrate the database: permission denied for schema public\. .*PAGEBOUND_SCHEMA/,
    );
    expect(migrated).toEqual(succeeded);
    expect([inPublic.flat(), [...(await sql`table public.orders`)]]).toEqual([
      ["orders"],
      [{ number: "theirs" }],
    ]);
  });

  it("the server answers every query", async () => {
    const { api } = await ready;
    const id = JSON.stringify(globalId("Order", 1n));
    const samples = {
      ID: [id],
      String: ['"A-1"'],
      Int: ["2"],
      Boolean: ["true"],
      Decimal: ['"1"'],
      DateTime: ['"2024-01-31T00:00:00Z"'],
    };
    const documents = everyQuery(samples).flatMap(({ documents }) => documents);
    const errors = [];
    for (const document of documents) errors.push(...(await api.errors(document)));

    expect(errors.filter((error) => !/^(BAD_USER_INPUT|INVALID_ID)/.test(error))).toEqual([]);
    expect(
      await api.query('{ orders(filter: { search: "gaste" }) { totalCount nodes { placedAt } } }'),
    ).toEqual({
      orders: { totalCount: 1, nodes: [{ placedAt: "2024-01-31T12:00:00.000002Z" }] },
    });
  });

  it("the server runs every mutation", async () => {
    const { api } = await ready;
    const [customer, product, order, line] = [
      globalId("Customer", 2n),
      globalId("Product", 5n),
      globalId("Order", 2n),
      globalId("OrderLine", 2n, 1),
    ].map((id) => JSON.stringify(id));
    const calls = [
      'createCustomer(input: { handle: "new", name: "New" })',
      `updateCustomer(id: ${customer}, input: { name: "Other" })`,
      ...["authorize", "archive", "restore"].map((verb) => `${verb}Customers(ids: [${customer}])`),
      'createProduct(input: { sku: "CUP", name: "Cup" })',
      `updateProduct(id: ${product}, input: { name: "Other" })`,
      `deleteProducts(ids: [${product}])`,
      "createOrder(input: {})",
      `updateOrder(id: ${order}, input: { shipping: "4" })`,
      `addOrderLines(orderId: ${order}, lines: [{ sku: "CUP", quantity: 1, unitPrice: "1" }])`,
      `updateOrderLine(id: ${line}, input: { quantity: 9 })`,
      `deleteOrderLines(ids: [${line}])`,
      `shipOrderLines(orderId: ${order})`,
      `setOrderStatus(id: ${order}, status: CANCELLED)`,
      `deleteOrders(ids: [${order}])`,
    ];

    for (const call of calls)
      expect([call, await api.errors(`mutation { ${call} { __typename } }`)]).toEqual([call, []]);
    expect(calls).toHaveLength(Object.keys(schema.getMutationType()!.getFields()).length);
  });

  it("the server's role imports, updates and exports, whatever its own timeout and formats", async () => {
    const { as, sql } = await ready;
    const large = FILE + "FILE,NEW,1,1,2024-01-31\n".repeat(3000);
    const { importing } = await sql.begin(async (tx) => {
      await tx`lock table orders`;
      const importing = runCli(["import", "-"], as(server), large);
      await eventually(
        async () =>
          (
            await tx`
        select from pg_locks where relation = 'orders'::regclass and waitstart < clock_timestamp() - interval '1.5 s'`
          ).length,
        { seconds: 60 },
      );
      return { importing };
    });

    expect(await importing).toEqual(succeeded);
    expect(await runCli(["import", "--update", "-"], as(server), FILE)).toEqual(succeeded);
    expect(
      JSON.parse((await runCli(["export", "--order", "FILE", "--format", "ndjson"], as(server))).stdout),
    ).toMatchObject({
      amount: "7.5",
    });
    expect(await runCli(["check"], as(owner))).toEqual(succeeded);
  });
});

it("keeps to its own tables when the search path leads to another store's", async () => {
  const { url, sql } = await aDatabase();
  const staging = { DATABASE_URL: url, PAGEBOUND_SCHEMA: 'Sta"ging 1' };
  await runCli(["import", "-"], staging, FILE.replace("FILE", "STAGED"));
  await sql.unsafe(`alter database ${sql.options.database} set search_path = "Sta""ging 1", public`);
  await runCli(["import", "-"], { DATABASE_URL: url }, FILE);
  const numbers = async (settings: Settings) =>
    (await runCli(["export"], settings)).stdout.match(/STAGED|FILE/g);

  expect([await numbers({ DATABASE_URL: url }), await numbers(staging)]).toEqual([["FILE"], ["STAGED"]]);
});
