import { seed } from "../../src/db/demo/seed.js";
import { vacuumAfterLoad } from "../../src/db/vacuum.js";
import { eventually } from "../support/cli.js";
import type { Client } from "../support/client.js";
import { aDatabase, type TestDatabase } from "../support/database.js";

/** The demo data, with `others` more orders (all shop-1's), customers and products. */
export async function aLargeShop(lines: number, others: number) {
  const database = await aDatabase();
  await seed(database.db, { lines, ordinaryOrders: 100 });
  await database.sql`
    with numbers as (select generate_series(1, ${others}::int) n),
    new_products as (
      insert into products (sku, name, category) select 'X-' || n, 'Mug ' || n % 3, nullif('Group ' || n % 3, 'Group 0') from numbers),
    new_customers as (
      insert into customers (handle, name, country, archived_at)
      select 'x-' || n, 'Shop ' || n % 3, nullif('Land ' || n % 3, 'Land 0'), case when n % 10 = 0 then now() end from numbers)
    insert into orders (number, status, placed_at, customer_id)
    select 'X-' || n, (enum_range(null::order_status))[1 + n % 4], timestamptz '2024-01-01Z' + n % 360 * interval '1 day', 1 from numbers`;
  // On a server that commits asynchronously, until the log is on disk a vacuum cannot mark pages as visible to all.
  await eventually(async () => {
    await vacuumAfterLoad(database.db);
    const tables = ["order_lines", "orders", "customers", "products"];
    return (
      (
        await database.sql`select from pg_class where relname = any (${tables}) and relallvisible < relpages * 0.9`
      ).length === 0
    );
  });
  return database;
}

export interface List {
  readonly table: string;
  readonly where: string;
  readonly key: string;
  /** A field that tells its rows apart, and its column. */
  readonly label: readonly [string, string];
  readonly type: string;
  readonly field: (list: string) => string;
  readonly sorts: Readonly<Record<string, string>>;
  /** Filters that marks can count, each with its SQL and the sort that goes with it. */
  readonly ranges: readonly (readonly [filter: object, where: string, sort: string])[];
}

export const LISTS = {
  lines: {
    table: "order_lines",
    where: "order_id = (select order_id from orders where number = 'BIG-1')",
    key: "line_number",
    label: ["lineNumber", "line_number"],
    type: "OrderLine",
    field: (list) => `order(number: "BIG-1") { list: orderLines${list} }`,
    sorts: {
      LINE_NUMBER: "line_number",
      QUANTITY: "quantity",
      UNIT_PRICE: "unit_price",
      AMOUNT: "amount",
      SHIPPED_AT: "shipped_at",
    },
    ranges: [
      [{ shippedAt: { isNull: true } }, "shipped_at is null", "LINE_NUMBER"],
      [{ unitPrice: { gte: "2", lt: "25.5" } }, "unit_price >= 2 and unit_price < 25.5", "UNIT_PRICE"],
    ],
  },
  orders: {
    table: "orders",
    where: "true",
    key: "order_id",
    label: ["number", "number"],
    type: "Order",
    field: (list) => `list: orders${list}`,
    sorts: {
      NUMBER: "natural_number",
      PLACED_AT: "placed_at",
      STATUS: "status",
      TOTAL: "total",
      UPDATED_AT: "updated_at",
    },
    ranges: [
      [{ status: ["OPEN", "SHIPPED"] }, "status in ('OPEN', 'SHIPPED')", "STATUS"],
      [{ placedAt: { gte: "2024-02-01T00:00:00Z" } }, "placed_at >= '2024-02-01Z'", "PLACED_AT"],
    ],
  },
  customers: {
    table: "customers",
    where: "archived_at is null",
    key: "customer_id",
    label: ["handle", "handle"],
    type: "Customer",
    field: (list) => `list: customers${list}`,
    sorts: { NAME: "name", COUNTRY: "country", CREATED_AT: "created_at" },
    ranges: [[{ country: { isNull: false } }, "country is not null", "COUNTRY"]],
  },
  products: {
    table: "products",
    where: "true",
    key: "product_id",
    label: ["sku", "sku"],
    type: "Product",
    field: (list) => `list: products${list}`,
    sorts: { SKU: "sku", NAME: "name", CATEGORY: "category" },
    ranges: [
      [{ category: { in: ["Group 1", "Group 2"] } }, "category in ('Group 1', 'Group 2')", "CATEGORY"],
    ],
  },
} as const satisfies Record<string, List>;

export const PAGE_SIZE = 10;

export interface Jump {
  readonly list: List;
  readonly field: string;
  readonly direction: string;
  readonly nulls: string;
  readonly filter?: object;
  readonly where?: string;
  readonly page: number;
}

/** Each sort of a list, and each range in its own. */
export function viewsOf(list: List) {
  return [
    ...Object.keys(list.sorts).map((field) => ({ list, field })),
    ...list.ranges.map(([filter, where, field]) => ({ list, field, filter, where })),
  ];
}

export async function jumpThrough(
  client: Pick<Client, "query">,
  { list, field, direction, nulls, filter, page }: Jump,
) {
  const selection = `(first: ${PAGE_SIZE}, page: $page, orderBy: $orderBy, filter: $filter) { totalCount nodes { label: ${list.label[0]} } }`;
  const data = await client.query(
    `query ($page: Int, $orderBy: [${list.type}Sort!], $filter: ${list.type}Filter) { ${list.field(selection)} }`,
    { page, filter, orderBy: [{ field, direction, nulls }] },
  );
  const { totalCount, nodes } = (data.order ?? data).list;
  return { count: totalCount, labels: nodes.map(({ label }: { label: unknown }) => label) };
}

/** The same by COUNT and OFFSET. A page past the end is the last. */
export async function jumpByScan(
  { sql }: Pick<TestDatabase, "sql">,
  { list, field, direction, nulls, where = "true", page }: Jump,
) {
  const rows = `from ${list.table} where ${list.where} and ${where}`;
  const [found] = await sql.unsafe(`
    select count, array(
      select ${list.label[1]} ${rows} order by ${list.sorts[field]} ${direction} nulls ${nulls}, ${list.key} ${direction}
      offset least(${page - 1}, (count - 1) / ${PAGE_SIZE}) * ${PAGE_SIZE} limit ${PAGE_SIZE}) as labels
    from (select count(*)::int ${rows}) counted`);
  return found;
}
