import {
  getNamedType,
  isAbstractType,
  isEnumType,
  isInputObjectType,
  isObjectType,
  isRequiredArgument,
  parse,
  TypeInfo,
  visit,
  visitWithTypeInfo,
  type GraphQLField,
  type GraphQLInputType,
  type GraphQLNamedType,
} from "graphql";
import { schema } from "../../src/server/graphql/schema.js";

type Field = GraphQLField<unknown, unknown>;
type Input = { name: string; type: GraphQLInputType };
/** Literals to try, by the name of an argument or else of a scalar. */
export type Samples = Record<string, string[]>;

const query = schema.getQueryType()!;
const CALLS_PER_DOCUMENT = 10;
const DEEPEST_FILTER = 3;

/** Every value of an enum, every sample of a scalar, and those at each leaf of an input object. */
function literals({ name, type: wrapped }: Input, samples: Samples, depth: number): string[] {
  const type = getNamedType(wrapped);
  if (isEnumType(type)) return type.getValues().map((value) => value.name);
  if (!isInputObjectType(type)) return samples[name] ?? samples[type.name]!;
  if (depth === DEEPEST_FILTER) return ["{}"];
  return choices(Object.values(type.getFields()), samples, depth + 1).map((fields) => `{ ${fields} }`);
}

/** Varies one input at a time, and gives the other required ones their first value. Deep down, it tries fewer. */
function choices(inputs: readonly Input[], samples: Samples, depth = 0): string[] {
  return inputs.flatMap((varied) => {
    const others = inputs.filter((input) => input !== varied && isRequiredArgument(input as never));
    const fixed = others.map((input) => `${input.name}: ${literals(input, samples, depth)[0]}`);
    const values = literals(varied, samples, depth).slice(depth < 2 ? 0 : -1);
    return values.map((value) => [`${varied.name}: ${value}`, ...fixed].join(", "));
  });
}

function isLookup({ args }: Field) {
  return args.some((arg) => isRequiredArgument(arg) || arg.name === "id");
}

/** The ways to call a field with arguments. Made-up cursors would be refused, so there are none. */
function calls({ name, args }: Field, samples: Samples): string[] {
  const usable = args.filter((arg) => arg.name !== "after" && arg.name !== "before");
  return choices(usable, samples).map((given) => `${name}(${given})`);
}

function plainestCall(field: Field, samples: Samples) {
  return isLookup(field) ? calls(field, samples)[0]! : field.name;
}

/** Selects every field of every type that `type` leads to. A type that is met again gives only its leaves. */
function selection(type: GraphQLNamedType, samples: Samples, met = new Set<unknown>(), as = ""): string {
  if (isAbstractType(type)) {
    const kinds = schema.getPossibleTypes(type);
    return `{ ${kinds.map((kind) => `... on ${kind} ${selection(kind, samples, new Set(), kind.name)}`)} }`;
  }
  if (!isObjectType(type)) return "";
  const again = met.has(type);
  met.add(type);
  const fields = Object.values(type.getFields()).flatMap((field) => {
    const inner = getNamedType(field.type);
    if (again && isObjectType(inner)) return [];
    return `${as && `${field.name}Of${as}: `}${plainestCall(field, samples)} ${selection(inner, samples, met)}`;
  });
  return `{ __typename ${fields.join(" ")} }`;
}

/** For each root field, documents that select all that it leads to. */
export function everyQuery(samples: Samples) {
  return Object.values(query.getFields()).map((root) => {
    const ways = isLookup(root) ? calls(root, samples) : [root.name];
    const below = selection(getNamedType(root.type), samples);
    return { field: `Query.${root.name}`, documents: ways.map((call) => `{ ${call} ${below} }`) };
  });
}

/** For each field with arguments, documents that reach it through lists and call it in every way. */
export function everyArgument(samples: Samples) {
  const routes = new Map([[query, (inner: string) => `{ ${inner} }`]]);
  const found = [];
  for (const [type, around] of routes) {
    for (const field of Object.values(type.getFields())) {
      if (type === query && isLookup(field)) continue;
      const result = getNamedType(field.type);
      if (isObjectType(result) && !routes.has(result))
        routes.set(result, (inner) => around(`${plainestCall(field, samples)} { ${inner} }`));

      const isList = field.args.some(({ name }) => name === "page");
      const below = isList ? "{ totalCount nodes { id } }" : selection(result, samples);
      const ways = calls(field, samples).map((call, index) => `way${index}: ${call} ${below}`);
      const documents = [];
      while (ways.length > 0) documents.push(around(ways.splice(0, CALLS_PER_DOCUMENT).join(" ")));
      if (documents.length > 0) found.push({ field: `${type}.${field.name}`, documents });
    }
  }
  return found;
}

export function everyMutation(samples: Samples): string[] {
  const fields = Object.values(schema.getMutationType()!.getFields());
  return fields.map((field) => `mutation { ${plainestCall(field, samples)} { __typename } }`);
}

/** As `Type.name`: the fields, input fields and sorts that a query can use. Mutations are all for staff. */
export function fieldsOfSchema(): string[] {
  const types = new Set<GraphQLNamedType>([query]);
  const found = [];
  for (const type of types) {
    const isSort = isEnumType(type) && /(SortField|Grouping)$/.test(type.name);
    if (isSort) found.push(...type.getValues().map(({ name }) => `${type}.${name}`));
    if (isAbstractType(type)) for (const kind of schema.getPossibleTypes(type)) types.add(kind);
    if (!isObjectType(type) && !isInputObjectType(type)) continue;
    for (const field of Object.values<Field>(type.getFields() as never)) {
      found.push(`${type}.${field.name}`);
      for (const part of [field, ...(field.args ?? [])]) types.add(getNamedType(part.type));
    }
  }
  return found.sort();
}

/** Those that the documents use. */
export function fieldsIn(documents: string[]): Set<string> {
  const found = new Set<string>();
  const at = new TypeInfo(schema);
  const visitor = visitWithTypeInfo(at, {
    Field: ({ name }) => void found.add(`${at.getParentType()}.${name.value}`),
    ObjectField: ({ name }) => void found.add(`${getNamedType(at.getParentInputType())}.${name.value}`),
    EnumValue: ({ value }) => void found.add(`${getNamedType(at.getInputType())}.${value}`),
  });
  for (const document of documents) visit(parse(document), visitor);
  return found;
}
