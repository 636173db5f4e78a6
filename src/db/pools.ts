import { sql } from "drizzle-orm";
import { noticeKind, ONE_CONNECTION, type Executor, type Kind } from "./citus/sharded.js";
import { requireSameCollation } from "./collation.js";
import { connect, type Database } from "./connect.js";
import { guarded } from "./guarded.js";
import { orders } from "./tables.js";

export interface PoolSettings {
  readonly PAGEBOUND_POOL_SIZE: number;
  readonly PAGEBOUND_MAX_EXPORTS: number;
  readonly PAGEBOUND_STATEMENT_TIMEOUT_MS: number;
}

/** The connections to one PostgreSQL server, and what is known of it. */
export class Pools {
  /** Undefined until it has been inspected. */
  #kind?: Kind;
  #inspecting?: Promise<void>;

  private constructor(
    readonly queries: Database,
    /** Exports and uploads run long, so these have no statement timeout. */
    readonly exports: Database,
    /** Asks after the server's health without waiting behind the others: a busy server that drops out makes the rest busier. */
    readonly probes: Database,
  ) {}

  static async open(url: string, settings: PoolSettings): Promise<Pools> {
    const statementTimeoutMs = settings.PAGEBOUND_STATEMENT_TIMEOUT_MS;
    const onClose = (): void => void (pools.#kind = undefined);
    const pools: Pools = new Pools(
      ...(await Promise.all([
        connect(url, { size: settings.PAGEBOUND_POOL_SIZE, statementTimeoutMs, onClose }),
        connect(url, { size: settings.PAGEBOUND_MAX_EXPORTS }),
        connect(url, { size: 1, statementTimeoutMs }),
      ])),
    );
    // If this fails, the first request meets the same fault.
    await pools.inspect()?.catch(() => {});
    return pools;
  }

  /**
   * Comes before each request. Citus is loaded, and a library that sorts text is replaced, only by a restart, which
   * closes every connection. So until one closes, only a server with Citus is asked whether it has been distributed.
   */
  inspect(): Promise<void> | undefined {
    if (this.#kind === "plain" || this.#kind === "sharded") return undefined;
    return (this.#inspecting ??= this.#ask().finally(() => (this.#inspecting = undefined)));
  }

  /** A write must know for certain whether the store is distributed, or it might store an order number unclaimed. */
  async beforeWrite(tx: Executor): Promise<void> {
    let kind = this.#kind;
    if (kind !== "plain" && kind !== "sharded") {
      // `distribute` cannot start while this is held.
      await tx.execute(sql`lock table only ${orders} in access share mode`);
      kind = await noticeKind(tx);
    }
    if (kind === "sharded") await tx.execute(sql.raw(`select ${ONE_CONNECTION}`));
  }

  /** Statements that are running fail at once. */
  async close(): Promise<void> {
    const pools = [this.queries, this.exports, this.probes];
    await Promise.all(pools.map(({ $client }) => $client.end({ timeout: 0 })));
  }

  async #ask(): Promise<void> {
    if (!this.#kind) await requireSameCollation(this.queries.$client);
    this.#kind = await noticeKind(guarded(this.queries));
  }
}
