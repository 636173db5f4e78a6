import { z } from "zod";
import { isLoopback, postgresUrl } from "../db/url.js";

/** A setting that is a whole number, by default one that a timer can hold. */
function whole(least: number, most = 2 ** 31 - 1): z.ZodType<number, string> {
  const error = `must be a whole number from ${least} to ${most}`;
  return z
    .string()
    .regex(/^\d+$/, error)
    .transform(Number)
    .refine((value) => value >= least && value <= most, error);
}

function list(
  item: z.ZodType<string, string>,
  separator = /[\s,]+/,
): z.ZodType<string[], string | undefined> {
  return z
    .string()
    .default("")
    .transform((text) => text.trim().split(separator).filter(Boolean))
    .pipe(z.array(item));
}

/** Spelt as a browser sends it, since origins are compared as text. */
const origin = z
  .string()
  .refine(
    (text) => text === "*" || (/^https?:\/\/[^/*?#@]+$/.test(text) && URL.canParse(text)),
    "must list origins like https://shop.example, with no path or pattern",
  )
  .transform((text) => (text === "*" ? text : new URL(text).origin));
const LOG_LEVELS = ["debug", "info", "warn", "error", "silent"] as const;

export const port = whole(0, 65535);
export const workers = whole(1, 256);

/** RFC 7518, section 3.2: a key as long as the hash. */
const SECRET_BYTES = 32;
const PUBLIC_KEY_ALGORITHMS = [
  "RS256",
  "RS384",
  "RS512",
  "PS256",
  "PS384",
  "PS512",
  "ES256",
  "ES384",
  "ES512",
  "EdDSA",
] as const;

export const authSettings = z
  .object({
    PAGEBOUND_JWT_SECRET: z
      .string()
      .refine(
        (secret) => Buffer.byteLength(secret) >= SECRET_BYTES,
        `is too weak: it must be at least ${SECRET_BYTES} bytes. Make one with "openssl rand -base64 32"`,
      )
      .optional(),
    PAGEBOUND_JWKS_URL: z
      .string()
      .refine(
        (url) =>
          URL.canParse(url) &&
          (url.startsWith("https://") || (url.startsWith("http://") && isLoopback(new URL(url).hostname))),
        "must be an https:// URL",
      )
      .optional(),
    PAGEBOUND_JWKS_ALGORITHM: z
      .enum(PUBLIC_KEY_ALGORITHMS, `must be one of ${PUBLIC_KEY_ALGORITHMS.join(", ")}`)
      .default("RS256"),
    PAGEBOUND_JWKS_MAX_AGE_MS: whole(1).default(86_400_000),
    PAGEBOUND_JWT_CLOCK_SKEW_MS: whole(0).default(60_000),
    PAGEBOUND_JWT_ROLE_CLAIM: z.string().default("role"),
    PAGEBOUND_JWT_STAFF_ROLE: z.string().default("staff"),
    PAGEBOUND_JWT_METRICS_ROLE: z.string().default("metrics"),
    PAGEBOUND_JWT_HANDLE_CLAIM: z.string().default("sub"),
    PAGEBOUND_JWT_ISSUER: z.string().optional(),
    PAGEBOUND_JWT_AUDIENCE: z.string().optional(),
  })
  .refine((settings) => !(settings.PAGEBOUND_JWT_SECRET && settings.PAGEBOUND_JWKS_URL), {
    path: ["PAGEBOUND_JWT_SECRET"],
    error: "and PAGEBOUND_JWKS_URL are both set; keep one",
  })
  .superRefine((settings, context) => {
    for (const name of ["PAGEBOUND_JWT_ISSUER", "PAGEBOUND_JWT_AUDIENCE"] as const) {
      if (!settings.PAGEBOUND_JWKS_URL || settings[name]) continue;
      const message =
        "must be set with PAGEBOUND_JWKS_URL, or the provider's tokens for other applications would pass";
      context.addIssue({ code: "custom", path: [name], message });
    }
  });

/** docs/deployment.md describes each of these. */
export const serverSettings = z
  .object({
    NODE_ENV: z.string().optional(),
    PORT: port.default(4000),
    HOST: z.string().default("127.0.0.1"),
    PAGEBOUND_WORKERS: workers.default(1),
    DATABASE_REPLICA_URLS: list(postgresUrl),
    PAGEBOUND_POOL_SIZE: whole(1).default(10),
    PAGEBOUND_CORS_ORIGINS: list(origin),
    PAGEBOUND_INTROSPECTION: z.stringbool("must be true or false").optional(),
    // A path may have spaces.
    PAGEBOUND_TRUSTED_DOCUMENTS: list(z.string(), /\s*,\s*/),
    PAGEBOUND_TRUSTED_ONLY: z.stringbool("must be true or false").default(false),
    PAGEBOUND_SUBSCRIPTION_POLL_MS: whole(10).default(100),
    PAGEBOUND_LOG_LEVEL: z.enum(LOG_LEVELS, `must be one of ${LOG_LEVELS.join(", ")}`).default("info"),
    PAGEBOUND_DRAIN_DELAY_MS: whole(0).default(0),
    PAGEBOUND_DRAIN_TIMEOUT_MS: whole(0).default(25_000),
    PAGEBOUND_STATEMENT_TIMEOUT_MS: whole(1).default(10_000),
    PAGEBOUND_RECEIVE_TIMEOUT_MS: whole(1).default(30_000),
    PAGEBOUND_MAX_REPLICA_LAG_MS: whole(1).default(30_000),
    PAGEBOUND_MAX_BODY_BYTES: whole(1).default(1_048_576),
    PAGEBOUND_MAX_DOCUMENT_LENGTH: whole(1).default(100_000),
    PAGEBOUND_MAX_TOKENS: whole(1).default(5000),
    PAGEBOUND_MAX_SELECTIONS: whole(1).default(1000),
    PAGEBOUND_MAX_REPEATS: whole(1).default(50),
    PAGEBOUND_MAX_DEPTH: whole(1).default(20),
    PAGEBOUND_MAX_ALIASES: whole(0).default(50),
    PAGEBOUND_MAX_LIST_LENGTH: whole(1).default(1000),
    PAGEBOUND_MAX_OBJECT_FIELDS: whole(1).default(1000),
    PAGEBOUND_MAX_VARIABLE_DEPTH: whole(1, 1000).default(100),
    PAGEBOUND_MAX_COST: whole(1).default(50_000),
    PAGEBOUND_MAX_REPLY_BYTES: whole(1).default(16_777_216),
    PAGEBOUND_MAX_INTROSPECTION_BYTES: whole(1).default(1_048_576),
    PAGEBOUND_MAX_HELD_BYTES: whole(1, Number.MAX_SAFE_INTEGER).default(268_435_456),
    PAGEBOUND_CALLER_SHARE: whole(1, 100).default(80),
    PAGEBOUND_MAX_PENDING_REQUESTS: whole(1).default(256),
    PAGEBOUND_MAX_SUBSCRIPTIONS: whole(1).default(2000),
    PAGEBOUND_MAX_EXPORTS: whole(1).default(4),
    PAGEBOUND_MAX_IMPORT_BYTES: whole(1, Number.MAX_SAFE_INTEGER).default(104_857_600),
  })
  .and(authSettings);

export type Settings = z.output<typeof serverSettings>;
export type AuthSettings = z.output<typeof authSettings>;

/** Reads settings by their schema. An empty variable counts as unset. Errors never show a value, as some are secret. */
export function readSettings<Schema extends z.ZodType>(
  schema: Schema,
  env: NodeJS.ProcessEnv,
): z.output<Schema> {
  const result = schema.safeParse(Object.fromEntries(Object.entries(env).filter(([, value]) => value)));
  if (result.success) return result.data;
  throw new Error(
    result.error.issues.map(({ path, message }) => `${String(path[0])} ${message}.`).join("\n"),
  );
}

/** Without a way to check tokens, the server is for local work. */
export function isLocal(settings: AuthSettings): boolean {
  return !settings.PAGEBOUND_JWT_SECRET && !settings.PAGEBOUND_JWKS_URL;
}

/** With tokens it is off unless asked for: it needs no token, and Sandbox runs a script from Apollo's site on our origin. */
export function hasIntrospection(settings: Settings): boolean {
  return settings.PAGEBOUND_INTROSPECTION ?? isLocal(settings);
}

/** Local mode makes every caller staff, so it must not be what a deployment falls into when a variable is missing. */
export function refuseAccidentalLocalMode(settings: Settings, env: NodeJS.ProcessEnv): void {
  if (!isLocal(settings)) return;
  const stray = Object.keys(env).find((name) => /^PAGEBOUND_JW(T|KS)_/.test(name) && env[name] !== undefined);
  const sign = [
    !isLoopback(settings.HOST) && `HOST is ${settings.HOST}`,
    settings.NODE_ENV === "production" && "NODE_ENV is production",
    stray && `${stray} is set${env[stray] ? "" : " and empty"}`,
  ].find(Boolean);
  if (sign)
    throw new Error(
      `${sign}, so set PAGEBOUND_JWT_SECRET or PAGEBOUND_JWKS_URL. Without one, every caller is staff, which is for local work only.`,
    );
}
