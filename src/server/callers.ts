// What each caller may hold of the server, so that a heavy one leaves room for the others.
import { LRUCache } from "lru-cache";
import { setImmediate as nextTurn, setTimeout as sleep } from "node:timers/promises";
import pLimit, { type LimitFunction } from "p-limit";
import type { Cancellable, Guard } from "../db/guarded.js";
import { overLimit, Refusal, type LimitName } from "./refusal.js";
import type { Settings } from "./settings.js";

const SHARE = "PAGEBOUND_CALLER_SHARE";
/** Memory is reserved in steps of this size, so that an ordinary request reserves none. */
const STEP_BYTES = 65_536;
/** A list of empty objects takes this many times its JSON once it is parsed, and nothing takes more. */
const PARSED_FACTOR = 20;
/** How many of a caller's requests may start in one turn of the event loop. */
const STARTS_IN_A_TURN = 8;
/** Past these, a request's start, a use of a connection, or a reply counts as heavy. */
const HEAVY = { startMs: 10, idleMs: 100, wholeMs: 500, replyBytes: 1_000_000 };
/** Making so many bytes of a reply takes a fraction of a millisecond. */
const BYTES_IN_A_RESTED_MS = 4000;
const LONGEST_REST_MS = 1000;
/** Callers are taken to compete for this long after each was last at work. */
const RECENT_MS = 30_000;
/** Longer than a rest and the work that follows it. */
const HELD_BACK_MS = 3000;

/** A caller. One with no id cannot be told from the others, so only the whole capacity limits it. */
export interface Holder {
  readonly id?: string;
}

/** The queues in which one caller's work waits. */
export interface Queues extends Holder {
  readonly starts: LimitFunction;
  readonly connections: LimitFunction;
  /** How many connections it may have while its work is light. */
  readonly share: number;
  /** Notes that it is at work, and says whether another caller has been lately. One that is alone is never held back. */
  readonly hasRival: () => boolean;
  /** Until then it has one connection. */
  heldBackUntil: number;
}

function shareOf(capacity: number, settings: Settings): number {
  return Math.max(1, Math.floor((capacity * settings[SHARE]) / 100));
}

/** Gives the queues of the caller with an id. */
export function callerQueues(settings: Settings): (id: string) => Queues {
  const share = settings[SHARE] < 100 ? shareOf(settings.PAGEBOUND_POOL_SIZE, settings) : Infinity;
  let [latest, earlier] = [
    { id: "", at: -Infinity },
    { id: "", at: -Infinity },
  ];
  function hasRival(id: string): boolean {
    if (latest.id !== id) earlier = latest;
    latest = { id, at: performance.now() };
    return share < Infinity && latest.at - earlier.at < RECENT_MS;
  }
  const known = new LRUCache<string, Queues>({
    max: 10_000,
    memoMethod: (id) => ({
      id,
      share,
      heldBackUntil: 0,
      starts: pLimit(STARTS_IN_A_TURN),
      connections: pLimit(share),
      hasRival: () => hasRival(id),
    }),
  });
  return (id) => known.memo(id);
}

/** Limits how much is in use at once, in all and by each caller. It refuses the rest, as a queue makes everyone slow. */
export class Quota {
  readonly #held = new Map<string, number>();
  #used = 0;

  constructor(
    private readonly settings: Settings,
    private readonly setting: LimitName,
    private readonly what: string,
  ) {}

  get used(): number {
    return this.#used;
  }

  async pass<Result>(work: () => Promise<Result>, holder: Holder = {}): Promise<Result> {
    this.enter(holder, 1);
    try {
      return await work();
    } finally {
      this.leave(holder, 1);
    }
  }

  enter({ id }: Holder, amount: number): void {
    const { settings, setting, what } = this;
    const capacity = settings[setting];
    if (this.#used + amount > capacity)
      throw full(`The server is at its limit of ${capacity} ${what} (${setting})`);
    if (id !== undefined) {
      const held = (this.#held.get(id) ?? 0) + amount;
      const share = shareOf(capacity, settings);
      if (held > share)
        throw full(`This caller is at its limit of ${share} ${what} (${SHARE} of ${setting})`);
      this.#held.set(id, held);
    }
    this.#used += amount;
  }

  leave({ id }: Holder, amount: number): void {
    this.#used -= amount;
    if (id === undefined) return;
    const held = (this.#held.get(id) ?? 0) - amount;
    if (held > 0) this.#held.set(id, held);
    else this.#held.delete(id);
  }
}

function full(finding: string): Refusal {
  return new Refusal("UNAVAILABLE", `${finding}. Try again shortly.`);
}

/** One GraphQL request, from its arrival until its reply has left: what it holds, and how to stop it. */
export class PendingRequest implements Guard {
  stopped?: Error;
  readonly running = new Set<Cancellable>();
  /** The size of the rows that it has read. */
  bytesRead = 0;
  /** How many connections it has or waits for, and what wakes those that wait for one of its own to be free. */
  #wanted = 0;
  readonly #waiting: (() => void)[] = [];
  #bodyBytes = 0;
  #reserved = 0;
  #hasEnded = false;

  constructor(
    readonly queues: Queues,
    private readonly settings: Settings,
    private readonly memory: Quota,
  ) {}

  get isLarge(): boolean {
    return this.#reserved > 0;
  }

  /** Node runs one piece of code at a time, so a caller's backlog must not be parsed and validated all at once. */
  start(): Promise<void> {
    const { starts, hasRival } = this.queues;
    return new Promise((resolve) => {
      void starts(async () => {
        const since = performance.now();
        resolve();
        // The next tick comes once the request has done all that it can without waiting.
        const ms = hasRival()
          ? await new Promise<number>((done) => process.nextTick(() => done(performance.now() - since)))
          : 0;
        await (ms > HEAVY.startMs ? rest(ms * STARTS_IN_A_TURN) : nextTurn());
      });
    });
  }

  /**
   * Several people may share a token, so one request gets only half of its caller's connections. It counts them itself,
   * as making a `pLimit` for each request costs about as much as reading ten rows.
   */
  async withConnection<Result>(work: () => Promise<Result>): Promise<Result> {
    const { connections: ofCaller, share } = this.queues;
    const most = Math.ceil(share / 2);
    const since = performance.now();
    adjustConnections(this.queues, since);
    if (this.#wanted++ >= most) await new Promise<void>((resolve) => this.#waiting.push(resolve));
    try {
      return await ofCaller(() => {
        if (performance.now() - since < 0.9 * this.settings.PAGEBOUND_STATEMENT_TIMEOUT_MS)
          return this.#weighed(work);
        const limit = `${ofCaller.concurrency} connections, and ${most} for a request`;
        throw full(`This caller waited too long at its limit of ${limit} (${SHARE} of PAGEBOUND_POOL_SIZE)`);
      });
    } finally {
      this.#wanted--;
      this.#waiting.shift()?.();
    }
  }

  /**
   * Connections are not the only thing to share: a few scans take all the database's cores. So beside a rival, a slow
   * statement leaves its caller one connection for a while.
   */
  async #weighed<Result>(work: () => Promise<Result>): Promise<Result> {
    const { hasRival } = this.queues;
    // Time in which we were busy may be another caller's doing, so it takes more of that to count than of idle time.
    const [since, idle] = [performance.now(), performance.nodeTiming.idleTime];
    try {
      return await work();
    } finally {
      const now = performance.now();
      const isSlow = performance.nodeTiming.idleTime - idle > HEAVY.idleMs || now - since > HEAVY.wholeMs;
      if (hasRival() && isSlow) this.queues.heldBackUntil = now + HELD_BACK_MS;
      adjustConnections(this.queues, now);
    }
  }

  /** Reserves memory for the reply. Beside a rival, a large one is followed by a rest, in which its caller reads nothing. */
  reply(bytes: number): void {
    this.reserve(bytes);
    const { queues } = this;
    if (bytes < HEAVY.replyBytes || !queues.hasRival()) return;
    queues.heldBackUntil = performance.now() + HELD_BACK_MS;
    queues.connections.concurrency = 1;
    void queues.connections(() => rest(bytes / BYTES_IN_A_RESTED_MS));
  }

  /** Cancels its statements, and lets no other start. */
  stop(reason: Error): void {
    if (this.stopped) return;
    this.stopped = reason;
    for (const statement of this.running) statement.cancel().catch(() => {});
  }

  throwIfStopped(): void {
    if (this.stopped) throw this.stopped;
  }

  /** Reserves what a body of this length may take, which is held as long as the reply. */
  receive(bytes: number): void {
    this.#bodyBytes = bytes * PARSED_FACTOR;
    this.reserve(0);
  }

  count(row: object): void {
    this.bytesRead += bytesIn(row);
    if (this.bytesRead <= this.settings.PAGEBOUND_MAX_REPLY_BYTES) return this.reserve(this.bytesRead);
    if (this.stopped) return;
    const finding = `The rows for the reply have ${this.bytesRead} bytes or more`;
    this.stop(overLimit(this.settings, "PAGEBOUND_MAX_REPLY_BYTES", finding));
  }

  /** Reserves memory for a reply of this size. If the server has none to spare, the request stops. */
  reserve(replyBytes: number): void {
    const bytes = this.#bodyBytes + replyBytes;
    if (bytes < this.#reserved + STEP_BYTES || this.stopped || this.#hasEnded) return;
    try {
      this.memory.enter(this.queues, bytes - this.#reserved);
      this.#reserved = bytes;
    } catch (refusal) {
      this.stop(refusal as Error);
    }
  }

  end(): void {
    if (this.#reserved > 0) this.memory.leave(this.queues, this.#reserved);
    this.#reserved = 0;
    this.#hasEnded = true;
  }
}

function adjustConnections({ connections, share, heldBackUntil }: Queues, now: number): void {
  const allowed = now < heldBackUntil ? 1 : share;
  if (connections.concurrency !== allowed) connections.concurrency = allowed;
}

function rest(ms: number): Promise<void> {
  return sleep(Math.min(ms, LONGEST_REST_MS));
}

/** At least what a row's values take in a reply. */
function bytesIn(row: object): number {
  const values: unknown[] = Array.isArray(row) ? row : Object.values(row);
  let bytes = values.length;
  for (const value of values) {
    if (typeof value === "string") bytes += value.length;
    else if (value instanceof Uint8Array) bytes += value.length;
    else if (typeof value === "object" && value !== null) bytes += bytesIn(value);
  }
  return bytes;
}
