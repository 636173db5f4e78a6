// Holds many connections against the server as it is deployed, and watches its answers and its memory.
// The workload "greedy" has one caller send the slowest requests, and times another's.
import { setTimeout as sleep } from "node:timers/promises";
import { parseArgs } from "node:util";
import autocannon from "autocannon";
import { DEFAULT_BIG_ORDER_LINES } from "../src/db/demo/seed.js";
import { measureFairness } from "./load/greedy.js";
import { someOf, wholeNumber } from "./support/flags.js";
import { median } from "./support/measure.js";
import { check, compare, printTable } from "./support/report.js";
import { openSeededStore } from "./support/seeded-store.js";
import { startPagebound } from "./support/server-process.js";

const { values: flags } = parseArgs({
  options: {
    seconds: { type: "string", default: "60" },
    "greedy-seconds": { type: "string", default: "15" },
    connections: { type: "string", default: "200" },
    lines: { type: "string", default: String(DEFAULT_BIG_ORDER_LINES) },
    workloads: { type: "string" },
  },
});
const duration = wholeNumber("seconds", flags.seconds, 3);
const greedyDuration = wholeNumber("greedy-seconds", flags["greedy-seconds"]);
const connections = wholeNumber("connections", flags.connections);
const lines = wholeNumber("lines", flags.lines);

/** Memory is level if the last third of a run holds at most this much of what the middle third did. */
const LEVEL = 1.1;

const linesOfBig = (args: string) => `{ order(number: "BIG-1") { orderLines(${args}) {
  totalCount pageInfo { hasNextPage endCursor } nodes { lineNumber quantity unitPrice } } } }`;
const USUAL = [
  linesOfBig("first: 100"),
  linesOfBig("last: 100, orderBy: { field: UNIT_PRICE }"),
  linesOfBig(`first: 50, page: ${Math.ceil(lines / 51)}`),
  "{ orders(first: 50) { nodes { number orderLines(first: 10) { nodes { quantity product { name } } } } } }",
];
const unseen = (n: number) => `{ a${n}: ${linesOfBig("first: 10").slice(1)}`;

/** The document of a run's nth request. */
const WORKLOADS = {
  mixed: (n: number) => USUAL[n % USUAL.length],
  new: unseen,
  // A document is compiled when it comes again, and its code takes more memory than its syntax tree.
  "new-twice": (n: number) => unseen(n >> 1),
};

async function hold(databaseUrl: string, documentFor: (n: number) => string | undefined) {
  const server = await startPagebound(databaseUrl);
  const answers = { served: 0, turnedAway: 0, wrong: 0 };
  const megabytes: number[] = [];
  let sent = 0;

  function tally(status: number, body: string): void {
    if (status === 200 && body.startsWith('{"data":{') && !body.includes('"errors":')) answers.served++;
    else if (status === 503) answers.turnedAway++;
    else if (answers.wrong++ === 0) console.error(`${status} ${body.slice(0, 300)}`);
  }

  async function watchMemory(): Promise<void> {
    for (const end = Date.now() + duration * 1000; Date.now() < end; await sleep(250))
      megabytes.push((await server.usage()).megabytes);
  }

  try {
    const setupRequest = (request: object) => ({
      ...request,
      body: JSON.stringify({ query: documentFor(sent++) }),
    });
    const [{ errors, latency }] = await Promise.all([
      autocannon({
        url: `${server.origin}/graphql`,
        connections,
        duration,
        requests: [{ method: "POST", headers: server.headers, setupRequest, onResponse: tally }],
      }),
      watchMemory(),
    ]);
    const third = (index: number) =>
      median(megabytes.slice((index * megabytes.length) / 3, ((index + 1) * megabytes.length) / 3));
    const { peakMegabytes, cpuSeconds } = await server.usage();
    return {
      ...answers,
      wrong: answers.wrong + errors,
      latency,
      middle: third(1),
      last: third(2),
      peakMegabytes,
      cpuSeconds,
    };
  } finally {
    await server.stop();
  }
}

const names = someOf("workloads", flags.workloads, [
  ...(Object.keys(WORKLOADS) as (keyof typeof WORKLOADS)[]),
  "greedy",
]);
const store = await openSeededStore(lines);
const runs = [];
try {
  if (names.includes("greedy")) await measureFairness(store.url, greedyDuration);
  for (const name of names.filter((name) => name !== "greedy")) {
    console.error(`${name}: ${connections} connections for ${duration} s`);
    runs.push({ name, ...(await hold(store.url, WORKLOADS[name])) });
  }
} finally {
  await store.close();
}

printTable(
  runs.map(({ name, served, turnedAway, latency, peakMegabytes, cpuSeconds }) => ({
    workload: name,
    "served a second": served / duration,
    "answered 503": turnedAway,
    "p50, ms": latency.p50,
    "p99, ms": latency.p99,
    "server CPU, s": cpuSeconds,
    "peak memory, MB": peakMegabytes,
  })),
);
for (const { name, served, wrong, middle, last } of runs) {
  check(`${name}: requests served`, served, "", { least: connections });
  check(`${name}: errors, timeouts and answers other than data or 503`, wrong, "", 0);
  compare(`${name}: memory, last third to middle third`, last, middle, "MB", LEVEL);
}
