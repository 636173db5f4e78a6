import {
  isNonNullType,
  Kind,
  TypeInfo,
  valueFromASTUntyped,
  visit,
  visitWithTypeInfo,
  type DirectiveNode,
  type DocumentNode,
  type GraphQLSchema,
} from "graphql";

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
