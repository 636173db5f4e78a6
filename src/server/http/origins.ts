import cors from "@fastify/cors";
import type { FastifyInstance, FastifyRequest } from "fastify";
import type { IncomingMessage } from "node:http";
import { isLoopback } from "../../db/url.js";
import { Refusal } from "../refusal.js";
import { hasIntrospection, isLocal, type Settings } from "../settings.js";

const SANDBOX_ORIGINS = ["https://studio.apollographql.com", "https://sandbox.embed.apollographql.com"];
const FROM_PROXY = /^(forwarded|x-forwarded-.+|x-real-ip|via|(cf-connecting|true-client|x-client)-ip)$/;

/** Which web pages may call. With no token to ask for, this is all that keeps other sites out. */
export async function restrictOrigins(app: FastifyInstance, settings: Settings): Promise<void> {
  const local = isLocal(settings);
  if (local) {
    app.addHook("onRequest", ({ raw }, _reply, done) => done(refuseForeign(raw, settings)));
  }
  if (!local && settings.PAGEBOUND_CORS_ORIGINS.length === 0) return;
  await app.register(cors, {
    origin: (origin, decide) => decide(null, origin !== undefined && allows(origin, settings)),
    methods: ["GET", "POST"],
    exposedHeaders: ["content-disposition", "retry-after", "x-request-id"],
    maxAge: 600,
  });
}

/** Browsers apply no CORS to a WebSocket, so we turn away the pages that CORS would. */
export function refuseForeignSocket(request: IncomingMessage, settings: Settings): Refusal | undefined {
  if (isLocal(settings)) return refuseForeign(request, settings);
  const { headers } = request;
  const { origin, host } = headers;
  if (origin === undefined || allows(origin, settings)) return undefined;
  // A page cannot set either header.
  if ([host, headers["x-forwarded-host"]].includes(origin.replace(/^https?:\/\//, ""))) return undefined;
  return new Refusal("FORBIDDEN", "To let this Origin in, list it in PAGEBOUND_CORS_ORIGINS.");
}

function allows(origin: string, settings: Settings): boolean {
  const listed = settings.PAGEBOUND_CORS_ORIGINS;
  if (listed.includes(origin)) return true;
  if (!isLocal(settings)) return listed.includes("*");
  if (SANDBOX_ORIGINS.includes(origin)) return hasIntrospection(settings);
  return URL.canParse(origin) && isLoopback(new URL(origin).hostname);
}

function refuseForeign({ headers, httpVersion }: IncomingMessage, settings: Settings): Refusal | undefined {
  // Unless told otherwise, nginx adds no header and rewrites the Host, but speaks HTTP/1.0, as no browser does.
  if (httpVersion === "1.0" || Object.keys(headers).some((name) => FROM_PROXY.test(name))) {
    return new Refusal(
      "FORBIDDEN",
      "This server is for local work, and answers no request from a proxy. To deploy it, set PAGEBOUND_JWT_SECRET or PAGEBOUND_JWKS_URL.",
    );
  }
  // A foreign name that resolves to loopback is DNS rebinding.
  if (!isLoopback(headers.host?.replace(/:\d+$/, "") ?? "")) {
    return new Refusal(
      "FORBIDDEN",
      "This server is for local work, and answers only to a Host such as localhost.",
    );
  }
  if (headers.origin !== undefined && !allows(headers.origin, settings)) {
    return new Refusal(
      "FORBIDDEN",
      "This server is for local work. To let this Origin in, list it in PAGEBOUND_CORS_ORIGINS.",
    );
  }
  // An image, a frame or a no-cors fetch has no Origin. Following a link is fine.
  if (
    headers.origin === undefined &&
    headers["sec-fetch-site"] === "cross-site" &&
    headers["sec-fetch-dest"] !== "document"
  )
    return new Refusal(
      "FORBIDDEN",
      "This server is for local work, and other sites may not load anything from it.",
    );
  return undefined;
}

/** Whether a GET comes from a GraphQL client, such as urql, rather than from another site's page unknown to its user. */
export function isMeant({ headers }: FastifyRequest): boolean {
  if (/^Bearer /i.test(headers.authorization ?? "")) return true;
  if (!/application\/(graphql-response\+)?json/.test(headers.accept ?? "")) return false;
  // In local mode an Origin has been checked. With tokens, a request without one gets no data.
  if (headers.origin !== undefined) return true;
  const site = headers["sec-fetch-site"];
  // An old browser does not say where a request comes from.
  return site === undefined ? !headers["user-agent"]?.startsWith("Mozilla/") : site === "same-origin";
}
