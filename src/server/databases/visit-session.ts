import { PostgresJsDatabase, PostgresJsSession } from "drizzle-orm/postgres-js";
import type postgres from "postgres";
import { drizzleDialectOf } from "../../connection/index.js";
import { isReadOnly } from "../../db/failure.js";
import type { Session } from "../../graph/context.js";
import type { Turn } from "../fairness/turns.js";
import type { Visit } from "../fairness/visit.js";
import type { Pools } from "./pools.js";

type Query = postgres.PendingQuery<postgres.Row[]>;
type Work = (client: Client) => Promise<unknown>;

/** A Drizzle database for one request. Its statements wait their turn, are counted, and stop when it does. */
export function sessionOf(visit: Visit, pools: Pools): Session {
  // The pool's own, by which the engine knows whether the database is sharded.
  const dialect = drizzleDialectOf(pools.queries);
  const client = new Client(visit, pools) as unknown as postgres.Sql;
  return new PostgresJsDatabase(dialect, new PostgresJsSession(client, dialect, undefined), undefined);
}

/** As much of the driver as Drizzle and the engine use. */
class Client {
  readonly #visit: Visit;
  readonly #pools: Pools;
  readonly #transaction: postgres.TransactionSql | undefined;

  constructor(visit: Visit, pools: Pools, transaction?: postgres.TransactionSql) {
    this.#visit = visit;
    this.#pools = pools;
    this.#transaction = transaction;
  }

  unsafe(text: string, parameters?: never[], options?: postgres.UnsafeQueryOptions): Statement {
    const driver = this.#transaction ?? this.#pools.queries.$client;
    const query = driver.unsafe<postgres.Row[]>(text, parameters, options);
    return new Statement(query, () => this.#rowsOf(text, query));
  }

  /** One that meets a read-only session has stored nothing, and goes once more on a new one. */
  begin(work: Work): Promise<unknown> {
    const attempt = (): Promise<unknown> => this.#pools.queries.$client.begin((tx) => work(this.#within(tx)));
    return this.#inTurn(undefined, () =>
      attempt().catch((error: unknown) => {
        if (this.#visit.metReadOnly) return attempt();
        throw error;
      }),
    );
  }

  savepoint(work: Work): Promise<unknown> | undefined {
    return this.#transaction?.savepoint((tx) => work(this.#within(tx)));
  }

  #within(transaction: postgres.TransactionSql): Client {
    return new Client(this.#visit, this.#pools, transaction);
  }

  /** Making a reply of the rows may hold the event loop, so they wait while their caller rests. */
  async #rowsOf(text: string, query: Query): Promise<unknown> {
    const { account } = this.#visit;
    try {
      const rows = await this.#inTurn(text, () => this.#read(query));
      // A transaction would rest on its locks.
      if (!this.#transaction && account.restMs(performance.now()) > 0) await this.#visit.rest();
      return rows;
    } finally {
      account.chargeThisStretch(performance.now());
    }
  }

  async #inTurn<Result>(text: string | undefined, work: () => Promise<Result>): Promise<Result> {
    const { turns } = this.#pools;
    const taken = this.#transaction ? undefined : turns.take(this.#visit, text);
    let turn: Turn | undefined;
    try {
      turn = taken instanceof Promise ? await taken : taken;
      this.#visit.check();
      return await work();
    } finally {
      if (turn) turns.end(turn, performance.now());
    }
  }

  /** Row by row, since one statement's result may be more than memory holds. */
  async #read(query: Query): Promise<unknown> {
    const visit = this.#visit;
    visit.running.add(query);
    try {
      return await query.forEach((row, result) => {
        if (visit.read(bytesIn(row))) (result as unknown as postgres.Row[]).push(row);
      });
    } catch (error) {
      if (isReadOnly(error)) {
        visit.metReadOnly = true;
        // A session that began read-only stays so, even when the database, or the one now under its name, is not.
        void this.#pools.queries.$client.close();
      }
      throw error;
    } finally {
      visit.running.delete(query);
      visit.check();
    }
  }
}

/** Like the driver's own, it is sent when it is first awaited. */
class Statement implements PromiseLike<unknown> {
  readonly #query: Query;
  readonly #send: () => Promise<unknown>;
  #result?: Promise<unknown>;

  constructor(query: Query, send: () => Promise<unknown>) {
    this.#query = query;
    this.#send = send;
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
    return (this.#result ??= this.#send()).then(onValue, onFailure);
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
