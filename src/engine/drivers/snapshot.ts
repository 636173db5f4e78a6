import type { SQL } from "drizzle-orm";
import type { Queryable } from "../definition/definition.js";
import { wholeNumber } from "../request/errors.js";
import type { Statement, Tuple } from "../sql/statement.js";
import type { Driver, Reserved } from "./driver.js";
import { Reader } from "./reader.js";

let cursorsMade = 0;

/**
 * Holds one view of the database for as long as a reader wants it. From a pool, that is a read-only
 * transaction on a connection of its own: the drivers' `begin` will not do, as it cannot be given up on.
 * A client that is one connection is used as it is, and then only a cursor's rows are sure to stay put.
 */
export class Snapshot {
  /** For the engine's own use: reads within the snapshot. */
  readonly reader: Reader;
  readonly #driver: Driver;
  readonly #reserved: Reserved | undefined;
  readonly #timeoutMs: number | undefined;
  readonly #running = new Set<AbortController>();
  readonly #cursors: string[] = [];
  #closed?: Promise<void>;

  private constructor(source: Reader, reserved: Reserved | undefined, timeoutMs: number | undefined) {
    this.#driver = reserved?.driver ?? source.driver;
    this.#reserved = reserved;
    this.#timeoutMs = timeoutMs;
    this.reader = new Reader(source.session, {
      run: (statement, signal) =>
        this.#closed ? Promise.reject(new Error("The snapshot is closed.")) : this.#run(statement, signal),
    });
  }

  /** With `timeoutMs`, every wait has that deadline, the one for a connection too. */
  static async open(
    source: Reader | Queryable,
    { timeoutMs, signal }: { timeoutMs?: number; signal?: AbortSignal } = {},
  ): Promise<Snapshot> {
    const reader = source instanceof Reader ? source : Reader.of(source);
    const reserved = await reader.driver.reserve?.(timeoutMs ? AbortSignal.timeout(timeoutMs) : signal);
    const snapshot = new Snapshot(reader, reserved, timeoutMs);
    try {
      if (reserved)
        await snapshot.reader.run(plain("begin isolation level repeatable read, read only"), signal);
      return snapshot;
    } catch (error) {
      await snapshot.close();
      throw error;
    }
  }

  /** Each row is an array, in which bigints, decimals and times are text. */
  async rows<Row extends Tuple>(query: SQL): Promise<Row[]> {
    return (await this.reader.run(this.#statementOf(query))) as Row[];
  }

  /** Declares a server-side cursor, which lasts until the snapshot is closed. Gives the function that fetches its next rows. */
  async cursor<Row extends Tuple>(
    query: SQL | Statement,
  ): Promise<(count: number, signal?: AbortSignal) => Promise<Row[]>> {
    const { text, parameters } = "text" in query ? query : this.#statementOf(query);
    const name = `pagebound_${++cursorsMade}`;
    // A transaction of ours on the caller's only connection would take in whatever else they run meanwhile.
    const hold = this.#reserved || this.reader.session.inTransaction ? "" : "with hold ";
    await this.reader.run(plain(`declare ${name} no scroll cursor ${hold}for ${text}`, parameters));
    this.#cursors.push(name);
    return async (count, signal) =>
      (await this.reader.run(plain(`fetch ${wholeNumber("count", count, 1)} from ${name}`), signal)) as Row[];
  }

  /** Stops the running statements and frees the connection. */
  close(): Promise<void> {
    return (this.#closed ??= this.#end());
  }

  #statementOf(query: SQL): Statement {
    const { text, parameters } = this.reader.dialect.render(query, 0);
    return plain(text, parameters);
  }

  async #end(): Promise<void> {
    for (const statement of this.#running) statement.abort();
    if (!this.#reserved) {
      // This fails only when the transaction or the connection has, and the cursor with it.
      for (const name of this.#cursors) await this.#run(plain(`close ${name}`)).catch(() => {});
      return;
    }
    const broken = await this.#run(plain("rollback")).then(
      () => false,
      () => true,
    );
    this.#reserved.release(broken);
  }

  async #run(statement: Statement, signal?: AbortSignal): Promise<Tuple[]> {
    signal?.throwIfAborted();
    const running = new AbortController();
    const stop = (): void => running.abort(signal?.reason);
    const deadline = this.#timeoutMs && setTimeout(stop, this.#timeoutMs);
    signal?.addEventListener("abort", stop);
    this.#running.add(running);
    try {
      return await this.#driver.run(statement, running.signal);
    } finally {
      clearTimeout(deadline);
      signal?.removeEventListener("abort", stop);
      this.#running.delete(running);
    }
  }
}

function plain(text: string, parameters: readonly unknown[] = []): Statement {
  return { text, parameters, reusable: false };
}
