import type { DestinationStream } from "pino";
import { authenticator } from "./auth/tokens.js";
import { Databases } from "./databases.js";
import { createApp } from "./http/app.js";
import { Drain } from "./http/drain.js";
import { addExportRoutes } from "./http/export-route.js";
import { addGraphqlRoute } from "./http/graphql-route.js";
import { addOperationsRoutes } from "./http/operations-routes.js";
import { restrictOrigins } from "./http/origins.js";
import { addWebRoutes } from "./http/web-route.js";
import { Gate } from "./limits/gate.js";
import { createLogger } from "./logging.js";
import { createMetrics } from "./metrics.js";
import type { Services } from "./services.js";
import type { Settings } from "./settings.js";

export interface RunningServer {
  /** Such as http://127.0.0.1:4000 */
  readonly origin: string;
  /** Lets the requests in progress finish, then closes everything. */
  stop(): Promise<void>;
}

/** Serves a migrated database. */
export async function startServer(
  databaseUrl: string,
  settings: Settings,
  log?: DestinationStream,
): Promise<RunningServer> {
  const services = await createServices(databaseUrl, settings, log);
  const app = createApp(services);
  const drain = new Drain(app);
  app.addHook("onClose", () => services.databases.close());
  try {
    await restrictOrigins(app, settings);
    await addGraphqlRoute(app, services);
    await addExportRoutes(app, services);
    addOperationsRoutes(app, services, () => drain.started);
    await addWebRoutes(app, settings);
    // Given "localhost", Fastify would open a second listener that the drain does not know.
    await app.listen({
      host: settings.HOST === "localhost" ? "127.0.0.1" : settings.HOST,
      port: settings.PORT,
    });
  } catch (error) {
    await app.close();
    throw error;
  }
  return { origin: app.listeningOrigin, stop: () => drain.run(settings) };
}

async function createServices(
  databaseUrl: string,
  settings: Settings,
  log?: DestinationStream,
): Promise<Services> {
  const logger = createLogger(settings.PAGEBOUND_LOG_LEVEL, log);
  const databases = await Databases.open(databaseUrl, settings, logger);
  const requestGate = new Gate(settings.PAGEBOUND_MAX_PENDING_REQUESTS, "pending requests");
  const exportGate = new Gate(settings.PAGEBOUND_MAX_EXPORTS, "exports");
  const metrics = createMetrics([
    [
      "pagebound_pending_requests",
      "GraphQL requests that are running or waiting for the database.",
      () => requestGate.inside,
    ],
    ["pagebound_exports", "Exports in progress.", () => exportGate.inside],
    ["pagebound_replicas_up", "Replicas in use.", () => databases.replicasUp],
  ]);
  return {
    settings,
    logger,
    metrics,
    databases,
    requestGate,
    exportGate,
    authenticate: authenticator(settings),
  };
}
