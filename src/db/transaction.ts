import type postgres from "postgres";
import type { Database } from "./connect.js";
import { errorCode } from "./failure.js";
import { Pipeline, type Queued } from "./pipeline.js";

type Rows = postgres.RowList<postgres.Row[]>;
type Work<Result> = (transaction: Transaction) => Promise<Result>;

/** What each statement says after the one that failed. */
export const IN_FAILED_TRANSACTION = "25P02";

/**
 * A transaction that spends no round trip on BEGIN. The driver's own `begin` waits for its answer, while here it
 * travels with the first statement. Likewise COMMIT travels with any statement that `work` has sent and not awaited.
 */
export class Transaction {
  readonly #pipeline: Pipeline;
  readonly #idle: NodeJS.Timeout | undefined;
  #savepoints = 0;
  #ended = false;

  private constructor(pipeline: Pipeline, idle: NodeJS.Timeout | undefined) {
    this.#pipeline = pipeline;
    this.#idle = idle;
  }

  /** Commits if `work` succeeds and no statement has failed. Otherwise it rolls back, and throws. */
  static async run<Result>(
    { $client, transactions }: Pick<Database, "$client" | "transactions">,
    work: Work<Result>,
  ): Promise<Result> {
    const connection = await $client.reserve();
    let idle: NodeJS.Timeout | undefined;
    // PostgreSQL ends a transaction that is left open this long, but a reserved connection does not tell us.
    const abandoned = new Promise<never>((_, reject) => {
      if (transactions.idleMs) idle = setTimeout(() => reject(idleTooLong()), transactions.idleMs);
    });
    const pipeline = new Pipeline(connection, {
      prepare: $client.options.prepare,
      overlap: transactions.pipelined,
    });
    const transaction = new Transaction(pipeline, idle);
    transaction.#control(transactions.begin).catch(() => {});
    try {
      const result = await Promise.race([work(transaction), abandoned]);
      // After a failed statement, PostgreSQL answers COMMIT with ROLLBACK.
      if ((await transaction.#end("commit")).command === "COMMIT") return result;
      throw pipeline.failure;
    } catch (error) {
      if (!transaction.#ended) await transaction.#end("rollback").catch(() => {});
      throw transaction.#causeOf(error);
    } finally {
      clearTimeout(idle);
      connection.release();
    }
  }

  /** Statements are sent in the order of these calls. */
  add(text: string, parameters?: never[], options?: postgres.UnsafeQueryOptions): Queued {
    // It would otherwise run after the COMMIT or ROLLBACK, and be stored by itself.
    if (this.#ended) throw new Error("The transaction has ended.");
    this.#idle?.refresh();
    return this.#pipeline.add(text, parameters, options);
  }

  /** Undoes `work` if it throws or one of its statements fails, and lets the transaction go on. */
  async savepoint<Result>(work: Work<Result>): Promise<Result> {
    const name = `pagebound_${this.#savepoints++}`;
    await this.#control(`savepoint ${name}`);
    try {
      const result = await work(this);
      await this.#control(`release ${name}`);
      return result;
    } catch (error) {
      const cause = this.#causeOf(error);
      await this.#control(`rollback to ${name}`);
      this.#pipeline.failure = undefined;
      throw cause;
    }
  }

  #control(text: string): Promise<Rows> {
    const { query, sent } = this.add(text, [], { simple: true });
    return sent.then(() => query);
  }

  #end(text: "commit" | "rollback"): Promise<Rows> {
    const answer = this.#control(text);
    this.#ended = true;
    return answer;
  }

  #causeOf(error: unknown): unknown {
    return errorCode(error) === IN_FAILED_TRANSACTION ? (this.#pipeline.failure ?? error) : error;
  }
}

function idleTooLong(): Error {
  return Object.assign(new Error("The transaction was idle for too long."), { code: "25P04" });
}
