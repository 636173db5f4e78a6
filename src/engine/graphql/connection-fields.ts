import type { SQL } from "drizzle-orm";
import {
  GraphQLNonNull,
  type GraphQLFieldConfig,
  type GraphQLNamedType,
  type GraphQLObjectType,
  type GraphQLOutputType,
} from "graphql";
import { TableConnection, type ResolveOptions } from "../connection/table-connection.js";
import type { ConnectionContext, ParentColumns } from "../definition/definition.js";
import type { Row } from "../request/key.js";
import type { Selection } from "../request/selection.js";
import { SchemaTypes } from "./schema-types.js";

export interface FieldOptions {
  /** For a field of a parent row: true for the definition's `parent`, or other columns that refer to it. */
  readonly under?: true | ParentColumns;
  /** For a many-to-many field of a parent row: the name of the definition's join table. */
  readonly through?: string;
}

/** What a field with these options gives `resolve`, when its own parent is `source`. */
export function resolveOptionsOf(
  { under, through }: FieldOptions,
  source: unknown,
  info?: Selection,
  where?: SQL,
): ResolveOptions {
  if (!under && !through) return { info, where };
  return { parent: source as Row, by: under === true ? undefined : under, through, info, where };
}

export type ConnectionField = (
  connection: { readonly $inferRow: object },
  node: GraphQLOutputType,
  options?: FieldOptions,
) => GraphQLFieldConfig<unknown, ConnectionContext>;

/**
 * For one graphql-js schema: a function that gives a connection's field, with its type, arguments
 * and resolver. Any of `own`, such as a PageInfo, takes the place of the engine's type of that name.
 */
export function connectionFields(own: readonly GraphQLNamedType[] = []): ConnectionField {
  const types = new SchemaTypes(own);
  return (given, node, options = {}) => {
    const model = TableConnection.modelOf(given);
    const connection = given as unknown as TableConnection;
    types.add(model, node);
    return {
      type: new GraphQLNonNull(types.named(`${model.name}Connection`) as GraphQLObjectType),
      args: types.argumentsOf(model),
      resolve: (source, args: object, context, info) =>
        connection.resolve(context, args, resolveOptionsOf(options, source, info)),
    };
  };
}
