export * from "./connection/type-graphql/public.js";
