import { is, SQL } from "drizzle-orm";
import { types } from "node:util";
import { identityOfSql } from "../definition/column-type.js";
import type { KeyColumn, Model, ParentChoice, ParentColumn } from "../definition/model.js";

/** A value as its column stores it: PostgreSQL's text for it, or the SQL that a `customType` makes of it. */
export type Value = string | Computed;

/** Values of key columns. */
export type Key = readonly Value[];

/** A value that only the database can work out. As text, it is equal for equal values. */
export class Computed {
  constructor(readonly expression: SQL) {}

  toString(): string {
    return identityOfSql(this.expression);
  }
}

export type Row = Readonly<Record<string, unknown>>;

interface Stored {
  readonly text: string;
  /** What the value was when it was read, as its owner may change it. */
  readonly rounded: number;
}

// A Date has no microseconds and a number no more than 53 bits, so the stored text is kept aside for those
// that lost some. A Date carries it wherever it is copied to; a number only within its row.
const storedOfDate = new WeakMap<Date, Stored>();
const storedInRow = new WeakMap<object, Record<string, Stored>>();

const FITS_A_DATE = /^[1-9]\d{3}-\d\d-\d\d( [\d:]{8}(\.\d{1,3})?([+-]\d\d(:\d\d)?)?)?$/;

/** Notes that `row[name]` was made from `text`. */
export function keepExact(row: Row, name: string, text: string): void {
  const value = row[name];
  if (typeof value === "object" && types.isDate(value)) {
    if (!FITS_A_DATE.test(text)) storedOfDate.set(value, { text, rounded: value.getTime() });
  } else if (typeof value === "number" && text.length > 15) {
    storedInRow.set(row, { ...storedInRow.get(row), [name]: { text, rounded: value } });
  }
}

/** The text that `row[name]` was read from, if the value has lost some of it. */
export function lostText(row: Row, name: string): string | undefined {
  const value = row[name];
  const stored = types.isDate(value) ? storedOfDate.get(value) : storedInRow.get(row)?.[name];
  return stored && Object.is(stored.rounded, Number(value)) ? stored.text : undefined;
}

/** Undefined if a value could not be in its column. Each is in the row under its column's name, unless it refers to another. */
export function keyOf(
  columns: readonly (KeyColumn & { readonly refersTo?: string })[],
  row: Row,
): Key | undefined {
  const key = [];
  for (const column of columns) {
    const name = column.refersTo ?? column.name;
    const value = row[name];
    if (value == null) return undefined;
    const mayHaveLost = typeof value === "object" || typeof value === "number";
    const stored = (mayHaveLost ? lostText(row, name) : undefined) ?? storedValue(column, value);
    if (stored === undefined || (typeof stored === "string" && !column.type.accepts(stored)))
      return undefined;
    key.push(stored);
  }
  return key;
}

/**
 * The one rule for values: whatever goes to a column is given as a row has it, and goes through that column's own
 * conversion. Undefined if the conversion cannot take it.
 */
export function storedValue({ drizzle, type }: KeyColumn, value: unknown): Value | undefined {
  const isCustom = drizzle.dataType === "custom";
  if (!isCustom && type.sql === "jsonb") return JSON.stringify(value);
  // Drizzle's own conversions of the types that the engine knows would only lose digits, or refuse text.
  if (!isCustom && !type.opaque) return textOf(value);
  try {
    const stored = drizzle.mapToDriverValue(value);
    if (stored == null) return undefined;
    return is(stored, SQL) ? new Computed(stored) : textOf(stored);
  } catch {
    return undefined;
  }
}

/** What a driver would send for a value. */
function textOf(value: unknown): string {
  if (typeof value !== "object") return `${value as string}`;
  if (types.isDate(value)) return String(value.toJSON());
  if (types.isUint8Array(value)) return `\\x${Buffer.from(value).toString("hex")}`;
  if (Array.isArray(value)) return `{${value.map(itemText).join()}}`;
  // An object that does not say how it is written, as a big decimal does, is JSON.
  const text = (value as { toString(): string }).toString();
  return text === "[object Object]" ? JSON.stringify(value) : text;
}

function itemText(item: unknown): string {
  if (item == null) return "NULL";
  return Array.isArray(item) ? textOf(item) : `"${textOf(item).replace(/["\\]/g, "\\$&")}"`;
}

/** The text of a PostgreSQL array. */
export function arrayLiteral(values: readonly string[]): string {
  return textOf(values);
}

/** Equal for equal keys. No value holds a NUL. */
export function keyText(key: Key): string {
  return key.length === 1 ? String(key[0]) : key.join("\0");
}

export interface ParentOptions extends ParentChoice {
  readonly parent?: Row;
}

/** Whose rows are wanted. With no columns, the whole table's. */
export interface Parent {
  readonly columns: readonly ParentColumn[];
  readonly key: Key;
  readonly row: Row;
}

const NO_PARENT: Parent = { columns: [], key: [], row: {} };

/** A parent that is named but missing is an error: taken as none, it would list every parent's rows. */
export function parentOf(model: Model, options: ParentOptions): Parent {
  const { parent: row, by, through } = options;
  if (!("parent" in options) && !by && through === undefined) return NO_PARENT;
  const columns = model.parentColumns(options);
  if (columns.length === 0) throw new Error(`Connection ${model.name} has no parent in its definition.`);
  const key = row && keyOf(columns, row);
  if (key) return { columns, key, row };
  const needed = columns.map(({ refersTo }) => refersTo).join(" and ");
  throw new Error(`Connection ${model.name}: the parent needs a valid ${needed}.`);
}
