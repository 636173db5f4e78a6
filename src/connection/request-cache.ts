/** Values that live as long as a request's context. */
export class RequestCache<Value> {
  readonly #byContext = new WeakMap<object, Map<string, Value>>();

  get(context: object, key: string, create: () => Value): Value {
    let values = this.#byContext.get(context);
    if (!values) this.#byContext.set(context, (values = new Map<string, Value>()));
    let value = values.get(key);
    if (value === undefined) values.set(key, (value = create()));
    return value;
  }
}
