import { describe, it, expect } from "@jest/globals";
import fc from "fast-check";
import { seed } from "../../src/db/demo/seed.js";
import { anApi, WITH_AUTH } from "../support/api.js";
import { aDatabase } from "../support/database.js";
import { forAll } from "../support/property.js";
import { LISTS } from "./questions.js";

async function aShop(sharded: boolean) {
  const api = await anApi({ ...WITH_AUTH, PAGEBOUND_MAX_COST: "1000000" }, await aDatabase({ sharded }));
  await seed(api.database.db, { lines: 1300, ordinaryOrders: 40 });
  await api.sql`update orders set customer_id = 1 + order_id % 3 where order_id > 1`;
  await api.sql`
    update order_lines set product_id = (select product_id from products where sku = 'SKU-10605') where line_number % 9 = 0`;
  return { staff: await api.asStaff(), customer: await api.asCustomer("shop-1") };
}

const [whole, sharded] = [await aShop(false), await aShop(true)];

describe.each(["staff", "customer"] as const)("shards give %s the replies of one PostgreSQL", (role) => {
  async function sameReply(query: string) {
    const [expected, reply] = await Promise.all([whole[role].query(query), sharded[role].query(query)]);
    expect(reply).toEqual(expected);
    return JSON.stringify(expected);
  }

  it.each(Object.keys(LISTS))("for %s, in any filter and sort", async (list) => {
    const size = fc.integer({ min: 1, max: 5 });
    await forAll(fc.tuple(LISTS[list]!, size, size), 8, async ([query, first, page]) => {
      const cursor = /"endCursor":("[^"]+")/.exec(
        await sameReply(query(`first: ${first}, page: ${page}`)),
      )?.[1];
      // A cursor is one parent's.
      if (!cursor || list.startsWith("each")) return void (await sameReply(query(`last: ${first}`)));
      await sameReply(query(`first: ${first}, after: ${cursor}`));
      await sameReply(query(`last: ${first}, before: ${cursor}`));
    });
  });

  it("for more parents than one statement takes", async () => {
    await sameReply(
      `{ orderLines(last: 450) { nodes { id order { number } details(first: 2) { nodes { value } } } } }`,
    );
  });
});
