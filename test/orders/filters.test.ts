import { expect, it } from "@jest/globals";
import {
  OrdersDocument,
  ProductsDocument,
  type OrderFilter,
  type OrderLineFilter,
  type ProductFilter,
} from "../generated/operations.js";
import { anApi } from "../support/api.js";
import { aCustomer, anOrder, aProduct } from "../support/builders.js";

const api = await anApi();
const mug = await aProduct(api, {
  sku: "X-mug",
  name: "Café MUG",
  category: "Kitchen",
  tags: ["gift", "a,b"],
});
const jug = await aProduct(api, { sku: "X-jug", name: "50% jug", category: "Kitchen", tags: ["gift"] });
const rug = await aProduct(api, { sku: "X-rug", name: "a_b\\c's rug" });
const french = await aCustomer(api, { country: "France" });
const waiting = await aCustomer(api, { status: "REGISTERED" });

const a = await anOrder(api, {
  number: "A",
  customer_id: french.key,
  placed_at: "2026-01-01 00:00:00.000001Z",
  lines: [
    { product_id: mug.key, quantity: 2, unit_price: "0.1", shipped_at: "2026-02-01Z" },
    { product_id: mug.key, quantity: -1, unit_price: "0.1", description: "Chipped" },
    { product_id: rug.key, quantity: 5, unit_price: "20", shipped_at: "2026-02-02Z" },
    { product_id: jug.key, quantity: 1, unit_price: "7" },
  ],
});
await anOrder(api, {
  number: "B",
  customer_id: waiting.key,
  status: "PAID",
  placed_at: "2026-01-01 00:00:00.000002Z",
  lines: [{ product_id: jug.key, quantity: 5 }],
});
const empty = await anOrder(api, { number: "C", status: "CANCELLED", placed_at: "2026-06-01Z" });

it.each<[ProductFilter, string]>([
  [{ name: { eq: "café mug" } }, ""],
  [{ name: { contains: "FÉ mu" } }, "mug"],
  [{ name: { contains: "%" } }, "jug"],
  [{ name: { contains: "_" } }, "rug"],
  [{ name: { contains: "\\c'" } }, "rug"],
  [{ name: { startsWith: "caf" } }, "mug"],
  [{ name: { startsWith: "mug" } }, ""],
  [{ name: { contains: "" } }, "mug jug rug"],
  [{ name: { in: ["50% jug", "a_b\\c's rug", "NULL"] } }, "jug rug"],
  [{ name: { in: [] } }, ""],
  [{ name: { eq: null }, category: null }, "mug jug rug"],
  [{ category: { isNull: true } }, "rug"],
  [{ category: { isNull: false }, name: { contains: "jug" } }, "jug"],
  [{ tags: { includesAll: ["gift", "a,b"] } }, "mug"],
  [{ tags: { excludes: ["a,b", "sale"] } }, "jug rug"],
  [{ tags: { includesAll: [], excludes: [] } }, "mug jug rug"],
])("finds products by %j", async (filter, expected) => {
  const { products } = await api.query(ProductsDocument, {
    filter: { ...filter, sku: { startsWith: "x-" } },
  });

  expect(products.edges.map(({ node }) => node.sku.slice(2)).join(" ")).toBe(expected);
});

it.each<[OrderFilter, string]>([
  [{ status: ["PAID", "CANCELLED"] }, "BC"],
  [{ status: [] }, ""],
  [{ placedAt: { gt: "2026-01-01T01:00:00.000001+01:00", lt: "2026-06-01T00:00:00Z" } }, "B"],
  [{ total: { gte: 5, lte: "107.1" } }, "AB"],
  [{ total: { eq: "107.10" } }, "A"],
  [{ customer: { country: { eq: "France" } } }, "A"],
  [{ customer: { status: ["REGISTERED"] } }, "B"],
  [{ customer: {} }, "AB"],
  [{ hasLine: {} }, "AB"],
  [{ hasLine: { product: { tags: { includesAll: ["gift"] } } } }, "AB"],
  [{ hasLine: { quantity: { eq: 5 }, product: { category: { eq: "Kitchen" } } } }, "B"],
  [{ hasLine: { shippedAt: { gte: "2026-02-02T00:00:00Z" } } }, "A"],
])("finds and counts each order once by %j", async (filter, expected) => {
  const { orders } = await api.query(OrdersDocument, { filter });
  const counted = await api.query("query ($filter: OrderFilter) { orders(filter: $filter) { totalCount } }", {
    filter,
  });

  expect(orders.edges.map(({ node }) => node.number).join("")).toBe(expected);
  expect(counted.orders.totalCount).toBe(expected.length);
});

it.each<[OrderLineFilter, number[]]>([
  [{ quantity: { lt: 0 } }, [2]],
  [{ unitPrice: { eq: 0.1 } }, [1, 2]],
  [{ shippedAt: { lte: "2026-02-01T00:00:00Z" } }, [1]],
  [{ description: { contains: "chip" } }, [2]],
  [{ product: { sku: { in: ["X-rug", "X-jug"] } } }, [3, 4]],
])("finds lines by %j", async (filter, expected) => {
  expect(await a.lineNumbers({ filter })).toEqual(expected);
});

it("keeps a cursor good when the filter changes", async () => {
  const { pageInfo } = await a.page({ first: 1, filter: { quantity: { lt: 0 } } });

  expect(await a.lineNumbers({ after: pageInfo.endCursor })).toEqual([3, 4]);
});

const SUMMARIES = `query ($ids: [ID!]!, $filter: OrderLineFilter) { nodes(ids: $ids) { ... on Order {
  orderLines(first: 1, filter: $filter) { summary { quantity amount distinctProducts byCategory { category count amount } } } } } }`;

async function summaries(ids: string[], filter?: OrderLineFilter) {
  const { nodes } = await api.query(SUMMARIES, { ids, filter });
  return nodes.map(({ orderLines }: { orderLines: { summary: object } }) => orderLines.summary);
}

it("sums all of each order's lines by category, whatever the page", async () => {
  expect(await summaries([a.id, empty.id])).toEqual([
    {
      quantity: "7",
      amount: "107.1",
      distinctProducts: 3,
      byCategory: [
        { category: "Kitchen", count: 3, amount: "7.1" },
        { category: null, count: 1, amount: "100" },
      ],
    },
    { quantity: "0", amount: "0", distinctProducts: 0, byCategory: [] },
  ]);
});

it("sums only the lines that match the filter", async () => {
  expect(await summaries([a.id], { product: { name: { contains: "mug" } } })).toEqual([
    {
      quantity: "1",
      amount: "0.1",
      distinctProducts: 1,
      byCategory: [{ category: "Kitchen", count: 2, amount: "0.1" }],
    },
  ]);
});
