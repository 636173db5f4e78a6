// Mercurius's resolvers on Pagebound's own stack: Fastify, Apollo Server, graphql-jit and DataLoader, with the same log.
// What Pagebound loses to this is its own doing.
import { ApolloServer, HeaderMap } from "@apollo/server";
import { ApolloServerPluginCacheControlDisabled } from "@apollo/server/plugin/disabled";
import DataLoader from "dataloader";
import Fastify from "fastify";
import { buildSchema } from "graphql";
import { compileQuery } from "graphql-jit";
import { Buffer } from "node:buffer";
import { randomUUID } from "node:crypto";
import { destination, pino } from "pino";
import { loaders, resolvers, schema as typeDefs } from "./mercurius/resolvers.js";

const schema = buildSchema(typeDefs);
const Order = { orderLines: (obj, params, { lines }) => lines.load({ obj, params }) };
for (const [type, fields] of Object.entries({ ...resolvers, Order }))
  for (const [name, resolve] of Object.entries(fields))
    schema.getType(type).getFields()[name].resolve = resolve;

const compiled = new WeakMap();

function executor({ document, operation, request, context }) {
  if (!compiled.has(operation))
    compiled.set(operation, compileQuery(schema, document, operation.name?.value));
  return Promise.resolve(compiled.get(operation).query(undefined, context, request.variables));
}

const apollo = new ApolloServer({
  gateway: {
    onSchemaLoadOrUpdate: (listener) => (listener({ apiSchema: schema, coreSupergraphSdl: "" }), () => {}),
    load: async () => ({ executor }),
    stop: async () => {},
  },
  stringifyResult: JSON.stringify,
  plugins: [ApolloServerPluginCacheControlDisabled()],
});
await apollo.start();

const logger = pino(
  destination({ dest: 2, sync: false, minLength: 3072, maxWrite: 4096, periodicFlush: 100 }),
);
const app = Fastify({ genReqId: () => randomUUID() });
app.addHook("onResponse", ({ id, method, routeOptions }, { statusCode: status, elapsedTime }, done) => {
  logger.info(
    { requestId: id, method, route: routeOptions.url, status, ms: Math.round(elapsedTime * 10) / 10 },
    "request",
  );
  done();
});
app.post("/graphql", async ({ method, headers, body }, reply) => {
  const answer = await apollo.executeHTTPGraphQLRequest({
    httpGraphQLRequest: { method, headers: new HeaderMap(Object.entries(headers)), body, search: "" },
    context: async () => ({ lines: new DataLoader(loaders.Order.orderLines.loader, { cache: false }) }),
  });
  reply.code(answer.status ?? 200).headers(Object.fromEntries(answer.headers));
  return Buffer.from(answer.body.string);
});
console.log(await app.listen({ port: Number(process.env.PORT), host: "127.0.0.1" }));
