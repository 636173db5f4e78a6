// How import's statements name and reach the store's own tables.
import { sql, type SQLWrapper } from "drizzle-orm";
import { PgDialect } from "drizzle-orm/pg-core";
import type { TransactionSql } from "postgres";
import { kindOf } from "../../db/citus/adapt.js";
import { orderNumbers } from "../../db/citus/sharded.js";
import { ours } from "../../db/schema.js";
import * as tables from "../../db/tables.js";

function named(thing: SQLWrapper): string {
  return new PgDialect().sqlToQuery(sql`${thing}`).sql;
}

export const CUSTOMERS = named(tables.customers);
export const PRODUCTS = named(tables.products);
export const ORDERS = named(tables.orders);
export const ORDER_NUMBERS = named(orderNumbers);
export const ORDER_LINES = named(tables.orderLines);
export const DETAILS = named(tables.orderLineDetails);
export const ORDER_STATUS = named(ours(tables.orderStatus.enumName));
export const CUSTOMER_STATUS = named(ours(tables.customerStatus.enumName));

const OF_KNOWN_ORDERS = "order_id in (select order_id from known_orders)";

/** Each with the rows that an import can need of it. */
const SOURCES = {
  products: [`select product_id, sku, name, category, tags from ${PRODUCTS}`, "true"],
  customers: [`select customer_id, handle, name, email, country from ${CUSTOMERS}`, "true"],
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
