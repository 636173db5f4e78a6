import type { SQL } from "drizzle-orm";
import type { Queryable } from "../definition/definition.js";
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
  /** Reads within the snapshot. */
  readonly reader: Reader;
  readonly #driver: Driver;
  readonly #reserved: Reserved | undefined;
  readonly #patienceMs: number | undefined;
  readonly #running = new Set<AbortController>();
  #closed?: Promise<void>;

  private constructor(source: Reader, reserved: Reserved | undefined, patienceMs: number | undefined) {
    this.#driver = reserved?.driver ?? source.driver;
    this.#reserved = reserved;
    this.#patienceMs = patienceMs;
    this.reader = new Reader(source.session, {
      run: (statement, signal) =>
        this.#closed ? Promise.reject(new Error("The snapshot is closed.")) : this.#run(statement, signal),
    });
  }

  /** With `patienceMs`, every wait has that deadline, the one for a connection too. */
  static async open(
    source: Reader | Queryable,
    { patienceMs, signal }: { patienceMs?: number; signal?: AbortSignal } = {},
  ): Promise<Snapshot> {
    const reader = source instanceof Reader ? source : Reader.of(source);
    const reserved = await reader.driver.reserve?.(patienceMs ? AbortSignal.timeout(patienceMs) : signal);
    const snapshot = new Snapshot(reader, reserved, patienceMs);
    try {
      if (reserved)
        await snapshot.reader.run(plain("begin isolation level repeatable read, read only"), signal);
      return snapshot;
    } catch (error) {
      await snapshot.close();
      throw error;
    }
  }

  async rows<Row extends Tuple>(query: SQL): Promise<Row[]> {
    return (await this.reader.run({ ...this.reader.dialect.render(query, 0), reusable: false })) as Row[];
  }

  /** A statement's rows through a server-side cursor, `size` at a time. */
  async *scroll(
    { text, parameters }: Statement,
    size: number,
    signal?: AbortSignal,
  ): AsyncGenerator<Tuple[]> {
    const cursor = `pagebound_${++cursorsMade}`;
    // A transaction of ours on the caller's only connection would take in whatever else they run meanwhile.
    const hold = this.#reserved || this.reader.session.inTransaction ? "" : "with hold ";
    await this.reader.run(plain(`declare ${cursor} no scroll cursor ${hold}for ${text}`, parameters));
    try {
      for (let more = true; more;) {
        const tuples = await this.reader.run(plain(`fetch ${size} from ${cursor}`), signal);
        more = tuples.length === size;
        yield tuples;
      }
    } finally {
      // It fails only when the transaction or the connection has, and the cursor with it.
      if (!this.#reserved) await this.reader.run(plain(`close ${cursor}`)).catch(() => {});
    }
  }

  /** Stops the running statements and frees the connection. */
  close(): Promise<void> {
    return (this.#closed ??= this.#end());
  }

  async #end(): Promise<void> {
    for (const statement of this.#running) statement.abort();
    if (!this.#reserved) return;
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
    const deadline = this.#patienceMs && setTimeout(stop, this.#patienceMs);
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
