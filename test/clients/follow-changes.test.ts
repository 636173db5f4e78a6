import path from "node:path";
import { expect, it } from "@jest/globals";
import { anApi } from "../support/api.js";
import { anOrder } from "../support/builders.js";
import { aFolder, eventually } from "../support/cli.js";
import { recipesNamed } from "./recipes.js";

const { follow } = await recipesNamed(/^follow-changes/);
const api = await anApi();

it("ends with an exact copy, though it fails midway and the orders change while it is down", async () => {
  const [kept, deleted] = [await anOrder(api, { lines: 2 }), await anOrder(api)];
  await api.sql`insert into orders (number) select 'B-' || n from generate_series(1, 600) n`;
  const copy = new Map<string, object>();
  const job = { url: api.url, cursorFile: path.join(await aFolder(), "cursor"), pauseMs: 10 };
  let applied = 0;
  function apply(id: string, order: object | null) {
    if (++applied === 550) throw new Error("The disk is full.");
    if (order) copy.set(id, order);
    else copy.delete(id);
  }

  await expect(follow({ ...job, apply })).rejects.toThrow("The disk is full.");
  await kept.deleteLine(1);
  await api.sql`delete from orders where order_id = ${deleted.key}`;
  const stop = new AbortController();
  const following = follow({ ...job, apply, signal: stop.signal });
  const late = await anOrder(api);
  await eventually(() => copy.has(late.id));
  stop.abort();
  await following;

  const { nodes } = (
    await api.query("{ orders(first: 1000) { nodes { id number status grandTotal version } } }")
  ).orders;
  expect(copy).toEqual(new Map(nodes.map(({ id, ...order }: { id: string }) => [id, order])));
  // The second page again, but not the first.
  expect(applied).toBe(550 + 102 + 3);
});
