import { expect, it } from "@jest/globals";
import { anApi } from "../support/api.js";
import { anOrder, aProduct, range } from "../support/builders.js";
import { aBlankTab, aTab, sees } from "./browser.js";

const api = await anApi();
const lamp = await aProduct(api, {
  sku: "LAMP",
  name: "Desk Lamp",
  category: "Lighting",
  tags: ["gift", "new"],
});
const rake = await aProduct(api, { sku: "RAKE", name: "Rake", category: "Garden" });
const order = await anOrder(api, {
  number: "SO-1",
  currency: "EUR",
  discount: 10,
  shipping: 4.5,
  tax: 19,
  lines: [
    { product_id: lamp.key, quantity: 2, unit_price: 20, own_amount: 40, shipped_at: "2025-03-01T23:00:00Z" },
    { product_id: rake.key, quantity: 5, unit_price: 18, own_amount: 80, description: "Ash handle" },
    { quantity: -1, unit_price: 20, own_amount: null },
  ],
});
await api.sql`
  insert into order_line_details (order_id, line_number, position, name, value)
  select ${order.key}, 1, n, 'Part', n from generate_series(1, 22) n`;

it("shows the order's money, and marks the line whose amount is not quantity × price", async () => {
  const tab = await aTab(api, "/orders/SO-1");

  await sees(() => tab.column("Amount"), ["€40.00", "€80.00\nown total, not €90.00", "-€20.00"]);
  expect(await tab.facts()).toMatchObject({
    "Sum of lines": "€100.00",
    "Less discount": "€10.00",
    Shipping: "€4.50",
    Tax: "€19.00",
    "Grand total": "€113.50",
  });
  await tab.button("Open line 2").click();
  expect(await tab.page.locator("dialog .marked").innerText()).toBe(
    "This line was given a total of its own, as for a discount. 5 × €18.00 would be €90.00.",
  );
});

it.each([
  ["search=handle", ["2"]],
  ["product=lamp", ["1"]],
  ["sku=RAKE", ["2"]],
  ["category=Lighting", ["1"]],
  ["shipped=no", ["2", "3"]],
  ["sort=shipped_at&direction=desc", ["1", "3", "2"]],
])("lists the lines for %s", async (search, lines) => {
  const tab = await aTab(api, `/orders/SO-1?${search}`);

  await sees(() => tab.column("Line"), lines);
});

it("shows a line's details, and more of them on request", async () => {
  const tab = await aTab(api, "/orders/SO-1");
  const values = () => tab.page.locator("dialog dd").allInnerTexts();
  const ofLine = ["Desk Lamp", "LAMP", "Lighting", "gift, new", "€40.00"];

  await tab.button("Open line 1").click();
  await sees(values, [...ofLine, ...range(1, 20).map(String)]);
  await tab.button("2 more details").click();

  await sees(values, [...ofLine, ...range(1, 22).map(String)]);
  expect(await tab.button("2 more details").count()).toBe(0);
});

it("charts the amount by category, for the lines that match the filter", async () => {
  const tab = await aTab(api, "/orders/SO-1");
  await tab.button("Chart").click();
  await sees(tab.bars, ["Garden€80.00 100%", "Lighting€40.00 50%", "No category-€20.00 25%"]);

  await tab.field("Shipped").selectOption("Yes");

  await sees(tab.bars, ["Lighting€40.00 100%"]);
});

it("charts the twelve largest categories, and all on request", async () => {
  const products = await Promise.all(range(1, 14).map((n) => aProduct(api, { category: `C${n}` })));
  const { number } = await anOrder(api, { lines: products.map(({ key }) => ({ product_id: key })) });
  const tab = await aTab(api, `/orders/${number}?chart=category`);

  await sees(async () => (await tab.bars()).length, 12);
  await tab.button("Show all 14").click();
  await sees(async () => (await tab.bars()).length, 14);
});

it("shows and pages the lines while the chart is still loading", async () => {
  const tab = await aBlankTab(api);
  const release = await tab.hold("LineSummary");
  await tab.page.goto("/orders/SO-1?size=2&chart=category");

  await tab.link("2").click();
  await sees(() => tab.column("Line"), ["3"]);
  await sees(() => tab.page.locator("aside [role=status]").innerText(), "Loading the summary…");
  release();
  await sees(() => tab.facts("aside"), { Amount: "€100.00", Units: "6", Products: "3" });
});

it("shows amounts and quantities to the last digit", async () => {
  const { number } = await anOrder(api, {
    lines: [
      { unit_price: "9999999999999999.01", quantity: "1" },
      { unit_price: "0.001", quantity: "0.354001" },
    ],
  });
  const tab = await aTab(api, `/orders/${number}`);

  await sees(() => tab.column("Unit price"), ["9,999,999,999,999,999.01", "0.001"]);
  expect(await tab.column("Quantity")).toEqual(["1", "0.354001"]);
});

it("sorts by the exact quantity, and rounds sums to the currency's coins", async () => {
  const fractions = ["0.9", "0.2", "1", "0.5"];
  const lines = fractions.map((quantity) => ({ quantity, unit_price: "1.23456" }));
  const { number } = await anOrder(api, { currency: "EUR", lines });
  const tab = await aTab(api, `/orders/${number}?sort=quantity`);

  await sees(() => tab.column("Quantity"), ["0.2", "0.5", "0.9", "1"]);
  expect((await tab.facts())["Grand total"]).toBe("€3.21");
});

it("downloads the lines that the filter shows, in the sort's order, marked for Excel", async () => {
  const tab = await aTab(api, "/orders/SO-1?shipped=no&sort=quantity");

  const { name, text } = await tab.download();

  expect([name, text[0], text.match(/Desk Lamp|Rake|Mug/g)]).toEqual([
    "order-SO-1.csv",
    "\uFEFF",
    ["Mug", "Rake"],
  ]);
});

it.each(["2025/7 #1?a=b&c", "100%", "a%2Fb", "Ü 注文", "lines.csv", ".", "..", "..~"])(
  "opens, reloads and downloads the order numbered %s",
  async (number) => {
    await anOrder(api, { number, lines: 1 });
    const tab = await aTab(api, "/orders");

    await tab.link(number).click();
    await tab.page.reload();

    await sees(tab.status, "1 line");
    expect(await tab.page.title()).toBe(`Order ${number} · Pagebound`);
    expect((await tab.download()).text).toContain(`\n${number},`);
  },
);

it("goes to a line by its number under the present sort and filter, or says why it cannot", async () => {
  const { number, key } = await anOrder(api, { lines: 400 });
  await api.sql`update order_lines set shipped_at = now() where order_id = ${key} and line_number > 300`;
  const tab = await aTab(api, `/orders/${number}?shipped=no&sort=line_number&direction=desc`);
  await sees(tab.status, "300 lines");

  await tab.enter("Go to line", "123");
  await sees(() => tab.top("Line"), "123");
  expect(tab.address()).toBe(`/orders/${number}?shipped=no&sort=line_number&direction=desc&row=178`);
  await tab.enter("Go to line", "350");
  await sees(tab.notice, "The filters hide line 350.");
  await tab.enter("Go to line", "401");

  await sees(tab.notice, "This order has no line 401.");
});
