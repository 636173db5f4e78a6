import { randomUUID } from "node:crypto";
import { errors, jwtVerify, SignJWT, type JWTPayload } from "jose";
import { LRUCache } from "lru-cache";
import type { Logger } from "pino";
import { Refusal } from "../refusal.js";
import { claimsOf, identityIn, type Identity } from "./claims.js";
import { PublishedKeys } from "./published-keys.js";
import { isLocal, type AuthSettings } from "./settings.js";

export type Caller = Identity & {
  /** The token's `sub`. */
  readonly subject?: string;
  /** Requests with the same one share their limits. In local mode there is none. */
  readonly id?: string;
  /** When the token expires, as `Date.now()` counts. */
  readonly expiresAt?: number;
};

/** The id may be the token itself, which a plugin that logs its context must not come across. */
export function withoutId(caller: Caller): Caller {
  return { ...caller, id: undefined };
}

/** From an Authorization header. Undefined when there is none; throws when it is no good. */
export type Authenticate = (authorization: string | undefined) => Promise<Caller | undefined>;

const LOCAL: Caller = { role: "staff" };
/** How long a verified token is trusted without a second look, and so may outlive its key. */
const REMEMBER_MS = 60_000;
const EXPIRED = "The token has expired.";

export function authenticator(settings: AuthSettings, logger: Logger): Authenticate {
  if (isLocal(settings)) return () => Promise.resolve(LOCAL);
  const verify = verifier(settings, logger);
  const verified = new LRUCache<string, { caller: Caller; until: number }>({ max: 2000 });

  return async (authorization) => {
    if (!authorization) return undefined;
    const known = verified.get(authorization);
    if (known && Date.now() < known.until) return known.caller;

    const token = /^Bearer +(\S+)$/i.exec(authorization)?.[1];
    if (!token) throw new Refusal("UNAUTHENTICATED", 'The Authorization header must be "Bearer <token>".');
    const claims = await verify(token).catch((error: unknown) => {
      throw error instanceof Refusal ? error : new Refusal("UNAUTHENTICATED", whyRefused(error));
    });
    // jose allows for skew at both ends, but no token should outlive its expiry.
    const expiry = (claims.exp ?? 0) * 1000;
    if (Date.now() >= expiry) throw new Refusal("UNAUTHENTICATED", EXPIRED);
    const caller = { ...callerOf(identityIn(claims, settings), claims, token), expiresAt: expiry };
    verified.set(authorization, { caller, until: Math.min(Date.now() + REMEMBER_MS, expiry) });
    return caller;
  };
}

/** Each is unique, so that two staff tokens made in the same second are two callers. */
export function signToken(settings: AuthSettings, identity: Identity, lifetime: string): Promise<string> {
  const { PAGEBOUND_JWT_ISSUER: iss, PAGEBOUND_JWT_AUDIENCE: aud } = settings;
  return new SignJWT({ ...claimsOf(identity, settings), iss, aud, jti: randomUUID() })
    .setProtectedHeader({ alg: "HS256", typ: "JWT" })
    .setIssuedAt()
    .setExpirationTime(lifetime)
    .sign(secretOf(settings));
}

function verifier(settings: AuthSettings, logger: Logger): (token: string) => Promise<JWTPayload> {
  const { PAGEBOUND_JWKS_URL: url } = settings;
  const options = {
    algorithms: [url ? settings.PAGEBOUND_JWKS_ALGORITHM : "HS256"],
    requiredClaims: ["exp"],
    issuer: settings.PAGEBOUND_JWT_ISSUER,
    audience: settings.PAGEBOUND_JWT_AUDIENCE,
    clockTolerance: settings.PAGEBOUND_JWT_CLOCK_SKEW_MS / 1000,
  };
  if (!url) return async (token) => (await jwtVerify(token, secretOf(settings), options)).payload;
  const keys = new PublishedKeys(url, settings.PAGEBOUND_JWKS_MAX_AGE_MS, logger);
  return (token) => keys.verify(token, options);
}

function secretOf(settings: AuthSettings): Uint8Array {
  return new TextEncoder().encode(settings.PAGEBOUND_JWT_SECRET);
}

function callerOf(identity: Identity, { sub }: JWTPayload, token: string): Caller {
  const subject = typeof sub === "string" ? sub : undefined;
  const name = identity.role === "customer" ? identity.handle : (subject ?? token);
  return { ...identity, subject, id: `${identity.role} ${name}` };
}

function whyRefused(error: unknown): string {
  if (error instanceof errors.JWTExpired) return EXPIRED;
  if (error instanceof errors.JWTClaimValidationFailed)
    return `The token's ${error.claim} claim is missing or wrong.`;
  return "The token is malformed, or not signed with this server's key and algorithm.";
}
