import { randomUUID } from "node:crypto";
import { once } from "node:events";
import { connect } from "node:net";
import { crc32 } from "node:zlib";
import type { ServerProcess } from "./server-process.js";

/** A request, and the checksum of the reply that was found to be right. */
export interface Exchange {
  readonly body: string;
  readonly checksum: number;
}

export interface Round {
  readonly requests: number;
  readonly seconds: number;
  /** Of each request, in milliseconds. */
  readonly times: readonly number[];
}

export interface Load {
  readonly clients: number;
  readonly seconds: number;
  /** How many requests earlier rounds have sent. */
  readonly from?: number;
}

const SILENCE_SECONDS = 120;

/**
 * The clients share out the exchanges, in order and round again, until the time is up.
 * Any reply but the recorded one fails the run.
 */
export async function replay(
  server: ServerProcess,
  script: readonly Exchange[],
  { clients, seconds, from = 0 }: Load,
): Promise<Round> {
  const requests = script.map(({ body, checksum }) => ({ body, bytes: post(server, body), checksum }));
  const lines = await Promise.all(Array.from({ length: clients }, () => openLine(server.origin)));
  const times: number[] = [];
  const start = performance.now();
  let count = from;
  const isOver = (): boolean => count > from && performance.now() - start >= seconds * 1000;
  const run = async ({ send }: Line): Promise<void> => {
    while (!isOver()) {
      const { body, bytes, checksum } = requests[count++ % requests.length]!;
      const sent = performance.now();
      const reply = await send(
        server.sendsKeys ? post(server, body, { "idempotency-key": randomUUID() }) : bytes,
      );
      times.push(performance.now() - sent);
      if (reply !== checksum) throw new Error("A timed reply was not the one that had been checked.");
    }
  };
  await Promise.all(lines.map(run)).finally(() => lines.forEach((line) => line.close()));
  return { requests: times.length, seconds: (performance.now() - start) / 1000, times };
}

function post({ origin, headers }: ServerProcess, body: string, more = {}): Buffer {
  const all = { host: new URL(origin).host, ...headers, ...more, "content-length": Buffer.byteLength(body) };
  const head = Object.entries(all).map(([name, value]) => `${name}: ${value}\r\n`);
  return Buffer.from(`POST /graphql HTTP/1.1\r\n${head.join("")}\r\n${body}`);
}

interface Line {
  /** Resolves to the checksum of the reply's body. */
  send(request: Buffer): Promise<number>;
  close(): void;
}

/** A bare socket: an HTTP library would copy and decode each reply, on a core that the server needs. */
async function openLine(origin: string): Promise<Line> {
  const { hostname: host, port } = new URL(origin);
  const buffer = Buffer.allocUnsafe(2 ** 18);
  let waiting: { resolve(checksum: number): void; reject(error: Error): void } | undefined;
  let [head, missing, checksum] = ["", -1, 0];

  function callback(size: number): boolean {
    let body = buffer.subarray(0, size);
    if (missing < 0) {
      const earlier = head.length;
      head += body.toString("latin1", 0, 2048);
      const end = head.indexOf("\r\n\r\n");
      if (end < 0) return true;
      const length = /^HTTP\/1\.1 200 .*\r\ncontent-length: (\d+)/is.exec(head.slice(0, end))?.[1];
      if (!length) socket.destroy(new Error(`Expected 200 and a Content-Length, but got: ${head}`));
      [head, missing, checksum, body] = ["", Number(length), 0, body.subarray(end + 4 - earlier)];
    }
    if (body.length > 0) checksum = crc32(body, checksum);
    missing -= body.length;
    if (missing <= 0) {
      missing = -1;
      waiting?.resolve(checksum);
    }
    return true;
  }

  const socket = connect({ host, port: Number(port), noDelay: true, onread: { buffer, callback } })
    .setTimeout(SILENCE_SECONDS * 1000, () => socket.destroy(new Error(`No reply in ${SILENCE_SECONDS} s.`)))
    .on("error", (error) => waiting?.reject(error))
    .on("close", () => waiting?.reject(new Error("The server closed a connection.")));
  await once(socket, "connect");
  return {
    send: (request) =>
      new Promise((resolve, reject) => {
        waiting = { resolve, reject };
        socket.write(request, (error) => error && reject(error));
      }),
    close: () => socket.destroy(),
  };
}
