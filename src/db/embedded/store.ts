import { randomBytes } from "node:crypto";
import { access, constants, mkdir, readdir, readFile, rm, writeFile } from "node:fs/promises";
import path from "node:path";
import { lock } from "proper-lockfile";
import { errorCode } from "../failure.js";
import { hasCluster, launch, stop, whenReady } from "./cluster.js";
import { logOf } from "./launcher.js";
import { isRunning } from "./processes.js";

export interface EmbeddedStore {
  readonly url: string;
  /** Stops PostgreSQL, unless another command is still using it. */
  close(): Promise<void>;
}

const WATCH_MS = 250;
/** Each command that uses the store leaves an empty file, named after its process id. */
const USER_FILE = /^user\.(\d+)\.[\da-f]{8}$/;

const FOLDER_PROBLEMS: Readonly<Record<string, string>> = {
  EACCES: "this account may not write there",
  EROFS: "the file system is read-only",
  ENOSPC: "the disk is full",
  EEXIST: "a file is in the way",
  ENOTDIR: "a file is in the way",
};

/**
 * Starts the PostgreSQL that lives in `folder`, or joins it if it is running. The last user to leave stops it.
 * `onLost` is called if it dies before `close`.
 */
export async function openEmbeddedStore(
  folder: string,
  onLost?: (error: Error) => void,
): Promise<EmbeddedStore> {
  const store = path.resolve(folder);
  const self = path.join(store, `user.${process.pid}.${randomBytes(4).toString("hex")}`);
  await makeFolder(store);

  const { pid, url } = await exclusively(store, async () => {
    const password = await passwordOf(store);
    const running = await whenReady(store);
    // After a reboot, other programs may have the ids of the last instance's users.
    if (!running) await forgetUsers(store);
    const { pid, port } = running ?? (await launch(store, password));
    await writeFile(self, "");
    return { pid, url: `postgres://pagebound:${password}@127.0.0.1:${port}/postgres` };
  });

  const watch = setInterval(() => {
    if (isRunning(pid)) return;
    clearInterval(watch);
    onLost?.(new Error(`The embedded PostgreSQL has stopped (see ${logOf(store)}). Start again to recover.`));
  }, WATCH_MS).unref();

  const close = (): Promise<void> => {
    clearInterval(watch);
    return exclusively(store, async () => {
      await rm(self, { force: true });
      if ((await usersOf(store)).some((name) => isRunning(Number(USER_FILE.exec(name)?.[1])))) return;
      await forgetUsers(store);
      await stop(store);
    });
  };
  return { url, close };
}

async function usersOf(store: string): Promise<string[]> {
  return (await readdir(store)).filter((name) => USER_FILE.test(name));
}

async function forgetUsers(store: string): Promise<void> {
  for (const name of await usersOf(store)) await rm(path.join(store, name));
}

async function makeFolder(store: string): Promise<void> {
  try {
    const created = await mkdir(store, { recursive: true, mode: 0o700 });
    if (created) await writeFile(path.join(store, ".gitignore"), "*\n");
    // The lock would take a refusal for another command's turn, and wait.
    await access(store, constants.R_OK | constants.W_OK | constants.X_OK);
  } catch (cause) {
    const code = errorCode(cause) ?? "";
    const why = FOLDER_PROBLEMS[code] ?? code;
    throw new Error(`Cannot keep the embedded store in ${store}: ${why}. Set PAGEBOUND_DATA_DIR.`, {
      cause,
    });
  }
}

async function passwordOf(store: string): Promise<string> {
  const file = path.join(store, "password");
  const stored = (await readFile(file, "utf8").catch(() => "")).trim();
  if (/^[\w-]{32}$/.test(stored)) return stored;
  if (stored || hasCluster(store)) {
    throw new Error(
      `${store} is not an embedded store, or its password file is lost or unreadable. Set PAGEBOUND_DATA_DIR.`,
    );
  }
  const password = randomBytes(24).toString("base64url");
  await writeFile(file, password, { mode: 0o600, flush: true });
  return password;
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
