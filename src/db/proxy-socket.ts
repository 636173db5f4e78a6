import { once } from "node:events";
import { connect, isIP, type Socket } from "node:net";
import { connect as encrypt } from "node:tls";
import type postgres from "postgres";

/** https://www.postgresql.org/docs/current/protocol-message-formats.html, CancelRequest and SSLRequest */
const CANCEL_REQUEST = Buffer.from([0x04, 0xd2, 0x16, 0x2e]);
const SSL_REQUEST = Buffer.from([0, 0, 0, 8, 0x04, 0xd2, 0x16, 0x2f]);

/**
 * A socket that leaves it to the other side to close a cancel request, as libpq does. The driver's own closes at once,
 * on which PgBouncer 1.18 drops the request, or crashes. TLS is begun here, or the driver would wrap this socket in its own.
 */
export async function proxySocket(
  { path, ssl, sslnegotiation, connect_timeout: seconds }: postgres.ParsedOptions,
  host: string,
  port: number,
): Promise<postgres.SocketLike> {
  let socket = connect(path ? { path } : { host, port, noDelay: true });
  // The driver gives up first, but cannot reach a socket that it has not been handed.
  const abandon = setTimeout(() => socket.destroy(new Error("Abandoned.")), 2000 * (seconds || 3600));
  try {
    await once(socket, "connect");
    if (ssl && (sslnegotiation === "direct" || (await offersTls(socket)))) {
      const rejectUnauthorized = typeof ssl !== "string" || ssl.startsWith("verify");
      const options = { rejectUnauthorized, ...(typeof ssl === "object" && ssl) };
      const servername = isIP(host) ? undefined : host;
      socket = encrypt({ socket, host, servername, ALPNProtocols: ["postgresql"], ...options });
      await once(socket, "secureConnect");
    } else if (ssl && ssl !== "prefer" && ssl !== "allow") {
      socket.destroy();
      throw Object.assign(new Error("The server does not offer TLS."), { code: "SSL_NOT_SUPPORTED" });
    }
  } finally {
    clearTimeout(abandon);
  }

  const end = socket.end.bind(socket);
  return Object.assign(socket, {
    negotiated: true,
    end(data?: Uint8Array): Socket {
      if (data) socket.write(data);
      return data && CANCEL_REQUEST.equals(data.subarray(4, 8)) ? socket : end();
    },
  });
}

async function offersTls(socket: Socket): Promise<boolean> {
  socket.write(SSL_REQUEST);
  await once(socket, "readable");
  return String(socket.read()) === "S";
}
