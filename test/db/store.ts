import { existsSync, readFileSync } from "node:fs";
import { readFile } from "node:fs/promises";
import path from "node:path";
import { jest } from "@jest/globals";
import { connect } from "../../src/db/connect.js";
import { StoreFolder } from "../../src/db/embedded/folder.js";
import { postmasterOf } from "../../src/db/embedded/postmaster.js";
import { openEmbeddedStore } from "../../src/db/embedded/store.js";
import { aFolder, aServerProcess, startCli, type Settings } from "../support/cli.js";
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
    url: async () => (await postmasterOf(await StoreFolder.open(folder)))!.url,
    /** Joins the store, or starts it on `build`. It stays up until `close`, or until the test file ends. */
    async connect(build = process.env.PAGEBOUND_POSTGRES_BIN) {
      const chosen = jest.replaceProperty(process, "env", { ...process.env, PAGEBOUND_POSTGRES_BIN: build });
      const opened = await openEmbeddedStore(folder).finally(chosen.restore);
      const db = await connect(opened.url, { size: 1 });
      const close = () => db.$client.end().then(opened.close);
      atEnd(close);
      return { url: opened.url, db, sql: db.$client, close };
    },
    serve: (...args: string[]) => serveWith(settings, ...args),
    serveWith,
  };
}

async function serveWith(settings: Settings, ...args: string[]) {
  const server = await aServerProcess(settings, args);
  return { ...server, ...aClient(server.url) };
}
