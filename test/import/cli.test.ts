import { Readable } from "node:stream";
import { buffer } from "node:stream/consumers";
import { createGzip } from "node:zlib";
import { describe, expect, it } from "@jest/globals";
import { workbookOf } from "../../bench/transfer/workbook.js";
import { aServerProcess, runCli, startCli } from "../support/cli.js";
import { aFile, anOrderOf, aShop, csv, EMPTY, HEADER, ordersNumbered } from "./shop.js";

describe("pagebound import", () => {
  it("summarises standard input on standard output, and warns on standard error", async () => {
    const shop = await aShop();
    const file = csv("Beleg;SKU;Qty;Price;Sales;Notes", "A;MUG;2;2,50;4,50;Ring twice");

    const run = await runCli(["import", "-", "--map", "order number=Beleg"], shop.settings, file);

    expect({ ...run, stdout: run.stdout.replace(/^Store: .*\n/, "") }).toEqual({
      code: 0,
      stdout: csv(
        "standard input: imported 1 line in 1 order.",
        "  Total:      4.5",
        "  New:        0 customers, 1 product",
        "  Format:     UTF-8, semicolons, header on line 1",
        '  Read:       "Beleg" as order, "SKU" as sku, "Qty" as quantity, "Price" as unitPrice, "Sales" as amount',
        '  Not read:   "Notes"',
        `  Note:       Column "Sales" differs from ours in 1 of 1 order: order "A" has 4.5 on a line, and we make it 5. The file's was kept.`,
      ),
      stderr: csv("Warning: standard input: It has no dates, so its new orders are dated now."),
    });
  });

  it("stores several files, and leaves the tables ready for the planner", async () => {
    const shop = await aShop();
    await runCli(["import", await aFile(ordersNumbered("A")), await aFile(anOrderOf(2))], shop.settings);

    expect(await shop.lines("number")).toEqual([["A"], ["BIG"], ["BIG"]]);
    expect([...(await shop.sql`select reltuples from pg_class where relname = 'order_lines'`)]).toEqual([
      { reltuples: 3 },
    ]);
  });

  it.each([
    ["missing.csv", "There is no such file."],
    ["test", "It is a folder. Name the files in it."],
  ])("stores no file when %s cannot be read", async (name, why) => {
    const shop = await aShop();

    expect(await runCli(["import", await aFile(ordersNumbered("A")), name], shop.settings)).toEqual({
      code: 1,
      stdout: expect.stringMatching(/^Store: .*\n$/),
      stderr: csv(`Cannot import ${name}:`, `  ${why}`, "Nothing was stored."),
    });
    expect(await shop.counts()).toEqual(EMPTY);
  });

  function* hugeRows() {
    yield [...HEADER.split(","), "Description"];
    for (let at = 0; at < 30; at++) yield ["A", "MUG", 1, 1, "2024-01-31", `${at}`.padEnd(3e6, "x")];
  }
  const hugeGzip = () =>
    Readable.from(hugeRows())
      .map((row) => `${row.join()}\n`)
      .pipe(createGzip({ level: 1 }));

  it.each([
    ["gzip file", hugeGzip],
    ["workbook", () => workbookOf({ Sales: hugeRows() })],
  ])("refuses a small %s of huge cells within a small heap", async (_, bytes) => {
    const { settings } = await aShop();
    const file = await aFile(await buffer(bytes()));

    expect(
      await runCli(["import", file], { ...settings, NODE_OPTIONS: "--max-old-space-size=96" }),
    ).toMatchObject({
      code: 1,
      stderr: expect.stringContaining("is longer than 10,000 characters"),
    });
  });

  it("has a server with a small heap refuse such an upload, and serve on", async () => {
    const { settings } = await aShop();
    const { origin } = await aServerProcess({ ...settings, NODE_OPTIONS: "--max-old-space-size=160" });
    const body = new FormData();
    body.set("file", new Blob([await buffer(hugeGzip())]), "huge.csv.gz");

    const response = await fetch(`${origin}/import`, { method: "POST", body });

    expect(response.status).toBe(422);
    expect(await response.text()).toContain("is longer than 10,000 characters");
    expect((await fetch(`${origin}/readyz`)).status).toBe(200);
  });

  it("lists the fields when --map names none of them", async () => {
    const { settings } = await aShop();

    expect(await runCli(["import", "-", "--map", "colour=Farbe"], settings)).toMatchObject({
      code: 1,
      stderr: expect.stringContaining("The fields are order, sku, quantity"),
    });
  });
});

describe("pagebound export", () => {
  it("writes one order in the format asked for", async () => {
    const shop = await aShop(ordersNumbered("A", "B"));

    expect(await runCli(["export", "--order", "B", "--format", "ndjson"], shop.settings)).toEqual({
      code: 0,
      stdout: await shop.export({ orderNumber: "B", format: "ndjson" }),
      stderr: "",
    });
  });

  it("says when there is no such order", async () => {
    const { settings } = await aShop();

    expect(await runCli(["export", "--order", "Z"], settings)).toEqual({
      code: 1,
      stdout: "",
      stderr: 'There is no order "Z".\n',
    });
  });

  it("stops when its reader leaves", async () => {
    const { settings } = await aShop(anOrderOf(10_000));
    const { child, ended } = startCli(["export"], settings);
    child.stdout.once("data", () => child.stdout.destroy());

    expect(await ended).toMatchObject({ code: 1, stderr: "The export is incomplete: its reader left.\n" });
  });
});
