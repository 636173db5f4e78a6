import { isObjectType, type GraphQLFieldResolver, type GraphQLSchema } from "graphql";
import { getMetadataStorage } from "type-graphql";

type Resolver = GraphQLFieldResolver<unknown, unknown, Record<string, unknown>>;
type Definition = ReturnType<typeof getMetadataStorage>["queries" | "fieldResolvers"][number];
type Parameter = NonNullable<Definition["params"]>[number];
type Methods = Record<string, (...values: unknown[]) => unknown>;

/**
 * Has each field of a query call its method directly. On every call type-graphql sorts the parameters, copies the
 * arguments into classes and awaits validators. That costs more than a row, so only a field with roles or middleware keeps it.
 */
export function callResolversDirectly(schema: GraphQLSchema): void {
  const { queries, fieldResolvers, objectTypes } = getMetadataStorage();
  const replace = (typeName: string | undefined, definition: Definition, ofRoot: boolean): void => {
    const type = schema.getType(typeName ?? "");
    const field = isObjectType(type) ? type.getFields()[definition.schemaName] : undefined;
    if (field?.resolve && !definition.roles && !definition.middlewares?.length)
      field.resolve = resolverOf(definition, ofRoot);
  };
  for (const query of queries) replace(schema.getQueryType()?.name, query, false);
  for (const resolver of fieldResolvers) {
    const owner = resolver.getObjectType?.();
    replace(objectTypes.find(({ target }) => target === owner)?.name, resolver, resolver.kind === "internal");
  }
}

function resolverOf({ target, methodName, params = [] }: Definition, ofRoot: boolean): Resolver {
  if (params.length > 4) throw new Error(`${methodName} cannot be called directly.`);
  const method = (target.prototype as Methods)[methodName];
  const instance = ofRoot ? undefined : new (target as new () => object)();
  const [a, b, c, d] = params.toSorted((one, other) => one.index - other.index).map(pickerOf);
  return (root, args, context, info) =>
    method?.call(
      instance ?? root,
      a?.(root, args, context, info),
      b?.(root, args, context, info),
      c?.(root, args, context, info),
      d?.(root, args, context, info),
    );
}

function pickerOf(parameter: Parameter): Resolver {
  if (parameter.kind === "arg") return (_root, args) => args[parameter.name];
  if (parameter.kind === "args") return (_root, args) => args;
  if (parameter.kind === "info") return (_root, _args, _context, info) => info;
  if (parameter.kind === "root" && !parameter.propertyName) return (root) => root;
  if (parameter.kind === "context" && !parameter.propertyName) return (_root, _args, context) => context;
  throw new Error(`${parameter.methodName} cannot be called directly.`);
}
