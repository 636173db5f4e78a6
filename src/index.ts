export { defineConnection } from "./connection/define-connection.js";
export { DateTime } from "./connection/graphql/date-time.js";
export { Decimal } from "./connection/graphql/decimal.js";
export type { Connection, FilterValues } from "./connection/connection.js";
export type { ConnectionResult } from "./connection/graphql/connection-type.js";
export type { IterationStrategy } from "./connection/iteration/strategies.js";
