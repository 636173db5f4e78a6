import { z } from "zod";
import { postgresUrl } from "../db/url.js";
import { authSettings } from "./auth/settings.js";
import { whole } from "./whole-number.js";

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
    PAGEBOUND_MAX_SLOW_STATEMENTS: whole(1).default(1),
    PAGEBOUND_CALLER_SHARE: whole(1, 100).default(80),
    PAGEBOUND_MAX_PENDING_REQUESTS: whole(1).default(256),
    PAGEBOUND_MAX_SUBSCRIPTIONS: whole(1).default(2000),
    PAGEBOUND_MAX_EXPORTS: whole(1).default(4),
    PAGEBOUND_MAX_IMPORT_BYTES: whole(1, Number.MAX_SAFE_INTEGER).default(104_857_600),
  })
  .and(authSettings);

export type Settings = z.output<typeof serverSettings>;
