import type { SQL } from "drizzle-orm";
import type {
  ColumnsOf,
  CustomFilter,
  MarksCheck,
  ParentColumns,
  Queryable,
  Relation,
} from "../definition/definition.js";
import type { Iteration, IterationOptions } from "../iteration/iteration.js";
import type { Edge, WholeConnectionResult } from "../load/connection-result.js";
import type { ListArguments } from "../request/list-request.js";
import type { PagingArguments } from "../request/paging.js";
import type { Selection } from "../request/selection.js";
import type { ColumnFilterValue } from "./column-filter-values.js";
import type { Json, PlainPage } from "./plain-page.js";

export type FilterValues<Table extends Relation, Filters> = {
  readonly [Name in keyof Filters]?:
    | (Filters[Name] extends keyof ColumnsOf<Table>
        ? ColumnFilterValue<ColumnsOf<Table>[Filters[Name]]>
        : Filters[Name] extends { enum: true; column: infer Column extends keyof ColumnsOf<Table> }
          ? ColumnFilterValue<ColumnsOf<Table>[Column]>
          : Filters[Name] extends { where(value: infer Value, context: never): unknown }
            ? Value
            : never)
    | null;
} & {
  readonly [Name in Exclude<"and" | "or", keyof Filters>]?: readonly FilterValues<Table, Filters>[] | null;
} & {
  readonly [Name in Exclude<"not", keyof Filters>]?: FilterValues<Table, Filters> | null;
};

/** The properties that a parent row needs. */
export type ParentRow<Row, Parent extends string, Given> = [Parent] extends [never]
  ? never
  : Given extends Readonly<Record<Parent, infer Theirs extends string>>
    ? Record<Theirs, Row[Parent & keyof Row]>
    : Pick<Row, Parent & keyof Row>;

/** A node with the fields of `references`, which it has when a query selects them. */
export type WithReferences<Node, References> = [Exclude<keyof References, keyof Node>] extends [never]
  ? Node
  : Node & {
      [Name in Exclude<keyof References, keyof Node>]?: References[Name] extends {
        to: { $inferNode: infer Theirs };
      }
        ? Theirs | null
        : never;
    };

/** A row of the definition's `parent`, or any other with the columns or the join table that refer to it. */
type Under<Row, Parent, Through> =
  | { readonly parent?: Parent; readonly by?: undefined; readonly through?: undefined }
  | {
      readonly parent: object;
      readonly by: ParentColumns<keyof Row & string> | Partial<Record<keyof Row, string>>;
      readonly through?: undefined;
    }
  | { readonly parent: object; readonly by?: undefined; readonly through: Through };

type Children = Readonly<Record<string, { readonly $inferRow: object }>>;

/** A table as a Relay connection: the ways to read it. */
export interface Connection<Row, Node, Context, Parent, Sort extends string, Filter, Through = never> {
  /** Types only, as in `args: typeof companies.$inferArgs`. */
  readonly $inferArgs: PagingArguments & ListArguments<Sort, Filter>;
  readonly $inferRow: Row;
  readonly $inferNode: Node;

  /** The value of a connection field: one parent's rows, or with no `parent` the whole table's. */
  resolve(
    context: Context,
    args?: PagingArguments & ListArguments<Sort, Filter>,
    options?: Under<Row, Parent, Through> & { readonly info?: Selection },
  ): WholeConnectionResult<Node>;

  /** A page as plain JSON: the chosen `columns` or else all, and with `count`, how many rows the list has. */
  page<Name extends keyof Row = keyof Row, Count extends boolean = false>(
    context: Context,
    args?: PagingArguments & ListArguments<Sort, Filter>,
    options?: Under<Row, Parent, Through> & { readonly columns?: readonly Name[]; readonly count?: Count },
  ): Promise<
    PlainPage<{ [Column in Name]: Json<Row[Column]> }> &
      (Count extends true ? { readonly totalCount: number } : { readonly totalCount?: undefined })
  >;

  /** Gives back untrusted arguments with their type, or throws a `RequestError` that says what is wrong. */
  parseArgs(this: void, given: unknown): PagingArguments & ListArguments<Sort, Filter>;

  /** The node in scope that has these values in unique columns. Calls in one tick share a statement. */
  find(
    context: Context,
    by: { readonly [Name in keyof Row]?: Row[Name] | string | null },
    options?: { readonly info?: Selection },
  ): Promise<Node | null>;

  /** A node with its cursor in the default order. */
  edge(node: Node, options?: Under<Row, Parent, Through>): Edge<Node>;

  /** A filter for another connection: some row of this one, tied to it by `link`, must match. */
  matching(link: SQL, description?: string): CustomFilter<Filter, Context> & { readonly type: () => object };

  /** The condition for the rows in scope that match, for a statement of your own. Undefined means all. */
  where(context: Context, filter?: Filter | null): SQL | undefined;

  /**
   * One statement for a migration, which makes the marks that the definition asks for and keeps those that are there.
   * Given the SQL of earlier migrations as `after`, it leaves out the shared functions that have not changed.
   */
  setupSql(db: Queryable, options?: { readonly after?: string }): string;

  /** Compares the marks of each sort with a recount. It only reads. */
  checkMarks(db: Queryable): Promise<MarksCheck[]>;

  /** Counts all the marks afresh, and first sets up any that are missing. Run it as the table's owner. */
  repairMarks(db: Queryable): Promise<void>;

  /** One statement that removes whatever marks were made under this connection's name. */
  removalSql(db: Queryable): string;

  /** All the rows, a page in memory at a time. */
  iterate<Include extends Children = Record<never, never>>(
    context: Context,
    options?: IterationOptions &
      ListArguments<Sort, Filter> &
      Under<Row, Parent, Through> & {
        /** Connections whose parent is this one's key. Each row gets all its rows of each. */
        readonly include?: Include;
      },
  ): Iteration<Row & { [Name in keyof Include]: Include[Name]["$inferRow"][] }>;
}
