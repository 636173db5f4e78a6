// Prefetching. A query such as `{ order { orderLines { totalCount nodes { … } } } }` would take a statement for
// the order, and then two for its lines. As the order's definition declares that `orderLines` is a list, and the
// document says what is selected of it, all three are sent as one statement. The lines and their count are left
// with the loader that the `orderLines` resolver is going to use. A resolver that asks for anything else finds
// nothing there and reads it itself, so prefetching changes how many statements are sent, but never a reply.
import type { Column } from "../definition/model.js";
import { groupsOf, type Reader } from "../drivers/reader.js";
import { keyText, type Key } from "../request/key.js";
import type { ListRequest } from "../request/list-request.js";
import type { ListParts } from "../request/selection.js";
import type { BatchStatement, Keys } from "../sql/batching.js";
import { Combination } from "../sql/combination.js";
import type { Tuple } from "../sql/statement.js";

/** What prefetching needs of a list's loader. */
export interface Primable {
  readonly list: ListRequest;
  /** What can be read of these parts before the parents are known. */
  loadsFor(parts: ListParts): Load[];
  /** Keeps the answers that a parent's statement has read for this loader. */
  prime(kind: string, parents: readonly string[], answers: readonly Tuple[][]): void;
}

/** A list that is selected under each of some rows: the loader that will be asked for it, and for which parts. */
export interface NestedList {
  readonly loader: Primable;
  readonly parts: ListParts;
}

/** One kind of read of a list, such as its page or its count, that can be a part of a larger statement. */
export interface Load {
  readonly loader: Primable;
  readonly kind: string;
  /** Writes its statement, with its parameters numbered after `earlier` others. */
  readonly write: (keys: Keys, earlier: number) => BatchStatement;
  /** For a load of rows: the lists under them, and how many rows of one key are shown. */
  readonly nested?: readonly NestedList[];
  readonly rows?: number;
}

/** The read that a resolver is waiting for, and what may be read with it. */
export interface MainRead {
  readonly statement: BatchStatement;
  readonly keys: readonly Key[];
  readonly nested: readonly NestedList[];
  readonly rows: number;
  /** Other loads for the same keys. */
  readonly siblings?: readonly Load[];
}

/** Each part adds its columns to every row of the result. */
const MOST_PARTS = 12;
/** Any SQLSTATE but a lost connection, a shutdown or a lack of resources, which a second try would meet again. */
const MAY_BE_ONE_PARTS_FAULT = /^(?!08|53|57P)(?=.*\d)[0-9A-Z]{5}$/;

/** The rows of each key of `main`. Whatever else was read is left with the loaders that will be asked for it. */
export async function readWithPrefetch(reader: Reader, main: MainRead): Promise<Tuple[][]> {
  const { statement, nested, siblings = [] } = main;
  const alone = (): Promise<Tuple[][]> => reader.runBatch(statement);
  // A failure would end a transaction, and leave no way to find out which field it belongs to.
  if (!statement.reusable || reader.session.inTransaction || nested.length + siblings.length === 0)
    return alone();

  const prefetch = new Prefetch(main);
  if (prefetch.combination.size === 1) return alone();
  try {
    return prefetch.distribute(await reader.run(prefetch.combination.statement()));
  } catch (error) {
    // When each part is read by itself, the error comes at its own field and the other fields succeed.
    if (MAY_BE_ONE_PARTS_FAULT.test(String((error as { code?: unknown }).code))) return alone();
    throw error;
  }
}

/** The rows of each part of a statement. */
type Parts = readonly Tuple[][];

/** One combined statement, and which loader gets each part's rows. */
class Prefetch {
  readonly combination = new Combination();
  readonly #primers: ((parts: Parts) => void)[] = [];

  constructor(private readonly main: MainRead) {
    const { statement, keys, nested, rows, siblings = [] } = main;
    const place = this.combination.add(() => statement);
    for (const load of siblings) this.#add(load, keys, () => keys.map(keyText));
    this.#addNested(place, nested, rows);
  }

  distribute(tuples: readonly Tuple[]): Tuple[][] {
    const parts = this.combination.split(tuples);
    for (const prime of this.#primers) prime(parts);
    return groupsOf(this.main.statement, parts[0] ?? []);
  }

  /** Adds the lists whose parents are the rows of the part at `place`. */
  #addNested(place: number, nested: readonly NestedList[], rowsOfOneKey?: number): void {
    const { columns, keyCount } = this.combination.part(place);
    const count = keyCount === 1 ? rowsOfOneKey : undefined;
    const added: Load[] = [];
    for (const { loader, parts } of nested) {
      const indexes = indexesOfKey(loader, columns);
      if (indexes.includes(-1)) continue;
      const keysOf = (found: Parts): string[] =>
        (found[place] ?? [])
          .slice(0, count)
          .map((row) => keyText(indexes.map((index) => String(row[index]))));
      for (const load of loader.loadsFor(parts)) {
        // Aliases with equal arguments share a loader.
        if (added.some((other) => other.loader === loader && other.kind === load.kind)) continue;
        added.push(load);
        this.#add(load, this.combination.keysIn(place, indexes, count), keysOf);
      }
    }
  }

  #add(load: Load, keys: Keys, keysOf: (parts: Parts) => string[]): void {
    const { combination } = this;
    if (combination.size >= MOST_PARTS) return;
    let place: number;
    try {
      place = combination.add((earlier) => load.write(keys, earlier));
    } catch {
      // A function of the definition has thrown. It will throw again for the field that it belongs to.
      return;
    }
    this.#primers.push((parts) => {
      const found = keysOf(parts);
      load.loader.prime(
        load.kind,
        found,
        groupsOf(combination.part(place), parts[place] ?? [], found.length),
      );
    });
    this.#addNested(place, load.nested ?? [], load.rows);
  }
}

/** Where a parent's row has the values that a list refers to, or -1 for one that it does not hold as it is stored. */
function indexesOfKey({ list }: Primable, columns: readonly Column[]): number[] {
  return list.parent.map(({ refersTo, type: wanted }) =>
    columns.findIndex(({ name, type }) => name === refersTo && type?.sql === wanted.sql && !type.codec),
  );
}
