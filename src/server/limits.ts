// What one request may ask for. docs/deployment.md has the rules.
import {
  getNamedType,
  getNullableType,
  isInterfaceType,
  isListType,
  isObjectType,
  Kind,
  SchemaMetaFieldDef,
  TypeMetaFieldDef,
  valueFromASTUntyped,
  visit,
  type DefinitionNode,
  type DirectiveNode,
  type DocumentNode,
  type FieldNode,
  type FragmentDefinitionNode,
  type GraphQLArgument,
  type GraphQLField,
  type GraphQLNamedType,
  type GraphQLResolveInfo,
  type GraphQLSchema,
  type InlineFragmentNode,
  type SelectionNode,
  type SelectionSetNode,
} from "graphql";
import { DEFAULT_PAGE_SIZE, MAX_PAGE_SIZE } from "../api/arguments.js";
import { overLimit, type LimitName, type Limits } from "./refusal.js";

export type Variables = Record<string, unknown>;

/** What is known of an operation without its variables. */
export interface Measure {
  readonly selections: number;
  /** Those that it selects, as `Type.field`, but for introspection's. */
  readonly fields: ReadonlySet<string>;
  /** Whether no replica can answer one of them, which says so with `@Extensions({ primary: true })`. */
  readonly needsPrimary: boolean;
  /** Throws if, with these coerced variables and full pages, it asks for too much. */
  checkCost(variables: Variables): void;
}

interface Estimate {
  cost: number;
  /** Of the reply's names and punctuation. Its values are unknown until they are read. */
  bytes: number;
}

/** Adds a selection that is made on `times` objects. `rows` is the length of the lists directly in it. */
type Tally = (total: Estimate, variables: Variables, times: number, rows: number) => void;
type Field = GraphQLField<unknown, unknown>;

/** Where in a document a selection is made. */
interface Place {
  /** Undefined where the document is not valid. */
  readonly type: GraphQLNamedType | null | undefined;
  readonly path: string;
  readonly depth: number;
  /** Under `__schema` and `__type`, the parts of the schema on which it is made. */
  readonly parts?: readonly unknown[];
}

/** An object costs 1. These fields of a connection may read far more rows than they return. */
const FLAT_RATES: Readonly<Record<string, number>> = {
  totalCount: 20,
  pagination: 50,
  intervals: 400,
  summary: 400,
  sums: 400,
};
/** For a plain list that is not told a size, such as `totals`. */
const USUAL_LIST_LENGTH = 100;
const JUMP_WEIGHT = 50;
const SEARCH_WEIGHT = 20;
/** Arguments whose length is that of the list which comes back. The last is that of a federation's `_entities`. */
const LIST_ARGUMENTS = ["ids", "lines", "representations"];
/** Two quotes, a colon, a comma and the shortest value. */
const PUNCTUATION = 5;

const META_FIELDS: Readonly<Record<string, Field>> = {
  __schema: SchemaMetaFieldDef,
  __type: TypeMetaFieldDef,
};

/**
 * Measures each operation of a document, with its fragments written out, and throws at the first excess. This comes before
 * validation, parts of which take quadratic time or worse, so it passes over whatever is unknown.
 */
export function measure(
  schema: GraphQLSchema,
  document: DocumentNode,
  limits: Limits,
): Map<DefinitionNode, Measure> {
  const fragments = document.definitions.filter((node) => node.kind === Kind.FRAGMENT_DEFINITION);
  const byName = new Map(fragments.map((node) => [node.name.value, node]));
  const [reached, open] = [new Set<object>(), new Set<object>()];
  const repeats = new Map<string, number>();
  const all = { selections: 0, aliases: 0, introspectionBytes: 0 };
  let found = { fields: new Set<string>(), needsPrimary: false };

  function bound(setting: LimitName, count: number, finding: (count: number) => string): void {
    if (count > limits[setting]) throw overLimit(limits, setting, finding(count));
  }

  function ofSelections({ selections }: SelectionSetNode, place: Place): Tally {
    const tallies = selections.map((node) => {
      bound(
        "PAGEBOUND_MAX_SELECTIONS",
        ++all.selections,
        (n) => `With its fragments written out, the document has ${n} selections or more`,
      );
      if (node.kind === Kind.FIELD) return unlessSkipped(node, ofField(node, place));
      return unlessSkipped(
        node,
        ofFragment(node.kind === Kind.INLINE_FRAGMENT ? node : byName.get(node.name.value), place),
      );
    });
    return (total, variables, times, rows) => {
      for (const tally of tallies) tally(total, variables, times, rows);
    };
  }

  function ofFragment(node: FragmentDefinitionNode | InlineFragmentNode | undefined, place: Place): Tally {
    if (!node || open.has(node)) return () => {};
    const condition = node.typeCondition?.name.value;
    reached.add(node);
    open.add(node);
    const tally = ofSelections(
      node.selectionSet,
      condition ? { ...place, type: schema.getType(condition) } : place,
    );
    open.delete(node);
    return tally;
  }

  function ofField(node: FieldNode, { type: parent, path: above, depth, parts }: Place): Tally {
    const name = node.name.value;
    const key = (node.alias ?? node.name).value;
    const path = `${above}.${key}`;
    const repeated = (repeats.get(path) ?? 0) + 1;
    repeats.set(path, repeated);
    bound(
      "PAGEBOUND_MAX_REPEATS",
      repeated,
      (n) => `The document selects ${key} in one place ${n} times or more`,
    );
    bound("PAGEBOUND_MAX_DEPTH", depth, (n) => `The document is ${n} fields deep or more`);
    if (node.alias)
      bound("PAGEBOUND_MAX_ALIASES", ++all.aliases, (n) => `The document has ${n} aliases or more`);

    const isMeta = Object.hasOwn(META_FIELDS, name);
    const ofParent = isObjectType(parent) || isInterfaceType(parent) ? parent.getFields()[name] : undefined;
    const field = isMeta ? META_FIELDS[name] : ofParent;
    const bytes = key.length + PUNCTUATION;
    const within = isMeta || parts ? introspect(node, field, parts ?? [undefined], bytes) : undefined;
    const place = { type: field && getNamedType(field.type), path, depth: depth + 1, parts: within };
    const inner = node.selectionSet && ofSelections(node.selectionSet, place);
    if (within) return () => {};
    if (field) found.fields.add(`${parent?.name}.${name}`);
    found.needsPrimary ||= field?.extensions.primary === true;

    const objects = field && inner && ofObjects(node, field, inner, parent === schema.getQueryType());
    const flatRate = parent?.extensions.connection ? FLAT_RATES[name] : undefined;
    const weight = Number(field?.extensions.cost ?? 0);
    return (total, variables, times, rows) => {
      const before = total.cost;
      objects?.(total, variables, times, rows);
      total.cost = flatRate ? before + times * flatRate : total.cost + times * weight;
      total.bytes += times * bytes;
    };
  }

  /** Cost says nothing of introspection, whose lists are as long as the schema makes them. So it is answered here, and weighed. */
  function introspect(
    node: FieldNode,
    field: Field | undefined,
    parts: readonly unknown[],
    bytes: number,
  ): unknown[] {
    const named = argument(node, "name", {});
    // A variable may name any type, so the root of queries, which is among the largest, stands in for it.
    const args = {
      name: typeof named === "string" ? named : schema.getQueryType()?.name,
      includeDeprecated: true,
    };
    const values = parts.flatMap(
      (part) => field?.resolve?.(part, args, undefined, { schema } as GraphQLResolveInfo) ?? [],
    );
    all.introspectionBytes += parts.length * bytes;
    for (const value of values) if (typeof value === "string") all.introspectionBytes += value.length;
    bound(
      "PAGEBOUND_MAX_INTROSPECTION_BYTES",
      all.introspectionBytes,
      (n) => `The reply would have ${n} bytes or more about the schema`,
    );
    return values;
  }

  const measures = new Map<DefinitionNode, Measure>();
  for (const [index, node] of document.definitions.entries()) {
    if (node.kind !== Kind.OPERATION_DEFINITION) continue;
    const before = all.selections;
    const tally = ofSelections(node.selectionSet, {
      type: schema.getRootType(node.operation),
      path: `${index}`,
      depth: 1,
    });
    measures.set(node, {
      ...found,
      selections: all.selections - before,
      checkCost(variables) {
        const total = { cost: 0, bytes: 0 };
        tally(total, variables, 1, 1);
        const { cost, bytes } = total;
        if (cost > limits.PAGEBOUND_MAX_COST)
          throw overLimit(limits, "PAGEBOUND_MAX_COST", `The operation costs ${cost}`, { cost });
        bound(
          "PAGEBOUND_MAX_REPLY_BYTES",
          bytes,
          (n) => `With full pages, the reply would have ${n} bytes or more`,
        );
      },
    });
    found = { fields: new Set(), needsPrimary: false };
  }
  // Validation looks at unused fragments too.
  for (const [index, node] of fragments.entries())
    if (!reached.has(node)) ofFragment(node, { type: undefined, path: `fragment ${index}`, depth: 1 });
  visit(document, { ListValue: ({ values }) => checkListLength(values, limits) });
  return measures;
}

/** For a field whose value is an object or a list of them. */
function ofObjects(node: FieldNode, field: Field, inner: Tally, isRoot: boolean): Tally {
  const isList = isListType(getNullableType(field.type));
  const isPaged = field.args.some(({ name }) => name === "first");
  const given = (node.arguments ?? []).map(({ name }) => name.value);
  const isFilter = ({ name, type }: GraphQLArgument): boolean =>
    given.includes(name) && (name === "filter" || getNamedType(type).name.endsWith("Filter"));
  const filters = field.args.filter(isFilter).map(({ name }) => name);
  const list = given.find((name) => LIST_ARGUMENTS.includes(name) && !filters.includes(name));
  // An edge and its node are one row.
  const own = field.name === "node" && !isRoot ? 0 : 1;
  return (total, variables, times, rows) => {
    const listed = list === undefined ? undefined : [argument(node, list, variables)].flat().length;
    const length = isPaged ? pageSize(node, field, variables) : listed;
    const objects = isList ? times * (length ?? rows) : times;
    const jumps =
      Number(argument(node, "page", variables)) > 1 || argument(node, "around", variables) != null;
    let weight = jumps ? JUMP_WEIGHT : 0;
    for (const name of filters) weight += filterWeight(argument(node, name, variables));
    total.cost += objects * own + times * weight;
    inner(total, variables, objects, isList ? 1 : (length ?? 1));
  };
}

/** Whether @skip or @include leaves a selection out. */
export function isSkipped(directives: readonly DirectiveNode[], variables: Variables): boolean {
  return directives.some(({ name, arguments: [condition] = [] }) => {
    return condition && valueFromASTUntyped(condition.value, variables) === (name.value === "skip");
  });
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

/** A size out of range counts for nothing: the field refuses it, with a better message. */
function pageSize(node: FieldNode, field: Field, variables: Variables): number {
  const sizes = [argument(node, "first", variables), argument(node, "last", variables)].filter(
    (size) => typeof size === "number",
  );
  const most = Number(getNamedType(field.type).extensions.maxPageSize ?? MAX_PAGE_SIZE);
  if (sizes.length > 0) return Math.max(0, ...sizes.filter((size) => size <= most));
  const usual = isListType(getNullableType(field.type)) ? USUAL_LIST_LENGTH : DEFAULT_PAGE_SIZE;
  return Number(field.args.find(({ name }) => name === "first")?.defaultValue ?? usual);
}

function argument(node: FieldNode, name: string, variables: Variables): unknown {
  const value = node.arguments?.find((given) => given.name.value === name)?.value;
  return value && valueFromASTUntyped(value, variables);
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

/** A control character takes six bytes in JSON, and nothing takes more. */
const MOST_PER_CHARACTER = 6;

/**
 * Refuses a result whose JSON would be over the limit, and otherwise gives about its size. A result is small
 * beside its JSON when it holds one long text many times over, so this comes before any is written.
 */
export function checkReplySize(result: object, limits: Limits): number {
  const limit = limits.PAGEBOUND_MAX_REPLY_BYTES;
  const least = leastBytes(result);
  if (least * MOST_PER_CHARACTER <= limit) return least;
  const bytes = least > limit ? least : Buffer.byteLength(JSON.stringify(result));
  if (bytes <= limit) return bytes;
  throw overLimit(limits, "PAGEBOUND_MAX_REPLY_BYTES", `The reply would have ${bytes} bytes or more`);
}

function leastBytes(value: unknown): number {
  if (typeof value === "string") return value.length + 2;
  return typeof value === "object" && value !== null ? bytesWithin(value) : 1;
}

function bytesWithin(value: object): number {
  let bytes = 1;
  if (Array.isArray(value)) {
    for (const item of value) bytes += leastBytes(item) + 1;
    return bytes;
  }
  for (const key in value) {
    const inner = (value as Record<string, unknown>)[key];
    if (inner !== undefined) bytes += key.length + 4 + leastBytes(inner);
  }
  return bytes;
}
