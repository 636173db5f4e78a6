// Several processes on one port, by node:cluster. Each runs the program of the first again, which is how it gets an
// application's resolvers and plugins.
import cluster, { type Worker } from "node:cluster";
import { on, once } from "node:events";
import { isIPv6 } from "node:net";
import { setTimeout as sleep } from "node:timers/promises";
import { AggregatorRegistry, type Registry } from "prom-client";
import { createLogger } from "./logging.js";
import type { Settings } from "./settings.js";

/** The variable that tells a worker what to serve. `cluster.isWorker` alone is also true under a process manager. */
export const ASSIGNMENT = "PAGEBOUND_ASSIGNMENT";

/** prom-client has messages of its own on the same channel, so ours are told by their key. */
interface Message {
  readonly pagebound?: "metrics" | "closed" | "failed";
  readonly text?: string;
}

/** These hold for the whole server, and each worker gets a part. */
const DIVIDED = [
  "PAGEBOUND_POOL_SIZE",
  "PAGEBOUND_MAX_PENDING_REQUESTS",
  "PAGEBOUND_MAX_SUBSCRIPTIONS",
] as const;
const RESTART_MS = 1000;
/** Past its own deadline for draining, a worker is taken to be stuck. */
const GRACE_MS = 5000;

export function originOf(address: string, port: number): string {
  return `http://${isIPv6(address) ? `[${address}]` : address}:${port}`;
}

export function checkWorkers(settings: Settings): void {
  const { PAGEBOUND_WORKERS: workers } = settings;
  const short = DIVIDED.find((name) => settings[name] < workers);
  if (short)
    throw new Error(
      `${short} is ${settings[short]}, which cannot be divided among ${workers} workers. Raise it.`,
    );
}

/** Starts PAGEBOUND_WORKERS processes, and replaces any that dies. */
export async function startWorkers(
  databaseUrl: string,
  settings: Settings,
): Promise<{ origin: string; stop(): Promise<void> }> {
  // The workers accept for themselves. Round-robin would drop the connections that it holds when they stop, and
  // leave open for ever one that it was handing to a worker that died.
  cluster.schedulingPolicy = cluster.SCHED_NONE;
  const logger = createLogger(settings.PAGEBOUND_LOG_LEVEL);
  const metrics = new AggregatorRegistry();
  const [alive, listening] = [new Set<Worker>(), new Set<Worker>()];
  let isStopping = false;
  const tell = (worker: Worker, message: Message): void => void worker.send(message, () => {});

  function noteClosed(worker: Worker): void {
    listening.delete(worker);
    if (listening.size === 0) for (const each of alive) tell(each, { pagebound: "closed" });
  }

  /** Gives the origin once the worker listens. */
  function start(place: number): Promise<string> {
    const parts = DIVIDED.map(
      (name) => [name, Math.floor((settings[name] + place) / settings.PAGEBOUND_WORKERS)] as const,
    );
    const own = { ...settings, ...Object.fromEntries(parts) };
    const worker = cluster.fork({ [ASSIGNMENT]: JSON.stringify({ databaseUrl, settings: own }) });
    alive.add(worker);
    return new Promise((resolve, reject) => {
      let hasListened = false;
      worker.once("listening", (address) => {
        hasListened = true;
        listening.add(worker);
        resolve(originOf(address.address, address.port));
      });
      worker.on("message", ({ pagebound: kind, text }: Message) => {
        const answer = (text?: string): void => tell(worker, { pagebound: "metrics", text });
        if (kind === "metrics") metrics.clusterMetrics().then(answer, () => answer());
        else if (kind === "closed") noteClosed(worker);
        else if (kind === "failed") reject(new Error(text));
      });
      worker.on("error", reject);
      // Unlike "exit", this comes after the worker's last message.
      worker.process.once("close", (code, signal) => {
        alive.delete(worker);
        noteClosed(worker);
        if (!hasListened) reject(new Error(`A worker ended with ${signal ?? code} as it started.`));
        else if (!isStopping) void replace(place, signal ?? code);
      });
    });
  }

  async function replace(place: number, cause: unknown): Promise<void> {
    logger.error({ worker: place, cause }, "worker ended");
    while (!isStopping) {
      try {
        return void (await start(place));
      } catch (error) {
        logger.error({ worker: place }, (error as Error).message);
        await sleep(RESTART_MS);
      }
    }
  }

  /** Each worker drains as a single server does. */
  async function stop(): Promise<void> {
    isStopping = true;
    const signalAll = (signal: NodeJS.Signals): void => alive.forEach(({ process }) => process.kill(signal));
    const longest = settings.PAGEBOUND_DRAIN_DELAY_MS + settings.PAGEBOUND_DRAIN_TIMEOUT_MS + GRACE_MS;
    const deadline = setTimeout(signalAll, Math.min(longest, 2 ** 31 - 1), "SIGKILL");
    signalAll("SIGTERM");
    await Promise.all([...alive].map(({ process }) => once(process, "close")));
    clearTimeout(deadline);
  }

  try {
    const [origin = ""] = await Promise.all(
      Array.from({ length: settings.PAGEBOUND_WORKERS }, (_, place) => start(place)),
    );
    return { origin, stop };
  } catch (error) {
    await stop();
    throw error;
  }
}

// The rest is for workers.

export function joinCluster(): { databaseUrl: string; settings: Settings; stopping: Promise<unknown> } {
  const assignment = JSON.parse(process.env[ASSIGNMENT] ?? "") as { databaseUrl: string; settings: Settings };
  // Ctrl-C reaches every process of the group, and the primary then sends SIGTERM as well.
  const stopping = new Promise((resolve) => {
    for (const signal of ["SIGINT", "SIGTERM", "SIGHUP"]) process.on(signal, resolve);
  });
  return { ...assignment, stopping };
}

/** Offers this worker's metrics, and gives a way to get those of all together. */
export function metricsOfCluster(registry: Registry): () => Promise<string> {
  AggregatorRegistry.setRegistries(registry);
  // Making one is what has a worker answer when the primary collects.
  new AggregatorRegistry();
  return async () =>
    (await ask("metrics")) ?? Promise.reject(new Error("A worker did not give its metrics."));
}

/** The port is open until every worker has stopped listening. */
export function untilPortIsClosed(): Promise<unknown> {
  return ask("closed");
}

export function reportFailure(error: unknown): Promise<unknown> {
  const message: Message = {
    pagebound: "failed",
    text: error instanceof Error ? error.message : String(error),
  };
  return new Promise((sent) => process.send?.(message, undefined, undefined, sent));
}

async function ask(kind: Message["pagebound"]): Promise<string | undefined> {
  const messages = on(process, "message") as AsyncIterable<[Message]>;
  process.send?.({ pagebound: kind } satisfies Message, undefined, undefined, () => {});
  for await (const [message] of messages) if (message.pagebound === kind) return message.text;
  return undefined;
}
