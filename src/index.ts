export * from "./engine/type-graphql/public.js";
