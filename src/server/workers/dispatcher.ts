import type { Worker } from "node:cluster";
import { createServer, type Socket } from "node:net";
import { listen, type Listener } from "../http/listener.js";
import type { Settings } from "../settings.js";

/**
 * Listens for the workers, and hands each connection to the one that has waited longest.
 * Node's cluster does so too, but drops the connections that it still holds when the workers stop.
 */
export class Dispatcher {
  readonly #sockets = new Set<Socket>();
  readonly #free = new Set<Worker>();
  readonly #listener: Promise<Listener>;
  #closed: Promise<void> | undefined;

  constructor(settings: Settings) {
    const server = createServer({ pauseOnConnect: true, noDelay: true }, (socket) => {
      this.#sockets.add(socket.on("error", () => {}));
      this.#dispatch();
    });
    this.#listener = listen(server, settings);
  }

  async origin(): Promise<string> {
    return (await this.#listener).origin;
  }

  /** The worker gets one connection, so that a busy one gets few. */
  add(worker: Worker): void {
    this.#free.add(worker);
    this.#dispatch();
  }

  remove(worker: Worker): void {
    this.#free.delete(worker);
  }

  /** Connections that no worker has taken go to `heir`, or else are cut. */
  async close(heir?: Worker): Promise<void> {
    await (this.#closed ??= this.#listener.then((listener) => listener.close()));
    for (const socket of this.#sockets) {
      if (heir) this.#hand(socket, heir);
      else socket.destroy();
    }
  }

  #dispatch(): void {
    for (const worker of this.#free) {
      const [socket] = this.#sockets;
      if (!socket) return;
      this.#hand(socket, worker);
    }
  }

  #hand(socket: Socket, worker: Worker): void {
    this.#sockets.delete(socket);
    this.#free.delete(worker);
    worker.send("connection", socket, (error) => void (error && socket.destroy()));
  }
}
