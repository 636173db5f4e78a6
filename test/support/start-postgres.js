import { mkdtemp, rm } from "node:fs/promises";
import { tmpdir } from "node:os";
import path from "node:path";
import { openEmbeddedStore } from "../../dist/db/embedded/store.js";

/** One PostgreSQL for the whole run: the one at TEST_DATABASE_URL, or else an embedded one. */
export default async function startPostgres() {
  if (process.env.TEST_DATABASE_URL) return;
  const folder = await mkdtemp(path.join(tmpdir(), "pagebound-test-"));
  const store = await openEmbeddedStore(folder);
  process.env.TEST_DATABASE_URL = store.url;
  globalThis.stopPostgres = async () => {
    await store.close();
    await rm(folder, { recursive: true });
  };
}
