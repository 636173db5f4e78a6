import fc from "fast-check";

const WORDS = ["mug", "teal jar", "cafe", "so-1001", "nowhere"];
const search = fc.constantFrom(...WORDS).map((words) => `{search: "${words}"}`);

const { order, line } = fc.letrec<{ order: string; line: string }>((tie) => {
  const nested = (type: "order" | "line", leaf: fc.Arbitrary<string>, related: string) => {
    const [own, other] = [tie(type), tie(type === "order" ? "line" : "order")];
    return fc.oneof(
      { maxDepth: 2, depthIdentifier: "filter" },
      { arbitrary: leaf, weight: 4 },
      { arbitrary: other.map((filter) => `{${related}: ${filter}}`), weight: 2 },
      own.map((filter) => `{not: ${filter}}`),
      fc.tuple(fc.constantFrom("or", "and"), own, own).map(([how, a, b]) => `{${how}: [${a}, ${b}]}`),
    );
  };
  const ofOrder = fc.constantFrom(
    "{status: [PAID, OPEN]}",
    '{total: {gt: "1500"}}',
    '{number: {startsWith: "SO"}}',
    '{placedAt: {gte: "2025-01-07T00:00:00Z"}}',
    '{customer: {or: [{name: {contains: "AR"}}, {search: "shop-2"}]}}',
    '{customer: {country: {eq: "United Kingdom"}}}',
  );
  const ofLine = fc.constantFrom(
    "{quantity: {gte: 6}}",
    "{shippedAt: {isNull: true}}",
    '{description: {contains: "Mug"}}',
    '{product: {not: {name: {startsWith: "m"}}}}',
    '{product: {category: {eq: "Kitchen"}}}',
  );
  return {
    order: nested("order", fc.oneof(ofOrder, ofOrder, search), "hasLine"),
    line: nested("line", fc.oneof(ofLine, ofLine, search), "order"),
  };
});

function argumentsOf(filter: fc.Arbitrary<string>, fields: string[]) {
  const sort = fc.tuple(fc.constantFrom(...fields), fc.constantFrom("ASC", "DESC"));
  return fc
    .tuple(
      fc.option(filter, { freq: 4 }),
      fc.uniqueArray(sort, { selector: ([field]) => field, maxLength: 2 }),
    )
    .map(([filter, sorts]) => {
      const orderBy = sorts.map(([field, direction]) => `{field: ${field}, direction: ${direction}}`);
      return `filter: ${filter}, orderBy: [${orderBy}]`;
    });
}

const ofOrders = argumentsOf(order, ["NUMBER", "PLACED_AT", "STATUS", "TOTAL", "CUSTOMER_NAME"]);
const ofLines = argumentsOf(line, [
  "LINE_NUMBER",
  "QUANTITY",
  "UNIT_PRICE",
  "AMOUNT",
  "SHIPPED_AT",
  "PRODUCT_NAME",
]);

const PAGE = `totalCount capped: totalCount(upTo: 7) pagination { offset pageCount }
  pageInfo { hasNextPage hasPreviousPage startCursor endCursor }`;
const LINES = `${PAGE} summary { quantity amount distinctProducts byCategory { category count } } nodes {
  id amount product { sku } order { number customer { handle } } details(first: 2) { totalCount nodes { id value } } }`;
const totals = fc
  .constantFrom("null", "DAY", "STATUS", "CUSTOMER", "COUNTRY", "PRODUCT", "CATEGORY")
  .map((by) => `totals(by: ${by}, first: 5) { key currency orderCount amount }`);
const orders = totals.map((totals) => `${PAGE} ${totals} nodes { id number total customer { name } }`);

/** Each is a query for one kind of list, given its paging arguments. */
export const LISTS: Record<string, fc.Arbitrary<(paging: string) => string>> = {
  orders: fc.tuple(ofOrders, orders).map(
    ([args, fields]) =>
      (paging) =>
        `{ orders(${paging}, ${args}) { ${fields} intervals(size: 9) { __typename } } }`,
  ),
  "all lines": ofLines.map((args) => (paging) => `{ orderLines(${paging}, ${args}) { ${LINES} } }`),
  "an order's lines": ofLines.map(
    (args) => (paging) => `{ order(number: "BIG-1") { orderLines(${paging}, ${args}) { ${LINES} } } }`,
  ),
  "a product's lines": ofLines.map(
    (args) => (paging) => `{ product(sku: "SKU-10605") { orderLines(${paging}, ${args}) { ${LINES} } } }`,
  ),
  "each order's lines": ofLines.map(
    (args) => (paging) => `{ orders(first: 3) { nodes { orderLines(${paging}, ${args}) { ${LINES} } } } }`,
  ),
  "each customer's orders": fc.tuple(ofOrders, orders).map(
    ([args, fields]) =>
      (paging) =>
        `{ customers(first: 2) { nodes { orders(${paging}, ${args}) { ${fields} } } } }`,
  ),
};
