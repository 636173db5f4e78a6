import type { TransactionSql } from "postgres";
import { kindOf } from "../../db/citus/adapt.js";
import { CUSTOMERS, DETAILS, ORDER_LINES, ORDERS, PRODUCTS } from "./names.js";

const OF_KNOWN_ORDERS = "order_id in (select order_id from known_orders)";

/** Each with the rows that an import can need of it. */
const SOURCES = {
  products: [`select product_id, sku from ${PRODUCTS}`, "true"],
  customers: [`select customer_id, handle from ${CUSTOMERS}`, "true"],
  orders: [`select * from ${ORDERS}`, 'number in (select number collate "default" from file_orders)'],
  lines: [`select * from ${ORDER_LINES}`, OF_KNOWN_ORDERS],
  details: [`select * from ${DETAILS}`, OF_KNOWN_ORDERS],
};

type Name = keyof typeof SOURCES;

/**
 * The stored rows as `known_orders` and so on, for statements that also read the staged file. These are views, but
 * Citus refuses most joins to a temporary table, so on shards they are copies.
 */
export class StoredRows {
  readonly #made = new Set<Name>();

  private constructor(
    private readonly tx: TransactionSql,
    readonly sharded: boolean,
  ) {}

  static async in(tx: TransactionSql): Promise<StoredRows> {
    return new StoredRows(tx, (await kindOf(tx)) === "sharded");
  }

  /** Call it before they are read, and again once they may have changed. */
  async refresh(...names: Name[]): Promise<void> {
    for (const name of names) {
      const [select, needed] = SOURCES[name];
      if (this.sharded) {
        await this.tx.unsafe(`
          drop table if exists pg_temp.known_${name};
          create temporary table known_${name} as ${select} where ${needed};
          analyze known_${name}`);
      } else if (!this.#made.has(name)) {
        await this.tx.unsafe(`create temporary view known_${name} as ${select}`);
      }
      this.#made.add(name);
    }
  }

  async drop(): Promise<void> {
    // In DROP VIEW, Citus does not know the schema by its alias pg_temp.
    const [{ temp }] = await this.tx<
      [{ temp: string }]
    >`select pg_my_temp_schema()::regnamespace::text as temp`;
    const names = [...this.#made].map((name) => `${temp}.known_${name}`);
    await this.tx.unsafe(`drop ${this.sharded ? "table" : "view"} ${names.join()}`);
  }
}
