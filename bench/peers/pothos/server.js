import { createServer } from "node:http";
import { drizzle } from "drizzle-orm/postgres-js";
import { createYoga } from "graphql-yoga";
import postgres from "postgres";
import { listen, POOL_SIZE } from "../listen.js";
import { schemaOn } from "./schema.js";
import { relations } from "./tables.js";

// Drizzle prepares its statements on this driver. It stays at rc.4: on rc.5 and rc.6 the plugin's totalCount fails.
const client = postgres(process.env.DATABASE_URL, { max: POOL_SIZE });
const db = drizzle({ client, relations, jit: true });

// Yoga is the server of Pothos's guide. Under graphql-jit the plugin loses track of the
// relations that it has loaded, and fetches them again.
listen(createServer(createYoga({ schema: schemaOn(db), graphiql: false, cors: false })));
