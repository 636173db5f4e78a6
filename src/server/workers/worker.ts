// What `startServer` does in each process that the supervisor starts.
import type { Server } from "node:http";
import { Socket } from "node:net";
import { destination } from "pino";
import { AggregatorRegistry } from "prom-client";
import { Quota, type Holder } from "../fairness/quota.js";
import type { Extensions } from "../graphql/context.js";
import type { Listener } from "../http/listener.js";
import { Refusal } from "../refusal.js";
import { createServices, serve } from "../server.js";
import type { Services } from "../services.js";
import { ask } from "./messages.js";

const COMPARE_MS = 1000;
/** A pipe keeps a write of up to 4,096 bytes whole, so the workers' lines do not mix. */
const WHOLE_LINES = { dest: 2, sync: false, minLength: 2048, maxWrite: 4096, periodicFlush: 100 };

/** Exports are too few to divide among the workers, so the supervisor counts them. */
class SharedExports extends Quota {
  override async pass<Result>(work: () => Promise<Result>, holder: Holder = {}): Promise<Result> {
    const refusal = await ask("enterExports", holder.id);
    if (refusal) throw new Refusal("UNAVAILABLE", refusal);
    return super.pass(work, holder).finally(() => ask("leaveExports", holder.id));
  }
}

function joined(own: Services): Services {
  const { metrics, tracker } = own;
  AggregatorRegistry.setRegistries(metrics.registry);
  // A caller on another worker competes for the same database and cores.
  setInterval(() => {
    void ask("compareCallers", tracker.seenSince(performance.now() - COMPARE_MS)).then((ids) =>
      tracker.seenElsewhere(ids, performance.now()),
    );
  }, COMPARE_MS).unref();
  return { ...own, metrics: { ...metrics, text: () => ask("metrics") } };
}

async function listenToSupervisor(server: Server): Promise<Listener> {
  process.on("message", (message, socket) => {
    if (message === "connection" && socket instanceof Socket)
      server.emit("connection", Object.assign(socket, { allowHalfOpen: true }));
  });
  // On this event HTTP begins to keep track of connections, and so to enforce its timeouts.
  server.emit("listening");
  return { origin: await ask("listening"), close: () => ask("leaving") };
}

/** Serves until a signal comes, and then ends the process. */
export async function runWorker(extensions: Extensions): Promise<never> {
  // Making one is what has a worker answer when the supervisor collects metrics.
  new AggregatorRegistry();

  // Ctrl-C reaches every process of the group, and the supervisor then sends SIGTERM as well.
  const stopping = new Promise((resolve) => {
    for (const signal of ["SIGINT", "SIGTERM", "SIGHUP"]) process.on(signal, resolve);
  });

  try {
    const { databaseUrl, settings } = await ask("assignment");
    const exportQuota = new SharedExports(settings, "PAGEBOUND_MAX_EXPORTS", "exports");
    const server = await serve(
      joined(await createServices(databaseUrl, settings, destination(WHOLE_LINES), exportQuota)),
      extensions,
      listenToSupervisor,
    );
    await stopping;
    await server.stop();
    process.exit(0);
  } catch (error) {
    await ask("failed", error instanceof Error ? error.message : String(error));
    process.exit(1);
  }
}
