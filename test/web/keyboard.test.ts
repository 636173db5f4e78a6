import { expect, it } from "@jest/globals";
import type { Locator } from "playwright-core";
import { anApi } from "../support/api.js";
import { aCustomer, anOrder, aProduct } from "../support/builders.js";
import { aTab, sees, type Tab } from "./browser.js";

const api = await anApi();
await aProduct(api, { sku: "JAR" });
await anOrder(api, { number: "LONG", lines: 2000 });
await anOrder(api, { number: "SHORT", lines: 2 });

const hasFocus = (target: Locator) => target.evaluate((element) => element === document.activeElement);

/** Presses Tab until the target has the focus, types the text and presses the key. Gives the number of Tabs. */
async function use({ page }: Tab, target: Locator, text = "", key = "Enter") {
  let presses = 0;
  for (; presses < 60 && !(await hasFocus(target)); presses++) await page.keyboard.press("Tab");
  expect(await hasFocus(target)).toBe(true);
  await page.keyboard.type(text);
  if (key) await page.keyboard.press(key);
  return presses;
}

async function dialogCloses({ page }: Tab) {
  await page.getByRole("dialog").waitFor({ state: "detached" });
}

it("searches, opens an order, and skips to the page box in a few Tabs", async () => {
  const tab = await aTab(api, "/orders");
  await use(tab, tab.field("Search"), "long");
  await sees(tab.status, "1 order");
  await use(tab, tab.link("LONG"));
  await sees(tab.status, "2,000 lines");

  expect(await use(tab, tab.button("Skip to the page box"))).toBeLessThan(6);
  expect(await use(tab, tab.field("Go to page"), "30")).toBe(0);

  await sees(() => tab.top("Line"), "1,451");
});

it("sorts, tabs through only the rows in sight, and pages on without losing the focus", async () => {
  const tab = await aTab(api, "/orders/LONG");
  await use(tab, tab.link("Line"));
  await sees(() => tab.top("Line"), "2,000");

  expect(await use(tab, tab.link("Next"))).toBeLessThan(30);
  await sees(() => tab.top("Line"), "1,950");
  await tab.page.keyboard.press("Enter");

  await sees(() => tab.top("Line"), "1,900");
});

it("edits a line, ships, and changes the status, with the focus handed back each time", async () => {
  const tab = await aTab(api, "/orders/SHORT");

  await use(tab, tab.button("Change status"));
  await use(tab, tab.field("New status"), "S", "");
  await use(tab, tab.button("Save"));
  await dialogCloses(tab);
  expect(await hasFocus(tab.button("Change status"))).toBe(true);
  await use(tab, tab.button("Ship lines"));
  await use(tab, tab.button("Ship 2 lines"));
  await dialogCloses(tab);
  await use(tab, tab.button("Open line 2"));
  await use(tab, tab.field("Quantity"), "7");
  await dialogCloses(tab);

  await sees(() => tab.column("Quantity"), ["1", "7"]);
  expect([(await tab.facts()).Status, await tab.column("Shipped")]).toEqual([
    "Shipped",
    Array(2).fill(expect.stringMatching(/\d{4}$/)),
  ]);
  await tab.page.keyboard.press("Enter");
  await use(tab, tab.field("Quantity"), "9", "Escape");
  await dialogCloses(tab);
  expect(await hasFocus(tab.button("Open line 2"))).toBe(true);
});

it("picks from a list, which Escape closes before it closes the dialog", async () => {
  const tab = await aTab(api, "/orders/SHORT");
  await use(tab, tab.button("Add a line"));
  await use(tab, tab.field("Product"), "jar", "");
  await sees(() => tab.page.locator("[role=option]").allInnerTexts(), ["Mug JAR"]);

  for (const key of ["ArrowDown", "Enter", "ArrowDown", "Escape"]) await tab.page.keyboard.press(key);

  expect([await tab.field("Product").inputValue(), await tab.page.getByRole("listbox").count()]).toEqual([
    "Mug (JAR)",
    0,
  ]);
});

it.each([[["ArrowDown", "Tab"]], [["Enter"]]])("takes the one choice that matches on %j", async (keys) => {
  await aProduct(api, { name: `Teapot ${keys.length}`, sku: `POT-${keys.length}` });
  const tab = await aTab(api, "/orders/SHORT");
  await tab.button("Add a line").click();
  await tab.field("Product").fill(`teap ${keys.length}`);
  await sees(() => tab.page.locator("[role=option]").count(), 1);

  for (const key of keys) await tab.page.keyboard.press(key);

  await sees(() => tab.field("Product").inputValue(), `Teapot ${keys.length} (POT-${keys.length})`);
});

it("ticks no row that has scrolled out of sight", async () => {
  const tab = await aTab(api, "/orders/LONG");
  await tab.field("Select line 1").focus();

  for (const key of ["ArrowDown", "ArrowDown"]) await tab.page.keyboard.press(key);
  await sees(() => tab.top("Line"), "3");
  await tab.page.keyboard.press("Space");

  expect(await tab.page.locator(".ticks, tbody :checked").count()).toBe(0);
});

it("opens the chart, and downloads", async () => {
  const tab = await aTab(api, "/orders?search=long");

  await use(tab, tab.button("Chart"));
  const [file] = await Promise.all([tab.page.waitForEvent("download"), use(tab, tab.link("Download CSV"))]);

  await sees(async () => (await tab.bars()).length, 1);
  expect(file.suggestedFilename()).toBe("orders.csv");
});

it("authorizes a customer, one Tab from their tick", async () => {
  await aCustomer(api, { name: "Keys", status: "REGISTERED" });
  const tab = await aTab(api, "/customers");

  await use(tab, tab.field("Select Keys"), "", "Space");
  expect(await use(tab, tab.button("Skip to Authorize"))).toBe(1);
  expect(await use(tab, tab.button("Authorize 1"))).toBe(0);
  await use(tab, tab.button("Authorize 1 customer"));

  await sees(tab.notice, "Authorized 1 customer.");
});

it("imports a file", async () => {
  const tab = await aTab(api, "/import");
  const buffer = Buffer.from("order,sku,quantity,price\nKEYS,JAR,1,2\n");

  const [chooser] = await Promise.all([
    tab.page.waitForEvent("filechooser"),
    use(tab, tab.page.locator("[type=file]"), "", "Space"),
  ]);
  await chooser.setFiles({ name: "keys.csv", mimeType: "text/csv", buffer });
  await use(tab, tab.button("Import"));

  await sees(tab.status, "Imported 1 line in 1 order. See the orders");
});
