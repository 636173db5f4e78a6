import { expect, it } from "@jest/globals";
import fc from "fast-check";
import {
  LineCountDocument,
  LineIntervalsDocument,
  type OrderLineFilter,
  type OrderLineSort,
} from "../generated/operations.js";
import { anApi } from "../support/api.js";
import { anOrder, aProduct, lineNumbersOf, range } from "../support/builders.js";
import { forAll, SEED } from "../support/property.js";
import { bothWays, walkBackward, walkBothWays, walkForward } from "../support/walk.js";

const api = await anApi();
const gift = await aProduct(api, { tags: ["gift"] });
const plain = await aProduct(api);

const line = fc.record({
  quantity: fc.integer({ min: -1, max: 2 }),
  unit_price: fc.constantFrom("0", "0.001", "2.5", "2.50", "10"),
  shipped_at: fc.constantFrom(null, null, "2026-01-01 00:00:00.000001Z", "2026-01-01 00:00:00.000002Z"),
  description: fc.constantFrom(null, "50% off", "Mug"),
  product_id: fc.constantFrom(gift.key, plain.key),
});

/** Sparse line numbers, so that the lines span several buckets. */
function someLines() {
  return fc
    .sample(line, { numRuns: 45, seed: SEED })
    .map((columns, index) => ({ ...columns, line_number: 1 + index * 93 }));
}

const COLUMNS = {
  LINE_NUMBER: "line_number",
  QUANTITY: "quantity",
  UNIT_PRICE: "unit_price",
  SHIPPED_AT: "shipped_at",
};

const sorts: fc.Arbitrary<OrderLineSort[]> = fc.uniqueArray(
  fc.record({
    field: fc.constantFrom("LINE_NUMBER", "QUANTITY", "UNIT_PRICE", "SHIPPED_AT"),
    direction: fc.constantFrom("ASC", "DESC"),
    nulls: fc.constantFrom(null, "FIRST", "LAST"),
  }),
  { selector: ({ field }) => field, maxLength: 4 },
);

const filters = fc.constantFrom<[OrderLineFilter | null, string]>(
  [null, "true"],
  [{}, "true"],
  [{ quantity: { gte: 1 } }, "quantity >= 1"],
  [{ shippedAt: { isNull: true } }, "shipped_at is null"],
  [
    { unitPrice: { gt: "0", lt: "10" }, description: { isNull: false } },
    "unit_price > 0 and unit_price < 10 and description is not null",
  ],
  [{ product: { tags: { includesAll: ["gift"] } } }, `product_id = ${gift.key}`],
  [{ description: { in: [] } }, "false"],
);

const order = await anOrder(api, { lines: someLines() });
await anOrder(api, { lines: someLines() });

const lists = fc.record({ orderBy: sorts, filter: filters, size: fc.integer({ min: 1, max: 16 }) });

async function unpaged(key: string, orderBy: OrderLineSort[], condition: string) {
  const terms = orderBy.map(
    ({ field, direction, nulls }) => `${COLUMNS[field]} ${direction} ${nulls ? `nulls ${nulls}` : ""}`,
  );
  const sort = [...terms, `line_number ${orderBy.at(-1)?.direction ?? "asc"}`].join();
  const rows = await api.sql.unsafe(
    `select line_number from order_lines where order_id = ${key} and ${condition} order by ${sort}`,
  );
  return rows.map((row) => row.line_number as number);
}

it("walks any sort and filter, both ways, in the order of one unpaged ORDER BY", () =>
  forAll(lists, 70, async ({ orderBy, filter: [filter, condition], size }) => {
    const walked = await walkBothWays(
      (bounds) => order.page({ ...bounds, orderBy, filter }),
      size,
      (node) => node.lineNumber,
    );

    expect(walked).toEqual(bothWays(await unpaged(order.key, orderBy, condition)));
  }));

it("gives that list's slice for page: n, and the same numbers to a cursor that reaches it", () =>
  forAll(
    fc.tuple(lists, fc.integer({ min: -1, max: 12 })),
    150,
    async ([
      {
        orderBy,
        filter: [filter, condition],
        size,
      },
      page,
    ]) => {
      const all = await unpaged(order.key, orderBy, condition);
      const pageCount = Math.ceil(all.length / size);
      const currentPage = Math.max(1, Math.min(page, pageCount));
      const offset = (currentPage - 1) * size;
      const list = { orderBy, filter, numbered: true };
      const found = await order.page({ ...list, first: size, page });
      const next = await order.page({ ...list, first: size, after: found.pageInfo.endCursor });
      const previous = await order.page({ ...list, last: size, before: found.pageInfo.startCursor });

      expect(lineNumbersOf(found)).toEqual(all.slice(offset, offset + size));
      expect(found).toMatchObject({
        totalCount: all.length,
        pagination: { pageSize: size, pageCount, currentPage, offset },
        pageInfo: { hasPreviousPage: currentPage > 1, hasNextPage: currentPage < pageCount },
      });
      expect(next.pagination?.offset).toBe(Math.min(offset + size, all.length));
      expect(previous.pagination?.offset).toBe(Math.max(offset - size, 0));
    },
  ));

it("cuts that list into intervals that can be walked both ways", () =>
  forAll(lists, 40, async ({ orderBy, filter: [filter, condition], size }) => {
    const all = await unpaged(order.key, orderBy, condition);
    const expected = range(0, Math.max(0, Math.ceil(all.length / size) - 1)).map((n) =>
      all.slice(n * size, (n + 1) * size),
    );
    const reply = await api.query(LineIntervalsDocument, { number: order.number, size, orderBy, filter });
    const intervals = reply.order!.orderLines.intervals!;
    const walks = (walk: typeof walkForward) =>
      Promise.all(
        intervals.map(async (within) =>
          (await walk((bounds) => order.page({ ...bounds, orderBy, filter }), 6, within)).map(
            (node) => node.lineNumber,
          ),
        ),
      );

    expect(intervals.map(({ count }) => count)).toEqual(expected.map(({ length }) => length));
    expect({ forward: await walks(walkForward), backward: await walks(walkBackward) }).toEqual(
      bothWays(expected),
    );
  }));

it("counts that list up to a bound", () =>
  forAll(fc.tuple(filters, fc.nat(50)), 30, async ([[filter, condition], upTo]) => {
    const reply = await api.query(LineCountDocument, { number: order.number, filter, upTo });

    expect(reply.order?.orderLines.totalCount).toBe(
      Math.min(upTo, (await unpaged(order.key, [], condition)).length),
    );
  }));

it("meets each untouched line once while others are added, changed and deleted", () =>
  forAll(fc.tuple(sorts, fc.constantFrom(walkForward, walkBackward)), 12, async ([orderBy, walk]) => {
    const busy = await anOrder(api, { lines: someLines() });
    const isUntouched = (lineNumber: number) => (lineNumber - 1) % 186 === 0;
    const untouched = await unpaged(busy.key, orderBy, "(line_number - 1) % 186 = 0");
    let turn = 0;
    const writeThenFetch = async (bounds: object) => {
      turn++;
      await api.sql`
        insert into order_lines (order_id, line_number, product_id, quantity, unit_price)
        values (${busy.key}, ${1 + ((turn * 17) % 45) * 93 + turn}, ${plain.key}, ${turn % 3}, 2.5)`;
      await api.sql`update order_lines set quantity = 1 - quantity, shipped_at = null where order_id = ${busy.key} and line_number % 372 = 94`;
      await busy.deleteLine(280 + turn * 372);
      return busy.page({ ...bounds, orderBy });
    };

    expect((await walk(writeThenFetch, 5)).map((node) => node.lineNumber).filter(isUntouched)).toEqual(
      untouched,
    );
  }));
