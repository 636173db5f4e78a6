import { sql } from "drizzle-orm";
import { noticeKind, ONE_CONNECTION, type Executor, type Kind } from "../../db/citus/sharded.js";
import { orders } from "../../db/tables.js";

/** Notices that a database has been distributed, at no cost to one whose server has no Citus. */
export class ShardWatch {
  #kind?: Kind;
  #asking?: Promise<void>;

  /** Citus is loaded only by a restart, which closes every connection. */
  readonly onClose = (): void => {
    if (this.#kind === "plain") this.#kind = undefined;
  };

  /** Never fails: the request will meet the same fault. */
  ask(db: Executor): Promise<void> {
    return this.#notice(db).catch(() => {});
  }

  /** After a lost connection the request does not wait, or it would wait twice for a database that is away. */
  beforeRead(db: Executor): Promise<void> | undefined {
    if (this.#kind === "has Citus") return this.ask(db);
    if (!this.#kind && !this.#asking) this.#asking = this.ask(db).finally(() => (this.#asking = undefined));
    return undefined;
  }

  /** A write must know for certain, or it might store an order number unclaimed. */
  async beforeWrite(tx: Executor): Promise<void> {
    if (this.#kind === "plain") return;
    if (this.#kind !== "sharded") {
      // `distribute` cannot start while this is held.
      await tx.execute(sql`lock table only ${orders} in access share mode`);
      await this.#notice(tx);
    }
    if (this.#kind === "sharded") await tx.execute(sql.raw(`select ${ONE_CONNECTION}`));
  }

  async #notice(db: Executor): Promise<void> {
    const kind = await noticeKind(db);
    if (this.#kind !== "sharded") this.#kind = kind;
  }
}
