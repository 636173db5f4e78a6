// What each caller may hold of the server, so that a heavy one leaves room for the others.
import type { Cancellable, Guard } from "../db/guarded.js";
import { overLimit, Refusal, type LimitName } from "./refusal.js";
import type { Settings } from "./settings.js";
import type { Account } from "./turns.js";

const SHARE = "PAGEBOUND_CALLER_SHARE";
/** Memory is reserved in steps of this size, so that an ordinary request reserves none. */
const STEP_BYTES = 65_536;
/** A list of empty objects takes this many times its JSON once it is parsed, and nothing takes more. */
const PARSED_FACTOR = 20;

/** A caller. One with no id cannot be told from the others, so only the whole capacity limits it. */
export interface Holder {
  readonly id?: string;
}

function shareOf(capacity: number, settings: Settings): number {
  return Math.max(1, Math.floor((capacity * settings[SHARE]) / 100));
}

/** How many connections one caller may have. */
export function connectionShare(settings: Settings): number {
  return settings[SHARE] < 100 ? shareOf(settings.PAGEBOUND_POOL_SIZE, settings) : Infinity;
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
    readonly account: Account,
    private readonly settings: Settings,
    private readonly memory: Quota,
  ) {}

  get isLarge(): boolean {
    return this.#reserved > 0;
  }

  /** Waits for its caller's turn to be parsed and validated. */
  async start(): Promise<void> {
    await this.account.turn();
    this.throwIfStopped();
  }

  /**
   * Several people may share a token, so one request gets only half of its caller's connections. It counts them itself,
   * as making a `pLimit` for each request costs about as much as reading ten rows.
   */
  async withConnection<Result>(work: () => Promise<Result>): Promise<Result> {
    const { account } = this;
    const most = Math.ceil(account.share / 2);
    const since = performance.now();
    if (this.#wanted++ >= most) await new Promise<void>((resolve) => this.#waiting.push(resolve));
    try {
      return await account.withConnection(() => {
        if (performance.now() - since < 0.9 * this.settings.PAGEBOUND_STATEMENT_TIMEOUT_MS) return work();
        const limit = `${account.connections} connections, and ${most} for a request`;
        throw full(`This caller waited too long at its limit of ${limit} (${SHARE} of PAGEBOUND_POOL_SIZE)`);
      });
    } finally {
      this.#wanted--;
      this.#waiting.shift()?.();
      // Making a reply of the rows may take far longer than reading them did.
      await account.turn();
    }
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
      this.memory.enter(this.account, bytes - this.#reserved);
      this.#reserved = bytes;
    } catch (refusal) {
      this.stop(refusal as Error);
    }
  }

  end(): void {
    if (this.#reserved > 0) this.memory.leave(this.account, this.#reserved);
    this.#reserved = 0;
    this.#hasEnded = true;
  }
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
