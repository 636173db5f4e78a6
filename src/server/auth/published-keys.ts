import { setTimeout as sleep } from "node:timers/promises";
import {
  createLocalJWKSet,
  errors,
  jwtVerify,
  type JSONWebKeySet,
  type JWTPayload,
  type JWTVerifyGetKey,
  type JWTVerifyOptions,
} from "jose";
import type { Logger } from "pino";
import { errorCode } from "../../db/failure.js";
import { Refusal } from "../refusal.js";

/** How long a key that the provider has withdrawn goes on working. */
const REFRESH_MS = 600_000;
/** So that made-up tokens cannot have us flood the provider. */
const PAUSE_MS = 1000;
const FETCH_MS = 5000;

/** An identity provider's keys. jose's own remote set refuses a new key for 30 s, and forgets all in an outage. */
export class PublishedKeys {
  readonly #url: string;
  readonly #maxAgeMs: number;
  readonly #logger: Logger;
  #keys?: JWTVerifyGetKey;
  #fetchedAt = -Infinity;
  #triedAt = -Infinity;
  #fetching?: Promise<void>;
  /** Why the last attempt failed, if it did. */
  #trouble?: string;

  constructor(url: string, maxAgeMs: number, logger: Logger) {
    this.#url = url;
    this.#maxAgeMs = maxAgeMs;
    this.#logger = logger;
  }

  async verify(token: string, options: JWTVerifyOptions): Promise<JWTPayload> {
    const age = Date.now() - this.#fetchedAt;
    if (age > Math.min(REFRESH_MS, this.#maxAgeMs)) {
      const refreshed = this.#refresh();
      if (!this.#trouble || age > this.#maxAgeMs) await refreshed;
    }
    try {
      return await verifyWithAny(token, this.#usableKeys(), options);
    } catch (error) {
      const unknown = error instanceof errors.JWKSNoMatchingKey;
      if (!unknown && !(error instanceof errors.JWSSignatureVerificationFailed)) throw error;
      // The key may be a moment old.
      await this.#refresh();
      if (unknown && this.#trouble) throw unavailable();
      return verifyWithAny(token, this.#usableKeys(), options);
    }
  }

  #usableKeys(): JWTVerifyGetKey {
    if (this.#keys && !(this.#trouble && Date.now() - this.#fetchedAt > this.#maxAgeMs)) return this.#keys;
    throw unavailable();
  }

  #refresh(): Promise<void> {
    return (this.#fetching ??= this.#fetch().finally(() => (this.#fetching = undefined)));
  }

  async #fetch(): Promise<void> {
    await sleep(Math.max(0, this.#triedAt + PAUSE_MS - performance.now()));
    this.#triedAt = performance.now();
    try {
      this.#keys = createLocalJWKSet(await download(this.#url));
      this.#fetchedAt = Date.now();
      if (this.#trouble) this.#logger.info("keys fetched again");
      this.#trouble = undefined;
    } catch (error) {
      const { cause, message } = error as Error;
      const trouble = errorCode(cause) ?? message;
      if (trouble !== this.#trouble) this.#logger.warn({ cause: trouble }, "keys could not be fetched");
      this.#trouble = trouble;
    }
  }
}

async function download(url: string): Promise<JSONWebKeySet> {
  // Whoever serves the keys can make staff, so no redirect is followed.
  const response = await fetch(url, {
    headers: { accept: "application/json, application/jwk-set+json" },
    redirect: "manual",
    signal: AbortSignal.timeout(FETCH_MS),
  });
  if (response.ok) return (await response.json()) as JSONWebKeySet;
  await response.body?.cancel();
  const location = response.headers.get("location");
  throw new Error(
    `PAGEBOUND_JWKS_URL answered ${response.status}${location ? `, a redirect to ${location}, which is not followed` : ""}`,
  );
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
    throw new errors.JWKSNoMatchingKey();
  }
}

/** An outage at the provider must not look like a bad token, which clients answer by signing out. */
function unavailable(): Refusal {
  return new Refusal("UNAVAILABLE", "The keys for checking tokens could not be fetched. Try again shortly.");
}
