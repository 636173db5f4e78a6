import { bigint, customType, index, integer, numeric, primaryKey, text } from "drizzle-orm/pg-core";
import { schema } from "./schema.js";

const exactKey = { mode: "bigint" } as const;
const bytes = customType<{ data: Buffer }>({ dataType: () => "bytea" });

/** Lines up to this number are read one by one, so small orders pay for no sums. The migration has the same number. */
export const UNSUMMED_LINES = 1024;

/** Each order's lines past UNSUMMED_LINES, summed by product and description. Kept by triggers. */
export const orderLineSums = schema.table(
  "order_line_sums",
  {
    orderId: bigint("order_id", exactKey).notNull(),
    productId: bigint("product_id", exactKey).notNull(),
    /** Of the description. */
    digest: bytes("digest").notNull(),
    description: text("description"),
    lines: integer("lines").notNull(),
    /** The sum of the quantities. */
    units: numeric("units").notNull(),
    /** The sum of the amounts. */
    worth: numeric("worth").notNull(),
  },
  (t) => [
    primaryKey({ name: "order_line_sums_pkey", columns: [t.orderId, t.productId, t.digest] }),
    index("order_line_sums_by_product").on(t.productId),
  ],
);

/**
 * The descriptions that each product's lines have had, folded for search. Triggers only add to it, so
 * it says where a text may be, and the lines say whether it is.
 */
export const orderLineWordings = schema.table(
  "order_line_wordings",
  {
    productId: bigint("product_id", exactKey).notNull(),
    digest: bytes("digest").notNull(),
    folded: text("folded").notNull(),
  },
  (t) => [index("order_line_wordings_by_digest").on(t.productId, t.digest)],
);
