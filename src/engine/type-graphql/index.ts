// The entry pagebound-engine/type-graphql, and the main entry of pagebound. Each name here is a promise.
export { DateTime, Decimal } from "../graphql/scalars.js";
export * from "../index.js";
export { PageInfo } from "../load/list-result.js";
// These take the place of the main entry's.
export { defineConnection, type Connection } from "./define-connection.js";
