import { execFileSync, spawn, type ChildProcess } from "node:child_process";
import { once } from "node:events";
import { existsSync, readFileSync } from "node:fs";
import { chown, writeFile } from "node:fs/promises";
import path from "node:path";
import getPort from "get-port";
import postgres from "postgres";
import { condaForge } from "../../src/db/builds/conda-forge.js";
import { aFolder, eventually } from "../support/cli.js";
import { atEnd } from "../support/database.js";

/** Where Debian's postgresql-15 and pgbouncer packages put their programs. */
export const POSTGRES_BIN = process.env.TEST_POSTGRES_BIN ?? "/usr/lib/postgresql/15/bin";
const PGBOUNCER = process.env.TEST_PGBOUNCER ?? "/usr/sbin/pgbouncer";

const nobody = (flag: string) => Number(execFileSync("id", [flag, "nobody"]));
/** Both programs refuse root. */
const account = process.getuid?.() === 0 ? { uid: nobody("-u"), gid: nobody("-g") } : undefined;

export type Service = Awaited<ReturnType<typeof aService>>;

/** The oldest PostgreSQL that is supported, in a cluster of its own. */
export async function aPostgres() {
  const folder = await aWorkFolder();
  runIn(folder, "initdb", [
    "--username=postgres",
    "--auth=trust",
    "--encoding=UTF8",
    "--locale=C",
    "--no-sync",
  ]);
  return aPostmaster(folder);
}

/** The folder of conda-forge's PostgreSQL 18, which the first call installs. */
export async function newestBuild() {
  const [bin] = await condaForge(18, { onProgress: (step) => process.stderr.write(`${step}\n`) });
  if (bin) return bin;
  throw new Error("conda-forge's PostgreSQL 18 is missing. Put micromamba, mamba or conda on the PATH.");
}

export async function aReplicaOf(primary: Service) {
  const folder = await aWorkFolder();
  runIn(folder, "pg_basebackup", [
    "-d",
    primary.url,
    "--write-recovery-conf",
    "--checkpoint=fast",
    "--no-sync",
  ]);
  return aPostmaster(folder);
}

/** In transaction mode, with far fewer connections to PostgreSQL than it has clients. */
export async function aPgBouncerFor(target: Service) {
  const [folder, port] = [await aWorkFolder(), await getPort({ host: "127.0.0.1" })];
  const configuration = `
[databases]
postgres = host=127.0.0.1 port=${target.port} user=postgres
[pgbouncer]
listen_addr = 127.0.0.1
listen_port = ${port}
unix_socket_dir =
auth_type = any
pool_mode = transaction
default_pool_size = 5
server_round_robin = 1
`;
  await writeFile(path.join(folder, "pgbouncer.ini"), configuration);
  return aService(folder, port, PGBOUNCER, ["pgbouncer.ini"]);
}

async function aPostmaster(folder: string) {
  const port = await getPort({ host: "127.0.0.1" });
  const args = ["-D", ".", "-h", "127.0.0.1", "-p", `${port}`, "-k", ""];
  return aService(folder, port, installed(path.join(POSTGRES_BIN, "postgres")), args);
}

async function aService(cwd: string, port: number, program: string, args: string[]) {
  const url = `postgres://postgres@127.0.0.1:${port}/postgres`;
  const sql = postgres(url, { max: 2, prepare: false, backoff: () => 0, onnotice: () => {} });
  let child: ChildProcess;
  const isUp = () => child.exitCode === null && child.signalCode === null;

  async function start() {
    await eventually(() => {
      // PostgreSQL will not start until the last of a killed instance's processes has gone.
      if (!child || !isUp()) child = spawn(installed(program), args, { ...account, cwd, stdio: "ignore" });
      return sql`select`.catch(() => undefined);
    });
  }

  /** SIGKILL for it and all its children at once, as in a crash of the machine. */
  async function kill() {
    child.kill("SIGSTOP");
    const children =
      readFileSync(`/proc/${child.pid}/task/${child.pid}/children`, "utf8").match(/\d+/g) ?? [];
    for (const pid of children) process.kill(Number(pid), "SIGKILL");
    child.kill("SIGKILL");
    await once(child, "exit");
  }

  atEnd(async () => {
    await sql.end({ timeout: 0 });
    if (isUp() && child.kill("SIGQUIT")) await once(child, "exit");
  });
  await start();
  return { url, port, folder: cwd, sql, start, kill };
}

async function aWorkFolder() {
  const folder = await aFolder();
  if (account) await chown(folder, account.uid, account.gid);
  return folder;
}

function runIn(folder: string, program: string, args: string[]) {
  execFileSync(installed(path.join(POSTGRES_BIN, program)), ["-D", folder, ...args], {
    ...account,
    cwd: folder,
  });
}

function installed(program: string) {
  if (existsSync(program)) return program;
  throw new Error(
    `${program} is missing. Install postgresql-15 and pgbouncer, or set TEST_POSTGRES_BIN and TEST_PGBOUNCER.`,
  );
}
