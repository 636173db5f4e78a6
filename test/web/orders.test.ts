import { expect, it } from "@jest/globals";
import { anApi } from "../support/api.js";
import { aCustomer, anOrder, aProduct, range } from "../support/builders.js";
import { aTab, ROW_HEIGHT, sees } from "./browser.js";

// Order #n is placed late on the nth day of 2025, and has a total of n. Every tenth is the café's, for a lamp, and paid.
const api = await anApi();
const cafe = await aCustomer(api, { name: "Café Meadow", handle: "meadow", email: "ann@meadow.example" });
const lamp = await aProduct(api, { sku: "LAMP/2", name: "Desk Lamp", category: "Lighting", tags: ["gift"] });
for (const n of range(1, 55)) {
  await anOrder(api, {
    number: `#${n}`,
    placed_at: new Date(Date.UTC(2025, 0, n, 23, 30)).toISOString(),
    currency: n === 55 ? "EUR" : "GBP",
    lines: [{ unit_price: n, ...(n % 10 === 0 && { product_id: lamp.key }) }],
    ...(n % 10 === 0 && { status: "PAID", customer_id: cafe.key }),
  });
}
const THE_CAFES = ["#50", "#40", "#30", "#20", "#10"];

it("opens on the newest orders, with one request", async () => {
  const tab = await aTab(api, "/");

  await sees(() => tab.top("Number"), "#55");
  expect([await tab.status(), await tab.page.title()]).toEqual(["55 orders", "Orders · Pagebound"]);
  expect(await tab.page.locator("tbody tr").nth(5).locator("td").allInnerTexts()).toEqual([
    "#50",
    "Café Meadow",
    "19 Feb 2025, 23:30",
    "Paid",
    "1",
    "£50.00",
  ]);
  expect(tab.takeRequests()).toEqual(["Orders page"]);
});

it("sorts by a header, and the other way on a second click", async () => {
  const tab = await aTab(api, "/orders?page=2");

  await tab.link("Number").click();
  await sees(async () => (await tab.column("Number")).slice(0, 3), ["#1", "#2", "#3"]);
  await tab.link("Customer").click();
  await tab.link("Customer").click();

  await sees(async () => (await tab.column("Customer")).slice(4, 6), ["Café Meadow", "—"]);
  expect(await tab.page.locator("[aria-sort=descending]").innerText()).toBe("Customer");
});

it.each([
  ["Search", "#53", ["#53"]],
  ["Search", "cafe", THE_CAFES],
  ["Search", "ANN@meadow.example", THE_CAFES],
  ["Customer", " MEADOW ", THE_CAFES],
  ["Product", "desk", THE_CAFES],
  ["Placed from", "2025-02-23", ["#55", "#54"]],
  ["Placed to", "2025-01-02", ["#2", "#1"]],
  ["Total at least", "53.5", ["#55", "#54"]],
])("filters by %s %s, and clears the filter", async (label, text, expected) => {
  const tab = await aTab(api, "/orders?page=2");

  await tab.enter(label, text);
  await sees(() => tab.column("Number"), expected);
  await tab.button("Clear").click();
  await sees(tab.status, "55 orders");
  expect(await tab.field(label).inputValue()).toBe("");
});

it("keeps filter, sort and chart through a reload", async () => {
  const tab = await aTab(api, "/orders");
  await tab.field("Status").selectOption("Paid");
  await tab.link("Total").click();
  await tab.button("Chart").click();

  await tab.page.reload();

  await sees(() => tab.column("Number"), THE_CAFES.toReversed());
  await sees(tab.bars, ["Jan 2025£60.00 66.6667%", "Feb 2025£90.00 100%"]);
  expect(await tab.field("Status").inputValue()).toBe("PAID");
});

it("comes back from an order to the scrolled place that led to it", async () => {
  const tab = await aTab(api, "/orders");
  await sees(tab.status, "55 orders");
  await tab.wheel(12 * ROW_HEIGHT);
  await sees(tab.address, "/orders?row=13");
  await tab.link("#40").click();
  await sees(tab.status, "1 line");

  await tab.page.goBack();

  await sees(() => tab.top("Number"), "#43");
});

it("charts what is listed, each currency apart, in any grouping", async () => {
  const tab = await aTab(api, "/orders?least=50&chart=status");
  await sees(tab.bars, ["Open£210.00 100%", "Paid£50.00 23.8095%", "Open€55.00 100%"]);
  expect(await tab.page.locator("aside h3").allTextContents()).toEqual([
    "£260.00 in 5 orders",
    "€55.00 in 1 order",
  ]);

  await tab.field("By").selectOption("Customer");
  await sees(tab.bars, ["No customer£210.00 100%", "Café Meadow£50.00 23.8095%", "No customer€55.00 100%"]);
  await tab.link("Café Meadow").click();

  await sees(tab.address, "/customers/meadow");
});

it("charts the latest twelve periods, and all on request", async () => {
  const tab = await aTab(api, "/orders?to=2025-01-20&chart=day");
  await sees(async () => (await tab.bars())[0], "9 Jan 2025£9.00 45%");
  expect(await tab.page.locator("aside .marked").innerText()).toBe(
    "These are the latest 12. They add up to £174.00, of £210.00 in all.",
  );

  await tab.button("Show all 20").click();

  await sees(async () => (await tab.bars())[0], "1 Jan 2025£1.00 5%");
  expect(await tab.page.locator("aside .marked").count()).toBe(0);
});

it("charts a product's own lines, with empty periods, and net revenue for whole orders", async () => {
  const shop = await anApi();
  const mug = await aProduct(shop, { sku: "MUG" });
  for (const placed_at of ["2025-01-15Z", "2025-03-15Z"]) {
    await anOrder(shop, {
      placed_at,
      discount: 1,
      lines: [{ product_id: mug.key, unit_price: 4 }, { unit_price: 1000 }],
    });
  }
  const tab = await aTab(shop, "/products/MUG?chart=month");
  await sees(tab.bars, ["Jan 20254.00 100%", "Feb 20250.00 0%", "Mar 20254.00 100%"]);
  expect(await tab.page.locator("aside h3").textContent()).toBe("8.00 in 2 orders");

  await tab.link("Orders").click();
  await tab.button("Chart").click();

  await tab.page.getByText("2,006.00 after discounts, without tax and cancelled orders.").waitFor();
});

it("downloads the lines of the listed orders, in their order", async () => {
  const tab = await aTab(api, "/orders?status=PAID&least=30");

  const { name, text } = await tab.download();

  expect([name, text.match(/#\d+/g)]).toEqual(["orders.csv", ["#50", "#40", "#30"]]);
});

it("leads from the customers to one, with their orders", async () => {
  const tab = await aTab(api, "/customers");

  await tab.link("Café Meadow").click();
  await sees(() => tab.column("Number"), THE_CAFES);
  await tab.enter("Total at least", "40");

  await sees(() => tab.column("Number"), ["#50", "#40"]);
  expect(tab.address()).toBe("/customers/meadow?least=40");
  expect(await tab.facts()).toMatchObject({
    Handle: "meadow",
    Email: "ann@meadow.example",
    Status: "Active",
  });
});

it("finds a product, and shows the orders that hold it", async () => {
  const tab = await aTab(api, "/products");
  await tab.pick("Category", "light", "Lighting");
  await tab.enter("Tag", "GIFT");
  await sees(tab.address, "/products?category=Lighting&tag=gift");
  await tab.enter("Search", "lamp desk");
  await sees(() => tab.column("SKU"), ["LAMP/2"]);

  await tab.link("Desk Lamp").click();
  await tab.page.reload();

  await sees(() => tab.column("Number"), THE_CAFES);
  expect(await tab.facts()).toEqual({
    SKU: "LAMP/2",
    Category: "Lighting",
    Tags: "gift",
    "Ordered in": "5 lines",
  });
});

it("leaves out values in the URL that no control could have given, and says which filters", async () => {
  const tab = await aTab(
    api,
    "/orders?page=-1&size=0&sort=x&status=constructor&from=2025-02-31&to=0000-01-01&search=%00",
  );

  await sees(tab.status, "55 orders");
  expect(await tab.alert()).toBe(
    ["Search", "Status", "Placed from", "Placed to"]
      .map((label) => `“${label}” is left out: its value in the address is not valid.`)
      .join(" "),
  );
});

it("says that an impossible date is left out, until it is mended or cleared", async () => {
  const tab = await aTab(api, "/orders", { locale: "en-US" });
  const date = tab.field("Placed to");

  await tab.typeDate("Placed to", "02312025");
  await sees(tab.alert, "There is no such date. This filter is left out.");
  await tab.typeDate("Placed to", "01022025");
  await sees(tab.status, "2 orders");
  await tab.typeDate("Placed to", "0231");
  await sees(tab.status, "55 orders");
  expect(await tab.alert()).toBe("There is no such date. This filter is left out.");
  await tab.button("Clear").click();

  await sees(() => date.evaluate((input: HTMLInputElement) => input.validity.badInput), false);
  expect(await tab.page.getByRole("alert").count()).toBe(0);
});
