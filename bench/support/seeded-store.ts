import { createHash } from "node:crypto";
import path from "node:path";
import { readMigrationFiles } from "drizzle-orm/migrator";
import { connect } from "../../src/db/connect.js";
import { isEmpty, seed } from "../../src/db/demo/seed.js";
import { openEmbeddedStore, type EmbeddedStore } from "../../src/db/embedded/store.js";
import { migrate } from "../../src/db/migrate.js";

export const BENCH_FOLDER = path.resolve(process.env.PAGEBOUND_BENCH_DIR || ".bench");

/** The demo data with `lines` in BIG-1. It is seeded once and kept for later runs, so do not write to it. */
export async function openSeededStore(lines: number): Promise<EmbeddedStore> {
  const store = await openEmbeddedStore(path.join(BENCH_FOLDER, `${lines}-lines-${tablesVersion()}`));
  try {
    await seedOnce(store.url, lines);
    return store;
  } catch (error) {
    await store.close();
    throw error;
  }
}

async function seedOnce(url: string, lines: number): Promise<void> {
  const db = await connect(url, { size: 2 });
  try {
    // Held until the pool ends, so a second run waits for the first one's seeding.
    const holder = await db.$client.reserve();
    await holder`select pg_advisory_lock(hashtext('pagebound benchmark seeding'))`;
    await migrate(db);
    if (!(await isEmpty(db))) return;
    await seed(db, { lines, onProgress: (step) => console.error(`Seeding: ${step}`) });
    // Or PostgreSQL would still be writing the seed out during the first measurements.
    await db.$client`checkpoint`;
  } finally {
    await db.$client.end({ timeout: 0 });
  }
}

function tablesVersion(): string {
  const hashes = readMigrationFiles({ migrationsFolder: "drizzle" }).map(({ hash }) => hash);
  return createHash("sha256").update(hashes.join()).digest("hex").slice(0, 8);
}
