// GraphQL over HTTP: https://graphql.github.io/graphql-over-http/draft/
import { HeaderMap, type ApolloServer } from "@apollo/server";
import type { FastifyInstance, FastifyReply, FastifyRequest } from "fastify";
import { LRUCache } from "lru-cache";
import Negotiator from "negotiator";
import type { Socket } from "node:net";
import { withoutId, type Caller } from "../auth/tokens.js";
import { PendingRequest } from "../callers.js";
import type { RequestContext } from "../graphql/context.js";
import type { Operation } from "../graphql/trusted-documents.js";
import { reporter } from "../logging.js";
import { Refusal } from "../refusal.js";
import type { Services } from "../services.js";
import { GRAPHQL_JSON } from "./app.js";
import { isMeant } from "./origins.js";

interface Arrival {
  readonly caller: Caller | undefined;
  readonly pending: PendingRequest;
}

const JSON_TYPE = "application/json; charset=utf-8";
const PAGE_TYPE = "text/html";
/** A reader that takes nothing of a large reply for this long is cut off. */
const STALL_MS = 60_000;

/** By the Accept header. False if it allows none. */
const mediaTypes = new LRUCache<string, string | false>({
  max: 100,
  memoMethod: (accept) =>
    new Negotiator({ headers: { accept } }).mediaType([JSON_TYPE, GRAPHQL_JSON]) ?? false,
});

export function addGraphqlRoute(
  app: FastifyInstance,
  services: Services,
  apollo: ApolloServer<RequestContext>,
): void {
  const { settings, logger, authenticate, trusted, requestQuota, accountOf, memoryQuota } = services;
  // By socket: a reply that waits behind another on its connection is not told when that closes.
  const open = new WeakMap<Socket, Set<PendingRequest>>();
  app.decorateRequest("arrival", null);

  /** Comes before the body is read, so that one which is refused takes no memory. */
  async function admit(request: FastifyRequest, reply: FastifyReply): Promise<void> {
    const { headers, method, socket } = request;
    if (method !== "GET" && method !== "POST" && method !== "HEAD")
      throw new Refusal("BAD_REQUEST", "Send a query by GET or POST, and a mutation by POST.", {}, 405);
    if (method === "POST" && !/^application\/json\b/i.test(headers["content-type"] ?? ""))
      throw new Refusal("BAD_REQUEST", "The body must be JSON, sent as application/json.", {}, 415);
    const caller = await authenticate(headers.authorization);

    // In local mode nothing but the connection tells one caller from another.
    const id = caller ? (caller.id ?? `port ${socket.remotePort}`) : "anonymous";
    const pending = new PendingRequest(accountOf(id), settings, memoryQuota);
    const requests = requestsOn(socket).add(pending);
    reply.raw.on("finish", () => {
      requests.delete(pending);
      pending.end();
    });
    if (socket.destroyed) abandon(pending);
    const length = headers["transfer-encoding"] ? Infinity : Number(headers["content-length"] ?? 0);
    pending.receive(Math.min(length, settings.PAGEBOUND_MAX_BODY_BYTES));
    pending.throwIfStopped();
    request.setDecorator<Arrival>("arrival", { caller, pending });
  }

  function requestsOn(socket: Socket): Set<PendingRequest> {
    const known = open.get(socket);
    if (known) return known;
    const requests = new Set<PendingRequest>();
    open.set(socket, requests);
    socket.once("close", () => requests.forEach(abandon));
    return requests;
  }

  async function answer(
    request: FastifyRequest,
    reply: FastifyReply,
    { caller, pending }: Arrival,
  ): Promise<Buffer> {
    const isGet = request.method !== "POST";
    const wantsPage = isGet && !request.url.includes("?") && request.headers.accept?.includes(PAGE_TYPE);
    // Apollo would choose the type, or refuse, only after a mutation had been stored.
    const mediaType = wantsPage ? PAGE_TYPE : mediaTypes.memo(request.headers.accept || "*/*");
    if (!mediaType) {
      const message = "The accept header must allow application/json or application/graphql-response+json.";
      throw new Refusal("BAD_REQUEST", message, {}, 406);
    }
    await pending.start();
    const operation = wantsPage ? {} : trusted.operationOf(isGet ? parametersIn(request) : request.body);
    const context: RequestContext = {
      caller: caller && withoutId(caller),
      pagebound: {
        pending,
        mediaType,
        idempotencyKey: request.headers["idempotency-key"] as string | undefined,
        report: reporter(logger, request.id),
      },
    };
    const {
      status = 200,
      headers,
      body,
    } = await apollo.executeHTTPGraphQLRequest({
      httpGraphQLRequest: {
        method: isGet ? "GET" : "POST",
        headers: headersOf(request),
        body: isGet ? undefined : operation,
        search: isGet ? searchFor(operation) : "",
      },
      context: () => Promise.resolve(context),
    });
    // With a `gateway`, Apollo's response lives until a full garbage collection, and so would the reply in it.
    delete context.pagebound.response?.body;

    reply.header("cache-control", "no-store").code(status);
    for (const [name, value] of headers) reply.header(name, value);
    // A client can trust that a failure is GraphQL's, and not a proxy's, only by this type.
    if (status >= 400) reply.type(GRAPHQL_JSON);
    if (pending.isLarge) reply.raw.setTimeout(STALL_MS);
    // The schema has no @defer, so no reply comes in parts.
    return Buffer.from(body.kind === "complete" ? body.string : "");
  }

  app.route({
    url: "/graphql",
    method: ["GET", "POST", "PUT", "PATCH", "DELETE"],
    preParsing: admit,
    handler(request, reply) {
      const arrival = request.getDecorator<Arrival>("arrival");
      return requestQuota.pass(() => answer(request, reply, arrival), arrival.pending.account);
    },
  });
}

function abandon(pending: PendingRequest): void {
  pending.stop(new Refusal("CANCELLED", "The client hung up."));
  pending.end();
}

/** In a GET, the variables and the extensions are JSON text, and an empty parameter counts as absent. */
function parametersIn({ query }: FastifyRequest): object {
  const given = Object.entries(query as Record<string, string>).filter(([, text]) => text !== "");
  return Object.fromEntries(
    given.map(([name, text]) => {
      try {
        return [name, name === "variables" || name === "extensions" ? JSON.parse(text) : text];
      } catch {
        throw new Refusal("BAD_REQUEST", `${name} must be JSON.`);
      }
    }),
  );
}

function searchFor(operation: Operation): string {
  const search = new URLSearchParams();
  for (const [name, value] of Object.entries(operation))
    if (value) search.set(name, typeof value === "string" ? value : JSON.stringify(value));
  return search.toString();
}

function headersOf(request: FastifyRequest): HeaderMap {
  const headers = new HeaderMap();
  for (const [name, value] of Object.entries(request.headers)) headers.set(name, String(value));
  // Apollo takes any GET without this for a forgery.
  if (request.method !== "POST" && isMeant(request)) headers.set("apollo-require-preflight", "true");
  return headers;
}
