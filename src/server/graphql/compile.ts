import {
  extendSchema,
  parse,
  parseType,
  visit,
  type DocumentNode,
  type ExecutionResult,
  type GraphQLSchema,
} from "graphql";
import { compileQuery, isCompiledQuery } from "graphql-jit";
import type { Variables } from "./specialise.js";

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
