import { describe, expect, it } from "@jest/globals";
import { randomUUID } from "node:crypto";
import { anApi, WITH_AUTH, type Api } from "../support/api.js";
import { aRawRequest } from "./raw-request.js";

const api = await anApi();
const CREATE = 'mutation { createProduct(input: { sku: "MUG", name: "Mug" }) { __typename } }';

/** The status, then the data or each error's code and message. */
async function answerOf(pending: Promise<Response>) {
  const response = await pending;
  const { data, errors } = (await response.json()) as {
    data?: object;
    errors?: { message: string; extensions: { code: string } }[];
  };
  return [
    response.status,
    ...(errors?.map((error) => `${error.extensions.code}: ${error.message}`) ?? [data]),
  ];
}

const post = (body: object, accept = "*/*", { get }: Api = api) =>
  answerOf(
    get("/graphql", {
      method: "POST",
      headers: { "content-type": "application/json", accept },
      body: JSON.stringify(body),
    }),
  );

it.each(["text/plain", "text/html", "application/json;q=0", "multipart/mixed"])(
  "refuses a mutation that accepts only %s before it runs",
  async (accept) => {
    expect(await post({ query: CREATE }, accept)).toEqual([
      406,
      "BAD_REQUEST: The accept header must allow application/json or application/graphql-response+json.",
    ]);
    expect(await api.sql`select from products`).toHaveLength(0);
  },
);

it("cuts off a body that stalls at the stated time, and not a slow answer", async () => {
  const hasty = await anApi({ PAGEBOUND_RECEIVE_TIMEOUT_MS: "1000" }, api.database);
  const holder = await api.sql.reserve();
  await holder.unsafe("begin; lock table products");
  const slow = hasty.query("{ products { nodes { id } } }");

  expect(await aRawRequest(hasty, { query: CREATE, withheld: 1 }).whole()).toMatch(
    /^HTTP\/1.1 408 .*The body did not arrive within 1000 ms \(PAGEBOUND_RECEIVE_TIMEOUT_MS\)/s,
  );
  await holder`rollback`;
  holder.release();
  expect(await slow).toEqual({ products: { nodes: [] } });
});

it.each([
  { version: 2, sha256Hash: "abc" },
  { version: 1, sha256Hash: {} },
  { version: 1, sha256Hash: { toString: 1 } },
  { version: 1, sha256Hash: 7 },
  { version: 1 },
  "yes",
])("takes the persisted query %j for a bad request", async (persistedQuery) => {
  const BAD = [422, expect.stringMatching(/^BAD_REQUEST: A persisted query needs/)];

  expect(await post({ extensions: { persistedQuery } })).toEqual(BAD);
  expect(await post({ query: "{ __typename }", extensions: { persistedQuery } })).toEqual(BAD);
});

it.each<[object, string?]>([
  [{}],
  [{ operationName: null, variables: null, extensions: null }],
  [{ operationName: "" }],
  [{ operationName: "Other" }],
  [{ operationName: 0 }],
  [{ variables: { first: -1 } }],
  [{ variables: { first: "x" } }],
  [{ variables: { first: "x" } }, "application/graphql-response+json"],
  [{ variables: "{}" }],
  [{ variables: [] }],
  [{ extensions: [] }],
  [{ extensions: { clientLibrary: {} } }],
  [{ extensions: { persistedQuery: { version: 1, sha256Hash: "abc" } } }],
  [{}, "text/plain"],
])("answers %j for a known document as for a new one", async (rest, accept = "*/*") => {
  const query = `query Mine($first: Int) { products(first: $first) { nodes { id } } } # ${randomUUID()}`;
  async function reply(body: object) {
    const headers = { "content-type": "application/json", accept };
    const response = await api.get("/graphql", { method: "POST", headers, body: JSON.stringify(body) });
    return [response.status, response.headers.get("content-type"), await response.text()];
  }
  const first = await reply({ query, ...rest });
  await reply({ query });

  expect(await reply({ query, ...rest })).toEqual(first);
});

it.each(["text/plain", "TEXT/plain; charset=utf-8", "application/xml", "application/x-www-form-urlencoded"])(
  "answers a body of %s with 415",
  async (type) => {
    const body = JSON.stringify({ query: "{ __typename }" });
    const response = await api.get("/graphql", { method: "POST", headers: { "content-type": type }, body });

    expect([response.status, (await response.json()).errors[0].extensions.code]).toEqual([
      415,
      "BAD_REQUEST",
    ]);
  },
);

describe.each(["*/*", "application/json", "application/graphql-response+json"])("accepting %s", (accept) => {
  const FAILURE = "application/graphql-response+json";
  const SUCCESS = accept === "*/*" ? "application/json" : accept;

  it.each([
    ['{ "query": "{ __typename }", "variables": null, "other": 1 }', 200, SUCCESS],
    ['{ "query": "{ orders(first: -1) { totalCount } }" }', 294, SUCCESS],
    ['{ "query":', 400, FAILURE],
    ['{ "query": "{" }', 400, FAILURE],
    ['{ "qeury": "{ __typename }" }', 422, FAILURE],
    ['{ "query": "{ __typename }", "variables": [7] }', 422, FAILURE],
    ['{ "query": "{ ordrs }" }', 422, FAILURE],
    ['{ "query": "query A { __typename } query B { __typename }" }', 422, FAILURE],
    [
      '{ "query": "query ($n: Int) { orders(first: $n) { totalCount } }", "variables": { "n": "x" } }',
      422,
      FAILURE,
    ],
  ])("%s gets the status %i, as GraphQL over HTTP has it", async (body, status, type) => {
    const headers = { "content-type": "application/json", accept };
    const response = await api.get("/graphql", { method: "POST", headers, body });

    expect([response.status, response.headers.get("content-type")]).toEqual([
      status,
      `${type}; charset=utf-8`,
    ]);
  });
});

it("takes a GET's empty parameters for absent, and names the methods that it allows", async () => {
  const headers = { accept: "application/json" };
  const put = await api.get("/graphql", { method: "PUT" });

  expect(await answerOf(api.get("/graphql?query={__typename}&variables=&extensions=", { headers }))).toEqual([
    200,
    { __typename: "Query" },
  ]);
  expect([put.status, put.headers.get("allow")]).toEqual([405, "GET, POST"]);
});

describe("an empty operationName", () => {
  it.each(["{ __typename }", "query Named { __typename }"])("is as if absent, for %s", async (query) => {
    expect(await post({ query, operationName: "" })).toEqual([200, { __typename: "Query" }]);
  });

  it("does not get a mutation past a GET", async () => {
    const sent = api.get(`/graphql?operationName=&query=${CREATE}`, {
      headers: { accept: "application/json" },
    });
    expect((await sent).status).toBe(405);
  });
});

const closed = await anApi(WITH_AUTH, api.database);

describe("with tokens, and so no introspection", () => {
  it.each([
    "{ ordrs { totalCount } }",
    "{ orders(frst: 1) { totalCount } }",
    "query ($f: OrderFiltr) { __typename }",
    "{ __schema { types { name } } }",
  ])("a caller with no token learns nothing from %s", async (query) => {
    expect(await post({ query }, "*/*", closed)).toEqual([401, expect.stringMatching(/^UNAUTHENTICATED/)]);
  });

  it("a caller with a token is still told what is wrong, and anyone may ask __typename", async () => {
    const staff = await closed.asStaff();

    expect(await staff.errors("{ ordrs { totalCount } }")).toEqual([
      expect.stringContaining('Did you mean "orders"'),
    ]);
    expect(await closed.query("{ __typename }")).toEqual({ __typename: "Query" });
  });
});
