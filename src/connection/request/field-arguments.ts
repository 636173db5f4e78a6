import type { NamedValue, QuerySelection, SchemaField, SchemaType, ValueNode } from "./selection.js";

type Variables = QuerySelection["variableValues"];

/** The arguments that a field's resolver is going to get, in a valid document. */
export function argumentsOf(
  declared: readonly SchemaField[],
  given: readonly NamedValue[] | undefined,
  variables: Variables,
): Record<string, unknown> {
  const values: Record<string, unknown> = {};
  for (const { name, type, defaultValue } of declared) {
    const node = given?.find((one) => one.name.value === name)?.value;
    const value = node && valueOf(node, type, variables);
    if (value !== undefined) values[name] = value;
    else if (defaultValue !== undefined) values[name] = defaultValue;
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
  return type.parseLiteral?.(node);
}
