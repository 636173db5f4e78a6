import { NO_CONNECTION } from "../../db/failure.js";
import { Refusal } from "../refusal.js";
import type { Settings } from "../settings.js";
import type { Account } from "./accounts.js";
import { SHARE_SETTING, shareOf } from "./share.js";
import type { Visit } from "./visit.js";

/** A claim to one connection: for a statement, or, with no `text`, for a transaction. */
export interface Turn {
  readonly visit: Visit;
  readonly text: string | undefined;
  /** What its caller holds of this pool. */
  readonly held: { all: number; slow: number };
  /** When it began to wait, and then when it began to run. */
  since: number;
  /** Whether it was expected to be slow when it began. */
  slow: boolean;
}

interface Waiter {
  readonly turn: Turn;
  readonly resolve: (turn: Turn) => void;
  readonly reject: (reason: Error) => void;
}

const SLOW_MS = 100;
/** For how long one slow statement makes its caller's unknown ones suspect. */
const SUSPECT_MS = 30_000;
const MOST_TEXTS = 2000;
/** How often those who wait are looked at again, as rests and deadlines pass. */
const REVIEW_MS = 20;
/** Charged for a statement that was written for nothing. Otherwise hanging up would buy more work than waiting. */
const DROPPED_MS = 1;

/**
 * Decides whose statement gets each connection of a pool. The driver would go by arrival, so
 * that one caller's backlog would be everyone's.
 */
export class Turns {
  readonly #settings: Settings;
  readonly #forCaller: number;
  /** Several people may share a token, so one request does not get all its caller's share either. */
  readonly #forRequest: number;
  readonly #held = new WeakMap<Account, Turn["held"]>();
  /** Statements whose last run was quick. */
  readonly #quick = new Set<string>();
  readonly #running = new Set<Turn>();
  #waiting: Waiter[] = [];
  #review?: NodeJS.Timeout;
  #free: number;

  constructor(settings: Settings) {
    this.#settings = settings;
    this.#free = settings.PAGEBOUND_POOL_SIZE;
    this.#forCaller = shareOf(this.#free, settings);
    this.#forRequest = settings[SHARE_SETTING] < 100 ? Math.ceil(this.#forCaller / 2) : this.#free;
  }

  take(visit: Visit, text?: string): Turn | Promise<Turn> {
    let held = this.#held.get(visit.account);
    if (!held) this.#held.set(visit.account, (held = { all: 0, slow: 0 }));
    const turn = { visit, text, held, since: performance.now(), slow: false };
    if (this.#free > 0 && this.#mayStart(turn, turn.since)) return this.#start(turn, turn.since);
    this.#reviewLater();
    return new Promise((resolve, reject) => this.#waiting.push({ turn, resolve, reject }));
  }

  end(turn: Turn, now: number): void {
    const { visit, text, held, since, slow } = turn;
    this.#running.delete(turn);
    this.#free++;
    visit.connections--;
    held.all--;
    if (slow) held.slow--;
    if (text !== undefined && now - since <= SLOW_MS) {
      if (this.#quick.size >= MOST_TEXTS) this.#quick.clear();
      // One that was cut short may be of any length.
      if (!visit.stopped) this.#quick.add(text);
    } else if (text !== undefined && !this.#isOutlasted(turn, text, now)) {
      this.#quick.delete(text);
      visit.account.slowUntil = now + SUSPECT_MS;
    }
    this.#admit(now);
  }

  /** A quick statement that another caller's far longer one has slowed is not to blame. */
  #isOutlasted({ held, since }: Turn, text: string, now: number): boolean {
    const longer = (other: Turn): boolean =>
      other.held !== held && other.text !== undefined && now - other.since > 2 * (now - since);
    return this.#quick.has(text) && [...this.#running].some(longer);
  }

  #start(turn: Turn, now: number): Turn {
    this.#running.add(turn);
    this.#free--;
    turn.visit.connections++;
    turn.held.all++;
    turn.since = now;
    turn.slow = this.#looksSlow(turn, now);
    if (turn.slow) turn.held.slow++;
    return turn;
  }

  #mayStart(turn: Turn, now: number): boolean {
    const { visit, held } = turn;
    return (
      held.all < this.#forCaller &&
      visit.connections < this.#forRequest &&
      visit.account.restMs(now) === 0 &&
      !this.#isOneSlowTooMany(turn, now)
    );
  }

  /** A slow statement takes several of the database's cores, which no spare connection makes up for. */
  #isOneSlowTooMany(turn: Turn, now: number): boolean {
    return (
      turn.held.slow >= this.#settings.PAGEBOUND_MAX_SLOW_STATEMENTS &&
      turn.visit.account.inCompany(now) &&
      this.#looksSlow(turn, now)
    );
  }

  #looksSlow({ visit, text }: Turn, now: number): boolean {
    return now < visit.account.slowUntil && text !== undefined && !this.#quick.has(text);
  }

  #admit(now: number): void {
    while (this.#free > 0) {
      let next: Waiter | undefined;
      for (const waiter of this.#waiting)
        if ((!next || goesBefore(waiter.turn, next.turn)) && this.#mayStart(waiter.turn, now)) next = waiter;
      if (!next) return;
      this.#waiting.splice(this.#waiting.indexOf(next), 1);
      next.resolve(this.#start(next.turn, now));
    }
  }

  #reviewLater(): void {
    if (this.#review) return;
    this.#review = setTimeout(() => {
      this.#review = undefined;
      const now = performance.now();
      // The wait ends before a statement would, so that an absent server is not taken for a slow one.
      const longest = 0.9 * this.#settings.PAGEBOUND_STATEMENT_TIMEOUT_MS;
      const overdue = (turn: Turn): boolean => now - turn.since > longest;
      const dropped = new Map<Visit, { reason: Error; count: number }>();
      this.#waiting = this.#waiting.filter(({ turn, reject }) => {
        const { visit } = turn;
        if (!visit.stopped && !overdue(turn)) return true;
        const { reason, count } = dropped.get(visit) ?? {
          reason: visit.stopped ?? this.#whyNot(turn, now),
          count: 0,
        };
        dropped.set(visit, { reason, count: count + 1 });
        reject(reason);
        return false;
      });
      for (const [{ account, stopped }, { count }] of dropped)
        if (stopped) account.charge(now, count * DROPPED_MS);
      this.#admit(now);
      if (this.#waiting.length > 0) this.#reviewLater();
    }, REVIEW_MS);
  }

  #whyNot(turn: Turn, now: number): Refusal {
    if (this.#free === 0) return new Refusal("UNAVAILABLE", NO_CONNECTION);
    const limit = this.#isOneSlowTooMany(turn, now)
      ? `${this.#settings.PAGEBOUND_MAX_SLOW_STATEMENTS} at a time of its slow statements (PAGEBOUND_MAX_SLOW_STATEMENTS)`
      : `${this.#forCaller} connections, and ${this.#forRequest} for a request (${SHARE_SETTING} of PAGEBOUND_POOL_SIZE)`;
    return new Refusal(
      "UNAVAILABLE",
      `This caller waited too long at its limit of ${limit}. Try again shortly.`,
    );
  }
}

/** The caller who holds least, and then the oldest request, so that few are half done and holding rows. */
function goesBefore(one: Turn, other: Turn): boolean {
  return (one.held.all - other.held.all || one.visit.arrival - other.visit.arrival) < 0;
}
