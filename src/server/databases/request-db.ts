import { PostgresJsDatabase, PostgresJsSession } from "drizzle-orm/postgres-js";
import type postgres from "postgres";
import { drizzleDialectOf } from "../../engine/index.js";
import { guardPrepared } from "../../db/connect.js";
import { isReadOnly } from "../../db/failure.js";
import { Transaction } from "../../db/transaction.js";
import type { PoolOrTransaction } from "../../api/context.js";
import type { Lease } from "../fairness/scheduler.js";
import type { PendingRequest } from "../fairness/pending-request.js";
import type { Pools } from "./pools.js";

type Query = postgres.PendingQuery<postgres.Row[]>;
type Work = (client: Client) => Promise<unknown>;

/** A small statement that travels with a request's first, and so costs no round trip. */
export interface Companion {
  readonly text: string;
  readonly parameters: readonly unknown[];
  /** Its answer. There is none if the request sent nothing, or its first statement failed. */
  rows?: readonly unknown[][];
}

/** A Drizzle database for one request. Its statements wait for a connection, are counted, and stop when it does. */
export function requestDb(pending: PendingRequest, pools: Pools, companion?: Companion): PoolOrTransaction {
  // The pool's own, by which the engine knows whether the database is sharded.
  const dialect = drizzleDialectOf(pools.queries);
  const client = new Client(pending, pools, undefined, companion) as unknown as postgres.Sql;
  return new PostgresJsDatabase(dialect, new PostgresJsSession(client, dialect, undefined), undefined);
}

/** As much of the driver as Drizzle and the engine use. */
class Client {
  readonly #pending: PendingRequest;
  readonly #pools: Pools;
  readonly #transaction: Transaction | undefined;
  #companion: Companion | undefined;

  constructor(pending: PendingRequest, pools: Pools, transaction?: Transaction, companion?: Companion) {
    this.#pending = pending;
    this.#pools = pools;
    this.#transaction = transaction;
    this.#companion = companion;
  }

  unsafe(text: string, parameters?: never[], options?: postgres.UnsafeQueryOptions): Statement {
    if (!this.#transaction) {
      const query = this.#pools.queries.$client.unsafe<postgres.Row[]>(text, parameters, options);
      return new Statement(query, this.#rowsOf(text, query));
    }
    // A transaction sends all that it is given, so a request that was stopped must be turned away here.
    this.#pending.check();
    const { query, sent } = this.#transaction.add(text, parameters, options);
    return new Statement(
      query,
      sent.then(() => this.#rowsOf(text, query)),
    );
  }

  /** One that meets a read-only session has stored nothing, and goes once more on a new one. */
  begin(work: Work): Promise<unknown> {
    const attempt = (): Promise<unknown> =>
      Transaction.run(this.#pools.queries, (tx) => work(this.#within(tx)));
    return this.#withLease(undefined, () =>
      attempt().catch((error: unknown) => {
        if (this.#pending.metReadOnly) return attempt();
        throw error;
      }),
    );
  }

  savepoint(work: Work): Promise<unknown> | undefined {
    return this.#transaction?.savepoint((tx) => work(this.#within(tx)));
  }

  #within(transaction: Transaction): Client {
    return new Client(this.#pending, this.#pools, transaction);
  }

  /** Making a reply of the rows may hold the event loop, so they wait while their caller is throttled. */
  async #rowsOf(text: string, query: Query): Promise<unknown> {
    const { usage } = this.#pending;
    try {
      const rows = await this.#withLease(text, () => this.#read(query));
      // A transaction is never made to wait, as it would hold its locks meanwhile.
      if (!this.#transaction && usage.throttleMs(performance.now()) > 0) await this.#pending.throttle();
      return rows;
    } finally {
      usage.chargeEventLoop(performance.now());
    }
  }

  async #withLease<Result>(text: string | undefined, work: () => Promise<Result>): Promise<Result> {
    const { scheduler } = this.#pools;
    const taken = this.#transaction ? undefined : scheduler.acquire(this.#pending, text);
    let lease: Lease | undefined;
    try {
      lease = taken instanceof Promise ? await taken : taken;
      this.#pending.check();
      return await work();
    } finally {
      if (lease) scheduler.release(lease, performance.now());
    }
  }

  /** Row by row, since one statement's result may be more than memory holds. */
  async #read(query: Query): Promise<unknown> {
    const pending = this.#pending;
    pending.running.add(query);
    try {
      const sent = this.#withCompanion(query);
      // After the batch is made, which would refuse a query that already reads row by row.
      void query.forEach((row, result) => {
        if (pending.read(bytesIn(row))) (result as unknown as postgres.Row[]).push(row);
      });
      return await guardPrepared(this.#pools.queries, sent);
    } catch (error) {
      if (isReadOnly(error)) {
        pending.metReadOnly = true;
        // A session that began read-only stays so, even when the database, or the one now under its name, is not.
        void this.#pools.queries.$client.close();
      }
      throw error;
    } finally {
      pending.running.delete(query);
      pending.check();
    }
  }

  #withCompanion(query: Query): Promise<unknown> & Pick<Query, "cancel"> {
    const companion = this.#companion;
    if (!companion) return query;
    this.#companion = undefined;
    const { $client } = this.#pools.queries;
    const first = $client.unsafe(companion.text, companion.parameters as never[], { prepare: true });
    void first.values();
    const both = $client.batch([first, query]).then(([rows, own]) => {
      companion.rows = rows as unknown as unknown[][];
      return own;
    });
    return Object.assign(both, { cancel: () => query.cancel() });
  }
}

/** The driver sends a query only after the current call has ended, so it can still be given these options. */
class Statement implements PromiseLike<unknown> {
  readonly #query: Query;
  readonly #rows: Promise<unknown>;

  constructor(query: Query, rows: Promise<unknown>) {
    this.#query = query;
    this.#rows = rows;
  }

  values(): this {
    void this.#query.values();
    return this;
  }

  parsers(parsers: postgres.QueryParsers): this {
    void this.#query.parsers(parsers);
    return this;
  }

  signal(signal: AbortSignal | undefined): this {
    void this.#query.signal(signal);
    return this;
  }

  then<Value, Failure>(
    onValue?: ((rows: unknown) => Value | PromiseLike<Value>) | null,
    onFailure?: ((error: unknown) => Failure | PromiseLike<Failure>) | null,
  ): Promise<Value | Failure> {
    return this.#rows.then(onValue, onFailure);
  }

  catch<Failure>(onFailure: (error: unknown) => Failure): Promise<unknown> {
    return this.then(null, onFailure);
  }

  finally(onEnd: () => void): Promise<unknown> {
    return this.then().finally(onEnd);
  }
}

/** At least what a row's values take in a reply. */
function bytesIn(row: object): number {
  const values: unknown[] = Array.isArray(row) ? row : Object.values(row);
  let bytes = values.length;
  for (const value of values) {
    if (typeof value === "string") bytes += value.length;
    else if (typeof value === "object" && value !== null) bytes += bytesIn(value);
  }
  return bytes;
}
