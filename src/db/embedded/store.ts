import { randomBytes } from "node:crypto";
import { existsSync } from "node:fs";
import { mkdir, readdir, readFile, rm, writeFile } from "node:fs/promises";
import path from "node:path";
import { lock } from "proper-lockfile";
import { ensureRunning, stop } from "./cluster.js";
import { isRunning } from "./processes.js";

export interface EmbeddedStore {
  readonly url: string;
  /** Stops PostgreSQL, unless another command is still using it. */
  close(): Promise<void>;
}

/** Starts the PostgreSQL that lives in `folder`, or joins it if it is running. The last user to leave stops it. */
export async function openEmbeddedStore(folder: string): Promise<EmbeddedStore> {
  const store = path.resolve(folder);
  const users = path.join(store, "users");
  const self = path.join(users, `${process.pid}.${randomBytes(4).toString("hex")}`);
  await makeFolder(store, users);

  const url = await exclusively(store, async () => {
    const password = await passwordOf(store);
    const port = await ensureRunning(store, password);
    await writeFile(self, "");
    return `postgres://pagebound:${password}@127.0.0.1:${port}/postgres`;
  });

  const close = (): Promise<void> =>
    exclusively(store, async () => {
      await rm(self, { force: true });
      const others = await readdir(users);
      if (others.some((name) => isRunning(parseInt(name)))) return;
      await Promise.all(others.map((name) => rm(path.join(users, name))));
      await stop(store);
    });
  return { url, close };
}

async function makeFolder(store: string, users: string): Promise<void> {
  try {
    const created = await mkdir(store, { recursive: true, mode: 0o700 });
    if (created) await writeFile(path.join(store, ".gitignore"), "*\n");
    await mkdir(users, { recursive: true });
  } catch (cause) {
    const why = cause instanceof Error ? cause.message : String(cause);
    throw new Error(`Cannot keep the embedded store in ${store} (${why}). Set PAGEBOUND_DATA_DIR.`, {
      cause,
    });
  }
}

async function passwordOf(store: string): Promise<string> {
  const file = path.join(store, "password");
  if (!existsSync(path.join(store, "postgres"))) {
    await writeFile(file, randomBytes(24).toString("base64url"), { mode: 0o600, flush: true });
  }
  return (await readFile(file, "utf8")).trim();
}

async function exclusively<T>(store: string, work: () => Promise<T>): Promise<T> {
  const release = await lock(store, {
    lockfilePath: path.join(store, "lock"),
    stale: 5000,
    retries: { retries: 1200, factor: 1, minTimeout: 100 },
  });
  try {
    return await work();
  } finally {
    await release();
  }
}
