import { createHash } from "node:crypto";
import { expect, it } from "@jest/globals";
import { OrdersDocument } from "../generated/operations.js";
import { anApi } from "../support/api.js";
import { range } from "../support/builders.js";

const api = await anApi();

it.each([
  [["#9", "#10", "#9999", "#10000"]],
  [["A-0", "A-007", "A-8", "A-8-2", "A-8-10", "A-010", "B-1"]],
  [["9".repeat(9), `1${"0".repeat(9)}`, "9".repeat(99), `1${"0".repeat(99)}`, `1${"0".repeat(253)}1`]],
  [[`${"1-".repeat(126)}9`, `${"1-".repeat(126)}10`]],
])("sorts runs of digits as numbers (%#)", async (numbers) => {
  await api.sql`delete from orders`;
  await api.sql`insert into orders ${api.sql(numbers.map((number) => ({ number })))}`;
  await api.sql`update orders set order_id = -order_id`;
  const { orders } = await api.query(OrdersDocument, {
    orderBy: [{ field: "NUMBER", direction: "DESC" }],
  });

  expect(orders.edges.map(({ node }) => node.number)).toEqual(numbers.toReversed());
});

it("has room in its indexes for the longest number that plain SQL can store", async () => {
  const noise = range(1, 60).map((n) => createHash("sha256").update(`${n}`).digest("base64url"));

  expect(await api.sql`insert into orders (number) values (${noise.join("")}) returning 1`).toHaveLength(1);
});
