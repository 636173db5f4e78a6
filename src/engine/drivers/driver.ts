import type { Statement, Tuple } from "../sql/statement.js";

/** All that the engine needs of a database client. */
export interface Driver {
  /** Gives bigints, decimals and times as text, whatever parsers the client has. Cancels on `signal` if it can. */
  run(statement: Statement, signal?: AbortSignal): Promise<Tuple[]>;
  /** Takes a connection out of the pool. Absent if the client is a single connection. */
  readonly reserve?: (signal?: AbortSignal) => Promise<Reserved>;
}

export interface Reserved {
  readonly driver: Driver;
  release(broken: boolean): void;
}

/**
 * The types that are fetched as text: bigint and numeric, which applications often parse as numbers, and those
 * that Drizzle's columns expect as text, which are dates, times, intervals and arrays of them and of numeric.
 */
export const TEXT_OIDS: readonly number[] = [20, 1700, 1082, 1114, 1184, 1186, 1115, 1182, 1185, 1187, 1231];

/** For a client that cannot cancel: stops waiting, and hands what comes late to `discard`. */
export function untilAborted<T>(
  work: Promise<T>,
  signal?: AbortSignal,
  discard?: (late: T) => void,
): Promise<T> {
  if (!signal) return work;
  return new Promise((resolve, reject) => {
    const abort = (): void => {
      reject(signal.reason as Error);
      work.then(discard, () => {});
    };
    if (signal.aborted) return abort();
    signal.addEventListener("abort", abort, { once: true });
    void work.then(resolve, reject).finally(() => signal.removeEventListener("abort", abort));
  });
}
