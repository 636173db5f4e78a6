import { interruptible, openStore, storeSettings, type Store } from "../db/store.js";
import { checkAddress } from "./address.js";
import { isLocal } from "./auth/settings.js";
import type { Extensions } from "./graphql/context.js";
import { tuneHeap } from "./heap.js";
import { readSettings } from "./read-settings.js";
import type { RunningServer } from "./server.js";
import { serverSettings, type Settings } from "./settings.js";
import { checkWorkers, WORKER_FLAG } from "./workers/settings.js";

/** What `pagebound serve` gives beside what an application can. */
interface CommandOptions {
  readonly env?: NodeJS.ProcessEnv;
  /** Aborting it gives up starting. It is aborted if the embedded PostgreSQL dies. */
  readonly controller?: AbortController;
  /** Runs once the tables are there, before the first request. */
  readonly prepare?: (store: Store) => Promise<void>;
}

const OPTIONS = ["resolvers", "plugins", "globalMiddlewares"];

/** Opens and migrates the database that the settings name, and serves it. */
export async function startServer(
  extensions: Extensions = {},
  command: CommandOptions = {},
): Promise<RunningServer> {
  const { env = process.env, controller = new AbortController(), prepare } = command;
  checkExtensions(extensions);
  tuneHeap();
  if (env[WORKER_FLAG] && process.send) return (await import("./workers/worker.js")).runWorker(extensions);

  const settings = readSettings(serverSettings, env);
  checkWorkers(settings);
  await checkAddress(settings);
  const store = await openStore(readSettings(storeSettings, env), controller);
  try {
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

/** Imported only now, so that the other commands, and a supervisor, start without the GraphQL stack. */
async function listenFor(url: string, settings: Settings, extensions: Extensions): Promise<RunningServer> {
  if (settings.PAGEBOUND_WORKERS > 1)
    return (await import("./workers/supervisor.js")).startWorkers(url, settings);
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
