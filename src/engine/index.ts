// What the rest of Pagebound uses of the engine. Importing it loads no GraphQL.
export { columnCondition } from "./api/column-filter.js";
export { isStorableText } from "./definition/column-type.js";
export { drizzleDialectOf } from "./definition/drizzle-internals.js";
export { MAX_PAGE_SIZE } from "./definition/model.js";
export { isSharded, shardBy } from "./definition/shards.js";
export { Snapshot } from "./drivers/snapshot.js";
export { ByteWriter } from "./request/byte-writer.js";
export { DEFAULT_PAGE_SIZE } from "./request/paging.js";
export { fieldsBelow } from "./request/selection.js";
export { allOf } from "./sql/conditions.js";
export { literal } from "./sql/statement.js";
