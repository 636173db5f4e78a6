import { eq, sql } from "drizzle-orm";
import { ONE_CONNECTION, noticeKind, type Executor } from "../citus/sharded.js";
import type { Database } from "../connect.js";
import { errorCode } from "../failure.js";
import { settle } from "../settle.js";
import { customers, orders, products } from "../tables.js";
import * as demo from "./statements.js";

export const DEFAULT_BIG_ORDER_LINES = 1_000_000;
export const ORDINARY_ORDERS = 10_000;
const LINES_PER_STEP = 200_000;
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
  const storing = db.transaction((tx) => storeDemo(tx, options));
  await storing.catch((cause: unknown) => {
    if (errorCode(cause) !== UNIQUE_VIOLATION) throw cause;
    throw new Error(`A SKU, handle or order number of the demo data is already stored. ${SEED_AFRESH}`, {
      cause,
    });
  });
  options.onProgress?.("statistics");
  await settle(db);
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
