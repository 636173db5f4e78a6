import {
  fastify,
  type FastifyError,
  type FastifyInstance,
  type FastifyReply,
  type FastifyRequest,
} from "fastify";
import { randomUUID } from "node:crypto";
import { IncomingMessage } from "node:http";
import { isReadOnly } from "../../db/failure.js";
import { reporter } from "../logging.js";
import { overLimit, Refusal, refusalFor } from "../refusal.js";
import type { Services } from "../services.js";
import { isFromBrowser, withPercentsEscaped } from "./web-route.js";

declare module "fastify" {
  interface FastifyContextConfig {
    /** The route's body may take long, and the route watches it. */
    upload?: boolean;
  }
}

const REQUEST_ID = /^[\w.:-]{1,64}$/;
export const GRAPHQL_JSON = "application/graphql-response+json; charset=utf-8";
/** For the slowest upload. Other requests have PAGEBOUND_RECEIVE_TIMEOUT_MS. */
const LONGEST_REQUEST_MS = 3_600_000;

/** Fastify with request ids, a log line and a timing for each request, and errors in GraphQL's form. */
export function createApp({ settings, logger, metrics, databases }: Services): FastifyInstance {
  const app = fastify({
    bodyLimit: settings.PAGEBOUND_MAX_BODY_BYTES,
    requestTimeout: LONGEST_REQUEST_MS,
    http: { connectionsCheckingInterval: 1000, IncomingMessage: RequestOrSocket },
    // An order number may be 255 characters, of up to 12 bytes when escaped.
    routerOptions: { maxParamLength: 4096 },
    frameworkErrors(error, request, reply) {
      const meant = request.method === "GET" && isFromBrowser(request) && withPercentsEscaped(request.url);
      if (meant && meant !== request.url) return void withUsualHeaders(reply).redirect(meant);
      void refuse(withUsualHeaders(reply), new Refusal("BAD_REQUEST", error.message), error.statusCode);
    },
    genReqId({ headers }) {
      const given = headers["x-request-id"];
      return typeof given === "string" && REQUEST_ID.test(given) ? given : randomUUID();
    },
  });

  limitReceiving(app, settings.PAGEBOUND_RECEIVE_TIMEOUT_MS);
  app.addHook("onRequest", (_request, reply, done) => {
    withUsualHeaders(reply);
    done();
  });

  app.addHook("onResponse", ({ id, method, routeOptions }, { statusCode: status, elapsedTime }, done) => {
    // The route's pattern and not its URL, which may hold an order number or variables.
    const route = routeOptions.url ?? "unknown";
    metrics.requests.observe({ route, status }, elapsedTime / 1000);
    logger.info({ requestId: id, method, route, status, ms: Math.round(elapsedTime * 10) / 10 }, "request");
    done();
  });

  // A handler would run only once the body had been read and parsed.
  app.addHook("preParsing", (request, _reply, _body, done) =>
    done(request.is404 ? new Refusal("NOT_FOUND", "There is no such route.") : null),
  );

  app.setErrorHandler((error: FastifyError, request, reply) => {
    const { statusCode = 500 } = error;
    // An upload met a session that began read-only, and would stay so.
    if (isReadOnly(error)) void databases.primary.exports.$client.close();
    if (statusCode === 413)
      return refuse(
        reply,
        overLimit(settings, "PAGEBOUND_MAX_BODY_BYTES", "The body has too many bytes"),
        413,
      );
    if (statusCode < 500) return refuse(reply, new Refusal("BAD_REQUEST", error.message), statusCode);
    return refuse(reply, refusalFor(error, reporter(logger, request.id)));
  });
  return app;
}

function withUsualHeaders(reply: FastifyReply): FastifyReply {
  return reply.header("x-request-id", reply.request.id).header("x-content-type-options", "nosniff");
}

/** It may take the place of a download that failed before its first byte. */
function refuse(reply: FastifyReply, refusal: Refusal, status = refusal.status): FastifyReply {
  // Clients read the errors in a 4xx or 5xx reply only if it has GraphQL's own media type.
  const type =
    reply.request.routeOptions.url === "/graphql" ? GRAPHQL_JSON : "application/json; charset=utf-8";
  return reply
    .removeHeader("content-disposition")
    .type(type)
    .code(status)
    .headers(Object.fromEntries(refusal.headers))
    .send({ errors: [refusal.body] });
}

/** Gives a request so long for its headers, and as long again for its body. */
function limitReceiving(app: FastifyInstance, ms: number): void {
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

/**
 * Once anything listens for upgrades, Node hands it every request with an Upgrade header, and parses no body. But
 * Java's HTTP client, for one, offers h2c with ordinary requests. With this class, those stay ordinary.
 */
class RequestOrSocket extends IncomingMessage {
  declare private offersUpgrade: boolean;

  get upgrade(): boolean {
    if (!this.offersUpgrade) return false;
    if (this.method === "CONNECT") return true;
    return this.headers.upgrade?.toLowerCase() === "websocket" && /^\/graphql(\?|$)/.test(this.url ?? "");
  }

  set upgrade(offered: boolean) {
    this.offersUpgrade = offered;
  }
}
