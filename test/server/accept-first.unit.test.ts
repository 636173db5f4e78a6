import { get } from "node:http";
import { text } from "node:stream/consumers";
import { expect, it } from "@jest/globals";
import { fastify } from "fastify";
import { acceptFirst } from "../../src/server/http/accept-first.js";
import { atEnd } from "../support/database.js";

it("accepts a whole burst of connections before it works on a request", async () => {
  const app = fastify();
  acceptFirst(app);
  let accepted = 0;
  app.server.on("connection", () => accepted++);
  app.get("/", () => String(accepted));
  const origin = await app.listen({ host: "127.0.0.1", port: 0 });
  atEnd(() => app.close());

  const ask = () => new Promise((resolve) => get(origin, { agent: false }, (reply) => resolve(text(reply))));

  expect(await Promise.all(Array.from({ length: 50 }, ask))).toEqual(Array(50).fill("50"));
});
