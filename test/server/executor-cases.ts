import { globalId } from "../../src/api/global-id.js";

/** A document on the demo data, and the variables of each of its runs. */
export type Case = [name: string, query: string, runs?: Record<string, unknown>[]];

const ids = [
  globalId("Order", 1n),
  globalId("OrderLine", 1n, 2),
  "nonsense",
  globalId("Customer", 1n),
  globalId("Product", 1n),
];
const everyPair = [true, false].flatMap((a) => [true, false].map((b) => ({ a, b })));
const ofBig = (selection: string) => `order(number: "BIG-1") { ${selection} }`;
const conditional = (name: string, rest: string): Case => [
  name,
  `query ($a: Boolean!, $b: Boolean!) ${rest}`,
  everyPair,
];

export const SUITE_RUNS: Record<string, Record<string, unknown>[]> = {
  Lines: [
    { number: "BIG-1" },
    {
      number: "BIG-1",
      first: 5,
      page: 3,
      numbered: true,
      orderBy: [{ field: "UNIT_PRICE", direction: "DESC" }],
    },
    {
      number: "BIG-1",
      last: 4,
      filter: { unitPrice: { gt: 2.5 }, shippedAt: { gte: "2001-01-01T00:00+02:00" } },
    },
    { number: "BIG-1", after: "nonsense" },
    { number: "none" },
  ],
  LineIntervals: [30, 0].map((size) => ({ number: "BIG-1", size })),
  LineCount: [undefined, null, 7, -1].map((upTo) => ({ number: "BIG-1", upTo })),
  Orders: [{}, { last: 3, orderBy: { field: "TOTAL" }, filter: { status: "PAID" } }, { first: 1001 }],
  CustomerOrders: [{ handle: "walker", last: 2 }, { handle: "nobody" }],
  Customers: [{ orderBy: [{ field: "COUNTRY", nulls: "FIRST" }], filter: { name: { contains: "a" } } }],
  Products: [{ first: 3, page: 2 }, { filter: { tags: { excludes: [] } } }],
};

export const VALID: Case[] = [
  [
    "nested fragments that overlap",
    `{ orders(first: 3) { nodes { ...Head ...Lines } edges { node { ... on Node { id __typename } } } } }
     fragment Head on Order { number customer { name } orderLines(first: 2) { totalCount } }
     fragment Lines on Order { customer { handle } orderLines(first: 2) { nodes { amount product { sku tags } } } }`,
  ],
  [
    "fragments on an interface",
    `query ($ids: [ID!]!) { nodes(ids: $ids) { __typename id ... on Order { label: number customer { id } }
       ... on Product { label: name } ... on OrderLine { order { total } details { nodes { name } } } } }`,
    [{ ids }, { ids: [] }, { ids: ids[0] }],
  ],
  [
    "aliases of one connection",
    `{ ${ofBig(`head: orderLines(first: 2) { nodes { n: lineNumber } } the_tail: orderLines(last: 2) { nodes { n: quantity } }`)} }`,
  ],
  [
    "aliases that JavaScript gives a meaning",
    `{ constructor: ${ofBig("then: number toString: total class: status length: customer { index: name }")} }`,
  ],
  [
    "counts, page numbers, intervals and a summary",
    `{ ${ofBig(`orderLines(first: 7, page: 4) { totalCount pagination { offset window wide: window(size: 9) }
       intervals(size: 40) { after count } summary { amount byCategory { category count } } }`)} }`,
  ],
  [
    "Decimal and DateTime literals",
    `{ ${ofBig(`orderLines(filter: { unitPrice: { gt: 0.1, gte: 1, lte: "1e3", lt: 9999999999999999.01 },
       shippedAt: { gt: "2001-02-03T04:05:06.000007+01:00" } }) { totalCount nodes { unitPrice shippedAt } }`)} }`,
  ],
  [
    "text that looks like code",
    String.raw`{ products(filter: { sku: { in: ["'\"\\", "${"`${1}`"}", "\u2028 %s %d $&", """a "b" """] } }) { totalCount } }`,
  ],
  [
    "variables in lists",
    `query ($one: ID!, $other: ID = "${ids[3]}") { nodes(ids: [$one, "${ids[4]}", $other]) { id } }`,
    [{ one: ids[0] }, { one: ids[1], other: ids[0] }],
  ],
  [
    "variables in objects, given, null and missing",
    `query ($least: Decimal, $direction: SortDirection, $field: OrderSortField = TOTAL, $status: [OrderStatus!]) {
       orders(orderBy: [{ field: $field, direction: $direction }], filter: { total: { gte: $least }, status: $status }) {
         edges { cursor node { total } } } }`,
    [{}, { least: 100.5, direction: "DESC" }, { least: null, field: "NUMBER", status: "PAID" }],
  ],
  [
    "defaults of variables and arguments",
    `query ($first: Int = 2, $size: Int, $filter: OrderFilter = { total: { gt: 1.50 } }) {
       orders(first: $first, filter: $filter) { nodes { id } pagination { window(size: $size) } } }`,
    [{}, { first: null, filter: null, size: 2 }],
  ],
  conditional("@skip and @include on one field", `{ ${ofBig("id total @skip(if: $a) @include(if: $b)")} }`),
  conditional(
    "conditions that leave nothing",
    `{ order(number: "BIG-1") @skip(if: $a) { ... @include(if: $b) { total } } }`,
  ),
  conditional(
    "a field selected twice, on two conditions",
    `{ ${ofBig("total @include(if: $a) number total @include(if: $b)")} }`,
  ),
  conditional(
    "a fragment spread twice, on two conditions",
    `{ ${ofBig("id ...Total @include(if: $a) ...Total @include(if: $b)")} } fragment Total on Order { total }`,
  ),
  conditional(
    "fragments under a field that is selected twice",
    `{ orders @include(if: $a) { nodes { ...Total } } orders @skip(if: $b) { nodes { ... { number } } } }
     fragment Total on Order { total }`,
  ),
  conditional(
    "one fragment in two places, on two conditions",
    `{ one: ${ofBig("id ...Total @skip(if: $a)")} other: ${ofBig("id ...Total @skip(if: $b)")} }
     fragment Total on Order { total status @include(if: true) number @skip(if: true) }`,
  ),
];

export const FAILING: Case[] = [
  ["an error in a nullable field", `{ orders(first: 1) { totalCount(upTo: -1) nodes { id } } }`],
  [
    "an error that nulls its parent",
    `{ ${ofBig("id orderLines(first: -1) { totalCount }")} products { totalCount } }`,
  ],
  ["an error that nulls everything", `{ products { totalCount } orders(after: "x") { nodes { id } } }`],
  ["an error in every row", `{ orders(first: 3) { nodes { orderLines { intervals(size: 0) { count } } } } }`],
  ["a fatal error in every row", `{ orders(first: 3) { nodes { orderLines(last: -1) { totalCount } } } }`],
  [
    "errors in some items of a list",
    `{ nodes(ids: ${JSON.stringify(ids)}) { id ... on Order { orderLines(page: 2, last: 1) { totalCount } } } }`,
  ],
  [
    "two errors under one null",
    `{ ${ofBig("a: orderLines(first: -1) { totalCount } b: orderLines(first: -2) { totalCount }")} }`,
  ],
  [
    "an error under a null that another caused",
    `{ ${ofBig("a: orderLines { totalCount(upTo: -1) } b: orderLines(first: -2) { totalCount }")} }`,
  ],
  [
    "errors of both kinds, side by side",
    `{ ${ofBig("orderLines(first: -1) { totalCount }")} customer { id } products { pagination { window(size: 101) } totalCount(upTo: -1) } }`,
  ],
  [
    "an error in a field that is selected twice",
    `{ ...Count orders { totalCount(upTo: -1) } } fragment Count on Query { orders { totalCount(upTo: -1) } }`,
  ],
];

/** What graphql-jit would get wrong. */
export const NOT_FOR_JIT: Case[] = [
  ["an alias __proto__", `{ ${ofBig("__proto__: customer { name } id")} }`],
  [
    "an alias that spells another field's path",
    `{ customer_order: customer(handle: "walker") { name } ${ofBig("customer { handle }")} }`,
  ],
  [
    "a variable named constructor",
    `query ($constructor: Int) { orders(first: $constructor) { nodes { id } } }`,
  ],
  ["a null condition", `query ($a: Boolean = true) { ${ofBig("id total @include(if: $a)")} }`, [{ a: null }]],
  ["a null in a list", `query ($id: ID = "x") { nodes(ids: [$id]) { id } }`, [{ id: null }]],
  [
    "a null in an object",
    `query ($way: SortDirection) { orders(orderBy: { field: TOTAL, direction: $way }) { totalCount } }`,
    [{ way: null }],
  ],
  ["introspection beside data", `{ __schema { types { name } } products { totalCount } }`],
];
