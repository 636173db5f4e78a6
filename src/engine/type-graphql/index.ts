// The entry pagebound-engine/type-graphql, and the main entry of pagebound. Each name here is a promise.
export { DateTime, Decimal } from "../graphql/scalars.js";
export { RequestError } from "../index.js";
export type {
  ConnectionContext,
  ConnectionResult,
  CustomFilter,
  Edge,
  FilterValues,
  IterationStrategy,
} from "../index.js";
export { defineConnection, type Connection } from "./define-connection.js";

// Still used by the rest of Pagebound.
export { columnFilter } from "../connection/column-filter.js";
export type { StringFilter } from "../connection/connection.js";
export { orderByOf } from "../connection/order-by.js";
export { PageInfo } from "../load/list-result.js";
export { badInput } from "../request/errors.js";
export { Optional } from "./optional.js";
