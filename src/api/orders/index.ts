// Moved. This file goes once package.json names the new path.
export * from "../index.js";
