export * from "./engine/type-graphql/index.js";
