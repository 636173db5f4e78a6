import { expect, it } from "@jest/globals";
import { aWatchedApi } from "../support/plans.js";
import { aLargeShop, jumpThrough, LISTS, PAGE_SIZE, viewsOf } from "./shop.js";

const database = await aLargeShop(50_000, 30_000);
const api = await aWatchedApi({}, database);
const views = Object.values(LISTS).flatMap(viewsOf);

async function buffersOfEach() {
  const costs = [];
  for (const view of views) {
    const jump = (page: number) => jumpThrough(api, { ...view, direction: "DESC", nulls: "LAST", page });
    const middle = Math.ceil((await jump(1)).count / PAGE_SIZE / 2);
    // A session's first jump also reads the catalog.
    await jump(middle);
    const buffers = await api.buffersOf(() => jump(middle));
    costs.push({
      view: `${view.list.table} by ${view.field} ${"where" in view ? view.where : ""}`.trim(),
      buffers,
    });
  }
  return costs;
}

it("costs under 350 buffers to count any list and jump to its middle, and a scan costs more", async () => {
  const marked = await buffersOfEach();
  await database.sql.unsafe(
    Object.values(LISTS)
      .map(({ table }) => `alter table ${table} disable trigger user`)
      .join(";"),
  );
  const scanned = await buffersOfEach();

  expect(marked.filter(({ buffers }, index) => buffers >= Math.min(350, scanned[index]!.buffers))).toEqual(
    [],
  );
});
