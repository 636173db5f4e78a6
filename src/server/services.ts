import type { Logger } from "pino";
import type { Authenticate } from "./auth/tokens.js";
import type { Databases } from "./databases/databases.js";
import type { UsageTracker } from "./fairness/usage.js";
import type { Quota } from "./fairness/quota.js";
import type { TrustedDocuments } from "./graphql/trusted-documents.js";
import type { Metrics } from "./metrics.js";
import type { Settings } from "./settings.js";

/** What the routes of one server share. */
export interface Services {
  readonly settings: Settings;
  readonly logger: Logger;
  readonly metrics: Metrics;
  readonly databases: Databases;
  readonly authenticate: Authenticate;
  readonly trusted: TrustedDocuments;
  readonly tracker: UsageTracker;
  readonly requestQuota: Quota;
  readonly subscriptionQuota: Quota;
  readonly exportQuota: Quota;
  /** Counts the bytes of large requests and replies, until the reply has been sent. */
  readonly memoryQuota: Quota;
}
