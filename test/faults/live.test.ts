import { expect, it } from "@jest/globals";
import { once } from "node:events";
import WebSocket from "ws";
import { aSubscriber, QUICK, socketUrl } from "../live/subscriber.js";
import { range } from "../support/builders.js";
import { eventually } from "../support/cli.js";
import { atEnd } from "../support/database.js";
import { aPgBouncerFor, aPostgres, aReplicaOf } from "./services.js";
import { aServer, stock } from "./traffic.js";

const primary = await aPostgres();
const plain = await aServer(primary, QUICK);
await stock(primary.sql, 1000);

const SHIPPING = 'subscription { order(number: "BIG") { shipping } }';
let charge = 0;

/** Changes the order, and gives the result that should follow. */
async function change() {
  await primary.sql`update orders set shipping = ${++charge}`;
  return { order: { shipping: String(charge) } };
}

it("follows changes on two workers, through PgBouncer, beside a replica that has none of them", async () => {
  const [bouncer, replica] = [await aPgBouncerFor(primary), await aReplicaOf(primary)];
  const server = await aServer(bouncer, { PAGEBOUND_WORKERS: "2", DATABASE_REPLICA_URLS: replica.url });
  await replica.sql`select pg_wal_replay_pause()`;
  const subscriptions = range(1, 6).map(() => aSubscriber(server)(SHIPPING));
  const nextOfAll = () => Promise.all(subscriptions.map((one) => one.next()));
  await nextOfAll();

  const changed = await change();

  expect(await nextOfAll()).toEqual(Array(6).fill(changed));
  expect(await server.query(SHIPPING.replace("subscription", "query"))).not.toEqual(changed);
  expect(await server.gauge("subscriptions")).toBe(6);
  expect((await server.stop()).code).toBe(0);
  expect(await Promise.all(subscriptions.map((one) => one.ended()))).toEqual(Array(6).fill("1001"));
});

it("outlasts a crash of the database, even if it begins during one, and sends no error meanwhile", async () => {
  const subscription = aSubscriber(plain)(SHIPPING);
  await subscription.next();

  await primary.kill();
  await eventually(() => plain.output.stderr.includes("subscriptions cannot follow changes"));
  const late = aSubscriber(plain)(SHIPPING);
  await eventually(async () => (await (await plain.get("/metrics")).text()).includes('code="UNAVAILABLE"'));
  await primary.start();
  const changed = await change();

  for (const { results } of [subscription, late]) {
    await eventually(() => results.at(-1)?.data.order.shipping === changed.order.shipping);
    expect(results.flatMap(({ errors = [] }) => errors)).toEqual([]);
  }
});

it("runs again after a statement has timed out", async () => {
  const server = await aServer(primary, { ...QUICK, PAGEBOUND_STATEMENT_TIMEOUT_MS: "1000" });
  const subscription = aSubscriber(server)(
    'subscription { order(number: "BIG") { shipping customer { name } } }',
  );
  await subscription.next();

  await primary.sql.begin(async (sql) => {
    await sql`lock table customers`;
    await primary.sql`update orders set shipping = 0.5`;
    await eventually(async () => (await (await server.get("/metrics")).text()).includes('code="TIMEOUT"'));
  });

  expect(await subscription.next()).toEqual({ order: { shipping: "0.5", customer: null } });
});

it("holds one result for a client that does not read, and gives it the last when it does", async () => {
  await primary.sql`update order_lines set description = repeat('x', 2000)`;
  const query =
    'subscription { order(number: "BIG") { shipping orderLines(first: 1000) { nodes { description } } } }';
  const socket = new WebSocket(socketUrl(plain.url), "graphql-transport-ws");
  atEnd(() => socket.terminate());
  await once(socket, "open");
  socket.send('{ "type": "connection_init" }');
  await once(socket, "message");
  const received: string[] = [];
  socket.on("message", (message) => received.push(JSON.parse(String(message)).payload.data.order.shipping));
  socket.pause();
  socket.send(JSON.stringify({ id: "1", type: "subscribe", payload: { query } }));

  // The system's buffers take a few of these 2 MB results.
  const reader = aSubscriber(plain)(SHIPPING);
  await reader.next();
  do await change().then(reader.next);
  while (charge < 100);
  await eventually(async () => (await plain.gauge("held_bytes")) > 2e6);
  expect(await plain.gauge("held_bytes")).toBeLessThan(3e6);

  socket.resume();
  await eventually(() => received.at(-1) === String(charge));
  expect(received.length).toBeLessThan(15);
});
