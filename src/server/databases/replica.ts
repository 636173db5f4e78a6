import { setTimeout as sleep } from "node:timers/promises";
import type { Logger } from "pino";
import { databaseFailure, errorCode } from "../../db/failure.js";
import type { Settings } from "../settings.js";
import { Lag, type Written } from "./lag.js";
import { closePools, openPools, type Pools } from "./pools.js";

const PROBE_MS = 1000;

/** One replica. It is in use while it answers and keeps up. */
export class Replica {
  readonly #url: string;
  readonly #settings: Settings;
  readonly #logger: Logger;
  readonly #lag = new Lag();
  #pools?: Pools;
  #state?: "in use" | "lagging" | "away" | "closed";
  #review?: Promise<void>;
  #probe?: Promise<void>;
  #hasWarned = false;

  constructor(url: string, settings: Settings, logger: Logger) {
    this.#url = url;
    this.#settings = settings;
    this.#logger = logger;
  }

  /** Set while it is in use. */
  get pools(): Pools | undefined {
    return this.#state === "in use" ? this.#pools : undefined;
  }

  get lagMs(): number | undefined {
    return this.#pools && this.#lag.ms;
  }

  /** Connects if need be, and measures its lag behind `written`, the primary's position. */
  review(written: Written): Promise<void> {
    return (this.#review ??= this.#look(written).finally(() => (this.#review = undefined)));
  }

  /** After a failure. One that is only busy, or lost one connection, keeps its other requests. */
  probe(): Promise<void> {
    return (this.#probe ??= this.#dropIfSilent().finally(() => (this.#probe = undefined)));
  }

  async close(): Promise<void> {
    this.#state = "closed";
    if (this.#pools) await closePools(this.#pools.queries, this.#pools.exports, this.#pools.probes);
  }

  async #look(written: Written): Promise<void> {
    try {
      this.#pools ??= await openPools(this.#url, this.#settings, this.#logger);
    } catch (error) {
      return this.#become("away", error instanceof Error ? error.message : "replica down");
    }
    if (this.#state === "closed") return this.close();
    if (typeof written !== "number") this.#warnOfUnknownLag(written);
    else {
      await this.#lag.measure(this.#pools.probes, written).catch((error: unknown) => {
        this.#warnOfUnknownLag(error);
        return this.probe();
      });
    }
    if (!this.#pools) return;
    if ((this.#lag.ms ?? 0) > this.#settings.PAGEBOUND_MAX_REPLICA_LAG_MS)
      this.#become("lagging", "replica lags past PAGEBOUND_MAX_REPLICA_LAG_MS");
    else this.#become("in use", "replica in use");
  }

  /** Aurora, for one, lacks the functions that tell a place in the log. A server that is away is other news. */
  #warnOfUnknownLag(error: unknown): void {
    if (this.#hasWarned || databaseFailure(error)) return;
    this.#hasWarned = true;
    this.#logger.warn(
      { code: errorCode(error) },
      "replica lag cannot be measured, so PAGEBOUND_MAX_REPLICA_LAG_MS does not apply",
    );
  }

  async #dropIfSilent(): Promise<void> {
    const pools = this.#pools;
    if (!pools) return;
    const answered = pools.probes.$client`select`.then(
      () => true,
      () => false,
    );
    if (await Promise.race([answered, sleep(PROBE_MS, false)])) return;
    this.#pools = undefined;
    this.#become("away", "replica lost");
    // Requests still waiting on it fail now, and so move on.
    void closePools(pools.queries, pools.probes);
    void pools.exports.$client.end();
  }

  #become(state: "in use" | "lagging" | "away", news: string): void {
    if (this.#state === state || this.#state === "closed") return;
    this.#state = state;
    this.#logger[state === "in use" ? "info" : "warn"](news);
  }
}
