import { utimes, writeFile } from "node:fs/promises";
import path from "node:path";
import { expect, it } from "@jest/globals";
import { anApi, WITH_AUTH } from "../support/api.js";
import { aCustomer, anOrder, aProduct, range } from "../support/builders.js";
import { aFolder } from "../support/cli.js";
import { aTab, sees, type Tab } from "./browser.js";
import { faultsOf } from "./faults.js";

const api = await anApi({ ...WITH_AUTH, PAGEBOUND_MAX_IMPORT_BYTES: "2000" });
const stored = async (number: string) => [
  ...(await api.sql`select total::float, placed_at::date::text as day from orders where number = ${number}`),
];

async function answer({ page, button }: Tab, choice: string) {
  await page.locator(".outcome select", { hasText: choice }).selectOption(choice);
  await button("Check again").click();
}

async function anImportPage() {
  const tab = await aTab(api, "/import");
  await tab.enter("Token", await api.tokenFor({ role: "staff" }));
  return tab;
}

it("shows the columns and totals of a file that is dropped anywhere, stores nothing until asked, and then imports it", async () => {
  const tab = await anImportPage();
  const text =
    "Order,Date,SKU,Qty,Price,Currency,Mood\nA,2025-01-02,X,2,3.50,EUR,ok\nA,2025-01-02,Y,1,4,EUR,ok\n";
  const dataTransfer = await tab.page.evaluateHandle((text) => {
    const transfer = new DataTransfer();
    transfer.items.add(new File([text], "shop.csv"));
    return transfer;
  }, text);

  await tab.page.getByText("Drop files here").waitFor();
  await tab.page.getByRole("heading", { name: "Import" }).dispatchEvent("drop", { dataTransfer });

  await sees(tab.status, "Ready to import 2 lines in 1 order. Nothing is stored yet.");
  expect(await tab.facts()).toMatchObject({
    "New orders": "1",
    "New products": "2",
    "Grand total": "€11.00",
  });
  const readAs = (column: string) => tab.field(column).locator(":checked").innerText();
  expect([await readAs("Qty"), await readAs("Mood")]).toEqual(["Quantity", "Not read"]);
  await tab.page.getByRole("heading", { name: "Placed 2 Jan 2025 (UTC)" }).waitFor();
  expect(await tab.page.locator(".sample li").first().locator("> *").allInnerTexts()).toEqual([
    "A",
    "2 Jan 2025, 00:00",
    "Guest",
    "X",
    "2 × €3.50 = €7.00",
  ]);
  expect(await stored("A")).toEqual([]);
  await tab.button("Import").click();
  await tab.link("See the orders").click();
  await sees(() => tab.column("Total"), ["€11.00"]);
});

it("maps a column from a list, takes an answer to a question, and checks again after each change", async () => {
  const tab = await anImportPage();
  await tab.chooseFile("dates.csv", "Order,Date,SKU,Wieviel so,Price\nB,01/02/2025,X,2,3\n");
  await tab.field("Wieviel so").selectOption("Quantity");
  expect(await faultsOf(tab)).toEqual([]);
  await tab.button("Check again").click();
  await answer(tab, "Month first");
  await tab.button("Import").waitFor();
  await tab.field("Dates").selectOption("dmy");
  await tab.button("Check again").click();
  await tab.button("Import").click();

  await sees(() => stored("B"), [{ total: 6, day: "2025-02-01" }]);
});

it("says first what an update deletes and changes, and keeps no option for the next file", async () => {
  const { key } = await aProduct(api, { sku: "KEPT" });
  await anOrder(api, { number: "C", placed_at: "2025-01-02Z", lines: [{ product_id: key }, {}, {}, {}] });
  const tab = await anImportPage();
  await tab.field("Orders already stored").selectOption("update");

  await tab.chooseFile("day.csv", "Order,Date,Status,SKU,Qty,Price\nC,2025-01-02,paid,KEPT,5,3\n");
  await sees(
    tab.status,
    "This deletes 3 stored lines. Ready to import 1 line in 1 order, and so to change 1 stored order. Nothing is stored yet.",
  );
  expect(await tab.page.locator(".sample li").first().locator("> *").allInnerTexts()).toEqual([
    "C",
    "3 lines deleted, 1 line changed, status from open to paid",
  ]);
  await tab.button("Import and delete 3 lines").click();
  await sees(tab.status, "Imported 1 line in 1 order. See the orders");
  expect(await stored("C")).toEqual([{ total: 15, day: "2025-01-02" }]);

  await tab.chooseFile("day.csv", "Order,SKU,Qty,Price\nC,KEPT,1,3\n");
  await tab.page.getByText("is already stored").waitFor();
  await tab.field("Dates").selectOption("dmy");
  await tab.chooseFile("other.csv", "Order,SKU,Qty,Price\nE,X,1,3\n");
  await tab.button("Import").waitFor();
  expect(await tab.field("Dates").inputValue()).toBe("");
});

it("offers encodings, and applies no update whose order has changed since its preview", async () => {
  const { key, product } = await anOrder(api, { number: "É", placed_at: "2025-01-02Z", lines: [{}] });
  const tab = await anImportPage();
  const buffer = Buffer.from("Order,Date,SKU,Qty,Price\nÉ,2025-01-02,X,1,3\n", "latin1");
  await tab.field("Orders already stored").selectOption("update");
  await tab.page.locator("[type=file]").setInputFiles({ name: "old.csv", mimeType: "text/csv", buffer });
  await answer(tab, "Western (Windows-1252)");
  await tab.button("Import and delete 1 line").waitFor();
  await api.sql`
    insert into order_lines (order_id, line_number, product_id, quantity, unit_price)
    values (${key}, 2, ${product.key}, 1, 9)`;

  await tab.button("Import and delete 1 line").click();

  await tab.page.getByRole("alert").getByText('Order "É" has changed since the dry run').waitFor();
  expect(await stored("É")).toMatchObject([{ total: 10 }]);
});

it("asks once about a file that is sent again, and then says that there is nothing to import", async () => {
  const numbers = range(1, 25).map((n) => `R-${n}`);
  for (const number of numbers) await anOrder(api, { number });
  const tab = await anImportPage();

  await tab.chooseFile("again.csv", `Order,SKU,Qty,Price\n${numbers.map((n) => `${n},X,1,3\n`).join("")}`);
  await sees(tab.alert, "Nothing is stored yet. Answer below, and check again.");
  await answer(tab, "Skip them");

  await sees(tab.status, "There is nothing to import: no order would be added or changed.");
});

it("says what an update does not apply to a customer", async () => {
  await aCustomer(api, { handle: "ann", name: "Ann", email: "old@meadow.example" });
  const tab = await anImportPage();
  await tab.field("Orders already stored").selectOption("update");

  await tab.chooseFile("new.csv", "Order,Customer ID,Email,SKU,Qty,Price\nI,ann,new@meadow.example,X,1,3\n");
  await answer(tab, "They are one");

  await tab.page
    .getByText("keeps the email “old@meadow.example”, where the file has “new@meadow.example”")
    .waitFor();
});

it("only offers the options of the last file of the same name", async () => {
  const tab = await anImportPage();
  await tab.field("Tax").selectOption("added");
  await tab.chooseFile("export.csv", "Order,SKU,Qty,Price\nJ,X,1,3\n");
  await tab.button("Import").waitFor();

  await tab.chooseFile("export.csv", "Order,SKU,Qty,Price\nK,X,1,3\n");
  await tab.button("Use the last file's options").waitFor();
  expect(await tab.field("Tax").inputValue()).toBe("");
  await tab.button("Use the last file's options").click();

  await sees(() => tab.field("Tax").inputValue(), "added");
});

it("stores no file that has changed since its check, and checks it again with its options", async () => {
  const file = path.join(await aFolder(), "mended.csv");
  await writeFile(file, "Order,SKU,Qty,Price\nF,X,12,3\n");
  const tab = await anImportPage();
  await tab.field("Tax").selectOption("added");
  await tab.page.locator("[type=file]").setInputFiles(file);
  await tab.button("Import").waitFor();
  await writeFile(file, "Order,SKU,Qty,Price\nF,X,2,3\n");
  // A browser may compare the times to the second.
  await utimes(file, 0, 0);

  await tab.button("Import").click();
  await sees(
    tab.alert,
    "The file has changed, so nothing was stored. Choose it again; its options are kept.",
  );
  const [chooser] = await Promise.all([
    tab.page.waitForEvent("filechooser"),
    tab.button("Choose it again").click(),
  ]);
  await chooser.setFiles(file);

  await tab.button("Import").waitFor();
  expect(await tab.field("Tax").inputValue()).toBe("added");
  expect(tab.takeProblems().filter((problem) => !problem.includes("net::ERR"))).toEqual([]);
});

/** Starts to import an order, and keeps it from being stored until `meanwhile` is done. */
async function whileStoring(tab: Tab, meanwhile: () => Promise<unknown>) {
  await tab.button("Import").waitFor();
  await api.sql.begin(async (sql) => {
    await sql`lock table order_lines in share mode`;
    await tab.button("Import").click();
    await tab.page.getByRole("progressbar", { name: "Storing slow.csv" }).waitFor();
    await meanwhile();
  });
}

it("finds out that Stop stored nothing, and goes on importing while another page is open", async () => {
  const tab = await anImportPage();
  await tab.chooseFile("slow.csv", "Order,SKU,Qty,Price\nD,X,1,3\n");
  let stop = { x: 0 };

  await whileStoring(tab, async () => {
    stop = (await tab.button("Stop").boundingBox())!;
    await tab.button("Stop").click();
    // By the time that the server reads the next upload, it has seen the first one end.
    await sees(
      async () =>
        (
          await api.sql`select from pg_locks where locktype = 'advisory' and not granted and database = (select oid from pg_database where datname = current_database())`
        ).count,
      1,
    );
  });
  await sees(
    tab.status,
    "Stopped, and nothing was stored. Ready to import 1 line in 1 order. Nothing is stored yet.",
  );
  const { x, width } = (await tab.button("Import").boundingBox())!;
  expect([x + width < stop.x, await stored("D")]).toEqual([true, []]);

  await whileStoring(tab, () => tab.link("Products").click());
  await sees(tab.notice, "Imported slow.csv: 1 line in 1 order.");
});

it("finds out that an import whose reply was lost is stored", async () => {
  const tab = await anImportPage();
  await tab.chooseFile("lost.csv", "Order,SKU,Qty,Price\nG,X,1,3\n");
  await tab.button("Import").waitFor();
  await tab.page.evaluate(() => {
    const real = window.fetch;
    window.fetch = async (...args) => {
      window.fetch = real;
      await (await real(...args)).text();
      throw new TypeError("Failed to fetch");
    };
  });

  await tab.button("Import").click();

  await sees(
    tab.status,
    "The import was cut off, but it had already been stored. Imported 1 line in 1 order. See the orders",
  );
});

it("asks before the tab is left during an import, and says so afterwards", async () => {
  const tab = await anImportPage();
  await tab.chooseFile("slow.csv", "Order,SKU,Qty,Price\nH,X,1,3\n");
  const asked: string[] = [];
  tab.page.on("dialog", (dialog) => (asked.push(dialog.type()), dialog.accept()));

  await whileStoring(tab, () => tab.page.reload());

  expect([asked, await tab.notice()]).toEqual([
    ["beforeunload"],
    expect.stringMatching(/^The page was left while it imported slow.csv\./),
  ]);
});

it("refuses a file over the server's limit without sending it", async () => {
  const tab = await anImportPage();

  await tab.chooseFile("large.csv", "x".repeat(2001));

  await sees(
    tab.alert,
    'That is 2,001 bytes, and this server takes 2,000 bytes. Compress it with gzip, or run "npx pagebound import" with the server\'s settings.',
  );
});
