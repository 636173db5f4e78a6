import { expect, it } from "@jest/globals";
import { anApi } from "../support/api.js";
import { aCustomer, anOrder, aProduct } from "../support/builders.js";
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
  await tab.field("Country").fill("Norway");
  await tab.field("Name").press("Enter");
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

it("creates a product in a new category, finds it under each new SKU, and deletes it", async () => {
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
  await tab.link("Products").click();
  await api.sql`update products set sku = 'V-3' where sku = 'V-2'`;
  await tab.page.goBack();
  await sees(tab.address, "/products/V-3");
  await tab.button("Delete product").click();
  await tab.button("Delete for good").click();

  await sees(tab.notice, "Deleted product Vase.");
  expect((await api.sql`select from products where name = 'Vase'`).count).toBe(0);
});

it.each([
  [
    "product",
    "/products/SHARED",
    "Tags",
    "update products set tags = '{theirs}' where sku = 'SHARED'",
    "theirs",
  ],
  [
    "customer",
    "/customers/shared",
    "Email",
    "update customers set email = 'a@b.example' where handle = 'shared'",
    "a@b.example",
  ],
])(
  "erases nothing that someone else has given a %s meanwhile",
  async (noun, address, label, change, theirs) => {
    await (noun === "product" ? aProduct(api, { sku: "SHARED" }) : aCustomer(api, { handle: "shared" }));
    const tab = await aTab(api, address);
    await tab.button(`Edit ${noun}`).click();
    await tab.field("Name").fill("Mine");
    await api.sql.unsafe(change);

    await tab.button("Save").dblclick();
    expect(await tab.alert()).toMatch(`Someone else has changed this ${noun}, so nothing was saved.`);
    expect(await tab.noteOn(label)).toBe(`Changed meanwhile to ${theirs}.`);
    await tab.button("Save").click();

    await sees(tab.notice, `Saved ${noun} Mine.`);
    expect((await tab.facts())[label]).toBe(theirs);
  },
);

it("gives a new order its customer's currency, and a new line the product's last price in it", async () => {
  const customer = await aCustomer(api, { name: "Fjord", handle: "fjord" });
  const { key } = await aProduct(api, { name: "Oar", sku: "OAR" });
  const lines = (unit_price: number) => [{ product_id: key, unit_price }];
  await anOrder(api, { customer_id: customer.key, currency: "NOK", lines: lines(45) });
  await anOrder(api, { currency: "GBP", lines: lines(3) });
  const tab = await aTab(api, "/orders");
  await tab.button("New order").click();
  await tab.pick("Customer", "fjord", "Fjord");
  await sees(() => tab.field("Currency").inputValue(), "Norwegian Krone (NOK)");
  await tab.button("Create the order").click();

  await tab.button("Add a line").click();
  await tab.pick("Product", "oar", "Oar");
  await sees(() => tab.field("Unit price").inputValue(), "45");
  await tab.enter("Quantity", "2");

  await sees(tab.notice, "Added line 1: 2 × Oar, NOK\u00a090.00.");
});

it("stores a country in the spelling that is in use", async () => {
  await aCustomer(api, { country: "Germany" });
  const tab = await aTab(api, "/customers");
  await tab.button("New customer").click();
  await tab.field("Name").fill("Linde");
  await tab.field("Handle").fill("linde");

  await tab.field("Country").fill("germany");
  await tab.field("Name").press("Enter");

  await sees(async () => (await tab.facts()).Country, "Germany");
});
