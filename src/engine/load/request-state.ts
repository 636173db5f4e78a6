import type { ConnectionContext, Queryable } from "../definition/definition.js";
import type { Model } from "../definition/model.js";
import { Reader } from "../drivers/reader.js";
import { requestError } from "../request/errors.js";

const MOST_INTERVALS = 50_000;

/** Its constructor returns `target`, so a subclass adds its private fields to that object. */
class Existing {
  constructor(target: object) {
    return target;
  }
}

/**
 * A map that is kept on another's object, unseen. A WeakMap would do, but V8's quick collections hold its values
 * strongly, so each request's rows would stay in memory until a full collection.
 */
class Attached extends Existing {
  readonly #values = new Map<unknown, unknown>();

  static to(owner: object): Map<unknown, unknown> {
    return (#values in owner ? owner : new Attached(owner)).#values;
  }
}

/** What the loads of one context share, for as long as it has the same database. */
export class RequestState {
  #reader?: Reader;
  #intervals = 0;

  constructor(readonly db: Queryable) {}

  static of(context: ConnectionContext): RequestState {
    if (typeof context !== "object" || !context) throw new Error("context must be an object such as { db }.");
    const attached = Attached.to(context);
    let state = attached.get(RequestState) as RequestState | undefined;
    // A context may be given another database, such as a transaction with the caller's role.
    if (!state || state.db !== context.db) attached.set(RequestState, (state = new RequestState(context.db)));
    return state;
  }

  /** One for the whole request, so that all of it reads from one replica. */
  get reader(): Reader {
    return (this.#reader ??= Reader.of(this.db));
  }

  /** Made by the first call that asks for it. It lasts as long as `execution`, or with none, as the context. */
  shared<Value>(execution: object | undefined, model: Model, key: string, create: () => Value): Value {
    const ofContext = entryOf(Attached.to(execution ?? this), this, newMap);
    return entryOf(entryOf(ofContext, model, newMap), key, create);
  }

  /** How many intervals a reply holds depends on the data, so no check of the document can bound them. */
  spendIntervals(count: number): void {
    if ((this.#intervals += count) <= MOST_INTERVALS) return;
    const message = `The request asks for more than ${MOST_INTERVALS} intervals in all. Use a larger size.`;
    throw requestError("QUERY_TOO_COSTLY", message);
  }
}

const newMap = (): Map<unknown, unknown> => new Map();

function entryOf<Value>(map: Map<unknown, unknown>, key: unknown, create: () => Value): Value {
  if (!map.has(key)) map.set(key, create());
  return map.get(key) as Value;
}
