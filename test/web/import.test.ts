import { expect, it } from "@jest/globals";
import { anApi, WITH_AUTH } from "../support/api.js";
import { aTab, sees } from "./browser.js";

const api = await anApi({ ...WITH_AUTH, PAGEBOUND_MAX_IMPORT_BYTES: "2000" });
const stored = async (number: string) => [
  ...(await api.sql`select total::float, placed_at::date::text as day from orders where number = ${number}`),
];

async function anImportPage() {
  const tab = await aTab(api, "/import");
  await tab.enter("Token", await api.tokenFor({ role: "staff" }));
  return tab;
}

it("shows a dropped file's columns and totals, stores nothing until asked, and then imports it", async () => {
  const tab = await anImportPage();
  const text =
    "Order,Date,SKU,Qty,Price,Currency,Mood\nA,2025-01-02,X,2,3.50,EUR,ok\nA,2025-01-02,Y,1,4,EUR,ok\n";
  const dataTransfer = await tab.page.evaluateHandle((text) => {
    const transfer = new DataTransfer();
    transfer.items.add(new File([text], "shop.csv"));
    return transfer;
  }, text);

  await tab.page.getByText("Drop files here").dispatchEvent("drop", { dataTransfer });

  await sees(tab.status, "Ready to import 2 lines in 1 order. Nothing is stored yet.");
  expect(await tab.facts()).toMatchObject({
    "New orders": "1",
    "New products": "2",
    "Grand total": "€11.00",
  });
  expect(await tab.page.locator(".columns li").allInnerTexts()).toEqual(
    expect.arrayContaining(["Qty quantity", "Mood (not read)"]),
  );
  expect(await stored("A")).toEqual([]);
  await tab.button("Import").click();
  await tab.link("See the orders").click();
  await sees(() => tab.column("Total"), ["€11.00"]);
});

it("shows a file's problems, takes the options that settle them, and checks again after each change", async () => {
  const tab = await anImportPage();
  await tab.chooseFile("dates.csv", "Order,Date,SKU,Wieviel so,Price\nB,01/02/2025,X,2,3\n");
  expect(await tab.alert()).toMatch(/--map/);

  await tab.field("Columns to read (--map)").fill('quantity="Wieviel so"');
  await tab.button("Check again").click();
  await tab.page.getByRole("alert").getByText("--date-order").waitFor();
  await tab.field("Dates (--date-order)").selectOption("mdy");
  await tab.button("Check again").click();
  await tab.button("Import").waitFor();
  await tab.field("Dates (--date-order)").selectOption("dmy");
  await tab.button("Check again").click();
  await tab.button("Import").click();

  await sees(() => stored("B"), [{ total: 6, day: "2025-02-01" }]);
});

it("updates a stored order when told to", async () => {
  const tab = await anImportPage();
  await tab.field("Orders already stored").selectOption("update");

  for (const quantity of [1, 5]) {
    await tab.chooseFile("day.csv", `Order,Date,SKU,Qty,Price\nC,2025-01-02,X,${quantity},3\n`);
    await tab.button("Import").click();
    await sees(tab.status, "Imported 1 line in 1 order. See the orders");
  }

  expect(await stored("C")).toEqual([{ total: 15, day: "2025-01-02" }]);
});

it("shows progress while it stores, and stores nothing if it is stopped", async () => {
  const tab = await anImportPage();
  await tab.chooseFile("slow.csv", "Order,SKU,Qty,Price\nD,X,1,3\n");
  await tab.button("Import").waitFor();

  await api.sql.begin(async (sql) => {
    await sql`lock table order_lines in share mode`;
    await tab.button("Import").click();
    await tab.page.getByRole("progressbar", { name: /(Reading|Storing) slow.csv/ }).waitFor();
    await Promise.all([tab.page.waitForEvent("requestfailed"), tab.button("Stop").click()]);
    await sees(tab.alert, "Stopped. Check it again to see whether its orders were stored.");
  });
  await tab.button("Check again").click();

  await sees(tab.status, "Ready to import 1 line in 1 order. Nothing is stored yet.");
});

it("refuses a file over the server's limit without sending it", async () => {
  const tab = await anImportPage();

  await tab.chooseFile("large.csv", "x".repeat(2001));

  await sees(
    tab.alert,
    'That is 2,001 bytes, and this server takes 2,000 bytes. Compress it with gzip, or run "pagebound import", which has no limit.',
  );
});
