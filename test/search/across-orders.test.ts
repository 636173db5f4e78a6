import { expect, it } from "@jest/globals";
import { anApi, WITH_AUTH } from "../support/api.js";
import { aCustomer, anOrder, aProduct } from "../support/builders.js";
import { finderOn } from "./finder.js";

const api = await anApi(WITH_AUTH);
const mug = await aProduct(api, { sku: "M", name: "Mug" });
const box = await aProduct(api, { sku: "B", name: "Box" });
const zoe = await aCustomer(api, { name: "Zoe" });
const ana = await aCustomer(api, { name: "Ana" });
const line = (description: string, { key }: { key: string }, unit_price: number) => ({
  description,
  product_id: key,
  unit_price,
});

await anOrder(api, {
  number: "#9999",
  customer_id: zoe.key,
  currency: "EUR",
  lines: [line("z1", mug, 5), line("z2", box, 1)],
});
await anOrder(api, {
  number: "#10000",
  status: "PAID",
  placed_at: "2026-03-01 23:59:59.999999Z",
  lines: [line("g1", mug, 3)],
});
await anOrder(api, {
  number: "#200",
  customer_id: ana.key,
  placed_at: "2026-03-02Z",
  lines: [line("a1", box, 9), line("a2", mug, 2)],
});
await api.sql`update orders set currency = 'GBP' where number = '#10000'`;

const [staff, asZoe] = [await api.asStaff(), await api.asCustomer(zoe.handle)];
const find = finderOn(staff);

it.each([
  [{ field: "NUMBER", direction: "DESC" }, ["#10000", "#9999", "#200"]],
  [{ field: "UPDATED_AT" }, ["#9999", "#200", "#10000"]],
  [{ field: "CUSTOMER_NAME" }, ["#200", "#9999", "#10000"]],
  [{ field: "CUSTOMER_NAME", direction: "DESC", nulls: "LAST" }, ["#9999", "#200", "#10000"]],
])("sorts orders by %j", async (sort, expected) => {
  expect(await find.orders(null, [sort])).toEqual(expected);
});

it.each([
  [[], ["z1", "z2", "g1", "a1", "a2"]],
  [[{ field: "AMOUNT" }], ["z2", "a2", "g1", "z1", "a1"]],
  [[{ field: "PRODUCT_NAME" }], ["z2", "a1", "z1", "g1", "a2"]],
])("sorts all lines by %j", async (orderBy, expected) => {
  expect(await find.lines(null, orderBy)).toEqual(expected);
});

it.each([
  [{ currency: { isNull: true } }, ["#200"]],
  [{ not: { currency: { eq: "EUR" } } }, ["#10000", "#200"]],
  [{ not: { customer: {} } }, ["#10000"]],
  [{ not: { search: "zoe" } }, ["#10000", "#200"]],
  [{ or: [{ search: "ana" }, { status: ["PAID"] }] }, ["#10000", "#200"]],
  [{ updatedAt: { lt: "2000-01-01T00:00:00Z" } }, []],
  [{ placedAt: { gte: "2026-03-01T00:00:00Z", lte: "2026-03-01T23:59:59.9999999Z" } }, ["#10000"]],
  [{ placedAt: { gte: "2026-03-01T23:59:59.9999991Z", lt: "2026-03-02T00:00:00.0000001Z" } }, ["#200"]],
  [{ placedAt: { gt: "2026-03-01T23:59:59.9999989Z", lt: "2026-03-01T23:59:59.9999999Z" } }, ["#10000"]],
  [{ hasLine: { amount: { lt: 3 }, order: { hasLine: { amount: { gt: 5 } } } } }, ["#200"]],
])("finds orders by %j", async (filter, expected) => {
  expect(await find.orders(filter)).toEqual(expected);
});

it.each([
  [{ amount: { gte: 3, lt: 9 } }, ["z1", "g1"]],
  [{ order: { customer: { name: { contains: "AN" } } } }, ["a1", "a2"]],
  [{ search: "mug", order: { hasLine: { search: "box" } } }, ["z1", "a2"]],
  [{ not: { description: { contains: "1" } } }, ["z2", "a2"]],
])("finds lines by %j", async (filter, expected) => {
  expect(await find.lines(filter)).toEqual(expected);
});

const BY_PRODUCT = `{ products(filter: { sku: { in: ["M", "B"] } }) { nodes {
  orderLines(first: 2) { totalCount summary { amount } nodes { description } } } } }`;
const linesOf = (totalCount: number, amount: string | null, ...descriptions: string[]) => ({
  orderLines: {
    totalCount,
    summary: { amount },
    nodes: descriptions.map((description) => ({ description })),
  },
});

it("lists and counts each product's lines, with no one amount for several currencies", async () => {
  expect((await staff.query(BY_PRODUCT)).products.nodes).toEqual([
    linesOf(3, null, "z1", "g1"),
    linesOf(2, null, "z2", "a1"),
  ]);
});

it("shows a customer only their own lines, matches and totals", async () => {
  const own = finderOn(asZoe);
  const { orders } = await asZoe.query("{ orders { totals(by: PRODUCT) { key amount } } }");

  expect((await asZoe.query(BY_PRODUCT)).products.nodes).toEqual([
    linesOf(1, "5", "z1"),
    linesOf(1, "1", "z2"),
  ]);
  expect(await own.lines({ not: { order: { number: { eq: "#9999" } } } })).toEqual([]);
  expect(await own.lines({ search: "mug" })).toEqual(["z1"]);
  expect([await own.orders({ search: "zoe #" }), await own.orders({ search: "ana" })]).toEqual([
    ["#9999"],
    [],
  ]);
  expect(orders.totals).toEqual([
    { key: "M", amount: "5" },
    { key: "B", amount: "1" },
  ]);
});

it.each([
  ["99e99", { errors: [{ message: expect.stringContaining("at most 100 digits") }] }],
  ["9e99", { data: { orderLines: { totalCount: 5 } } }],
])("answers the decimal %s alike before and after its query is compiled", async (lt, expected) => {
  const query = "query ($lt: Decimal) { orderLines(filter: { amount: { lt: $lt } }) { totalCount } }";
  for (let run = 0; run < 3; run++) expect(await staff.send(query, { lt })).toMatchObject(expected);
});
