import postgres from "postgres";
import { SKU } from "./workloads.js";

const COPY = "benchmark_writes";

/** PostGraphile's way to a mutation of several steps. */
const ADD_ORDER_LINE = `
  create function add_order_line(to_order bigint, of_sku text, units int, price numeric) returns order_lines
  language plpgsql volatile strict as $$
  declare last int; added order_lines;
  begin
    select last_line_number into last from orders where order_id = to_order for no key update;
    insert into order_lines (order_id, line_number, product_id, quantity, unit_price)
    select to_order, last + 1, product_id, units, price from products where sku = of_sku returning * into added;
    return added;
  end $$`;

/** Runs `work` on a copy of the database, which nobody else may be connected to. */
export async function onCopy<Result>(url: string, work: (url: string) => Promise<Result>): Promise<Result> {
  const copy = new URL(url);
  const original = copy.pathname.slice(1);
  copy.pathname = COPY;
  const drop = `drop database if exists ${COPY} with (force)`;
  await run(url, drop, `create database ${COPY} template "${original}" strategy file_copy`);
  try {
    await run(copy.href, ADD_ORDER_LINE, `insert into products (sku, name) values ('${SKU}', 'Mug')`);
    return await work(copy.href);
  } finally {
    await run(url, drop);
  }
}

export async function ownerOfBigOrder(url: string): Promise<string> {
  const [owner] = await run(
    url,
    "select handle from orders join customers using (customer_id) where number = 'BIG-1'",
  );
  return String(owner?.handle);
}

/** Gives the rows of the last. */
async function run(url: string, ...statements: string[]): Promise<postgres.Row[]> {
  const sql = postgres(url, { max: 1, onnotice: () => {} });
  try {
    let rows: postgres.Row[] = [];
    for (const statement of statements) rows = await sql.unsafe(statement);
    return rows;
  } finally {
    await sql.end();
  }
}
