import {
  extendSchema,
  isNonNullType,
  Kind,
  parse,
  parseType,
  TypeInfo,
  valueFromASTUntyped,
  visit,
  visitWithTypeInfo,
  type DirectiveNode,
  type DocumentNode,
  type ExecutionResult,
  type GraphQLSchema,
} from "graphql";
import { compileQuery, isCompiledQuery } from "graphql-jit";

export type Compiled = (context: object, variables: Variables) => Promise<ExecutionResult> | ExecutionResult;

/** Variables arrive coerced. Declared as this scalar, they pass through with no code made to check them again. */
const COERCED = "Coerced";
const withCoerced = new WeakMap<GraphQLSchema, GraphQLSchema>();

/** For a specialised document of one operation. Undefined if graphql-jit cannot compile it. */
export function compile(schema: GraphQLSchema, document: DocumentNode): Compiled | undefined {
  const extended = withCoerced.get(schema) ?? extendSchema(schema, parse(`scalar ${COERCED}`));
  withCoerced.set(schema, extended);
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

/** graphql-jit keeps names in plain objects, and tells fields apart by their paths joined with "_". */
export function suitsJit(document: DocumentNode): boolean {
  const keys = new Set<string>();
  let suits = true;
  visit(document, {
    Variable: ({ name }) => void (suits &&= !(name.value in Object.prototype)),
    Field({ alias, name }) {
      keys.add((alias ?? name).value);
      // The extended schema would show its scalar.
      suits &&= name.value !== "__schema" && name.value !== "__type";
    },
  });
  const all = [...keys];
  const joined = all.filter((key) => key.includes("_"));
  return suits && !keys.has("__proto__") && !joined.some((key) => all.some((end) => key.endsWith(`_${end}`)));
}

export type Variables = Record<string, unknown>;

/** Whether @skip or @include leaves a selection out. */
export function isSkipped(directives: readonly DirectiveNode[], variables: Variables): boolean {
  return directives.some(({ name, arguments: [condition] = [] }) => {
    return condition && valueFromASTUntyped(condition.value, variables) === (name.value === "skip");
  });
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
