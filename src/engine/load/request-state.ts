import DataLoader from "dataloader";
import { entryOf } from "../definition/cache.js";
import type { ConnectionContext, Queryable } from "../definition/definition.js";
import type { KeyColumn, Model } from "../definition/model.js";
import { Reader } from "../drivers/reader.js";
import { isUnreadableValue, requestError } from "../request/errors.js";
import { keyText, type Key } from "../request/key.js";

const MOST_INTERVALS = 50_000;

/** Its constructor returns `target`, so a subclass adds its private fields to that object. */
class Existing {
  constructor(target: object) {
    return target;
  }
}

/**
 * Keeps a value on an object of the caller's, unseen. In a WeakMap it would outlive V8's quick collections, with all the
 * rows that it holds, and a page would cost the engine a quarter more.
 */
class Host extends Existing {
  #kept?: object;

  /** The value that `object` has, as long as that `suits`. */
  static keep<Value extends object>(
    object: object,
    create: () => Value,
    suits?: (kept: Value) => boolean,
  ): Value {
    const host = #kept in object ? object : new Host(object);
    if (!host.#kept || suits?.(host.#kept as Value) === false) host.#kept = create();
    return host.#kept as Value;
  }
}

/** The loaders of one execution. Its resolvers may use several contexts. */
type Shared = Map<RequestState, Map<Model, Map<string, unknown>>>;

/** What the loads of one context share, for as long as it has the same database. */
export class RequestState {
  #reader?: Reader;
  #intervals = 0;

  constructor(readonly db: Queryable) {}

  static of(context: ConnectionContext): RequestState {
    if (typeof context !== "object" || !context) throw new Error("context must be an object such as { db }.");
    // A context may be given another database, such as a transaction with the caller's role.
    return Host.keep(
      context,
      () => new RequestState(context.db),
      ({ db }) => db === context.db,
    );
  }

  /** One for the whole request, so that all of it reads from one replica. */
  get reader(): Reader {
    return (this.#reader ??= Reader.of(this.db));
  }

  /** Made by the first call that asks for it. It lasts as long as `execution`, or with none, as the context. */
  shared<Value>(execution: object | undefined, model: Model, key: string, create: () => Value): Value {
    const ofExecution = Host.keep(execution ?? this, (): Shared => new Map());
    const byModel = entryOf(ofExecution, this, () => new Map<Model, Map<string, unknown>>());
    const ofModel = entryOf(byModel, model, () => new Map<string, unknown>());
    return entryOf(ofModel, key, create) as Value;
  }

  /** No row has a value that its column cannot hold. In a transaction, though, the failure has ended that. */
  meansNoRow(error: unknown, by: readonly KeyColumn[]): boolean {
    return (
      isUnreadableValue(error) && by.some(({ type }) => type.unchecked) && !this.reader.session.inTransaction
    );
  }

  /** How many intervals a reply holds depends on the data, so no check of the document can bound them. */
  spendIntervals(count: number): void {
    if ((this.#intervals += count) <= MOST_INTERVALS) return;
    const message = `The request asks for more than ${MOST_INTERVALS} intervals in all. Use a larger size.`;
    throw requestError("QUERY_TOO_COSTLY", message);
  }
}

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
