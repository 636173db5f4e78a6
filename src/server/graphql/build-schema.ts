import type { GraphQLSchema } from "graphql";
import { buildSchemaSync, getMetadataStorage, type BuildSchemaOptions } from "type-graphql";

interface Options extends BuildSchemaOptions {
  /** The roles for those queries of a resolver class that have no `@Authorized`. */
  readonly defaultRoles?: (target: object) => string[] | undefined;
}

/** type-graphql's `buildSchemaSync`, with three of its surprises mended. */
export function buildSchema({ defaultRoles, ...options }: Options): GraphQLSchema {
  const storage = getMetadataStorage();
  const { authorizedFields, middlewares, authorizedResolver, resolverMiddlewares } = storage;
  // In a type with `simpleResolvers`, type-graphql would skip a field's roles and middlewares.
  const guarded = storage.fields.filter(
    (field) =>
      options.globalMiddlewares?.length ||
      [...authorizedResolver, ...resolverMiddlewares].some(({ target }) => target === field.target) ||
      [...authorizedFields, ...middlewares].some(
        ({ target, fieldName }) => target === field.target && fieldName === field.name,
      ),
  );
  const before = guarded.map(({ simple }) => simple);
  for (const field of guarded) field.simple = false;
  // Decorators run from the last parameter to the first, and it would list a field's arguments in that order.
  storage.params.sort((a, b) => a.index - b.index);
  // It also keeps, on each type, the fields that the resolvers of an earlier schema added.
  for (const type of [...storage.objectTypes, ...storage.interfaceTypes]) type.fields = undefined;
  // Of two entries for a field it takes the first, so these yield to the field's own.
  const declared = authorizedFields.length;
  for (const { target, methodName } of storage.queries) {
    const roles = authorizedResolver.some((one) => one.target === target)
      ? undefined
      : defaultRoles?.(target);
    if (roles) authorizedFields.push({ target, fieldName: methodName, roles });
  }
  try {
    return buildSchemaSync(options);
  } finally {
    authorizedFields.length = declared;
    guarded.forEach((field, index) => (field.simple = before[index]));
  }
}
