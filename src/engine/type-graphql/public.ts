// The entry pagebound-engine/type-graphql, and the main entry of pagebound. Each name here is a promise.
export type {
  ConnectionContext,
  ConnectionResult,
  FilterValues,
  IterationStrategy,
  WholeConnectionResult,
} from "../api/public.js";
export { RequestError } from "../api/public.js";
export { DateTime } from "../graphql/date-time.js";
export { Decimal } from "../graphql/decimal.js";
export { defineConnection, type Connection } from "./define-connection.js";
