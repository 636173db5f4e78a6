// What the rest of Pagebound uses of the engine's GraphQL side.
export type { StringFilter } from "../api/column-filter-values.js";
export { orderByOf } from "../api/order-by.js";
export { columnFilter } from "../api/column-filter.js";
export type { CustomFilter } from "../definition/definition.js";
export { badInput } from "../graphql/errors.js";
export type { Edge } from "../load/connection-result.js";
export { PageInfo } from "../load/page-info.js";
export { Optional } from "./optional.js";
export * from "./public.js";
