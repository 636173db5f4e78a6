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
import type { ConnectionResult, Edge, PageInfoValues } from "../load/list-result.js";
import type { ListArguments, PagingArguments } from "../request/arguments.js";
import type { Selection } from "../request/selection.js";

export type FilterValues<Table extends Relation, Filters> = {
  readonly [Name in keyof Filters]?:
    | (Filters[Name] extends keyof ColumnsOf<Table>
        ? ColumnFilterValue<ColumnsOf<Table>[Filters[Name]]>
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

/** Which rows are listed, beside the caller's filter. */
type Within<Row, Parent, Through> = Under<Row, Parent, Through> & {
  /** A condition of your own. */
  readonly where?: SQL;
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

/** A column's value as JSON can hold it. */
export type Json<Value> = Value extends bigint | Date
  ? string
  : Value extends readonly (bigint | Date | null)[]
    ? { [Index in keyof Value]: Json<Value[Index]> }
    : Value;

export interface PlainPage<Node> {
  readonly nodes: Node[];
  readonly pageInfo: PageInfoValues;
}

interface AnyConnection {
  readonly $inferRow: object;
}

/** By property: a connection whose parent is this row, or a relation in full. */
type Relations = Readonly<
  Record<
    string,
    | AnyConnection
    | {
        readonly to: AnyConnection;
        /** For one related row: the columns of this row that hold its key. */
        readonly by?: readonly string[];
        /** For a many-to-many list: the name of a join table of `to`. */
        readonly through?: string;
        readonly columns?: readonly string[];
        readonly include?: Relations;
      }
  >
>;

/** A row with the `columns` and the `include` of some options. */
type Shaped<Row, Options> = (Options extends { columns: readonly (infer Name)[] }
  ? Pick<Row, Name & keyof Row>
  : Row) &
  (Options extends { include: infer Include }
    ? { -readonly [Name in keyof Include]: Related<Include[Name]> }
    : unknown);

type Related<Given> = Given extends { to: { $inferRow: infer Row } }
  ? Given extends { by: readonly string[] }
    ? Shaped<Row, Given> | null
    : Shaped<Row, Given>[]
  : Given extends { $inferRow: infer Row }
    ? Row[]
    : never;

/** A table as a Relay connection: the ways to read it. */
export interface Connection<
  Row,
  Node,
  Context,
  Parent,
  Sort extends string,
  Filter,
  Through = never,
  Sum extends string = never,
> {
  /** Types only, as in `args: typeof companies.$inferArgs`. */
  readonly $inferArgs: PagingArguments & ListArguments<Sort, Filter>;
  readonly $inferRow: Row;
  readonly $inferNode: Node;

  /** The value of a connection field: one parent's rows, or with no `parent` the whole table's. */
  resolve(
    context: Context,
    args?: PagingArguments & ListArguments<Sort, Filter>,
    options?: Within<Row, Parent, Through> & { readonly info?: Selection },
  ): ConnectionResult<Node, Sum>;

  /** A page as plain JSON: the chosen `columns` or else all, and with `count`, how many rows the list has. */
  page<Name extends keyof Row = keyof Row, Count extends boolean = false>(
    context: Context,
    args?: PagingArguments & ListArguments<Sort, Filter>,
    options?: Within<Row, Parent, Through> & { readonly columns?: readonly Name[]; readonly count?: Count },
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

  /**
   * A filter for another connection: some row of this one, tied to it by `link`, must match. For a many-to-many
   * relation, `link` ties it to one of this definition's join tables.
   */
  matching(link: SQL, description?: string): CustomFilter<Filter, Context> & { readonly type: () => object };

  /**
   * The condition for the rows in scope that match, for an UPDATE or a DELETE of your own. Undefined means all.
   * It refuses a comparison that has no value. For a SELECT, `skipUnset` leaves those out, as a page does.
   */
  where(
    context: Context,
    filter?: Filter | null,
    options?: { readonly skipUnset?: boolean },
  ): SQL | undefined;

  /** The terms of an ORDER BY that gives the rows in a list's order, for a SELECT of your own. */
  orderBy(context: Context, args?: ListArguments<Sort, Filter>): SQL;

  /**
   * One statement for a migration, which makes the marks that the definition asks for and keeps those that are there.
   * Given the SQL of earlier migrations as `after`, it is empty if they leave just these marks.
   */
  setupSql(db: Queryable, options?: { readonly after?: string }): string;

  /** Compares the marks of each sort with a recount. It only reads. */
  checkMarks(db: Queryable): Promise<MarksCheck[]>;

  /** Counts all the marks afresh, and first sets up any that are missing. Run it as the table's owner. */
  repairMarks(db: Queryable): Promise<void>;

  /** One statement that removes whatever marks were made under this connection's name. */
  removalSql(db: Queryable): string;

  /** All the rows, a page in memory at a time. */
  iterate<Name extends keyof Row = keyof Row, const Include extends Relations = Record<never, never>>(
    context: Context,
    options?: IterationOptions &
      ListArguments<Sort, Filter> &
      Within<Row, Parent, Through> & {
        /** The columns to read. Absent: all. */
        readonly columns?: readonly Name[];
        /** Related rows to add to each row, in one statement for each relation and page. */
        readonly include?: Include;
      },
  ): Iteration<Pick<Row, Name> & { -readonly [Property in keyof Include]: Related<Include[Property]> }>;
}

interface Equality<Value> {
  eq?: Value | null;
  in?: readonly Value[] | null;
  isNull?: boolean | null;
}

interface Ordered<Value> extends Equality<Value> {
  gt?: Value | null;
  gte?: Value | null;
  lt?: Value | null;
  lte?: Value | null;
}

export interface StringFilter extends Equality<string> {
  contains?: string | null;
  startsWith?: string | null;
}

interface TagsFilter<List> {
  includesAll?: Readonly<List> | null;
  excludes?: Readonly<List> | null;
}

type Numbers = Ordered<string | number | bigint>;
type Moments = Ordered<string | Date>;
type Custom<Data> = Ordered<Data | string | number | bigint | Date> &
  Pick<StringFilter, "contains" | "startsWith">;

/** The value of the filter that a column gets by its type. Drizzle 0.45 and 1.0 describe types differently. */
export type ColumnFilterValue<Column> = Column extends {
  readonly _: { columnType: infer Type; data: infer Data };
}
  ? ByColumnType<Type, Data>
  : Column extends { readonly _: { dataType: infer Type; data: infer Data } }
    ? ByDataType<Type, Data>
    : never;

// prettier-ignore
type ByColumnType<Type, Data> =
  Type extends "PgArray" ? TagsFilter<Data>
  : Type extends "PgText" | "PgVarchar" | "PgChar" ? StringFilter
  : Type extends "PgUUID" ? Equality<string>
  : Type extends `PgEnum${string}` ? Equality<Data>
  : Type extends `PgTimestamp${string}` | `PgDate${string}` ? Moments
  : Type extends "PgBoolean" ? boolean
  : Type extends `Pg${"Custom" | "Jsonb"}${string}` ? Custom<Data>
  : Numbers;

// prettier-ignore
type ByDataType<Type, Data> =
  [Data] extends [readonly unknown[]] ? TagsFilter<Data>
  : Type extends "string" ? StringFilter
  : Type extends "string uuid" ? Equality<string>
  : Type extends "string enum" ? Equality<Data>
  : Type extends "object date" | "string date" | "string timestamp" ? Moments
  : Type extends "boolean" ? boolean
  : Type extends "custom" | "object buffer" | "object json" ? Custom<Data>
  : Numbers;
