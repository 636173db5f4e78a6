import type {
  ColumnName,
  ConnectionContext,
  ConnectionDefinition,
  FilterDefinitions,
  LooseDefinition,
  Relation,
} from "../definition/definition.js";
import type { Connection, FilterValues, ParentRow, WithReferences } from "./connection.js";
import { TableConnection } from "./table-connection.js";

/** Declares a connection over a Drizzle table or view. Throws, saying why, if it could not page correctly. */
export function defineConnection<
  Table extends Relation,
  Node extends object = Table["$inferSelect"],
  Context extends ConnectionContext = ConnectionContext,
  Parent extends ColumnName<Table> = never,
  Sort extends string = never,
  const Filters extends FilterDefinitions<ColumnName<Table>, Context> = Record<never, never>,
  const Given = unknown,
  Pairs extends Record<string, Relation> = Record<never, never>,
  References = unknown,
>(
  definition: ConnectionDefinition<Table, Node, Context, Parent, Sort, Filters, Pairs> & {
    readonly references?: References;
    readonly parent?: Given;
  },
): Connection<
  Table["$inferSelect"],
  WithReferences<Node, References>,
  Context,
  ParentRow<Table["$inferSelect"], Parent, Given>,
  Sort,
  FilterValues<Table, Filters>,
  keyof Pairs & string
> {
  // The engine works on names and untyped rows. The inferred types are put on it here.
  return new TableConnection(definition as unknown as LooseDefinition) as never;
}
