import { HttpLink } from "@apollo/client";
import { PersistedQueryLink } from "@apollo/client/link/persisted-queries";
import { expect, it } from "@jest/globals";
import { persistedExchange } from "@urql/exchange-persisted";
import { print } from "graphql";
import { execFile } from "node:child_process";
import { hash } from "node:crypto";
import { readFile, writeFile } from "node:fs/promises";
import path from "node:path";
import { promisify } from "node:util";
import { Client, fetchExchange, gql } from "urql";
import WebSocket from "ws";
import { socketUrl } from "../live/subscriber.js";
import { anApi, type Api } from "../support/api.js";
import { anOrder } from "../support/builders.js";
import { eventually } from "../support/cli.js";
import { atEnd } from "../support/database.js";
import { anApp, recipesNamed, relayRecipes } from "./recipes.js";
import { render } from "./relay-dom.js";

// It requires Apollo Client, which must have loaded by then.
const { generatePersistedQueryIdsFromManifest } = await import("@apollo/persisted-query-lists");

globalThis.WebSocket ??= WebSocket as never;
const { createSocket, createClient, liveLink, liveExchange, LINES, LIVE_PAGE } = await recipesNamed(
  /^(apollo-(client|lines)|live-(socket|apollo|urql))/,
);
const { ORDERS } = await recipesNamed(/^urql-/);
const relay = await relayRecipes(/^(relay-|live-relay|LivePage)/, { persisted: true });

// Each tool reads the documents of the manual's recipes.
const { folder, files } = await anApp(/^(codegen|apollo-lines|live-apollo|urql-orders)/);
const config = files.find(({ name }) => name === "codegen.ts")!.code;
await writeFile(path.join(folder, "codegen.ts"), config.replace("node_modules/pagebound", process.cwd()));
const runTool = (name: string) =>
  promisify(execFile)(path.resolve("node_modules/.bin", name), [], { cwd: folder });
await runTool("generate-persisted-query-manifest");
await runTool("graphql-codegen");
const [apollos, generators] = ["persisted-query-manifest.json", "src/gql/persisted-documents.json"].map(
  (name) => path.join(folder, name),
);
const generated = await readFile(path.join(folder, "src/gql/graphql.ts"), "utf8");

const open = await anApi();
await anOrder(open);
const closedTo = (manifest: string) =>
  anApi({ PAGEBOUND_TRUSTED_DOCUMENTS: manifest, PAGEBOUND_TRUSTED_ONLY: "true" }, open.database);

function aSocket({ url }: Api) {
  const socket = createSocket(socketUrl(url));
  atEnd(() => socket.dispose().catch(() => {}));
  return socket;
}

/** Has a client follow a new order's count through a change. */
async function expectToFollow(subscribe: (variables: object, show: (count: unknown) => void) => void) {
  const order = await anOrder(open, { lines: 2 });
  let shown: unknown;
  subscribe({ number: order.number, page: 1 }, (count) => (shown = count));
  await eventually(() => shown === 2, { seconds: 60 });
  await order.deleteLine(1);
  await eventually(() => shown === 1, { seconds: 60 });
}

const loadManifest = async () => JSON.parse(await readFile(apollos!, "utf8"));

it.each([
  ["hashes", open, { sha256: (text: string) => hash("sha256", text) }],
  ["its manifest", await closedTo(apollos!), generatePersistedQueryIdsFromManifest({ loadManifest })],
])("Apollo Client queries and subscribes by %s", async (_, api, options) => {
  const client = createClient(
    new PersistedQueryLink(options).concat(liveLink(aSocket(api), new HttpLink({ uri: api.url }))),
  );
  const { number } = await anOrder(open, { lines: 3 });

  expect((await client.query({ query: LINES, variables: { number } })).data.order.orderLines.totalCount).toBe(
    3,
  );
  await expectToFollow((variables, show) =>
    client
      .subscribe({ query: LIVE_PAGE, variables })
      .subscribe(({ data }) => show(data?.order.orderLines.totalCount)),
  );
});

const idOf = async (_text: string, { definitions: [operation] }) =>
  new RegExp(`${operation.name.value}Document = \\{"__meta__":\\{"hash":"(.*?)"`).exec(generated)![1];

it.each([
  ["hashes", open, {}],
  [
    "Code Generator's manifest",
    await closedTo(generators!),
    { generateHash: idOf, enforcePersistedQueries: true },
  ],
])("urql queries and subscribes by %s", async (_, api, options) => {
  const exchanges = [
    persistedExchange({ enableForSubscriptions: true, ...options }),
    liveExchange(aSocket(api)),
    fetchExchange,
  ];
  const client = new Client({ url: api.url, exchanges });

  expect((await client.query(ORDERS, {})).data.orders.nodes).not.toEqual([]);
  await expectToFollow((variables, show) =>
    client
      .subscription(gql(print(LIVE_PAGE)), variables)
      .subscribe(({ data }) => show(data?.order.orderLines.totalCount)),
  );
});

it("Relay queries and subscribes by its compiler's manifest", async () => {
  const api = await closedTo(relay.manifest);
  const { number, deleteLine } = await anOrder(open, { lines: 2 });
  const page = render(
    relay.LivePage,
    { number, page: 1 },
    relay.createEnvironment(api.url, {}, relay.subscribeOver(aSocket(api))),
  );

  await eventually(() => page.textContent === "1,2 of 2");
  await deleteLine(1);
  await eventually(() => page.textContent === "2 of 1");
  expect(await api.errors("{ customers { totalCount } }")).toEqual([expect.stringMatching(/^FORBIDDEN/)]);
});

it("takes a trusted document that is sent whole, with __typename added", async () => {
  const { url } = await closedTo(generators!);
  const { number } = await anOrder(open, { lines: 2 });

  const { data } = await createClient(new HttpLink({ uri: url })).query({
    query: LINES,
    variables: { number },
  });

  expect(data.order.orderLines.totalCount).toBe(2);
});
