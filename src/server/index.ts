// The entry `pagebound/server`. docs/extending.md is its manual.
import type { Extensions } from "./graphql/context.js";
import type { RunningServer } from "./server.js";
import { startServer as start } from "./start-server.js";

export {
  customerConnection,
  orderConnection,
  orderLineConnection,
  productConnection,
} from "../api/connections.js";
export { Customer, Order, OrderLine, Product } from "../api/nodes.js";
export type { Context } from "./graphql/context.js";
export { findNode } from "./graphql/node-resolver.js";

/** Starts the server of `pagebound serve`, with the same settings, and with what your application adds to it. */
export const startServer: (extensions?: Extensions) => Promise<RunningServer> = start;
