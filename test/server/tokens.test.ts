import { afterEach, describe, expect, it, jest } from "@jest/globals";
import { UnsecuredJWT } from "jose";
import { startServer } from "../../src/server/start-server.js";
import { anApi, WITH_AUTH, type Api } from "../support/api.js";
import { aCustomer, anOrder } from "../support/builders.js";
import { runCli } from "../support/cli.js";
import { aClient } from "../support/client.js";
import { answerFrom, aToken, bytes, inSeconds, NOT_OURS, QUERY } from "./signing.js";

const api = await anApi(WITH_AUTH);
await anOrder(api, { number: "A-1" });

const answerTo = (token: string | Promise<string>, server: Api = api) => answerFrom(server, token);
const wrongClaim = (name: string) => `401 The token's ${name} claim is missing or wrong.`;

afterEach(() => void jest.restoreAllMocks());

describe("with a secret", () => {
  it.each([
    ["a good token", () => aToken(), "200"],
    ["an expired token", () => aToken({ exp: inSeconds(-1) }), "401 The token has expired."],
    ["a token with no expiry", () => aToken({ exp: undefined }), wrongClaim("exp")],
    ["a token that is not yet valid", () => aToken({ nbf: inSeconds(300) }), wrongClaim("nbf")],
    [
      "a token from a clock that is a little ahead",
      () => aToken({ nbf: inSeconds(20), iat: inSeconds(20) }),
      "200",
    ],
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
    const exp = inSeconds(3600);
    const token = await aToken({ exp });
    const now = jest.spyOn(Date, "now").mockReturnValue(exp * 1000 - 1);
    expect(await answerTo(token)).toBe("200");
    now.mockReturnValue(exp * 1000);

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

describe("claims as providers issue them", () => {
  const ROLE = "PAGEBOUND_JWT_ROLE_CLAIM";
  const HANDLE = "PAGEBOUND_JWT_HANDLE_CLAIM";
  const customers = Promise.all(["ann@shop.example", "42"].map((handle) => aCustomer(api, { handle })));

  /** "staff", a customer's handle, or the status of a refusal. */
  async function takenFor(server: Api, token: string) {
    const client = aClient(server.url, token);
    if ((await client.get("/metrics")).ok) return "staff";
    const { status, data } = await client.send("{ customers { nodes { handle } } }");
    return data?.customers.nodes[0].handle ?? status;
  }

  it.each<[Record<string, string>, object, string | number]>([
    [{ [ROLE]: "roles" }, { roles: ["user", "staff"] }, "staff"],
    [{ [ROLE]: "roles" }, { roles: ["staffer", "not staff"], role: "staff" }, "42"],
    [{ [ROLE]: "realm_access.roles" }, { realm_access: { roles: ["staff"] } }, "staff"],
    [{ [ROLE]: "realm_access.roles" }, { realm_access: null }, "42"],
    [
      { [ROLE]: "cognito:groups", PAGEBOUND_JWT_STAFF_ROLE: "Shop Admins" },
      { "cognito:groups": ["Shop Admins"] },
      "staff",
    ],
    [
      { [ROLE]: "https://shop.example/app.roles" },
      { "https://shop.example/app": { roles: "staff" } },
      "staff",
    ],
    [{ [HANDLE]: "email" }, { email: "ann@shop.example", email_verified: true }, "ann@shop.example"],
    [{ [HANDLE]: "email" }, { email: "ann@shop.example", email_verified: "true" }, "ann@shop.example"],
    [{ [HANDLE]: "email" }, { email: "ann@shop.example" }, 403],
    [{ [HANDLE]: "https://shop.example/email" }, { "https://shop.example/email": "ann@shop.example" }, 403],
    [{ [HANDLE]: "user.email" }, { user: { email: "42", email_verified: true } }, "42"],
    [{ [HANDLE]: "phone_number" }, { phone_number: "42", email_verified: true }, 403],
    [{ [HANDLE]: "email" }, { email: "ann@shop.example", email_verified: false }, 403],
    [{ [HANDLE]: "email" }, {}, 401],
    [{ [HANDLE]: "shop.customer" }, { sub: "other", shop: { customer: 42 } }, "42"],
  ])("with %j, a token with %j is %s", async (settings, claims, outcome) => {
    await customers;
    const server = await anApi({ ...WITH_AUTH, ...settings }, api.database);
    expect(await takenFor(server, await aToken({ role: undefined, sub: "42", ...claims }))).toBe(outcome);
  });

  it("our own tokens follow the same settings", async () => {
    await customers;
    const settings = { [ROLE]: "realm_access.roles", [HANDLE]: "email", PAGEBOUND_JWT_STAFF_ROLE: "admin" };
    const server = await anApi({ ...WITH_AUTH, ...settings }, api.database);

    expect(await takenFor(server, await server.tokenFor({ role: "staff" }))).toBe("staff");
    expect(await takenFor(server, await server.tokenFor({ role: "customer", handle: "42" }))).toBe("42");
  });
});

it("a scraper's token reads the metrics, and nothing else", async () => {
  const scraper = aClient(api.url, await api.tokenFor({ role: "metrics" }));
  const statusOf = async (path: string, method = "GET") => (await scraper.get(path, { method })).status;

  expect([
    await statusOf("/metrics"),
    await statusOf("/lines.csv"),
    await statusOf("/import", "POST"),
  ]).toEqual([200, 403, 403]);
  for (const document of [
    QUERY,
    "{ __typename }",
    "{ ordrs }",
    "mutation { createOrder(input: {}) { __typename } }",
  ])
    expect(await scraper.errors(document)).toEqual(["FORBIDDEN: This token may only read /metrics."]);
});

describe("the server does not start", () => {
  const PROVIDER = {
    PAGEBOUND_JWKS_URL: "https://keys.invalid/",
    PAGEBOUND_JWT_ISSUER: "id",
    PAGEBOUND_JWT_AUDIENCE: "orders",
  };
  const FOR_OTHERS =
    "must be set with PAGEBOUND_JWKS_URL, or the provider's tokens for other applications would pass.";
  const ALL_STAFF =
    "so set PAGEBOUND_JWT_SECRET or PAGEBOUND_JWKS_URL. Without one, every caller is staff, which is for local work only.";

  it.each([
    [
      { PAGEBOUND_JWT_SECRET: "x".repeat(31) },
      'PAGEBOUND_JWT_SECRET is too weak: it must be at least 32 bytes. Make one with "openssl rand -base64 32".',
    ],
    [
      { ...PROVIDER, PAGEBOUND_JWKS_URL: "http://keys.invalid/" },
      "PAGEBOUND_JWKS_URL must be an https:// URL.",
    ],
    [{ ...PROVIDER, PAGEBOUND_JWT_ISSUER: "" }, `PAGEBOUND_JWT_ISSUER ${FOR_OTHERS}`],
    [{ ...PROVIDER, PAGEBOUND_JWT_AUDIENCE: "" }, `PAGEBOUND_JWT_AUDIENCE ${FOR_OTHERS}`],
    [{ NODE_ENV: "production" }, `NODE_ENV is production, ${ALL_STAFF}`],
    [{ HOST: "0.0.0.0" }, `HOST is 0.0.0.0, ${ALL_STAFF}`],
    [{ PAGEBOUND_JWT_SECRET: "" }, `PAGEBOUND_JWT_SECRET is set and empty, ${ALL_STAFF}`],
    [{ PAGEBOUND_JWKS_URL: "" }, `PAGEBOUND_JWKS_URL is set and empty, ${ALL_STAFF}`],
    [{ PAGEBOUND_JWT_SECERT: "misspelt" }, `PAGEBOUND_JWT_SECERT is set, ${ALL_STAFF}`],
    [
      { ...WITH_AUTH, NODE_ENV: "production", DATABASE_URL: "" },
      "DATABASE_URL is set and empty. To serve the embedded store in production, unset it.",
    ],
    [{ ...WITH_AUTH, ...PROVIDER }, "PAGEBOUND_JWT_SECRET and PAGEBOUND_JWKS_URL are both set; keep one."],
  ])("with %j", async (settings, message) => {
    const env = { DATABASE_URL: api.database.url, PORT: "0", ...settings };

    await expect(startServer({}, { env })).rejects.toThrow(message);
  });
});
