import type { FastifyInstance } from "fastify";
import { Server, type Socket } from "node:net";
import { setImmediate as nextTurn, setTimeout as sleep } from "node:timers/promises";
import type { Settings } from "../settings.js";

/** Clients that are answered may go on to any connection they have, so none is closed until all lie unused. */
const QUIET_MS = 1000;
const POLL_MS = 25;
/** Node's default. */
const BACKLOG = 511;
const SHORT_TURN_MS = 1;
/** How long a busy server looks for a short turn. */
const PATIENCE_MS = 250;

/** Stops a server without failing a request. Fastify's own `close` resets an idle connection on which one is on its way. */
export class Drain {
  readonly #app: FastifyInstance;
  /** Replies not yet sent in full. Node's own idea of idle includes a reply that a slow client is still reading. */
  readonly #replying = new Map<Socket, number>();
  #lastUsed = 0;
  #phase: "serving" | "unready" | "closing" = "serving";

  constructor(app: FastifyInstance) {
    this.#app = app;
    app.server.on("connection", (socket: Socket) => {
      this.#replying.set(socket, 0);
      this.#count(socket, 0);
      socket.once("close", () => this.#replying.delete(socket));
    });
    app.server.on("request", ({ socket }, response) => {
      this.#count(socket, 1);
      response.on("close", () => this.#count(socket, -1));
    });
    app.addHook("onSend", (_request, reply, payload, done) => {
      if (this.#phase === "closing") reply.header("connection", "close");
      done(null, payload);
    });
  }

  get started(): boolean {
    return this.#phase !== "serving";
  }

  /** `afterListening` waits for any other process that shares the port to stop listening too. */
  async run(settings: Settings, afterListening?: () => Promise<unknown>): Promise<void> {
    // Time for a load balancer to see /readyz fail.
    this.#phase = "unready";
    await sleep(settings.PAGEBOUND_DRAIN_DELAY_MS);
    const deadline = performance.now() + settings.PAGEBOUND_DRAIN_TIMEOUT_MS;

    // In this order, since a client that is told to close connects again at once.
    await acceptWaiting(this.#app.server, settings.PAGEBOUND_DRAIN_TIMEOUT_MS);
    // HTTP's own close() would also cut idle connections.
    Server.prototype.close.call(this.#app.server);
    await afterListening?.();
    this.#phase = "closing";
    while (this.#isInUse() && performance.now() < deadline) {
      await sleep(POLL_MS);
      // Timers run before sockets are read.
      await nextTurn();
    }
    this.#app.server.closeAllConnections();
    await this.#app.close();
  }

  #isInUse(): boolean {
    const counts = [...this.#replying.values()];
    return counts.some((count) => count > 0 || performance.now() - this.#lastUsed < QUIET_MS);
  }

  #count(socket: Socket, change: number): void {
    const count = this.#replying.get(socket);
    if (count !== undefined) this.#replying.set(socket, count + change);
    this.#lastUsed = performance.now();
  }
}

/**
 * Closing resets the connections that the system has accepted and Node, at one a turn, has not. So this ends after
 * a turn that brought none, and was too short for one to be likely to have come meanwhile.
 */
async function acceptWaiting(server: Server, mostMs: number): Promise<void> {
  const start = performance.now();
  let accepted = 0;
  server.on("connection", () => accepted++);
  await nextTurn();
  while (accepted < BACKLOG && performance.now() - start < mostMs) {
    const [before, began] = [accepted, performance.now()];
    await nextTurn();
    const now = performance.now();
    if (accepted === before && (now - began < SHORT_TURN_MS || now - start > PATIENCE_MS)) return;
  }
}
