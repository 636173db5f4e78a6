import type { ChildList, Model } from "../definition/model.js";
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

/** A field, declared in a definition's `lists`, that a query is sure to select of each node. */
export interface ListField {
  readonly list: ChildList;
  readonly parentType: SchemaType;
  readonly field: SchemaField;
  readonly fieldNodes: readonly FieldNode[];
  readonly parts: ListParts;
}

/** Which parts of a connection are sure to be selected. */
export interface ListParts {
  readonly page: boolean;
  readonly count: boolean;
  readonly hasNextPage: boolean;
  readonly hasPreviousPage: boolean;
}

const PAGE_FIELDS = ["edges", "nodes", "pageInfo", "pagination"];

/** The declared lists under a field whose value is a node of `model`, or a connection of them. */
export function listFieldsOf(
  selection: QuerySelection,
  shape: "node" | "connection",
  model: Model,
): ListField[] {
  if (model.lists.size === 0) return [];
  const outer = unwrapped(selection.returnType);
  const given = shape === "node" ? outer : unwrapped(outer?.getFields?.().nodes?.type);
  // Where the field's type is an interface or a union, the node's type is taken to have the connection's name.
  const parentType = given && "isTypeOf" in given ? given : selection.schema.getType(model.name);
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
    const list = field && model.lists.get(field.name)?.();
    if (!list) return [];
    const parts = partsOf({ fieldNodes, fragments: selection.fragments });
    return [{ list, parentType, field, fieldNodes, parts }];
  });
}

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

/** What a directive may leave out is never prefetched. */
function isCertain({ directives }: SelectionNode): boolean {
  return !directives?.length;
}

function unwrapped(type: SchemaType | undefined): SchemaType | undefined {
  return type?.ofType ? unwrapped(type.ofType) : type;
}
