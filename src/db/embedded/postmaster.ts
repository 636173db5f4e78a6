import { randomUUID } from "node:crypto";
import { once } from "node:events";
import { rm, writeFile } from "node:fs/promises";
import { connect, type Socket } from "node:net";
import path from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import postgres from "postgres";
import { errorCode } from "../failure.js";
import type { StoreFolder } from "./folder.js";

/** What the pid file says. It may be stale, copied from another store, or about another container. */
export interface Postmaster {
  readonly pid: number;
  readonly port: number;
  readonly ready: boolean;
  readonly url: string;
}

const POLL_MS = 25;
const WATCH_MS = 100;
/**
 * These overrule the PG variables, which are meant for other servers and which the driver reads itself. No password
 * goes out in the clear, since another program may have the port by now.
 */
const PARAMETERS =
  "sslmode=disable&channel_binding=disable&target_session_attrs=primary&require_auth=scram-sha-256";
/** Starting or stopping, or out of connections. */
const BUSY = /^(57P0.|53300)$/;
const CUT_SHORT = /^(57...|CONNECTION_CLOSED|ECONNRESET)$/;

export async function postmasterOf(store: StoreFolder): Promise<Postmaster | undefined> {
  const [pid, , , port, , , , state] = (await store.read("postgres/postmaster.pid"))?.split("\n") ?? [];
  if (!Number(port)) return undefined;
  const url = `postgres://pagebound:${await store.password()}@127.0.0.1:${Number(port)}/postgres?${PARAMETERS}`;
  return { pid: Number(pid), port: Number(port), ready: state?.trim() === "ready", url };
}

/** Whether what answers on the port is this store's PostgreSQL. Only that one can see a file made just now. */
export async function identify(store: StoreFolder, { url }: Postmaster): Promise<"ours" | "busy" | "absent"> {
  const name = `pagebound-${randomUUID()}`;
  const file = path.join(store.cluster, name);
  try {
    await writeFile(file, "");
    await withSession(url, (sql) => sql`select pg_stat_file(${name})`);
    return "ours";
  } catch (error) {
    return BUSY.test(errorCode(error) ?? "") ? "busy" : "absent";
  } finally {
    await rm(file).catch(() => {});
  }
}

/**
 * Has an identified PostgreSQL signal itself, and waits until its port is closed.
 * Here its process id may mean nothing, or another program.
 */
export async function stop({ pid, port, url }: Postmaster): Promise<void> {
  if (process.platform === "win32") process.kill(pid);
  else {
    const command = `copy (select where false) to program 'trap "" TERM; read pid < postmaster.pid && kill -INT "$pid"'`;
    await withSession(url, (sql) => sql.unsafe(command)).catch((error: unknown) => {
      // The shutdown may end the session before the answer.
      if (!CUT_SHORT.test(errorCode(error) ?? "")) throw error;
    });
  }
  for (let socket; (socket = await dial(port)); await sleep(POLL_MS)) socket.destroy();
}

/** Calls `onLost` once the port is closed. An idle socket ends when the postmaster does, however that dies. */
export function watch({ port }: Postmaster, onLost: () => void): () => void {
  let socket: Socket | undefined;
  let watching = true;
  async function keepWatch(): Promise<void> {
    while (watching && (socket = await dial(port)) && watching) {
      await new Promise((closed) => socket?.unref().resume().on("close", closed));
      await sleep(WATCH_MS, undefined, { ref: false });
    }
    socket?.destroy();
    if (watching) onLost();
  }
  void keepWatch();
  return () => {
    watching = false;
    socket?.destroy();
  };
}

export async function withSession<T>(url: string, work: (sql: postgres.Sql) => PromiseLike<T>): Promise<T> {
  const sql = postgres(url, {
    max: 1,
    fetch_types: false,
    onnotice: false,
    connect_timeout: 10,
  });
  try {
    return await work(sql);
  } finally {
    await sql.end({ timeout: 0 });
  }
}

/** Undefined only if nothing listens: running out of sockets is no sign of that. */
async function dial(port: number): Promise<Socket | undefined> {
  const socket = connect({ host: "127.0.0.1", port }).on("error", () => {});
  return once(socket, "connect").then(
    () => socket,
    (error: unknown) =>
      errorCode(error) === "ECONNREFUSED" ? undefined : sleep(WATCH_MS).then(() => dial(port)),
  );
}
