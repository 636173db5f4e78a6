// How long the server takes to refuse a request that is over each limit, with the default settings.
import { randomUUID } from "node:crypto";
import { setTimeout as sleep } from "node:timers/promises";
import { parseArgs } from "node:util";
import postgres from "postgres";
import { serverSettings } from "../src/server/settings.js";
import { EXCESSES } from "./limits/requests.js";
import { wholeNumber } from "./support/flags.js";
import { median, seconds } from "./support/measure.js";
import { check, printTable } from "./support/report.js";
import { openSeededStore } from "./support/seeded-store.js";
import { startPagebound } from "./support/server-process.js";

const { values: flags } = parseArgs({ options: { rounds: { type: "string", default: "15" } } });
const rounds = wholeNumber("rounds", flags.rounds);
const limits = serverSettings.parse({});
const TARGET_MS = 100;

// A refusal reads no rows, so a small store will do.
const store = await openSeededStore(1000);
const server = await startPagebound(store.url);
const sql = postgres(store.url, { max: 1 });
const { origin, headers } = server;
const rows: { limit: string; "median, ms": number; "slowest, ms": number; "server CPU, ms": number }[] = [];

const post = (body: string) => fetch(`${origin}/graphql`, { method: "POST", headers, body });

/** No round is left out as a warm-up. `prepare` is not timed. */
async function measure(limit: string, words: string, prepare: () => () => Promise<Response>): Promise<void> {
  const times = [];
  const before = await server.usage();
  for (let round = 0; round < rounds; round++) {
    const send = prepare();
    let reply = "";
    times.push(1000 * (await seconds(async () => (reply = await (await send()).text()))));
    if (!reply.includes(words)) throw new Error(`Not refused for ${limit}: ${reply.slice(0, 300)}`);
  }
  const cpuSeconds = (await server.usage()).cpuSeconds - before.cpuSeconds;
  rows.push({
    limit,
    "median, ms": median(times),
    "slowest, ms": Math.max(...times),
    "server CPU, ms": (1000 * cpuSeconds) / rounds,
  });
}

/** Fills a bound with requests that wait for a lock, and times the next one. */
async function measureBound(limit: string, gauge: string, bound: number, send: () => Promise<Response>) {
  await sql`begin`;
  await sql`lock table orders`;
  const waiting = Array.from({ length: bound }, async () => (await send()).text());
  for (let tries = 100; tries > 0; tries--, await sleep(50)) {
    const metrics = await (await fetch(`${origin}/metrics`, { headers })).text();
    if (metrics.includes(`\n${gauge} ${bound}\n`)) break;
  }
  await measure(limit, `limit of ${bound} ${limit}`, () => send);
  await sql`rollback`;
  await Promise.all(waiting);
}

try {
  const ordinary = JSON.stringify({ query: "{ orders(first: 1) { nodes { id } } }" });
  await (await post(ordinary)).text();
  for (const { name, setting, query, variables } of EXCESSES) {
    await measure(name, setting, () => {
      // A new document each time, so that no cache helps.
      const body = JSON.stringify({ query: `${query} # ${randomUUID()}`, variables });
      return () => post(body);
    });
  }
  await measureBound(
    "pending requests",
    "pagebound_pending_requests",
    limits.PAGEBOUND_MAX_PENDING_REQUESTS,
    () => post(ordinary),
  );
  await measureBound("exports", "pagebound_exports", limits.PAGEBOUND_MAX_EXPORTS, () =>
    fetch(`${origin}/orders/BIG-1/lines.csv`, { headers }),
  );
} finally {
  await sql.end({ timeout: 0 });
  await server.stop();
  await store.close();
}

printTable(rows);
check("The slowest refusal", Math.max(...rows.map((row) => row["slowest, ms"])), " ms", TARGET_MS);
