import { describe, expect, it } from "@jest/globals";
import { ordersWith } from "./files.js";
import { aShop, csv, HEADER, sample } from "./shop.js";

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

  it("are one with a stored customer whose handle has another kind of space", async () => {
    const shop = await aShop();
    await shop.sql`insert into customers (handle, name) values (${"North\u00a0Shop"}, 'North')`;

    expect(await shop.import(ordersWith("Customer", "North Shop", "North\u00a0Shop"))).toMatchObject({
      customers: 0,
    });
    expect(await shop.lines("c.name")).toEqual([["North"], ["North"]]);
  });
});

describe("a customer's number", () => {
  const ofEmail = (number: string, email: string) =>
    csv(`${HEADER},Customer ID,Email`, `${number},MUG,1,1,2024-01-31,17,${email}`);

  it("is asked about when it arrives with another email, and then stands for one customer or two", async () => {
    const shop = await aShop(await sample("customer-17-first.csv"));
    const second = await sample("customer-17-second.csv");

    expect(await shop.refusal(second)).toEqual([
      expect.stringMatching(/"17" is stored with another email.*--customers/),
    ]);
    await shop.import(second, { customers: "apart" });
    await shop.import(ofEmail("B2", "BOB@b.example"), { customers: "apart" });
    await shop.import(ofEmail("A2", "ANN@a.example"));
    await shop.import(ofEmail("A3", "ann@new.example"), { customers: "same" });
    expect((await shop.lines("handle")).flat()).toEqual([
      "17",
      "17 (bob@b.example)",
      "17 (bob@b.example)",
      "17",
      "17",
    ]);
  });

  it("is not asked about for an order that is skipped, or a name that is longer", async () => {
    const shop = await aShop(await sample("customer-17-first.csv"));

    expect(await shop.import(ofEmail("A1", "bob@b.example"), { skipExisting: true })).toMatchObject({
      orders: 0,
    });
    expect(await shop.import(ordersWith("Customer ID,Customer Name", "17,Ann Ash"))).toMatchObject({
      customers: 0,
    });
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
      expect.stringMatching(/IST, which does not name one time zone. Pass --timezone/),
    ]);
    await shop.import(file, { timezone: "Asia/Kolkata" });
    expect(await shop.orders("placed_at")).toEqual([["2024-07-31 14:30:00+00"]]);
  });
});

describe("--timezone", () => {
  it("applies to times with no offset, in summer and in winter", async () => {
    const dates = ["2024-01-31 09:00", "2024-07-31 09:00", "2024-07-31", "2024-07-31T09:00Z"];
    const file = csv(HEADER, ...dates.map((date, at) => `${at},MUG,1,1,${date}`));
    const shop = await aShop(file, { timezone: "Europe/Berlin" });

    expect((await shop.lines("placed_at")).flat()).toEqual([
      "2024-01-31 08:00:00+00",
      "2024-07-31 07:00:00+00",
      "2024-07-30 22:00:00+00",
      "2024-07-31 09:00:00+00",
    ]);
  });

  it("must be a listed name", async () => {
    await expect(aShop(ordersWith("Note", ""), { timezone: "UTC+2" })).rejects.toThrow(
      '--timezone "UTC+2" is unknown',
    );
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
