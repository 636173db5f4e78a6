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
  /** On their way to a worker. Node would neither deliver nor close one whose worker died meanwhile. */
  readonly #sent = new Map<Socket, Worker>();
  readonly #workers = new Set<Worker>();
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

  add(worker: Worker): void {
    this.#workers.add(worker);
    this.#free.add(worker);
    worker.process.once("close", () => {
      this.remove(worker);
      for (const [socket, taker] of this.#sent) if (taker === worker) this.#letGo(socket, worker);
    });
    this.#dispatch();
  }

  remove(worker: Worker): void {
    this.#workers.delete(worker);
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

  /** A worker gets one connection at a time, so that a busy one gets few. */
  #hand(socket: Socket, worker: Worker): void {
    this.#sockets.delete(socket);
    this.#free.delete(worker);
    this.#sent.set(socket, worker);
    worker.send("connection", socket, { keepOpen: true }, () => {});
    // Node holds a message back until the worker has taken the socket before it, or has failed to.
    worker.send("sent", (error) => {
      if (error) this.remove(worker);
      this.#letGo(socket, worker);
    });
  }

  /** Closes this process's copy, and so the connection itself if it never arrived. */
  #letGo(socket: Socket, worker: Worker): void {
    this.#sent.delete(socket.destroy());
    if (this.#workers.has(worker)) this.#free.add(worker);
    this.#dispatch();
  }
}
