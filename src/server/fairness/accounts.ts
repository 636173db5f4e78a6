import { LRUCache } from "lru-cache";
import type { Settings } from "../settings.js";
import { SHARE_SETTING } from "./share.js";

/** A caller is held back only while another has sent a request within this time. */
const COMPANY_MS = 5000;
/** Holding the event loop for less than this is free: it delays nobody much. */
const LONG_MS = 10;
/** A caller's long stretches may fill one part in this many of the server's time... */
const PARTS = 4;
/** ...after this much of them, so that one large reply now and then costs its caller nothing. */
const ALLOWANCE_MS = 500;

/** What the server remembers of one caller. */
export class Account {
  /** Until then, it counts as one that sends slow statements. */
  slowUntil = 0;
  readonly #accounts: Accounts;
  #restUntil = -Infinity;

  constructor(
    readonly id: string,
    accounts: Accounts,
  ) {
    this.#accounts = accounts;
  }

  inCompany(now: number): boolean {
    return now - this.#accounts.lastSeenOtherThan(this) < COMPANY_MS;
  }

  /** How long it must wait before more is done for it. */
  restMs(now: number): number {
    return this.#restUntil > now && this.inCompany(now) ? this.#restUntil - now : 0;
  }

  /**
   * Charges for what runs from here until the event loop is free: parsing a document, or turning rows into a reply.
   * Call it after an `await`, since only then does the next tick come after all the promises that are ready.
   */
  chargeThisStretch(now: number): void {
    if (this.inCompany(now)) this.#accounts.stopwatch.start(this, now);
  }

  charge(since: number, ms: number): void {
    if (ms > LONG_MS) this.#restUntil = Math.max(this.#restUntil, since - PARTS * ALLOWANCE_MS) + PARTS * ms;
  }
}

/** Times one stretch of the event loop, once, however many requests go on in it. */
class Stopwatch {
  #running?: { account: Account | undefined };

  start(account: Account, now: number): void {
    if (this.#running) {
      // The promises of two callers take turns, so there is no telling whose the time is.
      if (this.#running.account !== account) this.#running.account = undefined;
      return;
    }
    this.#running = { account };
    const stop = (): void => {
      this.#running?.account?.charge(now, performance.now() - now);
      this.#running = undefined;
    };
    // Two ticks, since DataLoader has the statements written in the first.
    process.nextTick(() => process.nextTick(stop));
  }
}

/** The callers of one server, and which of them were seen last. */
export class Accounts {
  /** All who send no token. They are held back for the others' sake, and nobody for theirs. */
  readonly anonymous = new Account("anonymous", this);
  readonly stopwatch = new Stopwatch();
  readonly #known = new LRUCache<string, Account>({ max: 10_000 });
  readonly #fair: boolean;
  readonly #here = new LatestTwo();
  readonly #elsewhere = new LatestTwo();

  constructor(settings: Settings) {
    this.#fair = settings[SHARE_SETTING] < 100;
  }

  /** The account of a caller who has just sent a request. */
  greet(id: string, now: number): Account {
    let account = this.#known.get(id);
    if (!account) this.#known.set(id, (account = new Account(id, this)));
    this.#here.see(account.id, now);
    return account;
  }

  lastSeenOtherThan({ id }: Account): number {
    return this.#fair ? Math.max(this.#here.otherThan(id), this.#elsewhere.otherThan(id)) : -Infinity;
  }

  /** Enough of the callers to tell any one whether it is alone. */
  seenSince(time: number): string[] {
    return this.#here.since(time);
  }

  /** By the server's other workers. */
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
