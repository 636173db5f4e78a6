import type { ServerProcess } from "../support/server-process.js";

/** Gives the reply's text, or throws its error's code. */
export type Send = (query: string) => Promise<string>;

const LINE = '{ sku: "SKU-10001", quantity: 1, unitPrice: "2.50" }';

/** Dated before the demo data, so that it changes none of the reads. */
export const CREATE_ORDER = `mutation { createOrder(input: { placedAt: "2020-01-01T00:00:00Z", lines: [${LINE}] }) { order { id } } }`;

export function addLine(orderId: string): string {
  return `mutation { addOrderLines(orderId: "${orderId}", lines: [${LINE}]) { order { total } } }`;
}

export function sender({ origin, headers }: ServerProcess): Send {
  return async (query) => {
    const response = await fetch(`${origin}/graphql`, {
      method: "POST",
      headers,
      body: JSON.stringify({ query }),
    });
    const text = await response.text();
    const { errors } = JSON.parse(text) as { errors?: { extensions: { code: string } }[] };
    if (errors) throw new Error(errors[0]?.extensions.code);
    return text;
  };
}

/** With ids and cursors from the store as it is now. */
export async function readsOf(send: Send, lines: number): Promise<Record<string, string>> {
  const valueIn = async (name: string, query: string): Promise<string> =>
    new RegExp(`"${name}":("[^"]+")`).exec(await send(query))?.[1] ?? "";
  const byId = `id: ${await valueIn("id", '{ order(number: "BIG-1") { id } }')}`;
  const page = (order: string, args: string): string =>
    `{ order(${order}) { orderLines(first: 50, ${args}) { totalCount nodes { id quantity amount product { sku } } pageInfo { endCursor } } } }`;
  const middle = `page: ${Math.ceil(lines / 100)}`;
  const byPrice = "orderBy: { field: UNIT_PRICE }";
  const after = `after: ${await valueIn("endCursor", page(byId, `${middle}, ${byPrice}`))}, ${byPrice}`;
  const newest = (fields: string): string =>
    `{ orders(first: 50, orderBy: { field: PLACED_AT, direction: DESC }) { edges { cursor node { id total ${fields} } } } }`;
  return {
    "50 lines after a cursor, with the count": page(byId, after),
    "The same, finding the order by number": page('number: "BIG-1"', after),
    "The middle page, by line number": page(byId, middle),
    "The middle page, by price": page(byId, `${middle}, ${byPrice}`),
    "The summary of all lines": `{ order(${byId}) { orderLines { summary { amount distinctProducts } } } }`,
    "The 50 newest orders": newest(""),
    "The same, with 5 lines of each": newest("orderLines(first: 5) { nodes { id amount } }"),
  };
}
