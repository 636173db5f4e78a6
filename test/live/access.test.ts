import { expect, it } from "@jest/globals";
import { once } from "node:events";
import { request } from "node:http";
import { text } from "node:stream/consumers";
import WebSocket from "ws";
import { signToken } from "../../src/server/auth/tokens.js";
import { readSettings, serverSettings } from "../../src/server/settings.js";
import { anApi, WITH_AUTH } from "../support/api.js";
import { aCustomer, anOrder } from "../support/builders.js";
import { eventually } from "../support/cli.js";
import { aSubscriber, bearer, QUICK, socketUrl } from "./subscriber.js";

const api = await anApi({ ...WITH_AUTH, ...QUICK, PAGEBOUND_CORS_ORIGINS: "https://shop.example" });
const local = await anApi({}, api.database);
const staff = bearer(await api.tokenFor({ role: "staff" }));
const COUNT = "subscription { orders { totalCount } }";

async function aCustomersCount() {
  const customer = await aCustomer(api);
  const subscribe = aSubscriber(
    api,
    bearer(await api.tokenFor({ role: "customer", handle: customer.handle })),
  );
  const count = subscribe(COUNT);
  await count.next();
  return { ...customer, subscribe, count };
}

it("sends a customer nothing while only other customers' orders change", async () => {
  const [ann, bob] = [await aCustomersCount(), await aCustomersCount()];
  const bobsOrder = ann.subscribe('subscription { order(number: "BOB") { number } }');
  await bobsOrder.next();

  await anOrder(api, { customer_id: bob.key, number: "BOB" });
  await bob.count.next();
  await anOrder(api, { customer_id: ann.key });
  await ann.count.next();

  expect(ann.count.results.map(({ data }) => data.orders.totalCount)).toEqual([0, 1]);
  expect(bobsOrder.results).toEqual([{ data: { order: null } }]);
});

it("ends a customer's subscription when they are archived, though no order changes", async () => {
  const { key, count } = await aCustomersCount();

  await api.sql`update customers set archived_at = now() where customer_id = ${key}`;

  expect(await count.ended()).toMatch(/^FORBIDDEN/);
});

it.each([
  ["no token", {}, /^UNAUTHENTICATED: .*connectionParams/],
  ["a forged token", bearer("a.b.c"), /^UNAUTHENTICATED: The token is malformed/],
])("refuses a subscriber with %s", async (_name, options, error) => {
  expect(await aSubscriber(api, options)(COUNT).ended()).toMatch(error);
});

it("takes the token as Sandbox and GraphiQL send it", async () => {
  const { authorization: Authorization } = staff.connectionParams;
  for (const connectionParams of [{ Authorization }, { headers: { Authorization } }])
    expect(await aSubscriber(api, { connectionParams })(COUNT).next()).toHaveProperty("orders");
});

it("ends when its token expires, and goes on if the client has a new one", async () => {
  const expiring = bearer(await signToken(readSettings(serverSettings, WITH_AUTH), { role: "staff" }, "5s"));
  const tokens = [expiring, staff];
  const retrying = { retryAttempts: 1, retryWait: async () => {} };
  const stale = aSubscriber(api, { ...retrying, ...expiring })(COUNT);
  const renewed = aSubscriber(api, { ...retrying, connectionParams: () => tokens.shift()!.connectionParams })(
    COUNT,
  );
  const first = await renewed.next();

  expect(await stale.ended()).toBe("UNAUTHENTICATED: The token has expired.");
  expect(await renewed.next()).toEqual(first);
});

it.each([
  ["a listed origin", api, { origin: "https://shop.example" }, "open"],
  ["the server's own origin", api, { origin: api.origin }, "open"],
  ["another origin", api, { origin: "https://other.example" }, "403"],
  ["a local page, in local mode", local, { origin: "http://localhost:5173" }, "open"],
  ["another origin, in local mode", local, { origin: "https://other.example" }, "403"],
  ["another host name, in local mode", local, { host: "other.example" }, "403"],
])("answers a socket from %s", async (_name, { url }, headers, outcome) => {
  const socket = new WebSocket(socketUrl(url), "graphql-transport-ws", { headers });

  const opened = once(socket, "open").then(() => "open");

  expect(await opened.catch((error) => error.message)).toContain(outcome);
  socket.terminate();
});

it("limits the subscriptions of a caller and of the server, and frees those that end", async () => {
  const limits = { PAGEBOUND_MAX_SUBSCRIPTIONS: "3", PAGEBOUND_CALLER_SHARE: "70" };
  const small = await anApi(limits, api.database);
  const [one, other] = [aSubscriber(small), aSubscriber(small)];
  const first = one(COUNT);
  await Promise.all([first.next(), one(COUNT).next()]);

  expect(await one(COUNT).ended()).toContain("This caller is at its limit of 2 subscriptions");
  await other(COUNT).next();
  expect(await other(COUNT).ended()).toContain("The server is at its limit of 3 subscriptions");
  first.stop();
  await eventually(async () => (await small.gauge("subscriptions")) === 2);
});

it("still answers a POST that offers an upgrade to HTTP/2, as Java's client does", async () => {
  const headers = {
    connection: "Upgrade, HTTP2-Settings",
    upgrade: "h2c",
    "content-type": "application/json",
  };

  const post = request(local.url, { method: "POST", headers }).end('{ "query": "{ __typename }" }');

  expect(await text((await once(post, "response"))[0])).toBe('{"data":{"__typename":"Query"}}');
});
