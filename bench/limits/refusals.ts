import { randomUUID } from "node:crypto";
import { setTimeout as sleep } from "node:timers/promises";
import type postgres from "postgres";
import { shareOf } from "../../src/server/fairness/share.js";
import { serverSettings } from "../../src/server/settings.js";
import { startWithCallers, type Caller, type Reply } from "../support/callers.js";
import { median, seconds } from "../support/measure.js";
import { check, printTable } from "../support/report.js";
import { EXCESSES } from "./requests.js";

const limits = serverSettings.parse({});
const TARGET_MS = 100;
const ORDINARY = { query: "{ orders(first: 1) { nodes { id } } }" };
const BOUNDS = [
  ["pending requests", "pagebound_pending_requests", limits.PAGEBOUND_MAX_PENDING_REQUESTS, ORDINARY],
  ["exports", "pagebound_exports", limits.PAGEBOUND_MAX_EXPORTS, { path: "/orders/WIDE-1/lines.csv" }],
] as const;

/** How long the server takes to refuse a request that is over each limit, with the default settings. */
export async function timeRefusals(
  { url, sql }: { url: string; sql: postgres.Sql },
  rounds: number,
): Promise<void> {
  const server = await startWithCallers(url, { PAGEBOUND_INTROSPECTION: "true" });
  const rows: { limit: string; "median, ms": number; "slowest, ms": number; "server CPU, ms": number }[] = [];

  /** No round is left out as a warm-up. */
  async function measure(limit: string, words: string, send: () => Promise<Reply>): Promise<void> {
    const times = [];
    const before = await server.usage();
    for (let round = 0; round < rounds; round++) {
      let reply = "";
      times.push(1000 * (await seconds(async () => (reply = (await send()).start))));
      if (!reply.includes(words)) throw new Error(`Not refused for ${limit}: ${reply}`);
    }
    const cpuSeconds = (await server.usage()).cpuSeconds - before.cpuSeconds;
    rows.push({
      limit,
      "median, ms": median(times),
      "slowest, ms": Math.max(...times),
      "server CPU, ms": (1000 * cpuSeconds) / rounds,
    });
  }

  async function untilGauge(name: string, value: number): Promise<void> {
    for (let tries = 100; tries > 0; tries--, await sleep(50)) {
      const metrics = await (await fetch(`${server.origin}/metrics`, { headers: server.headers })).text();
      if (metrics.includes(`\n${name} ${value}\n`)) return;
    }
  }

  /** Fills one caller's share, and then the rest, with requests that wait for a lock. */
  async function measureBound(
    one: Caller,
    other: Caller,
    [what, gauge, bound, sending]: (typeof BOUNDS)[number],
  ) {
    const share = shareOf(bound, limits);
    const waiting = await sql.begin(async (tx) => {
      await tx`lock table orders`;
      const sent = Array.from({ length: share }, () => one(sending));
      await untilGauge(gauge, share);
      await measure(`${what} of one caller`, `caller is at its limit of ${share} ${what}`, () =>
        one(sending),
      );
      sent.push(...Array.from({ length: bound - share }, () => other(sending)));
      await untilGauge(gauge, bound);
      await measure(what, `server is at its limit of ${bound} ${what}`, () => other(sending));
      return { sent };
    });
    await Promise.all(waiting.sent);
  }

  /** The same for memory, with bodies that weigh a little over an eighth of it each. */
  async function measureHeld(one: Caller, other: Caller) {
    const heavy = { ...ORDINARY, variables: { text: ",".repeat(1_040_000) } };
    const waiting = await sql.begin(async (tx) => {
      await tx`lock table orders`;
      const sent = Array.from({ length: 6 }, () => one(heavy));
      await untilGauge("pagebound_pending_requests", sent.length);
      await measure("held bytes of one caller", "SHARE of PAGEBOUND_MAX_HELD_BYTES", () => one(heavy));
      sent.push(other(heavy));
      await untilGauge("pagebound_pending_requests", sent.length);
      await measure("held bytes", "(PAGEBOUND_MAX_HELD_BYTES)", () => other(heavy));
      return { sent };
    });
    await Promise.all(waiting.sent);
  }

  try {
    const [one, other] = [await server.newCaller(), await server.newCaller()];
    await one(ORDINARY);
    for (const { name, setting, query, variables } of EXCESSES) {
      // A new document each time, so that no cache helps.
      await measure(name, setting, () => one({ query: `${query} # ${randomUUID()}`, variables }));
    }
    for (const bound of BOUNDS) await measureBound(one, other, bound);
    await measureHeld(one, other);
  } finally {
    await server.stop();
  }
  printTable(rows);
  check("The slowest refusal", Math.max(...rows.map((row) => row["slowest, ms"])), " ms", TARGET_MS);
}
