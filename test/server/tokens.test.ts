import { once } from "node:events";
import { createServer } from "node:http";
import type { AddressInfo } from "node:net";
import { describe, expect, it } from "@jest/globals";
import { exportJWK, exportSPKI, generateKeyPair, SignJWT, UnsecuredJWT, type CryptoKey } from "jose";
import { anApi, WITH_AUTH, type Api } from "../support/api.js";
import { aCustomer, anOrder } from "../support/builders.js";
import { eventually, runCli } from "../support/cli.js";
import { aClient } from "../support/client.js";
import { atEnd } from "../support/database.js";

const api = await anApi(WITH_AUTH);
await anOrder(api, { number: "A-1" });

const QUERY = "{ products { totalCount } }";
const bytes = (text: string) => new TextEncoder().encode(text);
const inSeconds = (seconds: number) => Math.floor(Date.now() / 1000) + seconds;

interface Signing {
  alg?: string;
  kid?: string;
  key?: CryptoKey | Uint8Array;
}

function aToken(claims = {}, { key = bytes(WITH_AUTH.PAGEBOUND_JWT_SECRET), ...header }: Signing = {}) {
  return new SignJWT({ role: "staff", exp: inSeconds(600), ...claims })
    .setProtectedHeader({ alg: "HS256", ...header })
    .sign(key);
}

/** "200", or the status and the message. A query and an export must agree on it. */
async function answerTo(token: string | Promise<string>, { url }: Api = api) {
  const client = aClient(url, await token);
  const { status, errors = [] } = await client.send(QUERY);
  expect((await client.get("/orders/none/lines.csv")).status).toBe(status === 200 ? 404 : status);
  return [status, ...errors.map(({ message }) => message)].join(" ");
}

const NOT_OURS = "401 The token is malformed, or not signed with this server's key and algorithm.";
const wrongClaim = (name: string) => `401 The token's ${name} claim is missing or wrong.`;

describe("with a secret", () => {
  it.each([
    ["a good token", () => aToken(), "200"],
    ["an expired token", () => aToken({ exp: inSeconds(-1) }), "401 The token has expired."],
    ["a token with no expiry", () => aToken({ exp: undefined }), wrongClaim("exp")],
    ["a token that is not yet valid", () => aToken({ nbf: inSeconds(300) }), wrongClaim("nbf")],
    ["an unsigned token", () => new UnsecuredJWT({ role: "staff", exp: inSeconds(600) }).encode(), NOT_OURS],
    ["a token without its signature", async () => (await aToken()).replace(/[^.]+$/, ""), NOT_OURS],
    ["another secret's token", () => aToken({}, { key: bytes("x".repeat(32)) }), NOT_OURS],
    ["another algorithm's token", () => aToken({}, { alg: "HS512" }), NOT_OURS],
    ["nonsense", () => "a.b.c", NOT_OURS],
    ["two words", () => "a b", '401 The Authorization header must be "Bearer <token>".'],
    [
      "a token that names nobody",
      () => aToken({ role: "admin" }),
      `401 The token has neither role "staff" nor a customer's handle in sub.`,
    ],
  ])("the answer to %s is right", async (_name, token, answer) => {
    expect(await answerTo(token())).toBe(answer);
  });

  it("a refusal says how to authenticate", async () => {
    expect((await api.send(QUERY)).headers.get("www-authenticate")).toBe("Bearer");
  });

  it("a token that has been accepted still expires", async () => {
    const exp = inSeconds(3);
    const token = await aToken({ exp });
    expect(await answerTo(token)).toBe("200");
    await eventually(() => Date.now() >= exp * 1000);

    expect(await answerTo(token)).toBe("401 The token has expired.");
  });

  it("issuer and audience are checked when they are set", async () => {
    const settings = { ...WITH_AUTH, PAGEBOUND_JWT_ISSUER: "shop", PAGEBOUND_JWT_AUDIENCE: "orders" };
    const strict = await anApi(settings, api.database);
    const answer = (claims: object) => answerTo(aToken(claims), strict);

    expect(await answer({ iss: "shop", aud: ["mail", "orders"] })).toBe("200");
    expect(await answer({ iss: "other", aud: "orders" })).toBe(wrongClaim("iss"));
    expect(await answer({ aud: "orders" })).toBe(wrongClaim("iss"));
    expect(await answer({ iss: "shop", aud: "mail" })).toBe(wrongClaim("aud"));
    expect(await answer({ iss: "shop" })).toBe(wrongClaim("aud"));
    expect(await answerTo((await runCli(["token", "--staff"], settings)).stdout.trim(), strict)).toBe("200");
  });
});

describe("a customer's token", () => {
  const SHUT_OUT = "403 The token's customer is unknown, not yet authorized, or archived.";

  it("works from when they are authorized until they are archived", async () => {
    const { handle, id } = await aCustomer(api, { status: "REGISTERED" });
    const token = (await runCli(["token", "--customer", handle], WITH_AUTH)).stdout.trim();
    const staff = await api.asStaff();

    expect(await answerTo(token)).toBe(SHUT_OUT);
    await staff.query(`mutation { authorizeCustomers(ids: ["${id}"]) { __typename } }`);
    expect(await answerTo(token)).toBe("200");
    await staff.query(`mutation { archiveCustomers(ids: ["${id}"]) { __typename } }`);
    expect(await answerTo(token)).toBe(SHUT_OUT);
  });

  it.each(["unknown", "", "staff", "%", "a\0b", "\ud800"])("is refused for the handle %j", async (sub) => {
    await aCustomer(api);
    expect(await answerTo(aToken({ role: undefined, sub }))).toBe(SHUT_OUT);
  });
});

describe("with published keys", () => {
  async function aProvider(alg: string, settings = {}) {
    const { publicKey, privateKey } = await generateKeyPair(alg);
    const keys = [{ ...(await exportJWK(publicKey)), kid: "one" }];
    const provider = { status: 200, fetches: 0 };
    const server = createServer((_request, response) => {
      provider.fetches++;
      response.writeHead(provider.status).end(JSON.stringify({ keys }));
    });
    await once(server.listen(0, "127.0.0.1"), "listening");
    atEnd(() => server.close());
    const PAGEBOUND_JWKS_URL = `http://127.0.0.1:${(server.address() as AddressInfo).port}/keys`;
    const served = await anApi({ PAGEBOUND_JWKS_URL, ...settings }, api.database);
    const answer = (signing: Signing = {}) =>
      answerTo(aToken({}, { alg, kid: "one", key: privateKey, ...signing }), served);
    return { provider, publicKey, answer };
  }

  it("only the provider's key and the set algorithm will do, and the keys are fetched once", async () => {
    const { provider, publicKey, answer } = await aProvider("RS256");

    expect(await answer()).toBe("200");
    expect(provider.fetches).toBe(1);
    expect(await answer({ key: (await generateKeyPair("RS256")).privateKey })).toBe(NOT_OURS);
    expect(await answer({ kid: "two" })).toBe(NOT_OURS);
    expect(await answer({ alg: "HS256", key: bytes(await exportSPKI(publicKey)) })).toBe(NOT_OURS);
  });

  it("the algorithm is a setting", async () => {
    expect(await (await aProvider("ES256")).answer()).toBe(NOT_OURS);
    expect(await (await aProvider("ES256", { PAGEBOUND_JWKS_ALGORITHM: "ES256" })).answer()).toBe("200");
  });

  it("the provider's outage is a 503 that passes", async () => {
    const { provider, answer } = await aProvider("RS256");
    provider.status = 500;
    expect(await answer()).toBe("503 The keys for checking tokens could not be fetched. Try again shortly.");

    provider.status = 200;
    expect(await answer()).toBe("200");
  });
});

describe("the server does not start", () => {
  it.each([
    [
      { PAGEBOUND_JWT_SECRET: "x".repeat(31) },
      'PAGEBOUND_JWT_SECRET is too weak: it must be at least 32 bytes. Make one with "openssl rand -base64 32".',
    ],
    [{ PAGEBOUND_JWKS_URL: "http://keys.invalid/" }, "PAGEBOUND_JWKS_URL must be an https:// URL."],
    [
      { ...WITH_AUTH, PAGEBOUND_JWKS_URL: "https://keys.invalid/" },
      "PAGEBOUND_JWT_SECRET and PAGEBOUND_JWKS_URL are both set; keep one.",
    ],
  ])("with %j", async (settings, message) => {
    const ended = await runCli(["serve"], { DATABASE_URL: api.database.url, PORT: "0", ...settings });
    expect(ended).toEqual({ code: 1, stdout: "", stderr: `${message}\n` });
  });
});
