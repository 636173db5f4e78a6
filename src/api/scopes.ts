import { eq, sql, type SQL } from "drizzle-orm";
import type { PgColumn } from "drizzle-orm/pg-core";
import { orders } from "../db/tables.js";
import type { Context } from "./context.js";

/** Access control. Undefined means every row. */
type Scope = (context: Context) => SQL | undefined;

/** For a table that names a customer. */
export function ofOwnCustomer(customerId: PgColumn): Scope {
  return ({ viewer }) => (viewer.role === "staff" ? undefined : eq(customerId, viewer.customerId));
}

/** For rows whose parent is an order, or is in one. */
export function inOwnOrder(context: Context, { orderId }: { orderId: SQL }): SQL | undefined {
  const own = ofOwnCustomer(orders.customerId)(context);
  return own && sql`exists (select 1 from ${orders} where ${orders.orderId} = ${orderId} and ${own})`;
}
