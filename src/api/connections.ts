// The API's lists. They refer to each other, so they are defined together, as their tables are.
import { and, eq, isNull, sql, type SQL } from "drizzle-orm";
import type { PgColumn } from "drizzle-orm/pg-core";
import { Counter } from "prom-client";
import "reflect-metadata";
import {
  BUCKET_WIDTH,
  customers,
  orderLineBuckets,
  orderLineDetails,
  orderLines,
  orders,
  products,
  talliesAreExact,
} from "../db/tables.js";
import { defineConnection as definePlainConnection, isSharded } from "../engine/index.js";
import { columnFilter, defineConnection, type CustomFilter } from "../engine/type-graphql/index.js";
import { inOwnOrder, ofOwnCustomer, type Context } from "./context.js";
import { keyInId } from "./global-id.js";
import { countFromSums, existsInSums } from "./line-sums.js";
import {
  Customer,
  CustomerStatus,
  Order,
  OrderLine,
  OrderLineDetail,
  OrderStatus,
  Product,
} from "./nodes.js";
import {
  customerText,
  holds,
  holdsAll,
  lineSearch,
  mayBeWorded,
  numberText,
  orderSearch,
  productText,
  searchFilter,
  textFilter,
} from "./search.js";

/** It belongs to the process, as the connections do. A server adds it to its own metrics. */
export const scans = new Counter({
  name: "pagebound_scans_total",
  help: "Counts, page jumps and sums that scanned, as no marks could serve them.",
  labelNames: ["connection", "reason"],
  registers: [],
});

function onScan({ connection, reason }: { connection: string; reason: string }): void {
  scans.inc({ connection, reason });
}

const customerMayHold = (part: string): SQL => holds(customerText, part);
const productMayHold = (part: string): SQL => holds(productText, part);

export const customerConnection = defineConnection({
  name: "Customer",
  node: () => Customer,
  table: customers,
  key: ["customerId"],
  keyOfId: (id) => keyInId("Customer", id),
  sorts: { NAME: "name", COUNTRY: "country", CREATED_AT: "createdAt" },
  filters: {
    search: searchFilter("their name, handle or email", (words) => holdsAll(customerText, words)),
    handle: textFilter(customers.handle, customerMayHold),
    name: textFilter(customers.name, customerMayHold),
    email: textFilter(customers.email, customerMayHold),
    country: "country",
    status: oneOf(customers.status, CustomerStatus),
    includeArchived: {
      type: () => Boolean,
      description:
        "Unless this says otherwise, `customers` leaves archived ones out, and a filter on orders keeps them.",
      where: (include: boolean) => (include ? undefined : isNull(customers.archivedAt)),
    },
  },
  scope: ofOwnCustomer(customers.customerId),
  marks: [{}, { where: isNull(customers.archivedAt) }],
  onScan,
  lists: { orders: { to: () => orderConnection } },
  columnsFor: { id: [] },
});

export const productConnection = defineConnection({
  name: "Product",
  node: () => Product,
  table: products,
  key: ["productId"],
  keyOfId: (id) => keyInId("Product", id),
  sorts: { SKU: "sku", NAME: "name", CATEGORY: "category" },
  filters: {
    search: searchFilter("its name or SKU", (words) => holdsAll(productText, words)),
    sku: textFilter(products.sku, productMayHold),
    name: textFilter(products.name, productMayHold),
    category: "category",
    tags: "tags",
  },
  marks: true,
  onScan,
  lists: { orderLines: { to: () => orderLineConnection, by: ["productId"] } },
  columnsFor: { id: [] },
});

// Typed by hand, as orders and lines filter by each other, and so cannot each be defined after the other.
const inOrder: CustomFilter<object, Context> = {
  type: (): object => orderConnection.Filter,
  description: "Its order matches.",
  where: (filter, context): SQL | undefined =>
    orderConnection.matching(eq(orders.orderId, orderLines.orderId)).where(filter, context),
};

const ofProduct = productConnection.matching(
  eq(products.productId, orderLines.productId),
  "Its product matches.",
);

/** When it is told that a SKU is one product, the planner reads that product's lines in order and stops at a page. */
const lineProduct: typeof ofProduct = {
  ...ofProduct,
  where(filter, context) {
    const matches = ofProduct.where(filter, context);
    const sku = filter.sku?.eq;
    if (sku == null) return matches;
    const key = sql`select ${products.productId} from ${products} where ${products.sku} = ${sku}`;
    return and(sql`${orderLines.productId} = (${key})`, matches);
  },
};

/** The column is a decimal, but its values are Floats in the API. */
const quantityFilter: CustomFilter<object, Context> = {
  ...columnFilter(orderLines.quantity),
  type: () => "FloatFilter",
};

export const orderLineConnection = defineConnection({
  name: "OrderLine",
  node: () => OrderLine,
  table: orderLines,
  key: ["orderId", "lineNumber"],
  keyOfId: (id) => keyInId("OrderLine", id),
  parent: ["orderId"],
  sorts: {
    LINE_NUMBER: "lineNumber",
    QUANTITY: "quantity",
    UNIT_PRICE: "unitPrice",
    AMOUNT: "amount",
    SHIPPED_AT: "shippedAt",
    PRODUCT_NAME: { to: productConnection, by: ["productId"], column: "name" },
  },
  formerSorts: { QUANTITY: "EXACT_QUANTITY" },
  filters: {
    search: lineSearch,
    lineNumber: "lineNumber",
    description: textFilter(orderLines.description, mayBeWorded),
    quantity: quantityFilter,
    unitPrice: "unitPrice",
    amount: "amount",
    shippedAt: "shippedAt",
    product: lineProduct,
    order: inOrder,
  },
  parentScope: inOwnOrder,
  buckets: {
    parent: [orderLineBuckets.orderId],
    bucket: orderLineBuckets.bucket,
    count: orderLineBuckets.count,
    width: BUCKET_WIDTH,
    exact: talliesAreExact,
  },
  marks: [
    { of: "parent", sorts: ["QUANTITY", "UNIT_PRICE", "AMOUNT", "SHIPPED_AT"] },
    { per: ["productId"], sorts: [] },
  ],
  onScan,
  count: countFromSums,
  references: { product: { to: productConnection, by: ["productId"] } },
  lists: { details: { to: () => orderLineDetailConnection } },
  columnsFor: { id: [], order: [] },
});

const ofOrder = eq(orderLines.orderId, orders.orderId);
const anyLine = orderLineConnection.matching(ofOrder, "At least one of its lines matches.");

/** The planner takes every order for a short one, and would walk a million lines to get from one order to the next. */
const hasLine: typeof anyLine = {
  ...anyLine,
  where(filter, context) {
    // Citus refuses a subquery that refers to the columns of a union, as a customer's scope would.
    if (isSharded(context.db) || namesOtherLines(filter)) return anyLine.where(filter, context);
    const lines = and(ofOrder, orderLineConnection.where(context, filter, { skipUnset: true })) as SQL;
    return existsInSums(lines) ?? anyLine.where(filter, context);
  },
};

/** The sums never serve such a filter, and finding that out by building it would double the work at each level. */
function namesOtherLines(filter: unknown): boolean {
  if (typeof filter !== "object" || filter === null) return false;
  return Object.entries(filter).some(([name, inner]) =>
    name === "hasLine" ? inner != null : namesOtherLines(inner),
  );
}

/** What the marks of orders are made from. */
const markedOrders = {
  name: "Order",
  table: orders,
  key: ["orderId"],
  parent: ["customerId"],
  sorts: {
    NUMBER: "naturalNumber",
    PLACED_AT: "placedAt",
    STATUS: "status",
    TOTAL: "total",
    UPDATED_AT: "updatedAt",
    CUSTOMER_NAME: { to: customerConnection, by: ["customerId"], column: "name" },
  },
  marks: [
    { of: "table", sums: false },
    { per: ["status"], sorts: ["PLACED_AT"], sums: false },
    { per: ["customerId"], sorts: ["PLACED_AT"], sums: false },
    { per: ["currency"], sorts: ["PLACED_AT"] },
  ],
  scope: ofOwnCustomer(orders.customerId),
  onScan,
} as const;

/** An order's revenue: its total less its discount and any tax in it, or nothing if it is cancelled. */
export const netAmount = sql`case when ${orders.status} = 'CANCELLED' then 0 else ${orders.total} - ${orders.discount} - case when ${orders.taxIncluded} then ${orders.tax} else 0 end end`;

/** The same list with sums, for `totals`. It is no part of the schema, where its `sums` would add up currencies. */
export const summedOrders = definePlainConnection({
  ...markedOrders,
  filters: { currency: "currency", placedAt: "placedAt" },
  sums: { orders: sql`1`, amount: "total", net: netAmount },
});

export const orderConnection = defineConnection({
  ...markedOrders,
  node: () => Order,
  keyOfId: (id) => keyInId("Order", id),
  filters: {
    search: orderSearch,
    number: textFilter(orders.number, (part) => holds(numberText, part)),
    status: oneOf(orders.status, OrderStatus),
    placedAt: "placedAt",
    updatedAt: "updatedAt",
    currency: "currency",
    total: "total",
    customer: customerConnection.matching(
      eq(customers.customerId, orders.customerId),
      "It has a customer who matches.",
    ),
    hasLine,
  },
  references: { customer: { to: customerConnection, by: ["customerId"] } },
  lists: { orderLines: { to: () => orderLineConnection } },
  columnsFor: { id: [], orderLines: ["currency"] },
});

export const orderLineDetailConnection = defineConnection({
  name: "OrderLineDetail",
  node: () => OrderLineDetail,
  table: orderLineDetails,
  key: ["orderId", "lineNumber", "position"],
  keyOfId: (id) => keyInId("OrderLineDetail", id),
  parent: ["orderId", "lineNumber"],
  parentScope: inOwnOrder,
  columnsFor: { id: [] },
});

/** Those whose marks the migrations make, by what they list. */
export const markedConnections = Object.entries({
  "order lines": orderLineConnection,
  orders: summedOrders,
  customers: customerConnection,
  products: productConnection,
});

function oneOf<Value extends string>(
  column: PgColumn,
  graphqlEnum: Readonly<Record<Value, Value>>,
): CustomFilter<readonly NoInfer<Value>[], unknown> {
  return {
    type: () => [graphqlEnum],
    description: "Is one of these. An empty list matches nothing.",
    where: (values, context) => columnFilter(column).where({ in: [...new Set(values)] }, context),
  };
}
