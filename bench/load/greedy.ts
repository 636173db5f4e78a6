import { randomUUID } from "node:crypto";
import { setMaxListeners } from "node:events";
import { setTimeout as sleep } from "node:timers/promises";
import { isServed, startWithCallers, times, type Caller, type Reply } from "../support/callers.js";
import { median, percentile, seconds } from "../support/measure.js";
import { check, compare, figure, printTable } from "../support/report.js";

/** How many requests the greedy caller keeps open. */
const AT_ONCE = 20;
const PAGE_EVERY_MS = 20;
const TARGET = 5;

const FIRST_PAGE = `{ order(number: "BIG-1") { orderLines(first: 50) {
  pageInfo { hasNextPage endCursor } nodes { lineNumber quantity unitPrice } } } }`;

/** Each alias reads every line, by a condition that no index helps. */
const SCANS = `{ ${times(50, (n) => `a${n}: orderLines(filter: { not: { amount: { gt: "-${n + 1}000000" } } }) { totalCount }`)} }`;
const TOTALS = `{ ${times(25, (n) => `a${n}: orders(filter: { total: { gt: "-${n + 1}" } }) { totals(by: PRODUCT) { amount } }`)} }`;
const SEARCHES = `{ ${times(25, (n) => `a${n}: orderLines(filter: { search: "e ${n}" }, orderBy: { field: PRODUCT_NAME }) { totalCount nodes { id } }`)} }`;
const LARGEST = `{ order(number: "BIG-1") { ${times(24, (n) => `a${n}: orderLines(first: 1000) { ...Lines }`)} } }
  fragment Lines on OrderLineConnection { edges { cursor node {
    id lineNumber description quantity unitPrice amount shippedAt product { id sku name category } } } }`;
const SLOW_TO_VALIDATE = `{ ${`orders(first: 1, filter: { number: { in: [${'"a" '.repeat(55)}] } }) {
  nodes { id number status total orderLines(first: 1) { nodes { id quantity amount } } } } `.repeat(50)} }`;
const INTROSPECTION = `{ ${times(25, (n) => `a${n}: __schema { types { fields { name type { ofType { fields { name } } } } } }`)} }`;

/** The most of each kind that the default limits allow. */
const KINDS: Record<string, (send: Caller, signal: AbortSignal) => Promise<Reply>> = {
  "50 scans of every line": (send, signal) => send({ query: SCANS, signal }),
  "25 totals by product": (send, signal) => send({ query: TOTALS, signal }),
  "25 sorted searches": (send, signal) => send({ query: SEARCHES, signal }),
  "scans, hanging up after 1 s": (send) => send({ query: SCANS, signal: AbortSignal.timeout(1000) }),
  "replies of 48,000 objects": (send, signal) => send({ query: LARGEST, signal }),
  "documents slow to validate": (send, signal) =>
    send({ query: `${SLOW_TO_VALIDATE} # ${randomUUID()}`, signal }),
  introspection: (send, signal) => send({ query: INTROSPECTION, signal }),
};

/** On a fixed beat. Waiting for each reply would ask least while the server is slowest, and flatter it. */
async function firstPages(send: Caller, duration: number): Promise<number[]> {
  const pages = [];
  for (const end = performance.now() + duration * 1000; performance.now() < end; await sleep(PAGE_EVERY_MS)) {
    let served = false;
    const took = seconds(async () => (served = isServed(await send({ query: FIRST_PAGE }))));
    pages.push(took.then((time) => (served ? 1000 * time : Infinity)));
  }
  return Promise.all(pages);
}

async function beside(databaseUrl: string, kind: (typeof KINDS)[string], duration: number) {
  const server = await startWithCallers(databaseUrl, { PAGEBOUND_INTROSPECTION: "true" });
  try {
    const [greedy, modest] = [await server.newCaller(), await server.newCaller()];
    for (let warmUp = 0; warmUp < 1000; warmUp++) await modest({ query: FIRST_PAGE });
    const idle = await firstPages(modest, duration / 5);

    const ending = new AbortController();
    setMaxListeners(0, ending.signal);
    let refused = 0;
    const loops = Array.from({ length: AT_ONCE }, async () => {
      while (!ending.signal.aborted) {
        const reply = await kind(greedy, ending.signal).catch(() => undefined);
        // A request that is not permitted costs nothing, and would prove nothing.
        if (reply && /QUERY_TOO_COSTLY|GRAPHQL_|BAD_|INTERNAL_/.test(reply.start) && refused++ === 0)
          console.error(reply.start);
      }
    });
    const busy = await firstPages(modest, duration);
    ending.abort();
    await Promise.all(loops);
    return { idle, busy, refused };
  } finally {
    await server.stop();
  }
}

/** One caller's first pages while another sends the slowest permitted requests without pause. */
export async function measureFairness(databaseUrl: string, duration: number): Promise<void> {
  const runs = [];
  for (const [name, kind] of Object.entries(KINDS)) {
    const run = { name, ...(await beside(databaseUrl, kind, duration)) };
    console.error(
      `greedy: ${name}: ${figure(median(run.idle))} ms idle, ${figure(median(run.busy))} beside it`,
    );
    runs.push(run);
  }
  printTable(
    runs.map(({ name, idle, busy }) => ({
      "the other caller sends": name,
      "idle p50, ms": median(idle),
      "p50, ms": median(busy),
      "p90, ms": percentile(busy, 0.9),
      "p99, ms": percentile(busy, 0.99),
    })),
  );
  for (const { name, idle, busy } of runs)
    compare(`${name}: p50 to idle`, median(busy), median(idle), "ms", TARGET);
  check(
    "greedy: first pages that failed",
    runs.flatMap(({ busy }) => busy).filter((ms) => ms === Infinity).length,
    "",
    0,
  );
  check(
    "greedy: requests that were not permitted",
    runs.reduce((sum, { refused }) => sum + refused, 0),
    "",
    0,
  );
}
