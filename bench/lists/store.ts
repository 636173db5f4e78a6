import { createHash } from "node:crypto";
import path from "node:path";
import { sql } from "drizzle-orm";
import { readMigrationFiles } from "drizzle-orm/migrator";
import { numberAllChanges } from "../../src/api/changes/feed.js";
import { connect, type Database } from "../../src/db/connect.js";
import { inBulk, isEmpty, storeDemo } from "../../src/db/demo/seed.js";
import { openEmbeddedStore, type EmbeddedStore } from "../../src/db/embedded/store.js";
import { migrate } from "../../src/db/migrate.js";
import { BENCH_FOLDER } from "../support/seeded-store.js";

type Transaction = Pick<Database, "execute">;
export type Fill = (tx: Transaction, rows: number) => Promise<void>;

export const ORDERS_PER_CUSTOMER = 20;

/** The demo data in its usual proportions, with `rows` lines in BIG-1. */
export const fillLines: Fill = (tx, rows) =>
  storeDemo(tx, { lines: rows, ordinaryOrders: Math.ceil(rows / 100) });

/** Orders without lines, a minute apart. Every second one is shop-1's. */
export const fillOrders: Fill = async (tx, rows) => {
  const customers = Math.ceil(rows / ORDERS_PER_CUSTOMER);
  await tx.execute(sql`
    insert into customers (handle, name, email, country)
    select 'shop-' || n, initcap(translate(left(md5(n::text), 10), '0123456789', 'ghiklmnopr')) || ' Gifts',
           'orders@shop-' || n || '.example', (array['France', 'Germany', 'Spain'])[1 + n % 3]
    from generate_series(1, ${customers}::int) n`);
  await tx.execute(sql`update customers set status = 'ACTIVE' where handle = 'shop-1'`);
  await tx.execute(sql`
    insert into orders (number, status, placed_at, currency, customer_id)
    select 'SO-' || (10000000 + n), (enum_range(null::order_status))[1 + abs(hashint4(n) % 4)],
           timestamptz '2006-01-01Z' + n * interval '1 minute', 'EUR', 1 + n % 2 * abs(hashint4(-n) % ${customers}::int)
    from generate_series(1, ${rows}::int) n`);
};

/** It is kept for later runs, until a migration changes. */
export function openListsStore(): Promise<EmbeddedStore> {
  const hashes = readMigrationFiles({ migrationsFolder: "drizzle" }).map(({ hash }) => hash);
  const version = createHash("sha256").update(hashes.join()).digest("hex").slice(0, 8);
  return openEmbeddedStore(path.join(BENCH_FOLDER, `lists-${version}`));
}

/** The URL of a database in the store, which is filled on first use. */
export async function filledDatabase(
  store: EmbeddedStore,
  name: string,
  rows: number,
  fill: Fill,
): Promise<string> {
  const url = new URL(store.url);
  const database = (url.pathname = `${name}_${rows}`);
  await withDatabase(store.url, async ({ $client }) => {
    const known = await $client`select from pg_database where datname = ${database}`;
    if (known.length === 0) await $client`create database ${$client(database)}`;
  });
  await withDatabase(url.href, async (db) => {
    await migrate(db);
    const hasOwnTable = (await db.$client`select where to_regclass('tickets') is not null`).length > 0;
    if (hasOwnTable || !(await isEmpty(db))) return;
    console.error(`Seeding ${rows.toLocaleString("en")} ${name}`);
    await db.transaction((tx) => inBulk(tx, () => fill(tx, rows)));
    await numberAllChanges(db);
    await db.$client`vacuum (analyze)`;
    // Or PostgreSQL would still be writing the seed out during the first measurements.
    await db.$client`checkpoint`;
  });
  return url.href;
}

export async function emptyDatabase(store: EmbeddedStore, name: string): Promise<string> {
  await withDatabase(store.url, async ({ $client }) => {
    await $client`drop database if exists ${$client(name)}`;
    await $client`create database ${$client(name)}`;
  });
  return Object.assign(new URL(store.url), { pathname: name }).href;
}

export async function withDatabase<T>(url: string, work: (db: Database) => Promise<T>): Promise<T> {
  const db = await connect(url, { size: 1 });
  return work(db).finally(() => db.$client.end({ timeout: 0 }));
}
