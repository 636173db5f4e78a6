import type { Logger } from "pino";
import { connect, type Database } from "../../db/connect.js";
import { Scheduler } from "../fairness/scheduler.js";
import type { Settings } from "../settings.js";
import { ShardWatch } from "./shard-watch.js";

/** The connections to one PostgreSQL server. */
export interface Pools {
  readonly queries: Database;
  /** Shares out the connections of `queries`. */
  readonly scheduler: Scheduler;
  /** Exports and uploads run long, so these have no statement timeout. */
  readonly exports: Database;
  /** Asks after the server's health without waiting behind the others: a busy server that drops out makes the rest busier. */
  readonly probes: Database;
  readonly shards: ShardWatch;
}

export async function openPools(url: string, settings: Settings, logger: Logger): Promise<Pools> {
  const statementTimeoutMs = settings.PAGEBOUND_STATEMENT_TIMEOUT_MS;
  const shards = new ShardWatch();
  const [queries, exports, probes] = await Promise.all([
    connect(url, {
      size: settings.PAGEBOUND_POOL_SIZE,
      statementTimeoutMs,
      onClose: shards.onClose,
      onWarning: (warning) => logger.warn(warning),
    }),
    connect(url, { size: settings.PAGEBOUND_MAX_EXPORTS }),
    connect(url, { size: 1, statementTimeoutMs }),
  ]);
  await shards.ask(queries);
  return { queries, scheduler: new Scheduler(settings), exports, probes, shards };
}

/** Statements that are running fail at once. */
export async function closePools(...pools: Database[]): Promise<void> {
  await Promise.all(pools.map(({ $client }) => $client.end({ timeout: 0 })));
}
