import { sql } from "drizzle-orm";
import { bigint, PgDialect, text } from "drizzle-orm/pg-core";
import { shardBy } from "../../engine/index.js";
import type { Database } from "../connect.js";
import { schema } from "../schema.js";
import { orderLineDetails, orderLines, orders } from "../tables.js";

export type Executor = Pick<Database, "execute" | "_">;

/**
 * Only a distributed database has this table, which is sharded by number. A unique index holds within one shard, so
 * whoever gives an order a number claims it here.
 */
export const orderNumbers = schema.table("order_numbers", {
  number: text("number").primaryKey(),
  orderId: bigint("order_id", { mode: "bigint" }).notNull(),
});

/**
 * One connection to each node, the coordinator included, for the rest of a transaction. Otherwise Citus refuses
 * some statements for what came before them. It means nothing to any other server.
 */
export const ONE_CONNECTION =
  "set_config('citus.multi_shard_modify_mode', 'sequential', true), set_config('citus.enable_local_execution', 'off', true)";

export type Kind = "plain" | "has Citus" | "sharded";

/** By a function's name, since a table called `order_numbers` may be an application's own. */
export const SELECT_KIND = `
  select case
    when exists (select from pg_catalog.pg_proc join pg_catalog.pg_namespace ours on ours.oid = pronamespace
                 where proname = 'refuse_truncate_of_shards' and nspname = ${new PgDialect().escapeString(schema.schemaName)}) then 'sharded'
    when current_setting('citus.version', true) is not null then 'has Citus'
    else 'plain' end as kind`;

/** Asks what kind the database is. Once it is sharded, `isSharded` holds for `db` and its transactions. */
export async function noticeKind(db: Executor): Promise<Kind> {
  const [{ kind }] = (await db.execute(sql.raw(SELECT_KIND))) as unknown as [{ kind: Kind }];
  if (kind === "sharded") shardBy(db, [orders.orderId, orderLines.orderId, orderLineDetails.orderId]);
  return kind;
}
