import { beforeAll, describe, expect, it } from "@jest/globals";
import { checkedZone } from "../../src/api/time-zone.js";
import { anApi, type Api } from "../support/api.js";
import { aCustomer, anOrder, aProduct } from "../support/builders.js";
import { SHARDING } from "../support/citus.js";
import { aDatabase } from "../support/database.js";
import { aWatchedApi } from "../support/plans.js";

const TOTALS = `query ($filter: OrderFilter, $by: OrderGrouping, $timeZone: String! = "UTC", $first: Int, $last: Int) {
  orders(first: 1, filter: $filter) { totals(by: $by, timeZone: $timeZone, first: $first, last: $last) { key label currency orderCount amount } } }`;

async function totals(api: Api, variables: object) {
  const { orders } = await api.query(TOTALS, variables);
  return orders.totals.map(Object.values);
}

const shop = await anApi();
const mug = await aProduct(shop, { sku: "M", name: "Mug", category: "Kitchen" });
const jug = await aProduct(shop, { sku: "J", name: "Jug", category: "Kitchen" });
const box = await aProduct(shop, { sku: "B", name: "Box" });
const ana = await aCustomer(shop, { handle: "ana", name: "Ana", country: "France" });
const bo = await aCustomer(shop, { handle: "bo", name: "Bo", country: "France" });
const line = ({ key }: { key: string }, quantity: number, price: string) => ({
  product_id: key,
  quantity,
  unit_price: price,
});

for (const [placed_at, currency, customer_id, status, lines] of [
  [
    "2024-12-31 12:00Z",
    "EUR",
    ana.key,
    "PAID",
    [line(mug, 2, "0.1"), line(mug, 1, "0.1"), line(jug, 1, "7")],
  ],
  ["2025-01-05 12:00Z", "EUR", bo.key, "PAID", [line(mug, 10, "2"), line(box, -1, "1.5")]],
  ["2025-01-06 12:00Z", "JPY", ana.key, "OPEN", [line(jug, 1, "1500")]],
  ["2025-01-06 13:00Z", null, null, "OPEN", []],
] as const) {
  await anOrder(shop, { placed_at, currency, customer_id, status, lines: [...lines] });
}

const inEuros = { currency: { eq: "EUR" } };

it.each<[object, unknown[][]]>([
  [
    {},
    [
      [null, null, "EUR", 2, "25.8"],
      [null, null, "JPY", 1, "1500"],
      [null, null, null, 1, "0"],
    ],
  ],
  [
    { by: "DAY", filter: inEuros },
    [
      ["2024-12-31", "2024-12-31", "EUR", 1, "7.3"],
      ["2025-01-05", "2025-01-05", "EUR", 1, "18.5"],
    ],
  ],
  [
    { by: "WEEK" },
    [
      ["2024-12-30", "2025-W01", "EUR", 2, "25.8"],
      ["2025-01-06", "2025-W02", "JPY", 1, "1500"],
      ["2025-01-06", "2025-W02", null, 1, "0"],
    ],
  ],
  [
    { by: "MONTH", filter: inEuros },
    [
      ["2024-12-01", "2024-12", "EUR", 1, "7.3"],
      ["2025-01-01", "2025-01", "EUR", 1, "18.5"],
    ],
  ],
  [{ by: "YEAR", timeZone: "Pacific/Auckland", filter: inEuros }, [["2025-01-01", "2025", "EUR", 2, "25.8"]]],
  [
    { by: "STATUS" },
    [
      ["PAID", "PAID", "EUR", 2, "25.8"],
      ["OPEN", "OPEN", "JPY", 1, "1500"],
      ["OPEN", "OPEN", null, 1, "0"],
    ],
  ],
  [
    { by: "CUSTOMER" },
    [
      ["bo", "Bo", "EUR", 1, "18.5"],
      ["ana", "Ana", "EUR", 1, "7.3"],
      ["ana", "Ana", "JPY", 1, "1500"],
      [null, null, null, 1, "0"],
    ],
  ],
  [
    { by: "COUNTRY" },
    [
      ["France", "France", "EUR", 2, "25.8"],
      ["France", "France", "JPY", 1, "1500"],
      [null, null, null, 1, "0"],
    ],
  ],
  [
    { by: "PRODUCT" },
    [
      ["M", "Mug", "EUR", 2, "20.3"],
      ["J", "Jug", "EUR", 1, "7"],
      ["B", "Box", "EUR", 1, "-1.5"],
      ["J", "Jug", "JPY", 1, "1500"],
    ],
  ],
  [
    { by: "CATEGORY", filter: inEuros },
    [
      ["Kitchen", "Kitchen", "EUR", 2, "27.3"],
      [null, null, "EUR", 1, "-1.5"],
    ],
  ],
  [
    { by: "PRODUCT", filter: { hasLine: { product: { sku: { eq: "B" } } } } },
    [
      ["M", "Mug", "EUR", 1, "20"],
      ["B", "Box", "EUR", 1, "-1.5"],
    ],
  ],
  [{ filter: { status: [] } }, []],
])("sums the orders for %j", async (variables, expected) => {
  expect(await totals(shop, variables)).toEqual(expected);
});

it.each([
  ["Europe/London", "2025-03-29 00:00Z", [24, 23, 24]],
  ["europe/paris", "2025-10-24 22:00Z", [24, 25, 24]],
  ["America/Sao_Paulo", "2018-11-03 03:00Z", [24, 23, 24]],
])("counts hourly orders in the days of %s across a clock change", async (timeZone, from, expected) => {
  const number = `${timeZone} `;
  await shop.sql`
    insert into orders (number, placed_at)
    select ${number} || n, ${from}::text::timestamptz + n * interval '1 hour' from generate_series(0, 99) n`;

  const days = await totals(shop, {
    by: "DAY",
    timeZone,
    first: 3,
    filter: { number: { startsWith: number } },
  });
  await shop.sql`delete from orders where starts_with(number, ${number})`;

  expect(days.map(([, , , orderCount]: unknown[]) => orderCount)).toEqual(expected);
});

it.each([
  ["Asia/Calcutta", "Asia/Kolkata"],
  ["asia/kolkata", "Asia/Kolkata"],
  ["Europe/Kiev", "Europe/Kyiv"],
  ["US/Eastern", "America/New_York"],
])("asks the database for %s by its current name", async (old, current) => {
  expect(checkedZone(old)).toBe(current);
  expect(await totals(shop, { by: "DAY", timeZone: old })).toEqual(
    await totals(shop, { by: "DAY", timeZone: current }),
  );
});

it.each([
  [{ timeZone: "Mars/Olympus" }, 'timeZone "Mars/Olympus" is not UTC or a name such as Europe/London.'],
  [{ timeZone: "+02:00" }, 'timeZone "+02:00" is not UTC or a name such as Europe/London.'],
  [{ timeZone: "BST" }, 'timeZone "BST" is not UTC or a name such as Europe/London.'],
  [{ first: -1 }, "first must be from 0 to 1000."],
  [{ last: -1 }, "last must be from 0 to 1000."],
  [{ first: -5, last: 1 }, "Give first or last, not both."],
  [{ first: 1001 }, "first must be from 0 to 1000."],
])("refuses %j", async (variables, message) => {
  expect(await shop.errors(TOTALS, { by: "DAY", ...variables })).toEqual([`BAD_USER_INPUT: ${message}`]);
});

const inWords = (row: object) => Object.values(row).join(" ");

const amounts = async (args: string, api = shop) =>
  (
    await api.query(`{ orders { totals(${args}) { key currency orderCount amount netAmount } } }`)
  ).orders.totals.map(inWords);

it.each([
  ["by: DAY, first: 1", ["2024-12-31 EUR 1 7.3 7.3", "2025-01-06 JPY 1 1500 1500", "2025-01-06  1 0 0"]],
  ["by: DAY, last: 1", ["2025-01-05 EUR 1 18.5 18.5", "2025-01-06 JPY 1 1500 1500", "2025-01-06  1 0 0"]],
  ["by: PRODUCT, first: 1", ["M EUR 2 20.3 ", "J JPY 1 1500 "]],
  ["by: PRODUCT, last: 1", ["B EUR 1 -1.5 ", "J JPY 1 1500 "]],
  ['lines: { product: { sku: { eq: "M" } } }', [" EUR 2 20.3 "]],
  ['by: CUSTOMER, lines: { product: { sku: { eq: "M" } } }', ["bo EUR 1 20 ", "ana EUR 1 0.3 "]],
  ["by: CATEGORY, lines: { quantity: { gt: 1 } }", ["Kitchen EUR 2 20.2 "]],
])("totals with %s", async (args, expected) => {
  expect(await amounts(args)).toEqual(expected);
});

it("gives net revenue without discounts, shipping, tax and cancelled orders", async () => {
  const api = await anApi();
  for (const tax_included of [true, false])
    await anOrder(api, { discount: 10, shipping: 5, tax: 15, tax_included, lines: [{ unit_price: 100 }] });
  await anOrder(api, { status: "CANCELLED", discount: 1, lines: [{ unit_price: 50 }] });

  expect(await amounts("by: COUNTRY", api)).toEqual(["  3 250 165"]);
  expect(await amounts("by: STATUS", api)).toEqual(["OPEN  2 200 165", "CANCELLED  1 50 0"]);
});

it("gives every day, or else says how to ask for fewer", async () => {
  const api = await anApi();
  await api.sql`
    insert into orders (number, currency, placed_at)
    select currency || n, currency, timestamptz '2020-01-01Z' + n * interval '24 hours'
    from generate_series(0, 1000) n, unnest('{EUR,JPY}'::text[]) currency`;

  expect(await totals(api, { by: "DAY", filter: { placedAt: { gt: "2020-01-01T00:00:00Z" } } })).toHaveLength(
    2000,
  );
  expect(await totals(api, { by: "DAY", last: 1000 })).toHaveLength(2000);
  expect(await api.errors(TOTALS, { by: "DAY" })).toEqual([
    "BAD_USER_INPUT: totals by DAY has more than 1000 rows of one currency. Pass first or last to get some of them, or filter the orders, as by placedAt.",
  ]);
});

it.each<[object, string | null, string[], string[]]>([
  [{}, null, ["EUR 5 25.8", "JPY 1 1500"], ["Kitchen EUR 4 27.3", "Kitchen JPY 1 1500", " EUR 1 -1.5"]],
  [{ order: inEuros, quantity: { gt: 0 } }, "27.3", ["EUR 4 27.3"], ["Kitchen EUR 4 27.3"]],
  [{ lineNumber: { gt: 3 } }, "0", [], []],
])("adds no two currencies in the summary of %j", async (filter, amount, byCurrency, byCategory) => {
  const { orderLines } = await shop.query(
    `query ($filter: OrderLineFilter) { orderLines(filter: $filter) { summary {
      amount byCurrency { currency count amount } byCategory { category currency count amount } } } }`,
    { filter },
  );
  const { summary } = orderLines;

  expect([summary.amount, summary.byCurrency.map(inWords), summary.byCategory.map(inWords)]).toEqual([
    amount,
    byCurrency,
    byCategory,
  ]);
});

it("names the currency in the summary of each order", async () => {
  const { orders } = await shop.query(
    "{ orders { nodes { orderLines { summary { byCurrency { currency amount } } } } } }",
  );

  expect(orders.nodes.map(({ orderLines }) => orderLines.summary.byCurrency.map(inWords))).toEqual([
    ["EUR 7.3"],
    ["EUR 18.5"],
    ["JPY 1500"],
    [],
  ]);
});

it("counts a product once in a summary, whatever its currencies", async () => {
  expect(
    await shop.query(`{ product(sku: "J") { orderLines { summary { quantity amount distinctProducts } } } }`),
  ).toEqual({
    product: { orderLines: { summary: { quantity: "2", amount: null, distinctProducts: 1 } } },
  });
});

// A sharded store keeps no sums of orders.
(SHARDING ? describe.skip : describe)("over many orders", () => {
  const BY_MONTH = `query ($filter: OrderFilter, $timeZone: String!) {
    orders(filter: $filter) { totals(by: MONTH, timeZone: $timeZone) { key currency orderCount amount netAmount } } }`;
  let api: Awaited<ReturnType<typeof aWatchedApi>>;

  beforeAll(async () => {
    const database = await aDatabase();
    await database.sql`
      insert into orders (number, status, placed_at, currency, total, discount)
      select n, (enum_range(null::order_status))[1 + n % 4], timestamptz '2020-10-20Z' + n * interval '1 minute', nullif('EUR', ('{EUR}'::text[])[n % 9]), n % 7 / 4.0, n % 2
      from generate_series(1, 30000) n`;
    api = await aWatchedApi({}, database);
  });

  it.each([
    ["UTC", {}, true],
    ["Asia/Kolkata", { placedAt: { gte: "2020-10-21T10:00:00Z" } }, true],
    ["Pacific/Auckland", { currency: { eq: "EUR" } }, true],
    // There the first hour of November 2020 came twice.
    ["America/Havana", {}, false],
  ])("gives by month in %s with %j what reading them gives", async (timeZone, filter, isKept) => {
    const read = await api.query(BY_MONTH, { timeZone, filter: { ...filter, total: { gte: "0" } } });
    let kept;
    const statements = await api.statementsOf(
      async () => (kept = await api.query(BY_MONTH, { timeZone, filter })),
    );

    expect([kept, statements.some(({ text }) => text.includes("json_to_recordset"))]).toEqual([read, isKept]);
  });
});
