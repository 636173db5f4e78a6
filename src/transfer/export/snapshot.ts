import { sql, type SQL } from "drizzle-orm";
import { PgDialect } from "drizzle-orm/pg-core";
import type postgres from "postgres";
import type { Database } from "../../db/connect.js";

const dialect = new PgDialect();

/**
 * A read-only transaction on a connection of its own, in which every wait has a deadline.
 * The driver's `begin` will not do: its BEGIN and ROLLBACK cannot be given up on.
 */
export class Snapshot {
  readonly #closing = new AbortController();

  private constructor(
    private readonly connection: postgres.ReservedSql,
    private readonly patienceMs: number,
  ) {}

  static async open({ $client }: Database, patienceMs: number): Promise<Snapshot> {
    const connection = await $client.reserve().signal(AbortSignal.timeout(patienceMs));
    const snapshot = new Snapshot(connection, patienceMs);
    try {
      await snapshot.rows(sql`begin isolation level repeatable read, read only`);
      return snapshot;
    } catch (error) {
      await snapshot.close();
      throw error;
    }
  }

  async rows<Row extends unknown[]>(statement: SQL): Promise<Row[]> {
    this.#closing.signal.throwIfAborted();
    return (await this.#run(statement, this.#closing.signal)) as Row[];
  }

  /** Stops the running statement and frees the connection. */
  async close(): Promise<void> {
    this.#closing.abort();
    // A rollback fails only when the connection has gone, and the transaction with it.
    await this.#run(sql`rollback`).catch(() => {});
    this.connection.release();
  }

  async #run(statement: SQL, signal?: AbortSignal): Promise<unknown[][]> {
    const { sql: text, params } = dialect.sqlToQuery(statement);
    const query = this.connection.unsafe(text, params as postgres.Parameter[]).values();
    // When a cancel goes unanswered too, the driver drops the connection.
    const deadline = setTimeout(() => void query.cancel().catch(() => {}), this.patienceMs);
    try {
      return await (signal ? query.signal(signal) : query);
    } finally {
      clearTimeout(deadline);
    }
  }
}
