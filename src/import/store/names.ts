import { sql, type SQLWrapper } from "drizzle-orm";
import { PgDialect } from "drizzle-orm/pg-core";
import { orderNumbers } from "../../db/citus/sharded.js";
import { ours } from "../../db/schema.js";
import * as tables from "../../db/tables.js";

// Full names, for statements that are put together as text.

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
