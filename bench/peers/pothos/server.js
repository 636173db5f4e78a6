import { createServer } from "node:http";
import { useGraphQlJit } from "@envelop/graphql-jit";
import { drizzle } from "drizzle-orm/postgres-js";
import { createYoga } from "graphql-yoga";
import postgres from "postgres";
import { listen, POOL_SIZE } from "../listen.js";
import { schemaOn } from "./schema.js";
import { relations } from "./tables.js";

// Drizzle stays at rc.4: on rc.5 and rc.6 the plugin's totalCount fails.
const db = drizzle({
  client: preparing(postgres(process.env.DATABASE_URL, { max: POOL_SIZE })),
  relations,
  jit: true,
});

/** Drizzle tells the driver to prepare only the statements that have a name, and the plugin names none. */
function preparing(client) {
  const { unsafe, begin } = client;
  client.unsafe = (text, values, options) => unsafe(text, values, { ...options, prepare: true });
  if (begin) client.begin = (work) => begin((transaction) => work(preparing(transaction)));
  return client;
}

// graphql-jit is the faster executor, except for the nested workload: under it, the
// plugin loses track of the products that it has loaded, and fetches them again.
const jit = useGraphQlJit(
  {},
  { enableIf: ({ document }) => document.definitions[0].name?.value !== "Orders" },
);

// Yoga is the server of Pothos's guide.
listen(
  createServer(
    createYoga({ schema: schemaOn(db), plugins: [jit], graphiql: false, cors: false, logging: false }),
  ),
);
