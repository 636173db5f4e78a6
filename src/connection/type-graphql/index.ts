// What the rest of Pagebound uses of the engine's GraphQL side.
export { defineConnection } from "../define-connection.js";
export type { CustomFilter } from "../definition.js";
export { badInput } from "../errors.js";
export type { ConnectionResult, Edge } from "../graphql/connection-type.js";
export { DateTime } from "../graphql/date-time.js";
export { Decimal } from "../graphql/decimal.js";
export { Optional } from "../graphql/optional.js";
