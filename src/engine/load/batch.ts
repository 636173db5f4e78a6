import DataLoader from "dataloader";
import { keyText, type Key } from "../request/key.js";
import type { RequestState } from "./request-state.js";

/** On shards a statement grows with its keys, and its planning faster still. */
const MOST_BRANCHES = 100;

/** A DataLoader for each kind of load, made when the first is asked for. */
export class Batch {
  readonly #loaders = new Map<unknown, DataLoader<Key, unknown, string>>();

  constructor(private readonly state: RequestState) {}

  /** Loads of one `kind` in one tick share a call to `fetch`, so `kind` must stand for all that it depends on. */
  load<Value>(kind: unknown, key: Key, fetch: (keys: readonly Key[]) => Promise<Value[]>): Promise<Value> {
    let loader = this.#loaders.get(kind);
    if (!loader) {
      loader = new DataLoader(
        (keys) => {
          // Nothing is remembered past the batch, so a mutation's payload never shows an earlier read.
          this.#loaders.delete(kind);
          return fetch(keys);
        },
        { cacheKeyFn: keyText, maxBatchSize: this.state.reader.dialect.shardKeys ? MOST_BRANCHES : Infinity },
      );
      this.#loaders.set(kind, loader);
    }
    return loader.load(key) as Promise<Value>;
  }
}
