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
  { sku: "jar-1", quantity: 3, unitPrice: "3.333333", amount: "10", description: "=1+1" },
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
