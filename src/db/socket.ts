import { once } from "node:events";
import { connect, isIP, type Socket } from "node:net";
import { connect as encrypt, type ConnectionOptions } from "node:tls";
import type postgres from "postgres";

/** https://www.postgresql.org/docs/current/protocol-message-formats.html, CancelRequest and SSLRequest */
const CANCEL_REQUEST = Buffer.from([0x04, 0xd2, 0x16, 0x2e]);
const SSL_REQUEST = Buffer.from([0, 0, 0, 8, 0x04, 0xd2, 0x16, 0x2f]);

/**
 * A socket that does three things as libpq does, and the driver's own does not:
 * - It checks the certificate against `name`, where `address` is another.
 * - It leaves it to the other side to close a cancel request. Otherwise PgBouncer 1.18 drops the request, or crashes.
 * - It tells that a server crashed, and why if the server said.
 */
export async function openSocket(
  options: postgres.ParsedOptions,
  address: string,
  port: number,
  name = address,
): Promise<postgres.SocketLike> {
  const plain = connect(options.path ? { path: options.path } : { host: address, port, noDelay: true });
  // The driver gives up first, but cannot reach a socket that it has not been handed.
  const abandon = setTimeout(
    () => plain.destroy(new Error("Abandoned.")),
    2000 * (options.connect_timeout || 3600),
  );
  const socket = await once(plain, "connect")
    .then(() =>
      typeof options.ssl === "object" ? withTls(plain, name, options.ssl, options.sslnegotiation) : plain,
    )
    .finally(() => clearTimeout(abandon));

  reportCrash(socket);
  const end = socket.end.bind(socket);
  return Object.assign(socket, {
    negotiated: true,
    end(data?: Uint8Array): Socket {
      if (data) socket.write(data);
      return data && CANCEL_REQUEST.equals(data.subarray(4, 8)) ? socket : end();
    },
  });
}

/**
 * PostgreSQL crashes if it cannot write its write-ahead log. The process that failed sends its client a PANIC, and
 * the others a warning. That last message becomes the socket's error.
 */
function reportCrash(socket: Socket): void {
  let last: Buffer | undefined;
  socket.on("data", (chunk: Buffer) => (last = chunk));
  socket.once("end", () => {
    const [, code, message] = /\0V(?:PANIC|WARNING)\0C(\w{5})\0M([^\0]*)/.exec(String(last)) ?? [];
    if (code) socket.destroy(Object.assign(new Error(message), { code }));
  });
}

/** Done here, since the driver would wrap the socket in one of its own. */
async function withTls(
  socket: Socket,
  host: string,
  ssl: ConnectionOptions,
  negotiation: string | null,
): Promise<Socket> {
  if (negotiation !== "direct") {
    socket.write(SSL_REQUEST);
    await once(socket, "readable");
    if (String(socket.read()) !== "S") {
      socket.destroy();
      throw Object.assign(new Error("The server did not agree to TLS."), { code: "SSL_NOT_SUPPORTED" });
    }
  }
  const servername = isIP(host) ? undefined : host;
  const secure = encrypt({ socket, host, servername, ALPNProtocols: ["postgresql"], ...ssl });
  await once(secure, "secureConnect");
  return secure;
}
