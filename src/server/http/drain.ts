import { Server } from "node:net";
import { setTimeout as sleep } from "node:timers/promises";
import type { FastifyInstance } from "fastify";
import type { Settings } from "../settings.js";

/** How long a kept-alive connection must lie unused before closing it is unlikely to cross a request. */
const QUIET_MS = 250;

/** Stops a server without failing a request. */
export class Drain {
  readonly #app: FastifyInstance;
  #phase: "serving" | "unready" | "closing" = "serving";

  constructor(app: FastifyInstance) {
    this.#app = app;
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

    // HTTP's own close() would also cut idle connections, on which a request may be on its way.
    this.#phase = "closing";
    const closed = new Promise((resolve) => Server.prototype.close.call(server, resolve));
    const sweep = setInterval(() => server.closeIdleConnections(), QUIET_MS);
    const deadline = setTimeout(() => server.closeAllConnections(), settings.PAGEBOUND_DRAIN_TIMEOUT_MS);
    await closed;
    clearInterval(sweep);
    clearTimeout(deadline);
    await this.#app.close();
  }
}
