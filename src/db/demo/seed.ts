import { eq, sql } from "drizzle-orm";
import { ONE_CONNECTION, noticeKind, type Executor } from "../citus/sharded.js";
import type { Database } from "../connect.js";
import { errorCode } from "../failure.js";
import { ours, schema } from "../schema.js";
import { vacuumAfterLoad } from "../vacuum.js";
import { customers, orders, products } from "../tables.js";
import * as demo from "./statements.js";

export const DEFAULT_BIG_ORDER_LINES = 1_000_000;
export const ORDINARY_ORDERS = 10_000;
const LINES_PER_STEP = 200_000;
const TABLES = sql`(array(
  select format('%I.%I', ${schema.schemaName}::text, name)::regclass from unnest(array['orders', 'order_lines', 'order_line_details', 'order_line_sums']) name))`;
const UNIQUE_VIOLATION = "23505";
const SEED_AFRESH = "To seed afresh, name an empty store in PAGEBOUND_DATA_DIR or DATABASE_URL.";

export interface SeedOptions {
  /** In order BIG-1. */
  readonly lines?: number;
  readonly ordinaryOrders?: number;
  readonly onProgress?: (step: string) => void;
}

/** Stores the demo data in one transaction. */
export async function seed(db: Database, options: SeedOptions = {}): Promise<void> {
  if (await db.$count(orders, eq(orders.number, demo.BIG_ORDER))) {
    throw new Error(`Order ${demo.BIG_ORDER} is already stored. ${SEED_AFRESH}`);
  }
  const storing = db.transaction((tx) => inBulk(tx, () => storeDemo(tx, options), options.onProgress));
  await storing.catch((cause: unknown) => {
    if (errorCode(cause) !== UNIQUE_VIOLATION) throw cause;
    throw new Error(`A SKU, handle or order number of the demo data is already stored. ${SEED_AFRESH}`, {
      cause,
    });
  });
  options.onProgress?.("statistics");
  await vacuumAfterLoad(db);
}

/**
 * Indexes, foreign keys and marks cost far less when they are made after the rows. That locks the tables, so it is only
 * done to a plain store that has no orders yet, and by its owner.
 */
export async function inBulk(
  tx: Executor,
  load: () => Promise<void>,
  onProgress?: SeedOptions["onProgress"],
): Promise<void> {
  if ((await noticeKind(tx)) === "sharded") return load();
  const [{ suits }] = (await tx.execute(sql`
    select pg_has_role(relowner, 'usage') and not exists (table ${orders}) as suits from pg_class where oid = ${TABLES}[1]`)) as unknown as [
    { suits: boolean },
  ];
  if (!suits) return load();
  const parts = await tx.execute<{ undo: string; redo: string }>(sql`
    select format('drop index %s', indexrelid::regclass) as undo, pg_get_indexdef(indexrelid) as redo
    from pg_index where indrelid = any (${TABLES}) and not indisunique and not indisexclusion
    union all
    select format('alter table %s drop constraint %I', conrelid::regclass, conname),
           format('alter table %s add constraint %I %s', conrelid::regclass, conname, pg_get_constraintdef(oid))
    from pg_constraint where conrelid = any (${TABLES}) and contype = 'f'
    union all
    select format('alter table %s disable trigger %I', tgrelid::regclass, tgname),
           format('alter table %s enable always trigger %I', tgrelid::regclass, tgname)
    from pg_trigger where tgrelid = any (${TABLES}) and tgname ~ '^pagebound_' and tgenabled = 'A'`);
  for (const { undo } of parts) await tx.execute(undo);
  await load();
  onProgress?.("indexes and marks");
  for (const { redo } of parts) await tx.execute(redo);
  await tx.execute(sql`select ${ours("pagebound_recount_marks")}()`);
}

/** Within a transaction. */
export async function storeDemo(tx: Executor, options: SeedOptions): Promise<void> {
  const { lines = DEFAULT_BIG_ORDER_LINES, ordinaryOrders = ORDINARY_ORDERS, onProgress } = options;
  onProgress?.("products, customers and ordinary orders");
  await tx.execute(sql.raw(`select ${ONE_CONNECTION}`));
  await tx.execute(demo.createCatalogue());
  await tx.execute(demo.insertCustomers());
  await tx.execute(demo.insertBigOrder);
  await tx.execute(demo.insertOrdinaryOrders(ordinaryOrders));
  if ((await noticeKind(tx)) === "sharded") await tx.execute(demo.claimNumbers(ordinaryOrders));
  await tx.execute(sql`analyze demo_catalogue, ${products}, ${customers}, ${orders}`);
  await tx.execute(demo.insertOrdinaryLines(ordinaryOrders));
  for (let done = 0; done < lines; done += LINES_PER_STEP) {
    const upTo = Math.min(done + LINES_PER_STEP, lines);
    await tx.execute(demo.insertBigOrderLines(done + 1, upTo));
    onProgress?.(`${upTo.toLocaleString("en")} of ${lines.toLocaleString("en")} lines of ${demo.BIG_ORDER}`);
  }
}

export async function isEmpty(db: Database): Promise<boolean> {
  const samples = await Promise.all(
    [orders, customers, products].map((table) => db.select().from(table).limit(1)),
  );
  return samples.every((rows) => rows.length === 0);
}
