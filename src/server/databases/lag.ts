import type { Database } from "../../db/connect.js";

interface Position {
  /** In the write-ahead log. */
  readonly bytes: number;
  readonly seenAt: number;
}

/** A replica that is far behind is measured in coarser steps. */
const MOST_POSITIONS = 1000;

/** How far the primary's write-ahead log has come, in bytes, or why it does not say. */
export type Written = number | Error;

export function writtenOn({ $client }: Database): Promise<Written> {
  return $client<[{ bytes: number }]>`select (pg_current_wal_flush_lsn() - '0/0')::float8 as bytes`.then(
    ([{ bytes }]) => bytes,
    (error: Error) => error,
  );
}

/**
 * A replica's lag is the time since the primary first had something that it still lacks. Its own view will not do:
 * its last transaction is old whenever the primary is idle, and once it is cut off it has replayed all that it received.
 */
export class Lag {
  /** Undefined while unknown, as for a server that is not a streaming replica. */
  ms?: number;
  /** The primary's positions that it has yet to reach, oldest first. */
  #ahead: Position[] = [];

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
    // With no positions from before, the age of its last transaction is all there is to go by.
    const seenAt = this.ms === undefined ? now - Math.max(0, replay.age ?? 0) : now;
    const thinned = this.#ahead.length >= MOST_POSITIONS;
    // After a failover the log may have gone back.
    this.#ahead = [...this.#ahead, { bytes: written, seenAt }].filter(
      ({ bytes }, index) => bytes > replay.bytes && bytes <= written && !(thinned && index % 2),
    );
    this.ms = now - (this.#ahead[0]?.seenAt ?? now);
  }
}
