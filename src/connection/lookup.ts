import type { SQL } from "drizzle-orm";
import { Batch } from "./batch.js";
import { scopeCondition } from "./conditions.js";
import type { ConnectionContext, Queryable } from "./definition.js";
import { keyOf, keyText, type Key, type Row } from "./list.js";
import type { Column, KeyColumn, Model } from "./model.js";
import { RowLayout } from "./row-layout.js";
import { forEachKey } from "./sql/for-each-key.js";
import { Statement } from "./sql/statement.js";

/** Finds nodes in scope by the same unique columns, in batches. */
export class Lookup {
  readonly #batch = new Batch();
  readonly #model: Model;
  readonly #db: Queryable;
  readonly #scope: SQL | undefined;
  readonly #by: readonly KeyColumn[];
  readonly #layout: RowLayout;

  constructor(model: Model, context: ConnectionContext, by: readonly string[], columns: readonly Column[]) {
    this.#model = model;
    this.#db = context.db;
    this.#scope = scopeCondition(model, context);
    this.#by = model.uniqueColumns(by);
    this.#layout = new RowLayout(columns);
  }

  goesBy(values: Row): boolean {
    let count = 0;
    for (const name in values) if (name !== this.#by[count++]?.name) return false;
    return count === this.#by.length;
  }

  find(values: Row): Promise<object | null> {
    const key = keyOf(this.#by, values);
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
    const statement = new Statement(this.#db, "blind");
    const types = this.#by.map(({ type }) => type.sql);
    const groups = await forEachKey(statement, types, keys, (parts) => {
      const conditions = this.#by.map(({ drizzle }, part) => `${statement.column(drizzle)} = ${parts[part]}`);
      if (this.#scope) conditions.push(statement.embed(this.#scope));
      const columns = this.#layout.columns.map(({ drizzle }) => statement.column(drizzle));
      return `select ${columns.join(", ")} from ${statement.table(this.#model.table)} where ${conditions.join(" and ")}`;
    });
    const Node = this.#model.node();
    return groups.map(([tuple]) => (tuple ? this.#layout.fill(new Node(), tuple) : null));
  };
}
