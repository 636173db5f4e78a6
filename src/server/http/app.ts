import { randomUUID } from "node:crypto";
import { fastify, type FastifyError, type FastifyInstance, type FastifyReply } from "fastify";
import { isReadOnly } from "../../db/failure.js";
import { overLimit } from "../limits/limit.js";
import { RequestOrSocket } from "../live/upgrade.js";
import { reportError } from "../logging.js";
import { Refusal, refusalFor } from "../refusal.js";
import type { Services } from "../services.js";
import { acceptFirst } from "./accept-first.js";
import { limitReceiving } from "./receive-deadline.js";
import { isFromBrowser, withPercentsEscaped } from "./web-route.js";

const REQUEST_ID = /^[\w.:-]{1,64}$/;
const GRAPHQL_JSON = "application/graphql-response+json";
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
  acceptFirst(app);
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
    return refuse(
      reply,
      refusalFor(error, (cause) => reportError(logger, request.id, cause)),
    );
  });
  return app;
}

function withUsualHeaders(reply: FastifyReply): FastifyReply {
  return reply.header("x-request-id", reply.request.id).header("x-content-type-options", "nosniff");
}

/** It may take the place of a download that failed before its first byte. */
function refuse(reply: FastifyReply, refusal: Refusal, status = refusal.status): FastifyReply {
  // Clients read the errors in a 4xx or 5xx reply only if it has GraphQL's own media type.
  const type = reply.request.headers.accept?.includes(GRAPHQL_JSON) ? GRAPHQL_JSON : "application/json";
  return reply
    .removeHeader("content-disposition")
    .type(`${type}; charset=utf-8`)
    .code(status)
    .headers(Object.fromEntries(refusal.headers))
    .send({ errors: [refusal.body] });
}
