import "reflect-metadata";
import { customerConnection } from "../customers/customer-connection.js";
import { orderConnection } from "../orders/order-connection.js";
import { orderLineConnection } from "../orders/order-line-connection.js";
import { productConnection } from "../products/product-connection.js";

/** Those whose marks the migrations make, by what they list. */
export const markedConnections = Object.entries({
  "order lines": orderLineConnection,
  orders: orderConnection,
  customers: customerConnection,
  products: productConnection,
});
