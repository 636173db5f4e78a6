import type { SQL } from "drizzle-orm";
import type { PgTable } from "drizzle-orm/pg-core";
import type { PagingArguments } from "./arguments.js";
import type { CustomFilter } from "./definition.js";
import type { ColumnFilter } from "./graphql/column-filters.js";
import type { ConnectionResult, Edge } from "./graphql/connection-type.js";
import type { Iteration, IterationOptions } from "./iteration/iteration.js";
import type { Selection } from "./projection.js";
import type { SortField } from "./sort.js";

export type FilterValues<Table extends PgTable, Filters> = {
  readonly [Name in keyof Filters]?:
    | (Filters[Name] extends keyof Table["_"]["columns"]
        ? ColumnFilter<Table["_"]["columns"][Filters[Name]]>
        : Filters[Name] extends { where(value: infer Value, context: never): unknown }
          ? Value
          : never)
    | null;
};

export interface ListArguments<Sort extends string, Filter> {
  readonly orderBy?: readonly SortField<Sort>[] | null;
  readonly filter?: Filter | null;
}

type Children = Readonly<Record<string, { readonly $inferRow: object }>>;

/** A table as a Relay connection: its GraphQL types, and the ways to read it. */
export interface Connection<Row, Node, Context, Parent, Sort extends string, Filter> {
  /** For `@Query(() => companies.Connection)`. */
  readonly Connection: new (...args: never[]) => ConnectionResult<Node>;
  /** For a mutation's payload. */
  readonly Edge: new (...args: never[]) => Edge<Node>;
  /** For `@Args(() => companies.Args)`. */
  readonly Args: new () => object;

  /** Types only, as in `args: typeof companies.$inferArgs`. */
  readonly $inferArgs: PagingArguments & ListArguments<Sort, Filter>;
  readonly $inferRow: Row;

  /** The value of a connection field: one parent's rows, or with no `parent` the whole table's. */
  resolve(
    context: Context,
    args: PagingArguments & ListArguments<Sort, Filter>,
    options?: { readonly parent?: Parent; readonly info?: Selection },
  ): ConnectionResult<Node>;

  /** The node in scope that has these values in unique columns. Calls in one tick share a statement. */
  find(
    context: Context,
    by: { readonly [Name in keyof Row]?: Row[Name] | string | null },
    options?: { readonly info?: Selection },
  ): Promise<Node | null>;

  /** A node with its cursor in the default order. */
  edge(node: Node, options?: { readonly parent?: Parent }): Edge<Node>;

  /** A filter for another connection: some row of this one, tied to it by `link`, must match. */
  matching(link: SQL, description?: string): CustomFilter<Filter, Context>;

  /** All the rows, a page in memory at a time. */
  iterate<Include extends Children = Record<never, never>>(
    context: Context,
    options?: IterationOptions &
      ListArguments<Sort, Filter> & {
        readonly parent?: Parent;
        /** Connections whose parent is this one's key. Each row gets all its rows of each. */
        readonly include?: Include;
      },
  ): Iteration<Row & { [Name in keyof Include]: Include[Name]["$inferRow"][] }>;
}
