import { sql } from "drizzle-orm";
import type { Database } from "./connect.js";
import { orderLineSums, orderLineWordings } from "./search-tables.js";
import { ours, schema } from "./schema.js";
import { customers, orderLineBuckets, orderLineDetails, orderLines, orders, products } from "./tables.js";

const LOADED = [
  customers,
  products,
  orders,
  orderLines,
  orderLineDetails,
  orderLineBuckets,
  orderLineSums,
  orderLineWordings,
];

/**
 * Does after a bulk load what autovacuum would do minutes later: statistics for the planner, and the
 * visibility map that lets counts and skips stay inside an index.
 */
export async function vacuumAfterLoad(db: Database): Promise<void> {
  const marks = await db.execute<{ name: string }>(sql`
    select tablename as name from pg_tables
    where schemaname = ${schema.schemaName} and tablename ~ '^pagebound_.*_v3_(log|spans)$'`);
  await db.execute(
    sql`vacuum (analyze) ${sql.join([...LOADED, ...marks.map(({ name }) => ours(name))], sql`, `)}`,
  );
}
