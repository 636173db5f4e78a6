import type { SQL } from "drizzle-orm";
import type { PgColumn, PgMaterializedView, PgTable, PgView } from "drizzle-orm/pg-core";

/** A Drizzle database or transaction on postgres.js, node-postgres or PGlite, whatever its schema. */
export interface Queryable {
  readonly execute: (query: SQL) => unknown;
  readonly _: { readonly session: object };
}

/** What a connection needs of a request's context. Loads are batched per context object. */
export interface ConnectionContext {
  readonly db: Queryable;
}

export type Relation = PgTable | PgView | PgMaterializedView;

export type ColumnsOf<Table extends Relation> = Table extends PgTable
  ? Table["_"]["columns"]
  : Table extends { readonly _: { readonly selectedFields: infer Fields } }
    ? Fields
    : never;

export type ColumnName<Table extends Relation> = keyof ColumnsOf<Table> & string;

/** Columns that refer to a parent row: named as in that row, or each with the property that it refers to. */
export type ParentColumns<Own extends string = string> = readonly Own[] | Readonly<Record<Own, string>>;

export interface CustomFilter<Value, Context> {
  /**
   * The GraphQL type of the value: as for type-graphql's `@Field`, a graphql-js input type, its name
   * in SDL, or a connection, for that one's filter. Not needed without GraphQL.
   */
  readonly type?: () => object | string;
  readonly description?: string;
  /** Called only for a value that is neither null nor absent. */
  where(this: void, value: Value, context: Context): SQL | undefined;
}

export type FilterDefinitions<Column, Context> = Readonly<
  Record<string, Column | CustomFilter<never, Context>>
>;

/** The row of another connection that has its key in the columns `by`. */
export interface ReferenceDefinition<Column> {
  readonly to: { readonly $inferRow: object };
  readonly by: readonly Column[];
}

/** A value computed from the row's own columns. */
export interface ExpressionDefinition<Context = ConnectionContext> {
  /** A function may use a value of the request, as a search rank does. A cursor is then tied to that value. */
  readonly expression: SQL | ((context: Context, filter: Readonly<Record<string, unknown>>) => SQL);
  /** As PostgreSQL names it, such as "integer". A cursor's value is checked against it. */
  readonly type: string;
}

/** A column of the row that this one refers to. */
export interface RelatedSort<Column> extends ReferenceDefinition<Column> {
  readonly column: string;
}

/** A column or an expression may be wrapped in `desc()`. An expression that is given without a type must be text. */
export type SortPart<Column, Context = ConnectionContext> =
  Column | SQL | ((ExpressionDefinition<Context> | RelatedSort<Column>) & { readonly descending?: boolean });

/** A field that lists another connection's rows under each row of this one. */
export interface ListDefinition {
  /**
   * A function that returns the other connection, which may be defined later. Its result is typed `void` so
   * that TypeScript can infer the types of two connections that name each other.
   */
  readonly to: () => void;
  /** As given to `resolve`, if the rows are not listed by the other connection's own `parent`. */
  readonly by?: ParentColumns;
  /** As given to `resolve`, for a many-to-many list. */
  readonly through?: string;
}

/** Some of a table's columns, as a list or each with the property that it refers to. */
type SomeColumns<Own extends string, Theirs> = readonly Own[] | { readonly [Name in Own]?: Theirs };

/** A join table, each of whose rows pairs a parent with a node. */
export interface ThroughDefinition<Pairs extends Relation = PgTable, NodeColumn = string> {
  readonly table: Pairs;
  /** Its columns that refer to the parent row, as in `{ tagId: "id" }`. */
  readonly parent: SomeColumns<ColumnName<Pairs>, string>;
  /** Its columns that refer to the node, as in `{ ticketId: "id" }`. */
  readonly node: SomeColumns<ColumnName<Pairs>, NodeColumn>;
}

export interface SortField<Name extends string = string> {
  readonly field: Name;
  readonly direction?: "ASC" | "DESC";
  readonly nulls?: "FIRST" | "LAST" | null;
}

/** A table that counts a parent's rows in each run of `width` key values. Its owner keeps it exact. */
export interface Buckets {
  /** In the order of the connection's `parent`. */
  readonly parent: readonly PgColumn[];
  /** floor(key / width) */
  readonly bucket: PgColumn;
  readonly count: PgColumn;
  readonly width: number;
  /** A condition that is false while they may be wrong. Requests then scan. */
  readonly exact?: SQL;
}

/** Which lists to keep marks for. */
export interface MarksDefinition<Column extends string = string, Sort extends string = string> {
  /** The whole table's list, or each parent's. Without this and `per`: both. */
  readonly of?: "table" | "parent";
  /** Marks for each group of rows that are equal in these columns. */
  readonly per?: readonly Column[];
  /** Absent: every sort, and the order of the key. Empty: only that order. */
  readonly sorts?: readonly Sort[];
  /** False leaves the definition's `sums` out of this list's marks. */
  readonly sums?: boolean;
  /** For the list whose `scope`, or a filter of your own, has this very condition. It may read only the row. */
  readonly where?: SQL;
  /** Your word that row-level security shows a role all of a group's rows, or none of them. */
  readonly visibleByGroup?: boolean;
}

/** What `checkMarks` found of one sort in one list. */
export interface MarksCheck {
  /** Null for the order of the key. */
  readonly sort: string | null;
  readonly per: readonly string[];
  /** The list's condition, if it has one. */
  readonly where?: string;
  readonly state: "active" | "stale" | "no index" | "missing" | "wrong";
  /** With "no index": the statement that makes it. */
  readonly index?: string;
  /** With "stale", "missing" or "wrong": why, and what to do. */
  readonly advice?: string;
}

/** A count, a jump or sums that had to scan, on a connection with marks. */
export interface ScanReport extends Pick<MarksCheck, "sort" | "per"> {
  readonly connection: string;
  /** The first four are states of the database. The others name the part of the request that no marks fit. */
  readonly reason:
    "stale" | "no index" | "missing" | "row-level security" | "group" | "filter" | "sort" | "sums";
  /** What to change, as a sentence or two. */
  readonly advice: string;
}

export interface ConnectionDefinition<
  Table extends Relation,
  Node,
  Context,
  Parent extends string,
  Sort extends string,
  Filters,
  Pairs extends Record<string, Relation> = Record<string, PgTable>,
  Sum extends string = string,
> {
  /** Starts the names of the GraphQL types, and is part of every cursor. */
  readonly name: string;
  /** The class of a row. Nodes are instances of it, with the row's columns assigned, or else plain objects. */
  readonly node?: () => new () => Node;
  /** A table, an alias of one, or a view. */
  readonly table: Table;
  /** The primary key, or other columns that are unique and not null. It breaks every sort's ties. */
  readonly key: readonly ColumnName<Table>[];
  /** The key of the row that an id stands for, as `around` is given in GraphQL. Absent: the id is the key. */
  readonly keyOfId?: (id: string) => { readonly [Name in ColumnName<Table>]?: unknown } | undefined;
  /** For a connection that is a field of a parent row. */
  readonly parent?: ParentColumns<Parent>;
  /** For many-to-many lists: the join table for each kind of parent, under the name that `resolve` is given. */
  readonly through?: {
    readonly [Name in keyof Pairs]: ThroughDefinition<Pairs[Name], NoInfer<ColumnName<Table>>>;
  };
  /** For each value of the sort enum, what to sort by. In a list, each part breaks the ties of those before. */
  readonly sorts?: Readonly<
    Record<Sort, SortPart<ColumnName<Table>, Context> | readonly SortPart<ColumnName<Table>, Context>[]>
  >;
  /** For a sort by a column that was once a sort by an expression: the name that it had then. Its old cursors still work. */
  readonly formerSorts?: Readonly<Partial<Record<NoInfer<Sort>, string>>>;
  /** The order of a request that has no `orderBy`. Absent: the key's. */
  readonly defaultOrder?: readonly SortField<NoInfer<Sort>>[];
  /** The largest `first` or `last` that a request may have: 1,000. */
  readonly maxPageSize?: number;
  /** False leaves `intervals` out of the connection's GraphQL type. */
  readonly intervals?: boolean;
  /** For each field of the filter input, a column or a condition of your own. */
  readonly filters?: Filters;
  /** What `sums` adds up over a list: for each name, a column of numbers or an expression of the row. */
  readonly sums?: Readonly<Record<Sum, ColumnName<Table> | SQL>>;
  /** A condition that is part of every statement, such as "this user's, not deleted". */
  readonly scope?: (context: Context) => SQL | undefined;
  /** A scope that depends on the parent alone. It is checked once for a page or a count, not for each row. */
  readonly parentScope?: (context: Context, parent: Readonly<Record<Parent, SQL>>) => SQL | undefined;
  /** Not used by a request that has a filter or a `scope`. */
  readonly buckets?: Buckets;
  /** Counts and jumps with no scan, in each sort that has an index, once `setupSql` has been run. */
  readonly marks?:
    | boolean
    | MarksDefinition<ColumnName<Table>, NoInfer<Sort>>
    | readonly MarksDefinition<ColumnName<Table>, NoInfer<Sort>>[];
  /** On a connection with `marks`, called whenever a count, a jump or sums scan. The request does not wait for it. */
  readonly onScan?: (report: ScanReport, context: Context) => unknown;
  /** A SELECT of how many rows meet the condition `rows`, from sums that you keep. Undefined has them counted. */
  readonly count?: (rows: SQL) => SQL | undefined;
  /** When one of these fields is selected, nodes come with it assigned, so its resolver need not wait. */
  readonly references?: Readonly<Record<string, ReferenceDefinition<ColumnName<Table>>>>;
  /**
   * The fields whose resolvers pass their node and their arguments to another connection's `resolve`. When a
   * query selects one, its rows are read in the same statement as the nodes.
   */
  readonly lists?: Readonly<Record<string, ListDefinition>>;
  /**
   * The columns, beside the key, that each computed field reads. Given this, only the columns that a
   * query needs are fetched. A field that is neither listed nor named like a column needs them all.
   */
  readonly columnsFor?: Readonly<Record<string, readonly ColumnName<Table>[]>>;
}

export type AnyFilter = CustomFilter<unknown, ConnectionContext>;

/** A definition as the engine sees it: names, with no inferred types. */
export type LooseDefinition = ConnectionDefinition<
  PgTable,
  object,
  ConnectionContext,
  string,
  string,
  Readonly<Record<string, string | AnyFilter>>
>;
