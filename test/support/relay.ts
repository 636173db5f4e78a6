import { once } from "node:events";
import { connect, createServer, type AddressInfo, type Socket } from "node:net";
import { atEnd } from "./database.js";

/**
 * A proxy in front of a database. While silent it forwards nothing, not even that a side has closed,
 * and a connection that lost something stays dead afterwards. Given a folder, it listens on a unix socket there.
 */
export async function aRelayTo(database: { url: string }, folder?: string) {
  const url = new URL(database.url);
  const target = { host: url.hostname, port: Number(url.port || 5432) };
  const sockets: Socket[] = [];
  const server = createServer((client) => {
    const upstream = connect(target);
    let dead = false;
    const passes = () => !(dead ||= relay.silent);
    const forward = (from: Socket, to: Socket) =>
      from
        .on("data", (data) => passes() && to.write(data))
        .on("close", () => passes() && to.end())
        .on("error", () => {});
    let answered = true;
    upstream.on("data", (data) => {
      answered = true;
      relay.onAnswer(data);
    });
    client.on("data", () => {
      if (answered) relay.roundTrips++;
      answered = false;
    });
    sockets.push(forward(client, upstream), forward(upstream, client));
  });
  await once(
    server.listen(folder ? { path: `${folder}/.s.PGSQL.5432` } : { port: 0, host: "127.0.0.1" }),
    "listening",
  );
  const close = () => {
    for (const socket of sockets) socket.destroy();
    server.close();
  };
  atEnd(close);
  url.host = folder
    ? `${encodeURIComponent(folder)}:5432`
    : `127.0.0.1:${(server.address() as AddressInfo).port}`;
  const relay = {
    url: url.href,
    silent: false,
    roundTrips: 0,
    onAnswer: (() => {}) as (answer: Buffer) => unknown,
    close,
  };
  return relay;
}
