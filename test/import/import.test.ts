import { describe, expect, it } from "@jest/globals";
import { importFiles } from "../../src/import/import-files.js";
import { aFile, anOrderOf, aShop, csv, EMPTY, HEADER, ordersNumbered } from "./shop.js";

describe("what an import stores", () => {
  it("gathers an order's scattered rows, and keeps identical ones apart", async () => {
    const mug = "B,MUG,1,2.50,2024-01-31";
    const shop = await aShop(csv(HEADER, mug, "A,TIN,1,4,2024-01-31", mug, "B,JUG,2,1,"));

    expect(await shop.lines("number, line_number, sku, total")).toEqual([
      ["B", "1", "MUG", "7.0"],
      ["B", "2", "MUG", "7.0"],
      ["B", "3", "JUG", "7.0"],
      ["A", "1", "TIN", "4"],
    ]);
  });

  it("numbers in file order an order too large for one statement", async () => {
    const description = "x".repeat(1900);
    const rows = Array.from({ length: 7000 }, (_, at) => `BIG,MUG,${at + 1},1,2024-01-31,${description}`);
    const shop = await aShop(csv(`${HEADER},Description`, ...rows));

    expect(await shop.lines("line_number, quantity")).toEqual(
      rows.map((_, at) => [`${at + 1}`, `${at + 1}`]),
    );
  });

  it("names a product after its first description, and reuses stored products and customers as they are", async () => {
    const header = `${HEADER},Description,Customer ID,Country`;
    const shop = await aShop(
      csv(header, "A,MUG,1,1,2024-01-31,,7,Norway", "A,MUG,1,1,2024-01-31,Mug,7,Norway"),
    );
    await shop.import(csv(header, "B,MUG,1,1,2024-01-31,Beaker,7,Spain"));

    expect(await shop.lines("description, p.name, country")).toEqual([
      [null, "Mug", "Norway"],
      ["Mug", "Mug", "Norway"],
      ["Beaker", "Mug", "Norway"],
    ]);
  });

  it("dates an order by its first row where the others are minutes apart", async () => {
    const shop = await aShop(csv(HEADER, "A,MUG,1,1,2024-01-31 09:01", "A,MUG,1,1,2024-01-31 09:00"));

    expect((await shop.lines("placed_at"))[1]).toEqual(["2024-01-31 09:01:00+00"]);
  });

  it("derives a price from a line's total, and keeps the total", async () => {
    const totals = ["3,10", "3,-20", "-3,-7.5", "2,0.000001", "0,5"];
    const shop = await aShop(csv("Order,SKU,Quantity,Line Total", ...totals.map((row) => `A,MUG,${row}`)));

    expect(await shop.lines("unit_price, trim_scale(amount)")).toEqual([
      ["3.333333", "10"],
      ["-6.666667", "-20"],
      ["2.5", "-7.5"],
      ["0.000001", "0.000001"],
      ["0", "5"],
    ]);
  });

  it("summarises a dry run as it would the import, and stores nothing", async () => {
    const shop = await aShop();
    const dry = await shop.import(anOrderOf(3), { dryRun: true });

    expect(await shop.counts()).toEqual(EMPTY);
    expect(await shop.import(anOrderOf(3))).toEqual({ ...dry, file: expect.any(String), preview: undefined });
  });
});

describe("bad values", () => {
  it("lists the first twenty, and stores none of the good rows above them", async () => {
    const shop = await aShop();

    expect(await shop.refusal(anOrderOf(30_000) + csv("A,MUG,x,1,2024-01-31").repeat(25))).toEqual([
      ...Array.from(
        { length: 20 },
        (_, at) => `Line ${30_002 + at}, column "Quantity": "x" is not a number.`,
      ),
      "These are the first 20 problems.",
    ]);
    expect(await shop.counts()).toEqual(EMPTY);
  });

  it.each([
    ["a header alone", csv(HEADER), /no rows/],
    ["a file that is no table", '{"lineNumber":1}\n', /^It is JSON/],
    ["a quote left open below good rows", `${anOrderOf(3000)}A,"TIN`, /^Line 3002: a quote/],
  ])("stores nothing of %s", async (_, content, cause) => {
    const shop = await aShop();

    expect(await shop.refusal(content)).toEqual([expect.stringMatching(cause)]);
    expect(await shop.counts()).toEqual(EMPTY);
  });

  it("refuses an order with two customers, two currencies or no date", async () => {
    const shop = await aShop();
    const file = csv(
      `${HEADER},Customer ID,Currency`,
      "A,MUG,1,1,2024-01-31,7,eur",
      "B,MUG,1,1,2024-01-31,7,€",
      "A,MUG,1,1,2024-01-31,8,EUR",
      "B,MUG,1,1,2024-01-31,7,GBP",
    );

    expect(await shop.refusal(file)).toEqual([
      'Line 4: order "A" has customer "8" here and "7" on an earlier line.',
      'Line 5: order "B" has currency "GBP" here and "EUR" on an earlier line.',
    ]);
    expect(await shop.refusal(csv(HEADER, "C,MUG,1,1,"))).toEqual([
      'Line 2: order "C" has no date on any of its rows.',
    ]);
  });
});

describe("an order number that is already stored", () => {
  it("refuses the file", async () => {
    const shop = await aShop(ordersNumbered("A"));

    expect(await shop.refusal(ordersNumbered("B", "A"))).toEqual([
      'Line 3: order "A" is already stored. To import the others, pass --skip-existing. To bring it up to date, pass --update.',
    ]);
    expect(await shop.lines("number")).toEqual([["A"]]);
  });

  it("is left out under --skip-existing, with the products that only it has", async () => {
    const shop = await aShop(ordersNumbered("A"));
    const report = await shop.import(`${ordersNumbered("B")}A,JUG,1,1,2024-01-31\n`, { skipExisting: true });

    expect(report).toMatchObject({ orders: 1, lines: 1, products: 1, skippedOrders: 1 });
    expect(await shop.lines("number, sku")).toEqual([
      ["A", "SKU-A"],
      ["B", "SKU-B"],
    ]);
  });

  it.each([false, true])("counts from an earlier file of the same import (dry run: %s)", async (dryRun) => {
    const shop = await aShop();
    const files = [await aFile(ordersNumbered("A")), await aFile(ordersNumbered("B", "A"))];

    await expect(importFiles(shop.db, files, { dryRun })).rejects.toThrow('order "A" is already stored');
    expect(await shop.counts()).toEqual(EMPTY);
  });
});
