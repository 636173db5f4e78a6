import { sql, type SQL } from "drizzle-orm";
import {
  bigint,
  boolean,
  check,
  foreignKey,
  index,
  integer,
  numeric,
  primaryKey,
  text,
  timestamp,
  uuid,
  type PgColumn,
} from "drizzle-orm/pg-core";
import { AMOUNT_DIGITS, DECIMAL_PLACES, LARGEST_INTEGER, PRICE_DIGITS } from "./limits.js";
import { ours, schema } from "./schema.js";

const exactKey = { mode: "bigint" } as const;
// As text, because a Date would drop the microseconds.
const exactTime = { withTimezone: true, mode: "string" } as const;

/** A check rather than numeric(p, s), which would round where this refuses. */
function fits(column: PgColumn, digits: number): SQL {
  return sql`abs(${column}) < ${sql.raw(`1e${digits}`)} and min_scale(${column}) <= ${sql.raw(`${DECIMAL_PLACES}`)}`;
}

export const customerStatus = schema.enum("customer_status", ["REGISTERED", "ACTIVE"]);
export const orderStatus = schema.enum("order_status", ["OPEN", "PAID", "SHIPPED", "CANCELLED"]);

export const customers = schema.table(
  "customers",
  {
    customerId: bigint("customer_id", exactKey).primaryKey().generatedByDefaultAsIdentity(),
    handle: text("handle").notNull().unique(),
    name: text("name").notNull(),
    email: text("email"),
    country: text("country"),
    status: customerStatus("status").notNull().default("REGISTERED"),
    createdAt: timestamp("created_at", exactTime).notNull().defaultNow(),
    archivedAt: timestamp("archived_at", exactTime),
    /** Kept by a trigger. */
    version: integer("version").notNull().default(1),
  },
  (t) => [
    index("customers_by_name").on(t.name, t.customerId),
    index("customers_by_country").on(t.country, t.customerId),
    index("customers_by_created_at").on(t.createdAt, t.customerId),
  ],
);

export const products = schema.table(
  "products",
  {
    productId: bigint("product_id", exactKey).primaryKey().generatedByDefaultAsIdentity(),
    sku: text("sku").notNull().unique(),
    name: text("name").notNull(),
    category: text("category"),
    tags: text("tags").array().notNull().default([]),
    /** Kept by a trigger. */
    version: integer("version").notNull().default(1),
  },
  (t) => [
    index("products_by_name").on(t.name, t.productId),
    index("products_by_category").on(t.category, t.productId),
  ],
);

export const orders = schema.table(
  "orders",
  {
    orderId: bigint("order_id", exactKey).primaryKey().generatedByDefaultAsIdentity(),
    number: text("number").notNull().unique(),
    status: orderStatus("status").notNull().default("OPEN"),
    placedAt: timestamp("placed_at", exactTime).notNull().defaultNow(),
    currency: text("currency"),
    customerId: bigint("customer_id", exactKey).references(() => customers.customerId),
    /** Kept by triggers. */
    total: numeric("total").notNull().default("0"),
    /** Kept by triggers. It never falls, so a deleted line's number is not given out again. */
    lastLineNumber: integer("last_line_number").notNull().default(0),
    discount: numeric("discount").notNull().default("0"),
    shipping: numeric("shipping").notNull().default("0"),
    tax: numeric("tax").notNull().default("0"),
    taxIncluded: boolean("tax_included").notNull().default(false),
    /** Kept by triggers, as is `updatedAt`. */
    version: integer("version").notNull().default(1),
    updatedAt: timestamp("updated_at", exactTime).notNull().defaultNow(),
    grandTotal: numeric("grand_total")
      .notNull()
      .generatedAlwaysAs(sql`total - discount + shipping + case when tax_included then 0 else tax end`),
    /** Sorts as the number would if its runs of digits were numbers. 7 and 007 tie. */
    naturalNumber: text("natural_number")
      .notNull()
      .generatedAlwaysAs(sql`${ours("natural_sort_key")}(number)`),
  },
  (t) => [
    index("orders_by_placed_at").on(t.placedAt, t.orderId),
    index("orders_by_status").on(t.status, t.orderId),
    index("orders_of_status_by_placed_at").on(t.status, t.placedAt, t.orderId),
    index("orders_of_currency_by_placed_at").on(t.currency, t.placedAt, t.orderId),
    index("orders_by_total").on(t.total, t.orderId),
    index("orders_by_updated_at").on(t.updatedAt, t.orderId),
    index("orders_by_natural_number").on(t.naturalNumber, t.orderId),
    index("orders_of_customer").on(t.customerId, t.orderId),
    index("orders_of_customer_by_placed_at").on(t.customerId, t.placedAt, t.orderId),
    index("orders_of_customer_by_status").on(t.customerId, t.status, t.orderId),
    index("orders_of_customer_by_total").on(t.customerId, t.total, t.orderId),
    index("orders_of_customer_by_updated_at").on(t.customerId, t.updatedAt, t.orderId),
    index("orders_of_customer_by_natural_number").on(t.customerId, t.naturalNumber, t.orderId),
    check("orders_discount_fits", fits(t.discount, AMOUNT_DIGITS)),
    check("orders_shipping_fits", fits(t.shipping, AMOUNT_DIGITS)),
    check("orders_tax_fits", fits(t.tax, AMOUNT_DIGITS)),
    check("orders_currency_is_a_code", sql`${t.currency} ~ '^[A-Z]{3}$'`),
  ],
);

export const orderLines = schema.table(
  "order_lines",
  {
    orderId: bigint("order_id", exactKey)
      .notNull()
      .references(() => orders.orderId, { onDelete: "cascade" }),
    lineNumber: integer("line_number").notNull(),
    /** Its range is so bounded that each quantity is a JavaScript number of its own. */
    quantity: numeric("quantity", { mode: "number" }).notNull(),
    productId: bigint("product_id", exactKey)
      .notNull()
      .references(() => products.productId),
    shippedAt: timestamp("shipped_at", exactTime),
    unitPrice: numeric("unit_price").notNull(),
    /** A total that the line was given, such as a discounted one. */
    ownAmount: numeric("own_amount"),
    amount: numeric("amount")
      .notNull()
      .generatedAlwaysAs(sql`coalesce(own_amount, quantity * unit_price)`),
    description: text("description"),
  },
  (t) => [
    // No surrogate id: given one, the planner walks it past other orders' lines.
    primaryKey({ name: "order_lines_pkey", columns: [t.orderId, t.lineNumber] }),
    index("order_lines_by_quantity").on(t.orderId, t.quantity, t.lineNumber),
    index("order_lines_by_unit_price").on(t.orderId, t.unitPrice, t.lineNumber),
    index("order_lines_by_shipped_at").on(t.orderId, t.shippedAt, t.lineNumber),
    index("order_lines_by_amount").on(t.orderId, t.amount, t.lineNumber),
    index("order_lines_by_product").on(t.productId, t.orderId, t.lineNumber),
    check(
      "order_lines_quantity_fits",
      sql`${t.quantity} between ${sql.raw(`${-LARGEST_INTEGER - 1} and ${LARGEST_INTEGER}`)} and min_scale(${t.quantity}) <= ${sql.raw(`${DECIMAL_PLACES}`)}`,
    ),
    check("order_lines_count_from_one", sql`${t.lineNumber} >= 1`),
    check("order_lines_unit_price_fits", fits(t.unitPrice, PRICE_DIGITS)),
    check("order_lines_own_amount_fits", fits(t.ownAmount, AMOUNT_DIGITS)),
  ],
);

export const orderLineDetails = schema.table(
  "order_line_details",
  {
    orderId: bigint("order_id", exactKey).notNull(),
    lineNumber: integer("line_number").notNull(),
    position: integer("position").notNull(),
    name: text("name").notNull(),
    value: text("value").notNull(),
  },
  (t) => [
    primaryKey({ name: "order_line_details_pkey", columns: [t.orderId, t.lineNumber, t.position] }),
    foreignKey({
      name: "order_line_details_line_fk",
      columns: [t.orderId, t.lineNumber],
      foreignColumns: [orderLines.orderId, orderLines.lineNumber],
    })
      .onDelete("cascade")
      .onUpdate("cascade"),
  ],
);

/** Line numbers in a bucket. The triggers in the migrations divide by the same number. */
export const BUCKET_WIDTH = 1024;

/** How many lines each order has in each run of BUCKET_WIDTH line numbers. Kept by triggers. */
export const orderLineBuckets = schema.table(
  "order_line_buckets",
  {
    orderId: bigint("order_id", exactKey)
      .notNull()
      .references(() => orders.orderId, { onDelete: "cascade" }),
    bucket: integer("bucket").notNull(),
    count: integer("count").notNull(),
  },
  (t) => [primaryKey({ name: "order_line_buckets_pkey", columns: [t.orderId, t.bucket] })],
);

/** It gets a row when lines are written as a replica, which the triggers that keep buckets and sums do not see. */
export const untalliedWrites = schema.table("untallied_writes", {
  id: uuid("id").primaryKey().defaultRandom(),
});

/** Whether the buckets, the sums by product and the wordings can be trusted. */
export const talliesAreExact = sql`${ours("tallies_are_exact")}()`;
