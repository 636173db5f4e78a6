// Node runs one piece of code at a time, so a caller with huge replies delays everyone, however few connections it
// holds. We time how long each caller keeps the event loop busy, and make one that takes too much wait.
import { LRUCache } from "lru-cache";
import type { Settings } from "../settings.js";
import { SHARE_SETTING } from "./share.js";

/** A caller is throttled only while another has sent a request within this time. */
const COMPETITION_MS = 5000;
/** Holding the event loop for less than this is free: it delays nobody much. */
const LONG_MS = 10;
/** Longer holds by one caller may fill a quarter of the server's time. */
const PARTS = 4;
/** This much of them is free, so that one large reply now and then costs its caller nothing. */
const ALLOWANCE_MS = 500;

/** What the server remembers of one caller. */
export class Usage {
  /** Until this time, the caller counts as one that sends slow statements. */
  slowUntil = 0;
  readonly #tracker: UsageTracker;
  #throttledUntil = -Infinity;

  constructor(
    readonly id: string,
    tracker: UsageTracker,
  ) {
    this.#tracker = tracker;
  }

  hasCompetition(now: number): boolean {
    return now - this.#tracker.lastSeenOtherThan(this) < COMPETITION_MS;
  }

  /** How long the caller must wait before more is done for it. */
  throttleMs(now: number): number {
    return this.#throttledUntil > now && this.hasCompetition(now) ? this.#throttledUntil - now : 0;
  }

  /**
   * Charges for what runs from here until the event loop is free: parsing a document, or turning rows into a reply.
   * Call it after an `await`, since only then does the next tick come after all the promises that are ready.
   */
  chargeEventLoop(now: number): void {
    if (this.hasCompetition(now)) this.#tracker.stopwatch.start(this, now);
  }

  charge(since: number, ms: number): void {
    if (ms > LONG_MS)
      this.#throttledUntil = Math.max(this.#throttledUntil, since - PARTS * ALLOWANCE_MS) + PARTS * ms;
  }
}

/** Times the event loop until it is next free. It charges once, however many requests go on in that time. */
class Stopwatch {
  #running?: { usage: Usage | undefined };

  start(usage: Usage, now: number): void {
    if (this.#running) {
      // Two callers' promises are interleaved, so the time cannot be charged to either.
      if (this.#running.usage !== usage) this.#running.usage = undefined;
      return;
    }
    this.#running = { usage };
    const stop = (): void => {
      this.#running?.usage?.charge(now, performance.now() - now);
      this.#running = undefined;
    };
    // Two ticks, since DataLoader has the statements written in the first.
    process.nextTick(() => process.nextTick(stop));
  }
}

/** The callers of one server, and which of them were seen last. */
export class UsageTracker {
  /** All who send no token. They can be throttled, but nobody is throttled for their sake. */
  readonly anonymous = new Usage("anonymous", this);
  readonly stopwatch = new Stopwatch();
  readonly #known = new LRUCache<string, Usage>({ max: 10_000 });
  readonly #fair: boolean;
  readonly #here = new LatestTwo();
  readonly #elsewhere = new LatestTwo();

  constructor(settings: Settings) {
    this.#fair = settings[SHARE_SETTING] < 100;
  }

  /** The usage of a caller who has just sent a request. */
  noteRequest(id: string, now: number): Usage {
    let usage = this.#known.get(id);
    if (!usage) this.#known.set(id, (usage = new Usage(id, this)));
    this.#here.see(usage.id, now);
    return usage;
  }

  lastSeenOtherThan({ id }: Usage): number {
    return this.#fair ? Math.max(this.#here.otherThan(id), this.#elsewhere.otherThan(id)) : -Infinity;
  }

  /** The last two callers, which is enough to tell any caller whether it is alone. */
  seenSince(time: number): string[] {
    return this.#here.since(time);
  }

  /** Notes the callers that the server's other workers have seen. */
  seenElsewhere(ids: readonly string[], now: number): void {
    for (const id of ids) this.#elsewhere.see(id, now);
  }
}

/** The two callers who were seen last, and when. */
class LatestTwo {
  #latest = { id: "", at: -Infinity };
  #previous = this.#latest;

  see(id: string, at: number): void {
    if (id === this.#latest.id) this.#latest.at = at;
    else [this.#latest, this.#previous] = [{ id, at }, this.#latest];
  }

  otherThan(id: string): number {
    return (id === this.#latest.id ? this.#previous : this.#latest).at;
  }

  since(time: number): string[] {
    return [this.#previous, this.#latest].filter(({ at }) => at >= time).map(({ id }) => id);
  }
}
