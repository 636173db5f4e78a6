import { HeaderMap } from "@apollo/server";
import type { FastifyInstance, FastifyRequest } from "fastify";
import type { FormattedExecutionResult } from "graphql";
import type { Caller } from "../auth/tokens.js";
import type { Visit } from "../fairness/visit.js";
import { startApollo } from "../graphql/apollo.js";
import { Documents } from "../graphql/documents.js";
import type { RequestContext } from "../graphql/execution-plugin.js";
import { createResponder } from "../graphql/responder.js";
import { schema } from "../graphql/schema.js";
import { checkDocumentLength } from "../limits/shape.js";
import { reportError } from "../logging.js";
import type { Services } from "../services.js";
import { weighBody } from "./body-weight.js";
import { isMeant } from "./origins.js";
import { visitOpener } from "./visits.js";

interface Arrival {
  readonly caller: Caller | undefined;
  readonly visit: Visit;
}

interface Answer {
  readonly status?: number;
  readonly headers: HeaderMap;
  readonly body: string;
}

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
  const introspection = settings.PAGEBOUND_INTROSPECTION ?? settings.NODE_ENV !== "production";
  const shared = { schema, limits: settings, introspection };
  const onError = (code: string): void => metrics.errors.inc({ code });
  const documents = new Documents();
  const respond = createResponder({ ...shared, databases }, onError);
  const apollo = await startApollo({ ...shared, documents, respond, logger, onError });
  app.addHook("onClose", () => apollo.stop());

  const openVisit = visitOpener(services);
  app.decorateRequest("arrival", null);

  async function answer(request: FastifyRequest, { caller, visit }: Arrival): Promise<Answer> {
    await visit.rest();
    visit.account.chargeThisStretch(performance.now());
    const context: RequestContext = {
      caller,
      visit,
      idempotencyKey: request.headers["idempotency-key"] as string | undefined,
      report: (cause) => reportError(logger, request.id, cause),
    };
    const known = request.method === "POST" && documents.knownRequest(request.body);
    if (!known) return answerByApollo(request, context);
    const { status, headers, result } = await respond(Object.assign(context, known), request.headers.accept);
    return { status, headers, body: JSON.stringify(result) };
  }

  async function answerByApollo(request: FastifyRequest, context: RequestContext): Promise<Answer> {
    const query = request.url.indexOf("?");
    const { status, headers, body } = await apollo.executeHTTPGraphQLRequest({
      httpGraphQLRequest: {
        method: request.method,
        headers: headersOf(request),
        body: request.body,
        search: query < 0 ? "" : request.url.slice(query),
      },
      context: () => Promise.resolve(context),
    });
    // The schema has no @defer, so no reply comes in parts.
    return { status, headers, body: body.kind === "complete" ? body.string : "" };
  }

  app.route({
    url: "/graphql",
    method: ["GET", "POST", "PUT", "PATCH", "DELETE"],
    // Before the body is read, so that it counts against its caller.
    preParsing(request, reply, _body, done) {
      authenticate(request.headers.authorization).then((caller) => {
        const visit = openVisit(reply, caller);
        request.setDecorator<Arrival>("arrival", { caller, visit });
        weighBody(reply, visit);
        done();
      }, done);
    },
    async handler(request, reply) {
      const arrival = request.getDecorator<Arrival>("arrival");
      const { account } = arrival.visit;
      checkDocumentLength(request.body, settings);
      const answered = await requestGate.pass(() => answer(request, arrival), account);
      for (const [name, value] of answered.headers) reply.header(name, value);
      if (arrival.visit.isLarge) reply.raw.setTimeout(STALL_MS);
      reply.header("cache-control", "no-store").code(statusOf(answered));
      return Buffer.from(answered.body);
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
function statusOf({ status = 200, headers, body }: Answer): number {
  if (status !== 400 || !headers.get("content-type")?.startsWith("application/json")) return status;
  const code = (JSON.parse(body) as FormattedExecutionResult).errors?.[0]?.extensions?.code;
  return DOCUMENT_ERRORS.includes(String(code)) ? 200 : status;
}
