import { expect, it } from "@jest/globals";
import { LineIntervalsDocument } from "../generated/operations.js";
import { anApi } from "../support/api.js";
import { anOrder, lineNumbersOf, range } from "../support/builders.js";
import { walkForward } from "../support/walk.js";

const api = await anApi();

async function intervalsOf(number: string, size: number, direction: "ASC" | "DESC" = "ASC") {
  const { order } = await api.query(LineIntervalsDocument, {
    number,
    size,
    orderBy: [{ field: "LINE_NUMBER", direction }],
  });
  return order!.orderLines.intervals!;
}

it.each([
  [1, 5, [1, 2, 3, 4, 5]],
  [5, 5, [3, 4, 5, 6, 7]],
  [9, 5, [5, 6, 7, 8, 9]],
  [5, 4, [3, 4, 5, 6]],
  [5, 20, range(1, 9)],
  [5, 0, []],
])("around page %i of 9, a window of %i is %j", async (page, size, window) => {
  const { id } = await anOrder(api, { lines: 9 });
  const query =
    "query ($id: ID, $page: Int, $size: Int!) { order(id: $id) { orderLines(first: 1, page: $page) { pagination { window(size: $size) } } } }";

  expect((await api.query(query, { id, page, size })).order.orderLines.pagination).toEqual({ window });
});

it("has page 1 of 0, and one open interval, when there are no rows", async () => {
  const order = await anOrder(api);

  expect((await order.page({ page: 7, numbered: true })).pagination).toEqual({
    pageSize: 10,
    pageCount: 0,
    currentPage: 1,
    offset: 0,
  });
  expect(await intervalsOf(order.number, 5)).toEqual([{ after: null, before: null, count: 0 }]);
});

it.each(["LINE_NUMBER", "QUANTITY"])(
  "numbers and cuts each parent's rows in one batch, by %s",
  async (field) => {
    const ids = [];
    for (const lines of [0, 3, 7, 3000]) ids.push((await anOrder(api, { lines })).id);
    const query = `query ($ids: [ID!]!) { nodes(ids: $ids) { ... on Order { orderLines(first: 2, page: 3, orderBy: [{ field: ${field} }]) {
    nodes { lineNumber } pagination { currentPage offset } intervals(size: 1100) { count } } } } }`;
    const expected = (lineNumbers: number[], currentPage: number, counts: number[]) => ({
      orderLines: {
        nodes: lineNumbers.map((lineNumber) => ({ lineNumber })),
        pagination: { currentPage, offset: (currentPage - 1) * 2 },
        intervals: counts.map((count) => ({ count })),
      },
    });

    expect((await api.query(query, { ids })).nodes).toEqual([
      expected([], 1, [0]),
      expected([3], 2, [3]),
      expected([5, 6], 3, [7]),
      expected([5, 6], 3, [1100, 1100, 800]),
    ]);
  },
);

it.each(["ASC", "DESC"] as const)(
  "finds every page among full, thin and empty buckets, %s",
  async (direction) => {
    const order = await anOrder(api, { lines: 8191 });
    const isKept = (n: number) => n >= 1024 && (n < 3072 || n >= 6144 || (n >= 4096 && n % 3 === 0));
    const kept = range(1, 8191).filter(isKept);
    await api.sql`delete from order_lines where order_id = ${order.key} and line_number <> all (${`{${kept}}`}::int[])`;

    const pages = await Promise.all(
      range(1, Math.ceil(kept.length / 256)).map((page) =>
        order.page({ first: 256, page, orderBy: [{ field: "LINE_NUMBER", direction }] }),
      ),
    );

    expect(pages.flatMap(lineNumbersOf)).toEqual(direction === "ASC" ? kept : kept.toReversed());
  },
);

it.each([
  ["ASC", 700],
  ["ASC", 1024],
  ["DESC", 1500],
] as const)(
  "lets four workers meet each line once, %s in slices of %i, lines added between slices too",
  async (direction, size) => {
    const order = await anOrder(api, { lines: 12_000 });
    await api.sql`delete from order_lines where order_id = ${order.key} and (line_number % 2 = 0 or line_number between 3000 and 5200)`;
    const queue = await intervalsOf(order.number, size, direction);
    const fetchPage = (bounds: object) =>
      order.page({ ...bounds, orderBy: [{ field: "LINE_NUMBER", direction }] });
    const sizes = await Promise.all(
      queue.map(async (within) => (await walkForward(fetchPage, 1000, within)).length),
    );
    expect(sizes).toEqual(queue.map(({ count }) => count));
    expect(new Set(sizes.slice(0, -1))).toEqual(new Set([size]));

    await api.sql`
    insert into order_lines (order_id, line_number, product_id, quantity, unit_price)
    select ${order.key}, n, ${order.product.key}, 1, 1 from generate_series(1, 12500) n on conflict do nothing`;
    const met: number[] = [];
    const work = async () => {
      for (let within = queue.pop(); within; within = queue.pop()) {
        met.push(...(await walkForward(fetchPage, 1000, within)).map(({ lineNumber }) => lineNumber));
      }
    };
    await Promise.all([work(), work(), work(), work()]);

    expect(met.sort((a, b) => a - b)).toEqual(range(1, 12_500));
  },
);

it("bounds the intervals of a whole request", async () => {
  const { id } = await anOrder(api, { lines: 10_000 });
  const query =
    "query ($ids: [ID!]!) { nodes(ids: $ids) { ... on Order { orderLines { intervals(size: 1) { count } } } } }";

  expect(await api.errors(query, { ids: Array(5).fill(id) })).toEqual([]);
  expect(await api.errors(query, { ids: Array(6).fill(id) })).toEqual([
    "QUERY_TOO_COSTLY: The request asks for more than 50000 intervals in all. Use a larger size.",
  ]);
});
