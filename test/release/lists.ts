import { parseValue, valueFromASTUntyped, type GraphQLEnumType, type GraphQLSchema } from "graphql";
import type { Client } from "../support/client.js";

/** Each list: the way to it, with `%` where it stands, and the type whose sorts it has. */
const LISTS = {
  orders: ["orders%", "Order"],
  customers: ["customers%", "Customer"],
  products: ["products%", "Product"],
  "a customer's orders": ['customer(handle: "shop-1") { orders% }', "Order"],
  "an order's lines": ['order(number: "A-1") { orderLines% }', "OrderLine"],
  "a long order's lines": ['order(number: "LONG") { orderLines% }', "OrderLine"],
  "a product's lines": ['product(sku: "MUG") { orderLines% }', "OrderLine"],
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

/** A list's count in one sort, and the ids on one of its pages. */
export type Jump = Pick<Place, "list" | "orderBy"> & Awaited<ReturnType<typeof jumpInto>>;

/** The lists that are long enough to have marks, from release 0.2.0 on. */
export const LONG_LISTS: readonly ListName[] = ["orders", "a long order's lines"];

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

/** Whether a recorded sort is by the text of an order's number, which the API no longer offers. */
export const isByNumberText = ({ orderBy }: Pick<Place, "orderBy">) => /\bNUMBER\b/.test(orderBy);

/** The recorded sorts that the API still has, under today's names. No sort can name the one quantity twice. */
export function inTodaysSorts<Sorted extends Pick<Place, "orderBy">>(recorded: Sorted[]) {
  return recorded
    .filter((sorted) => !isByNumberText(sorted) && !/QUANTITY.*QUANTITY/.test(sorted.orderBy))
    .map((sorted) => ({ ...sorted, orderBy: sorted.orderBy.replace(/EXACT_|_NATURAL/g, "") }));
}

const pathTo = (list: ListName, args: string, selection: string) =>
  LISTS[list][0].replace("%", () => `(${args}) { __typename ${selection} }`);

const connectionIn = (found) => (found.__typename ? found : connectionIn(Object.values(found)[0]));

const idsOf = ({ nodes }: { nodes: { id: string }[] }) => nodes.map(({ id }) => id).join(" ");

/** The fields of the connection that `args` ask for. */
export async function read(client: Client, list: ListName, args: string, selection: string) {
  return connectionIn(await client.query(`{ ${pathTo(list, args, selection)} }`));
}

/** All the sorts of a list share one document, which the server then prepares only once. */
export async function idsAround(client: Client, { list, orderBy, cursor, interval }: Omit<Place, "ids">) {
  const [declared, sorted] = orderBy ? [`$orderBy: [${LISTS[list][1]}Sort!]`, "orderBy: $orderBy"] : ["", ""];
  const page = (bounds: string) => pathTo(list, `${bounds} ${sorted}`, "nodes { id }");
  const pages = await client.query(
    `query ($cursor: String, $after: String, $before: String ${declared}) {
      before: ${page("last: 20 before: $cursor")}
      after: ${page("first: 20 after: $cursor")}
      within: ${page("first: 20 after: $after before: $before")}
    }`,
    { cursor, ...interval, ...(valueFromASTUntyped(parseValue(`{ ${orderBy} }`)) as object) },
  );
  const ids = (name: string) => idsOf(connectionIn(pages[name]));
  return { before: ids("before"), after: ids("after"), within: ids("within") };
}

/** Page 400 lies more than a thousand rows from either end of a long list, so no short skip reaches it. */
export async function jumpInto(client: Client, { list, orderBy }: Pick<Place, "list" | "orderBy">) {
  const { totalCount, nodes } = await read(
    client,
    list,
    `first: 3 page: 400 ${orderBy}`,
    "totalCount nodes { id }",
  );
  return { totalCount, ids: idsOf({ nodes }) };
}

/** Every field that a node has had since release 0.2.0, but for its lists. */
export const NODES = `query ($ids: [ID!]!) {
  nodes(ids: $ids) {
    id
    ... on Customer { handle name email country standing: status createdAt archivedAt orders { totalCount } }
    ... on Product { sku name category tags orderLines { totalCount summary { quantity amount } } }
    ... on Order {
      number status placedAt currency total customer { id }
      discount shipping tax taxIncluded grandTotal updatedAt version
      orderLines { totalCount summary { quantity amount distinctProducts byCategory { category count amount } } }
    }
    ... on OrderLine {
      lineNumber description quantity unitPrice amount ownAmount shippedAt order { id } product { id }
    }
    ... on OrderLineDetail { name value }
  }
}`;
