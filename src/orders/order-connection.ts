import { eq } from "drizzle-orm";
import { defineConnection } from "../connection/type-graphql/index.js";
import { customerConnection } from "../customers/customer-connection.js";
import { customers, orderLines, orders } from "../db/tables.js";
import { orderSearch } from "../finding/order-search.js";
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
  },
  filters: {
    search: orderSearch,
    number: "number",
    status: oneOf(orders.status, OrderStatus),
    placedAt: "placedAt",
    updatedAt: "updatedAt",
    currency: "currency",
    total: "total",
    customer: customerConnection.matching(
      eq(customers.customerId, orders.customerId),
      "It has a customer who matches.",
    ),
    hasLine: orderLineConnection.matching(
      eq(orderLines.orderId, orders.orderId),
      "At least one of its lines matches.",
    ),
  },
  scope: ofOwnCustomer(orders.customerId),
  columnsFor: { id: [], orderLines: [], customer: ["customerId"] },
});
