import type { Logger } from "pino";
import type { Authenticate } from "./auth/tokens.js";
import type { Databases } from "./databases/databases.js";
import type { Accounts } from "./fairness/accounts.js";
import type { Gate } from "./fairness/gate.js";
import type { Metrics } from "./metrics.js";
import type { Settings } from "./settings.js";

/** What the routes of one server share. */
export interface Services {
  readonly settings: Settings;
  readonly logger: Logger;
  readonly metrics: Metrics;
  readonly databases: Databases;
  readonly authenticate: Authenticate;
  readonly accounts: Accounts;
  readonly requestGate: Gate;
  readonly exportGate: Gate;
  /** Counts the bytes of large requests and replies, until the reply has been sent. */
  readonly memoryGate: Gate;
}
