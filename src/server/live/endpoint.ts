import type { ApolloServer } from "@apollo/server";
import type { FastifyInstance } from "fastify";
import { handleProtocols } from "graphql-ws";
import { once } from "node:events";
import type { IncomingMessage } from "node:http";
import type { Duplex } from "node:stream";
import { WebSocketServer, type WebSocket } from "ws";
import type { RequestContext } from "../graphql/context.js";
import { refuseForeignSocket } from "../http/origins.js";
import type { Services } from "../services.js";
import { LiveSocket } from "./live-socket.js";
import { Runner } from "./runner.js";
import { Watcher } from "./watcher.js";

/** A client that has not answered one ping by the time of the next is cut off. */
const PING_MS = 20_000;
/** On this close code a client connects again, and so reaches the server that takes over. */
const GOING_AWAY = 1001;
const CLOSING_MS = 1000;

/** Accepts WebSockets at /graphql. */
export function addSubscriptionEndpoint(
  app: FastifyInstance,
  services: Services,
  apollo: ApolloServer<RequestContext>,
): void {
  const { settings } = services;
  const live = { ...services, watcher: new Watcher(services), runner: new Runner(services, apollo) };
  const sockets = new WebSocketServer({
    noServer: true,
    maxPayload: settings.PAGEBOUND_MAX_BODY_BYTES,
    handleProtocols,
    verifyClient({ req }, decide) {
      const refusal = refuseForeignSocket(req, settings);
      if (!refusal) return decide(true);
      const body = JSON.stringify({ errors: [refusal.body] });
      decide(false, refusal.status, body, { "Content-Type": "application/json" });
    },
  });

  app.server.on("upgrade", (request: IncomingMessage, stream: Duplex, head: Buffer) =>
    sockets.handleUpgrade(request, stream, head, (socket) => {
      // After an error, such as too long a message, ws closes the socket with the right code.
      socket.on("error", () => {});
      dropIfSilent(socket);
      pauseWhileUnread(socket, stream);
      new LiveSocket(live, socket, request).serve();
    }),
  );

  // This comes after the last HTTP request has been answered.
  app.addHook("preClose", async () => {
    sockets.close();
    for (const socket of sockets.clients) socket.close(GOING_AWAY, "The server is stopping.");
    const timer = setTimeout(() => sockets.clients.forEach((socket) => socket.terminate()), CLOSING_MS);
    await once(sockets, "close");
    clearTimeout(timer);
  });
}

/** The pings also keep a proxy from closing a quiet connection. */
function dropIfSilent(socket: WebSocket): void {
  let hasAnswered = true;
  const timer = setInterval(() => {
    if (!hasAnswered) return socket.terminate();
    hasAnswered = false;
    socket.ping();
  }, PING_MS);
  socket.on("pong", () => (hasAnswered = true)).once("close", () => clearInterval(timer));
}

/** A client that asks and does not read the answers would otherwise fill our memory with them. */
function pauseWhileUnread(socket: WebSocket, stream: Duplex): void {
  stream.on("data", () => stream.writableNeedDrain && socket.pause()).on("drain", () => socket.resume());
}
