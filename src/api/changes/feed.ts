import { sql } from "drizzle-orm";
import { ours } from "../../db/schema.js";
import type { PoolOrTransaction } from "../context.js";

/** Where a reader stands in the feed. */
export interface Place {
  /** The store's history as the reader last saw it: its era, and the last position given in that. */
  readonly era: string;
  readonly head: bigint;
  /** The reader has met every change up to here. */
  readonly position: bigint;
}

export interface Changes {
  readonly start: Place;
  /** Whether the reader's place was in a history that a restore undid, so that `start` is the beginning. */
  readonly restarted: boolean;
  readonly changes: readonly { readonly orderId: bigint; readonly position: bigint }[];
  readonly hasMore: boolean;
}

const ROW = {
  era: sql<string>`era`,
  head: sql`head`.mapWith(BigInt),
  restarted: sql<boolean>`restarted`,
  more: sql<boolean>`more`,
  orderId: sql`order_id`.mapWith((key: string): bigint | null => BigInt(key)),
  position: sql`position`.mapWith(BigInt),
};

/** Numbers a batch of new changes first, so it writes unless there are none. */
export async function readChanges(
  db: PoolOrTransaction,
  after: Partial<Place> | undefined,
  size: number,
): Promise<Changes> {
  const { era = null, head = 0n, position = 0n } = after ?? {};
  const read = sql`${ours("read_order_changes")}(${era}, ${String(head)}, ${String(position)}, ${size + 1})`;
  const rows = await db.select(ROW).from(read).prepare("read_order_changes").execute();
  // An empty page is one row with no order.
  const first = rows[0] as (typeof rows)[number];
  const changes = rows.flatMap(({ orderId, position }) => (orderId === null ? [] : { orderId, position }));
  return {
    start: { era: first.era, head: first.head, position: first.restarted ? 0n : position },
    restarted: first.restarted,
    changes: changes.slice(0, size),
    hasMore: first.more || changes.length > size,
  };
}

/** The place after every change that has committed. */
export async function presentPlace(db: PoolOrTransaction): Promise<Place> {
  for (;;) {
    const { start, hasMore } = await readChanges(db, { position: 2n ** 63n - 1n }, 0);
    if (!hasMore) return { ...start, position: start.head };
  }
}

/** Leaves one row for each order, however often it changed. A feed that has a reader needs no such help. */
export async function numberAllChanges(db: PoolOrTransaction): Promise<void> {
  for (let more = true; more;) {
    const [row] = await db.execute<{ more: boolean }>(
      sql`select more from ${ours("number_order_changes")}()`,
    );
    more = row?.more ?? false;
  }
}
