import type { FastifyInstance, FastifyReply, FastifyRequest } from "fastify";
import { Refusal } from "../refusal.js";

declare module "fastify" {
  interface FastifyContextConfig {
    /** The route's body may take long, and the route watches it. */
    upload?: boolean;
  }
}

/** Gives a request so long for its headers, and as long again for its body. */
export function limitReceiving(app: FastifyInstance, ms: number): void {
  app.server.headersTimeout = Math.min(ms, app.server.requestTimeout);

  function cutOff({ raw, socket }: FastifyRequest, reply: FastifyReply): void {
    if (raw.complete) return;
    if (reply.sent) return void socket.destroy();
    const message = `The body did not arrive within ${ms} ms (PAGEBOUND_RECEIVE_TIMEOUT_MS).`;
    void reply.header("connection", "close").send(new Refusal("BAD_REQUEST", message, {}, 408));
  }

  // Node's own requestTimeout is for the whole server, uploads included.
  app.addHook("onRequest", (request, reply, done) => {
    if (!request.routeOptions.config.upload) {
      const timer = setTimeout(cutOff, ms, request, reply).unref();
      request.raw.on("close", () => clearTimeout(timer));
    }
    done();
  });
}
