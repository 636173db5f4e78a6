import {
  getNamedType,
  isObjectType,
  Kind,
  SchemaMetaFieldDef,
  TypeMetaFieldDef,
  valueFromASTUntyped,
  type FieldNode,
  type GraphQLField,
  type GraphQLResolveInfo,
  type GraphQLSchema,
  type OperationDefinitionNode,
  type SelectionSetNode,
} from "graphql";
import { isSkipped, type Variables } from "../graphql/specialise.js";
import { PUNCTUATION } from "./cost.js";
import { overLimit, type Limits } from "./limit.js";
import type { Fragments } from "./shape.js";

type Fields = Readonly<Record<string, GraphQLField<unknown, unknown> | undefined>>;

const META_FIELDS: Fields = { __schema: SchemaMetaFieldDef, __type: TypeMetaFieldDef };

/**
 * Walks what an operation asks about the schema, and stops at the first byte too many. Cost says nothing of it,
 * as the schema decides the length of its lists, and it needs no token.
 */
export function checkIntrospectionSize(
  schema: GraphQLSchema,
  { selectionSet }: OperationDefinitionNode,
  fragments: Fragments,
  variables: Variables,
  limits: Limits,
): void {
  const info = { schema } as GraphQLResolveInfo;
  let bytes = 0;

  function spend(more: number): void {
    bytes += more;
    if (bytes <= limits.PAGEBOUND_MAX_INTROSPECTION_BYTES) return;
    const finding = `The reply would have ${bytes} bytes or more about the schema`;
    throw overLimit(limits, "PAGEBOUND_MAX_INTROSPECTION_BYTES", finding);
  }

  function walk({ selections }: SelectionSetNode, fields: Fields, source: unknown): void {
    for (const node of selections) {
      // Those that leave nothing in the reply take time all the same.
      spend(1);
      if (isSkipped(node.directives ?? [], variables)) continue;
      if (node.kind === Kind.FIELD) walkField(node, fields, source);
      else {
        const fragment = node.kind === Kind.INLINE_FRAGMENT ? node : fragments.get(node.name.value);
        if (fragment) walk(fragment.selectionSet, fields, source);
      }
    }
  }

  function walkField(node: FieldNode, fields: Fields, source: unknown): void {
    const field = fields[node.name.value];
    if (field || source) spend((node.alias ?? node.name).value.length + PUNCTUATION - 1);
    if (!field) return;
    const given = node.arguments?.map(({ name, value }) => [
      name.value,
      valueFromASTUntyped(value, variables),
    ]);
    const value = field.resolve?.(source, Object.fromEntries(given ?? []), undefined, info);
    if (typeof value === "string") spend(value.length);
    if (!node.selectionSet || !value) return;
    const type = getNamedType(field.type);
    for (const item of Array.isArray(value) ? value : [value])
      if (isObjectType(type)) walk(node.selectionSet, type.getFields(), item);
  }

  walk(selectionSet, META_FIELDS, undefined);
}
