import { sql } from "drizzle-orm";
import { bigint, customType, index, primaryKey, text, timestamp, uuid } from "drizzle-orm/pg-core";
import { schema } from "./schema.js";

const exactKey = { mode: "bigint" } as const;
const transactionId = customType<{ data: string }>({ dataType: () => "xid8" });
const digest = customType<{ data: string }>({ dataType: () => 'text COLLATE "C"' });

/** The replies that a repeated request gets. */
export const idempotencyKeys = schema.table(
  "idempotency_keys",
  {
    /** Of the caller and their key. */
    key: digest("key").primaryKey(),
    /** A digest of the operation and its variables. */
    request: text("request").notNull(),
    /** JSON. Null only within the transaction that claimed the key. */
    reply: text("reply"),
    usedAt: timestamp("used_at", { withTimezone: true, mode: "string" }).notNull().defaultNow(),
  },
  (t) => [index("idempotency_keys_by_used_at").on(t.usedAt)],
);

/** Orders that have changed and have no place in the feed yet. Triggers add to it, and numbering empties it. */
export const orderChangeNotes = schema.table(
  "order_change_notes",
  {
    writtenIn: transactionId("written_in")
      .notNull()
      .default(sql`pg_current_xact_id()`),
    orderId: bigint("order_id", exactKey).notNull(),
  },
  (t) => [primaryKey({ name: "order_change_notes_pkey", columns: [t.writtenIn, t.orderId] })],
);

/** The feed: the place of each order's latest change. A deleted order keeps its row. */
export const orderChanges = schema.table("order_changes", {
  orderId: bigint("order_id", exactKey).primaryKey(),
  position: bigint("position", exactKey).notNull().unique(),
});

/** One row for each run of a server on these tables. Transaction ids mean something only within it. */
export const orderChangeEras = schema.table("order_change_eras", {
  era: uuid("era").primaryKey().defaultRandom(),
  origin: text("origin").notNull().unique(),
  lastPosition: bigint("last_position", exactKey).notNull(),
  /** All notes before the key (`horizon`, `horizonOrderId`) are numbered, but for those written in `awaited`. */
  horizon: transactionId("horizon").notNull().default("0"),
  horizonOrderId: bigint("horizon_order_id", exactKey)
    .notNull()
    .default(sql`-9223372036854775808`),
  awaited: transactionId("awaited").array().notNull().default([]),
});
