import { expect, it } from "@jest/globals";
import { anApi } from "../support/api.js";
import { aCustomer, anOrder, aProduct, range } from "../support/builders.js";
import { aTab, sees } from "./browser.js";

const api = await anApi();

it("follows other people's orders without moving the rows, and points out new ones above", async () => {
  for (const n of range(1, 30))
    await anOrder(api, { number: `#${n}`, placed_at: new Date(Date.UTC(2025, 0, n)).toISOString() });
  const tab = await aTab(api, "/orders");
  await sees(() => tab.top("Number"), "#30");
  const rows = await tab.column("Number");

  await api.sql`update orders set status = 'PAID' where number = '#30'`;
  await sees(() => tab.top("Status"), "Paid");
  for (const number of ["#31", "#32"]) await anOrder(api, { number });

  await tab.link("2 new above").waitFor();
  expect([await tab.status(), await tab.column("Number")]).toEqual(["32 orders", rows]);
  await tab.link("2 new above").click();
  await sees(() => tab.top("Number"), "#32");
});

it("follows an order's lines and total, and keeps the rows and the focus where they are", async () => {
  const { number, key } = await anOrder(api, { lines: 600 });
  const tab = await aTab(api, `/orders/${number}?row=402`);
  await tab.button("Open line 404").focus();

  await api.sql.begin(async (sql) => {
    await sql`delete from order_lines where order_id = ${key} and line_number <= 250`;
    await sql`update order_lines set quantity = 7 where order_id = ${key} and line_number = 402`;
  });

  await sees(tab.address, `/orders/${number}?row=152`);
  expect([await tab.status(), await tab.top("Line"), await tab.top("Quantity")]).toEqual([
    "350 lines",
    "402",
    "7",
  ]);
  await sees(async () => (await tab.facts())["Grand total"], "356.00");
  expect(await tab.page.locator(":focus").getAttribute("aria-label")).toBe("Open line 404");
});

it("follows names and figures in an open chart", async () => {
  const { key } = await aCustomer(api, { name: "Alder", handle: "alder" });
  const order = await anOrder(api, { customer_id: key, lines: 1 });
  const tab = await aTab(api, "/customers/alder?chart=customer");
  await sees(tab.bars, ["Alder1.00 100%"]);

  await api.sql`update order_lines set quantity = 5 where order_id = ${order.key}`;
  await sees(tab.bars, ["Alder5.00 100%"]);
  await api.sql`update customers set name = 'Birch' where customer_id = ${key}`;

  await sees(tab.bars, ["Birch5.00 100%"]);
  await sees(() => tab.page.title(), "Birch · Pagebound");
});

it.each([
  ["customers", aCustomer],
  ["products", aProduct],
])("follows the list of %s", async (table, add) => {
  await add(api, { name: "Cedar" });
  const tab = await aTab(api, `/${table}?search=cedar`);
  await sees(() => tab.column("Name"), ["Cedar"]);

  await api.sql`update ${api.sql(table)} set name = 'Cedar Two' where name = 'Cedar'`;

  await sees(() => tab.column("Name"), ["Cedar Two"]);
});
