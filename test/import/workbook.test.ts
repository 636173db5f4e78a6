import { describe, expect, it } from "@jest/globals";
import fc from "fast-check";
import writeExcelFile from "write-excel-file/node";
import { forAll } from "../support/property.js";
import { aShop, csv } from "./shop.js";

const day = (date: string) => ({ value: new Date(`${date}Z`), format: "dd/mm/yyyy hh:mm" });

const anOrder = fc.record({
  placedAt: fc.date({ min: new Date("2001-01-01Z"), max: new Date("2040-01-01Z"), noInvalidDate: true }),
  status: fc.constantFrom("open", "Paid", "shipped", "Refunded"),
  customer: fc.constantFrom("Ann Ash", "Ann\u00a0Ash", 'Zoë "Z" & Co, <Ltd>', "山田 太郎", ""),
  currency: fc.constantFrom("€", "£", "CHF", "zł"),
  shippingCents: fc.nat(2000),
  lines: fc.array(
    fc.record({
      sku: fc.nat(20),
      quantity: fc.oneof(fc.integer({ min: -3, max: 2000 }), fc.constant(0.25)),
      cents: fc.integer({ min: 1, max: 500_000 }),
      percent: fc.constantFrom(0, 7, 12.5),
    }),
    { minLength: 1, maxLength: 3 },
  ),
});
type Order = typeof anOrder extends fc.Arbitrary<infer Value> ? Value : never;

const NAMES = [
  "Order",
  "Date",
  "Status",
  "Customer",
  "Order Shipping",
  "SKU",
  "Quantity",
  "Unit Price",
  "Discount %",
];

/** Each cell as a workbook holds it, and as the text of a CSV file. */
function rowsOf(orders: Order[], merges: boolean) {
  return orders.flatMap(({ placedAt, status, customer, currency, shippingCents, lines }, at) => {
    const date = placedAt.toISOString().slice(0, 19);
    const money = (cents: number) => ({
      value: cents / 100,
      format: `#,##0.00\\ [$${currency}]`,
      text: `${(cents / 100).toFixed(2)} ${currency}`,
    });
    const ofOrder = [
      { value: at + 1, format: "\\I\\N\\V\\-0000", text: `INV-000${at + 1}` },
      { ...day(date), text: date },
      { value: status, text: status },
      { value: customer, text: customer },
      money(shippingCents),
    ];
    return lines.map(({ sku, quantity, cents, percent }, line) => {
      const ofLine = [
        { value: sku, format: "00000", text: `${sku}`.padStart(5, "0") },
        { value: quantity, format: "#,##0", text: `${quantity}` },
        money(cents),
        { value: percent / 100, format: "0%", text: `${percent}%` },
      ];
      const merged = ofOrder.map((cell) => (line === 0 ? { ...cell, rowSpan: lines.length } : null));
      return {
        cells: [...(merges ? merged : ofOrder), ...ofLine],
        text: [...ofOrder, ...ofLine].map(({ text }) => `"${text.replaceAll('"', '""')}"`).join(),
      };
    });
  });
}

const STORED =
  "number, placed_at, o.status, handle, currency, shipping, grand_total, sku, quantity, unit_price, amount";

describe("a workbook from a real writer", () => {
  it("stores what the same orders do as CSV", () =>
    forAll(
      fc.tuple(fc.array(anOrder, { minLength: 1, maxLength: 8 }), fc.boolean()),
      10,
      async ([orders, merges]) => {
        const rows = rowsOf(orders, merges);
        const workbook = await writeExcelFile([NAMES, ...rows.map(({ cells }) => cells)]).toBuffer();
        const fromCsv = await (await aShop(csv(NAMES.join(), ...rows.map(({ text }) => text)))).lines(STORED);

        expect(fromCsv).toHaveLength(rows.length);
        expect(await (await aShop(workbook)).lines(STORED)).toEqual(fromCsv);
      },
    ));

  it("has its sheets joined when one lists the orders of the other's lines", async () => {
    const orders = [
      ["Order ID", "Order Date", "Freight"],
      [1, day("2024-03-15"), 4],
    ];
    const lines = [
      ["Order ID", "SKU", "Qty", "Price"],
      [1, "MUG", 2, 10],
      [1, "TIN", 1, 5],
    ];
    const sheets = [
      { sheet: "Lines", data: lines },
      { sheet: "Orders", data: orders },
    ];
    const shop = await aShop(await writeExcelFile(sheets).toBuffer());

    expect(await shop.orders("placed_at::date, total, grand_total")).toEqual([["2024-03-15", "25", "29"]]);
  });

  it("has a tax that is merged over an order's lines counted once", async () => {
    const rows = [
      ["Order", "Tax", "SKU", "Qty", "Price"],
      [{ value: "A", rowSpan: 2 }, { value: 3, rowSpan: 2 }, "MUG", 2, 10],
      [null, null, "TIN", 1, 5],
    ];
    const shop = await aShop(await writeExcelFile(rows).toBuffer(), { tax: "added" });

    expect(await shop.money()).toMatchObject({ tax: 3, grandTotal: 28 });
  });
});
