import { errors, jwtVerify, SignJWT, type JWTPayload } from "jose";
import { LRUCache } from "lru-cache";
import { randomUUID } from "node:crypto";
import type { Logger } from "pino";
import { Refusal } from "../refusal.js";
import { isLocal, type AuthSettings } from "../settings.js";
import { providersVerifier } from "./keys.js";

/** What a token says. Whether a customer may be served is for the database to say. */
export type Identity =
  { readonly role: "staff" | "metrics" } | { readonly role: "customer"; readonly handle: string };

export type Caller = Identity & {
  /** The token's `sub`. */
  readonly subject?: string;
  /** The token's `jti`. */
  readonly tokenId?: string;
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
/** A claim that holds an address or a number, by whatever path. */
const CONTACT = /(?:^|[./:])(email|phone_number)$/;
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

/** The claims are those that `identityIn` reads back. Each token is unique, and so a caller of its own unless it has a subject. */
export function signToken(
  settings: AuthSettings,
  identity: Identity & { readonly subject?: string },
  lifetime: string,
): Promise<string> {
  const { PAGEBOUND_JWT_ROLE_CLAIM: roleClaim, PAGEBOUND_JWT_HANDLE_CLAIM: handleClaim } = settings;
  const { PAGEBOUND_JWT_ISSUER: iss, PAGEBOUND_JWT_AUDIENCE: aud } = settings;
  const roles = {
    staff: settings.PAGEBOUND_JWT_STAFF_ROLE,
    metrics: settings.PAGEBOUND_JWT_METRICS_ROLE,
    customer: "customer",
  };
  const claims: JWTPayload = {
    [roleClaim]: roles[identity.role],
    sub: identity.subject,
    iss,
    aud,
    jti: randomUUID(),
  };
  if (identity.role === "customer") claims[handleClaim] = identity.handle;
  if (identity.role === "customer" && CONTACT.test(handleClaim)) claims[`${handleClaim}_verified`] = true;
  return new SignJWT(claims)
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
  return providersVerifier(url, settings.PAGEBOUND_JWKS_MAX_AGE_MS, options, logger);
}

function secretOf(settings: AuthSettings): Uint8Array {
  return new TextEncoder().encode(settings.PAGEBOUND_JWT_SECRET);
}

function callerOf(identity: Identity, { sub, jti }: JWTPayload, token: string): Caller {
  const [subject, tokenId] = [sub, jti].map((claim) => (typeof claim === "string" ? claim : undefined));
  const name = identity.role === "customer" ? identity.handle : (subject ?? token);
  return { ...identity, subject, tokenId, id: `${identity.role} ${name}` };
}

export function identityIn(claims: JWTPayload, settings: AuthSettings): Identity {
  const { PAGEBOUND_JWT_ROLE_CLAIM: roleClaim, PAGEBOUND_JWT_HANDLE_CLAIM: handleClaim } = settings;
  const staff = settings.PAGEBOUND_JWT_STAFF_ROLE;
  const roles = [claimAt(claims, roleClaim)].flat();
  if (roles.includes(staff)) return { role: "staff" };
  if (roles.includes(settings.PAGEBOUND_JWT_METRICS_ROLE)) return { role: "metrics" };

  const handle = claimAt(claims, handleClaim);
  if (typeof handle !== "string" && !Number.isSafeInteger(handle)) {
    const message = `The token has neither ${roleClaim} "${staff}" nor a customer's handle in ${handleClaim}.`;
    throw new Refusal("UNAUTHENTICATED", message);
  }
  const contact = CONTACT.exec(handleClaim)?.[1];
  // Anyone can sign up with another's address or number. Cognito writes this claim as text.
  if (
    contact &&
    String(claimAt(claims, `${handleClaim}_verified`) ?? claims[`${contact}_verified`]) !== "true"
  )
    throw new Refusal(
      "FORBIDDEN",
      `The token's ${contact} is not verified: it needs ${contact}_verified, set to true.`,
    );
  return { role: "customer", handle: String(handle) };
}

/** Dots part the steps of a path, but may be in a name too, as in https://shop.example/roles. */
function claimAt(value: unknown, path: string): unknown {
  if (typeof value !== "object" || value === null) return undefined;
  for (const [name, inner] of Object.entries(value).sort(([one], [other]) => other.length - one.length)) {
    if (name === path) return inner;
    const found = path.startsWith(`${name}.`) ? claimAt(inner, path.slice(name.length + 1)) : undefined;
    if (found !== undefined) return found;
  }
  return undefined;
}

function whyRefused(error: unknown): string {
  if (error instanceof errors.JWTExpired) return EXPIRED;
  if (error instanceof errors.JWTClaimValidationFailed)
    return `The token's ${error.claim} claim is missing or wrong.`;
  return "The token is malformed, or not signed with this server's key and algorithm.";
}
