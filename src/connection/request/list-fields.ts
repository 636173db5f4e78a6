import {
  fieldsBelow,
  nodesOf,
  type FieldNode,
  type QuerySelection,
  type SchemaField,
  type SchemaType,
  type Selection,
  type SelectionNode,
} from "./selection.js";

/** A connection that a query is sure to select of each of some nodes, and which of its parts. */
export interface ListField {
  readonly parentType: SchemaType;
  readonly field: SchemaField;
  readonly fieldNodes: readonly FieldNode[];
  readonly page: boolean;
  readonly count: boolean;
  readonly hasNextPage: boolean;
  readonly hasPreviousPage: boolean;
}

const PAGE_FIELDS = ["edges", "nodes", "pageInfo", "pagination"];

/** Under a field whose value is a node, or a connection of nodes. `typeName` stands in where its type is abstract. */
export function listFieldsOf(
  selection: QuerySelection,
  shape: "node" | "connection",
  typeName: string,
): ListField[] {
  const outer = unwrapped(selection.returnType);
  const given = shape === "node" ? outer : unwrapped(outer?.getFields?.().nodes?.type);
  const parentType = given && "isTypeOf" in given ? given : selection.schema.getType(typeName);
  if (!parentType?.getInterfaces) return [];

  const names = [parentType, ...parentType.getInterfaces()].map(({ name }) => name);
  const applies = (node: SelectionNode): boolean =>
    isCertain(node) && (!node.typeCondition || names.includes(node.typeCondition.name.value));
  const byKey = new Map<string, FieldNode[]>();
  for (const node of fieldsBelow(
    shape === "node" ? selection : nodesOf(selection, isCertain),
    undefined,
    applies,
  )) {
    const key = (node.alias ?? node.name).value;
    byKey.set(key, [...(byKey.get(key) ?? []), node]);
  }
  return [...byKey.values()].flatMap((fieldNodes) => {
    const field = parentType.getFields?.()[fieldNodes[0]?.name.value ?? ""];
    if (!field || !unwrapped(field.type)?.getFields?.().pageInfo) return [];
    return [{ parentType, field, fieldNodes, ...partsOf({ fieldNodes, fragments: selection.fragments }) }];
  });
}

export type ListParts = Pick<ListField, "page" | "count" | "hasNextPage" | "hasPreviousPage">;

export function partsOf(connection: Selection): ListParts {
  const fields = fieldsBelow(connection, undefined, isCertain);
  const named = (name: string): FieldNode[] => fields.filter((field) => field.name.value === name);
  const selectsFlag = (name: string): boolean =>
    fieldsBelow({ fieldNodes: named("pageInfo"), fragments: connection.fragments }, name, isCertain).length >
    0;
  return {
    page: PAGE_FIELDS.some((name) => named(name).length > 0),
    count: named("pagination").length > 0 || named("totalCount").some((field) => !field.arguments?.length),
    hasNextPage: selectsFlag("hasNextPage"),
    hasPreviousPage: selectsFlag("hasPreviousPage"),
  };
}

/** What a directive may leave out is never read ahead. */
function isCertain({ directives }: SelectionNode): boolean {
  return !directives?.length;
}

function unwrapped(type: SchemaType | undefined): SchemaType | undefined {
  return type?.ofType ? unwrapped(type.ofType) : type;
}
