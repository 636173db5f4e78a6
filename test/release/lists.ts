import type { GraphQLEnumType, GraphQLSchema } from "graphql";
import type { Client } from "../support/client.js";

/** Each list: the way to it, with `%` where it stands, and the type whose sorts it has. */
const LISTS = {
  orders: ["orders%", "Order"],
  customers: ["customers%", "Customer"],
  products: ["products%", "Product"],
  "a customer's orders": ['customer(handle: "shop-1") { orders% }', "Order"],
  "an order's lines": ['order(number: "A-1") { orderLines% }', "OrderLine"],
  "a line's details": ['order(number: "A-1") { orderLines(first: 1) { nodes { details% } } }', undefined],
} as const;

export type ListName = keyof typeof LISTS;

/** Cursors of one list in one sort, and the ids that they lead to. */
export interface Place {
  list: ListName;
  orderBy: string;
  cursor: string;
  interval: { after: string; before: string };
  ids: Awaited<ReturnType<typeof idsAround>>;
}

/** Every list in its usual order, in every sort by one field, and by two. */
export function sortsOf(schema: GraphQLSchema) {
  return Object.entries(LISTS).flatMap(([list, [, type]]) => {
    const values = type ? (schema.getType(`${type}SortField`) as GraphQLEnumType).getValues() : [];
    const sorts = values.flatMap(({ name }, index) => [
      `{ field: ${name} }`,
      `{ field: ${name}, nulls: FIRST }`,
      `{ field: ${name}, direction: DESC }`,
      `{ field: ${name}, direction: DESC, nulls: LAST }`,
      `{ field: ${name}, direction: DESC }, { field: ${values.at(index - 1)!.name} }`,
    ]);
    return ["", ...sorts.map((sort) => `orderBy: [${sort}]`)].map((orderBy) => ({
      list: list as ListName,
      orderBy,
    }));
  });
}

export async function read(client: Client, list: ListName, args: string, selection: string) {
  let found = await client.query(
    `{ ${LISTS[list][0].replace("%", `(${args}) { __typename ${selection} }`)} }`,
  );
  while (!found.__typename) found = Object.values(found)[0];
  return found;
}

export async function idsAround(client: Client, { list, orderBy, cursor, interval }: Omit<Place, "ids">) {
  const ids = async (bounds: string): Promise<string> =>
    (await read(client, list, `${bounds} ${orderBy}`, "nodes { id }")).nodes
      .map(({ id }: { id: string }) => id)
      .join(" ");
  return {
    before: await ids(`last: 20 before: "${cursor}"`),
    after: await ids(`first: 20 after: "${cursor}"`),
    within: await ids(`first: 20 after: "${interval.after}" before: "${interval.before}"`),
  };
}

/** Every field that release 60b41fd has on a node, but for its lists. */
export const NODES = `query ($ids: [ID!]!) {
  nodes(ids: $ids) {
    id
    ... on Customer { handle name email country standing: status createdAt archivedAt orders { totalCount } }
    ... on Product { sku name category tags }
    ... on Order {
      number status placedAt currency total customer { id }
      orderLines { totalCount summary { quantity amount distinctProducts byCategory { category count amount } } }
    }
    ... on OrderLine { lineNumber description quantity unitPrice amount shippedAt order { id } product { id } }
    ... on OrderLineDetail { name value }
  }
}`;
