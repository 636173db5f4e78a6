import { sql } from "drizzle-orm";
import { ours } from "../db/schema.js";
import type { Session } from "../graph/context.js";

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

type Row = { era: string; head: string; restarted: boolean; more: boolean } & (
  { order_id: string; position: string } | { order_id: null }
);

/** Numbers a batch of new changes first, so it writes unless there are none. */
export async function readChanges(db: Session, after: Place | undefined, size: number): Promise<Changes> {
  const { era = null, head = 0n, position = 0n } = after ?? {};
  const read = sql`${ours("read_order_changes")}(${era}, ${String(head)}, ${String(position)}, ${size + 1})`;
  const rows = await db.execute<Row>(sql`select * from ${read}`);
  // An empty page is one row with no order.
  const first = rows[0] as Row;
  const changes = rows.flatMap((row) =>
    row.order_id === null ? [] : { orderId: BigInt(row.order_id), position: BigInt(row.position) },
  );
  return {
    start: { era: first.era, head: BigInt(first.head), position: first.restarted ? 0n : position },
    restarted: first.restarted,
    changes: changes.slice(0, size),
    hasMore: first.more || changes.length > size,
  };
}

/** Leaves one row for each order, however often it changed. A feed that has a reader needs no such help. */
export async function numberAllChanges(db: Session): Promise<void> {
  for (let more = true; more;) {
    const [row] = await db.execute<{ more: boolean }>(
      sql`select more from ${ours("number_order_changes")}()`,
    );
    more = row?.more ?? false;
  }
}
