import { describe, expect, it } from "@jest/globals";
import { globalId } from "../../src/api/global-id.js";
import { CreateOrderDocument, OrdersDocument } from "../generated/operations.js";
import { anApi } from "../support/api.js";
import { anOrder, range } from "../support/builders.js";
import { eventually } from "../support/cli.js";
import { aDatabase } from "../support/database.js";
import { aServer } from "./traffic.js";

describe("a batch", () => {
  it.each([0, 1, 70_000])("of %i keys works for lookups, pages and counts", async (size) => {
    const api = await anApi({
      PAGEBOUND_MAX_LIST_LENGTH: "70000",
      PAGEBOUND_MAX_COST: "9000000",
      PAGEBOUND_MAX_BODY_BYTES: "9000000",
      PAGEBOUND_STATEMENT_TIMEOUT_MS: "60000",
    });
    const keys = range(1, size);
    await api.sql`
      with product as (insert into products (sku, name) values ('MUG', 'Mug') returning product_id),
      stored as (insert into orders (number) select n from generate_series(1, ${size}::int) n returning order_id)
      insert into order_lines (order_id, line_number, product_id, quantity, unit_price)
      select order_id, 1, product_id, order_id, 1 from stored, product where order_id % 1000 = 1`;
    const { nodes } = await api.query(
      "query ($ids: [ID!]!) { nodes(ids: $ids) { ... on Order { number orderLines(first: 1) { totalCount nodes { quantity } } } } }",
      { ids: keys.map((key) => globalId("Order", BigInt(key))) },
    );
    const linesOf = (key: number) =>
      key % 1000 === 1 ? { totalCount: 1, nodes: [{ quantity: key }] } : { totalCount: 0, nodes: [] };

    expect(JSON.stringify(nodes)).toBe(
      JSON.stringify(keys.map((key) => ({ number: `${key}`, orderLines: linesOf(key) }))),
    );
  });
});

describe("a date filter, though Drizzle has replaced the driver's serializers", () => {
  const [early, late] = ["2024-01-01T00:00:00.000001Z", "2024-01-01T00:00:00.000002Z"];

  it("works at the root, nested and on related rows", async () => {
    const api = await anApi();
    await anOrder(api, { number: "EARLY", placed_at: early, lines: [{ shipped_at: early }] });
    const order = await anOrder(api, {
      number: "LATE",
      placed_at: late,
      lines: [{ shipped_at: early }, { shipped_at: late }],
    });
    const numbers = async (filter: object) =>
      (await api.query(OrdersDocument, { filter })).orders.edges.map(({ node }) => node.number);

    expect(await numbers({ placedAt: { gt: early } })).toEqual(["LATE"]);
    expect(await numbers({ hasLine: { shippedAt: { gte: late } } })).toEqual(["LATE"]);
    expect(await order.lineNumbers({ filter: { shippedAt: { lt: late } } })).toEqual([1]);
  });
});

it("answers a duplicate order number with CONFLICT and no SQL, also in a race", async () => {
  const api = await anApi();
  const replies = await Promise.all(
    range(1, 4).map(() => api.errors(CreateOrderDocument, { input: { number: "A-1" } })),
  );

  expect(replies.flat()).toEqual(Array(3).fill('CONFLICT: input.number "A-1" is already taken.'));
});

it("starts four servers on one empty database, and runs each migration once", async () => {
  const [empty, reference] = [await aDatabase({ migrated: false }), await aDatabase()];
  // An uncommitted table of the same name holds the first one up until all four are migrating.
  const gate = await empty.sql.reserve();
  await gate.unsafe("begin; create table orders ()");
  const starting = Promise.all(range(1, 4).map(() => aServer(empty)));
  await eventually(async () => {
    const waiting =
      await empty.sql`select from pg_stat_activity where datname = current_database() and wait_event_type = 'Lock'`;
    return waiting.length === 4;
  });
  await gate`rollback`;
  gate.release();

  expect(await Promise.all((await starting).map((server) => server.readiness()))).toEqual([
    200, 200, 200, 200,
  ]);
  expect(await empty.sql`table pagebound_migrations`).toEqual(
    await reference.sql`table pagebound_migrations`,
  );
});
