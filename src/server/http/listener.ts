import { once } from "node:events";
import { Server, type AddressInfo } from "node:net";
import { setImmediate as nextTurn } from "node:timers/promises";
import type { Settings } from "../settings.js";

/** Node's default. */
const BACKLOG = 511;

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
      await acceptWaiting(server, performance.now() + settings.PAGEBOUND_DRAIN_TIMEOUT_MS);
      // HTTP's own close() would also cut idle connections, on which a request may be on its way.
      Server.prototype.close.call(server);
    },
  };
}

/** Closing resets the connections that the system has accepted and Node, at one a turn, has not. */
async function acceptWaiting(server: Server, deadline: number): Promise<void> {
  let arrived = true;
  server.on("connection", () => (arrived = true));
  await nextTurn();
  for (let turn = 0; arrived && turn < BACKLOG && performance.now() < deadline; turn++) {
    arrived = false;
    await nextTurn();
  }
}
