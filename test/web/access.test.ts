import { expect, it } from "@jest/globals";
import { anApi, WITH_AUTH } from "../support/api.js";
import { aCustomer, anOrder, aProduct } from "../support/builders.js";
import { aBlankTab, aTab, PHONE, sees } from "./browser.js";
import { faultsOf } from "./faults.js";

const MARKUP = `<img src=x onerror="console.error(1)"><b>&amp;</b>`;
const LONG = "Wholesale".repeat(25);

const api = await anApi();
const long = await aCustomer(api, { name: LONG, handle: LONG, country: LONG, status: "REGISTERED" });
const product = await aProduct(api, { name: LONG, category: LONG, sku: LONG });
await aProduct(api, { name: "Vase", sku: "UNSOLD" });
for (const status of ["OPEN", "PAID", "SHIPPED", "CANCELLED"]) await anOrder(api, { status });
await anOrder(api, {
  number: LONG,
  customer_id: long.key,
  lines: [{ product_id: product.key, description: `${LONG}.`, own_amount: 123456.78 }],
});

it.each([
  ["orders and their chart", "/orders?chart=customer&from=never"],
  ["no orders", "/orders?search=nothing"],
  ["an order and its chart", `/orders/${LONG}?chart=category`],
  ["customers", "/customers"],
  ["a customer", `/customers/${LONG}`],
  ["products", "/products"],
  ["a product", `/products/${LONG}`],
  ["a missing order", "/orders/nothing"],
])("has no fault of access or width in %s", async (_page, address) => {
  const tab = await aTab(api, address);
  await tab.page.getByRole("heading", { level: 1 }).waitFor();

  expect(await faultsOf(tab)).toEqual([]);
});

it.each([
  [
    `/orders/${LONG}`,
    ["Open line 1", "Add a line", "Ship lines", "Edit order", "Change status", "Edit money", "Delete order"],
  ],
  [`/customers/${LONG}`, ["New order", "Authorize", "Edit customer", "Archive"]],
  ["/products/UNSOLD", ["Edit product", "Delete product"]],
])("has none in the dialogs of page %#", async (address, buttons) => {
  const tab = await aTab(api, address);

  for (const button of buttons) {
    await tab.button(button).click();
    await tab.page.locator("dialog .primary").waitFor();
    expect([button, await faultsOf(tab)]).toEqual([button, []]);
    await tab.button("Close").click();
  }
});

it("has none in a form with a warning, a problem and an open list", async () => {
  const tab = await aTab(api, `/orders/${LONG}`);
  await tab.button("Add a line").click();
  await tab.pick("Product", "unsold", "Vase");
  await tab.field("Quantity").fill("0");
  await tab.enter("Unit price", "1,2");
  await tab.field("Product").fill("");
  await tab.field("Product").press("ArrowDown");
  await tab.page.locator("[role=option]").nth(2).waitFor();

  expect(await faultsOf(tab)).toEqual([]);
});

it("has none with a ticked line and a date that cannot be read", async () => {
  const tab = await aTab(api, `/orders/${LONG}`);
  await tab.field("Select line 1").check();
  expect(await faultsOf(tab)).toEqual([]);

  await tab.link("Orders").click();
  await tab.typeDate("Placed to", "01");
  await tab.page.getByRole("alert").waitFor();

  expect(await faultsOf(tab)).toEqual([]);
});

it("has none in an import's dry run", async () => {
  const tab = await aTab(api, "/import");
  await tab.field("Orders already stored").selectOption("update");
  await tab.chooseFile(`${LONG}.csv`, `order,sku,quantity,price,${LONG}\n${LONG},${LONG},1,2,x\nA,B,1,2,x\n`);
  await tab.button("Import").waitFor();

  expect(await faultsOf(tab)).toEqual([]);
});

it("cuts no ordinary text off on a phone, shows several lines, and has targets for a finger", async () => {
  const shop = await anApi();
  const email = "accounts.payable@harbour-gifts.example";
  const customer = await aCustomer(shop, { email, country: "United Kingdom", status: "REGISTERED" });
  const { key } = await aProduct(shop, {
    name: "White Hanging Heart T-Light Holder",
    category: "Home and Garden",
  });
  const lines = Array(9).fill({ product_id: key, unit_price: 1234.5, shipped_at: "2025-09-30Z" });
  await anOrder(shop, { number: "SO-2025-000123", customer_id: customer.key, currency: "GBP", lines });
  const tab = await aBlankTab(shop, PHONE);

  for (const address of ["/customers", "/products", "/orders", "/orders/SO-2025-000123"]) {
    await tab.page.goto(address);
    await tab.page.locator("td[data-label]").first().waitFor();
    const cutOff = await tab.page
      .locator(".clipped, td")
      .evaluateAll((all) =>
        all.filter((one) => one.scrollWidth > one.clientWidth + 1).map((one) => one.textContent),
      );
    expect([address, cutOff]).toEqual([address, []]);
    if (address.includes("SO")) expect((await tab.column("Line")).length).toBeGreaterThanOrEqual(4);

    for (const unfold of await tab.page.locator(".unfold").all()) await unfold.tap();
    // A link in a row reaches over the whole row.
    const small = await tab.page
      .locator(":is(a, button):not(td a, td .link), input, select")
      .filter({ visible: true })
      .evaluateAll((all) =>
        all
          .filter(
            (one) => Math.min(one.getBoundingClientRect().width, one.getBoundingClientRect().height) < 44,
          )
          .map((one) => one.outerHTML),
      );
    expect([address, small]).toEqual([address, []]);
  }
});

it("breaks no price in two on the narrowest phone", async () => {
  const { number } = await anOrder(api, {
    currency: "EUR",
    lines: [{ quantity: 1200, unit_price: 6.25, own_amount: 7000 }],
  });
  const tab = await aTab(api, `/orders/${number}`, { ...PHONE, viewport: { width: 320, height: 740 } });

  const heightOf = async (label: string) =>
    (await tab.page.locator(`[data-label="${label}"]`).boundingBox())!.height;

  expect(await heightOf("Unit price")).toBeLessThan(1.5 * (await heightOf("Quantity")));
});

it("has none in signing in", async () => {
  const tab = await aTab(await anApi(WITH_AUTH, api.database), "/");
  await tab.enter("Token", "nothing");

  expect(await faultsOf(tab)).toEqual([]);
});

it("shows markup in users' text as text", async () => {
  const customer = await aCustomer(api, { name: MARKUP });
  const { key } = await aProduct(api, { name: MARKUP, category: MARKUP });
  await anOrder(api, { number: MARKUP, customer_id: customer.key, lines: [{ product_id: key }] });
  const tab = await aTab(api, "/orders");

  await tab.link(MARKUP).click();
  await tab.button("Chart").click();
  await tab.button("Open line 1").click();

  // The customer, and the product and its category both in the page and in the dialog.
  await sees(() => tab.page.getByText(MARKUP, { exact: true }).count(), 5);
  expect(await tab.page.title()).toBe(`Order ${MARKUP} · Pagebound`);
  expect(await tab.page.locator("main img, main b").count()).toBe(0);
});
