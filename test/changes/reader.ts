import type postgres from "postgres";
import { globalId } from "../../src/api/global-id.js";
import { OrderChangesDocument } from "../generated/operations.js";
import type { Client } from "../support/client.js";

interface Saved {
  after?: string | null;
  copy: Map<string, object>;
}

/** Keeps a copy of the orders, as docs/changing.md describes. `saved` is what outlives it. */
export function aReader(client: Pick<Client, "query">, saved: Saved = { copy: new Map() }) {
  async function readPage(first = 1000) {
    const { orderChanges: page } = await client.query(OrderChangesDocument, { first, after: saved.after });
    if (page.restarted) saved.copy.clear();
    for (const { orderId, order } of page.nodes) {
      if (order) saved.copy.set(orderId, order);
      else saved.copy.delete(orderId);
    }
    saved.after = page.pageInfo.endCursor;
    return page;
  }

  /** The number of each order met, or null for a deleted one. */
  async function catchUp() {
    const met = [];
    for (let more = true; more;) {
      const { nodes, pageInfo } = await readPage();
      met.push(...nodes.map(({ order }) => order?.number ?? null));
      more = pageInfo.hasNextPage;
    }
    return met;
  }

  return { saved, readPage, catchUp };
}

/** What a reader's copy should be. */
export async function storedOrders({ sql }: { sql: postgres.Sql }) {
  const rows = await sql`select order_id, number, status, trim_scale(total) as total, version from orders`;
  return new Map(rows.map(({ order_id: key, ...order }) => [globalId("Order", key), order]));
}
