import { randomUUID } from "node:crypto";
import { once } from "node:events";
import { appendFile, mkdir, readFile, rename, rm, stat, writeFile, type FileHandle } from "node:fs/promises";
import path from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import getPort from "get-port";
import { publicTemporaryFolder } from "../builds/public-folder.js";
import type { Patience } from "../file-lock.js";
import { hasStore, type StoreFolder } from "./folder.js";
import { createLauncher, type Launcher } from "./launcher.js";
import { postmasterOf, type Postmaster } from "./postmaster.js";

const POLL_MS = 25;
const RETRY_MS = 200;
const PATIENCE_MS = 30_000;
/** Another program took the port first, or backends that hold no lock are finishing their statements. */
const PASSING = /could not create any TCP|pre-existing shared memory/;

// ICU sorts "acme" beside "ACME" and "Émile" under E, whatever locales the machine has.
const INITDB_FLAGS = [
  "--username=pagebound",
  "--auth=scram-sha-256",
  "--encoding=UTF8",
  "--locale=C",
  "--locale-provider=icu",
  "--icu-locale=und",
];

const TUNING = `
shared_buffers = 256MB
max_wal_size = 2GB
work_mem = 16MB
maintenance_work_mem = 256MB
random_page_cost = 1.1
jit = off
log_checkpoints = off
log_min_error_statement = panic
`;

const WHY_BARRED = `This file keeps Pagebound 0.1.0 out of the store. That release does not know the lock that
guards it, and could start a second PostgreSQL on it, or one that sorts text differently.
`;

/** Starts the store's PostgreSQL, which takes over `lock`. The cluster is created first if need be. */
export async function launch(store: StoreFolder, lock: FileHandle, patience: Patience): Promise<Postmaster> {
  const launcher = await createLauncher(store, lock, patience);
  await rm(store.log, { force: true });
  if (!hasStore(store.path)) await create(store, launcher);
  await takeOwnership(store);
  await barEarlierRelease(store);
  for (const deadline = Date.now() + PATIENCE_MS; ; await sleep(RETRY_MS)) {
    const started = await start(store, launcher);
    if (started) return started;
    const error = await failure(store, "start");
    if (!PASSING.test(error.message) || Date.now() > deadline) throw error;
  }
}

/** Built aside and renamed, so that an interrupted first run leaves no half-made cluster. */
async function create(store: StoreFolder, launcher: Launcher): Promise<void> {
  const draft = `${store.cluster}.new`;
  await rm(draft, { recursive: true, force: true });
  await mkdir(draft, { mode: 0o700 });
  await store.handOver(draft);
  // initdb reads the password from a file, which its account must be able to reach.
  const passwordFile = path.join(await publicTemporaryFolder(), `pagebound-${randomUUID()}`);
  await writeFile(passwordFile, await store.password(), { mode: 0o600, flag: "wx" });
  try {
    await store.handOver(passwordFile);
    const initdb = await launcher("initdb", draft, [...INITDB_FLAGS, `--pwfile=${passwordFile}`]);
    if (initdb.exitCode === null) await once(initdb, "exit");
    if (initdb.exitCode !== 0) throw await failure(store, "be created");
  } finally {
    await rm(passwordFile);
  }
  await appendFile(path.join(draft, "postgresql.conf"), TUNING);
  await rename(draft, store.cluster);
}

async function takeOwnership(store: StoreFolder): Promise<void> {
  await store.handOver(store.cluster);
  const [{ uid }, self] = [await stat(store.cluster), process.getuid?.()];
  if (!self || uid === self) return;
  throw new Error(
    `The embedded store belongs to user ${uid}. Use that account, or run "sudo chown -R ${self} ${store.path}".`,
  );
}

/** Release 0.1.0 takes its turn by making this folder, and clears a stale one only if it is empty. */
async function barEarlierRelease(store: StoreFolder): Promise<void> {
  await mkdir(store.file("lock"), { recursive: true });
  await store.handOver(store.file("lock"));
  await store.write("lock/why.txt", WHY_BARRED);
}

async function start(store: StoreFolder, launcher: Launcher): Promise<Postmaster | undefined> {
  // We hold the lock, but PostgreSQL would trust a stale id that a zombie or another program has.
  await rm(store.pidFile, { force: true });
  const port = await getPort({ host: "127.0.0.1" });
  const child = await launcher("postgres", store.cluster, ["-h", "127.0.0.1", "-p", `${port}`, "-k", ""]);
  child.unref();
  while (child.exitCode === null && child.signalCode === null) {
    const found = await postmasterOf(store);
    if (found?.ready) return found;
    await sleep(POLL_MS);
  }
  return undefined;
}

async function failure(store: StoreFolder, verb: string): Promise<Error> {
  const log = (await readFile(store.log, "utf8")).trim().split("\n");
  const cause = log.findLast((line) => /FATAL|PANIC|error/.test(line)) ?? log.at(-1) ?? "";
  const nameless = /could not look up effective user ID (\d+)/.exec(cause)?.[1];
  const why = nameless
    ? `user ${nameless} has no entry in /etc/passwd. Add one, for the first start at least, or set DATABASE_URL.`
    : `${cause} (see ${store.log})`;
  return new Error(`The embedded PostgreSQL could not ${verb}: ${why}`);
}
