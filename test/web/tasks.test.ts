import { expect, it } from "@jest/globals";
import { anApi } from "../support/api.js";
import { aCustomer, anOrder } from "../support/builders.js";
import { aTab, sees } from "./browser.js";

const api = await anApi();
for (const handle of ["smith", "smith-2", "smith-3"]) {
  const { key } = await aCustomer(api, { name: "John Smith", handle });
  await anOrder(api, { number: `OF-${handle}`, customer_id: key, currency: "GBP" });
}

it("filters by one of three namesakes, also after a reload", async () => {
  const tab = await aTab(api, "/orders");

  await tab.pick("Customer", "john", "John Smith smith$");
  await tab.page.reload();

  await sees(() => tab.column("Number"), ["OF-smith"]);
  await sees(() => tab.field("Customer").inputValue(), "John Smith (smith)");
});

it("takes an order, corrects its customer, date, currency and number, and deletes it", async () => {
  const tab = await aTab(api, "/orders");
  await tab.button("New order").click();
  await tab.pick("Customer", "john", "John Smith smith-2");
  await tab.enter("Number", "OF-smith");
  await sees(() => tab.noteOn("Number"), 'Number "OF-smith" is already taken.');
  await tab.enter("Number", "NEW");
  await sees(tab.notice, "Created order NEW.");
  await sees(async () => (await tab.facts())["Grand total"], "£0.00");

  await tab.button("Edit order").click();
  await sees(() => tab.field("Customer").inputValue(), "John Smith (smith-2)");
  await tab.pick("Customer", "smith-3", "John Smith smith-3");
  await tab.field("Placed (UTC)").fill("2025-03-04T23:30");
  await tab.pick("Currency", "euro", "Euro EUR");
  await tab.enter("Number", "NEW/2");
  await sees(tab.address, "/orders/NEW%2F2");
  await sees(tab.facts, {
    Customer: "John Smith",
    "Placed (UTC)": "4 Mar 2025, 23:30",
    Status: "Open",
    "Sum of lines": "€0.00",
    "Grand total": "€0.00",
  });
  expect(await tab.link("John Smith").getAttribute("href")).toBe("/customers/smith-3");

  await tab.button("Delete order").click();
  expect(await tab.page.locator("dialog p").innerText()).toContain("order NEW/2, with its 0 lines");
  await tab.button("Delete for good").click();
  await sees(tab.notice, "Deleted order NEW/2.");
  await sees(tab.status, "3 orders");
});

it("creates a customer, corrects, authorizes, archives and restores them", async () => {
  const tab = await aTab(api, "/customers");
  const status = async () => (await tab.facts()).Status;
  await tab.button("New customer").click();
  await tab.field("Name").fill("Ann");
  await tab.field("Handle").fill("ann");
  await tab.enter("Email", "ann");
  await sees(() => tab.noteOn("Email"), "Email must be an email address.");
  await tab.enter("Email", "ann@meadow.example ");
  await sees(tab.address, "/customers/ann");

  await tab.button("Edit customer").click();
  await tab.field("Email").fill("");
  await tab.enter("Country", "Norway");
  await sees(tab.notice, "Saved customer Ann.");
  expect([...(await api.sql`select email, country from customers where handle = 'ann'`)]).toEqual([
    { email: null, country: "Norway" },
  ]);

  for (const [action, after] of [
    ["Authorize", "Active"],
    ["Archive", "Archived"],
    ["Restore", "Active"],
  ] as const) {
    await tab.button(action).click();
    await tab.page.locator("dialog .primary").click();
    await sees(status, after);
  }
});

it("creates a product in a new category, renames it, and deletes it", async () => {
  const tab = await aTab(api, "/products");
  await tab.button("New product").click();
  await tab.field("Name").fill("Vase");
  await tab.field("Category").fill("Glass");
  await tab.field("Tags").fill("new\n\n gift, boxed \n");
  await tab.enter("SKU", "V");
  await sees(tab.facts, { SKU: "V", Category: "Glass", Tags: "new, gift, boxed", "Ordered in": "0 lines" });

  await tab.button("Edit product").click();
  await tab.enter("SKU", "V-2");
  await sees(tab.address, "/products/V-2");
  await tab.button("Delete product").click();
  await tab.button("Delete for good").click();

  await sees(tab.notice, "Deleted product Vase.");
  expect((await api.sql`select from products where name = 'Vase'`).count).toBe(0);
});
