import { expect, it } from "@jest/globals";
import { anApi } from "../support/api.js";
import { anOrder, aProduct } from "../support/builders.js";
import { aTab, sees, type Tab } from "./browser.js";

const STALE =
  "Someone else has changed this order, so nothing was saved. What you typed is kept: check it, and try again.";

const api = await anApi();
await aProduct(api, { sku: "JAR", name: "Jar" });

async function anOpenOrder(columns: Parameters<typeof anOrder>[1], search = "") {
  const order = await anOrder(api, columns);
  const tab = await aTab(api, `/orders/${order.number}${search}`);
  await tab.page.locator("td[data-label]").first().waitFor();
  const stored = async (columns: string) => [
    ...(await api.sql`
      select ${api.sql.unsafe(columns)} from order_lines where order_id = ${order.key} order by line_number`.values()),
  ];
  return { ...tab, order, stored };
}

const fact = (tab: Tab, name: string) => async () => (await tab.facts(".summary"))[name];

it("edits a line far down the list, and shows it and the new total in the same place", async () => {
  const tab = await anOpenOrder({ lines: 300 }, "?row=222");

  await tab.button("Open line 223").click();
  await tab.field("Quantity").fill("2.5");
  await tab.enter("Unit price", "4");

  await sees(async () => (await tab.column("Amount")).slice(0, 3), ["1.00", "10.00", "1.00"]);
  expect([await tab.top("Line"), await fact(tab, "Grand total")()]).toEqual(["222", "309.00"]);
  expect(await tab.page.locator(":focus").getAttribute("aria-label")).toBe("Open line 223");
});

it("clears the fields that were emptied, and keeps those left alone to the microsecond", async () => {
  const shipped_at = "2025-03-01T23:00:00.123Z";
  const tab = await anOpenOrder({ lines: [{ own_amount: 7, description: "Old", shipped_at }] });

  await tab.button("Open line 1").click();
  await tab.field("Own total").fill("");
  await tab.enter("Description", "");

  await sees(() => tab.column("Amount"), ["1.00"]);
  expect(await tab.stored(`description, shipped_at = '${shipped_at}'`)).toEqual([[null, true]]);
});

it("says that an edit is stale, keeps what was typed, and saves it over the newer line", async () => {
  const tab = await anOpenOrder({ lines: 1 });
  await tab.button("Open line 1").click();
  await tab.field("Quantity").fill("3");
  await api.sql`update order_lines set quantity = 8, unit_price = 5 where order_id = ${tab.order.key}`;

  await tab.button("Save").click();

  await sees(tab.alert, STALE);
  expect([await tab.field("Quantity").inputValue(), await tab.field("Unit price").inputValue()]).toEqual([
    "3",
    "5",
  ]);
  expect(await tab.page.locator("dialog small").first().innerText()).toBe("Changed meanwhile to 8.");
  expect(await tab.stored("quantity")).toEqual([[8]]);
  await tab.button("Save").click();
  await sees(() => tab.column("Amount"), ["15.00"]);
});

it("adds a line, after saying what was wrong with it", async () => {
  const tab = await anOpenOrder({ lines: 1 });
  await tab.button("Add a line").click();
  await tab.field("Quantity").fill("2");
  await tab.field("Unit price").fill("3.5");

  await tab.enter("SKU", "JAM");
  expect(await tab.alert()).toMatch(/JAM/);
  await tab.enter("SKU", "JAR");

  await sees(() => tab.column("Product"), ["Mug", "Jar"]);
  expect(await fact(tab, "Sum of lines")()).toBe("8.00");
});

it("adds a line once, when the first reply is lost and it is sent again", async () => {
  const tab = await anOpenOrder({ lines: 1 });
  await tab.button("Add a line").click();
  await tab.field("Quantity").fill("1");
  await tab.field("Unit price").fill("1");
  await tab.page.route("/graphql", (route) => route.fetch().then(() => route.abort()), { times: 1 });

  await tab.enter("SKU", "JAR");
  await sees(tab.alert, "The server could not be reached.");
  await tab.button("Add").click();

  await tab.page.getByRole("dialog").waitFor({ state: "detached" });
  expect(await tab.stored("line_number")).toEqual([[1], [2]]);
  expect(tab.takeProblems()).toEqual([expect.stringContaining("ERR_FAILED")]);
});

it("deletes a line, once that is confirmed", async () => {
  const tab = await anOpenOrder({ lines: 3 });

  await tab.button("Open line 2").click();
  await tab.button("Delete the line").click();
  await tab.button("Delete for good").click();

  await sees(() => tab.column("Line"), ["1", "3"]);
  expect(await fact(tab, "Sum of lines")()).toBe("2.00");
});

it("ships a large order in parts", async () => {
  const tab = await anOpenOrder({ lines: 10_001 });
  await tab.button("Ship lines").click();
  await tab.button("Ship 10,001 lines").click();

  const parts = () => api.sql`
    select count(*)::int from order_lines where order_id = ${tab.order.key} and shipped_at is not null
    group by shipped_at order by shipped_at`;
  await sees(async () => (await parts()).map(({ count }) => count), [10_000, 1]);
});

it("ships the lines that match and are waiting, and counts again if the order has changed", async () => {
  const lines = [{ description: "Red" }, { description: "Red", shipped_at: "2025-01-01Z" }, {}, {}];
  const tab = await anOpenOrder({ lines }, "?search=red");
  await tab.button("Ship lines").click();
  await tab.field("Shipped on (UTC), if not now").fill("2025-06-30");
  await api.sql`update order_lines set description = 'Red' where order_id = ${tab.order.key} and line_number = 4`;

  await tab.button("Ship 1 line").click();
  await sees(tab.alert, STALE);
  await tab.button("Ship 2 lines").click();

  await sees(() => tab.column("Shipped"), ["30 Jun 2025", "1 Jan 2025", "30 Jun 2025"]);
  expect(await tab.stored("shipped_at is null")).toEqual([[false], [false], [true], [false]]);
});

it("changes the status, but not unseen over someone else's change", async () => {
  const tab = await anOpenOrder({ lines: 1 });
  await api.sql`update orders set status = 'CANCELLED' where order_id = ${tab.order.key}`;
  await tab.button("Change status").click();
  await tab.field("New status").selectOption("Paid");

  await tab.button("Save").click();
  await sees(tab.alert, STALE);
  expect(await tab.page.locator("dialog small").innerText()).toBe("Changed meanwhile to Cancelled.");
  await tab.button("Save").click();

  await sees(fact(tab, "Status"), "Paid");
});

it("edits the order's money", async () => {
  const tab = await anOpenOrder({ lines: 10, currency: "GBP" });

  await tab.button("Edit money").click();
  await tab.field("Tax is").selectOption("In the lines' amounts");
  await tab.field("Tax").fill("2");
  await tab.field("Discount").fill("1");
  await tab.enter("Shipping", "3.95");

  await sees(fact(tab, "Grand total"), "£12.95");
  expect(await fact(tab, "Tax, included")()).toBe("£2.00");
});
