import {
  getNamedType,
  getNullableType,
  isInterfaceType,
  isListType,
  isObjectType,
  Kind,
  valueFromASTUntyped,
  type FieldNode,
  type GraphQLNamedType,
  type GraphQLSchema,
  type OperationDefinitionNode,
  type SelectionNode,
  type SelectionSetNode,
} from "graphql";
import { DEFAULT_PAGE_SIZE, MAX_PAGE_SIZE } from "../../connection/index.js";
import { isSkipped, type Variables } from "../graphql/specialise.js";
import type { Fragments } from "./shape.js";

/** The cost of a selection. `rows` is the length of the lists directly in it. */
type Cost = (variables: Variables, rows: number) => number;

/** An object costs 1. These may read far more rows than they return. */
const WEIGHTS: Readonly<Record<string, number>> = {
  totalCount: 20,
  pagination: 50,
  intervals: 400,
  summary: 400,
};
const JUMP_WEIGHT = 50;
/** Arguments whose length is that of the list which comes back. */
const LIST_ARGUMENTS = ["ids", "lines"];

/** Prepares a valid operation's cost as a function of its coerced variables. docs/deployment.md has the rules. */
export function costOf(
  schema: GraphQLSchema,
  operation: OperationDefinitionNode,
  fragments: Fragments,
): (variables: Variables) => number {
  function ofSelections(set: SelectionSetNode, type: GraphQLNamedType | null | undefined): Cost {
    const costs = set.selections.flatMap((node) => {
      const cost = node.kind === Kind.FIELD ? ofField(node, type) : ofFragment(node, type);
      return cost ? [unlessSkipped(node, cost)] : [];
    });
    return (variables, rows) => costs.reduce((sum, cost) => sum + cost(variables, rows), 0);
  }

  function ofFragment(
    node: Exclude<SelectionNode, FieldNode>,
    type: GraphQLNamedType | null | undefined,
  ): Cost | undefined {
    const fragment = node.kind === Kind.INLINE_FRAGMENT ? node : fragments.get(node.name.value);
    const condition = fragment?.typeCondition?.name.value;
    return fragment && ofSelections(fragment.selectionSet, condition ? schema.getType(condition) : type);
  }

  function ofField(node: FieldNode, parent: GraphQLNamedType | null | undefined): Cost | undefined {
    const name = node.name.value;
    const field = isObjectType(parent) || isInterfaceType(parent) ? parent.getFields()[name] : undefined;
    const weight = parent?.extensions.connection ? WEIGHTS[name] : undefined;
    if (weight) return () => weight;
    if (!field || !node.selectionSet) return undefined;

    const type = getNamedType(field.type);
    const inner = ofSelections(node.selectionSet, type);
    if (type.extensions.connection) {
      return (variables) => {
        const jump = Number(argument(node, "page", variables)) > 1 ? JUMP_WEIGHT : 0;
        return 1 + jump + inner(variables, pageSize(node, variables));
      };
    }
    const isList = isListType(getNullableType(field.type));
    // An edge and its node are one row.
    const own = name === "node" && parent !== schema.getQueryType() ? 0 : 1;
    return (variables, rows) => {
      const length = listLength(node, variables);
      return isList ? (length ?? rows) * (own + inner(variables, 1)) : own + inner(variables, length ?? 1);
    };
  }

  const cost = ofSelections(operation.selectionSet, schema.getRootType(operation.operation));
  return (variables) => cost(variables, 1);
}

function unlessSkipped({ directives = [] }: SelectionNode, cost: Cost): Cost {
  if (directives.length === 0) return cost;
  return (variables, rows) => (isSkipped(directives, variables) ? 0 : cost(variables, rows));
}

/** A size out of range costs nothing: the connection refuses it, with a better message. */
function pageSize(node: FieldNode, variables: Variables): number {
  const sizes = ["first", "last"]
    .map((name) => argument(node, name, variables))
    .filter((size) => typeof size === "number");
  if (sizes.some((size) => size < 0 || size > MAX_PAGE_SIZE)) return 0;
  return sizes.length > 0 ? Math.max(...sizes) : DEFAULT_PAGE_SIZE;
}

function listLength(node: FieldNode, variables: Variables): number | undefined {
  const name = node.arguments?.find(({ name }) => LIST_ARGUMENTS.includes(name.value))?.name.value;
  return name === undefined ? undefined : [argument(node, name, variables)].flat().length;
}

function argument(node: FieldNode, name: string, variables: Variables): unknown {
  const value = node.arguments?.find((given) => given.name.value === name)?.value;
  return value && valueFromASTUntyped(value, variables);
}
