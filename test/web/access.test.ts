import { describe, expect, it } from "@jest/globals";
import type { Locator } from "playwright-core";
import { anApi } from "../support/api.js";
import { aCustomer, anOrder, aProduct } from "../support/builders.js";
import { aTab, sees, type Tab } from "./browser.js";

const MARKUP = `<img src=x onerror="console.error(1)"><b>&amp;</b>`;
const LONG = "Wholesale".repeat(25);

const api = await anApi();
const long = await aCustomer(api, { name: LONG, handle: LONG, country: LONG, status: "REGISTERED" });
const product = await aProduct(api, { name: LONG, category: LONG, sku: LONG });
await anOrder(api, { number: "A-1", lines: 60 });
await anOrder(api, { number: LONG, customer_id: long.key, lines: [{ product_id: product.key }] });

const hasFocus = (target: Locator) => target.evaluate((element) => element === document.activeElement);

/** Presses Tab until the target has the focus, and then the key. */
async function press({ page }: Tab, target: Locator, key = "Enter") {
  for (let presses = 0; presses < 100 && !(await hasFocus(target)); presses++)
    await page.keyboard.press("Tab");
  expect(await hasFocus(target)).toBe(true);
  await page.keyboard.press(key);
}

describe("by keyboard", () => {
  it("opens an order, sorts it, opens a line and pages on without losing the focus", async () => {
    const tab = await aTab(api, "/orders");
    await press(tab, tab.link("A-1"));
    await tab.field("Rows").selectOption("10");

    await press(tab, tab.link("Line"));
    await press(tab, tab.button("Details of line 60"), "Space");
    await tab.page.getByText("This line has no further details.").waitFor();
    await press(tab, tab.link("Next"));
    await sees(tab.status, "11–20 of 60 lines");
    await tab.page.keyboard.press("Enter");

    await sees(tab.status, "21–30 of 60 lines");
  });

  it("authorizes a customer", async () => {
    await aCustomer(api, { name: "Keys", status: "REGISTERED" });
    const tab = await aTab(api, "/customers");

    await press(tab, tab.field("Select Keys"), "Space");
    await press(tab, tab.button("Authorize 1"));

    await sees(tab.alert, "Authorized 1 customer.");
  });
});

describe.each([320, 768, 1024])("%d pixels wide", (width) => {
  it.each([
    ["orders", "/orders"],
    ["customers", "/customers"],
    ["an order", `/orders/${LONG}`],
  ])("fits %s, long text and all, with no sideways scrolling", async (_page, address) => {
    const { page } = await aTab(api, address, { viewport: { width, height: 700 } });
    await page.getByRole("table").waitFor();
    await sees(() => page.getByText("Loading").count(), 0);

    expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(width);
  });
});

it("sorts and pages by touch on a phone, and shows each page from its top", async () => {
  const tab = await aTab(api, "/orders/A-1?size=25", {
    viewport: { width: 375, height: 700 },
    hasTouch: true,
  });

  await tab.link("Line").tap();
  await tab.link("Next").tap();

  await sees(async () => (await tab.column("Line"))[0], "35");
  expect((await tab.page.getByRole("search").boundingBox())!.y).toBeGreaterThanOrEqual(0);
});

it("cuts long text with an ellipsis, and shows it whole on demand", async () => {
  const tab = await aTab(api, "/orders");
  const cell = tab.page.locator("td[data-label=Customer]", { hasText: LONG });
  const look = () =>
    cell.locator("bdi").evaluate((text) => ({
      isCut: text.scrollWidth > text.clientWidth,
      overflow: getComputedStyle(text).textOverflow,
    }));
  expect(await look()).toEqual({ isCut: true, overflow: "ellipsis" });

  await cell.getByRole("button", { name: "Show the whole text" }).click();

  expect((await look()).isCut).toBe(false);
  expect(await tab.page.locator("tr", { hasText: "A-1" }).getByRole("button").count()).toBe(0);
});

it("shows markup in users' text as text", async () => {
  const customer = await aCustomer(api, { name: MARKUP });
  const { key } = await aProduct(api, { name: MARKUP, category: MARKUP });
  await anOrder(api, { number: MARKUP, customer_id: customer.key, lines: [{ product_id: key }] });
  const tab = await aTab(api, "/orders");

  await tab.link(MARKUP).click();
  await tab.button("Details of line 1").click();

  // The customer, the product, and its category in the details and in the chart.
  await sees(() => tab.page.getByText(MARKUP, { exact: true }).count(), 4);
  expect(await tab.page.title()).toBe(`Order ${MARKUP} · Pagebound`);
  expect(await tab.page.locator("main img, main b").count()).toBe(0);
});

it.each(["2025/7 #1?a=b&c", "100%", "a%2Fb", "Ü 注文", "lines.csv"])(
  "opens, reloads and downloads the order numbered %s",
  async (number) => {
    await anOrder(api, { number, lines: 1 });
    const tab = await aTab(api, "/orders");

    await tab.link(number).click();
    await tab.page.reload();

    await sees(tab.status, "1–1 of 1 line");
    expect((await tab.download()).text).toContain(number);
  },
);
