import { crc32 } from "node:zlib";
import { describe, expect, it } from "@jest/globals";
import fc from "fast-check";
import {
  getNamedType,
  getNullableType,
  isEnumType,
  isInputObjectType,
  isLeafType,
  isListType,
  isNonNullType,
  isRequiredArgument,
  type GraphQLInputField,
  type GraphQLInputType,
  type GraphQLObjectType,
} from "graphql";
import { seed } from "../../src/db/demo/seed.js";
import { globalId, type NodeType } from "../../src/api/global-id.js";
import { schema } from "../../src/server/graphql/schema.js";
import { anApi } from "../support/api.js";
import { aProduct } from "../support/builders.js";
import { forAll } from "../support/property.js";

const api = await anApi({ PAGEBOUND_LOG_LEVEL: "error" });
await seed(api.database.db, { lines: 30, ordinaryOrders: 10 });
await aProduct(api, { sku: "MUG" });

const RUNS = Number(process.env.TEST_RUNS ?? 60);
/** With fewer, the random values would be testing little more than the first check that they meet. */
const LEAST_SUCCESSES = RUNS / 10;

const mostly = <Value>(usual: fc.Arbitrary<Value>, odd: fc.Arbitrary<Value>) =>
  fc.oneof({ arbitrary: usual, weight: 4 }, odd);
const of = <Value>(...values: Value[]) => fc.constantFrom(...values);

const threeLetters = fc.stringMatching(/^[A-Z]{3}$/);
const oddText = fc.oneof(
  of("", " ", "\0", "a\0b", "\ud800", "x\udfff", "\\", "%_", "'; --", '{"a,}', "NULL", "__proto__", "$1"),
  of("🧾".repeat(255), "x".repeat(256), "é".repeat(10_001)),
  fc.string({ unit: "binary" }),
);
const DECIMALS = [
  "1e999",
  "1e99",
  "-1e-99",
  "NaN",
  "Infinity",
  "-0",
  "0.0000001",
  "9".repeat(18),
  "9".repeat(28),
];
const MOMENTS = ["0000-01-01", "0001-01-01", "9999-12-31", "10000-01-01", "2023-02-29", "2024-13-01"].flatMap(
  (day) =>
    ["T00:00:00Z", "T00:00:00+23:59", "T23:59:59.999999-23:59", "T23:59:60Z"].map((time) => day + time),
);
const KEYS = [0n, -1n, 2n ** 31n, 2n ** 63n - 1n, 2n ** 63n, 10n ** 30n];
const TYPES = ["Order", "OrderLine", "OrderLineDetail", "Customer", "Product"] as const;

const anyId = fc
  .tuple(of(...TYPES), fc.array(mostly(of(3n), of(...KEYS)), { maxLength: 3 }))
  .map(([type, key]) => globalId(type, ...key));

/** Mostly values that pass, so that a single odd one gets as far as it can. */
function scalars(field: string): Record<string, fc.Arbitrary<unknown>> {
  const type = /Customer|Product|OrderLine(?!.*orderId)/i.exec(field)?.[0].replace(/^c/, "C") ?? "Order";
  // Deletions have orders of their own, and BIG-1, the first, keeps its number.
  const keys = type !== "Order" ? [1, 5] : field.startsWith("delete") ? [7, 11] : [2, 6];
  const stored = fc
    .integer({ min: keys[0], max: keys[1] })
    .map((n) => globalId(type as NodeType, ...(type === "OrderLine" ? [2, n] : [n])));
  return {
    ID: mostly(stored, fc.oneof(anyId, oddText)),
    String: mostly(
      /(?<!Product\.input\.)sku$/.test(field)
        ? of("MUG")
        : /Zone$/.test(field)
          ? of("UTC", "Asia/Tokyo")
          : threeLetters,
      oddText,
    ),
    Int: mostly(fc.integer({ min: 1, max: 5 }), of(0, -1, 1000, 2 ** 31 - 1, -(2 ** 31), 2 ** 31, 0.5)),
    Float: mostly(of(1, 0.354), of(0, -1, 1e-7, 2 ** 31, 1e308, 5e-324)),
    Decimal: mostly<unknown>(of("1.5"), of<unknown>(...DECIMALS, 1e308, 5e-324, "\0", {})),
    DateTime: mostly(of("2024-02-29T12:00:00Z"), of(...MOMENTS, "infinity", "\0")),
    Boolean: fc.boolean(),
  };
}

function valueOf(type: GraphQLInputType, path: string, nullable = true): fc.Arbitrary<unknown> {
  if (isNonNullType(type)) return valueOf(type.ofType, path, false);
  if (nullable) return mostly(valueOf(type, path, false), of(null));
  if (isListType(type)) return fc.array(valueOf(type.ofType, path), { maxLength: 3 });
  if (isEnumType(type)) return of(...type.getValues().map(({ name }) => name));
  if (isInputObjectType(type)) return valuesOf(Object.values(type.getFields()), path);
  return scalars(path)[type.name]!;
}

function valuesOf(fields: readonly Omit<GraphQLInputField, "astNode">[], path: string) {
  // Filters hold filters, without end.
  const within = fields.filter(
    ({ type }) => path.split(".").length < 4 || !isInputObjectType(getNamedType(type)),
  );
  const entries = within.map((field) => {
    const value = valueOf(field.type, `${path}.${field.name}`);
    const left = fc.oneof({ arbitrary: of(undefined), weight: 2 }, value);
    return [field.name, isRequiredArgument(field as never) ? value : left] as const;
  });
  return fc.record(Object.fromEntries(entries));
}

/** Every refusal has to blame the request, with one of these codes. */
const REFUSALS = ["BAD_USER_INPUT", "INVALID_CURSOR", "NOT_FOUND", "CONFLICT", "STALE", "QUERY_TOO_COSTLY"];

/** Gives the data, if the request succeeded. */
async function expectNoInternalError(query: string, variables: object) {
  const { status, data, errors = [] } = await api.send(query, variables);
  const internal = errors.filter(({ extensions }) => extensions?.code === "INTERNAL_SERVER_ERROR");
  expect({ internal, log: api.log.splice(0), refused: status >= 500 }).toEqual({
    internal: [],
    log: [],
    refused: false,
  });
  expect(errors.filter(({ extensions }) => !REFUSALS.includes(`${extensions?.code}`))).toEqual([]);
  return errors.length === 0 ? data : undefined;
}

/** Changes with any write. A write to a line rewrites its order's row too. */
async function rowVersions() {
  const [row] = await api.sql`
    select count(*), sum(xmin::text::bigint)
    from (select xmin from orders union all select xmin from customers union all select xmin from products) stored`;
  return row;
}

interface List {
  totalCount: number;
  intervals: unknown[];
  edges: { cursor: string }[];
}

function listsIn(data: unknown): List[] {
  if (typeof data !== "object" || data === null) return [];
  return "edges" in data ? [data as List] : Object.values(data).flatMap(listsIn);
}

/** Whatever the filter, a list's count, intervals and page have to agree with each other. */
function expectConsistent(
  { totalCount, intervals, edges }: List,
  { first, last, around }: Record<string, unknown>,
) {
  const sizes = [first, last].filter((size) => typeof size === "number");
  expect(intervals).toHaveLength(Math.max(1, Math.ceil(totalCount / 9)));
  expect(edges.length).toBeLessThanOrEqual(Math.min(totalCount, ...sizes));
  // The list may lack the row of `around`.
  if (around == null) expect(edges.length > 0).toBe(Math.min(totalCount, ...sizes) > 0);
  expect(new Set(edges.map(({ cursor }) => cursor)).size).toBe(edges.length);
}

describe("random arguments never give an internal error", () => {
  const COUNTS =
    "totalCount pagination { window } intervals(size: 9) { after } edges { cursor } pageInfo { hasNextPage hasPreviousPage }";
  const fieldsOf = (type: string, keyword: string, around: (call: string) => string) =>
    Object.values((schema.getType(type) as GraphQLObjectType).getFields())
      .filter(({ args }) => args.length > 0)
      .map(({ name, args: all, type: result }) => {
        const args = all.filter((arg) => arg.name !== "after" && arg.name !== "before");
        const below = all.some((arg) => arg.name === "page") ? COUNTS : "__typename";
        const selection = isLeafType(getNamedType(result)) ? "" : `{ ${below} }`;
        const call = `${name}(${args.map((arg) => `${arg.name}: $${arg.name}`)}) ${selection}`;
        // An argument that has a default may be left out, even if it may not be null.
        const declared = args.map(
          (arg) => `$${arg.name}: ${isRequiredArgument(arg) ? arg.type : getNullableType(arg.type)}`,
        );
        const query = `${keyword} (${declared}) { ${around(call)} }`;
        return { name, query, variables: valuesOf(args, name) };
      });

  it.each([
    ...fieldsOf("Query", "query", (call) => call),
    ...fieldsOf("Order", "query", (call) => `order(number: "BIG-1") { ${call} }`),
    ...fieldsOf("Product", "query", (call) => `products(first: 2) { nodes { ${call} } }`),
    ...fieldsOf("OrderConnection", "query", (call) => `orders { ${call} }`).filter(
      ({ name }) => name === "totals",
    ),
    ...fieldsOf("Mutation", "mutation", (call) => call),
  ])("in $name", async ({ query, variables }) => {
    let successes = 0;
    const writes = query.startsWith("mutation");
    let before = await rowVersions();
    await forAll(variables, RUNS, async (given) => {
      const data = await expectNoInternalError(query, given);
      if (data) successes++;
      for (const list of listsIn(data)) expectConsistent(list, given);
      if (!writes) return;
      const after = await rowVersions();
      if (!data) expect(after).toEqual(before);
      before = after;
    });
    expect(successes).toBeGreaterThanOrEqual(LEAST_SUCCESSES);
  });
});

describe("a forged cursor never gives an internal error", () => {
  const NEW_YEAR = "2024-01-01 00:00:00+00";
  const VALID: Record<string, string> = { PLACED_AT: NEW_YEAR, SHIPPED_AT: NEW_YEAR, STATUS: "PAID" };
  const oddValue = fc.oneof(
    of("1", NEW_YEAR, "PAID"),
    of(
      ...DECIMALS,
      ...KEYS.map(String),
      ...MOMENTS,
      "infinity",
      "4714-01-01 BC",
      "99999-12-31 23:59:59-15:59",
    ),
    oddText,
  );

  /** Keeps a real cursor's header and makes the checksum right, so that only the values are odd. */
  function forge(real: string, values: string[], justBefore: boolean) {
    const bytes = Buffer.concat([
      Buffer.from(real, "base64url").subarray(0, 5),
      Buffer.from(`${values.join("\0")}\0..`),
    ]);
    bytes[0]! |= Number(justBefore);
    bytes.writeUInt16BE(crc32(bytes.subarray(0, -2)) & 0xffff, bytes.length - 2);
    return bytes.toString("base64url");
  }

  it.each([
    ...["NUMBER", "PLACED_AT", "STATUS", "TOTAL", "CUSTOMER_NAME"].map((field) => [
      "... on Query",
      "orders",
      field,
    ]),
    ...["LINE_NUMBER", "QUANTITY", "SHIPPED_AT", "PRODUCT_NAME"].map((field) => [
      'order(number: "BIG-1")',
      "orderLines",
      field,
    ]),
  ])("%s { %s } by %s", async (parent, list, field) => {
    const query = `query ($after: String, $before: String) { ${parent} {
      list: ${list}(first: 2, after: $after, before: $before, orderBy: { field: ${field} }) {
        pageInfo { endCursor hasPreviousPage hasNextPage } pagination { offset } } } }`;
    const data = await api.query(query);
    const real: string = (data.order ?? data).list.pageInfo.endCursor;
    const key = mostly(of("1"), of(...KEYS.map(String)));
    const value = fc.oneof(of(VALID[field!] ?? "1"), { arbitrary: oddValue, weight: 2 });
    const values = field === "LINE_NUMBER" ? fc.tuple(value) : fc.tuple(value, key);
    const forged = fc.tuple(values, fc.boolean()).map((parts) => forge(real, ...parts));

    let successes = 0;
    await forAll(fc.tuple(of("after", "before"), mostly(forged, oddText)), RUNS, async ([side, cursor]) => {
      if ((await expectNoInternalError(query, { [side]: cursor })) && cursor !== "") successes++;
    });
    expect(successes).toBeGreaterThanOrEqual(LEAST_SUCCESSES);
  });
});

describe("a request that JSON.stringify would not write is the client's error", () => {
  const filtered = JSON.stringify(
    "query ($d: Decimal) { orders(filter: { total: { gt: $d } }) { totalCount } }",
  );

  it.each([
    ["1e999", `{"query":${filtered},"variables":{"d":1e999}}`],
    [
      "1e999 as a literal",
      '{"query":"{ orders(first: 1e999, filter: { total: { gt: 1e999 } }) { totalCount } }"}',
    ],
    [
      "a very deep list",
      `{"query":${filtered},"variables":{"d":${"[".repeat(100_000)}${"]".repeat(100_000)}}}`,
    ],
    ["__proto__", `{"query":${filtered},"variables":{"__proto__":{"d":1}}}`],
    ["a very deep literal", `{"query":"{ nodes(ids: ${"[".repeat(2400)}${"]".repeat(2400)}) { id } }"}`],
    [
      "a very deep type",
      `{"query":"query ($a: ${"[".repeat(2400)}ID${"]".repeat(2400)}) { nodes(ids: $a) { id } }"}`,
    ],
    ["a cut-off body", '{"query":'],
    ["an empty body", ""],
    ["a batch", '[{"query":"{__typename}"}]'],
    ["null", "null"],
    ["a query that is an object", '{"query":{}}'],
    ["variables that are a list", '{"query":"{__typename}","variables":[1]}'],
    [
      "an odd persisted query",
      '{"query":"{__typename}","extensions":{"persistedQuery":{"version":1,"sha256Hash":{}}}}',
    ],
    ["a subscription", '{"query":"subscription { a }"}'],
  ])("%s", async (_name, body) => {
    const headers = { "content-type": "application/json", accept: "application/graphql-response+json" };
    const response = await api.get("/graphql", { method: "POST", headers, body });

    expect([400, 422]).toContain(response.status);
    expect(api.log.splice(0)).toEqual([]);
    expect(await response.text()).not.toContain("INTERNAL_SERVER_ERROR");
  });
});
