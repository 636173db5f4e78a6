import { HeaderMap, type HTTPGraphQLResponse } from "@apollo/server";
import type { FastifyInstance, FastifyRequest } from "fastify";
import type { FormattedExecutionResult } from "graphql";
import type { Caller } from "../auth/tokens.js";
import type { Visit } from "../fairness/visit.js";
import { startApollo } from "../graphql/apollo.js";
import { schema } from "../graphql/schema.js";
import { checkDocumentLength } from "../limits/shape.js";
import { reportError } from "../logging.js";
import type { Services } from "../services.js";
import { isMeant } from "./origins.js";
import { visitOpener } from "./visits.js";

/** The codes of a well-formed HTTP request whose GraphQL is at fault. */
const DOCUMENT_ERRORS = [
  "GRAPHQL_PARSE_FAILED",
  "GRAPHQL_VALIDATION_FAILED",
  "OPERATION_RESOLUTION_FAILURE",
  "BAD_USER_INPUT",
  "QUERY_TOO_COSTLY",
];

/** A reader that takes nothing of a large reply for this long is cut off. */
const STALL_MS = 60_000;

export async function addGraphqlRoute(app: FastifyInstance, services: Services): Promise<void> {
  const { settings, logger, metrics, databases, authenticate, requestGate } = services;
  const apollo = await startApollo({
    schema,
    limits: settings,
    introspection: settings.PAGEBOUND_INTROSPECTION ?? settings.NODE_ENV !== "production",
    databases,
    logger,
    onError: (code) => metrics.errors.inc({ code }),
  });
  app.addHook("onClose", () => apollo.stop());

  const openVisit = visitOpener(services);

  async function answer(
    request: FastifyRequest,
    caller: Caller | undefined,
    visit: Visit,
  ): Promise<HTTPGraphQLResponse> {
    await visit.rest();
    visit.account.chargeThisStretch(performance.now());
    const idempotencyKey = request.headers["idempotency-key"] as string | undefined;
    const query = request.url.indexOf("?");
    return apollo.executeHTTPGraphQLRequest({
      httpGraphQLRequest: {
        method: request.method,
        headers: headersOf(request),
        body: request.body,
        search: query < 0 ? "" : request.url.slice(query),
      },
      context: () =>
        Promise.resolve({
          caller,
          visit,
          idempotencyKey,
          report: (cause) => reportError(logger, request.id, cause),
        }),
    });
  }

  app.route({
    url: "/graphql",
    method: ["GET", "POST", "PUT", "PATCH", "DELETE"],
    async handler(request, reply) {
      const caller = await authenticate(request.headers.authorization);
      checkDocumentLength(request.body, settings);
      const visit = openVisit(reply, caller);
      const response = await requestGate.pass(() => answer(request, caller, visit), visit.account);
      // The schema has no @defer, so no reply comes in parts.
      const body = response.body.kind === "complete" ? response.body.string : "";
      for (const [name, value] of response.headers) reply.header(name, value);
      if (visit.isLarge) reply.raw.setTimeout(STALL_MS);
      return reply.header("cache-control", "no-store").code(statusOf(response, body)).send(Buffer.from(body));
    },
  });
}

function headersOf(request: FastifyRequest): HeaderMap {
  const headers = new HeaderMap();
  for (const [name, value] of Object.entries(request.headers)) headers.set(name, String(value));
  // Apollo takes any GET without this for a forgery.
  if (request.method === "GET" && isMeant(request)) headers.set("apollo-require-preflight", "true");
  return headers;
}

/** https://graphql.github.io/graphql-over-http/draft/#sec-application-json wants 200 where Apollo says 400. */
function statusOf({ status = 200, headers }: HTTPGraphQLResponse, body: string): number {
  if (status !== 400 || !headers.get("content-type")?.startsWith("application/json")) return status;
  const code = (JSON.parse(body) as FormattedExecutionResult).errors?.[0]?.extensions?.code;
  return DOCUMENT_ERRORS.includes(String(code)) ? 200 : status;
}
