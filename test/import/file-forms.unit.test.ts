import { gzipSync } from "node:zlib";
import { describe, expect, it } from "@jest/globals";
import iconv from "iconv-lite";
import { anOrderOf, columnOf, csv, HEADER, refusal, rowsOf, type Content } from "./files.js";

const ROWS = [
  ["Order", "SKU", "Description", "Quantity", "Price", "Date"],
  ["A-1", "MUG", "Café mug", "2", "1234.5", "2024-03-05 09:30"],
  ["A-2", "TIN", 'Tin 12" wide', "-1", "0.85", "2024-03-25"],
];
const joined = (delimiter: string) => csv(...ROWS.map((row) => row.join(delimiter)));
const CLEAN = joined(",");
const withDescription = (text: string) => CLEAN.replace("Café mug", text);

describe("the forms that a file is saved in", () => {
  it.each<[string, Content]>([
    ["nothing unusual", CLEAN],
    ["a UTF-8 byte-order mark", `\uFEFF${CLEAN}`],
    ["UTF-16LE", iconv.encode(CLEAN, "utf16le", { addBOM: true })],
    ["UTF-16BE", iconv.encode(CLEAN, "utf16be", { addBOM: true })],
    ["gzip", gzipSync(CLEAN)],
    ["gzip around UTF-16", gzipSync(iconv.encode(CLEAN, "utf16le", { addBOM: true }))],
    ["semicolons", joined(";")],
    ["tabs", joined("\t")],
    ["padded cells", joined(" , ")],
    [
      "every cell quoted",
      csv(...ROWS.map((row) => row.map((cell) => `"${cell.replace('"', '""')}"`).join())),
    ],
    ["CRLF", CLEAN.replaceAll("\n", "\r\n")],
    ["bare CR", CLEAN.replaceAll("\n", "\r")],
    ["mixed line ends", CLEAN.replace("\n", "\r\n")],
    ["no final line end", CLEAN.trimEnd()],
    ["a title", `Sales, "March\nOrder;Date\n\n${CLEAN}`],
    ["a sep= line", `sep=^\n${joined("^")}`],
    ["empty rows", CLEAN.replaceAll("\n", "\n\n,,,,,\n  \n")],
    ["a great many blank lines", CLEAN + "\n".repeat(50_000)],
    ["a delimiter after each row", CLEAN.replaceAll("\n", ",\n")],
    ["a row of signs below the header", CLEAN.replace("A-1", "-,,,-,$,\nA-1")],
    ["the header repeated", CLEAN.replace("A-2", `${ROWS[0]}\nA-2`)],
    ["decimal commas", joined(";").replace("1234.5", "1.234,50 €").replace("0.85", "0,85 €")],
    ["currency signs", CLEAN.replace("1234.5", '"$1,234.50"').replace(",-1", ",(1)")],
    ["day-first dates", CLEAN.replace("2024-03-05", "05/03/2024").replace("2024-03-25", "25/03/2024")],
    ["month-first dates", CLEAN.replace("2024-03-05", "3/5/24").replace("2024-03-25", "3/25/24")],
    ["mixed dates", CLEAN.replace("2024-03-05", "5 Mar 2024").replace("2024-03-25", "25.03.2024")],
  ])("reads the same lines from a file with %s", async (_, content) => {
    expect(await rowsOf(content, "number, sku, description, quantity, Price, date")).toEqual([
      ["A-1", "MUG", "Café mug", "2", "1234.5", "2024-03-05 09:30:00"],
      ["A-2", "TIN", 'Tin 12" wide', "-1", "0.85", "2024-03-25"],
    ]);
  });

  it.each(["\n", "\r\n", "\r", ",,,,,\n", " \t\r\n", '"",""\n'])(
    "counts long runs of the empty row %j as lines",
    async (empty) => {
      const [header, first, second] = ROWS.map((row) => row.join());
      const above = empty.trim() ? "" : empty.repeat(40_000);
      const file = `${above}${header}\r\n${empty.repeat(40_000)}${first}\r\n${empty.repeat(20)}${second}`;
      const skipped = above ? 40_000 : 0;

      expect(await columnOf(file, "line")).toEqual([skipped + 40_002, skipped + 40_023]);
    },
  );

  it("keeps a run of empty lines that is inside quotes", async () => {
    const description = `Mug${"\n,,".repeat(50)}\nblue`;

    expect(await rowsOf(withDescription(`"${description}"`), "line, description")).toEqual([
      [2, description],
      [54, 'Tin 12" wide'],
    ]);
  });

  it("finds the one byte at the end of a long file that is not UTF-8", async () => {
    const file = iconv.encode(`${anOrderOf(4000)}BIG,CAFÉ,1,1,2024-01-31\n`, "windows-1252");

    expect(await refusal(file)).toEqual([expect.stringMatching(/"BIG,CAF\uFFFD,1.*--encoding windows-1252/)]);
  });

  it.each([
    ["windows-1252", "“Café” 5 €"],
    ["windows-1251", "Кружка"],
    ["macintosh", "Café mug"],
    ["euc-kr", "머그컵"],
    ["shift_jis", "マグカップ"],
    ["utf-16le", "Mug"],
  ])("reads %s only when --encoding names it", async (encoding, description) => {
    const content = iconv.encode(withDescription(description), encoding);

    expect(await refusal(content)).toEqual([expect.stringContaining("--encoding")]);
    expect((await columnOf(content, "description", { encoding }))[0]).toBe(description);
  });

  it("follows a byte-order mark in spite of --encoding, and refuses a name that it does not know", async () => {
    expect((await columnOf(`\uFEFF${CLEAN}`, "description", { encoding: "latin1" }))[0]).toBe("Café mug");
    expect(await refusal(CLEAN, { encoding: "ansi" })).toEqual([
      expect.stringContaining('"ansi" is unknown'),
    ]);
  });
});

describe("a file that cannot be read", () => {
  const row = "A-1,MUG,1,2.50,2024-01-31";

  it.each<[string, Content, RegExp]>([
    ["an empty file", "", /^It is empty/],
    ["a workbook cut short", "PK\x03\x04\x14\0[Content_Types].xml", /workbook .* cut short/],
    ["an .xls workbook", Buffer.from("d0cf11e0a1b11ae1", "hex"), /Excel workbook \(\.xls\)/],
    ["a gzip file cut short", gzipSync(CLEAN).subarray(0, -9), /gzip file .* cut short/],
    ["NDJSON", '{"lineNumber":1}\n', /^It is JSON/],
    ["other binary data", Buffer.from(Array.from({ length: 256 }, (_, byte) => byte)), /not UTF-8 text/],
    [
      "UTF-8 mixed with Windows-1252",
      Buffer.concat([Buffer.from(CLEAN), Buffer.from("A-3,É,,1,1,2024-03-25", "latin1")]),
      /--encoding/,
    ],
    ["a quote left open to the end", csv(HEADER, row, `A-1,"TIN,1,2.50,2024-01-31`, row), /^Line 3: a quote/],
    [
      "a quote left open to the next quote",
      csv(HEADER, `A-1,"TIN,1,2.50,2024-01-31`, `A-1,"MUG",1,2.50,2024-01-31`),
      /^Line 2: a quote/,
    ],
    ["an open quote in a long file", csv(HEADER, '"') + csv(row).repeat(200_000), /^Line 2: .* 4 MiB/],
    ["an endless field", csv(HEADER, "x".repeat(5_000_000)), /^Line 2: .* 4 MiB/],
    ["an endless row of delimiters", csv(HEADER, ",".repeat(5_000_000)), /^Line 2: .* 4 MiB/],
    ["a row cut short", csv(HEADER, row, "A-1,MUG,1,2."), /^Line 3: 4 cells where the header has 5/],
    ["an unquoted delimiter", csv(HEADER, "A-1,MUG,1,2,50,2024-01-31"), /^Line 2: 6 cells .* needs quotes/],
  ])("names the cause of %s", async (_, content, cause) => {
    expect(await refusal(content)).toEqual([expect.stringMatching(cause)]);
  });
});
