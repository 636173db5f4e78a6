import { once } from "node:events";
import { createServer } from "node:http";
import type { AddressInfo } from "node:net";
import { expect, it } from "@jest/globals";
import { exportJWK, generateKeyPair } from "jose";
import { aToken, inSeconds } from "../server/signing.js";
import { anApi, WITH_AUTH } from "../support/api.js";
import { aCustomer, anOrder } from "../support/builders.js";
import { atEnd } from "../support/database.js";
import { aBlankTab, aTab, sees } from "./browser.js";
import { faultsOf } from "./faults.js";

const api = await anApi(WITH_AUTH);
const { key, handle } = await aCustomer(api);
const { product } = await anOrder(api, { number: "MINE", customer_id: key, lines: 3 });
await anOrder(api, { number: "OTHER", lines: [{ product_id: product.key }] });
const customerToken = await api.tokenFor({ role: "customer", handle });
const staffToken = await api.tokenFor({ role: "staff" });

async function signedIn(address: string, token = staffToken) {
  const tab = await aTab(api, address);
  await tab.enter("Token", token);
  return tab;
}

it("asks for a token, goes on to the page that was asked for, and stays signed in on reload", async () => {
  const tab = await signedIn("/orders/MINE?size=2&page=2", `Bearer ${staffToken} `);
  await sees(() => tab.column("Line"), ["3"]);

  await tab.page.reload();

  await sees(() => tab.column("Line"), ["3"]);
});

it("signs in with a token from a JWKS provider, and shows who has", async () => {
  const { publicKey, privateKey } = await generateKeyPair("RS256");
  const keys = JSON.stringify({ keys: [{ ...(await exportJWK(publicKey)), kid: "one" }] });
  const provider = createServer((_request, response) => response.end(keys));
  await once(provider.listen(0, "127.0.0.1"), "listening");
  atEnd(() => provider.close());
  const PAGEBOUND_JWKS_URL = `http://127.0.0.1:${(provider.address() as AddressInfo).port}/keys`;
  const settings = { PAGEBOUND_JWKS_URL, PAGEBOUND_JWT_ISSUER: "id", PAGEBOUND_JWT_AUDIENCE: "orders" };
  const tab = await aTab(await anApi(settings, api.database), "/orders");

  await tab.enter(
    "Token",
    await aToken(
      { name: "Zoë Ström", iss: "id", aud: "orders" },
      { alg: "RS256", kid: "one", key: privateKey },
    ),
  );

  await sees(() => tab.column("Number"), ["OTHER", "MINE"]);
  await tab.page.getByText("Signed in as Zoë Ström (staff)").waitFor();
  expect(await faultsOf(tab)).toEqual([]);
});

it("gives staff their controls after a first load that failed", async () => {
  const tab = await aTab(api, "/orders");
  await tab.field("Token").fill(staffToken);
  await tab.page.context().setOffline(true);
  await tab.button("Sign in").click();
  await tab.button("Try again").waitFor();

  await tab.page.context().setOffline(false);
  await tab.button("Try again").click();

  await tab.button("New order").waitFor();
  expect(tab.takeProblems().filter((problem) => !problem.includes("INTERNET_DISCONNECTED"))).toEqual([]);
});

it("forgets the token on signing out, and shows the next caller only their own orders", async () => {
  const tab = await signedIn("/orders");
  await sees(() => tab.column("Number"), ["OTHER", "MINE"]);

  await tab.button("Sign out").click();
  expect(await tab.page.evaluate(() => sessionStorage.length + localStorage.length)).toBe(0);
  await tab.enter("Token", customerToken);

  await sees(() => tab.column("Number"), ["MINE"]);
});

it("asks again, with the reason, when the server refuses the token", async () => {
  const tab = await signedIn("/orders", "not.our.token");
  await sees(tab.alert, "The token is malformed, or not signed with this server's key and algorithm.");

  await tab.enter("Token", staffToken);

  await sees(tab.status, "2 orders");
  expect(tab.takeProblems().filter((problem) => !problem.includes("status of 401"))).toEqual([]);
});

it("keeps an open form when its token expires, and saves it under the next", async () => {
  const tab = await signedIn("/orders/OTHER", await aToken({ sub: "ann" }));
  await tab.button("Edit money").click();
  await tab.field("Shipping").fill("0.5");
  const authorization = `Bearer ${await aToken({ sub: "ann", exp: inSeconds(-3600) })}`;
  await tab.page.route("/graphql", (route) =>
    route.continue({ headers: { ...route.request().headers(), authorization } }),
  );

  await tab.button("Save").click();
  await tab.page.getByRole("dialog", { name: "Sign in again" }).waitFor();
  expect(await faultsOf(tab)).toEqual([]);
  await tab.page.unroute("/graphql");
  await tab.enter("Token", await aToken({ sub: "ann", name: "Ann" }));
  await tab.page.getByText("Signed in as Ann").waitFor();
  await tab.button("Save").click();

  await sees(async () => (await tab.facts()).Shipping, "0.50");
  expect(tab.takeProblems().filter((problem) => !problem.includes("status of 401"))).toEqual([]);
});

it("passes no tick to the next person", async () => {
  const shop = await anApi(WITH_AUTH);
  await aCustomer(shop, { name: "Alder", status: "REGISTERED" });
  const tab = await aTab(shop, "/customers");
  await tab.enter("Token", await aToken({ sub: "ann" }));
  await tab.field("Select Alder").check();

  await tab.button("Sign out").click();
  await tab.enter("Token", await aToken({ sub: "bob" }));

  expect(await tab.field("Select Alder").isChecked()).toBe(false);
});

it("does not send text that cannot be a token", async () => {
  const tab = await signedIn("/orders", "pässwörd…");

  await sees(tab.alert, "That is not a token. A token is three parts joined by dots.");
  expect(tab.takeRequests()).toEqual([]);
});

it.each([
  ["staff", staffToken],
  ["a customer", customerToken],
])("leaves a download for %s to the browser, which streams it to disk", async (_role, token) => {
  const tab = await signedIn("/orders/MINE", token);
  const text = await (await (await api.asStaff()).get("/orders/MINE/lines.csv")).text();
  const fetched: string[] = [];
  tab.page.on("request", (request) => {
    if (request.url().includes(".csv")) fetched.push(`${request.method()} ${request.resourceType()}`);
  });

  expect(await tab.download()).toEqual({ name: "order-MINE.csv", text: `\uFEFF${text}` });
  expect([fetched, tab.address()]).toEqual([["HEAD fetch", "POST document"], "/orders/MINE"]);
});

it("says why a download failed", async () => {
  const { key } = await anOrder(api, { number: "GONE" });
  const tab = await aBlankTab(api);
  // With no live updates, the page does not learn of the deletion.
  await tab.page.routeWebSocket("/graphql", () => {});
  await tab.page.goto("/orders/GONE");
  await tab.enter("Token", staffToken);
  await sees(tab.status, "0 lines");
  await api.sql`delete from orders where order_id = ${key}`;

  await tab.button("Download CSV").click();

  await sees(tab.alert, "There is no such order.");
  expect(tab.takeProblems()).toEqual(Array(2).fill(expect.stringContaining("status of 404")));
});

it("lets staff edit with their token", async () => {
  const tab = await signedIn("/orders/OTHER");

  await tab.button("Open line 1").click();
  await tab.enter("Quantity", "4");

  await sees(() => tab.column("Quantity"), ["4"]);
});

it("shows a customer their order and its lines, with nothing to change them by", async () => {
  const tab = await signedIn("/orders/MINE?chart=category", customerToken);
  await sees(tab.bars, ["No category3.00 100%"]);

  await tab.button("Open line 1").click();

  await sees(async () => (await tab.facts("dialog")).SKU, product.sku);
  const buttons = await tab.page.locator("main :is(.title, .toolbar, dialog) button:visible").allInnerTexts();
  expect(buttons).toEqual(["Chart", "Download CSV", ""]);
  expect(await tab.link("Import").count()).toBe(0);
});

it("shows a customer only what is theirs, on every page", async () => {
  const tab = await signedIn("/orders?chart=status", customerToken);
  await sees(tab.bars, ["Open3.00 100%"]);
  expect((await tab.download()).text).not.toContain("OTHER");

  for (const [address, status] of [
    ["/orders?search=other", "0 orders"],
    ["/orders/OTHER", "There is no such order. See all orders"],
    ["/customers", "1 customer"],
    [`/customers/${handle}`, "1 order"],
    [`/products/${product.sku}`, "1 order"],
    ["/import", "Only staff may import orders."],
  ] as const) {
    await tab.page.goto(address);
    await sees(tab.status, status);
  }
});
