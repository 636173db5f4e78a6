import type { InferSelectModel } from "drizzle-orm";
import type { PgTable } from "drizzle-orm/pg-core";
import type { Connection, FilterValues } from "./connection.js";
import type { ColumnName, ConnectionContext, ConnectionDefinition, FilterDefinitions } from "./definition.js";
import type { LooseDefinition } from "./model.js";
import { TableConnection } from "./table-connection.js";

/** Declares a connection over a Drizzle table. Throws, saying why, if it could not page correctly. */
export function defineConnection<
  Table extends PgTable,
  Node extends object,
  Context extends ConnectionContext = ConnectionContext,
  Parent extends ColumnName<Table> = never,
  Sort extends string = never,
  const Filters extends FilterDefinitions<ColumnName<Table>, Context> = Record<never, never>,
>(
  definition: ConnectionDefinition<Table, Node, Context, Parent, Sort, Filters>,
): Connection<
  InferSelectModel<Table>,
  Node,
  Context,
  [Parent] extends [never] ? never : Pick<InferSelectModel<Table>, Parent & keyof InferSelectModel<Table>>,
  Sort,
  FilterValues<Table, Filters>
> {
  // The engine works on names and untyped rows. This is the one place where the inferred types are put on it.
  return new TableConnection(definition as unknown as LooseDefinition) as never;
}
