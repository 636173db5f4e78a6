import type { Server } from "node:http";
import type { DestinationStream } from "pino";
import { authenticator } from "./auth/tokens.js";
import { Databases } from "./databases/databases.js";
import { startUpkeep } from "./databases/upkeep.js";
import { UsageTracker } from "./fairness/usage.js";
import { Quota } from "./fairness/quota.js";
import { startApollo } from "./graphql/apollo.js";
import type { Extensions } from "./graphql/context.js";
import { TrustedDocuments } from "./graphql/trusted-documents.js";
import { createApp } from "./http/app.js";
import { Drain } from "./http/drain.js";
import { addExportRoutes } from "./http/export-route.js";
import { addGraphqlRoute } from "./http/graphql-route.js";
import { addImportRoute } from "./http/import-route.js";
import { listen, type Listener } from "./http/listener.js";
import { addOperationsRoutes } from "./http/operations-routes.js";
import { restrictOrigins } from "./http/origins.js";
import { addWebRoutes } from "./http/web-route.js";
import { addSubscriptionEndpoint } from "./live/endpoint.js";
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
export async function serveDatabase(
  databaseUrl: string,
  settings: Settings,
  extensions: Extensions = {},
  log?: DestinationStream,
): Promise<RunningServer> {
  return serve(await createServices(databaseUrl, settings, log), extensions);
}

export async function serve(
  services: Services,
  extensions: Extensions,
  open: (server: Server, settings: Settings) => Promise<Listener> = listen,
): Promise<RunningServer> {
  const { settings } = services;
  const app = createApp(services);
  const drain = new Drain(app);
  const stopUpkeep = startUpkeep(services.databases.primary.queries, services.logger);
  app.addHook("onClose", () => {
    stopUpkeep();
    return services.databases.close();
  });
  try {
    await restrictOrigins(app, settings);
    const apollo = await startApollo(services, extensions);
    app.addHook("onClose", () => apollo.stop());
    addGraphqlRoute(app, services, apollo);
    addSubscriptionEndpoint(app, services, apollo);
    await addExportRoutes(app, services);
    await addImportRoute(app, services);
    addOperationsRoutes(app, services, () => drain.started);
    await addWebRoutes(app, settings);
    await app.ready();
    const listener = await open(app.server, settings);
    return { origin: listener.origin, stop: () => drain.run(listener, settings) };
  } catch (error) {
    await app.close();
    throw error;
  }
}

export async function createServices(
  databaseUrl: string,
  settings: Settings,
  log?: DestinationStream,
  exportQuota = new Quota(settings, "PAGEBOUND_MAX_EXPORTS", "exports"),
): Promise<Services> {
  const logger = createLogger(settings.PAGEBOUND_LOG_LEVEL, log);
  const trusted = await TrustedDocuments.load(settings);
  const databases = await Databases.open(databaseUrl, settings, logger);
  const parts = {
    databases,
    requestQuota: new Quota(settings, "PAGEBOUND_MAX_PENDING_REQUESTS", "pending requests"),
    subscriptionQuota: new Quota(settings, "PAGEBOUND_MAX_SUBSCRIPTIONS", "subscriptions"),
    exportQuota,
    tracker: new UsageTracker(settings),
    memoryQuota: new Quota(settings, "PAGEBOUND_MAX_HELD_BYTES", "bytes held for requests and replies"),
  };
  return {
    ...parts,
    settings,
    logger,
    trusted,
    metrics: createMetrics(parts),
    authenticate: authenticator(settings, logger),
  };
}
