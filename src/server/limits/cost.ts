import {
  getNamedType,
  getNullableType,
  isInterfaceType,
  isListType,
  isObjectType,
  Kind,
  valueFromASTUntyped,
  type FieldNode,
  type GraphQLField,
  type GraphQLNamedType,
  type GraphQLSchema,
  type OperationDefinitionNode,
  type SelectionNode,
  type SelectionSetNode,
} from "graphql";
import { DEFAULT_PAGE_SIZE, MAX_PAGE_SIZE } from "../../engine/index.js";
import { isSkipped, type Variables } from "../graphql/specialise.js";
import type { Fragments } from "./shape.js";

/** What an operation comes to if all its pages are full. */
export interface Estimate {
  cost: number;
  /** Of the reply's names and punctuation. Its values are unknown until they are read. */
  bytes: number;
  /** Whether it selects a field that no replica can answer, which says so with `@Extensions({ primary: true })`. */
  needsPrimary: boolean;
}

/** Adds a selection that is made on `times` objects. `rows` is the length of the lists directly in it. */
type Tally = (total: Estimate, variables: Variables, times: number, rows: number) => void;
type Field = GraphQLField<unknown, unknown>;
type Parent = GraphQLNamedType | null | undefined;

/** An object costs 1. These fields of a connection may read far more rows than they return. */
const FLAT_RATES: Readonly<Record<string, number>> = {
  totalCount: 20,
  pagination: 50,
  intervals: 400,
  summary: 400,
};
const JUMP_WEIGHT = 50;
const SEARCH_WEIGHT = 20;
/** Arguments whose length is that of the list which comes back. The last is that of a federation's `_entities`. */
const LIST_ARGUMENTS = ["ids", "lines", "representations"];
/** Two quotes, a colon, a comma and the shortest value. */
export const PUNCTUATION = 5;

/**
 * Prepares a valid operation's estimate as a function of its coerced variables. docs/deployment.md has the rules.
 * A field adds a weight of its own with `@Extensions({ cost })`.
 */
export function estimatorOf(
  schema: GraphQLSchema,
  operation: OperationDefinitionNode,
  fragments: Fragments,
): (variables: Variables) => Estimate {
  function ofSelections(set: SelectionSetNode, type: Parent): Tally {
    const tallies = set.selections.map((node) =>
      unlessSkipped(node, node.kind === Kind.FIELD ? ofField(node, type) : ofFragment(node, type)),
    );
    return (total, variables, times, rows) => {
      for (const tally of tallies) tally(total, variables, times, rows);
    };
  }

  function ofFragment(node: Exclude<SelectionNode, FieldNode>, type: Parent): Tally {
    const fragment = node.kind === Kind.INLINE_FRAGMENT ? node : fragments.get(node.name.value);
    const condition = fragment?.typeCondition?.name.value;
    return fragment
      ? ofSelections(fragment.selectionSet, condition ? schema.getType(condition) : type)
      : () => {};
  }

  function ofField(node: FieldNode, parent: Parent): Tally {
    const name = node.name.value;
    const field = isObjectType(parent) || isInterfaceType(parent) ? parent.getFields()[name] : undefined;
    const flatRate = parent?.extensions.connection ? FLAT_RATES[name] : undefined;
    const weight = Number(field?.extensions.cost ?? 0);
    const needsPrimary = field?.extensions.primary === true;
    const bytes = (node.alias ?? node.name).value.length + PUNCTUATION;
    const inner = field && node.selectionSet && ofObjects(node, node.selectionSet, field, parent);
    return (total, variables, times, rows) => {
      const before = total.cost;
      inner?.(total, variables, times, rows);
      total.cost = flatRate ? before + times * flatRate : total.cost + times * weight;
      total.bytes += times * bytes;
      total.needsPrimary ||= needsPrimary;
    };
  }

  function ofObjects(node: FieldNode, set: SelectionSetNode, field: Field, parent: Parent): Tally {
    const type = getNamedType(field.type);
    const inner = ofSelections(set, type);
    const isList = isListType(getNullableType(field.type));
    const isPaged = field.args.some(({ name }) => name === "first");
    // An edge and its node are one row.
    const own = field.name === "node" && parent !== schema.getQueryType() ? 0 : 1;
    return (total, variables, times, rows) => {
      const length = isPaged ? pageSize(node, field, variables) : listLength(node, variables);
      const objects = isList ? times * (length ?? rows) : times;
      const jump = Number(argument(node, "page", variables)) > 1 ? JUMP_WEIGHT : 0;
      total.cost += objects * own + times * (jump + filterWeight(argument(node, "filter", variables)));
      inner(total, variables, objects, isList ? 1 : (length ?? 1));
    };
  }

  const tally = ofSelections(operation.selectionSet, schema.getRootType(operation.operation));
  return (variables) => {
    const total = { cost: 0, bytes: 0, needsPrimary: false };
    tally(total, variables, 1, 1);
    return total;
  };
}

function unlessSkipped({ directives = [] }: SelectionNode, tally: Tally): Tally {
  if (directives.length === 0) return tally;
  return (total, variables, times, rows) => {
    if (!isSkipped(directives, variables)) tally(total, variables, times, rows);
  };
}

/** Each search has a weight, and each filter under `and`, `or` or `not` costs 1. */
function filterWeight(filter: unknown): number {
  if (typeof filter !== "object" || filter === null) return 0;
  let weight = 0;
  for (const [name, value] of Object.entries(filter)) {
    if (value === null || value === undefined) continue;
    if (name === "search") weight += SEARCH_WEIGHT;
    if (name === "and" || name === "or" || name === "not") weight += [value].flat().length;
    weight += filterWeight(value);
  }
  return weight;
}

/** A size out of range costs nothing: the field refuses it, with a better message. */
function pageSize(node: FieldNode, field: Field, variables: Variables): number {
  const sizes = [argument(node, "first", variables), argument(node, "last", variables)].filter(
    (size) => typeof size === "number",
  );
  const most = Number(getNamedType(field.type).extensions.maxPageSize ?? MAX_PAGE_SIZE);
  if (sizes.some((size) => size < 0 || size > most)) return 0;
  if (sizes.length > 0) return Math.max(...sizes);
  return Number(field.args.find(({ name }) => name === "first")?.defaultValue ?? DEFAULT_PAGE_SIZE);
}

function listLength(node: FieldNode, variables: Variables): number | undefined {
  const name = node.arguments?.find(({ name }) => LIST_ARGUMENTS.includes(name.value))?.name.value;
  return name === undefined ? undefined : [argument(node, name, variables)].flat().length;
}

function argument(node: FieldNode, name: string, variables: Variables): unknown {
  const value = node.arguments?.find((given) => given.name.value === name)?.value;
  return value && valueFromASTUntyped(value, variables);
}
