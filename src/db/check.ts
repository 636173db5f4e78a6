// `pagebound check`: compares all that triggers keep with a recount, and repairs it.
import { getTableName, sql, type SQL } from "drizzle-orm";
import { isSharded, type Connection } from "../engine/index.js";
import { ONE_CONNECTION, orderNumbers } from "./citus/sharded.js";
import type { Database } from "./connect.js";
import { ours, schema } from "./schema.js";
import {
  BUCKET_WIDTH,
  customers,
  orderLineBuckets,
  orderLines,
  orders,
  products,
  talliesAreExact,
  untalliedWrites,
} from "./tables.js";

type Transaction = Parameters<Parameters<Database["transaction"]>[0]>[0];

/** Something that triggers keep, and that can be worked out again from the rows. */
interface Kept {
  readonly name: string;
  /** How many stored values a recount contradicts, at one snapshot, or else a few words on why they are of no use. */
  countWrong(tx: Transaction): Promise<number | string>;
  /** It is safe while others write. */
  repair(tx: Transaction): Promise<unknown>;
}

const COUNTED = [orders, orderLines, orderLineBuckets, customers, products];

export interface Finding {
  readonly name: string;
  /** How many values are wrong, or else why they are of no use. */
  readonly wrong: number | string;
  readonly repaired: boolean;
}

/** Compares all that triggers keep with a recount. A repair counts as done once a second comparison agrees. */
export async function* check(
  db: Database,
  marked: readonly Marked[],
  repair: boolean,
): AsyncGenerator<Finding> {
  await requireAllRows(db);
  const ofThisKind = isSharded(db) ? [keptNumbers] : [wordings, ...marked.map(keptMarks)];
  for (const kept of [orderTotals, lineCounts, sumsByProduct, ...ofThisKind]) {
    const countWrong = (): Promise<number | string> => inTransaction(db, (tx) => kept.countWrong(tx));
    const wrong = await countWrong();
    const repairing = repair && wrong !== 0;
    if (repairing) await inTransaction(db, (tx) => kept.repair(tx));
    yield { name: kept.name, wrong, repaired: repairing && (await countWrong()) === 0 };
  }
}

/** Each statement of a repair must see what the one before it waited for. New functions keep the search path. */
function inTransaction<T>(db: Database, work: (tx: Transaction) => Promise<T>): Promise<T> {
  return db.transaction(
    async (tx) => {
      await tx.execute(
        sql`select set_config('search_path', quote_ident(${schema.schemaName}), true), ${sql.raw(ONE_CONNECTION)}`,
      );
      return work(tx);
    },
    { isolationLevel: "read committed" },
  );
}

async function requireAllRows(db: Database): Promise<void> {
  const [hidden] = await db.execute<{ name: string }>(sql`
    select relname as name from pg_class where relnamespace = quote_ident(${schema.schemaName})::regnamespace
    and relname in ${COUNTED.map(getTableName)} and row_security_active(oid)`);
  if (hidden)
    throw new Error(
      `Row-level security hides rows of ${hidden.name} from this role, so it cannot recount them.`,
    );
}

const recountedOrders = sql`
  select order_id, coalesce(sum(amount), 0) as amount, coalesce(max(line_number), 0) as last
  from ${orders} left join ${orderLines} using (order_id) group by order_id`;

const recountedBuckets = sql`
  select order_id, line_number / ${sql.raw(`${BUCKET_WIDTH}`)} as bucket, count(*) as count from ${orderLines} group by 1, 2`;

const orderTotals = keptByOrder(
  "Order totals",
  sql`select order_id from ${orders} join (${recountedOrders}) due using (order_id)
      where total <> amount or last_line_number < last`,
  (isWrong) => [
    sql`update ${orders} set total = amount, last_line_number = greatest(last_line_number, last)
        from (select * from (${recountedOrders}) every where ${isWrong}) due where due.order_id = ${orders.orderId}`,
  ],
);

const buckets = keptByOrder(
  "Line counts",
  sql`select order_id from ${orderLineBuckets} kept full join (${recountedBuckets}) due using (order_id, bucket)
      where kept.count is distinct from due.count`,
  (isWrong) => [
    sql`delete from ${orderLineBuckets} where ${isWrong}`,
    sql`insert into ${orderLineBuckets} (order_id, bucket, count) select * from (${recountedBuckets}) due where ${isWrong}`,
  ],
);

const sumsByProduct = keptByFunctions("Sums by product", "order_line_sums");
const wordings = keptByFunctions("Wordings", "order_line_wordings");

/** Once a write has gone round the triggers, readers trust nothing that those keep until all of it has been rebuilt. */
const lineCounts: Kept = {
  name: buckets.name,
  countWrong: async (tx) =>
    (await buckets.countWrong(tx)) || ((await areExact(tx)) ? 0 : "not in use, as triggers were off"),
  async repair(tx) {
    if (await areExact(tx)) return buckets.repair(tx);
    const switches = await tx.execute<{ action: string }>(sql`
      select format('enable %s trigger %I', case when tgname ~ '^note' then 'replica' end, tgname) as action from pg_trigger
      where tgrelid = 'order_lines'::regclass and tgname ~ '^(tally|note_untallied)_'`);
    // This also holds off writers until the transaction ends.
    await tx.execute(sql`alter table ${orderLines} ${sql.raw(switches.map(({ action }) => action).join())}`);
    for (const kept of [buckets, sumsByProduct, wordings]) await kept.repair(tx);
    return tx.delete(untalliedWrites);
  },
};

async function areExact(tx: Transaction): Promise<boolean> {
  return (await numberFrom(tx, sql`select ${talliesAreExact}::int`)) === 1;
}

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

type Marked = readonly [
  listed: string,
  connection: Pick<Connection<never, never, never, never, never, never>, "checkMarks" | "repairMarks">,
];

const keptMarks = ([listed, connection]: Marked): Kept => ({
  name: `Marks of ${listed}`,
  async countWrong(tx) {
    const checks = await connection.checkMarks(tx);
    const inState = (wanted: string): typeof checks => checks.filter(({ state }) => state === wanted);
    const indexes = inState("no index").map(({ index }) => index);
    if (inState("missing").length > 0) return "missing or switched off";
    if (inState("wrong").length > 0) return inState("wrong").length;
    if (inState("stale").length > 0) return "stale";
    return indexes.length > 0 ? `no index. Run: ${indexes.join(" ")}` : 0;
  },
  repair: (tx) => connection.repairMarks(tx),
});

/** Every writer of a number writes here too, and shards have no common snapshot, so they wait meanwhile. */
const holdNumbers = sql`lock table ${orderNumbers} in share row exclusive mode`;

const stored = sql`with stored as materialized (select number, order_id from ${orders})`;

/** Plain SQL can go round the claims. Two orders of one number stay wrong until one of them is renumbered. */
const keptNumbers: Kept = {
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

async function numberFrom(tx: Transaction, select: SQL): Promise<number> {
  const [row] = await tx.execute<Record<string, unknown>>(select);
  return Number(Object.values(row ?? {})[0]);
}
