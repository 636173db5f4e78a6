import type { SQL } from "drizzle-orm";
import { allOf, filterCondition, parentCondition, scopeCondition } from "./conditions.js";
import { CursorCodec } from "./cursor.js";
import type { Buckets, ConnectionContext, Queryable } from "./definition.js";
import { without, type Column, type KeyColumn, type Model } from "./model.js";
import { RowLayout } from "./row-layout.js";
import { resolveOrdering, type Ordering, type SortField } from "./sort.js";

/** Values of key columns, as text. */
export type Key = readonly string[];

export type Row = Readonly<Record<string, unknown>>;

export interface ListOptions {
  readonly orderBy?: readonly SortField[] | null;
  readonly filter?: object | null;
  /** Whether the list is of one parent's rows, and not of the whole table's. */
  readonly nested: boolean;
  /** Absent: all of them. */
  readonly columns?: readonly Column[];
}

/** Which rows a request is about and in what order, for any parent. Statements are built from this alone. */
export interface List {
  readonly db: Queryable;
  readonly model: Model;
  readonly parent: readonly KeyColumn[];
  readonly ordering: Ordering;
  readonly layout: RowLayout;
  /** The scope and the filter. */
  readonly condition?: SQL;
  /** The part of the scope that holds for all of a parent's rows or none. */
  readonly parentCondition?: (key: readonly SQL[]) => SQL | undefined;
  readonly filtered: boolean;
  /** Set when the buckets count exactly these rows. */
  readonly buckets?: ListBuckets;
}

export interface ListBuckets extends Buckets {
  /** Whether the list is in the buckets' order, one way or the other. */
  readonly ordered: boolean;
}

export function resolveList(model: Model, context: ConnectionContext, options: ListOptions): List {
  const parent = options.nested ? model.parent : [];
  const key = without(model.key, parent);
  const ordering = resolveOrdering(model, key, options.orderBy ?? []);
  const scope = options.nested ? model.scope?.(context) : scopeCondition(model, context);
  const filter = options.filter ? filterCondition(model, context, options.filter) : undefined;
  const condition = allOf(scope, filter);
  const buckets = options.nested && !condition ? model.buckets : undefined;
  return {
    db: context.db,
    model,
    parent,
    ordering,
    layout: new RowLayout(without(options.columns ?? model.columns, parent), ordering),
    condition,
    parentCondition: options.nested ? (key) => parentCondition(model, context, key) : undefined,
    filtered: filter !== undefined,
    buckets: buckets && { ...buckets, ordered: ordering[0]?.column.name === key[0]?.name },
  };
}

/** Undefined if a value could not be in its column. */
export function keyOf(columns: readonly KeyColumn[], row: Row): Key | undefined {
  const key = [];
  for (const { name, drizzle, type } of columns) {
    const value = row[name];
    const text = String(value instanceof Date ? drizzle.mapToDriverValue(value) : value);
    if (value == null || !type.accepts(text)) return undefined;
    key.push(text);
  }
  return key;
}

/** Equal for equal keys. No value holds a NUL. */
export function keyText(key: Key): string {
  return key.length === 1 ? (key[0] ?? "") : key.join("\0");
}

/** A parent that is named but missing is an error: taken as none, it would list every parent's rows. */
export function parentKey({ name, parent }: Model, options: { readonly parent?: Row }): Key {
  if (!("parent" in options)) return [];
  if (parent.length === 0) throw new Error(`Connection ${name} has no parent in its definition.`);
  const key = options.parent && keyOf(parent, options.parent);
  if (key) return key;
  throw new Error(
    `Connection ${name}: the parent needs a valid ${parent.map((column) => column.name).join(" and ")}.`,
  );
}

export function cursorsOf({ model, ordering }: List, parent: Key): CursorCodec {
  return new CursorCodec(model.name, parent, ordering);
}
