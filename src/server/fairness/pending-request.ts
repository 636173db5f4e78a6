import { setTimeout as sleep } from "node:timers/promises";
import { overLimit, type Limits } from "../limits/limit.js";
import type { Usage } from "./usage.js";
import type { Quota } from "./quota.js";

interface Statement {
  cancel(): Promise<void>;
}

/** Memory is reserved in steps of this size, so that an ordinary request reserves none. */
const STEP_BYTES = 65_536;

let arrivals = 0;

/** One GraphQL request, from its arrival until its reply has left: what it holds, and how to stop it. */
export class PendingRequest {
  readonly arrival = ++arrivals;
  readonly running = new Set<Statement>();
  /** How many connections it holds. */
  connections = 0;
  /** The size of the rows that it has read. */
  bytesRead = 0;
  /** Whether a write of its own was refused by a read-only session. */
  metReadOnly = false;
  /** Why it may not go on. */
  stopped?: Error;
  readonly #limits: Limits;
  readonly #memory: Quota;
  #bodyBytes = 0;
  #reserved = 0;
  #ended = false;

  constructor(
    readonly usage: Usage,
    limits: Limits,
    memory: Quota,
  ) {
    this.#limits = limits;
    this.#memory = memory;
  }

  get isLarge(): boolean {
    return this.#reserved > 0;
  }

  /** Waits while its caller has had more than their part of the server's time. */
  async throttle(): Promise<void> {
    for (let ms; !this.stopped && (ms = this.usage.throttleMs(performance.now())) > 0;) await sleep(ms);
    this.check();
  }

  /** Cancels its statements, and lets no other start. */
  stop(reason: Error): void {
    if (this.stopped) return;
    this.stopped = reason;
    // If the cancel is lost, the statement timeout is still there.
    for (const statement of this.running) statement.cancel().catch(() => {});
  }

  check(): void {
    if (this.stopped) throw this.stopped;
  }

  /** Counts a part of the request's body, which is held as long as the reply. */
  receive(bytes: number): void {
    this.#bodyBytes += bytes;
    this.reserve(0);
  }

  /** Counts a row as it arrives. False once rows are to be dropped. */
  read(bytes: number): boolean {
    if (this.stopped) return false;
    this.bytesRead += bytes;
    if (this.bytesRead <= this.#limits.PAGEBOUND_MAX_REPLY_BYTES) this.reserve(this.bytesRead);
    else {
      const finding = `The rows for the reply have ${this.bytesRead} bytes or more`;
      this.stop(overLimit(this.#limits, "PAGEBOUND_MAX_REPLY_BYTES", finding));
    }
    return !this.stopped;
  }

  /** Reserves memory for a reply of this size. If the server has none to spare, the request stops. */
  reserve(replyBytes: number): void {
    const bytes = this.#bodyBytes + replyBytes;
    if (bytes < this.#reserved + STEP_BYTES || this.stopped || this.#ended) return;
    try {
      this.#memory.enter(this.usage, bytes - this.#reserved);
      this.#reserved = bytes;
    } catch (refusal) {
      this.stop(refusal as Error);
    }
  }

  end(): void {
    if (this.#reserved > 0) this.#memory.leave(this.usage, this.#reserved);
    this.#reserved = 0;
    this.#ended = true;
  }
}
