import {
  getNamedType,
  isAbstractType,
  isEnumType,
  isInputObjectType,
  isObjectType,
  isRequiredArgument,
  type GraphQLField,
  type GraphQLInputType,
  type GraphQLNamedType,
} from "graphql";
import { schema } from "../../src/server/graphql/schema.js";

type Field = GraphQLField<unknown, unknown>;
/** Literals to try, by the name of a scalar. */
export type Samples = Record<string, string[]>;

/** Every value of an enum, every sample of a scalar, and each of those at each leaf of an input object. */
function literals(input: GraphQLInputType, samples: Samples): string[] {
  const type = getNamedType(input);
  if (isEnumType(type)) return type.getValues().map(({ name }) => name);
  if (!isInputObjectType(type)) return samples[type.name]!;
  return choices(Object.values(type.getFields()), samples).map((fields) => `{ ${fields} }`);
}

/** Varies one argument at a time, and gives the other required ones their first value. */
function choices(args: readonly { name: string; type: GraphQLInputType }[], samples: Samples): string[] {
  return args.flatMap((varied) => {
    const others = args.filter((arg) => arg !== varied && isRequiredArgument(arg as never));
    const fixed = others.map(({ name, type }) => `${name}: ${literals(type, samples)[0]}`);
    return literals(varied.type, samples).map((value) => [`${varied.name}: ${value}`, ...fixed].join(", "));
  });
}

/** The ways to call a field, the plainest first. Made-up cursors would be refused, so there are none. */
function calls({ name, args }: Field, samples: Samples): string[] {
  const usable = args.filter((arg) => arg.name !== "after" && arg.name !== "before");
  const bare = args.some(isRequiredArgument) || args.some((arg) => arg.name === "id") ? [] : [name];
  return [...bare, ...choices(usable, samples).map((given) => `${name}(${given})`)];
}

/** Selects every field of every type that `type` leads to. A type that is met again gives only its leaves. */
function selection(
  type: GraphQLNamedType,
  call: (field: Field) => string,
  met: Set<unknown>,
  as = "",
): string {
  if (isAbstractType(type)) {
    const kinds = schema.getPossibleTypes(type);
    return `{ ${kinds.map((kind) => `... on ${kind} ${selection(kind, call, new Set(), kind.name)}`)} }`;
  }
  if (!isObjectType(type)) return "";
  const again = met.has(type);
  met.add(type);
  const fields = Object.values(type.getFields()).flatMap((field) => {
    const inner = getNamedType(field.type);
    if (again && isObjectType(inner)) return [];
    return `${as && `${field.name}Of${as}: `}${call(field)} ${selection(inner, call, met)}`;
  });
  return `{ __typename ${fields.join(" ")} }`;
}

/** For each root field, documents that call it in every way. Under `orders`, the fields below vary too. */
export function everyQuery(samples: Samples): { root: string; documents: string[] }[] {
  return Object.values(schema.getQueryType()!.getFields()).map((root) => {
    let most = 0;
    const below = (turn: number) => {
      const call = (field: Field) => {
        const ways = calls(field, samples);
        most = Math.max(most, ways.length);
        return ways[turn % ways.length]!;
      };
      return selection(getNamedType(root.type), call, new Set());
    };
    const ways = calls(root, samples);
    const documents = ways.map((call) => `{ ${call} ${below(0)} }`);
    const turns = root.name === "orders" ? most : 0;
    for (let turn = 1; turn < turns; turn++) documents.push(`{ ${ways[0]} ${below(turn)} }`);
    return { root: root.name, documents };
  });
}

export function everyMutation(samples: Samples): string[] {
  const fields = Object.values(schema.getMutationType()!.getFields());
  return fields.map((field) => `mutation { ${calls(field, samples)[0]} { __typename } }`);
}
