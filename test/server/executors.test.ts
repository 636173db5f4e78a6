import { readFile } from "node:fs/promises";
import { describe, expect, it, jest } from "@jest/globals";
import { getOperationAST, graphql, parse, print, separateOperations } from "graphql";
import * as jit from "graphql-jit";
import { Unruly } from "./unruly-resolver.js";
import { FAILING, NOT_FOR_JIT, SUITE_RUNS, VALID, type Case } from "./executor-cases.js";

// The real graphql-jit, with its runs counted.
let compiledRuns = 0;
jest.unstable_mockModule("graphql-jit", () => ({
  ...jit,
  compileQuery(...args: Parameters<typeof jit.compileQuery>) {
    const compiled = jit.compileQuery(...args);
    if (!jit.isCompiledQuery(compiled)) return compiled;
    const query: typeof compiled.query = (...given) => (compiledRuns++, compiled.query(...given));
    return { ...compiled, query };
  },
}));
const { anApi } = await import("../support/api.js");
const { schema } = await import("../../src/server/graphql/schema.js");
const { seed } = await import("../../src/db/demo/seed.js");

const api = await anApi();
await seed(api.database.db, { lines: 100, ordinaryOrders: 40 });
await api.sql`update customers set handle = 'walker' where customer_id = (select max(customer_id) from orders)`;

const extended = await anApi({}, api.database, { resolvers: [Unruly] });

const suite = Object.entries(
  separateOperations(parse(await readFile("test/support/operations.graphql", "utf8"))),
);
const suiteQueries = suite
  .filter(([, document]) => getOperationAST(document)?.operation === "query")
  .map(([name, document]): Case => [name, print(document), SUITE_RUNS[name]]);

/** Data is compared as text, because the order of its keys is specified. */
async function run(query: string, variables?: object, operationName?: string, server = api) {
  const before = compiledRuns;
  const response = await server.get("/graphql", {
    method: "POST",
    headers: { "content-type": "application/json" },
    body: JSON.stringify({ query, variables, operationName }),
  });
  const { data, errors } = (await response.json()) as { data?: object; errors?: object[] };
  return { executor: compiledRuns > before ? "jit" : "js", data: JSON.stringify(data), errors };
}

let copies = 0;
const unseen = (query: string) => `${query} # ${++copies}`;

/** Runs each set of variables as a document's first use and as a later one. Gives the errors. */
async function expectAgreement(later: string, query: string, runs: Case[2] = [{}]) {
  const errors = [];
  await run(query, runs[0]);
  for (const variableValues of runs) {
    const contextValue = { db: api.database.db, viewer: { role: "staff" } };
    const plain = await graphql({ schema, source: query, variableValues, contextValue });
    const first = await run(unseen(query), variableValues);

    expect(plain).toHaveProperty("data");
    expect(first).toMatchObject({ executor: "js", data: JSON.stringify(plain.data) });
    expect(await run(query, variableValues)).toEqual({ ...first, executor: later });
    errors.push(...(first.errors ?? []));
  }
  expect(JSON.stringify(errors)).not.toContain("INTERNAL_SERVER_ERROR");
  return errors;
}

describe("graphql-jit and graphql-js agree", () => {
  it.each(suiteQueries)("on the suite's %s", async (...[, query, runs]) => {
    await expectAgreement("jit", query, runs);
  });

  it.each(VALID)("on %s", async (...[, query, runs]) => {
    expect(await expectAgreement("jit", query, runs)).toEqual([]);
  });

  it.each(FAILING)("on %s", async (...[, query, runs]) => {
    expect(await expectAgreement("jit", query, runs)).not.toEqual([]);
  });

  it("on operations of one document that share a fragment", async () => {
    const query = `query A($a: Boolean!) { order(number: "BIG-1") { ...Number @skip(if: $a) } }
      query B { order(number: "BIG-1") { ...Number } } fragment Number on Order { number }`;
    for (const name of ["A", "A", "B"]) await run(query, { a: true }, name);

    expect([await run(query, { a: true }, "A"), await run(query, {}, "B")]).toEqual([
      { executor: "jit", data: '{"order":{}}' },
      { executor: "jit", data: '{"order":{"number":"BIG-1"}}' },
    ]);
  });

  it("on a mutation, and on its failure", async () => {
    const query =
      "mutation ($id: ID!) { authorizeCustomers(ids: [$id]) { customers { status orders { totalCount } } } }";
    const { customer } = await api.query('{ customer(handle: "walker") { id } }');
    await run(query, customer);

    for (const variables of [customer, { id: "bad" }])
      expect(await run(query, variables)).toEqual({
        ...(await run(unseen(query), variables)),
        executor: "jit",
      });
  });

  it.each([
    ["leaves that need serialising", "{ loose { count level levels flag called promised } }", "jit"],
    ["a value that does not fit its type", "{ loose { count broken } }", "jit"],
    [
      "arguments with values of their own",
      '{ shifted(by: [{ at: "2024-01-31T00:00:00Z", level: HIGH }]) }',
      "jit",
    ],
    ["a union", "{ either { ... on Loose { count } } }", "js"],
  ])("on an application's fields, with %s", async (_, query, executor) => {
    const withoutIds = (result: object) => JSON.parse(JSON.stringify(result).replace(/request [\w-]+/g, ""));
    const first = withoutIds(await run(query, {}, undefined, extended));

    expect(first).toMatchObject({ executor: "js", data: expect.stringMatching(/"count":7|"2024 20"/) });
    expect(withoutIds(await run(query, {}, undefined, extended))).toEqual({ ...first, executor });
  });

  it("on a statement that fails under several fields", async () => {
    const query = `{ product(sku: "none") { id } order(number: "BIG-1") { orderLines { nodes {
      details { edges { cursor } nodes { name } pageInfo { endCursor } } } } } }`;
    await api.sql`alter table order_line_details rename to away`;
    const [first, second] = [await run(query), await run(query)].map((result) =>
      JSON.stringify(result).replace(/request [\w-]+/g, ""),
    );
    await api.sql`alter table away rename to order_line_details`;

    expect(first).toContain("INTERNAL_SERVER_ERROR");
    expect(second).toBe(first!.replace('"js"', '"jit"'));
  });
});

describe("graphql-js goes on running", () => {
  it.each(NOT_FOR_JIT)("a document with %s", async (...[, query, runs]) => {
    await expectAgreement("js", query, runs);
  });

  it("a document whose conditions combine in too many ways to compile them all", async () => {
    const names = ["id", "number", "status", "total"];
    const query = `query (${names.map((name) => `$${name}: Boolean!`)}) {
      order(number: "BIG-1") { ${names.map((name) => `${name} @include(if: $${name})`)} } }`;
    const executors = [];
    for (let bits = 0; bits < 16; bits++) {
      const wanted = names.filter((_, index) => bits & (1 << index));
      const variables = Object.fromEntries(names.map((name) => [name, wanted.includes(name)]));
      const { executor, data } = await run(query, variables);
      executors.push(executor);

      expect(Object.keys(JSON.parse(data).order)).toEqual(wanted);
    }
    expect(executors.filter((executor) => executor === "jit")).toHaveLength(8);
  });

  it("several mutations, which stop at the first failure", async () => {
    const query = `mutation { archiveCustomers(ids: ["bad"]) { __typename }
      createProduct(input: { sku: "AFTER", name: "Mug" }) { __typename } }`;
    const first = await run(query);

    expect(first).toMatchObject({ executor: "js", data: "null" });
    expect(await run(query)).toEqual(first);
    expect(await api.sql`select from products where sku = 'AFTER'`).toHaveLength(0);
  });
});
