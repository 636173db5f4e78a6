import {
  assertInputType,
  coerceInputValue,
  GraphQLError,
  parseConstValue,
  parseType,
  typeFromAST,
  valueFromASTUntyped,
  type GraphQLSchema,
} from "graphql";
import { badInput, orderByOf } from "../../connection/type-graphql/index.js";
import type { Context } from "../../graph/context.js";
import { orderConnection, orderLineConnection } from "../../orders/connections.js";
import type { Listing } from "./statements.js";

/** The filter and the sort are examples for messages. */
const LISTS = {
  lines: {
    connection: orderLineConnection,
    node: "OrderLine",
    filter: "{quantity: {gt: 5}}",
    sort: "AMOUNT",
  },
  orders: { connection: orderConnection, node: "Order", filter: "{status: [PAID]}", sort: "TOTAL" },
} as const;

/** A list's arguments as the API would have taken them. */
export interface ListArguments {
  readonly of: Listing["of"];
  readonly filter?: object | null;
  readonly orderBy?: Parameters<typeof orderByOf>[2];
}

/** Each text is JSON, or a value as it would stand in a GraphQL document. Throws BAD_USER_INPUT. */
export function parseListArguments(
  schema: GraphQLSchema,
  of: Listing["of"],
  texts: { readonly filter?: string; readonly orderBy?: string },
): ListArguments {
  function parse(name: keyof typeof texts, typeName: string, example: string): unknown {
    const text = texts[name];
    if (text === undefined) return undefined;
    const type = assertInputType(typeFromAST(schema, parseType(typeName)));
    try {
      return coerceInputValue(valueOf(text), type, (path, _value, { message }) => {
        const place = path.map((part) => (typeof part === "number" ? `[${part}]` : `.${part}`)).join("");
        throw badInput(`${name}${place}: ${message}`);
      });
    } catch (error) {
      if (error instanceof GraphQLError && error.extensions.code) throw error;
      throw badInput(`${name} must be JSON or a GraphQL value, such as ${example}.`);
    }
  }
  const { node, filter, sort } = LISTS[of];
  return {
    of,
    filter: parse("filter", `${node}Filter`, filter),
    orderBy: parse("orderBy", `[${node}Sort!]`, `{field: ${sort}, direction: DESC}`),
  } as ListArguments;
}

/** Throws BAD_USER_INPUT for what the list itself would refuse. */
export function listingOf(context: Context, { of, filter, orderBy }: ListArguments): Listing {
  const { connection } = LISTS[of];
  return {
    of,
    where: filter ? connection.where(context, filter) : undefined,
    orderBy: orderBy?.length ? orderByOf(connection, context, orderBy) : undefined,
  };
}

function valueOf(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    return valueFromASTUntyped(parseConstValue(text));
  }
}
