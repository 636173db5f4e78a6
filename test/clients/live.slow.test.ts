import { HttpLink } from "@apollo/client";
import { expect, it } from "@jest/globals";
import getPort from "get-port";
import { Client, fetchExchange } from "urql";
import WebSocket from "ws";
import { socketUrl } from "../live/subscriber.js";
import { anApi, WITH_AUTH } from "../support/api.js";
import { anOrder, range } from "../support/builders.js";
import { aServerProcess, eventually } from "../support/cli.js";
import { atEnd } from "../support/database.js";
import { recipesNamed, relayRecipes } from "./recipes.js";
import { render } from "./relay-dom.js";

globalThis.WebSocket ??= WebSocket as never;
const { createSocket, createClient, liveLink, LIVE_PAGE, liveExchange } = await recipesNamed(
  /^(apollo-client|live-(socket|apollo|urql))/,
);
const relay = await relayRecipes(/^(relay-|live-relay|LivePage)/);

const api = await anApi(WITH_AUTH);
const token = await api.tokenFor({ role: "staff" });
const settings = {
  ...WITH_AUTH,
  DATABASE_URL: api.database.url,
  PORT: String(await getPort({ host: "127.0.0.1" })),
  PAGEBOUND_DRAIN_TIMEOUT_MS: "0",
};
const PAGE = 60;

interface Lines {
  totalCount: number;
  nodes: { lineNumber: number }[];
}

const asText = ({ nodes, totalCount }: Lines) => `${nodes.map((line) => line.lineNumber)} of ${totalCount}`;

/** Each starts a client on a page of lines, and gives a way to see what it shows. */
type Follow = (url: string, socket: unknown, variables: object) => () => string | undefined;

const withApollo: Follow = (uri, socket, variables) => {
  let shown: string;
  createClient(liveLink(socket, new HttpLink({ uri })))
    .subscribe({ query: LIVE_PAGE, variables })
    .subscribe(({ data }) => (shown = asText(data.order.orderLines)));
  return () => shown;
};

const withUrql: Follow = (url, socket, variables) => {
  let shown: string;
  new Client({ url, exchanges: [fetchExchange, liveExchange(socket)] })
    .subscription(LIVE_PAGE, variables)
    .subscribe(({ data }) => (shown = asText(data.order.orderLines)));
  return () => shown;
};

const withRelay =
  ({ LivePage, createEnvironment, subscribeOver }: typeof relay): Follow =>
  (url, socket, variables) => {
    const environment = createEnvironment(url, { authorization: `Bearer ${token}` }, subscribeOver(socket));
    const page = render(LivePage, variables, environment);
    return () => page.textContent;
  };

const CLIENTS = {
  "Apollo Client": withApollo,
  urql: withUrql,
  Relay: withRelay(relay),
};

it("each client follows a deep page and its count, also across a restart", async () => {
  const { sql } = api;
  const lines = range(1, 3100).map((n) => ({ unit_price: 1 + ((n * 7) % 3100) }));
  const { key, number, product, deleteLine } = await anOrder(api, { lines });
  const server = await aServerProcess(settings);
  const clients = Object.entries(CLIENTS).map(([name, follow]) => {
    const socket = createSocket(socketUrl(server.url), () => token);
    atEnd(() => socket.dispose().catch(() => {}));
    return { name, shown: follow(server.url, socket, { number, page: PAGE }) };
  });

  const seen = new Set<string>();
  async function untilShownAsStored() {
    const stored = await sql<Lines["nodes"]>`
      select line_number as "lineNumber" from order_lines where order_id = ${key} order by amount, line_number`;
    const text = asText({ nodes: stored.slice(50 * (PAGE - 1), 50 * PAGE), totalCount: stored.length });
    const behind = () => clients.filter(({ shown }) => shown() !== text).map(({ name }) => name);
    await eventually(() => behind().length === 0, { seconds: 60 }).catch(() => expect(behind()).toEqual([]));
    seen.add(text);
  }

  await untilShownAsStored();
  await sql`insert into order_lines (order_id, line_number, product_id, quantity, unit_price)
            values (${key}, 3101, ${product.key}, 1, 0.5), (${key}, 3102, ${product.key}, 1, 0.5)`;
  await untilShownAsStored();
  await deleteLine(1);
  await untilShownAsStored();
  await sql`update order_lines set unit_price = 2975.5 where order_id = ${key} and line_number = 2`;
  await untilShownAsStored();
  expect((await server.stop()).code).toBe(0);
  await deleteLine(3);
  await aServerProcess(settings);
  await untilShownAsStored();

  expect(seen.size).toBe(5);
});
