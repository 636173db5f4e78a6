import { expect, it } from "@jest/globals";
import { seed } from "../../src/db/demo/seed.js";
import { anApi } from "../support/api.js";
import { codeBlocksOf } from "../support/docs.js";
import { aTab, sees } from "./browser.js";

const api = await anApi();
await seed(api.database.db, { lines: 2000, ordinaryOrders: 300 });
const addresses = (await codeBlocksOf("docs/browser.md")).flatMap(({ code }) => code.match(/^\/.*/gm) ?? []);

it.each(addresses)("finds something in the demo data at %s", async (address) => {
  const { page, bars } = await aTab(api, address);

  await sees(async () => /^[1-9]/.test(await page.locator(".toolbar p").innerText()), true);
  await sees(async () => (await bars()).length > 0, address.includes("chart="));
  expect(await page.getByRole("alert").filter({ hasText: /./ }).count()).toBe(0);
});
