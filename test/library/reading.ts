import type { ConnectionResult } from "../../src/engine/load/list-result.js";
import { walkBothWays, type Bounds } from "../support/walk.js";

type Placed = { place: number | null };

export async function places(result: Pick<ConnectionResult<Placed>, "nodes">) {
  return (await result.nodes()).map(({ place }) => place);
}

export async function collect<Item>(items: AsyncIterable<Item>) {
  const all = [];
  for await (const item of items) all.push(item);
  return all;
}

/** The `place` of each row, forward and backward. */
export function walk(resolve: (bounds: Bounds) => ConnectionResult<Placed>, size = 1) {
  async function fetchPage(bounds: Bounds) {
    const result = resolve(bounds);
    return { edges: await result.edges(), pageInfo: await result.pageInfo() };
  }
  return walkBothWays(fetchPage, size, ({ place }) => place);
}
