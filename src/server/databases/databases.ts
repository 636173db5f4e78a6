import type { Logger } from "pino";
import { databaseFailure } from "../../db/failure.js";
import type { Settings } from "../settings.js";
import { writtenOn, type Written } from "./lag.js";
import { closePools, openPools, type Pools } from "./pools.js";
import { Replica } from "./replica.js";

const REVIEW_MS = 1000;

/** The primary, and replicas that reads take in turn. One that fails or lags is passed over until it is well again. */
export class Databases {
  readonly replicas: readonly Replica[];
  #reviews?: NodeJS.Timeout;
  #written?: Promise<Written>;
  #turn = 0;

  private constructor(
    readonly primary: Pools,
    settings: Settings,
    logger: Logger,
  ) {
    this.replicas = settings.DATABASE_REPLICA_URLS.map(
      (url, replica) => new Replica(url, settings, logger.child({ replica })),
    );
  }

  static async open(url: string, settings: Settings, logger: Logger): Promise<Databases> {
    const databases = new Databases(await openPools(url, settings, logger), settings, logger);
    if (databases.replicas.length === 0) return databases;
    await databases.#review();
    databases.#reviews = setInterval(() => void databases.#review(), REVIEW_MS);
    return databases;
  }

  get replicasUp(): number {
    return this.replicas.filter(({ pools }) => pools).length;
  }

  /**
   * Runs all of `work` on one server. If a replica is lost on the way, all of it runs again on another.
   * `failuresIn` gives the codes of the failures that a result holds in place of throwing them.
   */
  async read<Result>(
    work: (pools: Pools) => Promise<Result>,
    failuresIn: (result: Result) => unknown[] = () => [],
  ): Promise<Result> {
    for (let tries = this.replicas.length; tries > 0; tries--) {
      const up = this.replicas.filter(({ pools }) => pools);
      const replica = up[this.#turn++ % up.length];
      if (!replica?.pools) break;
      let failures: unknown[];
      try {
        const result = await work(replica.pools);
        failures = failuresIn(result);
        if (!failures.some(isReplicasFault)) return result;
      } catch (error) {
        failures = [databaseFailure(error)?.code];
        if (!failures.some(isReplicasFault)) throw error;
      }
      if (!failures.includes("UNAVAILABLE")) break;
      await replica.probe();
    }
    return work(this.primary);
  }

  async close(): Promise<void> {
    clearInterval(this.#reviews);
    const { queries, exports, probes } = this.primary;
    await Promise.all([closePools(queries, exports, probes), ...this.replicas.map((one) => one.close())]);
  }

  async #review(): Promise<void> {
    const written = await (this.#written ??= writtenOn(this.primary.probes).finally(
      () => (this.#written = undefined),
    ));
    await Promise.all(this.replicas.map((replica) => replica.review(written)));
  }
}

/** A read is aborted only where replay cancels it, which the other replicas may well do too. */
function isReplicasFault(code: unknown): boolean {
  return code === "UNAVAILABLE" || code === "ABORTED";
}
