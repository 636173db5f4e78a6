import { expect, it } from "@jest/globals";
import { anApi } from "../support/api.js";
import { anOrder, aProduct } from "../support/builders.js";
import { aTab, sees, type Tab } from "./browser.js";

const STALE =
  "Someone else has changed this order, so nothing was saved. What you typed is kept: check it, and try again.";

const api = await anApi();
await aProduct(api, { sku: "JAR", name: "Jar" });

async function anOpenOrder(columns: Parameters<typeof anOrder>[1], search = "", locale = "en-GB") {
  const order = await anOrder(api, { placed_at: "2024-06-01Z", ...columns });
  const tab = await aTab(api, `/orders/${order.number}${search}`, { locale });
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
  await sees(tab.notice, "Saved line 223: 2.5 × Mug, 10.00.");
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
  expect(await tab.stored("quantity::float")).toEqual([[8]]);
  await tab.button("Save").click();
  await sees(() => tab.column("Amount"), ["15.00"]);
});

it("adds a line, after saying at its field what was wrong, and brings it into sight in the same list", async () => {
  const tab = await anOpenOrder({ lines: 140 }, "?shipped=no&sort=amount&size=10");
  await tab.button("Add a line").click();
  await tab.field("Product").fill("JAM");
  await tab.field("Quantity").fill("2");
  await tab.enter("Unit price", "3.1234567890123456789012345");

  await sees(() => tab.noteOn("Product"), "There is no such product. Pick one from the list.");
  expect(await tab.noteOn("Unit price")).toMatch(/^Unit price must have at most \d+ decimal places\.$/);
  await tab.pick("Product", "ja", "Jar");
  expect(await tab.field("Product").inputValue()).toBe("Jar (JAR)");
  await tab.enter("Unit price", "3.5");

  await sees(tab.notice, "Added line 141: 2 × Jar, 7.00.");
  await sees(async () => (await tab.column("Product")).at(-1), "Jar");
  expect(await fact(tab, "Sum of lines")()).toBe("147.00");
  expect(tab.address()).toContain("?shipped=no&sort=amount&size=10&");
});

it("takes no correction after a lost reply until it has found out what was stored", async () => {
  const tab = await anOpenOrder({ lines: 1 });
  await tab.button("Add a line").click();
  await tab.pick("Product", "JAR", "Jar");
  await tab.field("Quantity").fill("1");
  const mend = await tab.loseReplies("AddLine");

  await tab.enter("Unit price", "1");
  await sees(tab.alert, "No reply came. Finding out whether it was saved…");
  await tab.enter("Quantity", "5");
  mend();

  await sees(tab.notice, "Added line 2: 1 × Jar, 1.00.");
  expect(await tab.stored("line_number, quantity::float")).toEqual([
    [1, 1],
    [2, 1],
  ]);
  expect(tab.takeProblems().filter((problem) => !problem.includes("ERR_FAILED"))).toEqual([]);
});

it("says that a line has been deleted, and tells of a refusal after the dialog is closed", async () => {
  const tab = await anOpenOrder({ lines: 2 });
  await tab.button("Open line 1").click();
  await tab.field("Quantity").fill("2");
  await tab.order.deleteLine(1);
  await tab.button("Save").click();
  await tab.page.getByRole("dialog").getByText("This line has been deleted.").waitFor();
  await tab.button("Close").click();

  const release = await tab.hold("UpdateLine");
  await tab.button("Open line 2").click();
  await tab.enter("Quantity", "2");
  await tab.button("Close").click();
  await api.sql`update orders set tax = 1 where order_id = ${tab.order.key}`;
  release();

  await sees(tab.notice, "“Line 2” failed. Someone else has changed this order, so nothing was saved.");
});

it("reads and shows numbers as a German browser writes them", async () => {
  const tab = await anOpenOrder({ lines: [{ unit_price: 2.5 }] }, "", "de-DE");
  await tab.button("Open line 1").click();
  expect(await tab.field("Unit price").inputValue()).toBe("2,5");

  await tab.field("Quantity").fill("1.000");
  await tab.enter("Unit price", "4.95");
  await sees(tab.alert, "Write a number such as 12,50.");
  await tab.enter("Unit price", "4,95 ");

  await sees(() => tab.column("Amount"), ["4.950,00"]);
});

it("warns of implausible values, and saves them only by a button of their own", async () => {
  const tab = await anOpenOrder({ lines: 1, discount: 0.5 });
  await tab.button("Open line 1").click();
  await tab.field("Shipped on (UTC)").fill("0026-01-02");
  await tab.enter("Quantity", "0");
  await tab.button("Save anyway").waitFor();
  expect([
    await tab.noteOn("Quantity"),
    await tab.noteOn("Shipped on (UTC)"),
    await tab.stored("quantity::float"),
  ]).toEqual(["With a quantity of 0, nothing is ordered.", "That is in the year 26.", [[1]]]);
  await tab.button("Close").click();

  await tab.button("Edit money").click();
  await tab.field("Shipping").fill("-1");
  await tab.enter("Discount", "3");
  expect([await tab.noteOn("Discount"), await tab.noteOn("Shipping")]).toEqual([
    "That is more than the sum of the lines.",
    "That is a negative amount.",
  ]);
  await tab.button("Save").dblclick();
  await tab.button("Save").click();
  await tab.field("Discount").press("Enter");
  expect(tab.takeRequests()).not.toContain("UpdateOrder");
  await tab.button("Save anyway").click();

  await sees(fact(tab, "Grand total"), "-3.00");
});

it("ships just the category that is typed, and closes the dialog on Back", async () => {
  const products = await Promise.all(["Men's", "Women's"].map((category) => aProduct(api, { category })));
  const tab = await anOpenOrder({ lines: [0, 1, 1].map((which) => ({ product_id: products[which]!.key })) });

  await tab.field("Category").fill("Men's");
  await tab.button("Ship lines").click();
  await tab.button("Ship 1 line").waitFor();
  expect(await tab.page.locator("dialog p").innerText()).toContain("the lines that match Category “Men's”");
  await tab.page.goBack();
  await tab.page.getByRole("dialog").waitFor({ state: "detached" });
  await sees(tab.status, "3 lines");

  await tab.field("Category").fill("Men's");
  expect((await tab.download()).text).not.toContain("Women's");
  await tab.button("Ship lines").click();
  await tab.button("Ship 1 line").click();

  await sees(tab.notice, "Shipped 1 line.");
  expect(await tab.stored("shipped_at is null")).toEqual([[false], [true], [true]]);
});

it("ships the ticked lines, and warns first if the order is cancelled", async () => {
  const tab = await anOpenOrder({ lines: 3, status: "CANCELLED" });
  await tab.field("Select line 1").check();
  await tab.field("Select line 3").check();
  await tab.button("Ship 2").click();

  await tab.button("Ship 2 lines").dblclick();
  await tab.page.getByText("This order is cancelled.").waitFor();
  expect(tab.takeRequests()).not.toContain("ShipLines");
  await tab.button("Ship 2 lines anyway").click();

  await sees(tab.notice, "Shipped 2 lines.");
  expect(await tab.stored("shipped_at is null")).toEqual([[false], [true], [false]]);
});

it("keeps an open form while the order is renumbered, and saves it there", async () => {
  const tab = await anOpenOrder({ lines: 1 });
  await tab.button("Edit money").click();
  await tab.field("Shipping").fill("0.5");

  await api.sql`update orders set number = 'RENUMBERED' where order_id = ${tab.order.key}`;

  await sees(tab.address, "/orders/RENUMBERED");
  await tab.button("Save").click();
  await sees(tab.alert, STALE);
  await tab.button("Save").click();
  await sees(fact(tab, "Grand total"), "1.50");
});

it("deletes a line, once that is confirmed", async () => {
  const tab = await anOpenOrder({ lines: 3 });

  await tab.button("Open line 2").click();
  await tab.button("Delete the line").click();
  await tab.button("Delete for good").click();

  await tab.page.getByRole("dialog").waitFor({ state: "detached" });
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
  await tab.button("Change status").click();
  await tab.field("New status").selectOption("Paid");
  await api.sql`update orders set status = 'CANCELLED' where order_id = ${tab.order.key}`;

  await tab.button("Save").click();
  await sees(tab.alert, STALE);
  await sees(() => tab.noteOn("New status"), "Changed meanwhile to Cancelled.");
  await tab.button("Save").click();

  await sees(fact(tab, "Status"), "Paid");
});

it("edits the order's money", async () => {
  const tab = await anOpenOrder({ lines: 10, currency: "GBP", discount: 3 });

  await tab.button("Edit money").click();
  await tab.field("Tax is").selectOption("In the lines' amounts");
  await tab.field("Tax").fill("2");
  await tab.field("Discount").fill("");
  await tab.enter("Shipping", ".95");

  await sees(fact(tab, "Grand total"), "£10.95");
  expect(await fact(tab, "Tax, included")()).toBe("£2.00");
});
