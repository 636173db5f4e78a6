import { expect, it } from "@jest/globals";
import { anApi } from "../support/api.js";
import { aCustomer, anOrder, range } from "../support/builders.js";
import { aTab, sees } from "./browser.js";

const numbers = (from: number, to: number) => range(from, to).map((n) => `SO-${100 + n}`);

// Order n is placed late on the nth day of 2025, and has a total of n. Every tenth is paid, and is the florist's.
const api = await anApi();
const florist = await aCustomer(api, { name: "Meadow Florist", handle: "meadow" });
for (const n of range(1, 95)) {
  await anOrder(api, {
    number: `SO-${100 + n}`,
    placed_at: new Date(Date.UTC(2025, 0, n, 23, 30)).toISOString(),
    currency: "GBP",
    lines: [{ unit_price: n }],
    ...(n % 10 === 0 && { status: "PAID", customer_id: florist.key }),
  });
}

it("opens on the first page of orders, and asks for that page alone", async () => {
  const tab = await aTab(api, "/");

  await sees(() => tab.column("Number"), numbers(1, 25));
  expect(await tab.status()).toBe("1–25 of 95 orders");
  expect(await tab.page.title()).toBe("Orders · Pagebound");
  expect(await tab.page.locator("tbody tr").nth(9).locator("td").allInnerTexts()).toEqual([
    "SO-110",
    "Meadow Florist",
    "10 Jan 2025, 23:30",
    "Paid",
    "1",
    "£10.00",
  ]);
  expect(tab.operations).toEqual(["Orders"]);
});

it.each([
  ["First", "", 1, 10, "First ‹ [1] 2 3 4 5 › Last"],
  ["Previous", "&page=4", 31, 40, "First ‹ 2 3 [4] 5 6 › Last"],
  ["7", "&page=7", 61, 70, "First ‹ 5 6 [7] 8 9 › Last"],
  ["Next", "&page=6", 51, 60, "First ‹ 4 5 [6] 7 8 › Last"],
  ["Last", "&page=10", 91, 95, "First ‹ 6 7 8 9 [10] › Last"],
])("goes from page 5 by the link %s", async (link, page, from, to, bar) => {
  const tab = await aTab(api, "/orders?size=10&page=5");
  await sees(tab.bar, "First ‹ 3 4 [5] 6 7 › Last");

  await tab.link(link).click();

  await sees(() => tab.column("Number"), numbers(from, to));
  expect([tab.address(), await tab.bar()]).toEqual([`/orders?size=10${page}`, bar]);
});

it("goes to a typed page, or to the last if there are fewer", async () => {
  const tab = await aTab(api, "/orders");

  await tab.enter("Go to page", "3");
  await sees(tab.status, "51–75 of 95 orders");
  await tab.enter("Go to page", "99999999999999999999999");
  await sees(tab.status, "76–95 of 95 orders");
  expect(tab.address()).toBe("/orders?page=4");
});

it("starts again from page 1 with a new page size", async () => {
  const tab = await aTab(api, "/orders?page=2");

  await tab.field("Rows").selectOption("50");

  await sees(() => tab.column("Number"), numbers(1, 50));
  expect(tab.address()).toBe("/orders?size=50");
});

it("sorts by a header, and the other way on a second click", async () => {
  const tab = await aTab(api, "/orders?size=3&page=2");

  await tab.link("Total").click();
  await sees(() => tab.column("Total"), ["£1.00", "£2.00", "£3.00"]);
  await tab.link("Total").click();
  await sees(() => tab.column("Total"), ["£95.00", "£94.00", "£93.00"]);
  expect(await tab.page.locator("[aria-sort=descending]").innerText()).toBe("Total");
});

it.each([
  ["Number", "so-19", numbers(90, 95)],
  ["Customer", " FLORIST ", range(11, 19).map((n) => `SO-${n}0`)],
  ["Placed from", "2025-04-04", numbers(94, 95)],
  ["Placed to", "2025-01-02", numbers(1, 2)],
  ["Total at least", "92.5", numbers(93, 95)],
])("filters by %s, and clears the filter", async (label, text, expected) => {
  const tab = await aTab(api, "/orders?page=2");

  await tab.enter(label, text);
  await sees(() => tab.column("Number"), expected);
  await tab.button("Clear").click();
  await sees(tab.status, "1–25 of 95 orders");
  expect(await tab.field(label).inputValue()).toBe("");
});

it("keeps filter, sort, size and page through a reload, and undoes each with Back", async () => {
  const tab = await aTab(api, "/orders?size=2&sort=total&direction=desc");
  await tab.field("Status").selectOption("Paid");
  await tab.link("Next").click();

  await tab.page.reload();
  await sees(() => tab.column("Number"), ["SO-170", "SO-160"]);
  expect(await tab.field("Status").inputValue()).toBe("PAID");
  await tab.page.goBack();
  await sees(() => tab.column("Number"), ["SO-190", "SO-180"]);
  await tab.page.goBack();
  await sees(() => tab.column("Number"), ["SO-195", "SO-194"]);
  expect(await tab.field("Status").inputValue()).toBe("");
});

it("comes back from an order to the page that led to it", async () => {
  const tab = await aTab(api, "/orders?page=2");
  await tab.link("SO-130").click();
  await sees(tab.status, "1–1 of 1 line");

  await tab.page.goBack();

  await sees(tab.status, "26–50 of 95 orders");
});

it("leads from a customer to their orders", async () => {
  const tab = await aTab(api, "/customers");

  await tab.link("Meadow Florist").click();

  await sees(tab.status, "1–9 of 9 orders");
  expect(await tab.field("Customer's handle").inputValue()).toBe("meadow");
});

it("corrects the URL of a page past the last", async () => {
  const tab = await aTab(api, "/orders?page=99999999999");

  await sees(tab.address, "/orders?page=4");
  await sees(tab.status, "76–95 of 95 orders");
});

it("ignores values in the URL that no control could have given", async () => {
  const tab = await aTab(
    api,
    "/orders?page=-1&size=0&sort=x&status=constructor&from=soon&least=1e&number=%00",
  );

  await sees(tab.status, "1–25 of 95 orders");
});
