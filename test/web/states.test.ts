import { expect, it } from "@jest/globals";
import { anApi } from "../support/api.js";
import { anOrder } from "../support/builders.js";
import { aBlankTab, aTab, sees } from "./browser.js";

const api = await anApi({ PAGEBOUND_STATEMENT_TIMEOUT_MS: "2000" });
await anOrder(api, { number: "EMPTY" });
await anOrder(api, { number: "SO-1", lines: 3 });

it.each([
  ["/customers", "There are no customers yet."],
  ["/orders?number=nothing", "No orders match these filters."],
  ["/orders/EMPTY", "There are no lines yet."],
  ["/orders/SO-2", "There is no such order. See all orders"],
])("says at %s that there is nothing to show", async (address, message) => {
  await sees((await aTab(api, address)).status, message);
});

it("says that it is loading, and keeps the last page in sight meanwhile", async () => {
  const tab = await aBlankTab(api);
  const releaseFirst = await tab.hold("Orders");
  await tab.page.goto("/orders?size=1");
  await sees(tab.status, "Loading orders…");
  releaseFirst();
  await sees(tab.status, "1–1 of 2 orders");

  const releaseNext = await tab.hold("Orders");
  await tab.link("Next").click();
  await sees(tab.status, "Loading orders…");
  expect(await tab.column("Number")).toEqual(["EMPTY"]);
  releaseNext();
  await sees(() => tab.column("Number"), ["SO-1"]);
});

it("shows the server's error, and recovers on Try again", async () => {
  const tab = await aBlankTab(api);

  await api.sql.begin(async (sql) => {
    await sql`lock table orders`;
    await tab.page.goto("/orders");
    expect(await tab.alert()).toMatch(/time|too long/i);
  });
  await tab.button("Try again").click();

  await sees(tab.status, "1–2 of 2 orders");
});

it("says when the server cannot be reached, however often it is tried", async () => {
  const tab = await aTab(api, "/orders?size=1");
  await sees(tab.status, "1–1 of 2 orders");

  await tab.page.context().setOffline(true);
  await tab.link("Next").click();
  await Promise.all([tab.page.waitForEvent("requestfailed"), tab.button("Try again").click()]);
  await sees(tab.alert, "The server could not be reached.");
  await tab.page.context().setOffline(false);
  await tab.button("Try again").click();

  await sees(tab.status, "2–2 of 2 orders");
  expect(tab.takeProblems()).toEqual(
    Array(2).fill("Failed to load resource: net::ERR_INTERNET_DISCONNECTED"),
  );
});

it("keeps the table when a proxy fails the chart's request", async () => {
  const tab = await aBlankTab(api);
  await tab.page.route("/graphql", (route) =>
    route.request().postDataJSON().operationName === "LineSummary"
      ? route.fulfill({ status: 502, contentType: "text/html", body: "<h1>Bad Gateway</h1>" })
      : route.fallback(),
  );

  await tab.page.goto("/orders/SO-1");

  await sees(tab.alert, "The server answered with status 502.");
  expect(await tab.column("Line")).toEqual(["1", "2", "3"]);
  expect(tab.takeProblems()).toEqual([expect.stringContaining("status of 502")]);
});
