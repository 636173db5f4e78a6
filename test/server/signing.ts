import { expect } from "@jest/globals";
import { SignJWT, type CryptoKey } from "jose";
import { WITH_AUTH } from "../support/api.js";
import { aClient } from "../support/client.js";

export const QUERY = "{ products { totalCount } }";
export const NOT_OURS = "401 The token is malformed, or not signed with this server's key and algorithm.";
export const bytes = (text: string) => new TextEncoder().encode(text);
export const inSeconds = (seconds: number) => Math.floor(Date.now() / 1000) + seconds;

export interface Signing {
  alg?: string;
  kid?: string;
  key?: CryptoKey | Uint8Array;
}

export function aToken(
  claims = {},
  { key = bytes(WITH_AUTH.PAGEBOUND_JWT_SECRET), ...header }: Signing = {},
) {
  return new SignJWT({ role: "staff", exp: inSeconds(3600), ...claims })
    .setProtectedHeader({ alg: "HS256", ...header })
    .sign(key);
}

/** "200", or the status and the message. A query and an export must agree on it. */
export async function answerFrom({ url }: { url: string }, token: string | Promise<string>) {
  const client = aClient(url, await token);
  const [{ status, errors = [] }, download] = await Promise.all([
    client.send(QUERY),
    client.get("/orders/none/lines.csv"),
  ]);
  expect(download.status).toBe(status === 200 ? 404 : status);
  return [status, ...errors.map(({ message }) => message)].join(" ");
}
