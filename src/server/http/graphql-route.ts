import { HeaderMap, type ApolloServer } from "@apollo/server";
import type { FastifyInstance, FastifyRequest } from "fastify";
import type { FormattedExecutionResult } from "graphql";
import { withoutId, type Caller } from "../auth/tokens.js";
import type { PendingRequest } from "../fairness/pending-request.js";
import type { RequestContext } from "../graphql/context.js";
import { checkDocumentLength } from "../limits/shape.js";
import { reportError } from "../logging.js";
import { Refusal } from "../refusal.js";
import type { Services } from "../services.js";
import { weighBody } from "./body-weight.js";
import { isMeant } from "./origins.js";
import { requestTracker } from "./track-requests.js";

interface Arrival {
  readonly caller: Caller | undefined;
  readonly pending: PendingRequest;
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

export function addGraphqlRoute(
  app: FastifyInstance,
  services: Services,
  apollo: ApolloServer<RequestContext>,
): void {
  const { settings, logger, authenticate, trusted, requestQuota } = services;
  const track = requestTracker(services);
  app.decorateRequest("arrival", null);

  async function answer(request: FastifyRequest, { caller, pending }: Arrival): Promise<Answer> {
    await pending.throttle();
    pending.usage.chargeEventLoop(performance.now());
    const query = request.url.indexOf("?");
    const search = query < 0 ? "" : request.url.slice(query);
    // Read as Apollo reads them, so that the document that is checked is the one that runs.
    const parameters =
      request.method === "GET" ? Object.fromEntries(new URLSearchParams(search)) : request.body;
    const context: RequestContext = {
      caller: caller && withoutId(caller),
      pagebound: {
        pending,
        idempotencyKey: request.headers["idempotency-key"] as string | undefined,
        trustedText: trusted.textFor(parameters ?? {}),
        report: (cause) => reportError(logger, request.id, cause),
      },
    };
    const { status, headers, body } = await apollo.executeHTTPGraphQLRequest({
      httpGraphQLRequest: {
        method: request.method,
        headers: headersOf(request),
        body: request.body,
        search,
      },
      context: () => Promise.resolve(context),
    });
    // With a `gateway`, Apollo's response lives until a full garbage collection, and so would the reply in it.
    delete context.pagebound.response?.body;
    // The schema has no @defer, so no reply comes in parts.
    return { status, headers, body: body.kind === "complete" ? body.string : "" };
  }

  app.route({
    url: "/graphql",
    method: ["GET", "POST", "PUT", "PATCH", "DELETE"],
    // Before the body is read, so that it counts against its caller.
    preParsing(request, reply, _body, done) {
      if (request.method === "POST" && /^text\/plain\b/i.test(request.headers["content-type"] ?? ""))
        return done(new Refusal("BAD_REQUEST", "The body must be JSON, sent as application/json.", {}, 415));
      authenticate(request.headers.authorization).then((caller) => {
        const pending = track(reply, caller);
        request.setDecorator<Arrival>("arrival", { caller, pending });
        weighBody(reply, pending);
        done();
      }, done);
    },
    async handler(request, reply) {
      const arrival = request.getDecorator<Arrival>("arrival");
      const { usage } = arrival.pending;
      checkDocumentLength(request.body, settings);
      const answered = await requestQuota.pass(() => answer(request, arrival), usage);
      reply.header("cache-control", "no-store").code(statusOf(answered));
      for (const [name, value] of answered.headers) reply.header(name, value);
      if (arrival.pending.isLarge) reply.raw.setTimeout(STALL_MS);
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
