import cluster from "node:cluster";
import { once } from "node:events";
import { createServer, type AddressInfo } from "node:net";
import { refuseIfExposed } from "../db/exposure.js";
import { errorCode } from "../db/failure.js";
import { interruptible, openStore, storeSettings, type Store } from "../db/store.js";
import type { Extensions } from "./graphql/context.js";
import type { RunningServer } from "./server.js";
import {
  isLocal,
  readSettings,
  refuseAccidentalLocalMode,
  serverSettings,
  type Settings,
} from "./settings.js";
import { ASSIGNMENT, checkWorkers, startWorkers } from "./workers.js";

/** What `pagebound serve` gives beside what an application can. */
interface CommandOptions {
  readonly env?: NodeJS.ProcessEnv;
  /** Aborting it gives up starting. It is aborted if the embedded PostgreSQL dies. */
  readonly controller?: AbortController;
  /** Runs once the tables are there, before the first request. */
  readonly prepare?: (store: Store) => Promise<void>;
}

const PROBLEMS: Readonly<Record<string, string>> = {
  EADDRINUSE: "the port is in use. Choose another with --port",
  EACCES: "this account may not use the port. Choose another with --port",
  EADDRNOTAVAIL: "this machine has no such address",
  ENOTFOUND: "the host name is unknown",
};
const OPTIONS = ["resolvers", "plugins", "globalMiddlewares"];

/** Opens and migrates the database that the settings name, and serves it. */
export async function startServer(
  extensions: Extensions = {},
  command: CommandOptions = {},
): Promise<RunningServer> {
  const { env = process.env, controller = new AbortController(), prepare } = command;
  checkExtensions(extensions);
  if (cluster.isWorker && env[ASSIGNMENT]) return (await import("./server.js")).runWorker(extensions);

  const given = readSettings(serverSettings, env);
  refuseAccidentalLocalMode(given, env);
  if (given.NODE_ENV === "production" && env.DATABASE_URL === "")
    throw new Error("DATABASE_URL is set and empty. To serve the embedded store in production, unset it.");
  checkWorkers(given);
  const settings = await withCheckedAddress(given);
  const store = await openStore(readSettings(storeSettings, env), controller);
  try {
    await interruptible(store.stopping, refuseIfExposed(store.db.$client));
    if (prepare) await interruptible(store.stopping, prepare(store));
    await store.db.$client.close();
    const server = await listenFor(store.url, settings, extensions);
    if (isLocal(settings)) {
      console.error(
        "For local work only: every caller is staff. To deploy, set PAGEBOUND_JWT_SECRET or PAGEBOUND_JWKS_URL.",
      );
    }
    // An application has nobody waiting on the controller, and would otherwise see only failing requests.
    if (!command.controller) store.stopping.onabort = () => console.error(String(store.stopping.reason));
    let stopped: Promise<void> | undefined;
    return { origin: server.origin, stop: () => (stopped ??= server.stop().finally(() => store.close())) };
  } catch (error) {
    await store.close();
    throw error;
  }
}

/** The server is imported only now, so that the other commands, and the primary of a cluster, start without the GraphQL stack. */
async function listenFor(url: string, settings: Settings, extensions: Extensions): Promise<RunningServer> {
  if (settings.PAGEBOUND_WORKERS > 1) return startWorkers(url, settings);
  return (await import("./server.js")).serveDatabase(url, settings, extensions);
}

/** A mistyped option in plain JavaScript could otherwise leave a guard out without a word. */
function checkExtensions(extensions: Extensions): void {
  for (const [name, value] of Object.entries(extensions)) {
    if (!OPTIONS.includes(name))
      throw new Error(
        `startServer has no option "${name}". It takes ${OPTIONS.join(", ")}, and reads its settings from the environment.`,
      );
    if (value !== undefined && !Array.isArray(value))
      throw new Error(`startServer's ${name} must be a list.`);
  }
}

/** Says at once, and not after seeding, if the server cannot listen where it is asked to. */
async function withCheckedAddress(settings: Settings): Promise<Settings> {
  const { PORT: port } = settings;
  const host = settings.HOST === "localhost" ? "127.0.0.1" : settings.HOST;
  const probe = createServer((socket) => socket.destroy());
  await once(probe.listen({ host, port }), "listening").catch((cause: Error) => {
    const problem = PROBLEMS[errorCode(cause) ?? ""] ?? cause.message;
    throw new Error(`Cannot listen on ${host}:${port}: ${problem}.`, { cause });
  });
  const free = probe.address() as AddressInfo;
  await once(probe.close(), "close");
  // A worker that replaces the last of the others must come back to the same port.
  return { ...settings, HOST: host, PORT: settings.PAGEBOUND_WORKERS > 1 ? free.port : port };
}
