import { once } from "node:events";
import { connect, createServer, type AddressInfo, type Socket } from "node:net";
import { atEnd } from "../support/database.js";

export interface ProxyTraits {
  /** Which of a client's start-up parameters reach PostgreSQL, beside the user and the database. */
  passes: "all" | "none";
  dropsCancels?: boolean;
}

const CANCEL_REQUEST = 80877102;

const typeOf = (message: Buffer) => message.toString("latin1", 0, 1);

/** A stand-in for a host's proxy. It gives out cancel keys of its own, and speaks no TLS. */
export async function aProxyTo(database: { url: string }, traits: ProxyTraits) {
  const url = new URL(database.url);
  const target = { host: url.hostname, port: Number(url.port) };
  const sockets: Socket[] = [];
  const server = createServer((client) => {
    const upstream = connect(target).setNoDelay();
    for (const socket of [client.setNoDelay(), upstream]) sockets.push(socket.on("error", () => {}));
    client.on("close", () => upstream.end());
    upstream.on("close", () => client.end());
    onMessages(upstream, (message) =>
      client.write(typeOf(message) === "K" ? withOtherPid(message, 5) : message),
    );
    onMessages(client, (message) => {
      if (message[0] !== 0) upstream.write(message);
      else if (message.readInt32BE(4) !== CANCEL_REQUEST) upstream.write(startUp(message, traits));
      else if (traits.dropsCancels) client.end();
      else upstream.write(withOtherPid(message, 8));
    });
  });
  await once(server.listen(0, "127.0.0.1"), "listening");
  atEnd(() => {
    for (const socket of sockets) socket.destroy();
    server.close();
  });
  url.host = `127.0.0.1:${(server.address() as AddressInfo).port}`;
  return { url: `${url.href}?sslmode=disable` };
}

/** A message is a letter and a length. A connection's first has no letter, and so starts with a zero. */
function onMessages(socket: Socket, take: (message: Buffer) => void) {
  let pending = Buffer.alloc(0);
  const size = () => (pending[0] === 0 ? pending.readInt32BE(0) : 1 + pending.readInt32BE(1));
  socket.on("data", (data) => {
    pending = Buffer.concat([pending, data]);
    while (pending.length >= 5 && pending.length >= size()) {
      const message = pending.subarray(0, size());
      pending = pending.subarray(message.length);
      take(message);
    }
  });
}

/** Its own inverse. */
function withOtherPid(message: Buffer, at: number) {
  message.writeInt32BE(message.readInt32BE(at) ^ 0x40000000, at);
  return message;
}

function startUp(message: Buffer, { passes }: ProxyTraits) {
  const kept = [...message.toString("utf8", 8).matchAll(/([^\0]+)\0[^\0]*\0/g)].filter(
    ([, name]) => passes === "all" || ["user", "database"].includes(name!),
  );
  const passed = Buffer.concat([
    message.subarray(0, 8),
    Buffer.from(`${kept.map(([pair]) => pair).join("")}\0`),
  ]);
  passed.writeInt32BE(passed.length);
  return passed;
}
