import { buffer } from "node:stream/consumers";
import { describe, expect, it } from "@jest/globals";
import { workbookOf, type Cell } from "../../bench/transfer/workbook.js";
import { aShop, EMPTY, HEADER } from "./shop.js";

const aWorkbook = (...args: Parameters<typeof workbookOf>) => buffer(workbookOf(...args));
const NAMES = HEADER.split(",");
const day = (value: number): Cell => ({ value, format: "yyyy-mm-dd hh:mm" });
const sheetOf = (number: string): Cell[][] => [NAMES, [number, "MUG", 2, 1.234, day(45366.5)]];

describe("a workbook's cells", () => {
  it("are read by their types and formats, below a title", async () => {
    const formula = { xml: "><f>1+1</f><v>2</v>" };
    const runs = { xml: ' t="inlineStr"><is><r><t>TI</t></r><r><t>N</t></r></is>' };
    const rows: Cell[][] = [
      ["March sales"],
      [],
      [...NAMES, "Discount"],
      [{ value: 42, format: "00000" }, "M&G", 2, 1.234, day(45366.5), { value: 0.5, format: "0%" }],
      [42_000_000_000_000, runs, formula, 0.1 + 0.2, "2024-03-16", ""],
    ];
    const shop = await aShop(await aWorkbook({ Sales: rows }));

    expect(await shop.lines("number, sku, quantity, unit_price, trim_scale(amount), placed_at")).toEqual([
      ["00042", "M&G", "2", "1.234", "1.234", "2024-03-15 12:00:00+00"],
      ["42000000000000", "TIN", "2", "0.3", "0.6", "2024-03-16 00:00:00+00"],
    ]);
  });

  it("count days from 1904 where the workbook says so", async () => {
    const shop = await aShop(await aWorkbook({ Sales: sheetOf("A") }, { countsFrom1904: true }));

    expect(await shop.orders("placed_at::date")).toEqual([["2028-03-16"]]);
  });

  it.each([
    ["><f>B1*2</f>", "#UNCALCULATED"],
    [' t="e"><v>#DIV/0!</v>', "#DIV/0!"],
  ])("are not taken for no discount when they hold %s", async (xml, shown) => {
    const shop = await aShop();
    const rows = [
      [...NAMES, "Discount Amount"],
      ["A", "MUG", 1, 9, day(45366), 1],
      ["B", "MUG", 1, 9, day(45366), { xml }],
    ];

    expect(await shop.refusal(await aWorkbook({ Sales: rows }))).toEqual([
      `Line 3, column "Discount Amount": "${shown}" is not a number.`,
    ]);
  });

  it("find their text among more than is kept in memory", async () => {
    const texts = Array.from({ length: 600 }, (_, at) => `${at}`.padEnd(5000, "x"));
    const rows = [...texts, ...texts].map((text) => ["A", "MUG", 1, 1, day(45366), text]);
    const shop = await aShop(await aWorkbook({ Sales: [[...NAMES, "Description"], ...rows] }));

    expect((await shop.lines("description")).flat()).toEqual([...texts, ...texts]);
  });
});

describe("a workbook's sheets", () => {
  it("need --sheet only when several hold lines", async () => {
    const shop = await aShop(await aWorkbook({ Notes: [["Ring twice"]], Sales: sheetOf("A") }));
    const months = await aWorkbook({ March: sheetOf("M"), April: sheetOf("P") });

    expect(await shop.refusal(months)).toEqual([expect.stringContaining('--sheet "March" --sheet "April"')]);
    expect(await shop.refusal(months, { sheet: ["May"] })).toEqual([
      expect.stringContaining('Its sheets are "March", "April"'),
    ]);
    await shop.import(months, { sheet: ["april"] });
    expect(await shop.orders("number")).toEqual([["A"], ["P"]]);
  });

  it("are joined when one lists the orders of the other's lines", async () => {
    const Orders = [
      ["Order ID", "Order Date", "Freight"],
      [1, day(45366), 4],
    ];
    const Lines = [
      ["Order ID", "SKU", "Qty", "Price"],
      [1, "MUG", 2, 10],
      [1, "TIN", 1, 5],
    ];
    const shop = await aShop(await aWorkbook({ Lines, Orders }));

    expect(await shop.orders("placed_at::date, total, grand_total")).toEqual([["2024-03-15", "25", "29"]]);
  });
});

describe("a workbook's size", () => {
  /** With another size for its sheet in the archive's directory, which is at the end. */
  async function declaring(bytes: number) {
    const workbook = await aWorkbook({ Sales: sheetOf("A") });
    workbook.writeUInt32LE(bytes, workbook.lastIndexOf("xl/sheet0.xml") - 22);
    return workbook;
  }

  it.each([
    [
      "is refused past the limit, from the directory alone",
      2 ** 31 + 1,
      /^It unpacks to more than the limit of 2 GiB/,
    ],
    ["cannot be understated", 100, /damaged .*too many bytes/],
  ])("%s", async (_, bytes, cause) => {
    const shop = await aShop();

    expect(await shop.refusal(await declaring(bytes))).toEqual([expect.stringMatching(cause)]);
    expect(await shop.counts()).toEqual(EMPTY);
  });
});
