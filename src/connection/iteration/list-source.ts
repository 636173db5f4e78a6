import type { CursorCodec } from "../cursor.js";
import type { Queryable } from "../definition.js";
import { cursorsOf, type Key, type List, type Row } from "../list.js";
import type { Tuple } from "../row-layout.js";
import { keyValues } from "../sql/for-each-key.js";
import { fetchRows, selectRows, UNLIMITED } from "../sql/rows.js";
import { Scan } from "../sql/scan.js";
import { Statement } from "../sql/statement.js";
import { openSnapshot } from "./snapshot.js";
import type { PageRange, PageSource, SourcePage } from "./strategies.js";

export interface RowPage extends SourcePage {
  readonly rows: Row[];
  cursorAt(index: number): string | null;
}

export interface SourceOptions {
  readonly list: List;
  readonly parent: Row | undefined;
  readonly key: Key;
  /** The lists whose rows are attached to each row, by property name. */
  readonly children: readonly (readonly [string, List])[];
  readonly pageSize: number;
  readonly start: string | null;
  readonly signal: AbortSignal | undefined;
}

/** Reads one parent's rows of a list for the strategies. */
export class ListSource implements PageSource<RowPage> {
  readonly pageSize: number;
  readonly start: string | null;
  readonly #options: SourceOptions;
  readonly #cursors: CursorCodec;

  constructor(options: SourceOptions) {
    this.pageSize = options.pageSize;
    this.start = options.start;
    this.#options = options;
    this.#cursors = cursorsOf(options.list, options.key);
  }

  async read({ after, before, offset, limit = this.pageSize }: PageRange): Promise<RowPage> {
    const { list, key, signal } = this.#options;
    const range = {
      after: this.#cursors.decode(after, "after"),
      before: this.#cursors.decode(before, "before"),
      offset,
      limit: Math.min(limit + 1, UNLIMITED),
    };
    const [tuples = []] = await fetchRows(list, [key], range, signal);
    const hasMore = tuples.length > limit;
    if (hasMore) tuples.pop();
    return this.#page(list.db, tuples, hasMore);
  }

  async boundary(after: string | null): Promise<string | null> {
    const { list, key, signal } = this.#options;
    const range = {
      after: this.#cursors.decode(after, "after"),
      offset: this.pageSize,
      limit: 1,
      keysOnly: true,
    };
    const tuple = (await fetchRows(list, [key], range, signal))[0]?.[0];
    return tuple ? this.#cursors.encode(tuple, true) : null;
  }

  async *scroll(): AsyncGenerator<RowPage> {
    const { list, key, signal } = this.#options;
    const range = { after: this.#cursors.decode(this.start, "after"), limit: UNLIMITED };
    const snapshot = await openSnapshot(list.db);
    try {
      const statement = new Statement(snapshot.db, "blind");
      const parent = keyValues(
        statement,
        list.parent.map(({ type }) => type.sql),
        key,
      );
      const query = statement.query(selectRows(new Scan(statement, list, parent), range));
      for await (const tuples of (signal ? query.signal(signal) : query).cursor(this.pageSize)) {
        yield await this.#page(snapshot.db, tuples, tuples.length === this.pageSize);
      }
    } finally {
      await snapshot.close();
    }
  }

  async #page(db: Queryable, tuples: readonly Tuple[], hasMore: boolean): Promise<RowPage> {
    const { list, parent, children, signal } = this.#options;
    const rows = tuples.map((tuple) => rowOf(list, parent, tuple));
    const keys = children.length > 0 ? tuples.map((tuple) => this.#keyIn(tuple)) : [];
    for (const [property, child] of children) {
      const groups = await fetchRows({ ...child, db }, keys, { limit: UNLIMITED }, signal);
      rows.forEach((row, index) => {
        const owner = Object.fromEntries(
          child.parent.map(({ name }, part) => [name, row[list.model.key[part]?.name ?? ""]]),
        );
        row[property] = groups[index]?.map((tuple) => rowOf(child, owner, tuple));
      });
    }
    const cursorAt = (index: number): string | null => {
      const tuple = tuples[index];
      return tuple ? this.#cursors.encode(tuple) : null;
    };
    return { rows, size: rows.length, hasMore, endCursor: cursorAt(rows.length - 1), cursorAt };
  }

  /** From the tuple, since a row's values may have been through a number or a Date. */
  #keyIn(tuple: Tuple): Key {
    const { list, key } = this.#options;
    return list.model.key.map(({ name }) => {
      const named = (column: { name: string }): boolean => column.name === name;
      return key[list.parent.findIndex(named)] ?? String(tuple[list.layout.columns.findIndex(named)]);
    });
  }
}

function rowOf(list: List, parent: Row | undefined, tuple: Tuple): Record<string, unknown> {
  const row: Record<string, unknown> = {};
  for (const { name } of list.parent) row[name] = parent?.[name];
  return list.layout.fill(row, tuple);
}
