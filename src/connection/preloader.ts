import DataLoader from "dataloader";
import type { ConnectionContext } from "./definition.js";
import { Lookup } from "./lookup.js";
import type { SelectedReference } from "./projection.js";

type Nodes = readonly Record<string, unknown>[];
export type Preloader = DataLoader<Nodes, Nodes>;

/**
 * Assigns referenced nodes to whole pages, with one statement for each field. A promise
 * for every row would outlive several garbage collections, and cost more than the row.
 */
export function preloaderOf(
  references: readonly SelectedReference[],
  context: ConnectionContext,
): Preloader | undefined {
  if (references.length === 0) return undefined;
  return new DataLoader(
    async (pages) => {
      const nodes = pages.flat();
      await Promise.all(references.map((reference) => assign(reference, nodes, context)));
      return pages;
    },
    { cache: false },
  );
}

async function assign(
  { field, to, by, columns }: SelectedReference,
  nodes: Nodes,
  context: ConnectionContext,
): Promise<void> {
  const key = to.key.map(({ name }) => name);
  const found = await new Lookup(to, context, key, columns).findAll(nodes, by);
  nodes.forEach((node, index) => (node[field] = found[index]));
}
