import { describe, expect, it } from "@jest/globals";
import { listed } from "../../src/import/columns/fields.js";
import { nameKey } from "../../src/import/columns/names.js";
import { PROFILES, recognise } from "../../src/import/profiles.js";
import { columnOf, csv, HEADER, ordersWith, read, refusal, rowsOf } from "./files.js";

describe("columns that need --map", () => {
  const unusual = csv("Ticket;SKU;Boxes;Price;Date", "A-1;MUG;2;2,50;2024-01-31");

  it("names the fields that are missing, and shows the header", async () => {
    expect(await refusal(unusual)).toEqual([
      "No column was recognised as the order number. Name it with --map order=COLUMN.",
      "No column was recognised as the quantity. Name it with --map quantity=COLUMN. If each row is one unit, pass --map quantity= instead.",
      'Line 1 was taken for the header: "Ticket", "SKU", "Boxes", "Price", "Date".',
    ]);
  });

  it("reads the columns that it is given", async () => {
    const file = await read(unusual, {
      map: ["order=ticket", "quantity=Boxes"],
    });

    expect(file.rows("number, quantity")).toEqual([["A-1", "2"]]);
  });

  it("refuses a column that the file lacks", async () => {
    expect(await refusal(csv(HEADER), { map: ["country=Land"] })).toContain(
      '--map country: there is no column "Land".',
    );
  });

  it("does not choose between two columns of one name, and takes either by its number", async () => {
    const file = csv(`${HEADER},Quantity`, "A,MUG,1,5,2024-01-31,2");

    expect(await refusal(file)).toContain(
      'Columns "Quantity#1" and "Quantity#2" could each be quantity. Pass --map quantity="Quantity#1" or --map quantity="Quantity#2".',
    );
    expect(await columnOf(file, "quantity", { map: ["quantity=Quantity#1"] })).toEqual(["1"]);
    expect(await columnOf(file, "quantity", { map: ["quantity=Quantity#2"] })).toEqual(["2"]);
  });

  it("asks for a header when the file starts with data", async () => {
    expect(await refusal(csv("43659\t1\t776\t2024.99"))).toContain(
      "It has no header. Add a first row that names the columns.",
    );
  });
});

describe("a column's name", () => {
  const priced = (name: string, cell: string, currency = "") =>
    csv(`Order,SKU,Quantity,Currency,${name}`, `A,MUG,1,${currency},${cell}`);
  const dated = (names: string, cells: string) =>
    csv(`Order,SKU,Quantity,Price,${names}`, `A,MUG,1,1,${cells}`);

  it.each([
    ["Price (cents)", "19.99", null],
    ["Unit Price in Cents", "19.99", null],
    ["unitPriceInCents", "19.99", null],
    ["price_minor_units", "19.99", null],
    ["Price (p)", "19.99", null],
    ["line_total_usd_cents", "19.99", "USD"],
    ["Price [EUR cents]", "19.99", "EUR"],
    ["Preis in Cent", "19.99", null],
    ["price_micros", "0.001999", null],
    ["Price (EUR '000)", "1999000", "EUR"],
    ["Amount (kEUR)", "1999000", "EUR"],
    ["Price (€)", "1999", "EUR"],
    ["Price in £", "1999", "GBP"],
    ["Price (zł)", "1999", "PLN"],
    ["Price ($)", "1999", null],
    ["price_gbp", "1999", "GBP"],
    ["priceCHF", "1999", "CHF"],
    ["Price （EUR）", "1999", "EUR"],
    ["cents_price", "19.99", null],
    ["USD Price", "1999", "USD"],
  ])("%s makes 1999 mean %s in %s", async (name, amount, currency) => {
    expect(await rowsOf(priced(name, "1999"), `${name}, currency`)).toEqual([[amount, currency]]);
  });

  it.each([
    ["Till (cents)", "19.99"],
    ["Price (cents; with deposit)", "19.99"],
    ["till_cents_each", "19.99"],
    ["Price less ten per cent", "1999"],
    ["TOP PRICE", "1999"],
  ])("gives its unit under --map too: %s", async (name, amount) => {
    expect(await rowsOf(priced(name, "1999"), `${name}, currency`, { map: [`unitPrice=${name}`] })).toEqual([
      [amount, null],
    ]);
  });

  it.each([
    ["JPY", "1999"],
    ["KWD", "1.999"],
    ["HUF", "19.99"],
  ])("means the smallest unit of %s by cents", async (currency, amount) => {
    expect(await columnOf(priced("price_cents", "1999", currency), "price_cents")).toEqual([amount]);
  });

  it("refuses an amount in another currency than its own", async () => {
    expect(await refusal(priced("Price (EUR)", "£5"))).toEqual([expect.stringContaining("is in GBP")]);
  });

  it.each([
    ["Price,price_usd", "10,11", "price_usd"],
    ["Price,Total (USD)", "10,11", "Total (USD)"],
  ])("marks a conversion in %s, which is left unread", async (names, cells, converted) => {
    const file = await read(priced(names, cells, "EUR"));

    expect(file.rows(`Price, currency, ${converted}`)).toEqual([["10", "EUR", undefined]]);
  });

  it.each([
    ["Date (JST)", "2024-04-01 02:00", "2024-04-01 02:00:00+09"],
    ["Date [UTC+05:30]", "2024-04-01 02:00", "2024-04-01 02:00:00+05:30"],
    ["created_at_utc", "2024-04-01 02:00", "2024-04-01 02:00:00+00"],
    ["Order Date PST", "2024-01-01", "2024-01-01 00:00:00-08"],
    ["Order Date - Europe/Paris", "2024-04-01 02:00", "2024-04-01 02:00:00 Europe/Paris"],
    ["Date (Pacific Time (US & Canada))", "2024-04-01 02:00", "2024-04-01 02:00:00 America/Los_Angeles"],
    ["Date,Time (ET)", "2024-04-01,2:00", "2024-04-01 02:00:00 America/New_York"],
    ["Date (Asia/Tokyo)", "2024-04-01T02:00Z", "2024-04-01 02:00:00Z"],
    ["Date (UTC),Date (PST)", "2024-04-01 09:00,2024-04-01 01:00", "2024-04-01 09:00:00+00"],
    ["Date (local time)", "2024-04-01 02:00", "2024-04-01 02:00:00"],
    ["Date (DD/MM/YYYY)", "01/02/2024", "2024-02-01"],
    ["Date (mm/dd/yy)", "01/02/24", "2024-01-02"],
    ["Date (YY/MM/DD)", "24/02/01", "2024-02-01"],
  ])("%s makes %s mean %s", async (names, cells, date) => {
    expect(await columnOf(dated(names, cells), "date")).toEqual([date]);
  });

  it("gives its zone to that column alone", async () => {
    expect(
      await rowsOf(dated("Date,Shipped At (CET)", "2024-01-01,2024-01-02 10:00"), "date, shippedAt"),
    ).toEqual([["2024-01-01", "2024-01-02 10:00:00+01"]]);
  });

  it.each(["IST", "China Standard Time"])("asks for --timezone where it says %s", async (zone) => {
    const file = dated(`Date (${zone})`, "2024-04-01 02:00");

    expect(await refusal(file)).toEqual([expect.stringContaining("Pass --timezone")]);
    expect(await columnOf(file, "date", { timezone: "Asia/Kolkata" })).toEqual(["2024-04-01 02:00:00"]);
  });
});

describe("a column that is not read", () => {
  it.each([
    ["Item Status", "Lost"],
    ["State", "cancelled"],
    ["Outcome", "shipped"],
    ["Refunded", "TRUE"],
  ])("is asked about if it may be a status, as %s with %s in its last row", async (name, cell) => {
    const file = ordersWith(name, ...Array(300).fill(""), cell);

    expect(await refusal(file)).toEqual([expect.stringContaining(`--map status="${name}"`)]);
    expect((await columnOf(file, "status", { ignore: [name] })).at(-1)).toBeNull();
  });

  it.each([
    ["State", "New York"],
    ["Estado", "Jalisco"],
    ["Marital Status", "Single"],
    ["Item Status", "Backordered"],
    ["Delivery Method", "Picked up"],
    ["Refunded", "no"],
  ])("is no status as %s with %s", async (name, cell) => {
    expect(await columnOf(ordersWith(name, cell), "status")).toEqual([null]);
  });
});

it.each(PROFILES)("recognises $name by each of its signatures, which no earlier profile takes", (profile) => {
  expect(profile.signatures.map((names) => recognise(listed(names).map(nameKey)))).toEqual(
    profile.signatures.map(() => profile),
  );
});
