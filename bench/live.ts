// Holds many subscriptions while orders change, and times each change from its write to each subscriber.
import { createClient } from "graphql-ws";
import { mkdtemp, rm } from "node:fs/promises";
import { tmpdir } from "node:os";
import path from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { parseArgs } from "node:util";
import type { Sql } from "postgres";
import WebSocket from "ws";
import { connect } from "../src/db/connect.js";
import { openEmbeddedStore } from "../src/db/embedded/store.js";
import { wholeNumber } from "./support/flags.js";
import { median, percentile } from "./support/measure.js";
import { check, compare } from "./support/report.js";
import { startPagebound, type ServerProcess } from "./support/server-process.js";

const { values: flags } = parseArgs({
  options: {
    seconds: { type: "string", default: "30" },
    subscriptions: { type: "string", default: "1000" },
    beside: { type: "string" },
    pages: { type: "string", default: "10" },
  },
});
const SECONDS = wholeNumber("seconds", flags.seconds, 6);
const SUBSCRIPTIONS = wholeNumber("subscriptions", flags.subscriptions, 100);
/** How many different pages of each order are watched. Subscriptions to the same page share their runs. */
const PAGES = wholeNumber("pages", flags.pages);
const [ORDERS, LINES, WRITES_A_SECOND] = [100, 2000, 50];
/** These changes are not timed: the server's code is still being compiled. */
const WARM_UP_SECONDS = 10;

const PAGE = `subscription ($number: String!, $page: Int!) {
  order(number: $number) {
    version
    total
    orderLines(first: 50, page: $page) { totalCount nodes { id lineNumber quantity amount } }
  }
}`;

/** When each version of each order was written. A subscriber is late for a version until it has that or a later one. */
const writtenAt = Array.from({ length: ORDERS }, () => new Map<number, number>());
const delays: number[] = [];
let timedFrom = Infinity;

async function stock(sql: Sql): Promise<void> {
  await sql.unsafe(`
    insert into products (sku, name) values ('MUG', 'Mug');
    insert into customers (handle, name, status) select n, 'Shop', 'ACTIVE' from generate_series(0, ${ORDERS - 1}) n;
    insert into orders (number, customer_id) select handle, customer_id from customers;
    insert into order_lines (order_id, line_number, product_id, quantity, unit_price)
    select order_id, n, product_id, 1, 2.5 from orders, products, generate_series(1, ${LINES}) n;
    analyze`);
  await sql`checkpoint`;
}

/** One socket with one subscription, as the order's customer. Resolves on the first result. */
async function aSubscriber(
  server: ServerProcess,
  index: number,
): Promise<{ order: number; version: number }> {
  const subscriber = { order: index % ORDERS, version: NaN };
  const number = String(subscriber.order);
  const url = `${server.origin.replace("http", "ws")}/graphql`;
  const connectionParams = await server.asCustomer?.(number);
  const client = createClient({ url, connectionParams, webSocketImpl: WebSocket, retryAttempts: 0 });
  const variables = { number, page: 40 - (Math.floor(index / ORDERS) % PAGES) };
  return new Promise((resolve, reject) => {
    client.subscribe<{ order: { version: number } }>(
      { query: PAGE, variables },
      {
        next({ data }) {
          const version = data?.order.version ?? NaN;
          while (subscriber.version < version) {
            const at = writtenAt[subscriber.order]?.get(++subscriber.version) ?? -Infinity;
            if (at >= timedFrom) delays.push(performance.now() - at);
          }
          subscriber.version = version;
          resolve(subscriber);
        },
        // The socket closes when its server is stopped.
        error: reject,
        complete() {},
      },
    );
  });
}

/** Changes a line of each order in turn, by plain SQL, on a timetable that does not wait for slow writes. */
async function write(sql: Sql, versions: number[], seconds: number): Promise<void> {
  const start = performance.now();
  const writes = [];
  for (let count = 0; count < seconds * WRITES_A_SECOND; count++) {
    await sleep(start + (1000 * count) / WRITES_A_SECOND - performance.now());
    const order = count % ORDERS;
    versions[order] = (versions[order] ?? 0) + 1;
    writtenAt[order]?.set(versions[order], performance.now());
    writes.push(
      sql`update order_lines set quantity = quantity + 1
          where order_id = (select order_id from orders where number = ${String(order)})
          and line_number = ${LINES - (count % 499)}`.execute(),
    );
  }
  await Promise.all(writes);
}

async function measure(sql: Sql, server: ServerProcess): Promise<number> {
  for (const written of writtenAt) written.clear();
  [delays.length, timedFrom] = [0, Infinity];
  const subscribers = [];
  for (let index = 0; index < SUBSCRIPTIONS; index++) subscribers.push(await aSubscriber(server, index));
  const versions = subscribers.slice(0, ORDERS).map(({ version }) => version);

  await write(sql, versions, WARM_UP_SECONDS);
  timedFrom = performance.now();
  const before = await server.usage();
  const megabytes: number[] = [];
  const sampler = setInterval(
    () => void server.usage().then((usage) => megabytes.push(usage.megabytes)),
    1000,
  );
  await write(sql, versions, SECONDS);
  clearInterval(sampler);
  const cpuSeconds = (await server.usage()).cpuSeconds - before.cpuSeconds;
  await sleep(3000);

  const behind = subscribers.filter(({ order, version }) => version !== versions[order]);
  check("Subscribers without the last state", behind.length, "", 0);
  check(`Delay from write to client, median of ${delays.length}`, median(delays), " ms");
  check("Delay, 99th percentile", percentile(delays, 0.99), " ms", 500);
  check("Delay, longest", percentile(delays, 1), " ms");
  check("The server's use of a core", (100 * cpuSeconds) / SECONDS, "%");
  const third = Math.floor(megabytes.length / 3);
  const [early, late] = [megabytes.slice(0, third), megabytes.slice(-third)];
  compare("Its memory, last third to first", median(late), median(early), "MB", 1.15);
  return cpuSeconds;
}

/** On a store of its own, which that checkout's command makes. Gives the server's CPU time. */
async function measureCheckout(checkout: string): Promise<number> {
  const command = path.join(checkout, "bin/pagebound.js");
  const folder = await mkdtemp(path.join(tmpdir(), "pagebound-bench-"));
  const store = await openEmbeddedStore(folder);
  const db = await connect(store.url, { size: 4 });
  try {
    const server = await startPagebound(store.url, { program: [command, "serve"] });
    await stock(db.$client);
    return await measure(db.$client, server).finally(() => server.stop());
  } finally {
    await db.$client.end({ timeout: 0 });
    await store.close();
    await rm(folder, { recursive: true });
  }
}

const ours = await measureCheckout(".");
if (flags.beside) {
  console.log(`\nThe checkout in ${flags.beside}:`);
  const { exitCode } = process;
  const theirs = await measureCheckout(flags.beside);
  // Its misses are not ours.
  process.exitCode = exitCode;
  compare("The server's CPU time, to that checkout's", ours, theirs, "s", 0.5);
}
