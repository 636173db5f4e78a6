import { once } from "node:events";
import type { AddressInfo } from "node:net";
import type { DestinationStream } from "pino";
import { numberAllChanges } from "../api/changes/feed.js";
import { errorCode } from "../db/failure.js";
import { guarded } from "../db/guarded.js";
import { startApollo } from "./graphql/apollo.js";
import type { Extensions } from "./graphql/context.js";
import { clearOldKeys } from "./graphql/idempotency.js";
import { createApp } from "./http/app.js";
import { Drain } from "./http/drain.js";
import { addExportRoutes } from "./http/export-route.js";
import { addGraphqlRoute } from "./http/graphql-route.js";
import { addImportRoute } from "./http/import-route.js";
import { addOperationsRoutes } from "./http/operations-routes.js";
import { restrictOrigins } from "./http/origins.js";
import { addWebRoutes } from "./http/web-route.js";
import { addSubscriptionEndpoint } from "./live/endpoint.js";
import { createServices, type Services } from "./services.js";
import type { Settings } from "./settings.js";
import { joinCluster, metricsOfCluster, originOf, reportFailure, untilPortIsClosed } from "./workers.js";

export interface RunningServer {
  /** Such as http://127.0.0.1:4000 */
  readonly origin: string;
  /** Lets the requests in progress finish, then closes everything. */
  stop(): Promise<void>;
}

const UPKEEP_MS = 600_000;

/** Serves a migrated database. */
export async function serveDatabase(
  databaseUrl: string,
  settings: Settings,
  extensions: Extensions = {},
  log?: DestinationStream,
): Promise<RunningServer> {
  return serve(await createServices(databaseUrl, settings, log), extensions);
}

/** What `startServer` does in each worker: it serves until a signal comes, and then ends the process. */
export async function runWorker(extensions: Extensions): Promise<never> {
  const { databaseUrl, settings, stopping } = joinCluster();
  try {
    const services = await createServices(databaseUrl, settings);
    const metrics = { ...services.metrics, text: metricsOfCluster(services.metrics.registry) };
    const server = await serve({ ...services, metrics }, extensions, untilPortIsClosed);
    await stopping;
    await server.stop();
    process.exit(0);
  } catch (error) {
    await reportFailure(error);
    process.exit(1);
  }
}

async function serve(
  services: Services,
  extensions: Extensions,
  afterListening?: () => Promise<unknown>,
): Promise<RunningServer> {
  const { settings } = services;
  const app = createApp(services);
  const drain = new Drain(app);
  const upkeep = setInterval(tidyUp, UPKEEP_MS, services).unref();
  app.addHook("onClose", () => {
    clearInterval(upkeep);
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
    await once(app.server.listen({ host: settings.HOST, port: settings.PORT }), "listening");
    const { address, port } = app.server.address() as AddressInfo;
    return { origin: originOf(address, port), stop: () => drain.run(settings, afterListening) };
  } catch (error) {
    await app.close();
    throw error;
  }
}

/** Does what requests do in passing, for a store whose feed nobody reads. */
function tidyUp({ databases, logger }: Services): void {
  const db = guarded(databases.primary.queries);
  Promise.all([numberAllChanges(db), db.execute(clearOldKeys)]).catch((error: unknown) =>
    logger.warn({ code: errorCode(error) }, "upkeep failed"),
  );
}
