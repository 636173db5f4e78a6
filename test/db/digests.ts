import type { TestDatabase } from "../support/database.js";

const TABLES = ["customers", "products", "orders", "order_lines", "order_line_details", "order_line_buckets"];

/** A digest of each table's rows, whatever the database's collation, time zone and order of columns. */
export async function digestsOf({ sql }: Pick<TestDatabase, "sql">, { without = "" } = {}) {
  const digests = TABLES.map(
    (table) =>
      `(select md5(string_agg(line, '' order by line collate "C")) from ${table} t, concat(to_jsonb(t) - '${without}') line) as ${table}`,
  );
  const [row] = await sql.begin(async (tx) => {
    await tx`set local time zone 'UTC'`;
    return tx.unsafe(`select ${digests}`);
  });
  return row;
}
