import { Extensions } from "type-graphql";
import type {
  FilterValues,
  ParentRow,
  Connection as PlainConnection,
  WithReferences,
} from "../connection/connection.js";
import { TableConnection } from "../connection/table-connection.js";
import type {
  ColumnName,
  ConnectionContext,
  ConnectionDefinition,
  FilterDefinitions,
  LooseDefinition,
  Relation,
} from "../definition/definition.js";
import { ListResult, type ConnectionResult, type Edge } from "../load/list-result.js";
import { classesOf } from "./classes.js";

/** A table as a Relay connection: its type-graphql classes, and the ways to read it. */
export interface Connection<
  Row,
  Node,
  Context,
  Parent,
  Sort extends string,
  Filter,
  Through = never,
  Sum extends string = never,
> extends PlainConnection<Row, Node, Context, Parent, Sort, Filter, Through, Sum> {
  /** For `@Query(() => companies.Connection)`. */
  readonly Connection: new (...args: never[]) => ConnectionResult<Node, Sum>;
  /** For a mutation's payload. */
  readonly Edge: new (...args: never[]) => Edge<Node>;
  /** For `@Args(() => companies.Args)`. */
  readonly Args: new () => object;
  /** For an argument of your own that takes the same filter. */
  readonly Filter: new () => object;
}

class DecoratedConnection extends TableConnection {
  readonly Connection: object;
  readonly Edge: object | undefined;
  readonly Args: object | undefined;
  readonly Filter: object | undefined;

  constructor(definition: LooseDefinition) {
    @Extensions({ connection: true, maxPageSize: definition.maxPageSize })
    class Connection extends ListResult {}
    super(definition, Connection);
    const classes = classesOf(TableConnection.modelOf(this), Connection);
    this.Connection = Connection;
    [this.Edge, this.Args, this.Filter] = ["Edge", "Args", "Filter"].map((end) =>
      classes.get(definition.name + end),
    );
  }

  /** With the class as its type, which an application's own `@Field` may use. */
  override matching(
    ...given: Parameters<TableConnection["matching"]>
  ): ReturnType<TableConnection["matching"]> {
    return { ...super.matching(...given), type: () => this.Filter ?? this };
  }
}

/** Declares a connection over a Drizzle table or view. Throws, saying why, if it could not page correctly. */
export function defineConnection<
  Table extends Relation,
  Node extends object,
  Context extends ConnectionContext = ConnectionContext,
  Parent extends ColumnName<Table> = never,
  Sort extends string = never,
  const Filters extends FilterDefinitions<ColumnName<Table>, Context> = Record<never, never>,
  const Given = unknown,
  Pairs extends Record<string, Relation> = Record<never, never>,
  References = unknown,
  Sum extends string = never,
>(
  definition: ConnectionDefinition<Table, Node, Context, Parent, Sort, Filters, Pairs, Sum> & {
    readonly references?: References;
    readonly parent?: Given;
    readonly node: () => new () => Node;
  },
): Connection<
  Table["$inferSelect"],
  WithReferences<Node, References>,
  Context,
  ParentRow<Table["$inferSelect"], Parent, Given>,
  Sort,
  FilterValues<Table, Filters>,
  keyof Pairs & string,
  Sum
> {
  return new DecoratedConnection(definition as unknown as LooseDefinition) as never;
}
