import { setImmediate as nextTurn } from "node:timers/promises";
import { describe, expect, it } from "@jest/globals";
import { PendingRequest } from "../../src/server/fairness/pending-request.js";
import { Quota } from "../../src/server/fairness/quota.js";
import { Scheduler } from "../../src/server/fairness/scheduler.js";
import { UsageTracker } from "../../src/server/fairness/usage.js";
import { serverSettings } from "../../src/server/settings.js";
import type { Settings } from "../support/cli.js";
import { aStoppedClock } from "./clock.js";

/** The scheduler of a pool, without a server. */
function aPool(given: Settings = {}) {
  const settings = serverSettings.parse(given);
  const tracker = new UsageTracker(settings);
  const memory = new Quota(settings, "PAGEBOUND_MAX_HELD_BYTES", "bytes");
  const requestBy = (caller: string, now = 0) =>
    new PendingRequest(tracker.noteRequest(caller, now), settings, memory);
  return { scheduler: new Scheduler(settings), requestBy };
}

it.each([
  [1000, false],
  [200, true],
])(
  "beside another's statement of %i ms, a quick one that took 150 counts as slow: %s",
  async (ms, blamed) => {
    const { scheduler, requestBy } = aPool();
    const take = async (id: string) => scheduler.acquire(requestBy(id), `select '${id}'`);
    const first = await take("modest");
    scheduler.release(first, first.since);
    const [long, short] = [await take("greedy"), await take("modest")];
    long.since = short.since + 150 - ms;
    scheduler.release(short, short.since + 150);

    expect((await take("modest")).slow).toBe(blamed);
  },
);

it("takes no statement for quick because it was cancelled early", async () => {
  const { scheduler, requestBy } = aPool();
  const pending = requestBy("greedy");
  pending.usage.slowUntil = Infinity;
  const cancelled = await scheduler.acquire(pending, "select scan");
  cancelled.pending.stop(new Error("The client hung up."));
  scheduler.release(cancelled, cancelled.since);

  expect((await scheduler.acquire(requestBy("greedy"), "select scan")).slow).toBe(true);
});

it.each([
  [5, false],
  [2000, true],
])("a caller who hangs up on %i waiting statements is throttled: %s", async (count, throttled) => {
  const { scheduler, requestBy } = aPool({ PAGEBOUND_POOL_SIZE: "1" });
  const { now } = aStoppedClock();
  await scheduler.acquire(requestBy("other", now), "select 1");
  const pending = requestBy("greedy", now);
  const waiting = Array.from({ length: count }, async (_, n) => scheduler.acquire(pending, `select ${n}`));

  pending.stop(new Error("The client hung up."));
  await Promise.allSettled(waiting);

  expect(pending.usage.throttleMs(now + 4000) > 0).toBe(throttled);
});

describe("a caller that has held the event loop", () => {
  async function throttleAfter(
    ms: number,
    { competition = true, share = "80", beside = [] as string[] } = {},
  ) {
    const tracker = new UsageTracker(serverSettings.parse({ PAGEBOUND_CALLER_SHARE: share }));
    const { now } = aStoppedClock();
    if (competition) tracker.noteRequest("other", now);
    const usage = tracker.noteRequest("greedy", now);
    usage.chargeEventLoop(now - ms);
    for (const id of beside) tracker.noteRequest(id, now).chargeEventLoop(now - ms);
    await nextTurn();
    return usage.throttleMs(now);
  }

  it("waits three times as long, past an allowance", async () => {
    expect(await throttleAfter(2000)).toBe(3 * 2000 - 2000);
    expect(await throttleAfter(300)).toBe(0);
  });

  it("pays once for time that many of its requests share, and not for time shared with another", async () => {
    expect(await throttleAfter(300, { beside: Array(50).fill("greedy") })).toBe(0);
    expect(await throttleAfter(2000, { beside: ["other"] })).toBe(0);
  });

  it("does not wait when alone, or with a share of 100", async () => {
    expect([
      await throttleAfter(2000, { competition: false }),
      await throttleAfter(2000, { share: "100" }),
    ]).toEqual([0, 0]);
  });
});
