import { is, type DriverValueDecoder } from "drizzle-orm";
import { PgColumn } from "drizzle-orm/pg-core";
import { decoderOf } from "../definition/drizzle-internals.js";
import type { Column } from "../definition/model.js";
import { keepExact, lostText } from "../request/key.js";
import type { Parent } from "../request/parent.js";
import type { SelectedReference } from "../request/projection.js";
import type { Tuple } from "../sql/statement.js";

export type MutableRow = Record<string, unknown>;

interface Slot {
  readonly name: string;
  readonly index: number;
  readonly decoder: DriverValueDecoder<unknown, unknown>;
  /** Whether the value may hold less than the text that it is made from. */
  readonly rounds: boolean;
}

interface ReferenceSlot {
  readonly field: string;
  /** Of a column of its key, which is null only where there is no such row. */
  readonly index: number;
  readonly maker: RowMaker;
}

const slotsOfColumn = new WeakMap<Column, Omit<Slot, "index">>();

/** Turns tuples of some columns into rows, with values converted as Drizzle would. */
export class RowMaker {
  readonly #slots: Slot[] = [];
  readonly #references: ReferenceSlot[] = [];
  readonly #Class: (new () => object) | undefined;

  /** The columns begin at `start` in a tuple, and those of the references follow them. */
  constructor(
    columns: readonly Column[],
    Class?: new () => object,
    references: readonly SelectedReference[] = [],
    start = 0,
  ) {
    columns.forEach((column, at) => {
      if (column.joined || column.expression) return;
      const { name, decoder, rounds } = slotOf(column);
      this.#slots.push({ name, index: start + at, decoder, rounds });
    });
    this.#Class = Class;
    let next = start + columns.length;
    for (const { field, to, columns: theirs } of references) {
      const index = next + theirs.findIndex(({ name }) => name === to.key[0]?.name);
      this.#references.push({ field, index, maker: new RowMaker(theirs, to.node?.(), [], next) });
      next += theirs.length;
    }
  }

  /** The columns that a parent fixes are not fetched, but taken from it. */
  make(tuple: Tuple, parent?: Parent): MutableRow {
    const row = (this.#Class ? new this.#Class() : {}) as MutableRow;
    if (parent) inherit(row, parent);
    for (const { name, index, decoder, rounds } of this.#slots) {
      const value = tuple[index];
      row[name] = value === null ? null : decoder.mapFromDriverValue(value);
      if (rounds && typeof value === "string") keepExact(row, name, value);
    }
    for (const { field, index, maker } of this.#references)
      row[field] = tuple[index] === null ? null : maker.make(tuple);
    return row;
  }
}

function slotOf(column: Column): Omit<Slot, "index"> {
  let slot = slotsOfColumn.get(column);
  if (!slot) {
    const { name, drizzle, type } = column;
    const rounds = !!type && is(drizzle, PgColumn) && ["date", "number", "custom"].includes(drizzle.dataType);
    slotsOfColumn.set(column, (slot = { name, decoder: decoderOf(drizzle), rounds }));
  }
  return slot;
}

function inherit(row: MutableRow, parent: Parent): void {
  for (const { name, refersTo } of parent.columns) {
    const value = (row[name] = parent.row[refersTo]);
    const lost = typeof value === "number" && lostText(parent.row, refersTo);
    if (lost) keepExact(row, name, lost);
  }
}
