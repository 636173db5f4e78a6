import { expect, it } from "@jest/globals";
import { anApi } from "../support/api.js";
import { aCustomer, range } from "../support/builders.js";
import { aBlankTab, aTab, PHONE, sees, type Tab } from "./browser.js";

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

async function authorize(tab: Tab, count: number) {
  await tab.button(`Authorize ${count}`).click();
  await tab.page.locator("dialog .primary").click();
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
  await authorize(tab, 1);

  await sees(async () => (await tab.column("Status")).slice(0, 2), ["Awaiting authorization", "Active"]);
  expect([await tab.notice(), tab.address()]).toEqual(["Authorized 1 customer.", "/customers?size=2&page=2"]);
  expect(await active()).toEqual(["Elm", "Oak"]);
});

it("authorizes all in sight, and goes to the last page when that has emptied this one", async () => {
  const tab = await aTab((await aShop()).api, "/customers?status=REGISTERED&size=3&page=2");
  await sees(() => tab.column("Name"), ["Elm", "Fir"]);

  await tab.field("Select all in sight").check();
  await authorize(tab, 2);

  await sees(() => tab.column("Name"), ["Alder", "Birch", "Cedar"]);
  await sees(tab.address, "/customers?status=REGISTERED&size=3");
});

it("keeps ticks through a search, Back and a save under way, and names whom it will authorize", async () => {
  const { api, active } = await aShop();
  const tab = await aTab(api, "/customers");
  await tab.field("Select Alder").check();
  await tab.link("Oak").click();
  await tab.page.goBack();
  await tab.enter("Search", "cedar");
  await sees(tab.status, "1 customer");
  await tab.field("Select Cedar").check();
  const release = await tab.hold("AuthorizeCustomers");

  await authorize(tab, 2);
  expect(await tab.page.locator("dialog p").innerText()).toMatch(/: Alder \(.+\), Cedar \(.+\)\.$/);
  await tab.button("Close").click();
  await tab.button("Clear").click();
  await tab.field("Select Fir").check();
  release();

  await sees(tab.notice, "Authorized 2 customers.");
  expect([await active(), await tab.field("Select Fir").isChecked()]).toEqual([
    ["Alder", "Cedar", "Oak"],
    true,
  ]);
});

it("selects only the rows that can be seen, and keeps unticked rows in sight as others leave", async () => {
  const api = await anApi();
  for (const n of range(10, 70)) await aCustomer(api, { name: `C${n}`, status: "REGISTERED" });
  const tab = await aTab(api, "/customers?status=REGISTERED&row=21");
  await tab.field("Select C30").check();
  await tab.field("Select C31").check();
  await authorize(tab, 2);
  await sees(tab.status, "59 customers");
  await sees(async () => (await tab.column("Name")).slice(0, 4), ["C28", "C29", "C32", "C33"]);

  // The window ends within the list, whose second row lies under the page bar.
  await tab.page.setViewportSize({ ...PHONE.viewport, height: 430 });
  await tab.field("Select all in sight").click();

  await tab.button("Authorize 1").waitFor();
});

it("unticks a customer who is archived meanwhile, and says so", async () => {
  const { api, active } = await aShop();
  const tab = await aTab(api, "/customers");
  await tab.field("Select Alder").check();
  await tab.field("Select Birch").check();

  await api.sql`update customers set archived_at = now() where name = 'Birch'`;

  await sees(tab.notice, "Changed meanwhile, and no longer ticked: Birch.");
  await authorize(tab, 1);
  await sees(tab.notice, "Authorized 1 customer.");
  expect(await active()).toEqual(["Alder", "Oak"]);
});

it("authorizes nobody if one of those named has changed unseen", async () => {
  const { api, active } = await aShop();
  const tab = await aBlankTab(api);
  await tab.page.routeWebSocket("/graphql", () => {});
  await tab.page.goto("/customers");
  await tab.field("Select Alder").check();
  await tab.field("Select Birch").check();
  await api.sql`update customers set archived_at = now() where name = 'Birch'`;

  await authorize(tab, 2);

  expect(await tab.alert()).toMatch(/^Someone else has changed Birch \(.+\), so nothing was saved\.$/);
  expect(await active()).toEqual(["Oak"]);
  await tab.button("Authorize 1 customer").click();
  await sees(active, ["Alder", "Oak"]);
});

it.each([375, 320])(
  "moves no row at the first tick, breaks no heading and covers no menu, at %d px",
  async (width) => {
    const tab = await aTab((await aShop()).api, "/customers", { ...PHONE, viewport: { width, height: 740 } });
    const boxOf = async (selector: string) => (await tab.page.locator(selector).first().boundingBox())!;
    await tab.field("Select Alder").waitFor();
    const row = await boxOf("tbody tr");

    await tab.field("Select Alder").tap();
    await tab.button("Authorize 1").waitFor();
    expect(await boxOf("tbody tr")).toEqual(row);
    await authorize(tab, 1);

    const [message, menu] = [await boxOf(".notices p"), await boxOf(".masthead")];
    expect(message.y).toBeGreaterThan(menu.y + menu.height);
    expect(await tab.page.locator("h1 bdi").evaluate((text) => text.getClientRects().length)).toBe(1);
  },
);
