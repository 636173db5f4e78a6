import { entryOf, memoized } from "../definition/cache.js";
import type { Decode } from "../definition/drizzle-internals.js";
import type { Column } from "../definition/model.js";
import { keepExact, lostText, type Parent } from "../request/key.js";
import type { ListPlan } from "../request/list-request.js";
import type { SelectedReference } from "../request/projection.js";
import { cellsOf } from "../sql/batching.js";
import type { Dialect, Tuple } from "../sql/statement.js";

export type MutableRow = Record<string, unknown>;

interface Slot {
  readonly name: string;
  readonly index: number;
  readonly decode: Decode;
  /** Whether the value may be a key, and so must not lose any of the text that it is made from. */
  readonly exact: boolean;
}

interface ReferenceSlot {
  readonly field: string;
  /** Of a column of its key, which is null only where there is no such row. */
  readonly index: number;
  readonly maker: RowMaker;
}

/** Turns tuples of some columns into rows, with values converted as Drizzle would. */
export class RowMaker {
  readonly #slots: Slot[] = [];
  readonly #references: ReferenceSlot[] = [];
  readonly #Class: (new () => object) | undefined;

  /** The columns begin at `start` in a tuple, and those of the references follow them. */
  constructor(
    dialect: Dialect,
    columns: readonly Column[],
    Class?: new () => object,
    references: readonly SelectedReference[] = [],
    start = 0,
  ) {
    const cells = cellsOf([...columns, ...references.flatMap(({ joined }) => joined)]);
    for (const { name, drizzle, type, joined, expression } of columns) {
      if (joined || expression) continue;
      const index = start + cells.findLastIndex((cell) => cell.name === name);
      this.#slots.push({ name, index, decode: dialect.decoder(drizzle), exact: !!type && !type.opaque });
    }
    this.#Class = Class;
    let next = start + columns.length;
    for (const { field, to, columns: theirs } of references) {
      const index = next + theirs.findIndex(({ name }) => name === to.key[0]?.name);
      this.#references.push({ field, index, maker: new RowMaker(dialect, theirs, to.node?.(), [], next) });
      next += theirs.length;
    }
  }

  /** The columns that a parent fixes are not fetched, but taken from it. */
  make(tuple: Tuple, parent?: Parent): MutableRow {
    const row = (this.#Class ? new this.#Class() : {}) as MutableRow;
    if (parent) inherit(row, parent);
    for (const { name, index, decode, exact } of this.#slots) {
      const fetched = tuple[index];
      const value = (row[name] = fetched === null ? null : decode(fetched));
      if (exact && value !== fetched && typeof fetched === "string") keepExact(row, name, fetched);
    }
    for (const { field, index, maker } of this.#references)
      row[field] = tuple[index] === null ? null : maker.make(tuple);
    return row;
  }
}

function inherit(row: MutableRow, parent: Parent): void {
  for (const { name, refersTo, through } of parent.columns) {
    if (through) continue;
    const value = (row[name] = parent.row[refersTo]);
    const lost = typeof value === "number" && lostText(parent.row, refersTo);
    if (lost) keepExact(row, name, lost);
  }
}

/** A plan's rows are made alike for all its requests. Its `columns` stand for it, as no other plan has that very list. */
const makers = memoized<Dialect, WeakMap<object, RowMaker>>(() => new WeakMap());

/** For the nodes of a list. */
export function nodeMakerOf(dialect: Dialect, { columns, model, references }: ListPlan): RowMaker {
  return entryOf(makers(dialect), columns, () => new RowMaker(dialect, columns, model.node?.(), references));
}
