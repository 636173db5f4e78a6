import { NO_CONNECTION } from "../../db/failure.js";
import { Refusal } from "../refusal.js";
import type { Settings } from "../settings.js";
import type { Usage } from "./usage.js";
import { SHARE_SETTING, shareOf } from "./share.js";
import type { PendingRequest } from "./pending-request.js";

/** The right to use one connection: for a statement or, with no `text`, for a whole transaction. */
export interface Lease {
  readonly pending: PendingRequest;
  readonly text: string | undefined;
  /** What its caller holds of this pool. */
  readonly held: { all: number; slow: number };
  /** When it began to wait, and then when it began to run. */
  since: number;
  /** Whether it was expected to be slow when it began. */
  slow: boolean;
}

interface Waiter {
  readonly lease: Lease;
  readonly resolve: (lease: Lease) => void;
  readonly reject: (reason: Error) => void;
}

const SLOW_MS = 100;
/** After a caller's slow statement, its other statements are presumed slow for this long, unless known to be quick. */
const PRESUMED_SLOW_MS = 30_000;
const MOST_TEXTS = 2000;
/** How often the queue is looked at again, since throttling and deadlines end without an event. */
const REVIEW_MS = 20;
/** Charged for each statement that a caller hangs up on, or hanging up would buy more work than waiting does. */
const DROPPED_MS = 1;

/**
 * Decides whose statement gets each connection of a pool. The driver would go by arrival, so
 * that one caller's backlog would be everyone's.
 */
export class Scheduler {
  readonly #settings: Settings;
  readonly #forCaller: number;
  /** Several people may share a token, so one request does not get all its caller's share either. */
  readonly #forRequest: number;
  readonly #held = new WeakMap<Usage, Lease["held"]>();
  /** Statements whose last run was quick. */
  readonly #quick = new Set<string>();
  readonly #running = new Set<Lease>();
  #waiting: Waiter[] = [];
  #review?: NodeJS.Timeout;
  #free: number;

  constructor(settings: Settings) {
    this.#settings = settings;
    this.#free = settings.PAGEBOUND_POOL_SIZE;
    this.#forCaller = shareOf(this.#free, settings);
    this.#forRequest = settings[SHARE_SETTING] < 100 ? Math.ceil(this.#forCaller / 2) : this.#free;
  }

  acquire(pending: PendingRequest, text?: string): Lease | Promise<Lease> {
    let held = this.#held.get(pending.usage);
    if (!held) this.#held.set(pending.usage, (held = { all: 0, slow: 0 }));
    const lease = { pending, text, held, since: performance.now(), slow: false };
    if (this.#free > 0 && this.#mayStart(lease, lease.since)) return this.#start(lease, lease.since);
    this.#reviewLater();
    return new Promise((resolve, reject) => this.#waiting.push({ lease, resolve, reject }));
  }

  release(lease: Lease, now: number): void {
    const { pending, text, held, since, slow } = lease;
    this.#running.delete(lease);
    this.#free++;
    pending.connections--;
    held.all--;
    if (slow) held.slow--;
    if (text !== undefined && now - since <= SLOW_MS) {
      if (this.#quick.size >= MOST_TEXTS) this.#quick.clear();
      // A statement that was cancelled might have taken any time.
      if (!pending.stopped) this.#quick.add(text);
    } else if (text !== undefined && !this.#wasSlowedByAnother(lease, text, now)) {
      this.#quick.delete(text);
      pending.usage.slowUntil = now + PRESUMED_SLOW_MS;
    }
    this.#admit(now);
  }

  /** A statement that is usually quick stays so if another caller's far longer one was running beside it. */
  #wasSlowedByAnother({ held, since }: Lease, text: string, now: number): boolean {
    const longer = (other: Lease): boolean =>
      other.held !== held && other.text !== undefined && now - other.since > 2 * (now - since);
    return this.#quick.has(text) && [...this.#running].some(longer);
  }

  #start(lease: Lease, now: number): Lease {
    this.#running.add(lease);
    this.#free--;
    lease.pending.connections++;
    lease.held.all++;
    lease.since = now;
    lease.slow = this.#looksSlow(lease, now);
    if (lease.slow) lease.held.slow++;
    return lease;
  }

  #mayStart(lease: Lease, now: number): boolean {
    const { pending, held } = lease;
    return (
      held.all < this.#forCaller &&
      pending.connections < this.#forRequest &&
      pending.usage.throttleMs(now) === 0 &&
      !this.#isOneSlowTooMany(lease, now)
    );
  }

  /** A slow statement takes several of the database's cores, which no spare connection makes up for. */
  #isOneSlowTooMany(lease: Lease, now: number): boolean {
    return (
      lease.held.slow >= this.#settings.PAGEBOUND_MAX_SLOW_STATEMENTS &&
      lease.pending.usage.hasCompetition(now) &&
      this.#looksSlow(lease, now)
    );
  }

  #looksSlow({ pending, text }: Lease, now: number): boolean {
    return now < pending.usage.slowUntil && text !== undefined && !this.#quick.has(text);
  }

  #admit(now: number): void {
    while (this.#free > 0) {
      let next: Waiter | undefined;
      for (const waiter of this.#waiting)
        if ((!next || goesBefore(waiter.lease, next.lease)) && this.#mayStart(waiter.lease, now))
          next = waiter;
      if (!next) return;
      this.#waiting.splice(this.#waiting.indexOf(next), 1);
      next.resolve(this.#start(next.lease, now));
    }
  }

  #reviewLater(): void {
    if (this.#review) return;
    this.#review = setTimeout(() => {
      this.#review = undefined;
      const now = performance.now();
      // The wait ends before a statement would, so that an absent server is not taken for a slow one.
      const longest = 0.9 * this.#settings.PAGEBOUND_STATEMENT_TIMEOUT_MS;
      const overdue = (lease: Lease): boolean => now - lease.since > longest;
      const dropped = new Map<PendingRequest, { reason: Error; count: number }>();
      this.#waiting = this.#waiting.filter(({ lease, reject }) => {
        const { pending } = lease;
        if (!pending.stopped && !overdue(lease)) return true;
        const { reason, count } = dropped.get(pending) ?? {
          reason: pending.stopped ?? this.#whyNot(lease, now),
          count: 0,
        };
        dropped.set(pending, { reason, count: count + 1 });
        reject(reason);
        return false;
      });
      for (const [{ usage, stopped }, { count }] of dropped)
        if (stopped) usage.charge(now, count * DROPPED_MS);
      this.#admit(now);
      if (this.#waiting.length > 0) this.#reviewLater();
    }, REVIEW_MS);
  }

  #whyNot(lease: Lease, now: number): Refusal {
    if (this.#free === 0) return new Refusal("UNAVAILABLE", NO_CONNECTION);
    const limit = this.#isOneSlowTooMany(lease, now)
      ? `${this.#settings.PAGEBOUND_MAX_SLOW_STATEMENTS} at a time of its slow statements (PAGEBOUND_MAX_SLOW_STATEMENTS)`
      : `${this.#forCaller} connections, and ${this.#forRequest} for a request (${SHARE_SETTING} of PAGEBOUND_POOL_SIZE)`;
    return new Refusal(
      "UNAVAILABLE",
      `This caller waited too long at its limit of ${limit}. Try again shortly.`,
    );
  }
}

/** The caller with the fewest connections goes first. Then the oldest request does, so that few are left half done. */
function goesBefore(one: Lease, other: Lease): boolean {
  return (one.held.all - other.held.all || one.pending.arrival - other.pending.arrival) < 0;
}
