import { describe, expect, it } from "@jest/globals";
import { getIntrospectionQuery } from "graphql";
import { seed } from "../../src/db/demo/seed.js";
import { anApi } from "../support/api.js";
import { range } from "../support/builders.js";
import { aDatabase } from "../support/database.js";
import { aWatchedApi } from "../support/plans.js";

const database = await aDatabase();
await seed(database.db, { lines: 1000, ordinaryOrders: 100 });
const usual = await aWatchedApi({}, database);
const strict = await anApi({ PAGEBOUND_MAX_COST: "1" }, database);

type Request = [query: string, variables?: object];
const times = (count: number, text: (n: number) => string) => range(1, count).map(text).join(" ");
const ids = (count: number) => Array<string>(count).fill("x");
const NODES = "query ($ids: [ID!]!) { nodes(ids: $ids) { id } }";
const FILTERED = "query ($f: OrderFilter) { orders(filter: $f) { totalCount } }";
const negated = (depth: number): object => (depth === 0 ? {} : { not: negated(depth - 1) });

/** A request of any size, for each limit. */
const SIZED: [setting: string, finding: string, ofSize: (size: number) => Request][] = [
  ["DOCUMENT_LENGTH", "The document has 13 characters", (n) => ["{__typename}".padEnd(n)]],
  ["TOKENS", "The document has 13 tokens or more", (n) => [`{ ${times(n - 2, () => "__typename")} }`]],
  [
    "SELECTIONS",
    "With its fragments written out, the document has 13 selections or more",
    (n) => [
      `{ ...Some ...Some ${times(n - 10, () => "__typename")} } fragment Some on Query { orders { nodes { id total } } }`,
    ],
  ],
  [
    "REPEATS",
    "The document selects totalCount in one place 13 times or more",
    (n) => [`{ orders { ${times(n - 1, () => "totalCount")} } ... { orders { totalCount } } }`],
  ],
  [
    "DEPTH",
    "The document is 13 fields deep or more",
    (n) => [
      `{ order(number: "BIG-1") { ${times(3, () => "orderLines(first: 1) { nodes { order {")} ...Rest ${"}".repeat(11)}
       fragment Rest on Order { orderLines { ${n === 12 ? "totalCount" : "nodes { id }"} } }`,
    ],
  ],
  ["ALIASES", "The document has 13 aliases or more", (n) => [`{ ${times(n, (i) => `a${i}: __typename`)} }`]],
  ["LIST_LENGTH", "A list has 13 items", (n) => [`{ nodes(ids: ${JSON.stringify(ids(n))}) { id } }`]],
  ["LIST_LENGTH", "A list has 13 items", (n) => [NODES, { ids: ids(n) }]],
  ["LIST_LENGTH", "A list has 13 items", (n) => [FILTERED, { f: { number: { in: ids(n) } } }]],
  [
    "OBJECT_FIELDS",
    "An object in a variable has 13 fields",
    (n) => [FILTERED, { f: { status: [], ...negated(n - 1) } }],
  ],
  ["VARIABLE_DEPTH", "A variable is nested 13 deep or more", (n) => [FILTERED, { f: negated(n - 1) }]],
  ["COST", "The operation costs 13", (n) => [`{ orders(first: ${n - 1}) { nodes { id } } }`]],
];

describe("a limit lets its own size through, and refuses one more before any SQL", () => {
  it.each(SIZED)("%s: %s", async (name, finding, ofSize) => {
    const setting = `PAGEBOUND_MAX_${name}`;
    const api = await aWatchedApi({ [setting]: "12" }, database);
    await api.query(...ofSize(12));

    const statements = await api.statementsOf(async () => {
      const { status, data, errors } = await api.send(...ofSize(13));
      const extensions = { code: "QUERY_TOO_COSTLY", limit: 12, ...(name === "COST" && { cost: 13 }) };
      const message = `${finding}; the limit is 12 (${setting}).`;
      // A document that cannot be parsed has a status of its own.
      expect({ status, data, errors }).toEqual({
        status: message.includes("tokens") ? 400 : 422,
        errors: [{ message, extensions }],
      });
    });
    expect(statements).toEqual([]);
  });

  it.each([
    ["60,000 unknown keys", `{${range(1, 60_000).map((n) => `"k${n}":1`)}}`, "PAGEBOUND_MAX_OBJECT_FIELDS"],
    [
      "100,000 levels",
      `${'{"not":'.repeat(100_000)}{}${"}".repeat(100_000)}`,
      "PAGEBOUND_MAX_VARIABLE_DEPTH",
    ],
  ])("the defaults, for a filter of %s", async (_, filter, setting) => {
    const response = await usual.get("/graphql", {
      method: "POST",
      headers: { "content-type": "application/json" },
      body: `{"query":"${FILTERED}","variables":{"f":${filter}}}`,
    });

    expect(await response.json()).toMatchObject({ errors: [{ message: expect.stringContaining(setting) }] });
  });

  it("BODY_BYTES, whether or not the length is declared", async () => {
    const { get } = await anApi({ PAGEBOUND_MAX_BODY_BYTES: "100" }, database);
    const post = (body: string | ReadableStream) =>
      get("/graphql", {
        method: "POST",
        headers: { "content-type": "application/json" },
        body,
        duplex: "half",
      });
    const ofSize = (bytes: number) => '{"query":"{__typename}"}'.padEnd(bytes);

    expect((await post(ofSize(100))).status).toBe(200);
    expect((await post(new Blob([ofSize(101)]).stream())).status).toBe(413);
    expect(await (await post(ofSize(101))).json()).toEqual({
      errors: [
        {
          message: "The body has too many bytes; the limit is 100 (PAGEBOUND_MAX_BODY_BYTES).",
          extensions: { code: "QUERY_TOO_COSTLY", limit: 100 },
        },
      ],
    });
  });
});

describe("the cost", () => {
  const lines = (args: string, fields: string) =>
    `{ order(number: "A") { orderLines(${args}) { ${fields} } } }`;
  const NESTED = `query ($n: Int = 7, $no: Boolean = false) { orders(first: $n) { nodes { ...Lines @skip(if: $no) } } }
    fragment Lines on Order { ... { orderLines(last: $n) { nodes { id } } } }`;

  it.each<[string, number, ...Request]>([
    ["a page", 2 + 30, lines("first: 30", "nodes { id quantity }")],
    ["edges, as of nodes", 2 + 30, lines("last: 30", "edges { cursor node { id } }")],
    ["a page with a product each", 2 + 30 * 2, lines("first: 30", "nodes { product { id } }")],
    ["a page of the default size", 2 + 10, lines("first: null", "nodes { id }")],
    ["a count", 2 + 20, lines("first: 30", "totalCount")],
    ["a jump", 2 + 50 + 30, lines("first: 30, page: 2", "nodes { id }")],
    ["page numbers", 2 + 50, lines("first: 30", "pagination { pageCount }")],
    ["intervals", 2 + 400, lines("first: 30", "intervals(size: 9) { count }")],
    ["a summary", 2 + 400, lines("first: 30", "summary { amount }")],
    ["totals", 1 + 400 + 100, "{ orders { totals { amount } } }"],
    ["fewer totals", 1 + 400 + 7, "{ orders { totals(first: 7) { amount } } }"],
    [
      "totals of searched lines",
      1 + 400 + 1 + 20,
      '{ orders { totals(first: 1, lines: { search: "mug" }) { amount } } }',
    ],
    ["a search", 2 + 20, lines('filter: { search: "mug" }', "__typename")],
    [
      "and, or and not",
      2 + 4 + 20,
      lines('filter: { and: [{}, { or: { not: { product: { search: "mug" } } } }] }', "__typename"),
    ],
    ["aliases", 2 + 2 * 30, lines("first: 30", "a: nodes { id } b: nodes { id }")],
    ["nested pages, through a fragment and a default", 1 + 7 * (2 + 7), NESTED],
    ["nested pages, through a variable", 1 + 100 * (2 + 100), NESTED, { n: 100 }],
    ["what @skip leaves", 1 + 7, NESTED, { no: true }],
    ["ids", 3 * 22, '{ nodes(ids: ["a", "b", "c"]) { ... on Order { orderLines { totalCount } } } }'],
    [
      "a mutation's payload",
      1 + 3 * 22,
      "mutation ($ids: [ID!]!) { archiveCustomers(ids: $ids) { customers { orders { totalCount } } } }",
      { ids: ids(3) },
    ],
  ])("of %s is %i", async (_name, cost, ...request) => {
    expect((await strict.send(...request)).errors?.[0]?.extensions).toMatchObject({ cost });
  });

  it("is worked out anew for each request of a known document", async () => {
    const statuses = [];
    for (const n of [1, 1, 1000, 1]) statuses.push((await usual.send(NESTED, { n })).status);
    expect(statuses).toEqual([200, 200, 422, 200]);
  });
});

describe("the default limits", () => {
  it.each([
    "{ orders(first: 100) { nodes { orderLines(first: 100) { totalCount edges { node { product { name } } } } } } }",
    '{ order(number: "BIG-1") { orderLines(first: 1000) { nodes { product { name } details { nodes { name value } } } } } }',
  ])("pass %s", async (query) => {
    expect(await usual.errors(query)).toEqual([]);
  });

  it("pass introspection with all its options", async () => {
    const options = {
      specifiedByUrl: true,
      schemaDescription: true,
      inputValueDeprecation: true,
      oneOf: true,
    };
    expect(await usual.errors(getIntrospectionQuery(options))).toEqual([]);
  });

  const doubling = times(60, (n) => `fragment F${n} on Query { ...F${n + 1} ...F${n + 1} }`);

  it.each([
    [
      "1,000 orders × 1,000 lines",
      "{ orders(first: 1000) { nodes { orderLines(first: 1000) { nodes { id } } } } }",
    ],
    [
      "a summary for each of 1,000 orders",
      "{ orders(first: 1000) { nodes { orderLines { summary { amount } } } } }",
    ],
    ["fragments that double 60 times", `{ ...F1 } ${doubling}`],
    ["such fragments unused", `{ __typename } ${doubling}`],
    [
      "such fragments behind a second one of the same name",
      `{ ...F1 } ${doubling} fragment F1 on Query { __typename }`,
    ],
    ["selections nested as deep as the tokens allow", `{ ${"a {".repeat(1600)} a ${"}".repeat(1601)}`],
    ["brackets that only open", `{ nodes(ids: ${"[".repeat(4990)}`],
  ])("refuse %s", async (_name, query) => {
    const { status, errors } = await usual.send(query);
    expect([status, errors?.[0]?.extensions?.code]).toEqual([
      _name.startsWith("brackets") ? 400 : 422,
      "QUERY_TOO_COSTLY",
    ]);
  });

  it("leave a cycle of fragments to validation", async () => {
    expect(await usual.errors("{ ...A } fragment A on Query { ...A }")).toEqual([
      'GRAPHQL_VALIDATION_FAILED: Cannot spread fragment "A" within itself.',
    ]);
  });
});
