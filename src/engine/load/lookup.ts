import type { ConnectionContext } from "../definition/definition.js";
import type { KeyColumn, Model } from "../definition/model.js";
import { keyOf, type Key, type Row } from "../request/key.js";
import type { Projection } from "../request/projection.js";
import { scopeCondition } from "../sql/conditions.js";
import { lookupStatement, type LookupRequest } from "../sql/statements.js";
import { Batch } from "./batch.js";
import { readWithPrefetch, type NestedList } from "./prefetch.js";
import type { RequestState } from "./request-state.js";
import { RowMaker } from "./row-maker.js";

/** Finds nodes in scope by the same unique columns, in batches. */
export class Lookup {
  readonly #batch: Batch;
  readonly #state: RequestState;
  readonly #request: LookupRequest;

  constructor(
    state: RequestState,
    context: ConnectionContext,
    model: Model,
    by: readonly KeyColumn[],
    { columns, references }: Projection,
    private readonly nested: readonly NestedList[],
  ) {
    this.#batch = new Batch(state);
    this.#state = state;
    this.#request = { model, context, scope: scopeCondition(model, context), by, columns, references };
  }

  goesBy(values: Row): boolean {
    const { by } = this.#request;
    let count = 0;
    for (const name in values) if (name !== by[count++]?.name) return false;
    return count === by.length;
  }

  find(values: Row): Promise<object | null> {
    const key = keyOf(this.#request.by, values);
    return key ? this.#batch.load(this, key, this.#fetch) : Promise.resolve(null);
  }

  readonly #fetch = async (keys: readonly Key[]): Promise<(object | null)[]> => {
    const { reader } = this.#state;
    const statement = lookupStatement(reader.dialect, this.#request, keys);
    const groups = await readWithPrefetch(reader, { statement, keys, nested: this.nested, rows: 1 });
    const { model, columns, references } = this.#request;
    const maker = new RowMaker(reader.dialect, columns, model.node?.(), references);
    return groups.map(([tuple]) => (tuple ? maker.make(tuple) : null));
  };
}
