import { eq, sql, type SQL } from "drizzle-orm";
import type { PgColumn, PgDatabase } from "drizzle-orm/pg-core";
import type { PostgresJsQueryResultHKT } from "drizzle-orm/postgres-js";
import { orders } from "../db/tables.js";

/** Who is asking. A customer has been checked to be active and not archived. */
export type Viewer = { readonly role: "staff" } | { readonly role: "customer"; readonly customerId: bigint };

export type PoolOrTransaction = PgDatabase<PostgresJsQueryResultHKT>;

export interface Context {
  /** For mutations, the transaction that all those of the operation share. */
  readonly db: PoolOrTransaction;
  readonly viewer: Viewer;
}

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
