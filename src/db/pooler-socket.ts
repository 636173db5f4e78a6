import { once } from "node:events";
import { connect, type Socket } from "node:net";
import type postgres from "postgres";

/** https://www.postgresql.org/docs/current/protocol-message-formats.html, CancelRequest */
const CANCEL_REQUEST = Buffer.from([0x04, 0xd2, 0x16, 0x2e]);

/**
 * A socket that leaves it to the pooler to close a cancel request, as libpq does. The driver closes its
 * own side at once, on which PgBouncer 1.18 drops the request, or crashes.
 */
export async function poolerSocket(
  options: postgres.ParsedOptions,
  host: string,
  port: number,
): Promise<postgres.SocketLike> {
  const socket = connect(options.path ? { path: options.path } : { host, port, noDelay: true });
  // The driver gives up first, but cannot reach a socket that it has not been handed.
  const abandon = setTimeout(() => socket.destroy(new Error("Abandoned.")), 2000 * options.connect_timeout);
  await once(socket, "connect").finally(() => clearTimeout(abandon));

  const end = socket.end.bind(socket);
  return Object.assign(socket, {
    end(data?: Uint8Array): Socket {
      if (data) socket.write(data);
      return data && CANCEL_REQUEST.equals(data.subarray(4, 8)) ? socket : end();
    },
  });
}
