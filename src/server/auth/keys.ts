import {
  createRemoteJWKSet,
  errors,
  jwtVerify,
  type JWTPayload,
  type JWTVerifyGetKey,
  type JWTVerifyOptions,
} from "jose";
import { setTimeout as sleep } from "node:timers/promises";
import type { Logger } from "pino";
import { errorCode } from "../../db/failure.js";
import { Refusal } from "../refusal.js";

/** How long a key that the provider has withdrawn goes on working. */
const REFRESH_MS = 600_000;
/** So that made-up tokens cannot have us flood the provider. */
const COOLDOWN_MS = 1000;

/** Verifies tokens by the keys that an identity provider publishes. Known keys outlast an outage by `maxAgeMs`. */
export function providersVerifier(
  url: string,
  maxAgeMs: number,
  options: JWTVerifyOptions,
  logger: Logger,
): (token: string) => Promise<JWTPayload> {
  // jose follows no redirect, which is as well, since whoever serves the keys can make staff.
  const keys = createRemoteJWKSet(new URL(url), { cacheMaxAge: maxAgeMs, cooldownDuration: COOLDOWN_MS });
  let refreshedAt = Date.now();
  let refreshing: Promise<unknown> | undefined;

  /** An outage at the provider must not look like a bad token, which clients answer by signing out. */
  function unavailable(error: Error): Refusal {
    logger.warn({ cause: errorCode(error.cause) ?? error.message }, "keys could not be fetched");
    return new Refusal(
      "UNAVAILABLE",
      "The keys for checking tokens could not be fetched. Try again shortly.",
    );
  }
  const keyFor: JWTVerifyGetKey = (...token) =>
    keys(...token).catch((error: Error) => {
      const isAboutToken = [errors.JWKSNoMatchingKey, errors.JWKSMultipleMatchingKeys].some(
        (kind) => error instanceof kind,
      );
      throw isAboutToken ? error : unavailable(error);
    });

  function refresh(): Promise<unknown> {
    return (refreshing ??= sleep(keys.coolingDown ? COOLDOWN_MS : 0)
      .then(() => keys.reload().catch(unavailable))
      .finally(() => ([refreshing, refreshedAt] = [undefined, Date.now()])));
  }

  return async (token) => {
    if (Date.now() - refreshedAt > REFRESH_MS) await refresh();
    try {
      return await verifyWithAny(token, keyFor, options);
    } catch (error) {
      // The key may be a moment old, and may have no `kid`, or that of an old one.
      const isUnknown = error instanceof errors.JWKSNoMatchingKey;
      if (!isUnknown && !(error instanceof errors.JWSSignatureVerificationFailed)) throw error;
      await refresh();
      return verifyWithAny(token, keyFor, options);
    }
  };
}

/** A token with no `kid` may be of any key on offer. */
async function verifyWithAny(
  token: string,
  keys: JWTVerifyGetKey,
  options: JWTVerifyOptions,
): Promise<JWTPayload> {
  try {
    return (await jwtVerify(token, keys, options)).payload;
  } catch (error) {
    if (!(error instanceof errors.JWKSMultipleMatchingKeys)) throw error;
    for await (const key of error) {
      try {
        return (await jwtVerify(token, key, options)).payload;
      } catch (failure) {
        if (!(failure instanceof errors.JWSSignatureVerificationFailed)) throw failure;
      }
    }
    throw new errors.JWSSignatureVerificationFailed();
  }
}
