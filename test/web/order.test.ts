import { expect, it } from "@jest/globals";
import { anApi } from "../support/api.js";
import { anOrder, aProduct, range } from "../support/builders.js";
import { aBlankTab, aTab, sees, type Tab } from "./browser.js";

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
  lines: [
    { product_id: lamp.key, quantity: 2, unit_price: 20, shipped_at: "2025-03-01T23:00:00Z" },
    { product_id: rake.key, quantity: 5, unit_price: 16 },
    { quantity: -1, unit_price: 20 },
  ],
});
await api.sql`
  insert into order_line_details (order_id, line_number, position, name, value)
  select ${order.key}, 1, n, 'Part', n from generate_series(1, 22) n`;

const chartOf =
  ({ page }: Tab) =>
  () =>
    page
      .locator("aside li")
      .evaluateAll((bars) =>
        bars.map((bar) => `${bar.textContent} ${(bar.lastChild as HTMLElement).style.width}`),
      );

it("sorts the lines", async () => {
  const tab = await aTab(api, "/orders/SO-1");

  await tab.link("Quantity").click();

  await sees(() => tab.column("Amount"), ["-€20.00", "€40.00", "€80.00"]);
});

it.each([
  ["product=lamp", ["1"]],
  ["sku=rake", ["2"]],
  ["category=light", ["1"]],
  ["shipped=yes", ["1"]],
  ["shipped=no", ["2", "3"]],
])("filters the lines by %s", async (filter, lines) => {
  const tab = await aTab(api, `/orders/SO-1?${filter}`);

  await sees(() => tab.column("Line"), lines);
});

it("shows a line's details, and more of them on request", async () => {
  const tab = await aTab(api, "/orders/SO-1");
  const values = () => tab.page.locator("table dd").allInnerTexts();

  await tab.button("Details of line 1").click();
  await sees(values, ["LAMP", "Lighting", "gift, new", ...range(1, 20).map(String)]);
  await tab.button("More details").click();
  await sees(values, ["LAMP", "Lighting", "gift, new", ...range(1, 22).map(String)]);
  expect(await tab.button("More details").count()).toBe(0);

  await tab.button("Details of line 2").click();
  await sees(() => tab.page.locator("table p").innerText(), "This line has no further details.");
});

it("charts the amount by category, for the lines that match the filter", async () => {
  const tab = await aTab(api, "/orders/SO-1");
  await sees(chartOf(tab), ["Garden€80.00 100%", "Lighting€40.00 50%", "No category-€20.00 25%"]);

  await tab.field("Shipped").selectOption("Yes");

  await sees(chartOf(tab), ["Lighting€40.00 100%"]);
});

it("charts the ten largest categories, and all on request", async () => {
  const products = await Promise.all(range(1, 12).map((n) => aProduct(api, { category: `C${n}` })));
  const { number } = await anOrder(api, { lines: products.map(({ key }) => ({ product_id: key })) });
  const tab = await aTab(api, `/orders/${number}`);
  const bars = () => tab.page.locator("aside li").count();

  await sees(bars, 10);
  await tab.button("Show all 12").click();
  await sees(bars, 12);
});

it("shows and pages the lines while the chart is still loading", async () => {
  const tab = await aBlankTab(api);
  const release = await tab.hold("LineSummary");
  await tab.page.goto("/orders/SO-1?size=2");

  await tab.link("Next").click();
  await sees(() => tab.column("Line"), ["3"]);
  expect(await tab.page.locator("aside [role=status]").innerText()).toBe("Loading the summary…");
  release();
  await sees(() => tab.page.locator("aside dd").allInnerTexts(), ["€100.00", "6", "3"]);
});

it("shows amounts to the last digit", async () => {
  const { number } = await anOrder(api, {
    lines: [{ unit_price: "9999999999999999.01" }, { unit_price: "0.001" }],
  });
  const tab = await aTab(api, `/orders/${number}`);

  await sees(() => tab.column("Unit price"), ["9,999,999,999,999,999.01", "0.001"]);
});

it("downloads the lines as CSV", async () => {
  const tab = await aTab(api, "/orders/SO-1");

  expect(await tab.download()).toEqual({
    name: "order-SO-1.csv",
    text: await api.get("/orders/SO-1/lines.csv").then((reply) => reply.text()),
  });
});
