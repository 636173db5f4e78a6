import { sql, type SQL } from "drizzle-orm";
import { isSharded } from "../../engine/index.js";
import { ours } from "../schema.js";
import { BUCKET_WIDTH, orderLineBuckets, orderLines, orders } from "../tables.js";
import { numberFrom, type Kept } from "./kept.js";

const recountedOrders = sql`
  select order_id, coalesce(sum(amount), 0) as amount, coalesce(max(line_number), 0) as last
  from ${orders} left join ${orderLines} using (order_id) group by order_id`;

const recountedBuckets = sql`
  select order_id, line_number / ${sql.raw(`${BUCKET_WIDTH}`)} as bucket, count(*) as count from ${orderLines} group by 1, 2`;

export const keptOfLines: readonly Kept[] = [
  keptByOrder(
    "Order totals",
    sql`select order_id from ${orders} join (${recountedOrders}) due using (order_id)
        where total <> amount or last_line_number < last`,
    (isWrong) => [
      sql`update ${orders} set total = amount, last_line_number = greatest(last_line_number, last)
          from (select * from (${recountedOrders}) every where ${isWrong}) due where due.order_id = ${orders.orderId}`,
    ],
  ),
  keptByOrder(
    "Line counts",
    sql`select order_id from ${orderLineBuckets} kept full join (${recountedBuckets}) due using (order_id, bucket)
        where kept.count is distinct from due.count`,
    (isWrong) => [
      sql`delete from ${orderLineBuckets} where ${isWrong}`,
      sql`insert into ${orderLineBuckets} (order_id, bucket, count) select * from (${recountedBuckets}) due where ${isWrong}`,
    ],
  ),
  keptByFunctions("Sums by product", "order_line_sums"),
];

export const keptWordings = keptByFunctions("Wordings", "order_line_wordings");

/** `wrong` selects the order of each wrong value. Whoever holds an order's row has what is kept of its lines. */
function keptByOrder(name: string, wrong: SQL, mend: (isWrong: SQL) => SQL[]): Kept {
  return {
    name,
    countWrong: (tx) => numberFrom(tx, sql`select count(*) from (${wrong}) wrong`),
    async repair(tx) {
      const locked = await tx.execute<{ key: string }>(
        // Across shards only an update can lock rows.
        isSharded(tx)
          ? sql`update ${orders} set status = status where order_id in (${wrong}) returning order_id::text as key`
          : sql`select order_id::text as key from ${orders} where order_id in (${wrong}) order by order_id for no key update`,
      );
      const keys = `{${locked.map(({ key }) => key).join()}}`;
      for (const statement of mend(sql`order_id = any (${keys}::text[]::bigint[])`))
        await tx.execute(statement);
    },
  };
}

function keptByFunctions(name: string, table: string): Kept {
  return {
    name,
    countWrong: (tx) => numberFrom(tx, sql`select ${ours(`${table}_faults`)}()`),
    repair: (tx) => tx.execute(sql`select ${ours(`rebuild_${table}`)}()`),
  };
}
