import type { SQL } from "drizzle-orm";
import type { PgColumn } from "drizzle-orm/pg-core";
import type { ColumnType, FilterKind } from "./column-type.js";
import type {
  AnyFilter,
  Buckets,
  ConnectionContext,
  LooseDefinition,
  ParentColumns,
  ReferenceDefinition,
  Relation,
  SortField,
} from "./definition.js";
import type { Field } from "./drizzle-internals.js";
import type { ForeignKey } from "./relation.js";

/** Unless a definition has its own `maxPageSize`. */
export const MAX_PAGE_SIZE = 1000;

export interface Column {
  /** The property that holds it in a row. */
  readonly name: string;
  readonly drizzle: Field;
  /** Absent for a type that the engine only passes on, until rows are ordered or found by it. */
  readonly type?: ColumnType;
  /** Set on a column that is joined in for a sort, and is no part of the row. */
  readonly joined?: Reference;
  /** Set on a value that is computed for a sort, and is no part of the row. */
  readonly expression?: SQL;
}

/** A column or an expression that rows are ordered by. */
export interface SortColumn extends Column {
  /** Set on a part of a sort that goes the other way than the request's direction. */
  readonly descending?: boolean;
  /** Set if each request makes its own `expression`. Only such a one has parameters. */
  readonly fromRequest?: (context: ConnectionContext, filter: Readonly<Record<string, unknown>>) => SQL;
  readonly type: ColumnType;
  readonly nullable: boolean;
  /** Whether it tells all rows apart by itself. */
  readonly identifies: boolean;
  /** The name that older cursors have for it, from when it was an expression. */
  readonly formerName?: string;
}

/** A stored column that rows are ordered, filtered or found by. */
export interface KeyColumn extends SortColumn {
  readonly drizzle: PgColumn;
}

export interface ParentColumn extends KeyColumn {
  /** The property of the parent row that it refers to. */
  readonly refersTo: string;
  /** Set if it is a column of a join table, and not of the connection's own. */
  readonly through?: Through;
}

/** How a join table leads to the nodes of a many-to-many list. */
export interface Through {
  readonly table: Relation;
  /** The join table's columns, each with the node's column that it refers to. */
  readonly node: readonly { readonly theirs: KeyColumn; readonly own: KeyColumn }[];
  /** Whether a constraint keeps a pair from being there twice. */
  readonly unique: boolean;
}

/** Which columns tie rows to their parent, if not the definition's `parent`. */
export interface ParentChoice {
  /** Other columns of the same table. */
  readonly by?: ParentColumns;
  /** The name of one of the definition's join tables. */
  readonly through?: string;
}

export interface Reference {
  readonly to: Model;
  readonly by: readonly KeyColumn[];
}

/** The rows of another connection that refer to a row of this one. */
export interface ChildList {
  readonly model: Model;
  readonly parent: readonly ParentColumn[];
}

export interface ColumnFilter {
  readonly column: KeyColumn;
  readonly kind: FilterKind;
}

/** One list that a definition wants marks for. */
export interface WantedMarks {
  /** None for the whole table's list. */
  readonly per: readonly KeyColumn[];
  readonly where?: SQL;
  /** Null stands for the order of the key. */
  readonly sorts: readonly (string | null)[];
  readonly sums: boolean;
  readonly visibleByGroup: boolean;
}

/** A definition that has been checked, with its names resolved to columns. */
export interface Model extends Pick<
  LooseDefinition,
  "name" | "node" | "keyOfId" | "scope" | "parentScope" | "count" | "onScan"
> {
  readonly table: Relation;
  readonly columns: readonly Column[];
  readonly key: readonly KeyColumn[];
  readonly parent: readonly ParentColumn[];
  readonly sorts: ReadonlyMap<string, readonly SortColumn[]>;
  readonly defaultOrder: readonly SortField[];
  readonly maxPageSize: number;
  readonly intervals: boolean;
  readonly filters: ReadonlyMap<string, ColumnFilter | AnyFilter>;
  /** Each gives a numeric that is not null, and has no parameters. */
  readonly sums: ReadonlyMap<string, SQL>;
  readonly buckets?: Buckets;
  readonly marks: readonly WantedMarks[];
  readonly columnsFor?: ReadonlyMap<string, readonly Column[]>;
  readonly references: ReadonlyMap<string, Reference>;
  /** Each is looked up when first needed, as the other connection may be defined later. */
  readonly lists: ReadonlyMap<string, () => ChildList>;
  /** The named columns, which must be unique together. */
  uniqueColumns(names: readonly string[]): KeyColumn[];
  /** The definition's join tables, each by its columns that refer to the parent. */
  readonly through: ReadonlyMap<string, readonly ParentColumn[]>;
  /** As for an entry of `references`. `property` names it in errors. */
  reference(given: ReferenceDefinition<string>, property: string): Reference;
  parentColumns(choice: ParentChoice): readonly ParentColumn[];
  foreignKeys(): ForeignKey[];
}

export function without<C extends Column>(columns: readonly C[], others: readonly Column[]): C[] {
  return columns.filter(({ name }) => !others.some((other) => other.name === name));
}

export function namesOf(columns: readonly Column[]): string[] {
  return columns.map(({ name }) => name);
}

/** The tables that a foreign key of exactly these columns refers to. */
export function tablesReferredTo(foreignKeys: readonly ForeignKey[], columns: readonly Column[]): Relation[] {
  const wanted = namesOf(columns).sort().join();
  return foreignKeys.filter((key) => key.columns.toSorted().join() === wanted).map(({ table }) => table);
}
