import { randomUUID } from "node:crypto";
import { once } from "node:events";
import { existsSync } from "node:fs";
import { appendFile, mkdir, readFile, rename, rm, writeFile } from "node:fs/promises";
import path from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import getPort from "get-port";
import { publicTemporaryFolder } from "./binaries.js";
import { createLauncher, logOf, removeCopiedBinaries, type Launcher } from "./launcher.js";
import { isRunning } from "./processes.js";

interface Postmaster {
  readonly pid: number;
  readonly port: number;
  readonly ready: boolean;
}

const POLL_MS = 25;
const RETRY_MS = 200;
const PATIENCE_MS = 30_000;
/** Another program took the port first, or a killed postmaster's backends are finishing their statements. */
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

const clusterOf = (store: string): string => path.join(store, "postgres");
const pidFileOf = (store: string): string => path.join(clusterOf(store), "postmaster.pid");

export const hasCluster = (store: string): boolean => existsSync(clusterOf(store));

/** Starts the store's PostgreSQL, which must not be running. It is created first if need be. */
export async function launch(store: string, password: string): Promise<Postmaster> {
  await rm(logOf(store), { force: true });
  const launcher = await createLauncher(store);
  if (!hasCluster(store)) await create(store, password, launcher);
  await launcher.handOver(clusterOf(store));
  for (const deadline = Date.now() + PATIENCE_MS; ; await sleep(RETRY_MS)) {
    const started = await start(store, launcher);
    if (started) return started;
    const error = await failure(store, "start");
    if (!PASSING.test(error.message) || Date.now() > deadline) throw error;
  }
}

export async function stop(store: string): Promise<void> {
  const running = await postmaster(store);
  if (running) {
    process.kill(running.pid, "SIGINT");
    while (isRunning(running.pid)) await sleep(POLL_MS);
  }
  await removeCopiedBinaries(store);
}

/** Built aside and renamed, so that an interrupted first run leaves no half-made cluster. */
async function create(store: string, password: string, launcher: Launcher): Promise<void> {
  const draft = `${clusterOf(store)}.new`;
  await rm(draft, { recursive: true, force: true });
  await mkdir(draft, { mode: 0o700 });
  await launcher.handOver(draft);
  // initdb reads the password from a file, which its account must be able to reach.
  const passwordFile = path.join(await publicTemporaryFolder(), `pagebound-${randomUUID()}`);
  await writeFile(passwordFile, password, { mode: 0o600, flag: "wx" });
  try {
    await launcher.handOver(passwordFile);
    const initdb = await launcher.run("initdb", draft, [...INITDB_FLAGS, `--pwfile=${passwordFile}`]);
    if (initdb.exitCode === null) await once(initdb, "exit");
    if (initdb.exitCode !== 0) throw await failure(store, "be created");
  } finally {
    await rm(passwordFile);
  }
  await appendFile(path.join(draft, "postgresql.conf"), TUNING);
  await rename(draft, clusterOf(store));
}

async function start(store: string, launcher: Launcher): Promise<Postmaster | undefined> {
  // No postmaster is running, but PostgreSQL would trust a stale id that a zombie or another program has.
  await rm(pidFileOf(store), { force: true });
  const port = await getPort({ host: "127.0.0.1" });
  const child = await launcher.run("postgres", clusterOf(store), [
    "-h",
    "127.0.0.1",
    "-p",
    `${port}`,
    "-k",
    "",
  ]);
  child.unref();
  while (child.exitCode === null && child.signalCode === null) {
    const found = await postmaster(store);
    if (found?.ready) return found;
    await sleep(POLL_MS);
  }
  return undefined;
}

/** Waits out a postmaster that is still starting or already stopping. */
export async function whenReady(store: string): Promise<Postmaster | undefined> {
  for (;;) {
    const found = await postmaster(store);
    if (!found || found.ready) return found;
    await sleep(POLL_MS);
  }
}

async function postmaster(store: string): Promise<Postmaster | undefined> {
  const lines = (await readFile(pidFileOf(store), "utf8").catch(() => "")).split("\n");
  const pid = Number(lines[0]);
  if (!isRunning(pid, { program: "postgres", folder: clusterOf(store) })) return undefined;
  return { pid, port: Number(lines[3]), ready: lines[7]?.trim() === "ready" };
}

async function failure(store: string, verb: string): Promise<Error> {
  const log = (await readFile(logOf(store), "utf8")).trim().split("\n");
  const cause = log.findLast((line) => /FATAL|PANIC|error/.test(line)) ?? log.at(-1);
  return new Error(`The embedded PostgreSQL could not ${verb}: ${cause} (see ${logOf(store)})`);
}
