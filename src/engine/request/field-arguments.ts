import type { NamedValue, QuerySelection, SchemaField, SchemaType, ValueNode } from "./selection.js";

type Variables = QuerySelection["variableValues"];

/** The variables of an execution by name. graphql 17 keeps them beside their sources, in an object of its own. */
export function variablesOf({ variableValues }: QuerySelection): Variables {
  const { sources, coerced } = variableValues;
  return sources && coerced ? (coerced as Variables) : variableValues;
}

/** The arguments that a field's resolver is going to get, in a valid document. */
export function argumentsOf(
  declared: readonly SchemaField[],
  given: readonly NamedValue[] | undefined,
  variables: Variables,
): Record<string, unknown> {
  const values: Record<string, unknown> = {};
  for (const { name, type, defaultValue, default: usual } of declared) {
    const node = given?.find((one) => one.name.value === name)?.value;
    let value = node && valueOf(node, type, variables);
    if (value === undefined)
      value = usual?.literal ? valueOf(usual.literal, type, {}) : (usual?.value ?? defaultValue);
    if (value !== undefined) values[name] = value;
  }
  return values;
}

function valueOf(node: ValueNode, type: SchemaType, variables: Variables): unknown {
  if (node.name) return variables[node.name.value];
  if (node.kind === "NullValue") return null;
  const { ofType } = type;
  if (ofType && Object.prototype.toString.call(type) === "[object GraphQLList]")
    return (node.values ?? [node]).map((item) => valueOf(item, ofType, variables));
  if (ofType) return valueOf(node, ofType, variables);
  if (type.getFields) return argumentsOf(Object.values(type.getFields()), node.fields, variables);
  return type.coerceInputLiteral ? type.coerceInputLiteral(node) : type.parseLiteral?.(node);
}
