// The main entry of pagebound-engine. Each name here is a promise.
export type { ConnectionContext } from "../definition/definition.js";
export type { IterationStrategy } from "../iteration/strategies.js";
export type { ConnectionResult, WholeConnectionResult } from "../load/connection-result.js";
export { RequestError } from "../request/errors.js";
export type { Connection, FilterValues } from "./connection.js";
export { defineConnection } from "./define-connection.js";
