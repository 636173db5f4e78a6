import { z } from "zod";
import { isLoopbackUrl } from "../loopback.js";
import { whole } from "../whole-number.js";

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
          (url.startsWith("https://") || (url.startsWith("http://") && isLoopbackUrl(url))),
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
    PAGEBOUND_JWT_HANDLE_CLAIM: z.string().default("sub"),
    PAGEBOUND_JWT_ISSUER: z.string().optional(),
    PAGEBOUND_JWT_AUDIENCE: z.string().optional(),
  })
  .refine((settings) => !(settings.PAGEBOUND_JWT_SECRET && settings.PAGEBOUND_JWKS_URL), {
    path: ["PAGEBOUND_JWT_SECRET"],
    error: "and PAGEBOUND_JWKS_URL are both set; keep one",
  });

export type AuthSettings = z.output<typeof authSettings>;

/** Without a way to check tokens, the server is for local work. */
export function isLocal(settings: AuthSettings): boolean {
  return !settings.PAGEBOUND_JWT_SECRET && !settings.PAGEBOUND_JWKS_URL;
}
