import { beforeAll, expect, it } from "@jest/globals";
import { seed } from "../../src/db/demo/seed.js";
import { anApi } from "../support/api.js";
import { range } from "../support/builders.js";
import { aTab, sees } from "./browser.js";

const api = await anApi();
beforeAll(() => seed(api.database.db, { ordinaryOrders: 10 }), 300_000);

it("reaches page 19,980 of a million lines in one step and one request", async () => {
  const tab = await aTab(api, "/");
  await tab.link("BIG-1").click();
  await sees(tab.status, "1–50 of 1,000,000 lines");

  await tab.enter("Go to page", "19,980");

  await sees(
    () => tab.column("Line"),
    range(998_951, 999_000).map((n) => n.toLocaleString("en")),
  );
  expect(await tab.bar()).toBe("First ‹ 19,978 19,979 [19,980] 19,981 19,982 › Last");
  expect(tab.address()).toBe("/orders/BIG-1?page=19980");
  expect(tab.operations).toEqual(["Orders", "Order", "Lines", "LineSummary", "Lines"]);
});
