import { describe, expect, it } from "@jest/globals";
import { aShop, csv, HEADER } from "./shop.js";

const ordersWith = (names: string, ...cells: string[]) =>
  csv(`${HEADER},${names}`, ...cells.map((rest, at) => `${at},MUG,1,1,2024-07-31 20:00:00,${rest}`));

describe("customers", () => {
  it("are told apart by email where guests share the number 0", async () => {
    const shop = await aShop(
      ordersWith("Customer ID,Email", "0,a@example.com", "0,b@example.com", "7,c@example.com"),
    );

    expect(await shop.lines("handle, email")).toEqual([
      ["a@example.com", "a@example.com"],
      ["b@example.com", "b@example.com"],
      ["7", "c@example.com"],
    ]);
  });

  it("are one for an email in any letter case, in one file or the next", async () => {
    const shop = await aShop(ordersWith("Email", "Ann@example.com", "ann@EXAMPLE.com"));
    await shop.import(csv(`${HEADER},Email`, "Z,MUG,1,1,2024-01-31,ANN@example.com"));

    expect((await shop.lines("handle")).flat()).toEqual(Array(3).fill("Ann@example.com"));
  });
});

describe("text", () => {
  it.each([
    ['="0042"', "0042"],
    ['"=""0042"""', "0042"],
    ["'=1+1", "=1+1"],
    ["'-2'", "-2"],
    ['"Retro" mug', '"Retro" mug'],
  ])("written %s is read as %s", async (cell, text) => {
    const shop = await aShop(csv(`${HEADER},Description`, `${cell},MUG,1,1,2024-01-31,${cell}`));

    expect(await shop.lines("number, description")).toEqual([[text, text]]);
  });
});

describe("a column of time zones", () => {
  it("moves the time beside it", async () => {
    const shop = await aShop(
      ordersWith("TimeZone", "PDT", "Pacific Time (US & Canada)", "America/Los_Angeles", "GMT-7"),
    );

    expect((await shop.orders("placed_at")).flat()).toEqual(Array(4).fill("2024-08-01 03:00:00+00"));
  });

  it("asks for --timezone where a name stands for several", async () => {
    const shop = await aShop();
    const file = ordersWith("TimeZone", "IST");

    expect(await shop.refusal(file)).toEqual([
      expect.stringMatching(/"IST" does not name one time zone. Pass --timezone/),
    ]);
    await shop.import(file, { timezone: "Asia/Kolkata" });
    expect(await shop.orders("placed_at")).toEqual([["2024-07-31 14:30:00+00"]]);
  });
});

describe("a header", () => {
  it("may have asides, and name the product only by its line", async () => {
    const shop = await aShop(
      csv("Order Key,Product line,Quantity (kg),Price,order date (local)", "1,Wax,0.5,8,2024-01-31"),
    );

    expect(await shop.lines("sku, trim_scale(amount), placed_at::date")).toEqual([
      ["Wax", "4", "2024-01-31"],
    ]);
  });

  it("is asked for when the file starts with data", async () => {
    const shop = await aShop();

    expect(await shop.refusal(csv("43659\t1\t776\t2024.99"))).toContain(
      "It has no header. Add a first row that names the columns.",
    );
  });
});

it("reads a QuickBooks report, with its headings, other transactions, subtotals and footer", async () => {
  const shop = await aShop(
    csv(
      "Sales by Customer Detail",
      ",Date,Transaction Type,Num,Product/Service,Memo/Description,Qty,Sales Price,Amount,Balance",
      "Shop A,,,,,,,,,",
      ",10/22/2024,Invoice,31,Espresso,,2,62.00,124.00,124.00",
      ",10/22/2024,Invoice,31,,Discount,,,-12.40,111.60",
      ",10/22/2024,Estimate,9,Espresso,,9,62.00,558.00,",
      "Total for Shop A,,,,,,,,$111.60,",
      "Shop B,,,,,,,,,",
      ",10/23/2024,Credit Memo,CM-1,Espresso,,-1,62.00,-62.00,-62.00",
      "TOTAL,,,,,,,,$49.60,",
      '"Wednesday, Oct 30, 2024 10:00:00 AM GMT-7 - Accrual Basis"',
    ),
  );

  expect(await shop.lines("number, handle, sku, trim_scale(amount)")).toEqual([
    ["31", "Shop A", "Espresso", "124"],
    ["31", "Shop A", "Discount", "-12.4"],
    ["CM-1", "Shop B", "Espresso", "-62"],
  ]);
});
