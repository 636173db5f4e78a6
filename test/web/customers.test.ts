import { expect, it } from "@jest/globals";
import { anApi } from "../support/api.js";
import { aCustomer } from "../support/builders.js";
import { aTab, sees } from "./browser.js";

/** Five customers who await authorization, one who is active, and one who is archived. */
async function aShop() {
  const api = await anApi();
  for (const name of ["Alder", "Birch", "Cedar", "Elm", "Fir"])
    await aCustomer(api, { name, status: "REGISTERED" });
  await aCustomer(api, { name: "Oak", country: "Norway", email: "orders@oak.example" });
  await aCustomer(api, { name: "Yew", status: "REGISTERED", archived_at: "2025-01-01T00:00:00Z" });
  const active = async () =>
    (await api.sql`select name from customers where status = 'ACTIVE' order by name`).map(({ name }) => name);
  return { api, active };
}

it("sorts, searches and filters customers", async () => {
  const tab = await aTab((await aShop()).api, "/customers");

  await tab.link("Name").click();
  await sees(() => tab.top("Name"), "Oak");
  await tab.field("Archived").selectOption("Shown");
  await sees(() => tab.top("Status"), "Archived");
  expect(await tab.field("Select Yew").count()).toBe(0);
  await tab.field("Search").fill("@oak");
  await tab.enter("Country", "nor");
  await sees(() => tab.column("Name"), ["Oak"]);
});

it("authorizes the ticked customers and stays in place", async () => {
  const { api, active } = await aShop();
  const tab = await aTab(api, "/customers?size=2&page=2");

  await tab.field("Select Elm").check();
  await tab.button("Authorize 1").click();

  await sees(async () => (await tab.column("Status")).slice(0, 2), ["Awaiting authorization", "Active"]);
  expect([await tab.alert(), tab.address()]).toEqual(["Authorized 1 customer.", "/customers?size=2&page=2"]);
  expect(await active()).toEqual(["Elm", "Oak"]);
});

it("authorizes all in sight, and goes to the last page when that has emptied this one", async () => {
  const tab = await aTab((await aShop()).api, "/customers?status=REGISTERED&size=3&page=2");
  await sees(() => tab.column("Name"), ["Elm", "Fir"]);

  await tab.field("Select all in sight who await authorization").check();
  await tab.button("Authorize 2").click();

  await sees(() => tab.column("Name"), ["Alder", "Birch", "Cedar"]);
  await sees(tab.address, "/customers?status=REGISTERED&size=3");
});

it("does not authorize a customer who was ticked under another filter", async () => {
  const { api, active } = await aShop();
  const tab = await aTab(api, "/customers");
  await tab.field("Select Alder").check();
  await tab.enter("Search", "cedar");
  await sees(tab.status, "1 customer");

  await tab.field("Select Cedar").check();
  await tab.button("Authorize 1").click();

  await sees(active, ["Cedar", "Oak"]);
});

it("says why authorizing failed, and keeps the ticks", async () => {
  const { api } = await aShop();
  const tab = await aTab(api, "/customers");
  await tab.field("Select Birch").check();
  await api.sql`delete from customers where name = 'Birch'`;

  await tab.button("Authorize 1").click();

  await tab.page
    .getByRole("alert")
    .getByText(/customer/i)
    .waitFor();
  expect(await tab.alert()).toMatch(/no customer/i);
  expect(await tab.field("Select Birch").isChecked()).toBe(true);
});
