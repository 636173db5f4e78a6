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

/** For a table that names an order. */
export function ofOwnOrders(orderId: PgColumn): Scope {
  const ownOrders = ofOwnCustomer(orders.customerId);
  return (context) => {
    const own = ownOrders(context);
    return own && sql`${orderId} in (select ${orders.orderId} from ${orders} where ${own})`;
  };
}
