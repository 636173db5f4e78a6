// The main entry of pagebound-engine. Each name here is a promise. Importing it loads no GraphQL.
export type { Connection, FilterValues } from "./connection/connection.js";
export { defineConnection } from "./connection/table-connection.js";
export type { ConnectionContext, CustomFilter } from "./definition/definition.js";
export type { IterationStrategy } from "./iteration/strategies.js";
export type { ConnectionResult, Edge } from "./load/list-result.js";
export { RequestError } from "./request/errors.js";
export { foldedText } from "./sql/conditions.js";

// Still used by the rest of Pagebound.
export { columnCondition } from "./connection/column-filter.js";
export { isStorableText } from "./definition/column-type.js";
export { drizzleDialectOf, isSharded, shardBy } from "./definition/drizzle-internals.js";
export { MAX_PAGE_SIZE } from "./definition/model.js";
export { Snapshot } from "./drivers/snapshot.js";
export { DEFAULT_PAGE_SIZE } from "./request/arguments.js";
export { fieldsBelow } from "./request/selection.js";
export { allOf } from "./sql/conditions.js";
export { literal } from "./sql/statement.js";
