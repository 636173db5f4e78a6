// Reads what a GraphQL document selects. Only graphql-js's types are imported, as the main entry runs without it.
import type * as GraphQL from "graphql";
import type {
  FieldNode,
  FragmentDefinitionNode,
  GraphQLField,
  GraphQLObjectType,
  GraphQLResolveInfo,
  SelectionNode,
  SelectionSetNode,
} from "graphql";
import type { ChildList, Model } from "../definition/model.js";

/** The part of a resolver's `info` that says which fields are selected. */
export type Selection = Pick<GraphQLResolveInfo, "fieldNodes" | "fragments">;

/** With the rest that prefetching needs. Its `variableValues` is one object for each execution. */
export type QuerySelection = Selection &
  Pick<GraphQLResolveInfo, "returnType" | "schema" | "variableValues" | "operation">;

/** A field, declared in a definition's `lists`, that a query is sure to select of each node. */
export interface ListField {
  readonly list: ChildList;
  readonly parts: ListParts;
  /** What its resolver is going to be given, in the same execution as the field above. */
  call(above: QuerySelection): { readonly args: object; readonly info: QuerySelection };
}

/** Which parts of a connection are sure to be selected. */
export interface ListParts {
  readonly page: boolean;
  readonly count: boolean;
  readonly hasNextPage: boolean;
  readonly hasPreviousPage: boolean;
}

type Test = (node: SelectionNode | FragmentDefinitionNode) => boolean;
type Functions = Pick<typeof GraphQL, "getArgumentValues" | "getNamedType" | "isObjectType">;

const PAGE_FIELDS = ["edges", "nodes", "pageInfo", "pagination"];

let graphql: Functions | undefined;

/** The GraphQL entries call this. Until one is loaded, no list is prefetched. */
export function readSchemasWith(functions: Functions): void {
  graphql = functions;
}

/** Only in a query is there no write between reading a row and resolving its fields. */
export function isOfQuery(selection: Selection | undefined): selection is QuerySelection {
  const kind: string | undefined = (selection as Partial<QuerySelection> | undefined)?.operation?.operation;
  return kind === "query";
}

/** All of them, or those of one name. Directives and type conditions are left to `holds`: a column too many does no harm. */
export function fieldsBelow({ fieldNodes, fragments }: Selection, name?: string, holds?: Test): FieldNode[] {
  const seen = new Set<SelectionSetNode>();
  function collect(set: SelectionSetNode | undefined): FieldNode[] {
    if (!set || seen.has(set)) return [];
    seen.add(set);
    return set.selections.flatMap((node) => {
      if (holds && !holds(node)) return [];
      if (isField(node)) return name === undefined || node.name.value === name ? [node] : [];
      const fragment = "name" in node ? fragments[node.name.value] : node;
      return fragment && (!holds || holds(fragment)) ? collect(fragment.selectionSet) : [];
    });
  }
  return fieldNodes.flatMap((field) => collect(field.selectionSet));
}

/** The fields of a connection whose values are its rows. */
export function nodesOf(connection: Selection, holds?: Test): Selection {
  const { fragments } = connection;
  const edges = { fieldNodes: fieldsBelow(connection, "edges", holds), fragments };
  const fieldNodes = [...fieldsBelow(connection, "nodes", holds), ...fieldsBelow(edges, "node", holds)];
  return { fieldNodes, fragments };
}

/** The declared lists under a field whose value is a node of `model`, or a connection of them. */
export function listFieldsOf(
  selection: QuerySelection,
  shape: "node" | "connection",
  model: Model,
): ListField[] {
  if (!graphql || model.lists.size === 0) return [];
  const { getArgumentValues, getNamedType, isObjectType } = graphql;
  const outer = getNamedType(selection.returnType);
  const given =
    shape === "connection" && isObjectType(outer) ? getNamedType(outer.getFields().nodes?.type) : outer;
  // Where the field's type is an interface or a union, the node's type is taken to have the connection's name.
  const type = isObjectType(given) ? given : selection.schema.getType(model.name);
  if (!isObjectType(type)) return [];

  const nodes = shape === "node" ? selection : nodesOf(selection, isCertain);
  return certainFields(nodes, type).flatMap(([field, fieldNodes]) => {
    const list = model.lists.get(field.name)?.();
    if (!list) return [];
    const call: ListField["call"] = ({ fragments, schema, operation, variableValues }) => ({
      args: getArgumentValues(field, fieldNodes[0], variableValues),
      info: { fieldNodes, fragments, returnType: field.type, schema, operation, variableValues },
    });
    return [{ list, parts: partsOf({ fieldNodes, fragments: selection.fragments }), call }];
  });
}

export function partsOf(connection: Selection): ListParts {
  const fields = fieldsBelow(connection, undefined, isCertain);
  const named = (name: string): FieldNode[] => fields.filter((field) => field.name.value === name);
  const pageInfo = { fieldNodes: named("pageInfo"), fragments: connection.fragments };
  const selectsFlag = (name: string): boolean => fieldsBelow(pageInfo, name, isCertain).length > 0;
  return {
    page: PAGE_FIELDS.some((name) => named(name).length > 0),
    count: named("pagination").length > 0 || named("totalCount").some((field) => !field.arguments?.length),
    hasNextPage: selectsFlag("hasNextPage"),
    hasPreviousPage: selectsFlag("hasPreviousPage"),
  };
}

/** Each field that is sure to be selected of an object of this type, with its places in the document. */
function certainFields(
  selection: Selection,
  type: GraphQLObjectType,
): [GraphQLField<unknown, unknown>, [FieldNode, ...FieldNode[]]][] {
  const names = [type, ...type.getInterfaces()].map(({ name }) => name);
  const applies: Test = (node) =>
    isCertain(node) &&
    !("typeCondition" in node && node.typeCondition && !names.includes(node.typeCondition.name.value));
  const byKey = new Map<string, [FieldNode, ...FieldNode[]]>();
  for (const node of fieldsBelow(selection, undefined, applies)) {
    const key = (node.alias ?? node.name).value;
    const earlier = byKey.get(key);
    byKey.set(key, earlier ? [...earlier, node] : [node]);
  }
  return [...byKey.values()].flatMap((nodes) => {
    const field = type.getFields()[nodes[0].name.value];
    return field ? [[field, nodes]] : [];
  });
}

/** What a directive may leave out is never prefetched. */
function isCertain({ directives }: SelectionNode | FragmentDefinitionNode): boolean {
  return !directives?.length;
}

function isField(node: SelectionNode): node is FieldNode {
  return String(node.kind) === "Field";
}
