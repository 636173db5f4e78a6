import type { DestinationStream, Logger } from "pino";
import type { Viewer } from "../api/context.js";
import { Databases } from "../db/replicas.js";
import { authenticator, type Authenticate, type Caller } from "./auth/tokens.js";
import { viewerFinder } from "./auth/viewer.js";
import { connectionShare, Quota } from "./callers.js";
import { TrustedDocuments } from "./graphql/trusted-documents.js";
import { createLogger } from "./logging.js";
import { createMetrics, type Metrics } from "./metrics.js";
import type { Settings } from "./settings.js";
import { callerAccounts, type Account } from "./turns.js";

/** What the routes of one server share. */
export interface Services {
  readonly settings: Settings;
  readonly logger: Logger;
  readonly metrics: Metrics;
  readonly databases: Databases;
  readonly authenticate: Authenticate;
  readonly viewerOf: (caller: Caller) => Promise<Viewer>;
  readonly trusted: TrustedDocuments;
  readonly accountOf: (callerId: string) => Account;
  readonly requestQuota: Quota;
  readonly subscriptionQuota: Quota;
  readonly exportQuota: Quota;
  /** Counts the bytes of large requests and replies, until the reply has been sent. */
  readonly memoryQuota: Quota;
}

export async function createServices(
  databaseUrl: string,
  settings: Settings,
  log?: DestinationStream,
): Promise<Services> {
  const logger = createLogger(settings.PAGEBOUND_LOG_LEVEL, log);
  const trusted = await TrustedDocuments.load(settings);
  const watched = {
    databases: await Databases.open(databaseUrl, settings, logger),
    requestQuota: new Quota(settings, "PAGEBOUND_MAX_PENDING_REQUESTS", "pending requests"),
    subscriptionQuota: new Quota(settings, "PAGEBOUND_MAX_SUBSCRIPTIONS", "subscriptions"),
    exportQuota: new Quota(settings, "PAGEBOUND_MAX_EXPORTS", "exports"),
    memoryQuota: new Quota(settings, "PAGEBOUND_MAX_HELD_BYTES", "bytes held for requests and replies"),
  };
  return {
    ...watched,
    settings,
    logger,
    trusted,
    viewerOf: viewerFinder(watched.databases.primary),
    accountOf: callerAccounts(connectionShare(settings)),
    metrics: createMetrics(watched),
    authenticate: authenticator(settings, logger),
  };
}
