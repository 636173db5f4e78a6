import {
  Kind,
  visit,
  type DefinitionNode,
  type DocumentNode,
  type FragmentDefinitionNode,
  type SelectionSetNode,
} from "graphql";
import { overLimit, type Limits } from "./limit.js";

export type Fragments = ReadonlyMap<string, FragmentDefinitionNode>;

export function fragmentsOf({ definitions }: DocumentNode): Fragments {
  const fragments = definitions.filter((node) => node.kind === Kind.FRAGMENT_DEFINITION);
  return new Map(fragments.map((node) => [node.name.value, node]));
}

/**
 * Bounds a document as it is with its fragments written out, and returns each operation's selections.
 * This comes before validation, parts of which take quadratic time or worse, and stops at the first excess.
 */
export function checkShape(document: DocumentNode, limits: Limits): Map<DefinitionNode, number> {
  const fragments = fragmentsOf(document);
  const repeats = new Map<string, number>();
  const reached = new Set<FragmentDefinitionNode>();
  const open = new Set<FragmentDefinitionNode>();
  let selections = 0;
  let aliases = 0;

  function walk({ selections: nodes }: SelectionSetNode, path: string, depth: number): void {
    for (const node of nodes) {
      if (++selections > limits.PAGEBOUND_MAX_SELECTIONS) {
        throw overLimit(
          limits,
          "PAGEBOUND_MAX_SELECTIONS",
          `With its fragments written out, the document has ${selections} selections or more`,
        );
      }
      if (node.kind === Kind.INLINE_FRAGMENT) walk(node.selectionSet, path, depth);
      else if (node.kind === Kind.FRAGMENT_SPREAD) spread(fragments.get(node.name.value), path, depth);
      else {
        const key = (node.alias ?? node.name).value;
        const here = `${path}.${key}`;
        const times = (repeats.get(here) ?? 0) + 1;
        repeats.set(here, times);
        if (times > limits.PAGEBOUND_MAX_REPEATS) {
          throw overLimit(
            limits,
            "PAGEBOUND_MAX_REPEATS",
            `The document selects ${key} in one place ${times} times or more`,
          );
        }
        if (depth > limits.PAGEBOUND_MAX_DEPTH) {
          throw overLimit(limits, "PAGEBOUND_MAX_DEPTH", `The document is ${depth} fields deep or more`);
        }
        if (node.alias && ++aliases > limits.PAGEBOUND_MAX_ALIASES) {
          throw overLimit(limits, "PAGEBOUND_MAX_ALIASES", `The document has ${aliases} aliases or more`);
        }
        if (node.selectionSet) walk(node.selectionSet, here, depth + 1);
      }
    }
  }

  /** An unknown fragment or a cycle is left for validation to report. */
  function spread(fragment: FragmentDefinitionNode | undefined, path: string, depth: number): void {
    if (!fragment || open.has(fragment)) return;
    reached.add(fragment);
    open.add(fragment);
    walk(fragment.selectionSet, path, depth);
    open.delete(fragment);
  }

  const sizes = new Map<DefinitionNode, number>();
  document.definitions.forEach((node, index) => {
    const before = selections;
    if (node.kind === Kind.OPERATION_DEFINITION) walk(node.selectionSet, String(index), 1);
    sizes.set(node, selections - before);
  });
  document.definitions.forEach((node, index) => {
    if (node.kind === Kind.FRAGMENT_DEFINITION && !reached.has(node)) spread(node, String(index), 1);
  });
  visit(document, { ListValue: ({ values }) => checkListLength(values, limits) });
  return sizes;
}

/** For a request's body, before parsing. Comments, blank lines and long names take time but count as few tokens. */
export function checkDocumentLength(body: unknown, limits: Limits): void {
  const query = (body as { query?: unknown } | null | undefined)?.query;
  if (typeof query === "string" && query.length > limits.PAGEBOUND_MAX_DOCUMENT_LENGTH)
    throw overLimit(limits, "PAGEBOUND_MAX_DOCUMENT_LENGTH", `The document has ${query.length} characters`);
}

/** Looks at variables as they were sent. Coercing them takes a stack frame for each level, and quotes them in each error. */
export function checkVariables(variables: object, limits: Limits): void {
  /** The fields of `value`, with those of the objects within it. The items of a list are counted each by itself. */
  function fieldsIn(value: unknown, depth: number): number {
    if (typeof value !== "object" || value === null) return 0;
    if (depth > limits.PAGEBOUND_MAX_VARIABLE_DEPTH)
      throw overLimit(limits, "PAGEBOUND_MAX_VARIABLE_DEPTH", `A variable is nested ${depth} deep or more`);
    if (Array.isArray(value)) {
      checkListLength(value, limits);
      for (const item of value) fieldsIn(item, depth + 1);
      return 0;
    }
    const fields = Object.values(value).reduce(
      (sum: number, inner) => sum + 1 + fieldsIn(inner, depth + 1),
      0,
    );
    if (fields > limits.PAGEBOUND_MAX_OBJECT_FIELDS)
      throw overLimit(limits, "PAGEBOUND_MAX_OBJECT_FIELDS", `An object in a variable has ${fields} fields`);
    return fields;
  }
  for (const variable of Object.values(variables)) fieldsIn(variable, 1);
}

function checkListLength({ length }: readonly unknown[], limits: Limits): void {
  if (length > limits.PAGEBOUND_MAX_LIST_LENGTH)
    throw overLimit(limits, "PAGEBOUND_MAX_LIST_LENGTH", `A list has ${length} items`);
}
