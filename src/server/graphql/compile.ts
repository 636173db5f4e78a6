import {
  defaultFieldResolver,
  extendSchema,
  getArgumentValues,
  getNamedType,
  GraphQLList,
  GraphQLNonNull,
  GraphQLScalarType,
  isAbstractType,
  isIntrospectionType,
  isLeafType,
  isListType,
  isNonNullType,
  isObjectType,
  Kind,
  parse,
  parseType,
  TypeInfo,
  visit,
  visitWithTypeInfo,
  type DocumentNode,
  type ExecutionResult,
  type FieldNode,
  type GraphQLOutputType,
  type GraphQLSchema,
} from "graphql";
import { compileQuery, isCompiledQuery } from "graphql-jit";
import { isSkipped, type Variables } from "../limits.js";
import { isOwnField } from "./schema.js";

export type Compiled = (context: object, variables: Variables) => Promise<ExecutionResult> | ExecutionResult;

/** Variables arrive coerced. Declared as this scalar, they pass through with no code made to check them again. */
const COERCED = "Coerced";
const copies = new WeakMap<GraphQLSchema, GraphQLSchema>();

/** For a specialised document of one operation. Undefined if graphql-jit cannot compile it. */
export function compile(schema: GraphQLSchema, document: DocumentNode): Compiled | undefined {
  const extended = copies.get(schema) ?? copyForJit(schema);
  copies.set(schema, extended);
  const untyped = visit(document, {
    VariableDefinition: { leave: (node) => ({ ...node, type: parseType(COERCED), defaultValue: undefined }) },
    // graphql-jit writes on the fields that it is given.
    Field: { leave: (node) => ({ ...node }) },
  });
  const compiled = compileQuery(extended, untyped, undefined, {
    disablingCapturingStackErrors: true,
    // For built-in scalars and enums only. Ours come from typed columns, and are already as JSON has them.
    disableLeafSerialization: true,
  });
  if (!isCompiledQuery(compiled)) return undefined;
  return (context, variables) => compiled.query(undefined, context, variables);
}

/**
 * graphql-jit cuts corners that we have found harmless only for our own fields. So in this copy an application's fields get
 * their arguments from graphql-js, have its default resolver, and have their values serialised by their types.
 */
function copyForJit(schema: GraphQLSchema): GraphQLSchema {
  const copy = extendSchema(schema, parse(`scalar ${COERCED}`));
  for (const type of Object.values(copy.getTypeMap())) {
    if (!isObjectType(type) || isIntrospectionType(type)) continue;
    for (const field of Object.values(type.getFields())) {
      if (isOwnField(`${type.name}.${field.name}`)) continue;
      const { resolve = defaultFieldResolver } = field;
      field.type = withSerializer(field.type);
      field.resolve =
        field.args.length === 0
          ? resolve
          : (source, _, context, info) =>
              resolve(
                source,
                getArgumentValues(field, info.fieldNodes[0] as FieldNode, info.variableValues),
                context,
                info,
              );
    }
  }
  return copy;
}

/** A custom scalar's serializer is always called. */
function withSerializer(type: GraphQLOutputType): GraphQLOutputType {
  if (isNonNullType(type)) return new GraphQLNonNull(withSerializer(type.ofType) as GraphQLScalarType);
  if (isListType(type)) return new GraphQLList(withSerializer(type.ofType));
  if (!isLeafType(type)) return type;
  return new GraphQLScalarType({
    name: `Serialized${type.name}`,
    serialize: (value) => type.serialize(value),
  });
}

/** Whether graphql-jit gives the result that graphql-js does, for a document of one operation. */
export function suitsJit(schema: GraphQLSchema, document: DocumentNode): boolean {
  const types = new TypeInfo(schema);
  const keys: string[] = [];
  let mutations = 0;
  let differs = false;
  visit(
    document,
    visitWithTypeInfo(types, {
      // It keeps names in plain objects.
      Variable({ name }) {
        differs ||= name.value in Object.prototype;
      },
      Field({ alias, name }) {
        const parent = types.getParentType();
        keys.push((alias ?? name).value);
        if (parent === schema.getMutationType()) mutations++;
        // Our copy of the schema would show its scalar.
        differs ||= name.value === "__schema" || name.value === "__type";
        // It does not wait for an application's `resolveType`.
        differs ||=
          isAbstractType(getNamedType(types.getType())) && !isOwnField(`${parent?.name}.${name.value}`);
      },
    }),
  );
  // It tells fields apart by their paths joined with "_".
  const clashes = (key: string): boolean =>
    key === "__proto__" || keys.some((end) => key.endsWith(`_${end}`));
  // And it goes on to the next mutation after one fails, where the specification stops.
  return !differs && mutations <= 1 && !keys.some((key) => key.includes("_") && clashes(key));
}

/**
 * graphql-jit mixes up the conditions of a field that is selected twice, and reads a missing variable
 * inside an object as null. So it gets a document in which both have been settled.
 */
export function specialise(document: DocumentNode, variables: Variables): DocumentNode {
  return visit(document, {
    enter(node) {
      if (node.kind === Kind.OBJECT_FIELD && node.value.kind === Kind.VARIABLE)
        return node.value.name.value in variables ? undefined : null;
      if (!("directives" in node) || !node.directives?.length) return undefined;
      return isSkipped(node.directives, variables) ? null : { ...node, directives: [] };
    },
  });
}

/**
 * Variables with equal keys give equal specialised documents. There is no key when a variable is
 * null where only its default had passed validation, an error that graphql-jit misses.
 */
export function specialisationKey(
  schema: GraphQLSchema,
  document: DocumentNode,
): (variables: Variables) => string | undefined {
  const [conditions, inObjects, required] = [new Set<string>(), new Set<string>(), new Set<string>()];
  const types = new TypeInfo(schema);
  visit(
    document,
    visitWithTypeInfo(types, {
      VariableDefinition: () => false,
      Variable({ name: { value: name } }, _key, parent) {
        if (types.getDirective()) conditions.add(name);
        if (parent && "kind" in parent && parent.kind === Kind.OBJECT_FIELD) inObjects.add(name);
        if (isNonNullType(types.getInputType())) required.add(name);
      },
    }),
  );
  return (variables) => {
    for (const name of required) if (variables[name] === null) return undefined;
    let key = "";
    for (const name of conditions) key += variables[name] ? "1" : "0";
    for (const name of inObjects) key += name in variables ? "1" : "0";
    return key;
  };
}
