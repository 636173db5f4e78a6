import { Server, type Socket } from "node:net";
import { setImmediate as nextTurn, setTimeout as sleep } from "node:timers/promises";
import type { FastifyInstance } from "fastify";
import type { Settings } from "../settings.js";

/** Clients that are answered may go on to any connection they have, so none is closed until all lie unused. */
const QUIET_MS = 1000;
const POLL_MS = 25;
/** Node's default listen backlog. */
const BACKLOG = 511;

/** Stops a server without failing a request. */
export class Drain {
  readonly #app: FastifyInstance;
  /** Replies not yet sent in full. Node's own idea of idle includes a reply that a slow client is still reading. */
  readonly #replying = new Map<Socket, number>();
  #accepted = 0;
  #lastUsed = 0;
  #phase: "serving" | "unready" | "closing" = "serving";

  constructor(app: FastifyInstance) {
    this.#app = app;
    app.server.on("connection", (socket: Socket) => {
      this.#accepted++;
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

  async run(settings: Settings): Promise<void> {
    const { server } = this.#app;
    // Time for a load balancer to see /readyz fail.
    this.#phase = "unready";
    await sleep(settings.PAGEBOUND_DRAIN_DELAY_MS);
    const deadline = performance.now() + settings.PAGEBOUND_DRAIN_TIMEOUT_MS;

    await this.#acceptWaiting(deadline);
    this.#phase = "closing";
    // HTTP's own close() would also cut idle connections, on which a request may be on its way.
    Server.prototype.close.call(server);
    while (this.#isInUse() && performance.now() < deadline) {
      await sleep(POLL_MS);
      // Timers run before sockets are read.
      await nextTurn();
    }
    server.closeAllConnections();
    await this.#app.close();
  }

  /** Closing the listener resets the connections that the system has accepted and Node, at one a turn, has not. */
  async #acceptWaiting(deadline: number): Promise<void> {
    await nextTurn();
    for (let turns = 0; turns < BACKLOG && performance.now() < deadline; turns++) {
      const before = this.#accepted;
      await nextTurn();
      if (this.#accepted === before) return;
    }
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
