import { expect, it } from "@jest/globals";
import { anApi, WITH_AUTH } from "../support/api.js";
import { aCustomer, anOrder, aProduct } from "../support/builders.js";
import { aTab, sees } from "./browser.js";
import { faultsOf } from "./faults.js";

const MARKUP = `<img src=x onerror="console.error(1)"><b>&amp;</b>`;
const LONG = "Wholesale".repeat(25);

const api = await anApi();
const long = await aCustomer(api, { name: LONG, handle: LONG, country: LONG, status: "REGISTERED" });
const product = await aProduct(api, { name: LONG, category: LONG, sku: LONG });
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

it.each(["Open line 1", "Ship lines", "Edit money"])("has none in the dialog of %s", async (button) => {
  const tab = await aTab(api, `/orders/${LONG}`);
  await tab.button(button).click();

  expect(await faultsOf(tab)).toEqual([]);
});

it("has none in an import's dry run", async () => {
  const tab = await aTab(api, "/import");
  await tab.chooseFile(`${LONG}.csv`, `order,sku,quantity,price,${LONG}\nA,B,1,2,x\n`);
  await tab.button("Import").waitFor();

  expect(await faultsOf(tab)).toEqual([]);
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
