import { expect, it } from "@jest/globals";
import type { WebSocketRoute } from "playwright-core";
import { anApi, WITH_AUTH, type Api } from "../support/api.js";
import { anOrder } from "../support/builders.js";
import { faultsOf } from "./faults.js";
import { aBlankTab, aTab, PHONE, sees, type Tab } from "./browser.js";

const api = await anApi();
await anOrder(api, { number: "SO-1", lines: 120 });

const isOutside =
  ({ origin }: Api) =>
  (address: URL) =>
    address.origin !== origin;

const operationsIn = ({ page }: Tab) =>
  page.getByRole("list", { name: "Select active operation" }).getByRole("listitem");

async function resultOfRunning({ page }: Tab, operation = "LargestOrder") {
  // The button comes before the editor, and does nothing without it.
  await page.getByRole("region", { name: "Query Editor" }).getByText(operation).waitFor();
  await page.getByRole("button", { name: /^Execute query/ }).click();
  const result = page.getByRole("region", { name: "Result Window" });
  await result.getByText(/"data"|"errors"/).waitFor();
  return result.innerText();
}

it("goes from /graphql to GraphiQL when the internet is out of reach, and runs the examples there", async () => {
  const tab = await aBlankTab(api);
  await tab.page.goto("/graphql", { waitUntil: "commit" });
  await operationsIn(tab).first().waitFor();
  expect(tab.takeProblems()).toContainEqual(expect.stringMatching(/^Fetched https:.*apollographql/));

  expect(await resultOfRunning(tab)).toContain('"totalCount": 120');
  await tab.button("Show Documentation Explorer").click();

  await tab.link("Query").waitFor();
  expect([tab.address(), await operationsIn(tab).count()]).toEqual(["/graphiql", 6]);
});

it("goes there too when the network drops requests without a word", async () => {
  const tab = await aBlankTab(api);
  await tab.page.route(isOutside(api), () => {});

  await tab.page.goto("/graphql", { waitUntil: "commit" });

  await sees(tab.address, "/graphiql");
  await operationsIn(tab).first().waitFor();
});

it("stays with Sandbox when that loads, and fetches nothing of GraphiQL", async () => {
  const tab = await aBlankTab(api);
  const body =
    "window.EmbeddedSandbox = class { constructor({ target }) { document.querySelector(target).append('Stand-in'); } }";
  await tab.page.route(isOutside(api), (route) =>
    route.fulfill({ body: route.request().resourceType() === "script" ? body : "" }),
  );
  await tab.page.clock.install();
  const fetched: string[] = [];
  tab.page.on("request", (request) => fetched.push(request.url()));

  await tab.page.goto("/graphql");
  await tab.page.clock.runFor(60_000);

  await tab.page.getByText("Stand-in").waitFor();
  expect([tab.address(), fetched.filter((url) => url.includes("/graphiql"))]).toEqual(["/graphql", []]);
  // Of the empty stand-ins for its other files.
  tab.takeProblems();
});

it("sends the token that is put under Headers", async () => {
  const guarded = await anApi({ ...WITH_AUTH, PAGEBOUND_INTROSPECTION: "true" }, api.database);
  const tab = await aTab(guarded, "/graphiql");
  const token = await guarded.tokenFor({ role: "staff" });

  await tab.page.getByRole("region", { name: "Headers" }).getByText("Bearer").click();
  await tab.page.keyboard.press("ControlOrMeta+a");
  await tab.page.keyboard.insertText(JSON.stringify({ authorization: `Bearer ${token}` }));

  expect(await resultOfRunning(tab)).toContain('"totalCount": 120');
});

it("runs the sample subscription, and says in words when it is lost", async () => {
  const tab = await aBlankTab(api);
  const sockets: WebSocketRoute[] = [];
  await tab.page.routeWebSocket(
    "/graphql",
    (socket) => void (sockets.push(socket), socket.connectToServer()),
  );
  await tab.page.goto("/graphiql");
  await tab.page.getByRole("region", { name: "Query Editor" }).getByText("LargestOrder").waitFor();
  await operationsIn(tab).last().getByRole("button").first().click();
  expect(await resultOfRunning(tab, "LatestOrders")).toContain('"number": "SO-1"');

  await sockets[0]!.close({ code: 1001 });

  await tab.page
    .getByRole("region", { name: "Result Window" })
    .getByText("connection to the server")
    .waitFor();
});

it("has no fault of access or width in GraphiQL, and says which operation is open", async () => {
  const tab = await aTab(api, "/graphiql");
  await resultOfRunning(tab);
  expect(await faultsOf(tab)).toEqual([]);
  await tab.page.setViewportSize(PHONE.viewport);
  for (const name of ["Query Editor", "Result Window"]) {
    expect((await tab.page.getByRole("region", { name }).boundingBox())!.width).toBeGreaterThan(300);
  }

  await operationsIn(tab).nth(1).getByRole("button").first().press("Enter");

  await sees(
    () => operationsIn(tab).evaluateAll((all) => all.findIndex(({ ariaCurrent }) => ariaCurrent === "true")),
    1,
  );
  expect(await faultsOf(tab)).toEqual([]);
});
