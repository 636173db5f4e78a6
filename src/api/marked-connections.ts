import "reflect-metadata";
import {
  customerConnection,
  orderConnection,
  orderLineConnection,
  productConnection,
} from "./orders/connections.js";

/** Those whose marks the migrations make, by what they list. */
export const markedConnections = Object.entries({
  "order lines": orderLineConnection,
  orders: orderConnection,
  customers: customerConnection,
  products: productConnection,
});
