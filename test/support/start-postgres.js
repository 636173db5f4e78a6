import { randomBytes } from "node:crypto";
import { mkdtemp, rm } from "node:fs/promises";
import { tmpdir } from "node:os";
import path from "node:path";
import postgres from "postgres";
import { openEmbeddedStore } from "../../dist/db/embedded/store.js";

/**
 * The data is thrown away, so nothing has to reach the disk. Plans and buffer counts must not depend on the moment, so
 * autovacuum is off, and commits stay synchronous: a vacuum cannot mark the pages of an unflushed one as visible.
 */
const SETTINGS = { fsync: "off", full_page_writes: "off", autovacuum: "off" };

/** One PostgreSQL for the whole run: the one at TEST_DATABASE_URL, or else an embedded one. */
export default async function startPostgres() {
  // Each run makes its own templates, so none can be older than the migrations.
  const prefix = (process.env.TEST_TEMPLATE_PREFIX = `template_${randomBytes(6).toString("hex")}_`);
  if (process.env.TEST_DATABASE_URL) {
    globalThis.stopPostgres = () => dropDatabases(prefix);
    return;
  }
  const folder = await mkdtemp(path.join(tmpdir(), "pagebound-test-"));
  const store = await openEmbeddedStore(folder);
  process.env.TEST_DATABASE_URL = store.url.split("?")[0];
  globalThis.stopPostgres = async () => {
    await store.close();
    await rm(folder, { recursive: true });
  };
  await withServer(async (sql) => {
    for (const [name, value] of Object.entries(SETTINGS))
      await sql.unsafe(`alter system set ${name} = ${value}`);
    await sql`select pg_reload_conf()`;
  });
}

function dropDatabases(prefix) {
  return withServer(async (sql) => {
    const found = await sql`select datname from pg_database where starts_with(datname, ${prefix})`;
    for (const { datname } of found) await sql`drop database ${sql(datname)} with (force)`;
  });
}

async function withServer(work) {
  const sql = postgres(process.env.TEST_DATABASE_URL, { max: 1 });
  await work(sql).finally(() => sql.end());
}
