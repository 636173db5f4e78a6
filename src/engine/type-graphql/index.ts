// The entry pagebound-engine/type-graphql, and the main entry of pagebound. Each name here is a promise.
export { DateTime, Decimal } from "../graphql/scalars.js";
export { RequestError, Snapshot, columnFilter, foldedText, isSharded, shardBy } from "../index.js";
export type {
  ConnectionContext,
  ConnectionResult,
  CustomFilter,
  Edge,
  FilterValues,
  IterationStrategy,
} from "../index.js";
export { PageInfo } from "../load/list-result.js";
export { defineConnection, type Connection } from "./define-connection.js";
