import { once } from "node:events";
import { buffer, text } from "node:stream/consumers";
import { describe, expect, it } from "@jest/globals";
import { parse } from "csv-parse/sync";
import { eq, sql } from "drizzle-orm";
import { connect } from "../../src/db/connect.js";
import { orders } from "../../src/db/tables.js";
import { exportLines } from "../../src/export/export-lines.js";
import { atEnd } from "../support/database.js";
import { anOrderOf, aShop, csv, ordersNumbered } from "../import/shop.js";

const RELEASED_HEADER =
  "order_number,order_status,placed_at,currency,line_number,description,quantity,unit_price,amount,shipped_at,details," +
  "sku,product_name,category,tags,customer_handle,customer_name,customer_email,customer_country,customer_status," +
  "customer_created_at,customer_archived_at";

/** As first released. Do not edit it to suit a change: files like it are in people's hands. */
const RELEASED_ROW = `A-1,PAID,2011-10-31T08:29:00.000000Z,EUR,2,'=1+1,-3,1.234,-3.5,2011-11-01T00:00:00.061900Z,"[{""name"":""Size"",""value"":""M""}]",007,"Café ""mug"", large",',"[""gift""]",17850.0,'@Harbour Gifts,,Norway,ACTIVE,2010-01-01T00:00:00.000000Z,`;
const RELEASED = csv(RELEASED_HEADER, RELEASED_ROW);

const EXPORT_HEADER = `${RELEASED_HEADER},own_amount,order_discount,order_shipping,order_tax,order_tax_included`;
const EXPORTED = csv(EXPORT_HEADER, `${RELEASED_ROW},-3.5,0,0,0,false`);

const numbersIn = (ndjson: string) =>
  ndjson
    .trimEnd()
    .split("\n")
    .map((line) => JSON.parse(line).order.number);

describe("the exported formats", () => {
  it("writes CSV as it was released, with new columns at the end", async () => {
    const shop = await aShop(RELEASED);

    expect(await shop.export()).toBe(EXPORTED);
  });

  it("writes NDJSON with the API's field names and unguarded text", async () => {
    const shop = await aShop(RELEASED);
    const line = {
      lineNumber: 2,
      description: "=1+1",
      quantity: -3,
      unitPrice: "1.234",
      amount: "-3.5",
      shippedAt: "2011-11-01T00:00:00.061900Z",
      details: [{ name: "Size", value: "M" }],
      product: { sku: "007", name: 'Café "mug", large', category: "", tags: ["gift"] },
      order: {
        number: "A-1",
        status: "PAID",
        placedAt: "2011-10-31T08:29:00.000000Z",
        currency: "EUR",
        customer: {
          handle: "17850.0",
          name: "@Harbour Gifts",
          email: null,
          country: "Norway",
          status: "ACTIVE",
          createdAt: "2010-01-01T00:00:00.000000Z",
          archivedAt: null,
        },
        discount: "0",
        shipping: "0",
        tax: "0",
        taxIncluded: false,
      },
      ownAmount: "-3.5",
    };

    expect(await shop.export({ format: "ndjson" })).toBe(`${JSON.stringify(line)}\n`);
  });

  it("starts with a byte-order mark for Excel, which import passes over", async () => {
    const file = await buffer(
      (await exportLines((await aShop(RELEASED)).db, { format: "csv", excel: true }))!,
    );

    expect(file.toString()).toBe(`\uFEFF${EXPORTED}`);
    expect(await (await aShop(file)).export()).toBe(EXPORTED);
  });

  it.each([";", "\t"])(
    "starts no cell with a formula where %j separates, and loses no text",
    async (separator) => {
      const shop = await aShop(RELEASED);
      const text = `x;=1+1;y\n=2\r+3\t@4; -5;"=6";'=7;\n＝8;'9`;
      await shop.sql`update order_lines set description = ${text}`;
      await shop.sql`update order_line_details set value = ${text}`;
      const file = await shop.export();
      const cells = file.split(new RegExp(`[${separator}\r\n]`));

      expect(cells.filter((cell) => /^[\s"]*[=+\-@＝]/.test(cell))).toEqual([]);
      expect(JSON.parse(parse(file)[1]![10]!)).toEqual([{ name: "Size", value: text }]);
      expect(JSON.parse(await (await aShop(file)).export({ format: "ndjson" }))).toMatchObject({
        description: text,
        details: [{ value: text }],
      });
    },
  );

  it("keeps the apostrophes within the text of an earlier release's export", async () => {
    const shop = await aShop(RELEASED.replace("'=1+1", "a;'=b"));

    expect(await shop.lines("description")).toEqual([["a;'=b"]]);
  });

  it("writes no row for an order with no lines, and import takes the bare header", async () => {
    const shop = await aShop();
    await shop.sql`insert into orders (number) values ('A')`;

    expect(await shop.export({ orderNumber: "A" })).toBe(csv(EXPORT_HEADER));
    expect(await shop.export({ orderNumber: "A", format: "ndjson" })).toBe("");
    expect(await shop.import(csv(EXPORT_HEADER))).toMatchObject({ lines: 0 });
  });

  it("is refused by import when a line number has been repeated", async () => {
    const shop = await aShop();

    expect(await shop.refusal(RELEASED + RELEASED)).toEqual([
      'Line 4: order "A-1" has line number 2 more than once.',
    ]);
  });
});

describe("which lines are exported", () => {
  const scope = sql`${eq(orders.number, "A")} or ${eq(orders.number, "C")}`;

  it.each([
    ["every order", {}, ["B", "A", "C"]],
    ["the named order", { orderNumber: "A" }, ["A"]],
    ["the orders in scope", { scope }, ["A", "C"]],
    ["the named order in scope", { orderNumber: "C", scope }, ["C"]],
  ])("gives %s", async (_, options, numbers) => {
    const shop = await aShop(ordersNumbered("B", "A", "C"));

    expect(numbersIn(await shop.export({ format: "ndjson", ...options }))).toEqual(numbers);
  });

  it.each(["B", "Z", "", "\0"])(
    "finds no order %j in scope, and frees its connection",
    async (orderNumber) => {
      const { db } = await aShop(ordersNumbered("B", "A", "C"));

      expect(await exportLines(db, { format: "csv", orderNumber, scope })).toBeUndefined();
      expect(db.$client.stats.leased).toBe(0);
    },
  );

  it("reads one snapshot", async () => {
    const shop = await aShop(anOrderOf(10_000));
    await shop.import(ordersNumbered("A"));
    const before = await shop.export();
    const stream = (await exportLines(shop.db, { format: "csv" }))!;
    await once(stream, "readable");
    await aShop();

    expect(await text(stream)).toBe(before);
  });

  it("writes nothing to the database, and does not depend on its time zone", async () => {
    const shop = await aShop(RELEASED);
    const db = await connect(`${shop.url}?default_transaction_read_only=on`, { size: 1 });
    atEnd(() => db.$client.end());
    await db.$client`set time zone 'Asia/Tokyo'`;

    expect(await text((await exportLines(db, { format: "csv" }))!)).toBe(EXPORTED);
  });
});
