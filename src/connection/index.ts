// What the rest of Pagebound uses of the engine. Importing it loads no GraphQL.
export { DEFAULT_PAGE_SIZE, MAX_PAGE_SIZE } from "./arguments.js";
export { ByteWriter } from "./byte-writer.js";
export { isStorableText } from "./column-type.js";
export { allOf } from "./conditions.js";
