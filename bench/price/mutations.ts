import { seconds } from "../support/measure.js";
import type { ServerProcess } from "../support/server-process.js";

export const MUTATIONS = ["addOrderLines", "updateOrderLine", "deleteOrderLines"] as const;
export type Times = Record<(typeof MUTATIONS)[number], number[]>;

const ORDER = "query ($number: String!) { order(number: $number) { id } }";
const DOCUMENTS = {
  addOrderLines: `mutation ($id: ID!, $line: OrderLineInput!) {
    addOrderLines(orderId: $id, lines: [$line]) { order { total } orderLineEdges { node { id } } } }`,
  updateOrderLine: `mutation ($id: ID!, $quantity: Float!) {
    updateOrderLine(id: $id, input: { quantity: $quantity }) { orderLine { amount } } }`,
  deleteOrderLines: "mutation ($id: ID!) { deleteOrderLines(ids: [$id]) { deletedIds } }",
};

interface Added {
  addOrderLines: { orderLineEdges: [{ node: { id: string } }] };
}

export function noTimes(): Times {
  return { addOrderLines: [], updateOrderLine: [], deleteOrderLines: [] };
}

/** Adds a line to an order, changes it and deletes it, and notes the milliseconds that each took. */
export async function writeOneLine(
  server: ServerProcess,
  number: string,
  turn: number,
  times: Times,
): Promise<void> {
  async function timed<Data>(name: keyof Times, variables: object): Promise<Data> {
    let data: unknown;
    times[name].push(
      1000 * (await seconds(async () => (data = await send(server, DOCUMENTS[name], variables)))),
    );
    return data as Data;
  }
  const { order } = await send<{ order: { id: string } }>(server, ORDER, { number });
  const line = {
    sku: "P1",
    description: "Enamel storage tin no. 1",
    quantity: 1 + (turn % 24),
    unitPrice: `${turn % 30}.25`,
  };
  const { addOrderLines } = await timed<Added>("addOrderLines", { id: order.id, line });
  const { id } = addOrderLines.orderLineEdges[0].node;
  await timed("updateOrderLine", { id, quantity: line.quantity + 1 });
  await timed("deleteOrderLines", { id });
}

async function send<Data>(
  { origin, headers }: ServerProcess,
  query: string,
  variables: object,
): Promise<Data> {
  const body = JSON.stringify({ query, variables });
  const response = await fetch(`${origin}/graphql`, { method: "POST", headers, body });
  const { data, errors } = (await response.json()) as { data: Data; errors?: unknown };
  if (errors) throw new Error(JSON.stringify(errors));
  return data;
}
