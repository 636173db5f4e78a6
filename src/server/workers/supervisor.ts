import cluster, { type Worker } from "node:cluster";
import { once } from "node:events";
import { setTimeout as sleep } from "node:timers/promises";
import type { Logger } from "pino";
import { AggregatorRegistry } from "prom-client";
import { Quota } from "../fairness/quota.js";
import { createLogger } from "../logging.js";
import type { RunningServer } from "../server.js";
import type { Settings } from "../settings.js";
import { Dispatcher } from "./dispatcher.js";
import type { Answer, Question, Questions } from "./messages.js";
import { settingsOfWorker, WORKER_FLAG } from "./settings.js";

const RESTART_MS = 1000;
/** Past its own deadline for draining, a worker is taken to be stuck. */
const GRACE_MS = 5000;

/** What the supervisor knows of one worker. */
interface WorkerState {
  /** The callers whose exports it is running. */
  readonly exports: (string | undefined)[];
  callers: string[];
}

/**
 * Serves from PAGEBOUND_WORKERS processes on one port, and replaces any that dies. Each runs this process's own
 * program again, which is how it gets the application's resolvers and plugins.
 */
export async function startWorkers(databaseUrl: string, settings: Settings): Promise<RunningServer> {
  const dispatcher = new Dispatcher(settings);
  const origin = await dispatcher.origin();
  const supervisor = new Supervisor(databaseUrl, settings, dispatcher);
  try {
    const places = Array.from({ length: settings.PAGEBOUND_WORKERS }, (_, place) => supervisor.start(place));
    await Promise.all(places);
    return { origin, stop: () => supervisor.stop() };
  } catch (error) {
    await supervisor.stop();
    throw error;
  }
}

class Supervisor {
  readonly #databaseUrl: string;
  readonly #settings: Settings;
  readonly #dispatcher: Dispatcher;
  readonly #logger: Logger;
  readonly #exports: Quota;
  readonly #metrics = new AggregatorRegistry();
  readonly #states = new Map<Worker, WorkerState>();
  #stopping = false;

  constructor(databaseUrl: string, settings: Settings, dispatcher: Dispatcher) {
    this.#databaseUrl = databaseUrl;
    this.#settings = settings;
    this.#dispatcher = dispatcher;
    this.#logger = createLogger(settings.PAGEBOUND_LOG_LEVEL);
    this.#exports = new Quota(settings, "PAGEBOUND_MAX_EXPORTS", "exports");
  }

  /** Resolves once the worker listens. */
  start(place: number): Promise<void> {
    const worker = cluster.fork({ [WORKER_FLAG]: "1" });
    const state: WorkerState = { exports: [], callers: [] };
    this.#states.set(worker, state);
    return new Promise((resolve, reject) => {
      let listened = false;
      answerWith(worker, {
        ...this.#sharedBy(state),
        assignment: () => ({
          databaseUrl: this.#databaseUrl,
          settings: settingsOfWorker(place, this.#settings),
        }),
        listening: () => {
          listened = true;
          this.#dispatcher.add(worker);
          resolve();
          return this.#dispatcher.origin();
        },
        leaving: async () => {
          this.#dispatcher.remove(worker);
          if (this.#stopping) await this.#dispatcher.close(worker);
        },
        failed: (reason) => reject(new Error(reason)),
      });
      worker.on("error", reject);
      // Unlike "exit", this comes after the worker's last message.
      worker.process.once("close", (code, signal) => {
        this.#states.delete(worker);
        for (const id of state.exports.splice(0)) this.#exports.leave({ id }, 1);
        if (!listened) reject(new Error(`A worker ended with ${signal ?? code} as it started.`));
        else if (!this.#stopping) void this.#replace(place, signal ?? code);
      });
    });
  }

  /** Each worker drains as a single server does. */
  async stop(): Promise<void> {
    this.#stopping = true;
    const signalAll = (signal: NodeJS.Signals): void => {
      for (const worker of this.#states.keys()) worker.process.kill(signal);
    };
    const { PAGEBOUND_DRAIN_DELAY_MS: delay, PAGEBOUND_DRAIN_TIMEOUT_MS: timeout } = this.#settings;
    const deadline = setTimeout(signalAll, Math.min(delay + timeout + GRACE_MS, 2 ** 31 - 1), "SIGKILL");
    signalAll("SIGTERM");
    await Promise.all([...this.#states.keys()].map((worker) => once(worker.process, "close")));
    clearTimeout(deadline);
    await this.#dispatcher.close();
  }

  #sharedBy(
    state: WorkerState,
  ): Pick<Questions, "enterExports" | "leaveExports" | "metrics" | "compareCallers"> {
    return {
      enterExports: (id) => {
        try {
          this.#exports.enter({ id }, 1);
          return void state.exports.push(id);
        } catch (refusal) {
          return (refusal as Error).message;
        }
      },
      leaveExports: (id) => {
        const index = state.exports.indexOf(id);
        if (index < 0) return;
        state.exports.splice(index, 1);
        this.#exports.leave({ id }, 1);
      },
      metrics: () => this.#metrics.clusterMetrics(),
      compareCallers: (ids) => {
        state.callers = ids;
        return [...this.#states.values()].flatMap((other) => (other === state ? [] : other.callers));
      },
    };
  }

  async #replace(place: number, cause: string | number | null): Promise<void> {
    this.#logger.error({ worker: place, cause }, "worker ended");
    while (!this.#stopping) {
      try {
        return await this.start(place);
      } catch (error) {
        this.#logger.error({ worker: place }, (error as Error).message);
        await sleep(RESTART_MS);
      }
    }
  }
}

function answerWith(worker: Worker, answers: Questions): void {
  async function answerTo({ question, serial, argument }: Required<Question>): Promise<Answer> {
    try {
      return { answers: serial, value: await answers[question](argument as never) };
    } catch (error) {
      return { answers: serial, error: (error as Error).message };
    }
  }
  worker.on("message", (message: Question) => {
    if (message.question)
      void answerTo(message as Required<Question>).then((answer) => worker.send(answer, () => {}));
  });
}
