import { once } from "node:events";
import { connect } from "node:net";
import { text } from "node:stream/consumers";
import { atEnd } from "../support/database.js";

interface Sending {
  query: string;
  variables?: object;
  token?: string;
  path?: string;
  /** How many bytes of the body are never sent. */
  withheld?: number;
}

/** A POST on a connection of its own, of whose reply nothing is read until asked for. */
export function aRawRequest({ origin }: { origin: string }, sending: Sending) {
  const { query, variables, token, path = "/graphql", withheld = 0 } = sending;
  const { hostname, port } = new URL(origin);
  const socket = connect(Number(port), hostname).on("error", () => {});
  atEnd(() => socket.destroy());
  const body = JSON.stringify({ query, variables });
  const head = [
    `POST ${path} HTTP/1.1`,
    "host: localhost",
    "connection: close",
    "content-type: application/json",
    `content-length: ${body.length + withheld}`,
    ...(token ? [`authorization: Bearer ${token}`] : []),
  ];
  socket.write(`${head.join("\r\n")}\r\n\r\n${body}`);
  return {
    connected: () => once(socket, "connect"),
    head: () => once(socket, "readable"),
    whole: () => text(socket),
    hangUp: () => socket.destroy(),
  };
}
