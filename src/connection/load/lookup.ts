import type { ConnectionContext } from "../definition/definition.js";
import type { Column, KeyColumn, Model } from "../definition/model.js";
import { keyOf, keyText, type Key, type Row } from "../request/key.js";
import { scopeCondition } from "../sql/conditions.js";
import { lookupStatement, type LookupRequest } from "../sql/statements.js";
import { Batch } from "./batch.js";
import type { RequestState } from "./request-state.js";
import { RowMaker } from "./row-maker.js";

/** Finds nodes in scope by the same unique columns, in batches. */
export class Lookup {
  readonly #batch = new Batch();
  readonly #state: RequestState;
  readonly #request: LookupRequest;
  readonly #rows: RowMaker;

  constructor(
    state: RequestState,
    context: ConnectionContext,
    model: Model,
    by: readonly KeyColumn[],
    columns: readonly Column[],
  ) {
    this.#state = state;
    this.#request = { model, scope: scopeCondition(model, context), by, columns };
    this.#rows = new RowMaker(columns, model.node?.());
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

  /** For rows that hold the values in columns of their own, `from`. */
  async findAll(rows: readonly Row[], from: readonly KeyColumn[]): Promise<(object | null)[]> {
    const keys: Key[] = [];
    const placeOfKey = new Map<string, number>();
    const places = rows.map((row) => {
      const key = keyOf(from, row);
      if (!key) return -1;
      const text = keyText(key);
      let place = placeOfKey.get(text);
      if (place === undefined) placeOfKey.set(text, (place = keys.push(key) - 1));
      return place;
    });
    const found = await this.#fetch(keys);
    return places.map((place) => (place < 0 ? null : (found[place] ?? null)));
  }

  readonly #fetch = async (keys: readonly Key[]): Promise<(object | null)[]> => {
    const { reader } = this.#state;
    const groups = await reader.runBatch(lookupStatement(reader.dialect, this.#request, keys));
    return groups.map(([tuple]) => (tuple ? this.#rows.make(tuple) : null));
  };
}
