import type { Socket } from "node:net";
import { setImmediate as nextTurn, setTimeout as sleep } from "node:timers/promises";
import type { FastifyInstance } from "fastify";
import type { Settings } from "../settings.js";
import type { Listener } from "./listener.js";

/** Clients that are answered may go on to any connection they have, so none is closed until all lie unused. */
const QUIET_MS = 1000;
const POLL_MS = 25;

/** Stops a server without failing a request. */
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

  async run(listener: Listener, settings: Settings): Promise<void> {
    // Time for a load balancer to see /readyz fail.
    this.#phase = "unready";
    await sleep(settings.PAGEBOUND_DRAIN_DELAY_MS);
    const deadline = performance.now() + settings.PAGEBOUND_DRAIN_TIMEOUT_MS;

    // In this order, since a client that is told to close connects again at once.
    await listener.close();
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
