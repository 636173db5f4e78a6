import { expect, it } from "@jest/globals";
import { anApi } from "../support/api.js";
import { anOrder } from "../support/builders.js";
import { sees } from "./browser.js";
import { aFirefox, ENTER } from "./firefox.js";

// What browsers do most differently: scrollbars and date fields.
const api = await anApi();
await anOrder(api, { number: "LONG", placed_at: "2025-01-01Z", lines: 5000 });
await anOrder(api, { number: "LATE", placed_at: "2025-12-01Z" });
const firefox = await aFirefox();
const status = () => firefox.textOf(".toolbar p");

it("pages, and follows the scrollbar", async () => {
  // Only the rows in sight can be tabbed to.
  const top = async () => Number((await firefox.textOf('td .link[tabindex="0"]'))?.replace(",", ""));
  await firefox.open(`${api.origin}/orders/LONG`);
  await sees(top, 1);
  const { right, y, height } = await firefox.boxOf(".scroller");

  await firefox.click("[aria-label=Next]");
  await sees(top, 51);
  await firefox.drag({ x: right - 6, y: y + 20 }, { x: right - 6, y: y + height / 2 });

  await sees(async () => Math.round((await top()) / 500), 5);
  expect(await status()).toBe("5,000 lines");
});

it("applies a typed date, and says that an impossible one is left out", async () => {
  await firefox.open(`${api.origin}/orders`);
  await sees(status, "2 orders");

  await firefox.click("[name=to]");
  await firefox.type(`06302025${ENTER}`);
  await sees(status, "1 order");
  await firefox.click("[name=to]");
  await firefox.type(`06312025${ENTER}`);

  await sees(() => firefox.textOf("[role=alert]"), "There is no such date. This filter is left out.");
  await sees(status, "2 orders");
});
