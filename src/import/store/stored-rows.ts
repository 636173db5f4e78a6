// How import's statements name and reach the store's own tables.
import { sql, type SQLWrapper } from "drizzle-orm";
import { PgDialect } from "drizzle-orm/pg-core";
import { orderNumbers } from "../../db/citus/sharded.js";
import { ours } from "../../db/schema.js";
import * as tables from "../../db/tables.js";
import type { Job } from "./job.js";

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

/**
 * Makes `known_orders` and so on, for statements that also read the staged file. These are views, but Citus refuses most
 * joins to a temporary table, so on shards they are copies.
 */
export async function makeKnown({ tx, sharded }: Job): Promise<void> {
  const views = Object.entries(SOURCES).map(
    ([name, [select]]) => `create temporary view known_${name} as ${select}`,
  );
  if (!sharded) await tx.unsafe(views.join(";"));
}

/** Call it before they are read, and again once they may have changed. */
export async function refreshKnown({ tx, sharded }: Job, ...names: (keyof typeof SOURCES)[]): Promise<void> {
  for (const name of sharded ? names : []) {
    await tx.unsafe(`
      drop table if exists pg_temp.known_${name};
      create temporary table known_${name} as ${SOURCES[name].join(" where ")};
      analyze known_${name}`);
  }
}

export async function dropKnown({ tx, sharded }: Job): Promise<void> {
  // In DROP VIEW, Citus does not know the schema by its alias pg_temp.
  const [schema] = await tx<{ name: string }[]>`select pg_my_temp_schema()::regnamespace::text as name`;
  const names = Object.keys(SOURCES).map((name) => `${schema?.name}.known_${name}`);
  await tx.unsafe(`drop ${sharded ? "table" : "view"} if exists ${names.join()}`);
}
