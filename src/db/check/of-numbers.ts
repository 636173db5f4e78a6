import { sql } from "drizzle-orm";
import { orderNumbers } from "../citus/sharded.js";
import { orders } from "../tables.js";
import { numberFrom, type Kept } from "./kept.js";

/** Every writer of a number writes here too, and shards have no common snapshot, so they wait meanwhile. */
const holdNumbers = sql`lock table ${orderNumbers} in share row exclusive mode`;

const stored = sql`with stored as materialized (select number, order_id from ${orders})`;

/** Plain SQL can go round the claims. Two orders of one number stay wrong until one of them is renumbered. */
export const keptNumbers: Kept = {
  name: "Claims on order numbers",
  async countWrong(tx) {
    await tx.execute(holdNumbers);
    return numberFrom(
      tx,
      sql`${stored}, claimed as materialized (select number, order_id from ${orderNumbers})
          select count(*) from stored full join claimed using (number, order_id)
          where stored.number is null or claimed.number is null`,
    );
  },
  async repair(tx) {
    await tx.execute(holdNumbers);
    await tx.execute(sql`delete from ${orderNumbers}`);
    await tx.execute(
      sql`${stored} insert into ${orderNumbers} select number, min(order_id) from stored group by number`,
    );
  },
};
