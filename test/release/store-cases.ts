import { describe, expect, it } from "@jest/globals";
import { parse } from "csv-parse/sync";
import { migrate } from "../../src/db/migrate.js";
import { anApi } from "../support/api.js";
import { runCli } from "../support/cli.js";
import type { TestDatabase } from "../support/database.js";
import { aStaffClient, AUTH, changesAfter, createOrderOnce, SUBJECTS } from "./journal.js";
import {
  idsAround,
  inTodaysSorts,
  isByNumberText,
  jumpInto,
  NODES,
  read,
  type Jump,
  type Place,
} from "./lists.js";
import { RELEASE_0_2, releasesSince, type Release } from "./recorded.js";
import { addManyRows, changeFewRows } from "./shop.js";

/** The tables that users may read and write with SQL of their own. */
const TABLES = "customers,products,orders,order_lines,order_line_details";

export const exported = async (DATABASE_URL: string, format: string) =>
  (await runCli(["export", "--format", format], { DATABASE_URL })).stdout;

/** Compares the columns that the release wrote. Its exact quantity, if it had one, is now the only one. */
export async function expectReleasedCsv(release: Release, text: string) {
  const released = parse<Record<string, string>>(await release.text("lines.csv"), { columns: true });

  expect(parse(text, { columns: true })).toMatchObject(
    released.map(({ exact_quantity, ...row }) => ({ ...row, quantity: exact_quantity ?? row.quantity })),
  );
}

/** A recorded node or NDJSON line, as it reads with one quantity. */
const withOneQuantity = ({ exactQuantity, ...line }: Record<string, unknown>) =>
  exactQuantity === undefined ? line : { ...line, quantity: Number(exactQuantity) };

/** Releases added up a product's amounts in different currencies. These three are sold in several. */
const withoutMixedSum = (node) =>
  node.orderLines?.summary && ["MUG", "jar-1", "0042"].includes(node.sku)
    ? { ...node, orderLines: { ...node.orderLines, summary: { ...node.orderLines.summary, amount: null } } }
    : node;

/** Migrates and serves a database that holds a release's tables and rows, and declares the tests of it. */
export async function describeUpgrade(name: string, release: Release, database: TestDatabase) {
  const { sql } = database;
  const hasMarksAndJournal = releasesSince(RELEASE_0_2).includes(release);
  // Keys last for a day, and these were used when the release was recorded.
  if (hasMarksAndJournal) await sql`update idempotency_keys set used_at = now()`;
  const selects = await sql`
    select format('select %s from %I order by 1, 2, 3', string_agg(quote_ident(column_name), ', ' order by ordinal_position), table_name)
    from information_schema.columns
    where table_schema = 'public' and table_name = any (string_to_array(${TABLES}, ',')) group by table_name`.values();
  const releasedColumns = (quantity: string) =>
    Promise.all(
      selects.map(async ([select]) => [
        ...(await sql.unsafe(
          select.replace(", fractional_quantity", "").replace("quantity", `${quantity}::numeric as quantity`),
        )),
      ]),
    );
  const rowsAsReleased = await releasedColumns(
    hasMarksAndJournal ? "coalesce(fractional_quantity, quantity)" : "quantity",
  );
  await migrate(database.db);
  const { url } = await anApi(AUTH, database);
  const client = await aStaffClient(url);
  const counts = () => client.query("{ orders { totalCount } products { totalCount } }");

  describe(`${name} of release ${release.version}, once migrated`, () => {
    it("gives plain SQL the same rows", async () => {
      expect(await releasedColumns("quantity")).toEqual(rowsAsReleased);
    });

    it("finds every node by its id, with the same values", async () => {
      const nodes: { id: string }[] = await release.json("nodes.json");

      expect(await client.query(NODES, { ids: nodes.map(({ id }) => id) })).toMatchObject({
        nodes: nodes.map(withOneQuantity).map(withoutMixedSum),
      });
    });

    it("goes on from the cursors of every list and sort", async () => {
      const places = inTodaysSorts<Place>(await release.json("places.json"));
      const found: Place[] = [];
      for (const place of places) found.push({ ...place, ids: await idsAround(client, place) });

      expect(found).toEqual(places);
    });

    it("refuses the cursors of the text order of numbers", async () => {
      const places: Place[] = await release.json("places.json");
      const byNumber = places.filter((place) => isByNumberText(place) && !place.orderBy.includes("NATURAL"));

      expect(byNumber).not.toEqual([]);
      for (const place of byNumber) await expect(idsAround(client, place)).rejects.toThrow("INVALID_CURSOR");
    });

    it("exports the same CSV", async () => {
      await expectReleasedCsv(release, await exported(database.url, "csv"));
    });

    it("exports the same NDJSON", async () => {
      const objects = (text: string) => text.match(/.+/g)!.map((line) => JSON.parse(line));

      expect(objects(await exported(database.url, "ndjson"))).toMatchObject(
        objects(await release.text("lines.ndjson")).map(withOneQuantity),
      );
    });

    if (hasMarksAndJournal) {
      it("gives the same counts and page jumps in every sort of its long lists", async () => {
        const jumps = inTodaysSorts<Jump>(await release.json("jumps.json"));
        const found: Jump[] = [];
        for (const jump of jumps) found.push({ ...jump, ...(await jumpInto(client, jump)) });

        expect(found).toEqual(jumps);
      });

      it("goes on from a cursor of the change feed", async () => {
        const { feed } = await release.json("journal.json");

        expect((await changesAfter(client, feed.after)).changes).toEqual(feed.changes);
      });

      it("gives a repeated request its first reply, and refuses its key to another", async () => {
        const { replies } = await release.json("journal.json");
        const before = await counts();

        expect(await Promise.all(SUBJECTS.map((subject) => createOrderOnce(url, subject)))).toEqual(replies);
        expect(await createOrderOnce(url, "ann", "9")).toMatchObject({
          errors: [{ extensions: { code: "CONFLICT" } }],
        });
        expect(await counts()).toEqual(before);
      });

      // The tests from here on change the store.
      it.each([
        ["a few", () => changeFewRows(sql, 200)],
        ["many", () => addManyRows(sql, 3001, 4100)],
      ])("counts and jumps as plain SQL does after %s more writes", async (_, write) => {
        await write();
        const orders = await sql`select number from orders order by placed_at, order_id`;
        const lines = await sql`
          select line_number as "lineNumber" from order_lines join orders using (order_id)
          where number = 'LONG' order by quantity, line_number`;
        const page400 = (field: string) => `first: 3 page: 400 orderBy: [{ field: ${field} }]`;

        expect([
          await read(client, "orders", page400("PLACED_AT"), "totalCount nodes { number }"),
          await read(client, "a long order's lines", page400("QUANTITY"), "totalCount nodes { lineNumber }"),
        ]).toMatchObject(
          [orders, lines].map((rows) => ({ totalCount: rows.length, nodes: [...rows].slice(1197, 1200) })),
        );
      });
    }

    it("takes writes from the API and from plain SQL, and keeps its totals and line numbers", async () => {
      const { orders, products } = await counts();
      await sql`
        with product as (insert into products (sku, name) values ('NEW', 'New') returning product_id)
        insert into order_lines (order_id, line_number, quantity, product_id, unit_price)
        select order_id, 7, 2, product_id, 1.5 from orders, product where number = 'LAST'`;
      const { order } = await client.query('{ order(number: "LAST") { id } }');
      const lines = '[{ sku: "MUG", quantity: 1, unitPrice: "2" }]';

      expect(
        await client.query(`mutation {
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
      expect(await counts()).toEqual({
        orders: { totalCount: orders.totalCount + 1 },
        products: { totalCount: products.totalCount + 1 },
      });
    });

    it("passes `pagebound check`", async () => {
      expect(await runCli(["check"], { DATABASE_URL: database.url })).toMatchObject({ code: 0 });
    });
  });
}
