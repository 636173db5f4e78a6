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
import { badInput } from "../api/arguments.js";
import { orderConnection, orderLineConnection } from "../api/connections.js";
import type { Context } from "../api/context.js";
import type { Listing } from "./statements.js";

/** The lists that can be exported. The examples are shown in error messages. */
const LISTS = {
  lines: {
    connection: orderLineConnection,
    node: "OrderLine",
    exampleFilter: "{quantity: {gt: 5}}",
    exampleSort: "AMOUNT",
  },
  orders: {
    connection: orderConnection,
    node: "Order",
    exampleFilter: "{status: [PAID]}",
    exampleSort: "TOTAL",
  },
} as const;

/** A list's `filter` and `orderBy`, coerced as GraphQL would coerce them. */
export interface ListArguments {
  readonly of: Listing["of"];
  readonly filter?: object | null;
  readonly orderBy?: readonly object[] | null;
}

/** Parses arguments that are written as JSON or as GraphQL values. Throws BAD_USER_INPUT if one is not valid. */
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
      return coerceInputValue(parseJsonOrGraphql(text), type, (path, _value, { message }) => {
        const place = path.map((part) => (typeof part === "number" ? `[${part}]` : `.${part}`)).join("");
        throw badInput(`${name}${place}: ${message}`);
      });
    } catch (error) {
      if (error instanceof GraphQLError && error.extensions.code) throw error;
      throw badInput(`${name} must be JSON or a GraphQL value, such as ${example}.`);
    }
  }
  const { node, exampleFilter, exampleSort } = LISTS[of];
  return {
    of,
    filter: parse("filter", `${node}Filter`, exampleFilter),
    orderBy: parse("orderBy", `[${node}Sort!]`, `{field: ${exampleSort}, direction: DESC}`),
  } as ListArguments;
}

/** Turns the arguments into SQL. Throws BAD_USER_INPUT for any that the list would refuse in the API. */
export function listingOf(context: Context, { of, filter, orderBy }: ListArguments): Listing {
  const { connection } = LISTS[of];
  return {
    of,
    where: filter ? connection.where(context, filter, { skipUnset: true }) : undefined,
    orderBy: orderBy?.length ? connection.orderBy(context, { orderBy: orderBy as never }) : undefined,
  };
}

function parseJsonOrGraphql(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    return valueFromASTUntyped(parseConstValue(text));
  }
}
