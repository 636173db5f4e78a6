import { getTableName, sql } from "drizzle-orm";
import { isSharded } from "../../engine/index.js";
import { ONE_CONNECTION } from "../citus/sharded.js";
import type { Database } from "../connect.js";
import { schema } from "../schema.js";
import { customers, orderLineBuckets, orderLines, orders, products } from "../tables.js";
import type { Transaction } from "./kept.js";
import { keptOfLines, keptWordings } from "./of-lines.js";
import { keptMarks, type Marked } from "./of-marks.js";
import { keptNumbers } from "./of-numbers.js";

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
  const ofThisKind = isSharded(db) ? [keptNumbers] : [keptWordings, ...marked.map(keptMarks)];
  for (const kept of [...keptOfLines, ...ofThisKind]) {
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
