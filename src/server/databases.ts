import { setTimeout as sleep } from "node:timers/promises";
import type { Logger } from "pino";
import { connect, type Database } from "../db/connect.js";
import { databaseFailure } from "../db/failure.js";
import type { Settings } from "./settings.js";

/** The pools to one PostgreSQL server. Exports run long, so they have their own, with no statement timeout. */
export interface Pools {
  readonly queries: Database;
  readonly exports: Database;
}

interface Replica {
  readonly url: string;
  /** Set while it is in use. */
  pools?: Pools;
  retry?: NodeJS.Timeout;
  /** Set while it is being asked whether it is there. */
  probe?: Promise<boolean>;
}

const RETRY_MS = 1000;
const PROBE_MS = 1000;

/** The primary, and replicas that reads take in turn. One that fails is passed over until it answers again. */
export class Databases {
  readonly #replicas: Replica[];
  readonly #settings: Settings;
  readonly #logger: Logger;
  #turn = 0;
  #closed = false;

  private constructor(
    readonly primary: Pools,
    settings: Settings,
    logger: Logger,
  ) {
    this.#replicas = settings.DATABASE_REPLICA_URLS.map((url) => ({ url }));
    this.#settings = settings;
    this.#logger = logger;
  }

  static async open(url: string, settings: Settings, logger: Logger): Promise<Databases> {
    const databases = new Databases(await openPools(url, settings), settings, logger);
    await Promise.all(databases.#replicas.map((replica) => databases.#admit(replica)));
    return databases;
  }

  get replicasUp(): number {
    return this.#replicas.filter(({ pools }) => pools).length;
  }

  /**
   * Runs all of `work` on one server. If a replica is lost on the way, all of it runs again on another.
   * `failuresIn` gives the codes of the failures that a result holds in place of throwing them.
   */
  async read<Result>(
    work: (pools: Pools) => Promise<Result>,
    failuresIn: (result: Result) => unknown[] = () => [],
  ): Promise<Result> {
    for (let tries = this.#replicas.length; tries > 0; tries--) {
      const up = this.#replicas.filter(({ pools }) => pools);
      const replica = up[this.#turn++ % up.length];
      const pools = replica?.pools;
      if (!pools) break;
      let failures: unknown[];
      try {
        const result = await work(pools);
        failures = failuresIn(result);
        if (!failures.some(isReplicasFault)) return result;
      } catch (error) {
        failures = [databaseFailure(error)?.code];
        if (!failures.some(isReplicasFault)) throw error;
      }
      if (!failures.includes("UNAVAILABLE")) break;
      // One that is only busy, or lost one connection, keeps its other requests.
      if (!(await (replica.probe ??= this.#probe(replica, pools))) && replica.pools === pools)
        this.#passOver(replica, pools);
    }
    return work(this.primary);
  }

  async close(): Promise<void> {
    this.#closed = true;
    for (const { retry } of this.#replicas) clearTimeout(retry);
    const all = [this.primary, ...this.#replicas.flatMap(({ pools }) => pools ?? [])];
    await Promise.all(all.map(closePools));
  }

  /** On the exports' pool, so as not to wait behind the queries. */
  #probe(replica: Replica, { exports }: Pools): Promise<boolean> {
    const answered = exports.$client`select`.then(
      () => true,
      () => false,
    );
    return Promise.race([answered, sleep(PROBE_MS, false)]).finally(() => (replica.probe = undefined));
  }

  #passOver(replica: Replica, pools: Pools): void {
    this.#logger.warn({ replica: this.#replicas.indexOf(replica) }, "replica lost");
    replica.pools = undefined;
    // Requests still waiting on it fail now, and so move on.
    void pools.queries.$client.end({ timeout: 0 });
    void pools.exports.$client.end();
    this.#retryLater(replica);
  }

  async #admit(replica: Replica): Promise<void> {
    const index = this.#replicas.indexOf(replica);
    try {
      const pools = await openPools(replica.url, this.#settings);
      if (this.#closed) return await closePools(pools);
      replica.pools = pools;
      this.#logger.info({ replica: index }, "replica in use");
    } catch (error) {
      if (!replica.retry)
        this.#logger.warn({ replica: index }, error instanceof Error ? error.message : "replica down");
      this.#retryLater(replica);
    }
  }

  #retryLater(replica: Replica): void {
    if (!this.#closed) replica.retry = setTimeout(() => void this.#admit(replica), RETRY_MS);
  }
}

/** A read is aborted only where replay cancels it, which the other replicas may well do too. */
function isReplicasFault(code: unknown): boolean {
  return code === "UNAVAILABLE" || code === "ABORTED";
}

async function openPools(url: string, settings: Settings): Promise<Pools> {
  const [queries, exports] = await Promise.all([
    connect(url, {
      size: settings.PAGEBOUND_POOL_SIZE,
      statementTimeoutMs: settings.PAGEBOUND_STATEMENT_TIMEOUT_MS,
    }),
    connect(url, { size: settings.PAGEBOUND_MAX_EXPORTS }),
  ]);
  return { queries, exports };
}

async function closePools({ queries, exports }: Pools): Promise<void> {
  await Promise.all([queries, exports].map(({ $client }) => $client.end({ timeout: 0 })));
}
