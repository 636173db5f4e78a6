interface Cache<Key, Value> {
  get(key: Key): Value | undefined;
  has(key: Key): boolean;
  set(key: Key, value: Value): unknown;
}

/** What a Map or a WeakMap has for `key`. If it has nothing yet, `create` makes it. */
export function entryOf<Key, Value>(cache: Cache<Key, Value>, key: Key, create: (key: Key) => Value): Value {
  const known = cache.get(key);
  if (known !== undefined || cache.has(key)) return known as Value;
  const value = create(key);
  cache.set(key, value);
  return value;
}

/** `compute`, run once for each object. */
export function memoized<Key extends object, Value>(compute: (key: Key) => Value): (key: Key) => Value {
  const values = new WeakMap<Key, Value>();
  return (key) => entryOf(values, key, compute);
}

/** A cache for keys that requests choose. When it is full, the oldest entry makes room. */
export class BoundedCache<Value> extends Map<string, Value> {
  constructor(private readonly capacity: number) {
    super();
  }

  override set(key: string, value: Value): this {
    if (this.size >= this.capacity) this.delete(this.keys().next().value as string);
    return super.set(key, value);
  }
}
