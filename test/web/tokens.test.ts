import { expect, it } from "@jest/globals";
import { anApi, WITH_AUTH } from "../support/api.js";
import { aCustomer, anOrder } from "../support/builders.js";
import { aTab, sees } from "./browser.js";

const api = await anApi(WITH_AUTH);
const { key, handle } = await aCustomer(api);
await anOrder(api, { number: "MINE", customer_id: key, lines: 3 });
await anOrder(api, { number: "OTHER" });
const staffToken = await api.tokenFor({ role: "staff" });

async function signedIn(address: string, token = staffToken) {
  const tab = await aTab(api, address);
  await tab.enter("Token", token);
  return tab;
}

it("asks for a token, goes on to the page that was asked for, and stays signed in on reload", async () => {
  const tab = await signedIn("/orders/MINE?size=2&page=2", `Bearer ${staffToken} `);
  await sees(tab.status, "3–3 of 3 lines");

  await tab.page.reload();

  await sees(tab.status, "3–3 of 3 lines");
});

it("forgets the token on signing out, and shows the next caller only their own orders", async () => {
  const tab = await signedIn("/orders");
  await sees(() => tab.column("Number"), ["MINE", "OTHER"]);

  await tab.button("Sign out").click();
  expect(await tab.page.evaluate(() => sessionStorage.length + localStorage.length)).toBe(0);
  await tab.enter("Token", await api.tokenFor({ role: "customer", handle }));

  await sees(() => tab.column("Number"), ["MINE"]);
});

it("asks again, with the reason, when the server refuses the token", async () => {
  const tab = await signedIn("/orders", "not.our.token");
  await sees(tab.alert, "The token is malformed, or not signed with this server's key and algorithm.");

  await tab.enter("Token", staffToken);

  await sees(tab.status, "1–2 of 2 orders");
  expect(tab.takeProblems()).toEqual([expect.stringContaining("status of 401")]);
});

it("does not send text that cannot be a token", async () => {
  const tab = await signedIn("/orders", "pässwörd…");

  await sees(tab.alert, "That is not a token. A token is three parts joined by dots.");
  expect(tab.operations).toEqual([]);
});

it("downloads CSV with the token", async () => {
  const tab = await signedIn("/orders/MINE");
  const reply = await (await api.asStaff()).get("/orders/MINE/lines.csv");

  expect(await tab.download()).toEqual({ name: "order-MINE.csv", text: await reply.text() });
});

it("says why a download failed", async () => {
  const { key } = await anOrder(api, { number: "GONE" });
  const tab = await signedIn("/orders/GONE");
  await sees(() => tab.page.locator("aside p").innerText(), "No lines to add up.");
  await api.sql`delete from orders where order_id = ${key}`;

  await tab.button("Download CSV").click();

  await sees(tab.alert, "There is no such order.");
  expect(tab.takeProblems()).toEqual([expect.stringContaining("status of 404")]);
});
