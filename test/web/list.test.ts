import { expect, it } from "@jest/globals";
import { anApi } from "../support/api.js";
import { anOrder, range } from "../support/builders.js";
import { aTab, PHONE, ROW_HEIGHT, sees } from "./browser.js";

// What every list does, shown on an order's lines.
const api = await anApi();
await anOrder(api, { number: "A", lines: 455 });

it.each([
  ["First", "", "1", "First ‹ [1] 2 3 4 5 › Last"],
  ["Previous", "?page=4", "151", "First ‹ 2 3 [4] 5 6 › Last"],
  ["7", "?page=7", "301", "First ‹ 5 6 [7] 8 9 › Last"],
  ["Next", "?page=6", "251", "First ‹ 4 5 [6] 7 8 › Last"],
  ["Last", "?page=10", "451", "First ‹ 6 7 8 9 [10] › Last"],
])("goes from page 5 by the link %s", async (link, search, top, bar) => {
  const tab = await aTab(api, "/orders/A?page=5");
  await sees(tab.bar, "First ‹ 3 4 [5] 6 7 › Last");

  await tab.link(link).click();

  await sees(() => tab.top("Line"), top);
  expect([tab.address(), await tab.bar()]).toEqual([`/orders/A${search}`, bar]);
});

it("goes by Last to the last row of a list of one page", async () => {
  const tab = await aTab(api, `/orders/${(await anOrder(api, { lines: 45 })).number}?row=5`);
  await sees(() => tab.top("Line"), "5");

  await tab.link("Last").click();

  await sees(async () => (await tab.column("Line")).at(-1), "45");
});

it("goes to a typed page, or to the last if there are fewer, and the box stays where it is", async () => {
  const tab = await aTab(api, "/orders/A");
  await sees(tab.status, "455 lines");
  const box = await tab.field("Go to page").boundingBox();

  await tab.enter("Go to page", "3");
  await sees(() => tab.top("Line"), "101");
  await tab.enter("Go to page", "99999999999999999999999");

  await sees(() => tab.column("Line"), range(451, 455).map(String));
  expect([tab.address(), await tab.field("Go to page").boundingBox()]).toEqual(["/orders/A?page=10", box]);
});

it("keeps the scrolled place in the URL, through a reload and another page size", async () => {
  const tab = await aTab(api, "/orders/A?page=2");
  await sees(() => tab.top("Line"), "51");

  await tab.wheel(7 * ROW_HEIGHT);
  await sees(tab.address, "/orders/A?row=58");
  await tab.page.reload();
  await sees(() => tab.top("Line"), "58");
  await tab.field("Rows").selectOption("10");

  await sees(tab.bar, "First ‹ 4 5 [6] 7 8 › Last");
  expect([tab.address(), await tab.top("Line")]).toEqual(["/orders/A?row=58&size=10", "58"]);
});

it("undoes a page, a sort and a filter with Back, each to its place", async () => {
  const tab = await aTab(api, "/orders/A?row=123");
  await tab.field("Shipped").selectOption("Not yet");
  await tab.link("Line").click();
  await sees(() => tab.top("Line"), "455");
  await tab.link("Next").click();
  await sees(() => tab.top("Line"), "405");

  for (const top of ["455", "1", "123"]) {
    await tab.page.goBack();
    await sees(() => tab.top("Line"), top);
  }
  expect(await tab.field("Shipped").inputValue()).toBe("");
});

it("corrects the URL of a page past the last", async () => {
  const tab = await aTab(api, "/orders/A?page=99999999999");

  await sees(tab.address, "/orders/A?page=10");
  await sees(() => tab.top("Line"), "451");
});

it("keeps the headers and the pager in sight, far down the list", async () => {
  const { page, top } = await aTab(api, "/orders/A?page=6");
  await sees(() => top("Line"), "251");

  const header = (await page.locator("thead").boundingBox())!;
  const rows = (await page.locator(".scroller").boundingBox())!;
  expect(header.y - rows.y).toBeLessThanOrEqual(1);
  expect(await page.evaluate(() => document.documentElement.scrollHeight)).toBe(page.viewportSize()!.height);
});

it("folds the filters away on a phone, and sorts and pages by touch", async () => {
  const tab = await aTab(api, "/orders/A?shipped=no", PHONE);
  await sees(() => tab.top("Line"), "1");
  expect(await tab.field("Category").isVisible()).toBe(false);
  const next = (await tab.link("Next").boundingBox())!;
  expect(next.y + next.height).toBeLessThan(PHONE.viewport.height);

  await tab.link("Next").tap();
  await sees(() => tab.top("Line"), "51");
  await tab.button("Filter (1), sort").tap();
  await tab.link("Line").tap();

  await sees(() => tab.top("Line"), "455");
  expect(await tab.field("Category").isVisible()).toBe(true);
});

it("ends where the list now does, if rows were deleted since they were counted", async () => {
  const { number, key } = await anOrder(api, { lines: 300 });
  const tab = await aTab(api, `/orders/${number}`);
  await sees(tab.status, "300 lines");
  await api.sql`delete from order_lines where order_id = ${key} and line_number > 104`;

  await tab.link("3").click();

  await sees(() => tab.column("Line"), ["101", "102", "103", "104"]);
  expect(await tab.status()).toBe("104 lines");
});
