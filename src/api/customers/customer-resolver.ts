// Moved. This file goes once src/server imports the new path.
export * from "../queries.js";
