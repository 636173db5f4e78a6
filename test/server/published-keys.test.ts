import { afterEach, expect, it, jest } from "@jest/globals";
import { exportJWK, exportSPKI, generateKeyPair } from "jose";
import { randomUUID } from "node:crypto";
import { once } from "node:events";
import { createServer } from "node:http";
import type { AddressInfo } from "node:net";
import { anApi } from "../support/api.js";
import { range } from "../support/builders.js";
import { aDatabase, atEnd } from "../support/database.js";
import { answerFrom, aToken, bytes, NOT_OURS, type Signing } from "./signing.js";

const database = await aDatabase();
const NO_KEYS = "503 The keys for checking tokens could not be fetched. Try again shortly.";
const MINUTE = 60_000;

async function aKey(kid: string | undefined, alg = "RS256") {
  const { publicKey, privateKey } = await generateKeyPair(alg);
  return { alg, kid, key: privateKey, publicKey, jwk: { ...(await exportJWK(publicKey)), kid } };
}
type Key = Awaited<ReturnType<typeof aKey>>;
const [one, two] = [await aKey("one"), await aKey("two")];

let skippedMs = 0;
const realNow = Date.now.bind(Date);
jest.spyOn(Date, "now").mockImplementation(() => realNow() + skippedMs);
const skipAhead = (ms: number) => (skippedMs += ms);
afterEach(() => void (skippedMs = 0));

const OURS = { PAGEBOUND_JWT_ISSUER: "https://id.example", PAGEBOUND_JWT_AUDIENCE: "orders" };

async function aProvider(keys: Key[], settings = {}) {
  const provider = { keys, status: 200, headers: {}, fetches: 0 };
  const server = createServer((_request, response) => {
    provider.fetches++;
    response.writeHead(provider.status, provider.headers);
    response.end(JSON.stringify({ keys: provider.keys.map(({ jwk }) => jwk) }));
  });
  await once(server.listen(0, "127.0.0.1"), "listening");
  atEnd(() => server.close());
  const PAGEBOUND_JWKS_URL = `http://127.0.0.1:${(server.address() as AddressInfo).port}/keys`;
  const api = await anApi({ PAGEBOUND_JWKS_URL, ...OURS, ...settings }, database);
  const answer = ({ alg, kid, key }: Signing, claims: unknown = {}) =>
    answerFrom(
      api,
      aToken(
        { jti: randomUUID(), iss: OURS.PAGEBOUND_JWT_ISSUER, aud: "orders", ...(claims as object) },
        { alg, kid, key },
      ),
    );
  return { provider, answer, log: api.log };
}

it("takes only the provider's key and the set algorithm, and fetches once for good tokens", async () => {
  const { provider, answer } = await aProvider([one]);
  expect([await answer(one), await answer(one), provider.fetches]).toEqual(["200", "200", 1]);

  const forged = [
    { ...one, key: two.key },
    two,
    { ...one, alg: "HS256", key: bytes(await exportSPKI(one.publicKey)) },
  ];
  expect(await Promise.all(forged.map(answer))).toEqual([NOT_OURS, NOT_OURS, NOT_OURS]);
});

it("refuses the provider's token for another application", async () => {
  const { answer } = await aProvider([one]);

  expect(await answer(one, { aud: "mail" })).toBe("401 The token's aud claim is missing or wrong.");
});

it("has a setting for the algorithm", async () => {
  const key = await aKey("one", "ES256");

  expect(await (await aProvider([key])).answer(key)).toBe(NOT_OURS);
  expect(await (await aProvider([key], { PAGEBOUND_JWKS_ALGORITHM: "ES256" })).answer(key)).toBe("200");
});

it.each([
  ["a new kid", two],
  ["the same kid", { ...two, kid: "one", jwk: { ...two.jwk, kid: "one" } }],
  ["no kid", { ...two, kid: undefined }],
])("takes a key that was rotated a moment ago, with %s", async (_name, next) => {
  const { provider, answer } = await aProvider([one]);
  await answer(one);
  provider.keys = [next];

  expect(await answer(next)).toBe("200");
});

it("tries each key on offer for a token with no kid", async () => {
  const { answer } = await aProvider([one, two]);
  const answers = [one, two, await aKey("three")].map((key) => answer({ ...key, kid: undefined }));

  expect(await Promise.all(answers)).toEqual(["200", "200", NOT_OURS]);
});

it("lets made-up keys share their fetches", async () => {
  const { provider, answer } = await aProvider([one]);
  await Promise.all(range(1, 20).map((n) => answer({ ...one, kid: `made-up-${n}` })));

  expect(provider.fetches).toBeLessThan(10);
});

it("drops a withdrawn key after ten minutes", async () => {
  const { provider, answer } = await aProvider([one]);
  await answer(one);
  provider.keys = [two];
  skipAhead(11 * MINUTE);

  expect(await answer(one)).toBe(NOT_OURS);
});

it("serves on known keys for a day of outage, logs the cause, and recovers", async () => {
  const { provider, answer, log } = await aProvider([one]);
  await answer(one);
  provider.status = 500;
  skipAhead(23 * 60 * MINUTE);
  expect([await answer(one), await answer(two)]).toEqual(["200", NO_KEYS]);

  skipAhead(2 * 60 * MINUTE);
  expect(await answer(one)).toBe(NO_KEYS);
  expect(log.join()).toContain("keys could not be fetched");

  provider.status = 200;
  expect(await answer(one)).toBe("200");
});

it("follows no redirect", async () => {
  const { provider, answer } = await aProvider([one]);
  Object.assign(provider, { status: 302, headers: { location: "/moved" } });

  expect(await answer(one)).toBe(NO_KEYS);
});
