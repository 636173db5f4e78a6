import { eq } from "drizzle-orm";
import { defineConnection } from "../connection/type-graphql/index.js";
import { customerConnection } from "../customers/customer-connection.js";
import { customers, orderLines, orders } from "../db/tables.js";
import { orderSearch } from "../finding/order-search.js";
import { matchingLater } from "../finding/related.js";
import { holds, numberText } from "../finding/search.js";
import { textFilter } from "../finding/text-filter.js";
import { oneOf } from "../graph/enum-filter.js";
import { ofOwnCustomer } from "../graph/scopes.js";
import { orderLineConnection } from "./order-line-connection.js";
import { Order, OrderStatus } from "./order.js";

export const orderConnection = defineConnection({
  name: "Order",
  node: () => Order,
  table: orders,
  key: ["orderId"],
  parent: ["customerId"],
  sorts: {
    NUMBER: "number",
    PLACED_AT: "placedAt",
    STATUS: "status",
    TOTAL: "total",
    UPDATED_AT: "updatedAt",
    NUMBER_NATURAL: "naturalNumber",
    CUSTOMER_NAME: { to: customerConnection, by: ["customerId"], column: "name" },
  },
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
    hasLine: matchingLater(
      () => orderLineConnection,
      eq(orderLines.orderId, orders.orderId),
      "At least one of its lines matches.",
    ),
  },
  scope: ofOwnCustomer(orders.customerId),
  marks: { of: "table" },
  references: { customer: { to: customerConnection, by: ["customerId"] } },
  columnsFor: { id: [], orderLines: [] },
});
