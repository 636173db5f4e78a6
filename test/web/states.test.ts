import { expect, it } from "@jest/globals";
import { anApi } from "../support/api.js";
import { anOrder } from "../support/builders.js";
import { aBlankTab, aTab, sees, type Tab } from "./browser.js";

const api = await anApi({ PAGEBOUND_STATEMENT_TIMEOUT_MS: "2000" });
await anOrder(api, { number: "EMPTY" });
await anOrder(api, { number: "SO-1", lines: 300 });

const stateOf =
  ({ page }: Tab) =>
  () =>
    page.locator(".state").innerText();

it.each([
  ["/customers", "There are no customers yet."],
  ["/orders?search=nothing", "No orders match these filters."],
  ["/orders/EMPTY", "There are no lines yet."],
  ["/orders/SO-2", "There is no such order. See all orders"],
  ["/products/nothing", "There is no such product. See all products"],
])("says at %s that there is nothing to show", async (address, message) => {
  await sees(stateOf(await aTab(api, address)), message);
});

it("says how to import into an empty store", async () => {
  const tab = await aTab(await anApi(), "/");

  await sees(stateOf(tab), "There are no orders yet. Import a file that your shop has exported.");
});

it("opens an address with a bare percent sign", async () => {
  await anOrder(api, { number: "100%" });
  const tab = await aTab(api, "/orders/100%");

  await sees(tab.status, "0 lines");
  await api.sql`delete from orders where number = '100%'`;
  await sees(stateOf(tab), "There is no such order. See all orders");
});

it("says in plain words that a route is unknown", async () => {
  const tab = await aTab(api, "/no/such/route");

  await sees(stateOf(tab), "There is no such page. See all orders");
  expect(tab.takeProblems()).toEqual([expect.stringContaining("status of 404")]);
});

it("says that it is loading, and keeps the last rows in sight meanwhile", async () => {
  const tab = await aTab(api, "/orders");
  await sees(tab.status, "2 orders");
  const release = await tab.hold("Orders");

  await tab.link("Number").click();

  await sees(tab.status, "Loading orders…");
  expect(await tab.page.locator("td[data-label=Number]").allInnerTexts()).toEqual(["SO-1", "EMPTY"]);
  release();
  await sees(() => tab.column("Number"), ["EMPTY", "SO-1"]);
});

it("shows the server's error, and recovers on Try again", async () => {
  const tab = await aBlankTab(api);

  await api.sql.begin(async (sql) => {
    await sql`lock table orders`;
    await tab.page.goto("/orders");
    expect(await tab.alert()).toMatch(/time|too long/i);
  });
  await tab.button("Try again").click();

  await sees(tab.status, "2 orders");
});

it("says when the server cannot be reached, however often it is tried, and keeps the focus on Next", async () => {
  const tab = await aTab(api, "/orders/SO-1?size=250");
  await sees(tab.status, "300 lines");
  tab.takeRequests();

  await tab.page.context().setOffline(true);
  await tab.link("Next").press("Enter");
  await sees(tab.alert, "The server could not be reached.");
  expect(await tab.page.locator(":focus").getAttribute("aria-label")).toBe("Next");
  await Promise.all([tab.page.waitForEvent("requestfailed"), tab.button("Try again").click()]);
  await sees(tab.alert, "The server could not be reached.");
  await tab.page.context().setOffline(false);
  await tab.button("Try again").click();

  await sees(() => tab.top("Line"), "251");
  expect(tab.takeRequests()).toEqual(Array(3).fill("Lines page"));
  expect(tab.takeProblems().filter((problem) => !problem.includes("INTERNET_DISCONNECTED"))).toEqual([]);
});

it("keeps the table when a proxy fails the chart's request", async () => {
  const tab = await aBlankTab(api);
  await tab.page.route("/graphql", (route) =>
    route.request().postDataJSON().operationName === "LineSummary"
      ? route.fulfill({ status: 502, contentType: "text/html", body: "<h1>Bad Gateway</h1>" })
      : route.fallback(),
  );

  await tab.page.goto("/orders/SO-1?chart=category");

  await sees(tab.alert, "The server answered with status 502.");
  await sees(() => tab.top("Line"), "1");
  expect(tab.takeProblems()).toEqual([expect.stringContaining("status of 502")]);
});

it("keeps the list when its chart cannot be drawn", async () => {
  const tab = await aBlankTab(api);
  await tab.page.route("/graphql", (route) =>
    route.request().postDataJSON().operationName === "Totals"
      ? route.fulfill({ json: { data: { orders: { currencies: [{ currency: "not one", amount: "1" }] } } } })
      : route.fallback(),
  );

  await tab.page.goto("/orders?chart=status");

  await sees(tab.alert, "This could not be shown.");
  await sees(tab.status, "2 orders");
  expect(tab.takeProblems()).toContainEqual(expect.stringContaining("Invalid currency code"));
});
