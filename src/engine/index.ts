// The main entry of pagebound-engine. Each name here is a promise. Importing it loads no GraphQL.
export { columnFilter } from "./connection/column-filter.js";
export type { Connection, FilterValues, PlainPage } from "./connection/connection.js";
export { defineConnection } from "./connection/table-connection.js";
export type { ConnectionContext, CustomFilter } from "./definition/definition.js";
export { isSharded, shardBy } from "./definition/drizzle-internals.js";
export { Snapshot } from "./drivers/snapshot.js";
export type { Iteration } from "./iteration/iteration.js";
export type { IterationStrategy } from "./iteration/strategies.js";
export type { ConnectionResult, Edge, PageInfoValues } from "./load/list-result.js";
export { RequestError } from "./request/errors.js";
export { foldedText } from "./sql/conditions.js";
