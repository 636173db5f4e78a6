import postgres from "postgres";
import { SKU } from "./workloads.js";

/** PostGraphile's way to a mutation of several steps. Without the triggers, it keeps the last line number itself. */
const addOrderLine = (triggers: boolean): string => `
  create function add_order_line(to_order bigint, of_sku text, units numeric, price numeric) returns order_lines
  language plpgsql volatile strict as $$
  declare next int; added order_lines;
  begin
    ${
      triggers
        ? "select last_line_number + 1 into next from orders where order_id = to_order for no key update"
        : "update orders set last_line_number = last_line_number + 1 where order_id = to_order returning last_line_number into next"
    };
    insert into order_lines (order_id, line_number, product_id, quantity, unit_price)
    select to_order, next, product_id, units, price from products where sku = of_sku returning * into added;
    return added;
  end $$`;

/** Foreign keys stay. */
const DISABLE_TRIGGERS = ["orders", "order_lines"].map(
  (table) => `alter table ${table} disable trigger user`,
);

/** Runs `work` on a copy of the database, which nobody else may be connected to. */
export async function onCopy<Result>(
  url: string,
  work: (url: string) => Promise<Result>,
  { triggers = true } = {},
): Promise<Result> {
  const copy = new URL(url);
  const original = copy.pathname.slice(1);
  const name = triggers ? "benchmark_writes" : "benchmark_writes_without_triggers";
  copy.pathname = name;
  const drop = `drop database if exists ${name} with (force)`;
  await run(url, drop, `create database ${name} template "${original}" strategy file_copy`);
  try {
    const product = `insert into products (sku, name) values ('${SKU}', 'Mug')`;
    await run(copy.href, addOrderLine(triggers), product, ...(triggers ? [] : DISABLE_TRIGGERS));
    // A commit would otherwise wait for the disk, whose delay varies far more than any server's work does.
    await run(url, `alter database ${name} set synchronous_commit = off`, "checkpoint");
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
