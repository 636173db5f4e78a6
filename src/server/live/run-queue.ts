import pLimit, { type LimitFunction } from "p-limit";

const AT_ONCE = 32;
const AT_ONCE_FOR_CALLER = 4;

/**
 * One change may make thousands of subscriptions stale. They are run a few at a time, so that ordinary requests do
 * not wait behind them all, and so that one caller's subscriptions do not hold up another's.
 */
export class RunQueue {
  readonly #all = pLimit(AT_ONCE);
  readonly #callers = new Map<string, { readonly limit: LimitFunction; runs: number }>();

  async run<Result>(callerId: string, work: () => Promise<Result>): Promise<Result> {
    const caller = this.#callers.get(callerId) ?? { limit: pLimit(AT_ONCE_FOR_CALLER), runs: 0 };
    this.#callers.set(callerId, caller);
    caller.runs++;
    try {
      return await caller.limit(() => this.#all(work));
    } finally {
      if (--caller.runs === 0) this.#callers.delete(callerId);
    }
  }
}
