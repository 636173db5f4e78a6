import { defineRelations } from "drizzle-orm";
import { bigint, integer, numeric, pgTable, primaryKey, text } from "drizzle-orm/pg-core";

// The columns that the workloads read. The main package's tables are for an older Drizzle than Pothos takes.
const key = (name) => bigint(name, { mode: "number" });

export const products = pgTable("products", {
  productId: key("product_id").primaryKey(),
  sku: text("sku").notNull(),
  name: text("name").notNull(),
});

export const orders = pgTable("orders", {
  orderId: key("order_id").primaryKey(),
  number: text("number").notNull().unique(),
  status: text("status").notNull(),
  total: numeric("total").notNull(),
});

export const orderLines = pgTable(
  "order_lines",
  {
    orderId: key("order_id").notNull(),
    // Unique only within an order. Unless told so, the plugin seeks with an OR over both
    // key columns, and every page reads and sorts all the lines that follow it.
    lineNumber: integer("line_number").notNull().unique(),
    productId: key("product_id").notNull(),
    description: text("description"),
    quantity: numeric("quantity", { mode: "number" }).notNull(),
    unitPrice: numeric("unit_price").notNull(),
  },
  (t) => [primaryKey({ columns: [t.orderId, t.lineNumber] })],
);

export const relations = defineRelations({ products, orders, orderLines }, (r) => ({
  orders: { orderLines: r.many.orderLines({ from: r.orders.orderId, to: r.orderLines.orderId }) },
  orderLines: {
    product: r.one.products({ from: r.orderLines.productId, to: r.products.productId, optional: false }),
  },
}));
