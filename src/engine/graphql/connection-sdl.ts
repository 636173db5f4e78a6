import {
  GraphQLInt,
  GraphQLObjectType,
  GraphQLScalarType,
  isEnumType,
  isObjectType,
  isScalarType,
  isTypeDefinitionNode,
  parse,
  print,
  printType,
  visit,
  type DocumentNode,
  type GraphQLNamedType,
  type GraphQLOutputType,
  type InputValueDefinitionNode,
  type ObjectTypeDefinitionNode,
} from "graphql";
import { TableConnection } from "../connection/table-connection.js";
import type { Model } from "../definition/model.js";
import { DateTime, Decimal } from "./scalars.js";
import { SchemaTypes } from "./schema-types.js";

type Resolvers = Record<string, GraphQLScalarType | Record<string, string | ((...args: never[]) => unknown)>>;

interface AnyConnection {
  readonly $inferRow: object;
}

/**
 * Completes a schema's SDL: adds the connections' types, but for those that it defines itself, and gives
 * each field of a connection's type the connection's arguments. A row's type is named like its connection,
 * unless `node` names another, which lets several connections share one.
 */
export function connectionSdl(
  typeDefs: string | DocumentNode,
  connections: readonly (AnyConnection | { readonly connection: AnyConnection; readonly node: string })[],
): { typeDefs: string; resolvers: Resolvers } {
  const document = typeof typeDefs === "string" ? parse(typeDefs) : typeDefs;
  // Only the names of the user's types are printed, so any type can stand for them.
  const own = document.definitions
    .filter(isTypeDefinitionNode)
    .map(({ name }) => new GraphQLScalarType({ name: name.value }));
  const types = new SchemaTypes(own);
  const argumentsByType = new Map<string, readonly InputValueDefinitionNode[]>();
  for (const entry of connections) {
    const { connection, node } =
      entry && "connection" in entry ? entry : { connection: entry, node: undefined };
    const model = TableConnection.modelOf(connection);
    types.add(model, node === undefined ? undefined : (types.named(node) as GraphQLOutputType));
    argumentsByType.set(types.named(`${model.name}Connection`).name, argumentsOf(types, model));
  }

  const completed = visit(document, {
    // The user's fields may be of our scalars, whether or not a filter is.
    NamedType({ name }) {
      if (name.value === DateTime.name || name.value === Decimal.name) types.named(name.value);
    },
    FieldDefinition(field) {
      const usual = argumentsByType.get(print(field.type).replace("!", "")) ?? [];
      const given = field.arguments ?? [];
      const missing = usual.filter(
        ({ name }) => !given.some((argument) => argument.name.value === name.value),
      );
      return { ...field, arguments: [...missing, ...given] };
    },
  });
  const printed = [print(completed)];
  const resolvers: Resolvers = {};
  // Reading a type's fields makes the types that they use, so the list grows while it is read.
  for (const type of types.made) {
    printed.push(printType(type));
    Object.assign(resolvers, resolversOf(type));
  }
  return { typeDefs: printed.join("\n\n"), resolvers };
}

function argumentsOf(types: SchemaTypes, model: Model): readonly InputValueDefinitionNode[] {
  const holder = new GraphQLObjectType({
    name: "Holder",
    fields: { field: { type: GraphQLInt, args: types.argumentsOf(model) } },
  });
  const [definition] = parse(printType(holder)).definitions as [ObjectTypeDefinitionNode];
  return definition.fields?.[0]?.arguments ?? [];
}

function resolversOf(type: GraphQLNamedType): Resolvers {
  if (isScalarType(type)) return { [type.name]: type };
  if (isEnumType(type) && type.getValues().some(({ name, value }) => name !== value))
    return {
      [type.name]: Object.fromEntries(type.getValues().map(({ name, value }) => [name, String(value)])),
    };
  if (!isObjectType(type)) return {};
  const methods = Object.values(type.getFields()).flatMap(({ name, resolve }) =>
    resolve ? [[name, resolve] as const] : [],
  );
  return { [type.name]: Object.fromEntries(methods) };
}
