import path from "node:path";
import { expect, it } from "@jest/globals";
import { anApi } from "../support/api.js";
import { anOrder } from "../support/builders.js";
import { aFolder } from "../support/cli.js";
import { recipesNamed } from "./recipes.js";

const { follow } = await recipesNamed(/^follow-changes/);
const api = await anApi();

/** The recipe's job, with its copy in a Map. */
async function aJob() {
  const copy = new Map<string, object>();
  const cursorFile = path.join(await aFolder(), "cursor");
  const count = { applied: 0 };

  /** Makes one more order, and follows until the copy holds it. */
  async function catchUp({ failAt = 0 } = {}) {
    const [last, stop] = [await anOrder(api), new AbortController()];
    function apply(id: string, order: object | null) {
      if (++count.applied === failAt) throw new Error("The disk is full.");
      if (order) copy.set(id, order);
      else copy.delete(id);
      if (id === last.id) stop.abort();
    }
    await follow({
      url: api.url,
      cursorFile,
      pauseMs: 0,
      signal: stop.signal,
      apply,
      clear: () => copy.clear(),
    });
  }
  return { copy, count, catchUp };
}

async function storedOrders() {
  const { orders } = await api.query(
    "{ orders(first: 1000) { nodes { id number status grandTotal version } } }",
  );
  return new Map(orders.nodes.map(({ id, ...order }: { id: string }) => [id, order]));
}

it("ends with an exact copy, though it fails midway and the orders change while it is down", async () => {
  const [kept, deleted] = [await anOrder(api, { lines: 2 }), await anOrder(api)];
  await api.sql`insert into orders (number) select 'B-' || n from generate_series(1, 600) n`;
  const { copy, count, catchUp } = await aJob();

  await expect(catchUp({ failAt: 550 })).rejects.toThrow("The disk is full.");
  await kept.deleteLine(1);
  await api.sql`delete from orders where order_id = ${deleted.key}`;
  await catchUp();

  expect(copy).toEqual(await storedOrders());
  // The second page again, but not the first.
  expect(count.applied).toBe(550 + 103 + 3);
});

it("drops an order that a restore has undone", async () => {
  const { copy, catchUp } = await aJob();
  const undone = await anOrder(api);
  await catchUp();
  // What a restore leaves: no such order, no trace of it in the feed, and none of the history that the job has seen.
  await api.sql.unsafe(`
    delete from orders where order_id = ${undone.key};
    delete from order_change_notes; delete from order_changes where order_id = ${undone.key}; delete from order_change_eras`);
  await catchUp();

  expect(copy).toEqual(await storedOrders());
});
