import { describe, expect, it } from "@jest/globals";
import { once } from "node:events";
import { request, type IncomingMessage } from "node:http";
import { connect } from "node:net";
import { text } from "node:stream/consumers";
import { anApi, WITH_AUTH, type Api } from "../support/api.js";
import { aServerProcess, eventually } from "../support/cli.js";
import { aClient } from "../support/client.js";

const local = await anApi();
const { database } = local;
const QUERY_PATH = "/graphql?query=%7B__typename%7D";

/** Not fetch, which will not send a Host of our choosing. */
async function ask({ origin }: Api, headers: Record<string, string>, path = QUERY_PATH, method = "GET") {
  const sent = request(origin + path, { method, headers: { "apollo-require-preflight": "1", ...headers } });
  const [response] = (await once(sent.end(), "response")) as [IncomingMessage];
  response.resume();
  return { status: response.statusCode, allowed: response.headers["access-control-allow-origin"] };
}

function preflight(api: Api, origin: string) {
  return ask(api, { origin, "access-control-request-method": "POST" }, "/graphql", "OPTIONS");
}

describe("with no way to check tokens, the server", () => {
  it("says that it is for local work, and treats callers as staff", async () => {
    const server = await aServerProcess({ DATABASE_URL: database.url });
    await eventually(() => server.output.stderr.includes("For local work only: every caller is staff."));
    const write = `mutation { createProduct(input: { sku: "MUG", name: "Mug" }) { product { sku } } }`;

    expect(await aClient(server.url).query(write)).toEqual({ createProduct: { product: { sku: "MUG" } } });
  });

  it.each(["forwarded", "x-forwarded-for", "x-forwarded-host", "x-forwarded-proto", "x-real-ip", "via"])(
    "refuses a request to which a proxy has added %s",
    async (name) => expect(await ask(local, { [name]: "localhost" })).toEqual({ status: 403 }),
  );

  it("refuses what nginx's plain proxy_pass sends, and names the mend", async () => {
    const { port, host } = new URL(local.origin);
    const socket = connect(Number(port), "127.0.0.1");
    socket.write(`GET /lines.csv HTTP/1.0\r\nHost: ${host}\r\nConnection: close\r\n\r\n`);

    expect(await text(socket)).toMatch(/^HTTP\/1.1 403 .*set PAGEBOUND_JWT_SECRET/s);
  });

  it("refuses Apollo's pages while Sandbox is off, and not a local one", async () => {
    const api = await anApi({ PAGEBOUND_INTROSPECTION: "false" }, database);

    expect(await ask(api, { origin: "https://studio.apollographql.com" })).toEqual({ status: 403 });
    expect(await ask(api, { origin: "http://localhost:5173" })).toMatchObject({ status: 200 });
  });

  it.each(["localhost", "localhost:4000", "app.localhost:80", "127.0.0.1:1", "[::1]:4000"])(
    "answers to the Host %s",
    async (host) => expect(await ask(local, { host })).toEqual({ status: 200 }),
  );

  it.each(["shop.example", "localhost.example", "127.0.0.1.example:4000", "notlocalhost"])(
    "refuses the Host %s on every route",
    async (host) => {
      for (const path of [QUERY_PATH, "/orders/A/lines.csv", "/metrics", "/"])
        expect(await ask(local, { host }, path)).toEqual({ status: 403 });
    },
  );

  it.each([
    "http://localhost:5173",
    "http://127.0.0.1:3000",
    "http://[::1]:3000",
    "https://studio.apollographql.com",
    "https://sandbox.embed.apollographql.com",
  ])("lets a page at %s call", async (origin) => {
    expect(await preflight(local, origin)).toEqual({ status: 204, allowed: origin });
    expect(await ask(local, { origin })).toEqual({ status: 200, allowed: origin });
  });

  it.each(["https://shop.example", "null", "http://localhost.example", "http://localhost@shop.example"])(
    "refuses a page at %s",
    async (origin) => {
      expect(await preflight(local, origin)).toEqual({ status: 403 });
      expect(await ask(local, { origin })).toEqual({ status: 403 });
    },
  );

  it("lets in the listed origins, but never all", async () => {
    const api = await anApi({ PAGEBOUND_CORS_ORIGINS: "https://shop.example, *" }, database);

    expect(await ask(api, { origin: "https://shop.example" })).toMatchObject({ status: 200 });
    expect(await ask(api, { origin: "https://other.example" })).toEqual({ status: 403 });
  });
});

describe("in local mode, a GET with no header that needs a preflight", () => {
  const accept = "application/graphql-response+json, application/graphql+json, application/json";
  const browser = { accept, "user-agent": "Mozilla/5.0", "apollo-require-preflight": "" };

  it.each([
    ["urql in Node", 200, { accept, "apollo-require-preflight": "" }],
    ["urql on the server's own page", 200, { ...browser, "sec-fetch-site": "same-origin" }],
    [
      "urql on a local page",
      200,
      { ...browser, "sec-fetch-site": "cross-site", origin: "http://127.0.0.1:5173" },
    ],
    [
      "urql on a foreign page",
      403,
      { ...browser, "sec-fetch-site": "cross-site", origin: "https://shop.example" },
    ],
    [
      "a foreign no-cors fetch",
      403,
      { ...browser, "sec-fetch-site": "cross-site", "sec-fetch-dest": "empty" },
    ],
    ["a foreign link", 400, { ...browser, "sec-fetch-site": "cross-site", "sec-fetch-dest": "document" }],
    ["an old browser's no-cors fetch", 400, browser],
    ["an old browser's image", 400, { ...browser, accept: "image/*,*/*" }],
  ])("from %s gets %i", async (_name, status, headers) => {
    expect(await ask(local, headers)).toMatchObject({ status });
  });

  it("starts no export for a foreign page's image", async () => {
    const image = { "sec-fetch-site": "cross-site", "sec-fetch-dest": "image" };
    expect(await ask(local, image, "/orders/A/lines.csv")).toEqual({ status: 403 });
  });
});

describe("with tokens, the server", () => {
  const withOrigins = (PAGEBOUND_CORS_ORIGINS: string) =>
    anApi({ ...WITH_AUTH, PAGEBOUND_CORS_ORIGINS }, database);

  it("answers to any Host", async () => {
    expect(await ask(await withOrigins(""), { host: "shop.example" })).toEqual({ status: 200 });
  });

  it.each([
    ["", "http://localhost:5173", false],
    ["https://a.example,https://b.example", "https://b.example", true],
    ["https://a.example", "https://a.example.org", false],
    ["https://A.example:443", "https://a.example", true],
    ["*", "https://c.example", true],
  ])("given the origins %j, lets %s read: %s", async (listed, origin, lets) => {
    const api = await withOrigins(listed);
    const allowed = lets ? origin : undefined;

    expect((await preflight(api, origin)).allowed).toBe(allowed);
    expect(await ask(api, { origin }, "/metrics")).toEqual({ status: 401, allowed });
  });

  it.each(["shop.example", "https://shop.example/", "https://*.shop.example"])(
    "does not start with the origin %s, which no browser sends",
    (origin) => expect(withOrigins(origin)).rejects.toThrow("PAGEBOUND_CORS_ORIGINS must list origins like"),
  );
});
