import { randomUUID } from "node:crypto";
import postgres from "postgres";
import { connect } from "../../src/db/connect.js";
import { migrate } from "../../src/db/migrate.js";

/**
 * A database beside the store's own, for one run. Orders LONG-1 to LONG-4 have 1,000 lines of the longest description,
 * and WIDE-1 to WIDE-49 of an ordinary one. Each has a euro sign, so that it takes two bytes a character in memory.
 */
export async function openLongTexts(storeUrl: string) {
  const admin = postgres(storeUrl, { max: 1 });
  const name = `limits_${randomUUID().slice(0, 8)}`;
  await admin.unsafe(`create database ${name}`);
  const url = Object.assign(new URL(storeUrl), { pathname: name }).href;
  const db = await connect(url, { size: 2 });
  await migrate(db);
  const sql = db.$client;
  await sql`insert into products (sku, name) values ('MUG', 'Mug')`;
  for (const [prefix, count, length] of [
    ["WIDE-", 49, 170],
    ["LONG-", 4, 9997],
  ] as const) {
    await sql`insert into orders (number) select ${prefix}::text || n from generate_series(1, ${count}::int) n`;
    await sql`
      insert into order_lines (order_id, line_number, product_id, quantity, unit_price, description)
      select order_id, n, product_id, 1, 1, '€' || repeat('x', ${length}::int)
      from orders, products, generate_series(1, 1000) n where starts_with(number, ${prefix})`;
  }
  await sql`analyze`;
  return {
    url,
    sql,
    async close() {
      await sql.end({ timeout: 0 });
      await admin.unsafe(`drop database ${name} with (force)`);
      await admin.end();
    },
  };
}

export const linesOf = (prefix: string, orders: number, lines: number, fields: string) =>
  `{ orders(first: ${orders}, filter: { number: { startsWith: "${prefix}" } }) {
    nodes { orderLines(first: ${lines}) { nodes { ${fields} } } } } }`;
