import type { Database } from "./connect.js";

/**
 * Does after a bulk load what autovacuum would do minutes later: statistics for the planner, and the
 * visibility map that lets counts and skips stay inside an index.
 */
export async function settle({ $client }: Database): Promise<void> {
  await $client`vacuum (analyze) customers, products, orders, order_lines, order_line_details, order_line_buckets`;
}
