import type { Column, Model } from "../definition/model.js";
import type { Dialect } from "./statement.js";

/** Where the rows of one key are. "whole": the table is not sharded. */
export type Reach = "whole" | "one shard" | "all shards";

export function reachOf({ shardKeys }: Dialect, model: Model, [first]: readonly Column[]): Reach {
  const shardKey = shardKeys && model.columns.find(({ drizzle }) => shardKeys.includes(drizzle));
  if (!shardKey) return "whole";
  return first?.drizzle === shardKey.drizzle ? "one shard" : "all shards";
}
