import { expect, it } from "@jest/globals";
import { aShop, sample } from "./shop.js";

const aShopOf = async (name: string) => aShop(await sample(name));

it.each<[string, string | null, Record<string, number>]>([
  ["discount-rate.csv", null, { total: 211 }],
  ["net-column-unread.csv", null, { total: 380 }],
  ["discount-shopify.csv", "Shopify", { total: 85, discount: 40, shipping: 5, tax: 3, grandTotal: 53 }],
  ["order-quantity.csv", null, { total: 30 }],
  ["amazon-all-orders.tsv", "Amazon orders", { total: 60, tax: 4.8, grandTotal: 64.8 }],
  ["etsy.csv", "Etsy", { total: 13, grandTotal: 15.4, customers: 2 }],
  ["fractional.csv", null, { total: 18.54 }],
  ["empty-amount.csv", null, { total: 550, orders: 3 }],
  ["float-noise.csv", null, { total: 10.4 }],
  ["long-description.csv", null, { total: 260 }],
  ["total-row.csv", null, { total: 25, lines: 2 }],
  ["french.csv", null, { total: 67.25 }],
  ["woocommerce.csv", "WooCommerce", { total: 35, customers: 2 }],
  ["xero.csv", "Xero", { total: 270, customers: 2 }],
  ["magento-items.csv", "Magento", { total: 350, orders: 2 }],
  ["odoo.csv", "Odoo", { total: 17, orders: 3 }],
  ["workbook.xlsx", null, { total: 35 }],
  ["shipping-paid-by-buyer.csv", null, { total: 50, grandTotal: 60 }],
  ["clp-thousands.csv", null, { total: 20475 }],
  ["ebay-net-amount.csv", null, { total: 20, grandTotal: 25 }],
  ["ebay-transactions.csv", null, { orders: 1, total: 20, shipping: 5, grandTotal: 25 }],
  ["merged-order-number.xlsx", null, { orders: 1, lines: 2, total: 12 }],
  ["formula-filled-down.xlsx", null, { orders: 1, total: 10 }],
  ["workbook-at-root.xlsx", null, { orders: 1, total: 5 }],
  ["rupiah-sign.csv", null, { total: 1_400_000 }],
  ["price-in-cents.csv", null, { total: 39.98 }],
  ["long-category.csv", null, { total: 5 }],
  ["no-break-space.csv", null, { orders: 1, customers: 1, total: 12 }],
  ["na-customer.xlsx", null, { total: 12, customers: 0 }],
  ["amazon-quote.txt", "Amazon orders", { orders: 4, total: 65 }],
  ["amazon-unpriced.tsv", "Amazon orders", { orders: 4, total: 29.9, tax: 3.7, grandTotal: 31.7 }],
  ["amazon-sale-report.csv", "Amazon sales", { orders: 7, total: 1462.62 }],
  ["amazon-transactions.csv", "Amazon transactions", { lines: 2, total: 9, grandTotal: 9.8 }],
  ["shopify-all-columns.csv", "Shopify", { total: 81, grandTotal: 88.74 }],
  ["woocommerce-refund.csv", "WooCommerce", { total: 79.98, grandTotal: 109.98 }],
  ["woocommerce-items.csv", "WooCommerce", { total: 38, grandTotal: 54, customers: 2 }],
  ["ebay-orders.csv", "eBay", { lines: 3, total: 49, grandTotal: 62.64 }],
  ["ebay-all-fees.csv", null, { orders: 1, total: 20, grandTotal: 25 }],
  ["etsy-all-columns.csv", "Etsy", { total: 23, grandTotal: 27.1, customers: 1 }],
  ["magento-children.csv", "Magento", { lines: 2, total: 44 }],
  ["magento-bundle-discount.csv", "Magento", { lines: 2, total: 48, discount: 3, grandTotal: 53.42 }],
  ["odoo-labels.csv", "Odoo", { total: 122, grandTotal: 140.3 }],
  ["xero-export.csv", "Xero", { total: 150, tax: 28, grandTotal: 168 }],
  ["xero-template.csv", "Xero", { total: 180, tax: 30, grandTotal: 200 }],
  ["shopify-free-shipping.csv", "Shopify", { total: 76, discount: 4, grandTotal: 75.95 }],
  ["square-refund.csv", "Square", { orders: 2, total: 11.5, grandTotal: 12.24 }],
  ["zoho.csv", null, { total: 170, shipping: 5, tax: 34, grandTotal: 209 }],
  ["northwind.csv", "Northwind", { total: 410.33, grandTotal: 454.32, customers: 1 }],
  ["repeated-headers.xlsx", "Mercado Libre", { orders: 2, total: 42_480 }],
  ["hand-made.csv", null, { total: 25, customers: 2 }],
  ["three-taxes.csv", null, { total: 300, tax: 54, grandTotal: 354 }],
  ["wix.csv", null, { total: 25, grandTotal: 32 }],
  ["refund-without-quantity.csv", null, { total: 0 }],
])("reads %s with the profile %s as %j", async (name, profile, values) => {
  const shop = await aShop();

  expect(await shop.import(await sample(name))).toMatchObject({ profile });
  expect({ ...(await shop.counts()), ...(await shop.money()) }).toMatchObject({
    grandTotal: values.total,
    ...values,
  });
});

it.each([
  ["etsy.csv", "status", ["SHIPPED", "SHIPPED", "PAID"]],
  ["status-words.csv", "status", ["SHIPPED", "CANCELLED", "SHIPPED", "OPEN", "CANCELLED"]],
  ["date-and-time.csv", "placed_at::time", ["13:08:00", "10:29:00", "20:33:00"]],
  ["payment-status.csv", "status", ["CANCELLED", "PAID"]],
  ["zone-in-header.csv", "placed_at", ["2024-03-31 17:00:00+00"]],
  ["spanish-pm.csv", "placed_at::time", ["14:05:00", "14:05:00"]],
  ["currency-in-cell-format.xlsx", "currency", ["EUR", "JPY"]],
  ["ebay-net-amount.csv", "currency", ["USD"]],
  ["order-number-format.xlsx", "number", ["INV-0072"]],
  ["date-serial.csv", "placed_at::date", ["2024-03-15", "2024-03-16"]],
  ["euro-sign.csv", "currency", ["EUR"]],
  ["unread-status.csv", "status", ["CANCELLED"]],
  ["repeated-headers.xlsx", "status, currency", ["SHIPPED", "CLP", "CANCELLED", "CLP"]],
])("gives the orders of %s their %s", async (name, column, values) => {
  const shop = await aShopOf(name);

  expect((await shop.orders(column)).flat()).toEqual(values);
});

it("keeps fractional quantities exactly", async () => {
  const shop = await aShopOf("fractional.csv");

  expect(await shop.lines("quantity")).toEqual([["4.5"], ["2"], ["0.354"]]);
});

it("reads Tiendanube's export once its encoding is named", async () => {
  const [shop, file] = [await aShop(), await sample("tiendanube.csv")];

  expect(await shop.refusal(file)).toEqual([expect.stringContaining("Pass --encoding windows-1252")]);
  expect(await shop.import(file, { encoding: "windows-1252" })).toMatchObject({ lines: 3, warnings: [] });
  expect(await shop.orders("number, status, placed_at::date, currency, total, discount")).toEqual([
    ["310", "PAID", "2025-05-06", "ARS", "9000", "900"],
    ["311", "OPEN", "2025-05-06", "ARS", "6000", "0"],
  ]);
});

it.each([
  ["html-entities.csv", "Nuts &amp; bolts"],
  ["woocommerce-refund.csv", "Nuts & bolts"],
  ["etsy-all-columns.csv", "Mum's mug"],
])("names the first product of %s %s", async (name, product) => {
  const shop = await aShopOf(name);

  expect((await shop.lines("p.name"))[0]).toEqual([product]);
});

it("keeps a long description whole", async () => {
  const shop = await aShopOf("long-description.csv");

  expect((await shop.lines("description"))[0]).toEqual([
    "Survey of the roof and gutters with a written report. ".repeat(6).trim(),
  ]);
});

it.each([
  ["total-row.csv", "Left out a row of totals, which agrees with the rows above."],
  ["date-serial.csv", "Numbers such as 45366 were read as a spreadsheet's dates, in days since 1900."],
  ["ebay-transactions.csv", 'Left out 1 row of types that are not sales: "Payout".'],
  ["html-entities.csv", '"Product Name" has HTML such as &amp;, which was kept as typed.'],
  ["discount-shopify.csv", '"Total" agrees with ours in 2 orders.'],
])("says how it read %s", async (name, note) => {
  const shop = await aShop();

  expect((await shop.import(await sample(name))).notes).toContain(note);
});

it.each([
  ["split-orders.csv", "split-lines.csv"],
  ["split-lines.csv", "split-orders.csv"],
])("joins %s and %s", async (...names) => {
  const shop = await aShop();
  await shop.importAll([await sample(names[0]), await sample(names[1])]);

  expect(await shop.lines("number, o.status, placed_at::date, shipped_at::date, handle, total")).toEqual([
    ["1", "SHIPPED", "2019-07-20", "2019-07-24", "7", "25"],
    ["1", "SHIPPED", "2019-07-20", "2019-07-24", "7", "25"],
    ["2", "CANCELLED", "2019-07-23", null, "8", "30"],
  ]);
});

it("refuses a line whose order is not in the list, and a list with no lines beside it", async () => {
  const shop = await aShop();
  const [orders, lines] = [await sample("split-orders.csv"), await sample("split-lines.csv")];

  await expect(shop.importAll([orders, `${lines}3,P1,1,1,1\n`])).rejects.toThrow(
    /Line 5 of .*order "3" is not in/,
  );
  expect(await shop.refusal(orders)).toContain(
    "If it is a list of orders, name the file of their lines in the same command.",
  );
});
