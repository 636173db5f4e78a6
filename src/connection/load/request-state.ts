import type { ConnectionContext, Queryable } from "../definition/definition.js";
import type { Model } from "../definition/model.js";
import { Reader } from "../driver/reader.js";
import { requestError } from "../request/errors.js";

const MOST_INTERVALS = 50_000;

/** Its constructor returns `target`, so a subclass adds its private fields to that object. */
class Existing {
  constructor(target: object) {
    return target;
  }
}

/**
 * A WeakMap in effect, but kept on the context. V8's quick collections hold a real WeakMap's values
 * strongly, and as ours refer to their context, each request would stay until a full collection.
 */
class Holder extends Existing {
  #state?: RequestState;

  static stateOf(context: ConnectionContext): RequestState {
    const holder = #state in context ? context : new Holder(context);
    // A context may be given another database, such as a transaction with the caller's role.
    if (holder.#state?.db !== context.db || !holder.#state) holder.#state = new RequestState(context.db);
    return holder.#state;
  }
}

/** What the loads of one context share, for as long as it has the same database. */
export class RequestState {
  readonly #byExecution = new WeakMap<object, Map<Model, Map<string, unknown>>>();
  #reader?: Reader;
  #intervals = 0;

  constructor(readonly db: Queryable) {}

  static of(context: ConnectionContext): RequestState {
    if (typeof context !== "object" || !context) throw new Error("context must be an object such as { db }.");
    return Holder.stateOf(context);
  }

  /** One for the whole request, so that all of it reads from one replica. */
  get reader(): Reader {
    return (this.#reader ??= Reader.of(this.db));
  }

  /** Made by the first call that asks for it. It lasts as long as `execution`, or with none, as the context. */
  shared<Value>(execution: object | undefined, model: Model, key: string, create: () => Value): Value {
    let models = this.#byExecution.get(execution ?? this);
    if (!models) this.#byExecution.set(execution ?? this, (models = new Map<Model, Map<string, unknown>>()));
    let values = models.get(model);
    if (!values) models.set(model, (values = new Map<string, unknown>()));
    if (!values.has(key)) values.set(key, create());
    return values.get(key) as Value;
  }

  /** How many intervals a reply holds depends on the data, so no check of the document can bound them. */
  spendIntervals(count: number): void {
    if ((this.#intervals += count) <= MOST_INTERVALS) return;
    const message = `The request asks for more than ${MOST_INTERVALS} intervals in all. Use a larger size.`;
    throw requestError("QUERY_TOO_COSTLY", message);
  }
}
