import SchemaBuilder from "@pothos/core";
import DrizzlePlugin from "@pothos/plugin-drizzle";
import RelayPlugin from "@pothos/plugin-relay";
import { eq, sql } from "drizzle-orm";
import { getTableConfig } from "drizzle-orm/pg-core";
import { HAS_TRIGGERS } from "../listen.js";
import { orderLines, orders, products, relations } from "./tables.js";

const ORDERINGS = {
  LINE_NUMBER: { lineNumber: "asc" },
  UNIT_PRICE_DESC: { unitPrice: "desc", lineNumber: "desc" },
};

export function schemaOn(db) {
  const builder = new SchemaBuilder({
    plugins: [RelayPlugin, DrizzlePlugin],
    drizzle: { client: db, getTableConfig, relations, maxConnectionSize: 1000 },
  });
  const Ordering = builder.enumType("OrderLineOrdering", { values: Object.keys(ORDERINGS) });
  const Condition = builder.inputType("Condition", {
    fields: (t) => ({ lineNumber: t.int(), number: t.string() }),
  });

  // The tables have only the columns that are read, so plain resolvers fetch nothing extra.
  // They are faster than t.expose, which tracks each field of each row.
  builder.drizzleNode("products", {
    name: "Product",
    id: { column: (product) => product.productId },
    fields: (t) => ({
      sku: t.string({ resolve: (row) => row.sku }),
      name: t.string({ resolve: (row) => row.name }),
    }),
  });

  const OrderLine = builder.drizzleNode("orderLines", {
    name: "OrderLine",
    id: { column: (line) => [line.orderId, line.lineNumber] },
    fields: (t) => ({
      lineNumber: t.int({ resolve: (row) => row.lineNumber }),
      description: t.string({ resolve: (row) => row.description }),
      quantity: t.float({ resolve: (row) => row.quantity }),
      unitPrice: t.string({ resolve: (row) => row.unitPrice }),
      product: t.relation("product"),
    }),
  });

  builder.drizzleNode("orders", {
    name: "Order",
    id: { column: (order) => order.orderId },
    fields: (t) => ({
      number: t.string({ resolve: (row) => row.number }),
      status: t.string({ resolve: (row) => row.status }),
      total: t.string({ resolve: (row) => row.total }),
      orderLines: t.relatedConnection("orderLines", {
        totalCount: true,
        args: {
          orderBy: t.arg({ type: Ordering, defaultValue: "LINE_NUMBER" }),
          offset: t.arg.int(),
          condition: t.arg({ type: Condition }),
        },
        query: ({ orderBy, offset, condition }) => ({
          orderBy: ORDERINGS[orderBy],
          offset: offset ?? undefined,
          ...where(condition),
        }),
      }),
    }),
  });

  builder.queryType({
    fields: (t) => ({
      order: t.drizzleField({
        type: "orders",
        args: { number: t.arg.string({ required: true }) },
        resolve: (query, _root, { number }) => db.query.orders.findFirst(query({ where: { number } })),
      }),
      orders: t.drizzleConnection({
        type: "orders",
        args: { condition: t.arg({ type: Condition }) },
        resolve: (query, _root, { condition }) =>
          db.query.orders.findMany(query({ orderBy: { orderId: "asc" }, ...where(condition) })),
      }),
    }),
  });

  builder.mutationType({
    fields: (t) => ({
      addOrderLine: t.field({
        type: OrderLine,
        args: {
          orderId: t.arg.int({ required: true }),
          sku: t.arg.string({ required: true }),
          quantity: t.arg.float({ required: true }),
          unitPrice: t.arg.string({ required: true }),
        },
        resolve: (_root, line) => db.transaction((tx) => addLine(tx, line)),
      }),
    }),
  });
  return builder.toSchema();
}

function where(condition) {
  return condition && { where: { ...condition } };
}

async function addLine(tx, { orderId, sku, quantity, unitPrice }) {
  const ofOrder = eq(orders.orderId, orderId);
  const [{ lineNumber }] = await (HAS_TRIGGERS
    ? tx
        .select({ lineNumber: sql`last_line_number + 1` })
        .from(orders)
        .where(ofOrder)
        .for("no key update")
    : tx.execute(
        sql`update ${orders} set last_line_number = last_line_number + 1 where ${ofOrder} returning last_line_number as "lineNumber"`,
      ));
  const productId = sql`(select ${products.productId} from ${products} where ${eq(products.sku, sku)})`;
  const line = { orderId, lineNumber, productId, quantity, unitPrice };
  return (await tx.insert(orderLines).values(line).returning())[0];
}
