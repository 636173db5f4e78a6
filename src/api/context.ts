import type { PgDatabase } from "drizzle-orm/pg-core";
import type { PostgresJsQueryResultHKT } from "drizzle-orm/postgres-js";

/** Who is asking. A customer has been checked to be active and not archived. */
export type Viewer = { readonly role: "staff" } | { readonly role: "customer"; readonly customerId: bigint };

export type PoolOrTransaction = PgDatabase<PostgresJsQueryResultHKT>;

export interface Context {
  /** For mutations, the transaction that all those of the operation share. */
  readonly db: PoolOrTransaction;
  readonly viewer: Viewer;
}
