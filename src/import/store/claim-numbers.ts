import type { TransactionSql } from "postgres";
import { ORDER_NUMBERS, ORDERS } from "./names.js";

/** On shards: claims the numbers of `new_orders`, and takes back each order whose number another writer has. */
export async function claimNumbers(tx: TransactionSql): Promise<void> {
  await tx.unsafe(`
    create temporary table claimed_orders as
    with claimed as (
      insert into ${ORDER_NUMBERS} select number, order_id from new_orders on conflict do nothing returning order_id)
    select * from claimed`);
  const lost = await tx<{ id: string }[]>`
    delete from new_orders given
    where not exists (select from claimed_orders where order_id = given.order_id) returning order_id as id`;
  for (const { id } of lost) await tx.unsafe(`delete from ${ORDERS} where order_id = $1`, [id]);
  await tx`drop table pg_temp.claimed_orders`;
}
