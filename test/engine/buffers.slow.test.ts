import { describe, expect, it } from "@jest/globals";
import { seed } from "../../src/db/demo/seed.js";
import { vacuumAfterLoad } from "../../src/db/vacuum.js";
import * as operations from "../generated/operations.js";
import { WITH_AUTH } from "../support/api.js";
import { range, type LineArguments } from "../support/builders.js";
import { aDatabase } from "../support/database.js";
import { aWatchedApi } from "../support/plans.js";

const LINES = Number(process.env.TEST_BIG_ORDER_LINES ?? 200_000);

const database = await aDatabase();
await seed(database.db, { lines: LINES, ordinaryOrders: 3000 });
// Enough of the other tables, full of ties and nulls, that reading one whole would show.
await database.sql`
  with new_products as (
    insert into products (sku, name, category)
    select 'X-' || n, 'Mug ' || n % 3, nullif('Group ' || n % 3, 'Group 0') from generate_series(1, 30000) n),
  new_customers as (
    insert into customers (handle, name, country)
    select 'x-' || n, 'Shop ' || n % 3, nullif('Land ' || n % 3, 'Land 0') from generate_series(1, 30000) n)
  insert into orders (number, customer_id) select 'X-' || n, 1 from generate_series(1, 30000) n`;
await vacuumAfterLoad(database.db);
const api = await aWatchedApi(WITH_AUTH, database);
const [staff, owner] = [await api.asStaff(), await api.asCustomer("shop-1")];

describe.each([
  ["staff", staff],
  ["its customer", owner],
])("a large order, read by %s", (_, client) => {
  const lines = async (args: LineArguments, number = "BIG-1") =>
    (await client.query(operations.LinesDocument, { number, ...args })).order!.orderLines;
  const costliestOfEleven = async (work: () => Promise<unknown>) => {
    const runs = [];
    for (let run = 0; run < 11; run++) runs.push(await api.buffersOf(work));
    return Math.max(...runs);
  };

  it("costs under 50 buffers for its first, middle and last page and its count, prepared or not", async () => {
    const after = (await lines({ first: 50, page: LINES / 100 })).pageInfo.endCursor;

    expect(await costliestOfEleven(() => lines({ first: 50 }))).toBeLessThan(50);
    expect(await costliestOfEleven(() => lines({ first: 50, after }))).toBeLessThan(50);
    expect(await costliestOfEleven(() => lines({ last: 50 }))).toBeLessThan(50);
    expect(
      await costliestOfEleven(() => client.query(operations.LineCountDocument, { number: "BIG-1" })),
    ).toBeLessThan(50);
  });

  it.each([
    ["ASC", LINES / 100],
    ["DESC", LINES / 100],
    ["ASC", LINES / 50 - 20],
    ["DESC", LINES / 50],
  ] as const)("costs under 100 buffers to jump, %s, to page %i", async (direction, page) => {
    const jump = () =>
      lines({ first: 50, page, numbered: true, orderBy: [{ field: "LINE_NUMBER", direction }] });

    expect(await costliestOfEleven(jump)).toBeLessThan(100);
  });

  it("costs under 100 buffers to number a page reached by cursor", async () => {
    const after = (await lines({ first: 50, page: LINES / 100 })).pageInfo.endCursor;

    expect(await costliestOfEleven(() => lines({ first: 50, after, numbered: true }))).toBeLessThan(100);
  });
});

it.each([
  ["huge", "tiny", "QUANTITY", ["BIG-1", "SO-10001"]],
  ["tiny", "huge", "UNIT_PRICE", ["SO-10001", "BIG-1"]],
] as const)(
  "stays near one page when a statement prepared on a %s parent meets a %s one",
  async (_, __, field, [first, then]) => {
    const read = (number: string) =>
      staff.query(operations.LinesDocument, { number, last: 1000, orderBy: [{ field }] });
    for (let run = 0; run < 10; run++) await read(first);
    const page = (await api.statementsOf(() => read(then))).at(-1);

    expect(page!.buffers).toBeLessThan(page!.rows + 20);
    expect(page!.steps).not.toContain("Sort");
  },
);

type Page = { pageInfo: operations.PlaceFragment };
const CONNECTIONS: [string, string[], number, (args: object) => Promise<Page>][] = [
  [
    "lines",
    ["LINE_NUMBER", "QUANTITY", "UNIT_PRICE", "SHIPPED_AT"],
    LINES,
    async (args) =>
      (await staff.query(operations.LinesDocument, { number: "BIG-1", ...args })).order!.orderLines,
  ],
  [
    "orders",
    ["NUMBER", "PLACED_AT", "STATUS", "TOTAL"],
    33_000,
    async (args) => (await staff.query(operations.OrdersDocument, args)).orders,
  ],
  [
    "a customer's orders",
    ["NUMBER", "PLACED_AT", "STATUS", "TOTAL"],
    30_000,
    async (args) =>
      (await staff.query(operations.CustomerOrdersDocument, { handle: "shop-1", ...args })).customer!.orders,
  ],
  [
    "customers",
    ["NAME", "COUNTRY", "CREATED_AT"],
    31_000,
    async (args) => (await staff.query(operations.CustomersDocument, args)).customers,
  ],
  [
    "products",
    ["SKU", "NAME", "CATEGORY"],
    32_000,
    async (args) => (await staff.query(operations.ProductsDocument, args)).products,
  ],
];

describe.each(CONNECTIONS)("%s", (_, fields, rows, fetchPage) => {
  const sorts = fields.flatMap((field) =>
    ["ASC", "DESC"].flatMap((direction) =>
      (/SHIPPED|COUNTRY|CATEGORY/.test(field) ? ["FIRST", "LAST"] : [null]).map((nulls) => ({
        field,
        direction,
        nulls,
      })),
    ),
  );

  it.each(sorts)("sorted by %j seek through an index, at any depth and both ways", async (sort) => {
    const orderBy = [sort];
    const bound = Math.max(99, 3 * (await api.buffersOf(() => fetchPage({ first: 20, orderBy }))));
    const statements = [];
    for (const tenth of range(0, 4).map((step) => 1 + 2 * step)) {
      const cursor = (await fetchPage({ first: 10, page: (rows * tenth) / 100, orderBy })).pageInfo.endCursor;
      statements.push(await api.statementsOf(() => fetchPage({ first: 20, after: cursor, orderBy })));
      statements.push(await api.statementsOf(() => fetchPage({ last: 20, before: cursor, orderBy })));
    }
    const buffers = statements.map((ofPage) => ofPage.reduce((sum, statement) => sum + statement.buffers, 0));

    expect(Math.min(...buffers)).toBeGreaterThan(0);
    expect(Math.max(...buffers)).toBeLessThanOrEqual(bound);
    expect(statements.flat().filter(({ steps }) => steps.join().includes("Sort"))).toEqual([]);
  });
});

it("reads a few buffers for each order to total them by product, though one order has all the sums", async () => {
  const totals = () => staff.query("{ orders { totals(by: PRODUCT, first: 5) { amount } } }");

  expect(await api.buffersOf(totals)).toBeLessThan(10 * 33_000);
});
