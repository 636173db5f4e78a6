import { buffer } from "node:stream/consumers";
import { describe, expect, it } from "@jest/globals";
import iconv from "iconv-lite";
import { workbookOf, type Cell, type WorkbookOptions } from "../../bench/transfer/workbook.js";
import { columnOf, HEADER, read, refusal, rowsOf, sample } from "./files.js";

const aWorkbook = (...args: Parameters<typeof workbookOf>) => buffer(workbookOf(...args));
const NAMES = HEADER.split(",");
const day = (value: number): Cell => ({ value, format: "yyyy-mm-dd hh:mm" });
const sheetOf = (number: string): Cell[][] => [NAMES, [number, "MUG", 2, 1.234, day(45366.5)]];

const formula = (result: number | string, type = "n"): Cell => ({
  xml: ` t="${type}"><f>B1*2</f><v>${result}</v>`,
});

/** A workbook of one-line orders, with a further column. */
function withColumn(name: string, cells: Cell[], options?: WorkbookOptions) {
  const rows = cells.map((cell, at) => [`A${at}`, "MUG", 1, 9, day(45366), cell]);
  return aWorkbook({ Sales: [[...NAMES, name], ...rows] }, options);
}

/** A workbook of one line, with some of its cells replaced. */
function withCells({ order = "A", quantity = 1, price = 9, date = day(45366) }: Record<string, Cell>) {
  return aWorkbook({ Sales: [NAMES, [order, "MUG", quantity, price, date]] });
}

describe("a workbook's cells", () => {
  it("are read by their types and formats, below a title", async () => {
    const runs = { xml: ' t="inlineStr"><is><r><t>TI</t></r><r><t>N</t></r></is>' };
    const rows: Cell[][] = [
      ["March sales"],
      [],
      [...NAMES, "Discount"],
      [{ value: 42, format: "00000" }, "M&G", 2, 1.234, day(45366.5), { value: 0.5, format: "0%" }],
      [42_000_000_000_000, runs, formula(2), 0.1 + 0.2, "2024-03-16", ""],
    ];

    expect(
      await rowsOf(await aWorkbook({ Sales: rows }), "number, sku, quantity, Price, Discount, date"),
    ).toEqual([
      ["00042", "M&G", "2", "1.234", "50", "2024-03-15 12:00:00"],
      ["42000000000000", "TIN", "2", "0.3", null, "2024-03-16"],
    ]);
  });

  it("count days from 1904 where the workbook says so", async () => {
    const file = await aWorkbook({ Sales: sheetOf("A") }, { countsFrom1904: true });

    expect(await columnOf(file, "date")).toEqual(["2028-03-16 12:00:00"]);
  });

  it.each([
    [72, "\\I\\N\\V\\-0000", "INV-0072"],
    [72, '0"/24"', "72/24"],
    [72, '"#"General', "#72"],
    [1234567, "000\\-0000", "123-4567"],
    ["x7", '"SO-"@', "SO-x7"],
    [1001, "#,##0.00", "1001"],
    [1001, '_(* #,##0_);_(* \\(#,##0\\);_(* "-"_);_(@_)', "1001"],
    [1001, "0.00E+00", "1001"],
    [1001, "[Red]0", "1001"],
  ])("give the order number %j in the format %s as %s", async (value, format, number) => {
    expect(await columnOf(await withCells({ order: { value, format } }), "number")).toEqual([number]);
  });

  it.each([
    [1.234, '#,##0.00\\ "€"', "EUR"],
    [-5, '"£"#,##0.00;[Red]\\("£"#,##0.00\\)', "GBP"],
    [5, "[$CHF]\\ #,##0.00", "CHF"],
    [5, "[$¥-804]#,##0.00", "CNY"],
    [5, "#,##0.00\\ [$kr-41D]", "SEK"],
    [5, "[$$-en-AU]#,##0", "AUD"],
    [5, "[$$-409]#,##0.00", "$"],
    [0, '_-* #,##0.00\\ "€"_-;\\-* #,##0.00\\ "€"_-;_-* "-"??\\ "€"_-', null],
    [12500, '#,##0,"k"', null],
    [5, '"€"0.00" each"', "EUR"],
  ])("give the exact price %s in the format %s, with the currency %s", async (value, format, sign) => {
    expect(await rowsOf(await withCells({ price: { value, format } }), "Price, sign")).toEqual([
      [`${value}`, sign],
    ]);
  });

  it("give a quantity without its unit, and a time with its zone", async () => {
    const cells = {
      quantity: { value: 1.5, format: '0" kg"' },
      date: { value: 45366.5, format: 'yyyy-mm-dd hh:mm "JST"' },
    };

    expect(await rowsOf(await withCells(cells), "quantity, date")).toEqual([
      ["1.5", "2024-03-15 12:00:00+09"],
    ]);
  });

  it("do not give cents as whole units", async () => {
    expect(await refusal(await withCells({ price: { value: 99, format: '0"¢"' } }))).toEqual([
      'Line 2, column "Price": "99¢" is not a number.',
    ]);
  });

  it.each(["1234567890123450", "596123456789012352", "5.96123456789012E+17"])(
    "refuse the rounded order number %s",
    async (digits) => {
      expect(await refusal(await withCells({ order: { xml: `><v>${digits}</v>` } }))).toEqual([
        expect.stringContaining("is a long number that a spreadsheet has rounded"),
      ]);
    },
  );

  it.each(["999999999999990", "1234567890123457", "596123456789012345"])(
    "keep the exact order number %s",
    async (digits) => {
      expect(await columnOf(await withCells({ order: { xml: `><v>${digits}</v>` } }), "number")).toEqual([
        digits,
      ]);
    },
  );

  it.each([
    ["long-order-number.xlsx", "a spreadsheet has rounded"],
    ["formula-never-calculated.xlsx", "a formula that was never calculated"],
  ])("refuse %s", async (name, cause) => {
    expect(await refusal(await sample(name))).toContainEqual(expect.stringContaining(cause));
  });

  it("find their text among more than is kept in memory", async () => {
    const texts = Array.from({ length: 600 }, (_, at) => `${at}`.padEnd(5000, "x"));
    const rows = [...texts, ...texts].map((text) => ["A", "MUG", 1, 1, day(45366), text]);
    const file = await aWorkbook({ Sales: [[...NAMES, "Description"], ...rows] });

    expect(await columnOf(file, "description")).toEqual([...texts, ...texts]);
  });
});

describe("a workbook's formulas", () => {
  it.each([
    ["Discount Amount", "><f>B1*2</f>", '"#UNCALCULATED" is a formula that was never calculated'],
    ["Discount Amount", ' t="e"><v>#DIV/0!</v>', '"#DIV/0!" is a spreadsheet\'s error'],
    ["Customer", "><f>B1</f><v/>", '"#UNCALCULATED" is a formula that was never calculated'],
    ["Customer", ' t="e"><v>#REF!</v>', '"#REF!" is a spreadsheet\'s error'],
  ])("are not taken for no %s when they hold %s", async (name, xml, problem) => {
    expect(await refusal(await withColumn(name, [1, { xml }]))).toEqual([
      expect.stringContaining(`Line 3, column "${name}": ${problem}`),
    ]);
  });

  it("have no result if all in a column give 0, in a workbook that asks to be calculated", async () => {
    const file = await withColumn("Discount Amount", [formula(0), 2], { needsCalculation: true });

    expect(await refusal(file)).toEqual([expect.stringContaining("never calculated")]);
  });

  it.each([
    [false, 0],
    [true, 0.5],
  ])("can give a true 0 (asks to be calculated: %s; another result: %s)", async (needsCalculation, other) => {
    const file = await withColumn("Discount Amount", [formula(0), formula(other), formula("", "str")], {
      needsCalculation,
    });

    expect(await columnOf(file, "Discount Amount")).toEqual(["0", `${other}`, null]);
  });

  it("leave no lines where they are filled down past the last order", async () => {
    const rows = [
      NAMES,
      ["A", "MUG", 1, 9, day(45366)],
      [formula("", "str"), "", "", formula("#N/A", "e")],
      ["", "", formula(0)],
    ];

    expect(await columnOf(await aWorkbook({ Sales: rows }), "number")).toEqual(["A"]);
  });
});

describe("a workbook's rows", () => {
  it("share a merged cell, whatever lies hidden under it", async () => {
    const file = await withColumn("Customer", ["Ann", "", "Old", "", "Bob", ""], {
      merged: ["F6:G7", "F2:F4"],
    });

    expect(await columnOf(file, "name")).toEqual(["Ann", "Ann", "Ann", null, "Bob", "Bob"]);
    expect(await columnOf(await sample("merged-customer.xlsx"), "name")).toEqual(["Ann Ash", "Ann Ash"]);
  });

  it("share a merged price, but count a merged amount once", async () => {
    const rows = [
      [...NAMES, "Shipping"],
      ["A", "MUG", 1, 9, day(45366), 4],
      ["", "TIN", 2],
    ];
    const file = await aWorkbook({ Sales: rows }, { merged: ["A2:A3", "D2:D3", "F2:F3"] });

    expect(await rowsOf(file, "number, Price, Shipping")).toEqual([
      ["A", "9", "4"],
      ["A", "9", null],
    ]);
  });

  it("are found below a header of two rows", async () => {
    const rows = [
      ["Order", "Goods"],
      ["", "SKU", "Quantity", "Price"],
      ["A", "MUG", 1, 9],
    ];

    expect(
      await rowsOf(await aWorkbook({ Sales: rows }, { merged: ["A1:A2", "B1:D1"] }), "number, sku"),
    ).toEqual([["A", "MUG"]]);
  });

  it("find their ranges in a list that is read in many pieces", async () => {
    const names = Array.from({ length: 4000 }, (_, at) => `C${at >> 1}`);
    const merged = Array.from({ length: 2000 }, (_, at) => `F${2 * at + 2}:F${2 * at + 3}`);
    const file = await withColumn(
      "Customer",
      names.map((name, at) => (at % 2 ? "" : name)),
      { merged },
    );

    expect(await columnOf(file, "name")).toEqual(names);
  });

  it("are read although a filter hides them, with a note", async () => {
    const file = await read(await withColumn("Note", ["", "", ""], { hiddenRows: [2, 4] }));

    expect(file.rows("number")).toHaveLength(3);
    expect(file.notes).toEqual(["Also read 2 rows that a filter or a person has hidden in the sheet."]);
  });
});

describe("a workbook's parts", () => {
  it.each<[string, WorkbookOptions]>([
    ["in a folder of another name", { folder: "my book/é" }],
    ["in UTF-16LE", { encode: (xml) => iconv.encode(xml, "utf16le", { addBOM: true }) }],
    ["in UTF-16BE", { encode: (xml) => iconv.encode(xml, "utf16be", { addBOM: true }) }],
    ["in UTF-16 with no byte-order mark", { encode: (xml) => iconv.encode(xml, "utf16le") }],
  ])("may be %s", async (_, options) => {
    const file = await withColumn("Customer", ["Zoë", ""], { ...options, merged: ["F2:F3"] });

    expect(await rowsOf(file, "name, date")).toEqual(Array(2).fill(["Zoë", "2024-03-15"]));
  });
});

describe("a workbook's sheets", () => {
  it("need --sheet only when several hold lines", async () => {
    const withNotes = await aWorkbook({ Notes: [["Ring twice"]], Sales: sheetOf("A") });
    const months = await aWorkbook({ March: sheetOf("M"), April: sheetOf("P") });

    expect(await refusal(months)).toEqual([expect.stringContaining('--sheet "March" --sheet "April"')]);
    expect(await refusal(months, { sheet: ["May"] })).toEqual([
      expect.stringContaining('Its sheets are "March", "April"'),
    ]);
    expect(await columnOf(withNotes, "number")).toEqual(["A"]);
    expect(await columnOf(months, "number", { sheet: ["april"] })).toEqual(["P"]);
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
    expect(await refusal(await declaring(bytes))).toEqual([expect.stringMatching(cause)]);
  });
});
