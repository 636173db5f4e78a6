import {
  Kind,
  parse,
  parseType,
  valueFromASTUntyped,
  type FieldDefinitionNode,
  type InputValueDefinitionNode,
  type TypeNode,
} from "graphql";
import { TableConnection } from "../connection/table-connection.js";
import type { Model } from "../definition/model.js";
import { ListResult, PageInfo, Pagination } from "../load/list-result.js";
import { connectionTypes, CUSTOM, SHARED_TYPES } from "./connection-types.js";

/** One of the engine's GraphQL types as plain data, from which each entry makes what its library wants. */
export interface TypeDescription {
  readonly kind: "object" | "input" | "enum";
  readonly name: string;
  readonly description: string | undefined;
  /** For an enum, its values. */
  readonly fields: readonly FieldDescription[];
}

export interface FieldDescription {
  readonly name: string;
  readonly description: string | undefined;
  readonly type: TypeNode;
  /** In place of `type`: what a filter of the user's own gives. */
  readonly customType?: () => CustomType;
  readonly defaultValue: unknown;
  /** For a member of an enum: what a resolver gets for it. */
  readonly value?: unknown;
  readonly args: readonly FieldDescription[];
  /** The method that gives its value, from its one argument if it has one. Absent for a property. */
  readonly method?: string;
}

/** A type by name, another connection's filter, or a value that only the user's GraphQL library understands. */
export type CustomType = { named: TypeNode } | { filterOf: Model } | { own: object };

/** The classes of the values, by the end of their type's name. */
const CLASSES = { Connection: ListResult, PageInfo, Pagination };

export const sharedDescriptions: readonly TypeDescription[] = describe(SHARED_TYPES);

export function descriptionsOf(model: Model): TypeDescription[] {
  return describe(connectionTypes(model), model);
}

export function classOf(typeName: string): (new (...args: never[]) => object) | undefined {
  return Object.entries(CLASSES).find(([ending]) => typeName.endsWith(ending))?.[1];
}

function describe(sdl: string, model?: Model): TypeDescription[] {
  return parse(sdl, { noLocation: true }).definitions.flatMap((node): TypeDescription[] => {
    if (node.kind === Kind.ENUM_TYPE_DEFINITION) {
      const fields = (node.values ?? []).map(({ name, directives }) => {
        const given = directives?.[0]?.arguments?.[0]?.value;
        const member = fieldOf({ kind: Kind.FIELD_DEFINITION, name, type: parseType("String") });
        return { ...member, value: given ? valueFromASTUntyped(given) : name.value };
      });
      return [{ kind: "enum", name: node.name.value, description: node.description?.value, fields }];
    }
    if (node.kind !== Kind.OBJECT_TYPE_DEFINITION && node.kind !== Kind.INPUT_OBJECT_TYPE_DEFINITION)
      return [];
    const kind = node.kind === Kind.OBJECT_TYPE_DEFINITION ? "object" : "input";
    const methods =
      kind === "object" ? (classOf(node.name.value)?.prototype as object | undefined) : undefined;
    const fields = (node.fields ?? []).map((field) => fieldOf(field, methods, model));
    return [{ kind, name: node.name.value, description: node.description?.value, fields }];
  });
}

function fieldOf(
  node: FieldDefinitionNode | InputValueDefinitionNode,
  methods?: object,
  model?: Model,
): FieldDescription {
  const name = node.name.value;
  const isCustom = node.type.kind === Kind.NAMED_TYPE && node.type.name.value === CUSTOM;
  return {
    name,
    description: node.description?.value,
    type: node.type,
    customType: model && isCustom ? () => customTypeOf(model, name) : undefined,
    defaultValue:
      "defaultValue" in node && node.defaultValue ? valueFromASTUntyped(node.defaultValue) : undefined,
    args: ("arguments" in node ? (node.arguments ?? []) : []).map((argument) => fieldOf(argument)),
    method: methods && name in methods ? name.replace(/^pageInfo$/, "lazyPageInfo") : undefined,
  };
}

function customTypeOf(model: Model, field: string): CustomType {
  const filter = model.filters.get(field);
  const type = filter && "where" in filter ? filter.type?.() : undefined;
  if (!type)
    throw new Error(`Connection ${model.name}: the filter "${field}" needs a type to be part of a schema.`);
  if (typeof type === "string") return { named: parseType(type) };
  return type instanceof TableConnection ? { filterOf: TableConnection.modelOf(type) } : { own: type };
}
