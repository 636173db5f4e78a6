import { describe, expect, it } from "@jest/globals";
import { getIntrospectionQuery } from "graphql";
import { checkReplySize } from "../../src/server/limits.js";
import { serverSettings } from "../../src/server/settings.js";
import { anApi, WITH_AUTH } from "../support/api.js";
import { anOrder, range } from "../support/builders.js";
import { aWatchedApi } from "../support/plans.js";

const usual = await aWatchedApi();
const { database } = usual;
const small = await anApi({ PAGEBOUND_MAX_REPLY_BYTES: "100000" }, database);
const order = await anOrder(usual, { number: "LONG", lines: 1000 });
await usual.sql`update order_lines set description = repeat('x', 10000)`;

const ALIAS = "a".repeat(90_000);
const aliases = (count: number, field: string) =>
  range(1, count)
    .map((n) => `a${n}: ${field}`)
    .join(" ");
const lines = (first: number, fields: string) =>
  `{ order(number: "LONG") { orderLines(first: ${first}) { nodes { ${fields} } } } }`;
const refusal = (finding: string, setting = "PAGEBOUND_MAX_REPLY_BYTES") => [
  expect.stringMatching(
    `^QUERY_TOO_COSTLY: ${finding} \\d+ bytes or more.*; the limit is \\d+ \\(${setting}\\)\\.$`,
  ),
];

describe("long names are refused before any SQL", () => {
  it.each([
    ["a scalar's", `{ products(first: 1000) { nodes { ${ALIAS}: sku } } }`],
    [
      "in five lists",
      `{ ${aliases(5, "products(first: 1000) { ...P }")} } fragment P on ProductConnection { nodes { ${ALIAS}: sku } }`,
    ],
    ["an object's", lines(1000, `${ALIAS}: product { id }`)],
    ["__typename's", lines(1000, `${ALIAS}: __typename`)],
    ["under ids", `{ nodes(ids: [${'"x" '.repeat(1000)}]) { ${ALIAS}: id } }`],
  ])("%s", async (_name, query) => {
    const statements = await usual.statementsOf(async () =>
      expect(await usual.errors(query)).toEqual(refusal("With full pages, the reply would have")),
    );
    expect(statements).toEqual([]);
  });
});

describe("introspection", () => {
  const fields = (inner: string) => `fields { type { ofType { ${inner} } } }`;

  it.each([
    ["under a long alias", `{ __schema { types { fields { ${ALIAS}: name } } } }`],
    ["of one type", `{ __type(name: "Query") { fields { args { ${ALIAS}: name } } } }`],
    [
      "repeated",
      `{ ${aliases(49, "__schema { types { description fields { name description args { description } } } }")} }`,
    ],
    ["nested", `{ ${aliases(49, `__schema { types { ${fields("fields { name description }")} } }`)} }`],
  ])("%s is refused, with no token", async (_name, query) => {
    const api = await anApi(WITH_AUTH, database);
    expect(await api.errors(query)).toEqual(
      refusal("The reply would have", "PAGEBOUND_MAX_INTROSPECTION_BYTES"),
    );
  });

  it("as tools send it takes under a third of the limit", async () => {
    const third = Math.floor(serverSettings.parse({}).PAGEBOUND_MAX_INTROSPECTION_BYTES / 3);
    const api = await anApi({ PAGEBOUND_MAX_INTROSPECTION_BYTES: `${third}` }, database);
    expect(await api.errors(getIntrospectionQuery({ inputValueDeprecation: true }))).toEqual([]);
  });
});

describe("what only the data can tell", () => {
  it("a full page of the longest descriptions is served", async () => {
    expect((await usual.query(lines(1000, "id description"))).order.orderLines.nodes).toHaveLength(1000);
  });

  it("long text is refused as its rows arrive, and the connection serves on", async () => {
    expect(await small.errors(lines(1000, "description"))).toEqual(refusal("The rows for the reply have"));
    expect(await small.errors(lines(8, "description"))).toEqual([]);
  });

  it.each(["first", "compiled"])("text that aliases repeat is refused, on a %s run", async () => {
    expect(await usual.errors(lines(1000, aliases(50, "description")))).toEqual(
      refusal("The reply would have"),
    );
  });

  it.each([
    [
      "a list of unknown length",
      `{ order(number: "LONG") { orderLines { intervals(size: 1) { ${ALIAS}: count } } } }`,
    ],
    [
      "the paths of errors",
      `{ ${ALIAS}: order(number: "LONG") { orderLines(first: 500) { nodes { details { totalCount(upTo: -1) } } } } }`,
    ],
  ])("a long name in %s is refused", async (_name, query) => {
    expect(await usual.errors(query)).toEqual(refusal("The reply would have"));
  });

  it("a mutation whose reply is refused stores nothing", async () => {
    const mutation = `mutation { setOrderStatus(id: "${order.id}", status: CANCELLED) {
      order { orderLines(first: 5) { nodes { ${aliases(3, "description")} } } } } }`;

    expect(await small.errors(mutation)).toEqual(refusal("The reply would have"));
    expect(await usual.sql`select from orders where status = 'CANCELLED'`).toHaveLength(0);
  });

  it("an error quotes only the ends of a long value", async () => {
    const errors = await usual.errors("query ($n: Int) { orders(first: $n) { totalCount } }", { n: ALIAS });
    expect(errors).toEqual([expect.stringMatching(/^BAD_USER_INPUT: Variable "\$n" .{900,1000}….{1000}$/)]);
  });
});

it.each(["plain", "é€😀", '"\\\n', "\u0001".repeat(50)])("counts %j to the byte", (text) => {
  const result = { data: { list: [text, null, -1.5e-300, true, {}, []], [text]: text } };
  const bytes = Buffer.byteLength(JSON.stringify(result));
  const checkAt = (limit: number) => () =>
    checkReplySize(result, serverSettings.parse({ PAGEBOUND_MAX_REPLY_BYTES: `${limit}` }));

  expect(checkAt(bytes)()).toBe(bytes);
  expect(checkAt(bytes - 1)).toThrow(`would have ${bytes} bytes`);
});
