import DataLoader from "dataloader";
import type { ConnectionContext } from "../definition/definition.js";
import type { SelectedReference } from "../request/projection.js";
import { Lookup } from "./lookup.js";
import type { RequestState } from "./request-state.js";
import type { MutableRow } from "./row-maker.js";

type Nodes = readonly MutableRow[];
export type Preloader = DataLoader<Nodes, Nodes>;

/**
 * Assigns referenced nodes to whole pages, with one statement for each field. A promise
 * for every row would outlive several garbage collections, and cost more than the row.
 */
export function preloaderOf(
  state: RequestState,
  context: ConnectionContext,
  references: readonly SelectedReference[],
): Preloader | undefined {
  if (references.length === 0) return undefined;

  async function assign({ field, to, by, columns }: SelectedReference, nodes: Nodes): Promise<void> {
    const found = await new Lookup(state, context, to, to.key, columns).findAll(nodes, by);
    nodes.forEach((node, index) => (node[field] = found[index]));
  }

  return new DataLoader(
    async (pages) => {
      const nodes = pages.flat();
      await Promise.all(references.map((reference) => assign(reference, nodes)));
      return pages;
    },
    { cache: false },
  );
}
