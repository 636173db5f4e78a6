import Fastify from "fastify";
import mercurius from "mercurius";
import { loaders, resolvers, schema } from "./resolvers.js";

const app = Fastify();
await app.register(mercurius, { schema, resolvers, loaders, jit: 1 });
console.log(await app.listen({ port: Number(process.env.PORT), host: "127.0.0.1" }));
