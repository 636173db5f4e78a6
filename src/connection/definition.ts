import type { SQL } from "drizzle-orm";
import type { PgColumn, PgDatabase, PgTable } from "drizzle-orm/pg-core";
import type { PostgresJsQueryResultHKT } from "drizzle-orm/postgres-js";

/** A Drizzle database or transaction on postgres.js, whatever its schema. */
export type Queryable = Pick<PgDatabase<PostgresJsQueryResultHKT>, "execute"> & {
  readonly _: { readonly session: object };
};

/** What a connection needs of a request's context. Loads are batched per context object. */
export interface ConnectionContext {
  readonly db: Queryable;
}

export type ColumnName<Table extends PgTable> = keyof Table["_"]["columns"] & string;

export interface CustomFilter<Value, Context> {
  /** The GraphQL type of the value, as for type-graphql's `@Field`. */
  readonly type: () => object;
  readonly description?: string;
  /** Called only for a value that is neither null nor absent. */
  where(this: void, value: Value, context: Context): SQL | undefined;
}

export type FilterDefinitions<Column, Context> = Readonly<
  Record<string, Column | CustomFilter<never, Context>>
>;

/** A table that counts a parent's rows in each run of `width` key values. Its owner keeps it exact. */
export interface Buckets {
  /** In the order of the connection's `parent`. */
  readonly parent: readonly PgColumn[];
  /** floor(key / width) */
  readonly bucket: PgColumn;
  readonly count: PgColumn;
  readonly width: number;
}

export interface ConnectionDefinition<
  Table extends PgTable,
  Node,
  Context,
  Parent extends string,
  Sort extends string,
  Filters,
> {
  /** Starts the names of the GraphQL types, and is part of every cursor. */
  readonly name: string;
  /** The type-graphql class of a row. Nodes are instances of it, with the row's columns assigned. */
  readonly node: () => new () => Node;
  readonly table: Table;
  /** The primary key, or other columns that are unique and not null. The default order. */
  readonly key: readonly ColumnName<Table>[];
  /** The columns that refer to a parent row, for a connection that is a field of that row. */
  readonly parent?: readonly Parent[];
  /** The column for each value of the sort enum. */
  readonly sorts?: Readonly<Record<Sort, ColumnName<Table>>>;
  /** For each field of the filter input, a column or a condition of your own. */
  readonly filters?: Filters;
  /** A condition that is part of every statement, such as "this user's, not deleted". */
  readonly scope?: (context: Context) => SQL | undefined;
  /** A scope that depends on the parent alone. It is checked once for a page or a count, not for each row. */
  readonly parentScope?: (context: Context, parent: Readonly<Record<Parent, SQL>>) => SQL | undefined;
  /** Not used by a request that has a filter or a `scope`. */
  readonly buckets?: Buckets;
  /**
   * Fields whose value is the node of another connection that has its key in the columns `by`.
   * When one is selected, a page's nodes come with it assigned, so its resolver need not wait.
   */
  readonly references?: Readonly<
    Record<string, { to: { readonly $inferRow: object }; by: readonly ColumnName<Table>[] }>
  >;
  /**
   * The columns, beside the key, that each computed field reads. Given this, only the columns that a
   * query needs are fetched. A field that is neither listed nor named like a column needs them all.
   */
  readonly columnsFor?: Readonly<Record<string, readonly ColumnName<Table>[]>>;
}
