import type { GraphQLSchema } from "graphql";
import { buildSchemaSync, getMetadataStorage, type BuildSchemaOptions } from "type-graphql";
import { callResolversDirectly } from "./direct-resolvers.js";

/** type-graphql's schema, with shortcuts for every field that no option, role or middleware bears on. */
export function buildSchema(options: BuildSchemaOptions): GraphQLSchema {
  const everywhere = Boolean(options.globalMiddlewares?.length);
  const { fields, authorizedFields, middlewares, authorizedResolver, resolverMiddlewares } =
    getMetadataStorage();
  // In a type with `simpleResolvers`, type-graphql itself would pass over a field's guards.
  for (const field of fields) {
    const guarded =
      [...authorizedResolver, ...resolverMiddlewares].some(({ target }) => target === field.target) ||
      [...authorizedFields, ...middlewares].some(
        ({ target, fieldName }) => target === field.target && fieldName === field.name,
      );
    if (everywhere || guarded) field.simple = false;
  }
  const schema = buildSchemaSync(options);
  if (!everywhere && !options.container && !options.validate && !options.validateFn)
    callResolversDirectly(schema);
  return schema;
}
