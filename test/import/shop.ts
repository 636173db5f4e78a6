import { randomUUID } from "node:crypto";
import { writeFile } from "node:fs/promises";
import path from "node:path";
import { text } from "node:stream/consumers";
import { exportLines, type ExportOptions } from "../../src/export/export-lines.js";
import { importFiles } from "../../src/import/import-files.js";
import { optionsOf, type Flags } from "../../src/import/options.js";
import { aFolder, eventually } from "../support/cli.js";
import { SHARDING } from "../support/citus.js";
import { aDatabase } from "../support/database.js";
import { problemsOf, type Content } from "./files.js";

export { anOrderOf, csv, HEADER, ordersNumbered, sample } from "./files.js";

export const EMPTY = { customers: 0, products: 0, orders: 0, lines: 0 };

const folder = await aFolder();
const { db, sql, url } = await aDatabase();

export async function aFile(content: Content) {
  const file = path.join(folder, `${randomUUID()}.csv`);
  await writeFile(file, content);
  return file;
}

/** The test file's database, emptied, and then given `content` if there is any. */
export async function aShop(content?: Content, options?: Flags) {
  for (const table of ["orders", "customers", "products"]) await sql`delete from ${sql(table)}`;
  if (SHARDING) await sql`delete from order_numbers`;
  if (content !== undefined) await shop.import(content, options);
  return shop;
}

const shop = {
  db,
  sql,
  url,
  settings: { DATABASE_URL: url },

  /** Its report, with the token of an update's dry run. */
  async import(content: Content, flags: Flags = {}) {
    const { reports, token } = await importFiles(db, [await aFile(content)], optionsOf(flags));
    return { ...reports[0]!, token };
  },

  /** Several files in one import. */
  async importAll(contents: Content[], flags: Flags = {}) {
    return (await importFiles(db, await Promise.all(contents.map(aFile)), optionsOf(flags))).reports;
  },

  /** The problems for which `content` is refused. */
  refusal: (content: Content, options?: Flags): Promise<string[]> =>
    problemsOf(shop.import(content, options)),

  async export(options: Partial<ExportOptions> = {}) {
    return text((await exportLines(db, { format: "csv", ...options }))!);
  },

  /** These columns of every stored line, in key order, as text. */
  async lines(columns: string) {
    const texts = columns.split(", ").map((column) => `${column}::text`);
    const rows = await sql
      .unsafe(
        `select ${texts} from order_lines join orders o using (order_id) join products p using (product_id)
         left join customers c using (customer_id) order by order_id, order_lines.line_number`,
      )
      .values();
    return [...rows];
  },

  /** These expressions over every stored order, in key order, as text. */
  async orders(columns: string) {
    const texts = columns.split(", ").map((column) => `${column}::text`);
    return [...(await sql.unsafe(`select ${texts} from orders order by order_id`).values())];
  },

  /** Sums over the stored orders. */
  async money() {
    const [money] = await sql`
      select sum(total)::float8 as total, sum(discount)::float8 as discount, sum(shipping)::float8 as shipping,
             sum(tax)::float8 as tax, sum(grand_total)::float8 as "grandTotal"
      from orders`;
    return money;
  },

  async counts() {
    const [counts] = await sql`
      select (select count(*) from customers)::int as customers, (select count(*) from products)::int as products,
             (select count(*) from orders)::int as orders, (select count(*) from order_lines)::int as lines`;
    return counts;
  },

  /** The process ids of the database's other sessions that meet a condition on pg_stat_activity. */
  async sessions(condition: string) {
    const rows = await sql.unsafe(`
      select pid from pg_stat_activity
      where datname = current_database() and backend_type = 'client backend' and pid <> pg_backend_pid() and ${condition}`);
    return rows.map((row) => row.pid as number);
  },

  /** Waits for a session to be held up by a lock, and gives its process id. */
  blockedSession: () => eventually(async () => (await shop.sessions("wait_event_type = 'Lock'"))[0]),

  noTransactionOpen: () =>
    eventually(async () => (await shop.sessions("xact_start is not null")).length === 0),

  /** Runs `statement` in a transaction that stays open until the returned function commits it. */
  async hold(statement: string) {
    const connection = await sql.reserve();
    await connection.unsafe(`begin; ${statement}`);
    return async () => {
      await connection`commit`;
      connection.release();
    };
  },
};
