import type { PlaceFragment } from "../generated/operations.js";

export type Bounds = { first?: number; after?: string | null; last?: number; before?: string | null };
export type FetchPage<Node> = (
  bounds: Bounds,
) => Promise<{ edges: { cursor: string; node: Node }[]; pageInfo: PlaceFragment }>;

export async function walkForward<Node>(fetchPage: FetchPage<Node>, first: number, within: Bounds = {}) {
  const nodes: Node[] = [];
  for (let after = within.after, more = true; more;) {
    const { edges, pageInfo } = await fetchPage({ first, after, before: within.before });
    nodes.push(...edges.map(({ node }) => node));
    [after, more] = [pageInfo.endCursor, pageInfo.hasNextPage];
  }
  return nodes;
}

/** Gives the nodes in the list's order. */
export async function walkBackward<Node>(fetchPage: FetchPage<Node>, last: number, within: Bounds = {}) {
  const nodes: Node[] = [];
  for (let before = within.before, more = true; more;) {
    const { edges, pageInfo } = await fetchPage({ last, before, after: within.after });
    nodes.unshift(...edges.map(({ node }) => node));
    [before, more] = [pageInfo.startCursor, pageInfo.hasPreviousPage];
  }
  return nodes;
}

export async function walkBothWays<Node, Value>(
  fetchPage: FetchPage<Node>,
  size: number,
  pick: (node: Node) => Value,
) {
  return {
    forward: (await walkForward(fetchPage, size)).map(pick),
    backward: (await walkBackward(fetchPage, size)).map(pick),
  };
}

export function bothWays<Value>(values: Value[]) {
  return { forward: values, backward: values };
}
