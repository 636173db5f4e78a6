import { describe, expect, it } from "@jest/globals";
import { parse } from "csv-parse/sync";
import { migrate } from "../../src/db/migrate.js";
import { anApi } from "../support/api.js";
import { runCli } from "../support/cli.js";
import { aDatabase } from "../support/database.js";
import { idsAround, NODES, type Place } from "./lists.js";
import { loadReleasedDump, recorded, recordedJson } from "./recorded.js";

const database = await aDatabase({ migrated: false });
const { sql } = database;
await loadReleasedDump(database.url);
const selects = await sql`
  select format('select %s from %I order by 1, 2', string_agg(quote_ident(column_name), ', ' order by ordinal_position), table_name)
  from information_schema.columns
  where table_schema = 'public' and table_name <> 'pagebound_migrations' group by table_name`.values();
const releasedColumns = () => Promise.all(selects.map(async ([select]) => [...(await sql.unsafe(select))]));
const rowsAsReleased = await releasedColumns();
await migrate(database.db);
const api = await anApi({}, database);

const exported = async (DATABASE_URL: string, format: string) =>
  (await runCli(["export", "--format", format], { DATABASE_URL })).stdout;

/** The columns that the release wrote. Later ones may follow them. */
async function expectReleasedCsv(text: string) {
  const released = parse(await recorded("lines.csv"));

  expect(parse(text).map((row) => row.slice(0, released[0]!.length))).toEqual(released);
}

describe("a database of release 60b41fd, once migrated", () => {
  it("gives plain SQL the same rows", async () => {
    expect(await releasedColumns()).toEqual(rowsAsReleased);
  });

  it("finds every node by its id, with the same values", async () => {
    const nodes: { id: string }[] = await recordedJson("nodes.json");

    expect(await api.query(NODES, { ids: nodes.map(({ id }) => id) })).toEqual({ nodes });
  });

  it("goes on from the cursors of every list and sort", async () => {
    const places: Place[] = await recordedJson("places.json");
    const found: Place[] = [];
    for (const place of places) found.push({ ...place, ids: await idsAround(api, place) });

    expect(found).toEqual(places);
  });

  it("exports the same CSV", async () => {
    await expectReleasedCsv(await exported(database.url, "csv"));
  });

  it("exports the same NDJSON", async () => {
    const objects = (text: string) => text.match(/.+/g)!.map((line) => JSON.parse(line));

    expect(objects(await exported(database.url, "ndjson"))).toMatchObject(
      objects(await recorded("lines.ndjson")),
    );
  });

  it("takes writes from the API and from plain SQL, and keeps its totals and line numbers", async () => {
    await sql`
      with product as (insert into products (sku, name) values ('NEW', 'New') returning product_id)
      insert into order_lines (order_id, line_number, quantity, product_id, unit_price)
      select order_id, 7, 2, product_id, 1.5 from orders, product where number = 'LAST'`;
    const { order } = await api.query('{ order(number: "LAST") { id } }');
    const lines = '[{ sku: "MUG", quantity: 1, unitPrice: "2" }]';

    expect(
      await api.query(`mutation {
        addOrderLines(orderId: "${order.id}", lines: ${lines}) { order { total orderLines { totalCount nodes { lineNumber } } } }
        createOrder(input: { lines: ${lines} }) { order { total } }
      }`),
    ).toEqual({
      addOrderLines: {
        order: {
          total: "10",
          orderLines: { totalCount: 3, nodes: [1, 7, 8].map((lineNumber) => ({ lineNumber })) },
        },
      },
      createOrder: { order: { total: "2" } },
    });
    expect(await api.query("{ orders { totalCount } products { totalCount } }")).toEqual({
      orders: { totalCount: 9 },
      products: { totalCount: 6 },
    });
  });
});

it("imports the release's CSV export without loss", async () => {
  const { url } = await aDatabase();

  expect(await runCli(["import", "-"], { DATABASE_URL: url }, await recorded("lines.csv"))).toMatchObject({
    code: 0,
  });
  await expectReleasedCsv(await exported(url, "csv"));
});
