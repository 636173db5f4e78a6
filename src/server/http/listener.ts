import { once } from "node:events";
import { Server, type AddressInfo } from "node:net";
import { setImmediate as nextTurn } from "node:timers/promises";
import type { Settings } from "../settings.js";

/** Node's default. */
const BACKLOG = 511;
const SHORT_TURN_MS = 1;
/** How long a busy server looks for a short turn. */
const PATIENCE_MS = 250;

/** Where a server's connections come from. */
export interface Listener {
  /** Such as http://127.0.0.1:4000 */
  readonly origin: string;
  /** Resolves once the last connection has been delivered. Those that are open stay so. */
  close(): Promise<void>;
}

export async function listen(server: Server, settings: Settings): Promise<Listener> {
  const host = settings.HOST === "localhost" ? "127.0.0.1" : settings.HOST;
  await once(server.listen({ host, port: settings.PORT }), "listening");
  const { address, family, port } = server.address() as AddressInfo;
  return {
    origin: `http://${family === "IPv6" ? `[${address}]` : address}:${port}`,
    async close() {
      await acceptWaiting(server, settings.PAGEBOUND_DRAIN_TIMEOUT_MS);
      // HTTP's own close() would also cut idle connections, on which a request may be on its way.
      Server.prototype.close.call(server);
    },
  };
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
