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
class Caches extends Existing {
  readonly #byOwner = new Map<object, Map<string, unknown>>();

  static of(context: object, owner: object): Map<string, unknown> {
    const byOwner = (#byOwner in context ? context : new Caches(context)).#byOwner;
    let values = byOwner.get(owner);
    if (!values) byOwner.set(owner, (values = new Map<string, unknown>()));
    return values;
  }
}

/** Values that live as long as a request's context. */
export class RequestCache<Value> {
  get(context: object, key: string, create: () => Value): Value {
    const values = Caches.of(context, this) as Map<string, Value>;
    let value = values.get(key);
    if (value === undefined) values.set(key, (value = create()));
    return value;
  }
}
