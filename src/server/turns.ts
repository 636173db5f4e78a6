// How callers share what a count of their requests does not bound: the event loop's time, and the database's cores.
import { LRUCache } from "lru-cache";
import { setImmediate as afterOtherEvents } from "node:timers/promises";
import pLimit, { type LimitFunction } from "p-limit";

/** A caller lets others in after this much of the event loop. */
const SLICE_MS = 2;
/** A turn that takes longer than this is heavy. */
const HEAVY_MS = 10;
/** Beside a rival, heavy turns are followed by rests this many times as long, less a grace that forgives the odd one. */
const REST = { factor: 3, graceMs: 200, longestMs: 3000 };
/** Time in which we were busy may be another caller's doing, so it takes more of that than of idle time to be slow. */
const SLOW = { idleMs: 100, wholeMs: 500 };
/** Beside a rival, a slow statement leaves its caller one connection. After this long, each quick one wins another back. */
const HELD_BACK_MS = 3000;
const QUICK_MS = 20;
/** How long another caller stays a rival after its last turn. A rest may leave the server idle, so it needs a fresher one. */
const RECENT_MS = { forRests: 1000, forConnections: 10_000 };

/** Gives the account of the caller with an id. Each may have `share` connections, and if that is Infinity, is never held back. */
export function callerAccounts(share: number): (id: string) => Account {
  const activity = new Activity();
  const known = new LRUCache<string, Account>({
    max: 10_000,
    memoMethod: (id) => new Account(id, share, activity),
  });
  return (id) => known.memo(id);
}

/** Whose turn it is, and the last two callers that had one. */
class Activity {
  /** One change wakes many callers' subscriptions. If their turns overlapped, each would be charged for them all. */
  readonly oneAtATime = pLimit(1);
  #latest = { id: "", at: -Infinity };
  #earlier = this.#latest;

  note(id: string, at: number): void {
    if (this.#latest.id !== id) this.#earlier = this.#latest;
    this.#latest = { id, at };
  }

  /** When any other caller last had one. */
  lastTurnBeside(id: string): number {
    return (this.#latest.id === id ? this.#earlier : this.#latest).at;
  }
}

/** The time that one caller has used, and the queues in which its work waits. A caller that is alone is never held back. */
export class Account {
  readonly #turns = pLimit(1);
  readonly #connections: LimitFunction;
  /** Since it last let others in. */
  #usedMs = 0;
  #restsUntil = -Infinity;
  #heldBackUntil = -Infinity;

  constructor(
    readonly id: string,
    readonly share: number,
    private readonly activity: Activity,
  ) {
    this.#connections = pLimit(share);
  }

  /** How many it may have now. */
  get connections(): number {
    return this.#connections.concurrency;
  }

  /** Resolves when the caller's code may go on. What then runs, until it next waits for an event, is charged to it. */
  turn(): Promise<void> {
    return new Promise((resolve) => void this.#turns(this.#grant, resolve));
  }

  readonly #grant = async (resolve: () => void): Promise<void> => {
    if (this.#usedMs > SLICE_MS) await this.#giveWay();
    await this.activity.oneAtATime(this.#charged, resolve);
  };

  readonly #charged = async (resolve: () => void): Promise<void> => {
    const since = performance.now();
    this.activity.note(this.id, since);
    resolve();
    // The first tick comes once the resolvers have run, and the second once DataLoader has sent what they asked for.
    await nextTick();
    await nextTick();
    const now = performance.now();
    const ms = now - since;
    this.#usedMs += ms;
    if (ms <= HEAVY_MS) return;
    const owedUntil = Math.max(this.#restsUntil, now - REST.graceMs) + ms * REST.factor;
    this.#restsUntil = Math.min(owedUntil, now + REST.longestMs);
  };

  async #giveWay(): Promise<void> {
    await afterOtherEvents();
    const now = performance.now();
    const owed = this.#restsUntil - now;
    // No rival could have had a turn in the time that this caller used.
    if (owed > 0 && this.#hasRival(now, RECENT_MS.forRests + this.#usedMs))
      await new Promise((resolve) => setTimeout(resolve, owed));
    this.#usedMs = 0;
  }

  /** Runs `work` once the caller may have a connection. A few scans would take all the database's cores. */
  withConnection<Result>(work: () => Promise<Result>): Promise<Result> {
    if (this.connections < this.share && !this.#hasRival(performance.now()))
      this.#connections.concurrency = this.share;
    return this.#connections(this.#timed, work) as Promise<Result>;
  }

  readonly #timed = async (work: () => Promise<unknown>): Promise<unknown> => {
    const [since, idle] = [performance.now(), performance.nodeTiming.idleTime];
    let isQuick = false;
    try {
      const result = await work();
      isQuick = performance.now() - since < QUICK_MS;
      return result;
    } finally {
      const now = performance.now();
      const isSlow = performance.nodeTiming.idleTime - idle > SLOW.idleMs || now - since > SLOW.wholeMs;
      if (isSlow && this.#hasRival(now)) {
        this.#connections.concurrency = 1;
        this.#heldBackUntil = now + HELD_BACK_MS;
      } else if (isQuick && now >= this.#heldBackUntil && this.connections < this.share) {
        this.#connections.concurrency++;
      }
    }
  };

  #hasRival(now: number, withinMs = RECENT_MS.forConnections): boolean {
    return this.share < Infinity && now - this.activity.lastTurnBeside(this.id) < withinMs;
  }
}

function nextTick(): Promise<void> {
  return new Promise((resolve) => process.nextTick(resolve));
}
