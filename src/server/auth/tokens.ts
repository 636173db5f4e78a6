import { createRemoteJWKSet, errors, jwtVerify, SignJWT, type JWTPayload, type JWTVerifyGetKey } from "jose";
import { LRUCache } from "lru-cache";
import { Refusal } from "../refusal.js";
import { isLocal, type AuthSettings } from "./settings.js";

/** What a token says. Whether a customer may be served is for the database to say. */
export type Caller = { readonly role: "staff" } | { readonly role: "customer"; readonly handle: string };

/** From an Authorization header. Undefined when there is none; throws when it is no good. */
export type Authenticate = (authorization: string | undefined) => Promise<Caller | undefined>;

const STAFF: Caller = { role: "staff" };
/** How long a verified token is trusted without a second look, and so may outlive its key. */
const REMEMBER_MS = 60_000;

export function authenticator(settings: AuthSettings): Authenticate {
  if (isLocal(settings)) return () => Promise.resolve(STAFF);

  const { PAGEBOUND_JWKS_URL: url } = settings;
  const secret = secretOf(settings);
  const key: JWTVerifyGetKey = url ? publishedKeys(url) : () => secret;
  const options = {
    algorithms: [url ? settings.PAGEBOUND_JWKS_ALGORITHM : "HS256"],
    requiredClaims: ["exp"],
    issuer: settings.PAGEBOUND_JWT_ISSUER,
    audience: settings.PAGEBOUND_JWT_AUDIENCE,
  };
  const verified = new LRUCache<string, { caller: Caller; until: number }>({ max: 2000 });

  return async (authorization) => {
    if (!authorization) return undefined;
    const known = verified.get(authorization);
    if (known && Date.now() < known.until) return known.caller;

    const token = /^Bearer +(\S+)$/i.exec(authorization)?.[1];
    if (!token) throw new Refusal("UNAUTHENTICATED", 'The Authorization header must be "Bearer <token>".');
    const { payload } = await jwtVerify(token, key, options).catch((error: unknown) => {
      throw error instanceof Refusal ? error : new Refusal("UNAUTHENTICATED", whyRefused(error));
    });
    const caller = callerOf(payload);
    verified.set(authorization, {
      caller,
      until: Math.min(Date.now() + REMEMBER_MS, (payload.exp ?? 0) * 1000),
    });
    return caller;
  };
}

export function signToken(settings: AuthSettings, caller: Caller, lifetime: string): Promise<string> {
  const claims = caller.role === "staff" ? { role: "staff" } : { role: "customer", sub: caller.handle };
  return new SignJWT({ ...claims, iss: settings.PAGEBOUND_JWT_ISSUER, aud: settings.PAGEBOUND_JWT_AUDIENCE })
    .setProtectedHeader({ alg: "HS256", typ: "JWT" })
    .setIssuedAt()
    .setExpirationTime(lifetime)
    .sign(secretOf(settings));
}

function secretOf(settings: AuthSettings): Uint8Array {
  return new TextEncoder().encode(settings.PAGEBOUND_JWT_SECRET);
}

/** An outage at the provider must not look like a bad token, which clients answer by signing out. */
function publishedKeys(url: string): JWTVerifyGetKey {
  const keys = createRemoteJWKSet(new URL(url));
  return (header, token) =>
    keys(header, token).catch((error: unknown) => {
      if (error instanceof errors.JWKSNoMatchingKey || error instanceof errors.JWKSMultipleMatchingKeys)
        throw error;
      throw new Refusal(
        "UNAVAILABLE",
        "The keys for checking tokens could not be fetched. Try again shortly.",
      );
    });
}

function callerOf({ role, sub }: JWTPayload): Caller {
  if (role === "staff") return STAFF;
  if (typeof sub === "string") return { role: "customer", handle: sub };
  throw new Refusal("UNAUTHENTICATED", 'The token has neither role "staff" nor a customer\'s handle in sub.');
}

function whyRefused(error: unknown): string {
  if (error instanceof errors.JWTExpired) return "The token has expired.";
  if (error instanceof errors.JWTClaimValidationFailed)
    return `The token's ${error.claim} claim is missing or wrong.`;
  return "The token is malformed, or not signed with this server's key and algorithm.";
}
