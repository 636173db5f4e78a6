import { setTimeout as sleep } from "node:timers/promises";
import type { Logger } from "pino";
import type { Database } from "./connect.js";
import { databaseFailure } from "./failure.js";
import { Pools, type PoolSettings } from "./pools.js";

export interface ReplicaSettings extends PoolSettings {
  readonly DATABASE_REPLICA_URLS: readonly string[];
  readonly PAGEBOUND_MAX_REPLICA_LAG_MS: number;
}

const REVIEW_MS = 1000;
const PROBE_MS = 1000;
/** A replica that is far behind is measured in coarser steps. */
const MOST_POSITIONS = 1000;

/** The primary, and replicas that reads take in turn. One that fails or lags is passed over until it is well again. */
export class Databases {
  readonly replicas: readonly Replica[];
  #reviews?: NodeJS.Timeout;
  #written?: Promise<number | Error>;
  #turn = 0;

  private constructor(
    readonly primary: Pools,
    settings: ReplicaSettings,
    logger: Logger,
  ) {
    this.replicas = settings.DATABASE_REPLICA_URLS.map(
      (url, replica) => new Replica(url, settings, logger.child({ replica })),
    );
  }

  static async open(url: string, settings: ReplicaSettings, logger: Logger): Promise<Databases> {
    const databases = new Databases(await Pools.open(url, settings), settings, logger);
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
      const pools = replica?.pools;
      if (!pools) break;
      let failures: unknown[];
      try {
        await pools.inspect();
        const result = await work(pools);
        failures = failuresIn(result);
        if (!failures.some(isReplicasFault)) return result;
      } catch (error) {
        failures = [databaseFailure(error)?.code];
        if (!failures.some(isReplicasFault)) throw error;
      }
      if (!failures.includes("UNAVAILABLE")) break;
      await replica.probe();
    }
    await this.primary.inspect();
    return work(this.primary);
  }

  async close(): Promise<void> {
    clearInterval(this.#reviews);
    await Promise.all([this.primary, ...this.replicas].map((server) => server.close()));
  }

  async #review(): Promise<void> {
    const { $client } = this.primary.probes;
    const written = await (this.#written ??= $client<
      [{ bytes: number }]
    >`select (pg_current_wal_flush_lsn() - '0/0')::float8 as bytes`
      .then(
        ([{ bytes }]) => bytes,
        (error: Error) => error,
      )
      .finally(() => (this.#written = undefined)));
    await Promise.all(this.replicas.map((replica) => replica.review(written)));
  }
}

/** A read is aborted only where replay cancels it, which the other replicas may well do too. */
function isReplicasFault(code: unknown): boolean {
  return code === "UNAVAILABLE" || code === "ABORTED";
}

const IN_USE = "replica in use";
const CLOSED = "closed";

/** One replica. It is in use while it answers, and is known to keep up. */
class Replica {
  readonly #lag = new Lag();
  #pools?: Pools;
  /** As it was last logged. */
  #state?: string;
  #review?: Promise<void>;
  #probe?: Promise<void>;

  constructor(
    private readonly url: string,
    private readonly settings: ReplicaSettings,
    private readonly logger: Logger,
  ) {}

  /** Set while it is in use. */
  get pools(): Pools | undefined {
    return this.#state === IN_USE ? this.#pools : undefined;
  }

  get lagMs(): number | undefined {
    return this.#pools && this.#lag.ms;
  }

  /** Connects if need be, and measures its lag. `written` is the primary's place in its log, or why it does not say. */
  review(written: number | Error): Promise<void> {
    return (this.#review ??= this.#look(written).finally(() => (this.#review = undefined)));
  }

  /** After a failure. One that is only busy, or lost one connection, keeps its other requests. */
  probe(): Promise<void> {
    return (this.#probe ??= this.#dropIfSilent().finally(() => (this.#probe = undefined)));
  }

  async close(): Promise<void> {
    this.#state = CLOSED;
    await this.#pools?.close();
  }

  async #look(written: number | Error): Promise<void> {
    let pools: Pools;
    try {
      pools = this.#pools ??= await Pools.open(this.url, this.settings);
      if (this.#state === CLOSED) return await this.close();
      await pools.inspect();
    } catch (error) {
      await this.probe();
      return this.#become(databaseFailure(error)?.message ?? (error as Error).message);
    }
    try {
      // While the primary is away nothing new is written, so the last measure stands.
      if (typeof written === "number") await this.#lag.measure(pools.probes, written);
      else if (!databaseFailure(written)) throw written;
    } catch (error) {
      // Aurora, for one, lacks the functions that tell a place in the log.
      if (!databaseFailure(error)) this.#lag.ms = undefined;
      await this.probe();
    }
    const { ms } = this.#lag;
    if (!this.#pools) return;
    if (ms === undefined)
      this.#become("replica left out: its lag cannot be measured, as a streaming replica's can");
    else if (ms <= this.settings.PAGEBOUND_MAX_REPLICA_LAG_MS) this.#become(IN_USE);
    else this.#become("replica lags past PAGEBOUND_MAX_REPLICA_LAG_MS");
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
    this.#become("replica lost");
    // Requests still waiting on it fail now, and so move on. An export that has begun cannot.
    for (const { $client } of [pools.queries, pools.probes]) void $client.end({ timeout: 0 });
    void pools.exports.$client.end();
  }

  #become(state: string): void {
    if (this.#state === state || this.#state === CLOSED) return;
    this.#state = state;
    this.logger[state === IN_USE ? "info" : "warn"](state);
  }
}

/**
 * A replica's lag is the time since the primary first had something that it still lacks. Its own view will not do:
 * its last transaction is old whenever the primary is idle, and once it is cut off it has replayed all that it received.
 */
export class Lag {
  /** Undefined while unknown, as for a server that is not a streaming replica. */
  ms?: number;
  /** The primary's places in its write-ahead log that it has yet to reach, oldest first. */
  #ahead: { readonly bytes: number; readonly seenAt: number }[] = [];

  async measure({ $client }: Database, written: number): Promise<void> {
    const now = performance.now();
    const [replay] = await $client<{ bytes: number; age: number | null }[]>`
      select (pg_last_wal_replay_lsn() - '0/0')::float8 as bytes,
             1000 * extract(epoch from now() - pg_last_xact_replay_timestamp())::float8 as age
      where pg_is_in_recovery()`;
    if (!replay) {
      [this.ms, this.#ahead] = [undefined, []];
      return;
    }
    // With no places from before, the age of its last transaction is all there is to go by.
    const seenAt = this.ms === undefined ? now - Math.max(0, replay.age ?? 0) : now;
    const thinned = this.#ahead.length >= MOST_POSITIONS;
    // After a failover the log may have gone back.
    this.#ahead = [...this.#ahead, { bytes: written, seenAt }].filter(
      ({ bytes }, index) => bytes > replay.bytes && bytes <= written && !(thinned && index % 2),
    );
    this.ms = now - (this.#ahead[0]?.seenAt ?? now);
  }
}
