export type {
  Connection,
  ConnectionContext,
  ConnectionResult,
  CustomFilter,
  Edge,
  FilterValues,
  IterationStrategy,
} from "./engine/type-graphql/index.js";
export { DateTime, Decimal, defineConnection, RequestError } from "./engine/type-graphql/index.js";
