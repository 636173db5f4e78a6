import { createServer } from "node:http";
import { postgraphile } from "postgraphile";
import { makePgService } from "postgraphile/adaptors/pg";
import { grafserv } from "postgraphile/grafserv/node";
import { PostGraphileAmberPreset } from "postgraphile/presets/amber";
import { listen, POOL_SIZE } from "./listen.js";

// Library mode, as its docs advise for production. Without pgSettings, a request needs no transaction.
const instance = postgraphile({
  extends: [PostGraphileAmberPreset],
  // It offers a sort only by an index's first column, and unit_price is a second one.
  disablePlugins: ["PgIndexBehaviorsPlugin"],
  pgServices: [
    makePgService({
      connectionString: process.env.DATABASE_URL,
      schemas: ["public"],
      pubsub: false,
      // Connections, and so their prepared statements, outlast the other contenders' turns.
      poolConfig: { max: POOL_SIZE, idleTimeoutMillis: 0 },
    }),
  ],
  grafast: { explain: false },
  grafserv: { graphiql: false, watch: false, websockets: false },
});

const server = createServer();
await instance.createServ(grafserv).addTo(server);
await instance.getSchema();
listen(server);
