import { expect, it } from "@jest/globals";
import { seed } from "../../src/db/demo/seed.js";
import { aDatabase } from "../support/database.js";
import { aWatchedApi } from "../support/plans.js";

const database = await aDatabase();
await seed(database.db, { lines: 0, ordinaryOrders: 100 });
await database.sql.unsafe(`
  insert into order_lines (order_id, line_number, product_id, description, quantity, unit_price)
  select 1, n, 1 + n % 40, repeat('Padding ', 40) || 'w' || n % 40 || '.', n % 997 / 8.0, 1 from generate_series(1, 30000) n;
  insert into order_lines (order_id, line_number, product_id, description, quantity, unit_price)
  values (1, 30001, 50, 'Engraved', 1, 1);
  insert into orders (number) select 'WEB-' || md5(n::text) from generate_series(1, 8000) n`);
await database.sql`vacuum analyze`;
const api = await aWatchedApi({}, database);

async function pagesOf(table: string) {
  const [row] = await database.sql`select relpages from pg_class where relname = ${table}`;
  return row!.relpages as number;
}

/** The first run also reads the catalog, to load functions. */
async function buffersOf(query: string) {
  await api.query(query);
  return api.buffersOf(() => api.query(query));
}

const bigLines = (filter: string, fields: string) =>
  `{ order(number: "BIG-1") { orderLines(filter: ${filter}) { ${fields} } } }`;
const counted = (filter: string) => `{ orders(filter: ${filter}) { totalCount nodes { number } } }`;
const PAGE = "totalCount nodes { lineNumber }";

it.each([
  bigLines("null", "summary { amount }"),
  bigLines('{ search: "padding" }', "summary { amount }"),
  bigLines('{ description: { contains: "padding" } }', PAGE),
  bigLines('{ description: { contains: "engraved" } }', PAGE),
  bigLines('{ search: "nowhere" }', PAGE),
  bigLines('{ product: { sku: { eq: "SKU-10007" } } }', "totalCount"),
  counted('{ hasLine: { search: "engraved" } }'),
  counted('{ hasLine: { product: { sku: { eq: "SKU-10050" } } } }'),
])("reads a small part of the lines for %s", async (query) => {
  expect(await buffersOf(query)).toBeLessThan((await pagesOf("order_lines")) / 5);
});

it("does not walk a long order to find the orders that have a common word in a line", async () => {
  const query = counted('{ hasLine: { description: { contains: "padding" } } }');

  // The page and the count each read the order's first lines and some small orders. Walking it would read every page twice.
  expect(await buffersOf(query)).toBeLessThan((await pagesOf("order_lines")) / 2);
});

it.each([
  ["null", 1500],
  ["{ quantity: { gt: 0.125, lt: 99.5 } }", 1000],
])(
  "reads a small part of the lines to count those of %s and jump among them by quantity",
  async (filter, page) => {
    const query = `{ order(number: "BIG-1") { orderLines(filter: ${filter}, page: ${page}, orderBy: { field: QUANTITY }) { ${PAGE} } } }`;

    expect(await buffersOf(query)).toBeLessThan((await pagesOf("order_lines")) / 6);
  },
);

it.each(['{ search: "c4ca4238" }', '{ number: { contains: "C4CA4238" } }', '{ search: "shop-1199" }'])(
  "goes to the orders by an index for %s",
  async (filter) => {
    const statements = await api.statementsOf(() =>
      api.query(`{ orders(filter: ${filter}) { totalCount } }`),
    );

    expect(statements.at(-1)?.steps).toContain("Bitmap Index Scan");
    expect(statements.at(-1)?.buffers).toBeLessThan((await pagesOf("orders")) / 3);
  },
);

it("reads no more of a SKU's lines than its page has", async () => {
  const query = bigLines('{ product: { sku: { eq: "SKU-10007" } } }', "nodes { lineNumber amount }");

  expect(await api.buffersOf(() => api.query(query))).toBeLessThan(40);
});

it.each(["{ status: [OPEN, PAID] }", "{ not: { status: [PAID] } }"])(
  "counts the orders of %s by their marks",
  async (filter) => {
    const statements = await api.statementsOf(() =>
      api.query(`{ orders(filter: ${filter}) { totalCount } }`),
    );

    expect(statements.at(-1)?.text).toContain("_marks");
  },
);

it("looks a word up once for a batch of parents, and afresh each time, however often it is asked", async () => {
  const query = `{ orders(first: 30) { nodes { orderLines(first: 1, filter: { search: "monogram" }) { nodes { lineNumber } } } } }`;
  for (let run = 0; run < 8; run++) await api.query(query);
  await database.sql`update order_lines set description = 'Monogram' where order_id = 2 and line_number = 3`;

  const { orders } = await api.query(query);
  const [, lines] = await api.statementsOf(() => api.query(query));

  expect(orders.nodes[1].orderLines.nodes).toEqual([{ lineNumber: 3 }]);
  expect(lines?.buffers).toBeLessThan(300);
});

it("takes one statement for many customers' totals, and reads many products' lines with the products", async () => {
  const query = `{
    customers(first: 50) { nodes { orders { totals(by: MONTH) { amount } } } }
    products(first: 50) { nodes { orderLines(first: 2) { nodes { lineNumber } } } } }`;

  expect(await api.statementsOf(() => api.query(query))).toHaveLength(3);
});
