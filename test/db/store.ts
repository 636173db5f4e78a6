import { existsSync, readFileSync } from "node:fs";
import { readFile } from "node:fs/promises";
import path from "node:path";
import postgres from "postgres";
import { openEmbeddedStore } from "../../src/db/embedded/store.js";
import { aFolder, aServerProcess, startCli } from "../support/cli.js";
import { aClient } from "../support/client.js";
import { atEnd } from "../support/database.js";

/** A zombie is not: a container may have nothing that reaps it. */
export function isRunning(pid: number) {
  try {
    return process.platform === "linux"
      ? !/\) Z /.test(readFileSync(`/proc/${pid}/stat`, "utf8"))
      : process.kill(pid, 0);
  } catch {
    return false;
  }
}

/** A place for an embedded store, and the commands that use it. */
export async function aStore(given?: string) {
  const folder = given ?? path.join(await aFolder(), "store");
  const settings = { PAGEBOUND_DATA_DIR: folder };
  const pidFile = path.join(folder, "postgres/postmaster.pid");
  const postmaster = async () => parseInt(await readFile(pidFile, "utf8"));
  // A test that kills the server, or fails, may leave PostgreSQL behind.
  atEnd(async () => {
    if (existsSync(pidFile) && isRunning(await postmaster())) await (await openEmbeddedStore(folder)).close();
  });
  return {
    folder,
    settings,
    pidFile,
    postmaster,
    start: (...args: string[]) => startCli(args, settings),
    /** Joins the store, which then stays up until the test file ends. */
    async connect() {
      const { url, close } = await openEmbeddedStore(folder);
      const sql = postgres(url, { max: 1 });
      atEnd(() => sql.end().then(close));
      return { url, sql };
    },
    async serve(...args: string[]) {
      const server = await aServerProcess(settings, args);
      return { ...server, ...aClient(server.url) };
    },
  };
}
