import type postgres from "postgres";
import type { Client } from "../support/client.js";

const CUSTOMERS = [
  { handle: "shop-1", name: "Émile & Söhne", email: "emile@shop.example", country: "DE" },
  { handle: "Shop 2", name: "acme", country: "GB" },
  { handle: "shop-3", name: "ACME" },
  { handle: "店-4", name: "acme", country: "GB" },
  { handle: "shop-5", name: '=Zebra, "Ltd"', email: "z@shop.example" },
  { handle: "gone", name: "Closed" },
];
const PRODUCTS = [
  { sku: "MUG", name: "Teal Mug", category: "Kitchen", tags: ["gift", "a,b"] },
  { sku: "jar-1", name: "Crème jar", category: "Kitchen" },
  { sku: "JAR-1 ", name: "Crème jar" },
  { sku: "0042", name: "'Retro' lamp", category: "Éclairage" },
  { sku: "UNSOLD", name: "Mug 🧾" },
];
const DETAILS = ["Batch", "Gift wrap", "Batch", "Note", "Empty"].map((name, index) => ({
  name,
  value: ["B-7", "yes", "B-8", 'two\nlines, "quoted"', ""][index],
}));
const LINES = [
  { sku: "MUG", quantity: 2, unitPrice: "2.50", shippedAt: "2024-02-01T09:00:00.123456Z", details: DETAILS },
  { sku: "jar-1", quantity: 3, unitPrice: "3.333333", ownAmount: "10", description: "=1+1" },
  { sku: "JAR-1 ", quantity: -1, unitPrice: "2.5", description: 'Émile\t"🧾"\n\\.\n\\N' },
  { sku: "0042", quantity: 2, unitPrice: "123456789012345678.000001", shippedAt: "1999-12-31T23:59:59Z" },
  { sku: "MUG", quantity: 2147483647, unitPrice: "0", description: "" },
  { sku: "MUG", quantity: 1, unitPrice: "-4", shippedAt: "2024-02-01T09:00:00.123457Z" },
  { sku: "jar-1", quantity: 0, unitPrice: "9" },
  { sku: "jar-1", quantity: 5, unitPrice: "1" },
];
const ORDERS = [
  { number: "A-1", customer: 0, currency: "EUR", status: "PAID", lines: LINES },
  { number: "#9999", customer: 0, currency: "EUR", status: "OPEN", lines: LINES.slice(1, 3) },
  { number: "#10000", customer: 0, currency: "JPY", status: "SHIPPED", lines: LINES.slice(0, 1) },
  { number: "a-2", customer: 0, status: "CANCELLED", lines: [] },
  { customer: 0, status: "OPEN", lines: LINES.slice(0, 1) },
  { number: "Gäste/1", status: "PAID", lines: LINES.slice(5) },
  { number: "=B", customer: 4, status: "OPEN", lines: LINES.slice(6) },
  { number: "LAST", customer: 5, status: "OPEN", lines: LINES.slice(7) },
];

/** Stores a few rows with ties, nulls, gaps and awkward text, by the API and by plain SQL. */
export async function stockShop(client: Client, sql: postgres.Sql) {
  async function create(type: string, input: object): Promise<string> {
    const { made } = await client.query(
      `mutation ($input: Create${type}Input!) { made: create${type}(input: $input) { it: ${type.toLowerCase()} { id } } }`,
      { input },
    );
    return made.it.id;
  }
  const customers: string[] = [];
  for (const customer of CUSTOMERS) customers.push(await create("Customer", customer));
  for (const product of PRODUCTS) await create("Product", product);
  const active = JSON.stringify([customers[0], customers[4], customers[5]]);
  await client.query(`mutation { authorizeCustomers(ids: ${active}) { __typename } }`);
  for (const [index, { customer, status, ...order }] of ORDERS.entries()) {
    const placedAt = `2024-01-31T12:00:00.00000${index % 3}Z`;
    const id = await create("Order", { ...order, placedAt, customerId: customers[customer ?? -1] });
    await client.query(`mutation { setOrderStatus(id: "${id}", status: ${status}) { __typename } }`);
  }
  await client.query(`mutation { archiveCustomers(ids: ["${customers[5]}"]) { __typename } }`);
  await sql`update order_lines set line_number = line_number * 500 where order_id = 1 and line_number > 3`;
  await sql`delete from order_lines where order_id = 1 and line_number = 4000`;
}

/**
 * Adds what came with release 0.2.0: an order's own money, a fractional quantity, and two lists that are long enough
 * for marks. Their text is plain ASCII, which sorts alike under every version of ICU.
 */
export async function growShop(sql: postgres.Sql) {
  await sql.unsafe(`
    update orders set discount = 1.5, shipping = 4.9, tax = 0.38, tax_included = true where number = 'A-1';
    update order_lines set quantity = 2.25 where order_id = 2 and line_number = 1;
    insert into orders (number, currency) values ('LONG', 'GBP')`);
  await addManyRows(sql, 1, 2400);
}

/** Adds an order, and a line of the order LONG, for each number from `first` to `last`. */
export async function addManyRows(sql: postgres.Sql, first: number, last: number) {
  await sql.unsafe(`
    insert into orders (number, status, placed_at)
    select 'N' || n, (enum_range(null::order_status))[n % 4 + 1], timestamptz '2023-01-01Z' + n % 97 * interval '24 hours'
    from generate_series(${first}, ${last}) n;
    insert into order_lines (order_id, line_number, quantity, product_id, unit_price, shipped_at)
    select order_id, n, n % 7, product_id, n % 13 * 0.25, timestamptz '2023-06-01Z' + nullif(n % 5, 0) * interval '1 hour'
    from generate_series(${first}, ${last}) n, orders, products where number = 'LONG' and sku = '0042'`);
}

/** Moves and deletes a few of those rows: so few, that the marks are likely to keep them as changes. */
export async function changeFewRows(sql: postgres.Sql, remainder: number) {
  const lines = `order_id = (select order_id from orders where number = 'LONG') and line_number % 400`;
  await sql.unsafe(`
    update orders set status = 'PAID', placed_at = '2022-01-01Z' where number ~ '^N' and order_id % 400 = ${remainder};
    delete from orders where number ~ '^N' and order_id % 400 = ${remainder + 1};
    update order_lines set quantity = 9, shipped_at = null where ${lines} = ${remainder};
    delete from order_lines where ${lines} = ${remainder + 1}`);
}
